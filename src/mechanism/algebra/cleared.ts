/**
 * An expansion's exact value for every agent of a good, in O(N). All denominators are cleared first, so the loops
 * multiply BigInts and never take a gcd.
 */

import { onceEach } from "../../arithmetic/once.js";
import { collect, type Monomial, type Polynomial, termsOf } from "../../arithmetic/polynomial.js";
import type { Quotient } from "../../arithmetic/quotient.js";
import { quotients, timesFactors } from "../../arithmetic/quotient.js";
import {
  commonDenominator,
  numeratorOf,
  numeratorOver,
  type Rational,
  ratio,
  ratioOver,
} from "../../arithmetic/rational.js";
import type { Market } from "../../market/market.js";
import type { StepSizes } from "../../market/state.js";
import { PARAMETERS, type Parameter } from "../definition/syntax.js";
import { type Expansion, UndefinedTermError } from "./expansion.js";
import { functionOf, Program, type Register, STAGE } from "./program.js";
import { meaningOf } from "./symbols.js";

/** Numerators over one denominator, which is not zero. */
export interface Cleared {
  readonly tops: readonly bigint[];
  readonly bottom: bigint;
}

export type ClearedKernel = (
  parameters: Readonly<Record<Exclude<Parameter, "N">, Rational>>,
  columns: readonly Cleared[],
) => Cleared;

/** The variables and parameters that a monomial multiplies, each as often as it does. N, being whole, is left out. */
const unitsOf = (monomial: Monomial): string[] =>
  monomial.flatMap((text) => {
    const meaning = meaningOf(text);
    return meaning.kind === "sum" ? meaning.factors : meaning.name === "N" ? [] : [meaning.name];
  });

const BOTTOM = "/";

/**
 * The polynomials times one whole number and one power of each unit's denominator, so that they have whole
 * coefficients in the units' numerators and denominators, and keep their ratios.
 */
function homogenised(polynomials: readonly Polynomial[]): (readonly [Monomial, Polynomial])[][] {
  const scale = ratio(commonDenominator(polynomials.flatMap((polynomial) => [...polynomial.values()])));
  const groups = polynomials.map((polynomial) => collect(polynomial, (name) => name !== "N"));
  const lacking = (all: readonly string[], some: readonly string[]): string[] =>
    some.reduce((rest, unit) => (rest.includes(unit) ? rest.toSpliced(rest.indexOf(unit), 1) : rest), [...all]);
  const highest: string[] = [];
  for (const [monomial] of groups.flat()) highest.push(...lacking(unitsOf(monomial), highest));
  return groups.map((group) =>
    group.map(([monomial, inSize]) => [
      [...monomial, ...lacking(highest, unitsOf(monomial)).map((unit) => BOTTOM + unit)],
      new Map([...inSize].map(([key, coefficient]) => [key, coefficient.mul(scale)])),
    ]),
  );
}

const compileValue = (value: Quotient, divisors: Expansion["divisors"], variables: readonly string[]) => {
  const program = new Program(true);
  const { field } = program;
  const columnOf = (name: string): number => variables.indexOf(name);

  function registerOf(text: string): Register {
    if (text.startsWith(BOTTOM)) {
      const parameter = PARAMETERS.find((name) => BOTTOM + name === text);
      return program.define(
        parameter ? `parameters.${parameter}.d` : `columns[${columnOf(text.slice(1))}].bottom`,
        STAGE.step,
      );
    }
    const meaning = meaningOf(text);
    if (meaning.kind !== "parameter") return program.ofAgents(meaning, variables);
    // No parameter is negative.
    return meaning.name === "N"
      ? program.define("N", STAGE.fixed)
      : program.define(`parameters.${meaning.name}.n`, STAGE.step);
  }

  const write = (...polynomials: Polynomial[]): string[] =>
    homogenised(polynomials).map((group) => {
      const inSize = (polynomial: Polynomial): Register =>
        program.horner(
          termsOf(polynomial).map(([monomial, coefficient]) => [monomial, field.of(coefficient)]),
          registerOf,
        );
      return program.horner(
        group.map(([monomial, coefficient]) => [monomial, inSize(coefficient)]),
        registerOf,
      ).name;
    });

  const guards = divisors.map(({ polynomial }) => `${write(polynomial)[0]} === 0n`);
  const [top, bottom] = write(value.numerator, timesFactors(quotients.one.numerator, value.denominator));
  // A column is cleared only if it is read.
  const source = [STAGE.step, STAGE.agent].map((stage) => program.source(stage)).join();
  const used = [...variables.keys()].filter((at) => source.includes(`column${at}[`));
  const forSize = functionOf<(numbers: bigint[], N: bigint, undefinedTerm: () => never) => ClearedKernel>(
    "numbers, N, undefinedTerm",
    `const size = Number(N);
    ${program.source(STAGE.fixed)}
    return (parameters, columns) => {
      ${used.map((at) => `const column${at} = columns[${at}].tops;`).join(" ")}
      ${program.source(STAGE.step)}
      if (${["false", ...guards].join(" || ")}) undefinedTerm();
      const tops = new Array(size);
      for (let i = 0; i < size; i++) {
        ${program.source(STAGE.agent)}
        tops[i] = ${top};
      }
      return { tops, bottom: ${bottom} };
    };`,
  );
  return { forSize, numbers: program.numbers.map(numeratorOf) };
};

const compile = onceEach(({ values, divisors }: Expansion, variables: readonly string[]) => ({
  programs: values.map((value) => compileValue(value, divisors, variables)),
  bySize: new Map<number, ClearedKernel[]>(),
}));

function undefinedTerm(): never {
  throw new UndefinedTermError();
}

/** A kernel for each value of the expansion. It throws `UndefinedTermError` where a divisor is zero. */
export function clearedKernelsOf(expansion: Expansion, variables: readonly string[], size: number): ClearedKernel[] {
  const { programs, bySize } = compile(expansion, variables);
  let kernels = bySize.get(size);
  if (!kernels) {
    kernels = programs.map(({ forSize, numbers }) => forSize(numbers, BigInt(size), undefinedTerm));
    bySize.set(size, kernels);
  }
  return kernels;
}

/** Values over their common denominator, which is found when it is first needed. */
export class Column implements Cleared {
  private common: bigint | undefined;
  private numerators: bigint[] | undefined;

  constructor(private readonly values: readonly Rational[]) {}

  get bottom(): bigint {
    this.common ??= commonDenominator(this.values);
    return this.common;
  }

  get tops(): readonly bigint[] {
    const { bottom } = this;
    this.numerators ??= this.values.map((value) => numeratorOver(value, bottom));
    return this.numerators;
  }
}

export const lowest = (top: bigint, bottom: bigint): Rational =>
  bottom < 0n ? ratioOver(-top, [-bottom]) : ratioOver(top, [bottom]);

export function exactParameters(
  { goods, parameters }: Market,
  sizes: StepSizes,
  good: number,
): Parameters<ClearedKernel>[0] {
  const { gamma, epsilon, maxPrice } = parameters;
  const { theta, kappa, nextTheta } = sizes;
  return { c: goods[good].capacity, gamma, epsilon, M: maxPrice, theta, kappa, nextTheta };
}
