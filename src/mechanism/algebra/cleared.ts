/**
 * An expansion's exact value for every agent of a good, in O(N). All denominators are cleared first, so the loops
 * multiply BigInts and never take a gcd. V8 keeps a BigInt operation in machine words for as long as it has never
 * overflowed, which is twenty times quicker. So the terms are grouped by their units: within a group only the columns'
 * short tops meet, and the long product of scales and denominators multiplies the group once.
 */

import { type Cleared, cleared } from "../../arithmetic/column.js";
import { onceEach } from "../../arithmetic/once.js";
import { collect, type Monomial, type Polynomial, termsOf } from "../../arithmetic/polynomial.js";
import type { Quotient } from "../../arithmetic/quotient.js";
import { quotients, timesFactors } from "../../arithmetic/quotient.js";
import { commonDenominator, gcd, numeratorOf, type Rational, ratio } from "../../arithmetic/rational.js";
import { groupBy } from "../../market/groups.js";
import type { Market } from "../../market/market.js";
import type { StepSizes } from "../../market/state.js";
import { PARAMETERS, type Parameter } from "../definition/syntax.js";
import { type Expansion, UndefinedTermError } from "./expansion.js";
import { functionOf, Program, type Register, STAGE } from "./program.js";
import { meaningOf } from "./symbols.js";

/** A column is cleared only if a kernel reads it. */
export type Column = Cleared | readonly Rational[];

export type ClearedKernel = (
  parameters: Readonly<Record<Exclude<Parameter, "N">, Rational>>,
  columns: readonly Column[],
) => Cleared;

/** The variables and parameters that a monomial multiplies, each as often as it does. N, being whole, is left out. */
const unitsOf = (monomial: Monomial): string[] =>
  monomial.flatMap((text) => {
    const meaning = meaningOf(text);
    return meaning.kind === "sum" ? meaning.factors : meaning.name === "N" ? [] : [meaning.name];
  });

const lacking = (all: readonly string[], some: readonly string[]): string[] =>
  some.reduce((rest, unit) => (rest.includes(unit) ? rest.toSpliced(rest.indexOf(unit), 1) : rest), [...all]);

/** Terms with the same units, as the product of a long factor and a short one. */
interface Group {
  readonly long: Register;
  readonly short: Register;
}

/**
 * Writes polynomials times one whole number and one power of each unit's denominator, so that they are whole and keep
 * their ratios.
 */
function groupWriter(program: Program, variables: readonly string[]): (...polynomials: Polynomial[]) => Group[][] {
  const { field } = program;

  /** No parameter is negative, so its `n` is its numerator. */
  const sideOf = (unit: string, ofParameter: "n" | "d", ofColumn: "scale" | "bottom"): Register =>
    program.define(
      PARAMETERS.some((name) => name === unit)
        ? `parameters.${unit}.${ofParameter}`
        : `cleared${variables.indexOf(unit)}.${ofColumn}`,
      STAGE.step,
    );

  function registerOf(text: string): Register {
    const meaning = meaningOf(text);
    if (meaning.kind !== "parameter") return program.ofAgents(meaning, variables);
    return meaning.name === "N" ? program.define("N", STAGE.fixed) : field.one;
  }

  return (...polynomials) => {
    const whole = ratio(commonDenominator(polynomials.flatMap((polynomial) => [...polynomial.values()])));
    const inSize = (polynomial: Polynomial): Register =>
      program.horner(
        termsOf(polynomial).map(([monomial, coefficient]) => [monomial, field.of(coefficient.mul(whole))]),
        registerOf,
      );
    const grouped = polynomials.map((polynomial) => [
      ...groupBy(
        collect(polynomial, (name) => name !== "N"),
        ([monomial]) => unitsOf(monomial).sort().join(),
      ).values(),
    ]);
    const unitLists = grouped.flat().map(([[monomial]]) => unitsOf(monomial));
    const highest: string[] = [];
    for (const units of unitLists) highest.push(...lacking(units, highest));
    const factorsOf = (units: readonly string[]): Register[] => [
      ...units.map((unit) => sideOf(unit, "n", "scale")),
      ...lacking(highest, units).map((unit) => sideOf(unit, "d", "bottom")),
    ];
    // With the commonest factors first, the groups share the beginnings of their products.
    const uses = groupBy(unitLists.flatMap(factorsOf), ({ name }) => name);
    const usesOf = ({ name }: Register): number => uses.get(name)?.length ?? 0;
    return grouped.map((groups) =>
      groups.map((terms) => ({
        long: factorsOf(unitsOf(terms[0][0]))
          .sort((a, b) => usesOf(b) - usesOf(a) || (a.name < b.name ? -1 : 1))
          .reduce(field.mul, field.one),
        short: program.horner(
          terms.map(([monomial, coefficient]) => [monomial, inSize(coefficient)]),
          registerOf,
        ),
      })),
    );
  };
}

