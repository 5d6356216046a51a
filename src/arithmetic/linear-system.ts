import type { Field } from "./field.js";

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
