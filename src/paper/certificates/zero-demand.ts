/** A run whose limit is known from the paper's equations alone. docs/claims.md has the argument. */

import { formatBriefly } from "../../arithmetic/number-text.js";
import { isPositive, ZERO } from "../../arithmetic/rational.js";
import { type Violation, violated } from "../../claims/claim.js";
import { formatSlope, gapToPrice, marginalsOf } from "../../claims/support/marginals.js";
import { pairsOf } from "../../claims/support/pairs.js";
import { derivation, memberName } from "../../claims/support/work.js";
import type { Case } from "../../market/state.js";
import { hasPositiveOpeningBids } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";

export const ZERO_DEMAND = { "demand-stays-zero": "every demand is zero from step 2 on" };

/** With U at the old demand and M < γ, a unit of demand always raises the tax while w is positive, so nobody asks for one. */
export function demandStaysZero(subject: Case, { reading }: PaperMechanism): Violation | undefined {
  const { market, state } = subject;
  const { gamma, maxPrice } = market.parameters;
  if (reading.utility !== "old" || maxPrice.gte(gamma) || !hasPositiveOpeningBids(market)) return undefined;
  const slopes = marginalsOf({ market, state: { ...state, x: state.x.map((demands) => demands.map(() => ZERO)) } });
  const wanting = pairsOf(market).find(
    ({ good, slot }) =>
      isPositive(market.goods[good].capacity) && isPositive(gapToPrice(slopes[good][slot], ZERO) ?? ZERO),
  );
  if (!wanting) return undefined;
  const { good, slot } = wanting;
  const { name, capacity } = market.goods[good];
  const slope = formatSlope(slopes[good][slot]);
  return violated("demand-stays-zero", capacity, () => ({
    sentence: `With the utility in (15) fixed at the old demand, asking for anything only costs, so every demand is 0 from step 2 on. Yet ${name} has capacity ${formatBriefly(capacity)}, and ${memberName(market, good, slot)} values its first unit at ${slope}.`,
    work: [
      derivation("Why demand stays at zero, and why that is no optimum", [
        ["least tax on a unit, over w: 1 − M/γ", gamma.sub(maxPrice).div(gamma)],
        ["unused capacity, so λ = 0 by (76)", capacity],
        ["U′(0), which (75) needs to be at most λ", slope],
      ]),
    ],
    python: [
      'require(UTILITY == "old" and M < gamma and min(map(min, start["p"])) > 0, "in (16) a unit of demand costs w*(1 - (p - p_others)/gamma) > 0, and brings nothing")',
      `require(c[${good}] > 0 and slope(${good}, ${slot}, 0) > 0, "zero demand leaves wanted capacity unused")`,
    ].join("\n"),
  }));
}