/** What a kernel's text is given. */
const TOOLS = {
  gcd,
  clearedColumn: (column: Column): Cleared => (Array.isArray(column) ? cleared(column) : (column as Cleared)),
  undefinedTerm: (): never => {
    throw new UndefinedTermError();
  },
};

function compileValue(value: Quotient, divisors: Expansion["divisors"], variables: readonly string[]) {
  const program = new Program(true);
  const { add, mul, zero, one } = program.field;
  const write = groupWriter(program, variables);
  const joined = (groups: readonly Group[]): string =>
    groups
      .map(({ long, short }) => mul(long, short))
      .sort((a, b) => a.stage - b.stage)
      .reduce(add, zero).name;

  const guards = divisors.map(({ polynomial }) => `${joined(write(polynomial)[0])} === 0n`);
  const [above, below] = write(value.numerator, timesFactors(quotients.one.numerator, value.denominator));
  // One or two groups, as in an average, are worth a gcd: what their long factors share stays out of the tops.
  const [first = one, second = first] = above.map(({ long }) => long);
  const scale = above.length > 2 ? one : program.define(`gcd(${first.name}, ${second.name}) || 1n`, STAGE.step);
  const over = (long: Register): Register =>
    scale === one ? long : program.define(`${long.name} / ${scale.name}`, STAGE.step);
  const top = joined(above.map(({ long, short }) => ({ long: over(long), short })));
  const bottom = joined(below);
  const source = [STAGE.step, STAGE.agent].map((stage) => program.source(stage)).join();
  const read = [...variables.keys()].filter((at) => source.includes(`cleared${at}.`));
  const forSize = functionOf<(numbers: bigint[], N: bigint, tools: typeof TOOLS) => ClearedKernel>(
    "numbers, N, { gcd, clearedColumn, undefinedTerm }",
    `const size = Number(N);
    ${program.source(STAGE.fixed)}
    return (parameters, columns) => {
      ${read.map((at) => `const cleared${at} = clearedColumn(columns[${at}]), column${at} = cleared${at}.tops;`).join(" ")}
      ${program.source(STAGE.step)}
      if (${["false", ...guards].join(" || ")}) undefinedTerm();
      const tops = new Array(size);
      for (let i = 0; i < size; i++) {
        ${program.source(STAGE.agent)}
        tops[i] = ${top};
      }
      return { tops, scale: ${scale.name}, bottom: ${bottom} };
    };`,
  );
  return { forSize, numbers: program.numbers.map(numeratorOf) };
}

const compile = onceEach(({ values, divisors }: Expansion, variables: readonly string[]) => ({
  programs: values.map((value) => compileValue(value, divisors, variables)),
  bySize: [] as ClearedKernel[][],
}));

/** A kernel for each value of the expansion. It throws `UndefinedTermError` where a divisor is zero. */
export function clearedKernelsOf(expansion: Expansion, variables: readonly string[], size: number): ClearedKernel[] {
  const { programs, bySize } = compile(expansion, variables);
  bySize[size] ??= programs.map(({ forSize, numbers }) => forSize(numbers, BigInt(size), TOOLS));
  return bySize[size];
}

export function exactParameters(
  { goods, parameters }: Market,
  sizes: StepSizes,
  good: number,
): Parameters<ClearedKernel>[0] {
  const { gamma, epsilon, maxPrice } = parameters;
  const { theta, kappa, nextTheta } = sizes;
  return { c: goods[good].capacity, gamma, epsilon, M: maxPrice, theta, kappa, nextTheta };
}
