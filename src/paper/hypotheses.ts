import { ifExact } from "../arithmetic/field.js";
import { type Interval, intervals, point } from "../arithmetic/interval.js";
import { differentiate } from "../arithmetic/jet.js";
import { isPositive, maxOf, type Rational, rationals, ZERO } from "../arithmetic/rational.js";
import { type Amendment, OUTSIDE } from "../claims/claim.js";
import { curvatureFloor } from "../market/curvature.js";
import { curveOf, type FamilyTerm, hasInfiniteSlopeAtZero, isStrictlyConcave } from "../market/families.js";
import { type Market, placedBlocks, recipientOf, type Table } from "../market/market.js";
import { multiplierBracket, termsOfGood } from "../market/optimum/multiplier-bracket.js";
import type { Case } from "../market/state.js";
import type { PaperMechanism } from "./mechanism.js";

export const hasOutsideRecipients = (market: Market): boolean =>
  market.goods.every(({ members }, good) => members.length !== 3 || !members.includes(recipientOf(market, good)));

export const isLevel = (values: readonly Rational[]): boolean => values.every((value) => value.equals(values[0]));
export const allLevel = (table: Table<Rational>): boolean => table.every(isLevel);

export const hasPositiveOpeningBids = (market: Market): boolean =>
  market.start.p.every((bids) => bids.every(isPositive));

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
        return [
          differentiate(
            intervals,
            block.expression,
            1,
          )(
            cells.map((cell) => rangeOf(cell.good)),
            (index) => index !== at,
          ).gradient[at].high,
        ];
      })
      .reduce(maxOf),
  );
}

/** True only where that is proved; the cheapest proof is tried first. */
function hasMultipliersBelowMaxPrice(market: Market): boolean {
  const { maxPrice } = market.parameters;
  const neverThatSteep = (term: FamilyTerm): boolean =>
    !hasInfiniteSlopeAtZero(term) && curveOf(rationals, term).slope(ZERO).lt(maxPrice);
  return market.goods.every(
    (_, good) =>
      termsOfGood(market, good)?.every(neverThatSteep) ||
      (multiplierBracket(market, good)?.multiplier.high ?? steepestHolder(market, good))?.lt(maxPrice),
  );
}

const hasFiniteStrictCurvature = (market: Market): boolean =>
  placedBlocks(market).every(({ block: { term, expression }, cells }) => {
    if (term) return isStrictlyConcave(term) && !hasInfiniteSlopeAtZero(term);
    const box = cells.map(({ good }) => ({ low: ZERO, high: market.goods[good].capacity }));
    return curvatureFloor(expression, box)?.every(isPositive) ?? false;
  });

/** The paper assumes concave utilities, but calls them strictly concave at (74). Formulas are not examined here. */
export const hasStrictTerms = ({ market }: Case): boolean =>
  placedBlocks(market).every(({ block: { term } }) => !term || isStrictlyConcave(term));

export const isRegular = (market: Market): boolean =>
  hasOutsideRecipients(market) &&
  market.goods.every(({ capacity }) => isPositive(capacity)) &&
  hasPositiveOpeningBids(market) &&
  hasFiniteStrictCurvature(market) &&
  hasMultipliersBelowMaxPrice(market);

function hypothesis(id: string, text: string, holds: (subject: Case) => boolean): Amendment<PaperMechanism> {
  return {
    id,
    text,
    kind: "hypothesis",
    apply: (claim) => ({
      ...claim,
      check: (subject, ...rest) => (holds(subject) ? claim.check(subject, ...rest) : OUTSIDE),
    }),
  };
}

const strictlyInside = (value: Rational, high: Rational): boolean => isPositive(value) && value.lt(high);

export const FOUR_AGENTS = hypothesis("four-agents", "every good has at least four agents", ({ market }) =>
  market.goods.every(({ members }) => members.length >= 4),
);
export const OUTSIDE_RECIPIENT = hypothesis("outside-recipient", "Q goes to an agent outside its good", ({ market }) =>
  hasOutsideRecipients(market),
);
export const EFFICIENT = hypothesis("efficient", "the profile is efficient, as (22) has it", ({ state }) =>
  allLevel(state.memory.w),
);
export const INTERIOR_BIDS = hypothesis(
  "interior-bids",
  "every bid lies strictly between 0 and M",
  ({ market, state }) => state.p.every((bids) => bids.every((bid) => strictlyInside(bid, market.parameters.maxPrice))),
);
export const INTERIOR_DEMANDS = hypothesis(
  "interior-demands",
  "every demand lies strictly between 0 and c",
  ({ market, state }) =>
    state.x.every((demands, good) => demands.every((demand) => strictlyInside(demand, market.goods[good].capacity))),
);
export const POSITIVE_OPENING_BIDS = hypothesis(
  "positive-opening-bids",
  "the opening bids are positive",
  ({ market }) => hasPositiveOpeningBids(market),
);
export const MULTIPLIERS_BELOW_M = hypothesis("multipliers-below-m", "every multiplier is below M", ({ market }) =>
  hasMultipliersBelowMaxPrice(market),
);
export const STRICTLY_CONCAVE = hypothesis("strictly-concave", "the utilities are strictly concave", hasStrictTerms);
