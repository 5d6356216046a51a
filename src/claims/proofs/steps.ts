/** The kinds of step that a proof is made of: an identity, a sign, and a conclusion that cites textbook facts. */
import {
  type Circuit,
  circuitOf,
  circuits,
  expanded,
  productOf,
  releaseCircuits,
  TooLargeError,
} from "../../arithmetic/circuit.js";
import { NoValueError, sumOf } from "../../arithmetic/field.js";
import { collect } from "../../arithmetic/polynomial.js";
import { formatQuotient, isIdenticallyZero } from "../../arithmetic/quotient.js";
import { isSquareOrKnown } from "../../arithmetic/sign.js";
import { meaningOf, SELF, variableSymbol } from "../../mechanism/algebra/symbols.js";
import type { Proof, ProofStep } from "../claim.js";
import { FACTS, type Fact } from "./facts.js";
import { type Good, labelOf, type Symbolic } from "./goods.js";
import { MOMENTS, rangesInSmt, signAt, signOfSymbols } from "./ranges.js";
import { type Goal, type Obligation, smtScript } from "./smt.js";

const { sub, zero } = circuits;

export type Step = ProofStep & { readonly obligation?: Obligation };
/** Lazy, since a step may divide by what the one before showed to be positive. */
export type Steps<Result = void> = Generator<Step, Result>;

/** A value that all agents share is shown by its bare name. */
export const shown = (value: Circuit): string => formatQuotient(expanded(value)).replaceAll("[]", "");

export const stepOf = (statement: string, obligation: Obligation, remainder?: Circuit): Step =>
  remainder
    ? { statement, status: "inapplicable", remainder: shown(remainder) }
    : { statement, status: "checked", obligation };

/** Decided by multiplying out. It holds wherever both sides have a value. */
export function identity(statement: string, left: Circuit, right: Circuit = zero): Step {
  const value = sub(left, right);
  return stepOf(
    statement,
    { goals: [{ value, relation: "=" }] },
    isIdenticallyZero(expanded(value)) ? undefined : value,
  );
}

/** For a step that is the claim itself, and no mere way to it: if it does not hold, the claim is in doubt. */
export const decisive = (step: Step): Step => (step.status === "inapplicable" ? { ...step, status: "failed" } : step);

/** A condition on the definition that takes no algebra. */
export const condition = (statement: string, holds: boolean): Step => ({
  statement,
  status: holds ? "checked" : "inapplicable",
});

/** What follows from the steps before it and these facts, whatever the mechanism. docs/proofs.md has each in full. */
export const cited = (statement: string, ...facts: readonly Fact[]): Step => ({
  statement,
  status: "cited",
  cites: facts.map((fact) => FACTS[fact]),
});

/** The coefficient of one symbol, to the first power, multiplied out. It is only a guess until an identity confirms it. */
export function coefficientOf(value: Circuit, name: string): Circuit {
  const { numerator, denominator } = expanded(value);
  const group = collect(numerator, (other) => other === name).find(([{ length }]) => length === 1);
  return group ? circuitOf({ numerator: group[1], denominator }) : zero;
}

/** Σ, over distinct agents other than i, of the first block's variables at one agent, the second's at another, … */
function sumOverDistinct(view: Symbolic, blocks: readonly (readonly string[])[], taken = [SELF]): Circuit {
  if (blocks.length === 0) return circuits.one;
  return view.sum(taken, (j) =>
    productOf(...blocks[0].map((name) => view.value(name, j)), sumOverDistinct(view, blocks.slice(1), [...taken, j])),
  );
}

const [MOST_BLOCKS, MOST_PIECES] = [4, 40];

/**
 * That the value is positive, or not negative, for all legal parameters. `known` names the variables that are not
 * negative. A product of power sums is a sum over distinct agents, plus products of fewer sums; so the value is written
 * in such sums, the longest first, and each must have a coefficient that is not negative.
 */
