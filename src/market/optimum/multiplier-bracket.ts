import { doubles } from "../../arithmetic/double.js";
import { ifExact } from "../../arithmetic/field.js";
import { type Interval, intervals, point } from "../../arithmetic/interval.js";
import { roundToDigits } from "../../arithmetic/number-text.js";
import {
  fromDouble,
  isPositive,
  maxOf,
  minOf,
  type Rational,
  rationals,
  toDouble,
  total,
} from "../../arithmetic/rational.js";
import { asQuadratic, curveOf, type FamilyTerm } from "../families.js";
import { type Roster, termOf } from "../market.js";
import { waterLevel } from "./water-level.js";

/** What is proved about one good's optimum. */
export interface Bracket {
  readonly terms: readonly FamilyTerm[];
  /** The optimum where all terms are quadratic, and otherwise a split of the capacity near it. */
  readonly x: readonly Rational[];
  /** Contains every multiplier. */
  readonly multiplier: Interval;
}

/** The good's terms, if every one of its utilities is a family term. */
export function termsOfGood(roster: Roster, good: number): FamilyTerm[] | undefined {
  const terms = roster.goods[good].members.flatMap((_, slot) => termOf(roster, good, slot) ?? []);
  return terms.length === roster.goods[good].members.length ? terms : undefined;
}

/**
 * Take any split of the whole capacity. At a price above all its marginal utilities every holder wants less, and at
 * a price below those of all holders every holder wants more; so the multiplier lies between.
 */
export function multiplierBracket(roster: Roster, good: number): Bracket | undefined {
  const { capacity } = roster.goods[good];
  const terms = termsOfGood(roster, good);
  if (!terms || !isPositive(capacity)) return undefined;
  if (terms.every(asQuadratic)) {
    const { x, multiplier } = waterLevel(rationals, terms, capacity);
    return { terms, x, multiplier: point(multiplier) };
  }
  return ifExact(() => {
    const rough = waterLevel(doubles, terms, toDouble(capacity)).x.map((demand) =>
      roundToDigits(fromDouble(demand), 12),
    );
    const largest = rough.reduce(maxOf);
    const x = rough.with(rough.indexOf(largest), largest.add(capacity).sub(total(rough)));
    if (!isPositive(x[rough.indexOf(largest)])) return undefined;
    const slopes = terms.map((term, slot) => curveOf(intervals, term).slope(point(x[slot])));
    const lows = slopes.flatMap(({ low }, slot) => (isPositive(x[slot]) ? [low] : []));
    return { terms, x, multiplier: { low: lows.reduce(minOf), high: slopes.map((slope) => slope.high).reduce(maxOf) } };
  });
}
