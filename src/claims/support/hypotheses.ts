import { multiplierBracket } from "../../analysis/multiplier-bracket.js";
import { solveOptimum } from "../../analysis/optimum.js";
import { isPositive, type Rational, ratio, ZERO } from "../../arithmetic/rational.js";
import { curvatureFloor } from "../../market/curvature.js";
import { hasInfiniteSlopeAtZero, isStrictlyConcave } from "../../market/families.js";
import { type Market, placedBlocks, recipientOf, type Table } from "../../market/market.js";
import type { Case } from "../../market/state.js";
import { type Amendment, OUTSIDE } from "../claim.js";

export const hasOutsideRecipients = (market: Market): boolean =>
  market.goods.every(({ members }, good) => members.length !== 3 || !members.includes(recipientOf(market, good)));

export const isLevel = (values: readonly Rational[]): boolean => values.every((value) => value.equals(values[0]));
export const allLevel = (table: Table<Rational>): boolean => table.every(isLevel);

const hasPositiveOpeningBids = (market: Market): boolean => market.start.p.every((bids) => bids.every(isPositive));

/** The solver's rough multipliers count as below M only by this margin. */
const ROUGH_MARGIN = ratio(1001, 1000);

function hasMultipliersBelowMaxPrice(market: Market): boolean {
  const { maxPrice } = market.parameters;
  const brackets = market.goods.map((_, good) => multiplierBracket(market, good));
  if (brackets.some((bracket) => bracket?.multiplier.high.gte(maxPrice))) return false;
  if (brackets.every((bracket) => bracket !== undefined)) return true;
  return solveOptimum(market, 5).multipliers.every((multiplier) => multiplier?.mul(ROUGH_MARGIN).lt(maxPrice));
}

const hasFiniteStrictCurvature = (market: Market): boolean =>
  placedBlocks(market).every(({ block: { term, expression }, cells }) => {
    if (term) return isStrictlyConcave(term) && !hasInfiniteSlopeAtZero(term);
    const box = cells.map(({ good }) => ({ low: ZERO, high: market.goods[good].capacity }));
    return curvatureFloor(expression, box)?.every(isPositive) ?? false;
  });

export const isRegular = (market: Market): boolean =>
  hasOutsideRecipients(market) &&
  market.goods.every(({ capacity }) => isPositive(capacity)) &&
  hasPositiveOpeningBids(market) &&
  hasFiniteStrictCurvature(market) &&
  hasMultipliersBelowMaxPrice(market);

function hypothesis(id: string, text: string, holds: (subject: Case) => boolean): Amendment {
  return {
    id,
    text,
    kind: "hypothesis",
    apply: (claim) => ({
      ...claim,
      check: (subject, mechanism) => (holds(subject) ? claim.check(subject, mechanism) : OUTSIDE),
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
  allLevel(state.w),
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
