/** The hypothesis under which bids in [0, M] can price every good. */

import { ifExact } from "../../arithmetic/field.js";
import { type Interval, intervals, point } from "../../arithmetic/interval.js";
import { differentiate } from "../../arithmetic/jet.js";
import { maxOf, type Rational, rationals, ZERO } from "../../arithmetic/rational.js";
import { curveOf, type FamilyTerm, hasInfiniteSlopeAtZero } from "../../market/families.js";
import { type Market, placedBlocks } from "../../market/market.js";
import { multiplierBracket, termsOfGood } from "../../market/optimum/multiplier-bracket.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { type Claim, OUTSIDE, withPython } from "../claim.js";

/** Where a good is scarce, some agent holds at least c/N, and the multiplier is its marginal utility there. */
function steepestHolder(market: Market, good: number): Rational | undefined {
  const { capacity, members } = market.goods[good];
  const rangeOf = (each: number): Interval => ({
    low: each === good ? capacity.div(members.length) : ZERO,
    high: market.goods[each].capacity,
  });
  return ifExact(() =>
    placedBlocks(market)
      .flatMap(({ block, cells }) => {
        const at = cells.findIndex((cell) => cell.good === good);
        if (at < 0) return [];
        if (block.term) return [curveOf(intervals, block.term).slope(point(rangeOf(good).low)).high];
        const box = cells.map((cell) => rangeOf(cell.good));
        return [differentiate(intervals, block.expression, 1)(box, (index) => index !== at).gradient[at].high];
      })
      .reduce(maxOf),
  );
}

/** Whether each good has a multiplier of (1) below M. True only where that is proved; the cheapest proof is tried first. */
export function hasMultipliersBelowMaxPrice(market: Market): boolean {
  const { maxPrice } = market.parameters;
  const neverThatSteep = (term: FamilyTerm): boolean =>
    !hasInfiniteSlopeAtZero(term) && curveOf(rationals, term).slope(ZERO).lt(maxPrice);
  return market.goods.every(
    (_, good) =>
      termsOfGood(market, good)?.every(neverThatSteep) ||
      (multiplierBracket(market, good)?.multiplier.high ?? steepestHolder(market, good))?.lt(maxPrice),
  );
}

/** The same in a witness's script, where utilities are quadratic. */
export const MULTIPLIERS_IN_PYTHON = `for l in range(len(c)):
    keen = [(slope(l, i, 0) - M, slope(l, i, 0) - slope(l, i, 1)) for i in others(l) if slope(l, i, 0) >= M]
    spare = all(bend > 0 for _, bend in keen) and sum(lead / bend for lead, bend in keen) < c[l]
    require(not keen or spare, f"good {l} is not scarce at the price M, so it has a multiplier below M")`;

/** Restricts a check to such markets, and adds that to the evidence. */
export const withMultipliersBelowMaxPrice =
  <M extends Mechanism>(check: Claim<M>["check"]): Claim<M>["check"] =>
  (subject, ...rest) =>
    hasMultipliersBelowMaxPrice(subject.market) ? withPython(check(subject, ...rest), MULTIPLIERS_IN_PYTHON) : OUTSIDE;
