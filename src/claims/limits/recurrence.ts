/** Sequences whose differences obey d(j + k) = Σ weights[i]·d(j + i), for i < k: their limits, and bounds for all j. */

import {
  commonDenominator,
  isNegative,
  isPositive,
  isZero,
  numeratorOver,
  ONE,
  type Rational,
  rationals,
  total,
} from "../../arithmetic/rational.js";

const { sub, mul, div } = rationals;

/** Each takes the first k + 1 terms. */
export interface Recurrence {
  /** Whether, from term k − 2 on, a sequence swings about its `limit` and keeps its amplitude. */
  readonly swings: boolean;
  readonly limit: (terms: readonly Rational[]) => Rational;
  /** True only if that is proved. With `strictly`, zero does not count. */
  readonly staysPositive: (terms: readonly Rational[], strictly: boolean) => boolean;
}

/** The bound is loose, so up to this many terms are taken one by one, while the rest come nearer to their limit. */
const MOST_TERMS = 40;

export const dot = (a: readonly Rational[], b: readonly Rational[]): Rational =>
  total(a.map((each, at) => mul(each, b[at])));

/**
 * The factors of the Schur–Cohn recursion, up to the first zero. With no zero, no root is on the unit circle. If all are
 * positive, every root is inside it, and their product is one over the energy of the filter's response to a unit impulse.
 */
function stagesOf(filter: readonly Rational[]): Rational[] {
  if (filter.length === 1) return [];
  const reflection = filter[filter.length - 1];
  const kept = sub(ONE, mul(reflection, reflection));
  if (isZero(kept)) return [kept];
  const shorter = filter
    .slice(0, -1)
    .map((each, at) => div(sub(each, mul(reflection, filter[filter.length - 1 - at])), kept));
  return [kept, ...stagesOf(shorter)];
}

/** The characteristic polynomial, from its highest power down, where each term has these weights on the latest ones. */
const filterOf = (latestFirst: readonly Rational[]): Rational[] => [ONE, ...latestFirst.map(rationals.neg)];

export const diesAway = (latestFirst: readonly Rational[]): boolean =>
  stagesOf(filterOf(latestFirst)).every(isPositive);

/** Then a bounded sequence that obeys the recurrence ever more nearly has a limit. */
export const cannotSwing = (latestFirst: readonly Rational[]): boolean => !stagesOf(filterOf(latestFirst)).some(isZero);

const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];
const MOST_DIVISORS = 5000;

/** A prime modulo which the characteristic polynomial has no factor. Then it has no rational factor either. */
export function primeOfIrreducibility(latestFirst: readonly Rational[]): number | undefined {
  const filter = filterOf(latestFirst);
  const [common, half] = [commonDenominator(filter), latestFirst.length >> 1];
  return PRIMES.filter((prime) => prime ** half <= MOST_DIVISORS).find((prime) => {
    const residues = filter.map((each) => Number(numeratorOver(each, common) % BigInt(prime)));
    const divides = (monic: readonly number[]): boolean => {
      let rest = residues;
      while (rest.length >= monic.length)
        rest = rest.map((each, at) => (each - rest[0] * (monic[at] ?? 0)) % prime).slice(1);
      return rest.every((each) => each === 0);
    };
    const hasFactor = (head: readonly number[]): boolean =>
      head.length <= half &&
      Array.from({ length: prime }, (_, last) => [...head, last]).some((monic) => divides(monic) || hasFactor(monic));
    return residues[0] !== 0 && !hasFactor([1]);
  });
}

/** Nothing unless every such sequence has a limit, or is a pure swing. */
export function recurrenceOf(weights: readonly Rational[]): Recurrence | undefined {
  const filter = filterOf(weights.toReversed());
  const [, twiceCosine, last, ...rest] = filter;
  const swings = (last?.equals(ONE) && twiceCosine.abs().lt(2) && rest.every(isZero)) ?? false;
  // A swing by the angle φ answers an impulse by at most 1/sin φ, and there are k inputs.
  const stages = swings ? [ONE.sub(twiceCosine.pow(2).div(4)).div(weights.length)] : stagesOf(filter);
  if (!stages.every(isPositive)) return undefined;
  const damping = stages.reduce(mul, ONE);
  const limit: Recurrence["limit"] = (terms) => div(dot(filter, terms.toReversed()), total(filter));
  return {
    swings,
    limit,
    staysPositive: (terms, strictly) => {
      const isAllowed = (value: Rational): boolean => (strictly ? isPositive(value) : !isNegative(value));
      const end = limit(terms);
      let errors = terms.slice(0, -1).map((term) => sub(term, end));
      if (errors.every(isZero)) return isAllowed(end);
      for (let taken = 0; taken < MOST_TERMS && isPositive(end) && isAllowed(errors[0].add(end)); taken++) {
        // All later errors are the filter's response to these inputs, and Cauchy–Schwarz bounds that.
        const inputs = errors.map((_, at) => dot(errors.slice(0, at + 1).reverse(), filter));
        if (dot(inputs, inputs).lt(mul(mul(end, end), damping))) return true;
        errors = [...errors.slice(1), dot(weights, errors)];
      }
      return false;
    },
  };
}
