import { point } from "../arithmetic/interval.js";
import { isPositive, isZero, type Rational, ZERO } from "../arithmetic/rational.js";
import { type Amendment, type Claim, OUTSIDE } from "../claims/claim.js";
import { gapToPrice, marginalsOf } from "../claims/support/marginals.js";
import { hasMultipliersBelowMaxPrice } from "../claims/support/multipliers.js";
import { perCase } from "../claims/support/per-case.js";
import { curvatureFloor } from "../market/curvature.js";
import { hasInfiniteSlopeAtZero, isStrictlyConcave } from "../market/families.js";
import { type Market, placedBlocks, type Table, tabulate, zeroTable } from "../market/market.js";
import { termsOfGood } from "../market/optimum/multiplier-bracket.js";
import type { Case } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { subsidiesGoOutside } from "../mechanism/taxes.js";
import type { PaperMechanism } from "./mechanism.js";

export const STATIONARY_HYPOTHESES =
  "Profiles from which the judge has proved that no agent gains by deviating, with w and κ held fixed, in markets where each Q goes to an agent outside its good.";

export const isLevel = (values: readonly Rational[]): boolean => values.every((value) => value.equals(values[0]));
export const allLevel = (table: Table<Rational>): boolean => table.every(isLevel);

export const hasPositiveOpeningBids = (market: Market): boolean =>
  market.start.p.every((bids) => bids.every(isPositive));

const hasFiniteStrictCurvature = (market: Market): boolean =>
  placedBlocks(market).every(({ block: { term, expression }, cells }) => {
    if (term) return isStrictlyConcave(term) && !hasInfiniteSlopeAtZero(term);
    const box = cells.map(({ good }) => ({ low: ZERO, high: market.goods[good].capacity }));
    return curvatureFloor(expression, box)?.every(isPositive) ?? false;
  });

/** The paper assumes concave utilities, but calls them strictly concave at (74). Formulas are not examined here. */
export const hasStrictTerms = ({ market }: Case): boolean =>
  placedBlocks(market).every(({ block: { term } }) => !term || isStrictlyConcave(term));

export const isRegular = ({ market }: Case, { definition }: Mechanism): boolean =>
  subsidiesGoOutside(definition, market) &&
  market.goods.every(({ capacity }) => isPositive(capacity)) &&
  hasPositiveOpeningBids(market) &&
  hasFiniteStrictCurvature(market) &&
  hasMultipliersBelowMaxPrice(market);

type PaperAmendment = Amendment<PaperMechanism>;

/** An amendment that puts these parts in place of the claim's own. */
export const restated = (
  id: string,
  kind: Amendment["kind"],
  text: string,
  parts: Partial<Claim<PaperMechanism>>,
): PaperAmendment => ({ id, kind, text, apply: (claim) => ({ ...claim, ...parts }) });

function hypothesis(id: string, text: string, test: (subject: Case, mechanism: Mechanism) => boolean): PaperAmendment {
  // Many sets of amendments are tried on each case.
  const holds = perCase(test);
  const apply: PaperAmendment["apply"] = (claim) => ({
    ...claim,
    check: (subject, mechanism, wanted) =>
      holds(subject, mechanism) ? claim.check(subject, mechanism, wanted) : OUTSIDE,
  });
  return { id, kind: "hypothesis", text, apply };
}

const strictlyInside = (value: Rational, high: Rational): boolean => isPositive(value) && value.lt(high);

export const FOUR_AGENTS = hypothesis("four-agents", "every good has at least four agents", ({ market }) =>
  market.goods.every(({ members }) => members.length >= 4),
);
export const OUTSIDE_RECIPIENT = hypothesis(
  "outside-recipient",
  "Q goes to an agent outside its good",
  ({ market }, { definition }) => subsidiesGoOutside(definition, market),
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

/** True only where that is proved: at c, each agent values a unit less than some other values its first, or less than nothing. */
function leavesEachGoodShared({ market, state }: Case): boolean {
  const slopesAt = (x: Table<Rational>) => marginalsOf({ market, state: { ...state, x } });
  const [first, last] = [zeroTable(market), tabulate(market, (good) => market.goods[good].capacity)].map(slopesAt);
  return market.goods.every(
    ({ capacity }, good) =>
      isZero(capacity) ||
      (termsOfGood(market, good) !== undefined &&
        last[good].every(
          (own, slot) =>
            typeof own !== "string" &&
            first[good].with(slot, point(ZERO)).some((rival) => isPositive(gapToPrice(rival, own.high) ?? ZERO)),
        )),
  );
}

export const NO_WHOLE_GOOD = hypothesis(
  "no-whole-good",
  "at the optimum nobody takes a whole good",
  leavesEachGoodShared,
);