export function sign(good: Good, statement: string, value: Circuit, relation: ">" | ">=", known: string[] = []): Step {
  const signs = signOfSymbols(good, known);
  const goals: Goal[] = [];
  const pieces: Circuit[] = [];
  let rest = value;
  for (;;) {
    const { numerator, denominator } = expanded(rest);
    const [[sums, group] = [[], numerator]] = collect(numerator, (name) => name.startsWith("Σ′")).sort(
      ([a], [b]) => b.length - a.length,
    );
    const coefficient = circuitOf({ numerator: group, denominator });
    goals.push({ value: coefficient, relation: sums.length > 0 ? ">=" : relation });
    const blocks = sums.map(meaningOf).map((meaning) => (meaning.kind === "sum" ? meaning.factors : []));
    const isPlain = blocks.every((block) => isSquareOrKnown(block, (name) => signs(variableSymbol(name))));
    if (!isPlain || blocks.length > MOST_BLOCKS || pieces.length > MOST_PIECES)
      return stepOf(statement, { goals }, value);
    pieces.push(productOf(coefficient, sumOverDistinct(good.view, blocks)));
    if (sums.length === 0) break;
    rest = sub(rest, pieces[pieces.length - 1]);
  }
  const holds = goals.every((goal) =>
    MOMENTS.map((moment) => signAt(good, moment, expanded(goal.value), known)).every(
      (found) => found === "positive" || (found === "not negative" && goal.relation === ">="),
    ),
  );
  const whole = sumOf(circuits, pieces);
  if (whole !== value) goals.push({ value: sub(value, whole), relation: "=" });
  const isNotNegative = (name: string): boolean => name.endsWith("]") && signs(name) !== "unknown";
  return stepOf(statement, { goals, given: rangesInSmt(good), isNotNegative }, holds ? undefined : value);
}

/** The steps for each kind of good in turn, each under the good's name. */
export function* forEach(goods: readonly Good[], stepsOf: (good: Good) => Iterable<Step>): Steps {
  for (const good of goods)
    for (const step of stepsOf(good)) yield { ...step, statement: `${labelOf(good)}: ${step.statement}` };
}

export const isComplete = (proof: Pick<Proof, "steps"> | undefined): boolean =>
  proof?.steps.every(({ status }) => status === "checked" || status === "cited") ?? false;

export const hasFailed = (proof: Pick<Proof, "steps"> | undefined): boolean =>
  proof?.steps.some(({ status }) => status === "failed") ?? false;

/** The steps up to the first that does not apply. */
function taken(stepsOf: () => Iterable<Step>): Step[] {
  const steps: Step[] = [];
  try {
    for (const step of stepsOf()) if (steps.push(step) && step.status === "inapplicable") break;
  } catch (error) {
    if (error instanceof NoValueError) steps.push(condition("The formulas have a value", false));
    else if (error instanceof TooLargeError || error instanceof RangeError)
      steps.push(condition("The formulas are short enough to multiply out", false));
    else throw error;
  }
  return steps;
}

/** The first of several ways that goes through; if none does, the first. */
export function firstThatHolds(first: Iterable<Step>, ...others: readonly Iterable<Step>[]): Step[] {
  const steps = taken(() => first);
  if (isComplete({ steps }) || others.length === 0) return steps;
  const other = firstThatHolds(others[0], ...others.slice(1));
  return isComplete({ steps: other }) ? other : steps;
}

export function proofOf(scope: string, stepsOf: () => Iterable<Step>): Proof {
  releaseCircuits();
  let smt: string | undefined;
  const steps = taken(function* (): Steps {
    const all = taken(stepsOf);
    yield* all;
    const obliged = all.flatMap(({ statement, obligation }) => (obligation ? [{ statement, obligation }] : []));
    // The script may be too large as well.
    if (obliged.length > 0 && !hasFailed({ steps: all })) smt = smtScript(obliged);
  });
  return { scope, steps: steps.map(({ obligation: _, ...step }) => step), ...(smt && { smt }) };
}
