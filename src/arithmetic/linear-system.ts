import type { Field } from "./field.js";
import { isZero, ONE, type Rational, rationals, ZERO } from "./rational.js";

export type Matrix<T> = readonly (readonly T[])[];

/**
 * Factors a symmetric matrix as L·D·Lᵀ and returns a solver for it, or nothing if `accepts` turns a pivot down. With
 * "is positive" for `accepts`, that is the test of positive definiteness. (mathjs's solver compares pivots with a
 * tolerance, and takes a small one for zero.)
 */
export function factorSymmetric<T>(
  { sub, mul, div }: Field<T>,
  matrix: Matrix<T>,
  accepts: (pivot: T, row: number) => boolean,
): ((rhs: readonly T[]) => T[]) | undefined {
  const size = matrix.length;
  const rows = matrix.map((row) => [...row]);
  for (let k = 0; k < size; k++) {
    if (!accepts(rows[k][k], k)) return undefined;
    for (let i = k + 1; i < size; i++) {
      rows[i][k] = div(rows[k][i], rows[k][k]);
      for (let j = i; j < size; j++) rows[i][j] = sub(rows[i][j], mul(rows[i][k], rows[k][j]));
    }
  }
  return (rhs) => {
    const solution = [...rhs];
    for (let i = 0; i < size; i++)
      for (let k = 0; k < i; k++) solution[i] = sub(solution[i], mul(rows[i][k], solution[k]));
    for (let i = size - 1; i >= 0; i--) {
      solution[i] = div(solution[i], rows[i][i]);
      for (let k = i + 1; k < size; k++) solution[i] = sub(solution[i], mul(rows[k][i], solution[k]));
    }
    return solution;
  };
}

/**
 * Weights with which the earliest columns that can do so add up to the target. A column is costly, so each is made only
 * if those before it fall short. Every vector carries its own weights behind its entries.
 */
export function weightsFor(
  target: readonly Rational[],
  columns: readonly (() => Rational[])[],
): Rational[] | undefined {
  const { sub, mul, div } = rationals;
  const noWeights = columns.map(() => ZERO);
  if (target.every(isZero)) return noWeights;
  const basis: { vector: Rational[]; pivot: number }[] = [];
  const pivotOf = (vector: readonly Rational[]): number => target.findIndex((_, row) => !isZero(vector[row]));
  const reduced = (from: Rational[], { vector, pivot }: (typeof basis)[number]): Rational[] => {
    const factor = div(from[pivot], vector[pivot]);
    return from.map((entry, row) => sub(entry, mul(factor, vector[row])));
  };
  let left = [...target, ...noWeights];
  for (const [at, column] of columns.entries()) {
    const vector = basis.reduce(reduced, [...column(), ...noWeights.with(at, ONE)]);
    const pivot = pivotOf(vector);
    if (pivot < 0) continue;
    basis.push({ vector, pivot });
    left = reduced(left, { vector, pivot });
    if (pivotOf(left) < 0) return left.slice(target.length).map((weight) => weight.neg());
  }
  return undefined;
}
