import { ifExact } from "../../arithmetic/field.js";
import { type Interval, intervals, point } from "../../arithmetic/interval.js";
import { isPositive, maxOf, type Rational, rationals, total, ZERO } from "../../arithmetic/rational.js";
import {
  asQuadratic,
  curveOf,
  type FamilyTerm,
  hasInfiniteSlopeAtZero,
  isStrictlyConcave,
} from "../../market/families.js";
import type { Roster } from "../../market/market.js";
import { termsOfGood } from "../../market/optimum/multiplier-bracket.js";

/** The steepest linear utilities of a good, where they set its price and take what the others leave. */
export interface LinearMargin {
  readonly slots: readonly number[];
  readonly slope: Rational;
  /** Contains their total demand at every optimum, and lies strictly inside (0, c). */
  readonly share: Interval;
}

function demandAt(term: FamilyTerm, price: Rational): Interval {
  if (!hasInfiniteSlopeAtZero(term) && curveOf(rationals, term).slope(ZERO).lte(price)) return point(ZERO);
  return curveOf(intervals, term).demandAt(point(price));
}

export function linearMargin(roster: Roster, good: number): LinearMargin | undefined {
  const terms = termsOfGood(roster, good) ?? [];
  const slopes = terms.map((term) => (isStrictlyConcave(term) ? ZERO : (asQuadratic(term)?.a ?? ZERO)));
  const slope = slopes.reduce(maxOf, ZERO);
  const demands = isPositive(slope)
    ? ifExact(() => terms.filter(isStrictlyConcave).map((term) => demandAt(term, slope)))
    : undefined;
  if (!demands) return undefined;
  const { capacity } = roster.goods[good];
  const share = {
    low: capacity.sub(total(demands.map(({ high }) => high))),
    high: capacity.sub(total(demands.map(({ low }) => low))),
  };
  const slots = [...slopes.keys()].filter((slot) => slopes[slot].equals(slope));
  return isPositive(share.low) && share.high.lt(capacity) ? { slots, slope, share } : undefined;
}
