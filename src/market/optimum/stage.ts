/** Problem (1) for goods that utilities link together, in one arithmetic. */
import { doubles } from "../../arithmetic/double.js";
import { differentiateInDoubles } from "../../arithmetic/double-jet.js";
import type { Expression } from "../../arithmetic/expression.js";
import type { Real } from "../../arithmetic/field.js";
import { type Float, floatingPoint, roughLogOf } from "../../arithmetic/floating-point.js";
import { type Derivatives, type Differentiated, differentiate } from "../../arithmetic/jet.js";
import { differentiateWithLimits } from "../../arithmetic/limit.js";
import type { Rational } from "../../arithmetic/rational.js";

/** The pairs of positive capacity are numbered as variables. */
export interface LinkedProblem {
  readonly capacities: readonly Rational[];
  /** The good of each variable. */
  readonly goodOf: readonly number[];
  /** Each block's variables, with −1 for a good of capacity zero. */
  readonly blocks: readonly { readonly expression: Expression; readonly variables: readonly number[] }[];
}

export interface Stage<T> {
  readonly real: Real<T>;
  readonly problem: LinkedProblem;
  /** The natural logarithm, in doubles, of a number of any size. */
  readonly roughLog: (value: T) => number;
  readonly evaluate: (x: readonly T[]) => Derivatives<T>[];
  readonly totals: (perVariable: readonly T[]) => T[];
  readonly slacks: (x: readonly T[]) => T[];
}

function stageIn<T>(
  real: Real<T>,
  roughLog: Stage<T>["roughLog"],
  problem: LinkedProblem,
  derivativesOf: (expression: Expression, size: number) => Differentiated<T>,
): Stage<T> {
  const functions = problem.blocks.map(({ expression, variables }) => {
    const plain = derivativesOf(expression, variables.length);
    const isAbsent = (index: number): boolean => variables[index] < 0;
    const withLimits = variables.includes(-1) ? differentiateWithLimits(real, expression, 2, plain) : plain;
    return (x: readonly T[]): Derivatives<T> => {
      const at = variables.map((variable) => (variable < 0 ? real.zero : x[variable]));
      // A limit serves for a good that does not exist. Where a demand is zero, its slopes would depend on the path.
      return (at.every((y, index) => y !== real.zero || isAbsent(index)) ? withLimits : plain)(at, isAbsent);
    };
  });
  const capacities = problem.capacities.map(real.of);
  const totals: Stage<T>["totals"] = (perVariable) => {
    const sums = capacities.map(() => real.zero);
    for (const [variable, good] of problem.goodOf.entries()) sums[good] = real.add(sums[good], perVariable[variable]);
    return sums;
  };
  return {
    real,
    problem,
    roughLog,
    totals,
    evaluate: (x) => functions.map((derivatives) => derivatives(x)),
    slacks: (x) => totals(x).map((sum, good) => real.sub(capacities[good], sum)),
  };
}

export const roughStage = (problem: LinkedProblem): Stage<number> =>
  stageIn(doubles, Math.log, problem, differentiateInDoubles);

export function stageOf(problem: LinkedProblem, digits: number): Stage<Float> {
  const real = floatingPoint(digits);
  return stageIn(real, roughLogOf, problem, (expression) => differentiate(real, expression, 2));
}

/** Picks one thing for each variable out of its block's. */
export function perVariable<Block, Picked>(
  { blocks }: LinkedProblem,
  values: readonly Block[],
  pick: (value: Block, index: number) => Picked,
): Picked[] {
  const picked: Picked[] = [];
  blocks.forEach(({ variables }, block) => {
    for (const [index, variable] of variables.entries())
      if (variable >= 0) picked[variable] = pick(values[block], index);
  });
  return picked;
}
