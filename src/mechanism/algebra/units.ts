/**
 * Polynomials in whole numbers, written for speed. V8 keeps a BigInt operation in machine words for as long as it has
 * never overflowed, which is many times quicker. So the terms are grouped by their units: within a group only
 * the columns' short tops meet, and the long product of scales and denominators multiplies the group once.
 */

import { collect, type Monomial, type Polynomial, termsOf } from "../../arithmetic/polynomial.js";
import { commonDenominator, ratio } from "../../arithmetic/rational.js";
import { groupBy } from "../../market/groups.js";
import { PARAMETERS } from "../definition/syntax.js";
import { type Program, type Register, STAGE } from "./program.js";
import { meaningOf } from "./symbols.js";

/** Terms with the same units, as a product. */
export interface Group {
  /** Written into the program only if it is asked for. */
  readonly long: () => Register;
  readonly short: Register;
}

/**
 * The variables and parameters that a monomial multiplies, each as often as it does. N, being whole, is left out, and
 * c is counted in the demands' unit.
 */
const unitsOf = (monomial: Monomial): string[] =>
  monomial.flatMap((text) => {
    const meaning = meaningOf(text);
    if (meaning.kind === "sum") return meaning.factors;
    return meaning.name === "N" ? [] : [meaning.name === "c" ? "x" : meaning.name];
  });

const lacking = (all: readonly string[], some: readonly string[]): string[] =>
  some.reduce((rest, unit) => (rest.includes(unit) ? rest.toSpliced(rest.indexOf(unit), 1) : rest), [...all]);

/**
 * Arithmetic on long numbers, by way of the program's `times` and `plus`. V8 would compile a kernel anew for each of its
 * own operations that overflowed.
 */
export function longArithmetic(program: Program): Pick<Program["field"], "add" | "mul"> {
  const { zero, one, add, mul } = program.field;
  const call = (name: string, a: Register, b: Register): Register =>
    program.define(`${name}(${a.name}, ${b.name})`, Math.max(a.stage, b.stage));
  return {
    add: (a, b) => (a === zero || b === zero ? add(a, b) : call("plus", a, b)),
    mul: (a, b) => (a === one || b === one ? mul(a, b) : call("times", a, b)),
  };
}

/**
 * Writes polynomials times one whole number and one power of each unit's denominator, so that they are whole and keep
 * their ratios. The program has `parameters`, the columns as `cleared0`, `cleared1`, …, and c as `capacity`.
 */
export function writeGroups(
  program: Program,
  variables: readonly string[],
  polynomials: readonly Polynomial[],
): Group[][] {
  const { field } = program;

  /** No parameter is negative, so its `n` is its numerator. */
  const sideOf = (unit: string, ofParameter: "n" | "d", ofColumn: "scale" | "bottom"): Register =>
    program.define(
      PARAMETERS.some((name) => name === unit)
        ? `parameters.${unit}.${ofParameter}`
        : `cleared${variables.indexOf(unit)}.${ofColumn}`,
      STAGE.step,
    );

  function shortOf(text: string): Register {
    const meaning = meaningOf(text);
    if (meaning.kind !== "parameter") return program.ofAgents(meaning, variables);
    if (meaning.name === "c") return program.define("capacity", STAGE.step);
    return meaning.name === "N" ? program.define("N", STAGE.fixed) : field.one;
  }

  const whole = ratio(commonDenominator(polynomials.flatMap((polynomial) => [...polynomial.values()])));
  const inSize = (polynomial: Polynomial): Register =>
    program.horner(
      termsOf(polynomial).map(([monomial, coefficient]) => [monomial, field.of(coefficient.mul(whole))]),
      shortOf,
    );
  const grouped = polynomials.map((polynomial) => {
    const terms = collect(polynomial, (name) => name !== "N");
    return [...groupBy(terms, ([monomial]) => unitsOf(monomial).sort().join()).values()];
  });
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
      long: () =>
        factorsOf(unitsOf(terms[0][0]))
          .sort((a, b) => usesOf(b) - usesOf(a) || (a.name < b.name ? -1 : 1))
          .reduce(longArithmetic(program).mul, field.one),
      short: program.horner(
        terms.map(([monomial, coefficient]) => [monomial, inSize(coefficient)]),
        shortOf,
      ),
    })),
  );
}
