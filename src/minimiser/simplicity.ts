/** The one order that says which of two cases is simpler. The minimiser only ever moves down it, so it ends. */

import { sum } from "../arithmetic/double.js";
import { formatFormula } from "../arithmetic/expression.js";
import { onceEach } from "../arithmetic/once.js";
import { isZero, ONE, type Rational, ratio, toDouble } from "../arithmetic/rational.js";
import { FAMILY_NAMES } from "../market/families.js";
import type { Entry, Row, Sheet, Sizes } from "./sheet.js";

const bits = (value: bigint): number => (value < 2n ** 53n ? Math.log2(Number(value)) : value.toString(2).length);

/** 0, then 1, 2, 3, …; a fraction costs more than a whole number of its size. */
function costOf(value: Rational): number {
  if (isZero(value)) return 0;
  return 1 + bits(value.n) + (value.d === 1n ? 0 : 3 + bits(value.d)) + (value.s < 0n ? 2 : 0);
}

/** The first two steps of θ = 1/n. */
export const HARMONIC_STEPS: readonly Sizes[] = [
  { n: 1, earlier: [], theta: ONE, kappa: ONE, nextTheta: ratio(1, 2) },
  { n: 2, earlier: [ONE], theta: ratio(1, 2), kappa: ratio(3, 2), nextTheta: ratio(1, 3) },
];

function costOfSizes({ n, theta, kappa, nextTheta }: Sizes): number {
  const harmonic = HARMONIC_STEPS[n - 1];
  if (harmonic?.theta.equals(theta) && harmonic.kappa.equals(kappa) && harmonic.nextTheta.equals(nextTheta)) return 0;
  return costOf(theta) + costOf(kappa) + (nextTheta.equals(theta) ? 0 : costOf(nextTheta));
}

/** A proposal shares nearly all its cells with the sheet that it came from. */
const measure = onceEach((cell: Entry): { cost: number; key: number[] } => {
  const past = cell.past.flatMap(({ demand, bid }) => [bid, demand]);
  const numbers = [cell.x, cell.p, ...past, ...cell.memory, cell.term.a, cell.term.b];
  return { cost: sum(numbers.map(costOf)), key: [cell.good, ...numbers.map((value) => -toDouble(value))] };
});

/** Agents with larger numbers come first, so that a witness reads (1, 0, 0, 0). */
export const rowKey = ({ cells }: Row): number[] => ([] as number[]).concat(...cells.map((cell) => measure(cell).key));

export function compareKeys(a: readonly number[], b: readonly number[]): number {
  const differs = a.findIndex((value, at) => value !== b[at]);
  return differs < 0 || differs >= b.length ? a.length - b.length : a[differs] - b[differs];
}

export function simplicityKey({ goods, rows, parameters, sizes }: Sheet): number[] {
  const cells = rows.flatMap((row) => row.cells);
  const numbers = [parameters.gamma, parameters.epsilon, parameters.maxPrice];
  // A good of capacity zero makes a witness look like a trick, so 1 counts as the simpler capacity.
  const goodCosts = goods.map(
    ({ capacity, recipient }) => (isZero(capacity) ? 20 : costOf(capacity)) + (recipient === undefined ? 0 : 1),
  );
  return [
    goods.length,
    rows.length,
    cells.length,
    rows.filter(({ formula }) => formula).length,
    sum(cells.map(({ term }) => FAMILY_NAMES.indexOf(term.family))),
    sizes.n,
    Math.max("1/n".length, formatFormula(parameters.theta, ["n"]).length),
    Math.round(
      1e6 *
        (sum(numbers.map(costOf)) + sum(cells.map((cell) => measure(cell).cost)) + sum(goodCosts) + costOfSizes(sizes)),
    ),
    ...([] as number[]).concat(...rows.map(rowKey)),
    rows.filter(({ name }, agent) => name !== `a${agent + 1}`).length +
      goods.filter(({ name }, good) => name !== `g${good + 1}`).length,
  ];
}
