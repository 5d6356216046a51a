/** The rational roots of a polynomial in one variable, exactly. */
import { evaluatePolynomial, type Polynomial, termsOf } from "./polynomial.js";
import { commonDenominator, isZero, numeratorOver, type Rational, ratio, rationals } from "./rational.js";

const size = (value: bigint): bigint => (value < 0n ? -value : value);
const signAt = (coefficients: readonly bigint[], at: bigint): number =>
  Math.sign(Number(coefficients.reduceRight((value, coefficient) => value * at + coefficient, 0n)));

/** Whole numbers from 0 to `bound`, ascending. Neighbours are 1 apart, or have no root strictly between them. */
function fences(coefficients: readonly bigint[], bound: bigint): bigint[] {
  if (coefficients.length <= 1) return [0n, bound];
  const derivative = coefficients.slice(1).map((coefficient, power) => coefficient * BigInt(power + 1));
  // The polynomial is monotone between the fences of its derivative.
  const coarse = fences(derivative, bound);
  const fine = coarse.flatMap((from, at) => {
    let [low, high] = [from, coarse[at + 1] ?? from];
    const first = signAt(coefficients, low);
    if (first * signAt(coefficients, high) >= 0) return [from];
    while (high - low > 1n) {
      const middle = (low + high) / 2n;
      if (signAt(coefficients, middle) === first) low = middle;
      else high = middle;
    }
    return [from, low, high];
  });
  return [...new Set(fine)];
}

/** Degree² times the bits of the largest possible root: about the number of evaluations. */
const MOST_WORK = 1_000_000;

/**
 * Numbers from 0 to past the last root, ascending, that hold each rational root and closely bracket each other root and
 * turning point. Undefined if the polynomial is zero, or too large to search.
 */
export function fencesOf(polynomial: Polynomial, mostWork = MOST_WORK): Rational[] | undefined {
  const terms = termsOf(polynomial);
  if (terms.length === 0) return undefined;
  const degree = Math.max(...terms.map(([{ length }]) => length));
  const common = commonDenominator(terms.map(([, coefficient]) => coefficient));
  const whole = new Array<bigint>(degree + 1).fill(0n);
  for (const [{ length }, coefficient] of terms) whole[length] = numeratorOver(coefficient, common);
  // A rational root is a whole multiple of 1/lead, and by Cauchy's bound at most 1 + (the largest coefficient)/lead.
  const lead = size(whole[degree]);
  const bound = whole.reduce((sum, coefficient) => sum + size(coefficient), 0n);
  if (degree ** 2 * bound.toString(2).length > mostWork) return undefined;
  const scaled = whole.map((coefficient, power) => coefficient * lead ** BigInt(degree - power));
  return fences(scaled, bound).map((at) => ratio(at, lead));
}

/** Those that are not negative, ascending; undefined where the fences are. */
export const rationalRoots = (polynomial: Polynomial): Rational[] | undefined =>
  fencesOf(polynomial)?.filter((at) => isZero(evaluatePolynomial(rationals, polynomial, () => at)));
