/** What Lemma 1 says of a stationary profile: (19), (20) and (21), and the last two with corner conditions. */

import { formatBriefly } from "../../arithmetic/number-text.js";
import { isNegative, isZero, maxOf, minOf, total, ZERO } from "../../arithmetic/rational.js";
import { type Claim, HOLDS, undecided, violated } from "../../claims/claim.js";
import { proveEqualBids } from "../../claims/proofs/stationary.js";
import { formatSlope, gapToPrice, marginalsOf } from "../../claims/support/marginals.js";
import { largestBy, pairsOf, worstPair } from "../../claims/support/pairs.js";
import { atStationaryProfiles } from "../../claims/support/stationary.js";
import { derivation, memberName, tuple } from "../../claims/support/work.js";
import { excessDemand } from "../../market/state.js";
import { unitPrice } from "../equations.js";
import { STATIONARY_CANDIDATES } from "../generators/sources.js";
import { exactView } from "../good-view.js";
import { INTERIOR_BIDS, INTERIOR_DEMANDS, isLevel, restated, STATIONARY_HYPOTHESES } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";
import { proveMarginalPrice, proveSlackness } from "../proofs/lemma-1.js";

export const equalPrices: Claim<PaperMechanism> = {
  id: "equal-prices",
  source: "Lemma 1, (19)",
  statement: "when nobody wants to change their message, all bids on a good are equal",
  tex: "p^*_{i,l} = p^*_{j,l}",
  hypotheses: STATIONARY_HYPOTHESES,
  role: "main",
  failures: { "unequal-bids": "a stationary profile has unequal bids" },
  restsOn: ["equation-23", "slackness"],
  cases: STATIONARY_CANDIDATES,
  check: atStationaryProfiles(({ market, state }) => {
    const good = state.p.findIndex((bids) => !isLevel(bids));
    if (good < 0) return HOLDS;
    const bids = state.p[good];
    const spread = bids.reduce(maxOf).sub(bids.reduce(minOf));
    return violated("unequal-bids", spread, () => ({
      sentence: `Nobody gains by deviating, yet the bids on ${market.goods[good].name} are ${tuple(bids)}.`,
      work: [
        derivation("The bids", [
          ["p", tuple(bids)],
          ["highest − lowest", spread],
        ]),
      ],
      python: `require(len(set(state["p"][${good}])) > 1, "the bids differ")`,
    }));
  }),
  prove: (mechanism) => proveEqualBids(mechanism, "reachable"),
};

function checkSlackness(withCorners: boolean): Claim<PaperMechanism>["check"] {
  return atStationaryProfiles(({ market, state }) => {
    const worst = worstPair(market, ({ good, slot }) => {
      const excess = excessDemand(market, state.x, good);
      // A bid at 0 cannot fall, and one at M cannot rise, so there (25) is only an inequality.
      const atCorner = state.p[good][slot].equals(isNegative(excess) ? ZERO : market.parameters.maxPrice);
      return withCorners && atCorner ? ZERO : state.memory.w[good][slot].mul(excess);
    });
    if (!worst) return HOLDS;
    const { good, slot, amount } = worst;
    const excess = excessDemand(market, state.x, good);
    const { name, capacity } = market.goods[good];
    return violated(isNegative(excess) ? "spare-capacity" : "over-capacity", amount, () => ({
      sentence: `With bids ${tuple(state.p[good])} on ${name}, nobody gains by deviating. Yet demand is ${formatBriefly(total(state.x[good]))} against a capacity of ${formatBriefly(capacity)}, while the average bid w of ${memberName(market, good, slot)} is ${formatBriefly(state.memory.w[good][slot])}.`,
      work: [
        derivation("The product in (20)", [
          ["w", state.memory.w[good][slot]],
          ["X − c", excess],
          ["w·(X − c), which is γ times the left side of (20)", amount],
        ]),
      ],
      python: `require(state["w"][${good}][${slot}] * excess(state, ${good}) / gamma != 0, "the product in (20) is not zero")`,
    }));
  });
}

export const slacknessWithCorners: Claim<PaperMechanism> = {
  id: "slackness-with-corners",
  source: "Lemma 1, (20), with corner conditions added",
  statement: "at rest, a good with a positive price is used exactly in full, unless its bids are stuck at 0 or M",
  tex: String.raw`w^*_{i,l}\,(X^*_l - c_l) \begin{cases} \le 0 & p^*_{i,l} = 0 \\ = 0 & 0 < p^*_{i,l} < M \\ \ge 0 & p^*_{i,l} = M \end{cases}`,
  hypotheses: STATIONARY_HYPOTHESES,
  role: "variant",
  failures: {
    "spare-capacity": "capacity is spare at a positive price",
    "over-capacity": "demand rests over capacity",
  },
  cases: STATIONARY_CANDIDATES,
  check: checkSlackness(true),
  prove: proveSlackness,
};

export const slackness: Claim<PaperMechanism> = {
  ...slacknessWithCorners,
  id: "slackness",
  source: "Lemma 1, (20)",
  statement: "when nobody wants to change their message, a good with a positive price is used exactly in full",
  tex: String.raw`w^*_{i,l}\,\frac{\sum_j x^*_{j,l} - c_l}{\gamma} = 0`,
  role: "main",
  restsOn: ["equation-23"],
  amendments: [
    restated("corners", "hypothesis", "(20) is an inequality where the bid is 0 or M", slacknessWithCorners),
    INTERIOR_BIDS,
  ],
  check: checkSlackness(false),
  prove: undefined,
};

function checkMarginalPrice(withCorners: boolean): Claim<PaperMechanism>["check"] {
  return atStationaryProfiles((subject, mechanism) => {
    const { market, state } = subject;
    const slopes = marginalsOf(subject);
    const pairs = pairsOf(market).map(({ good, slot }) => {
      const price = unitPrice(exactView(subject, mechanism, good), slot);
      const gap = gapToPrice(slopes[good][slot], price);
      const corner = state.x[good][slot].equals(gap?.lt(ZERO) ? ZERO : market.goods[good].capacity);
      return { good, slot, price, gap, corner, amount: gap ?? ZERO };
    });
    const gaps = pairs.filter(({ amount }) => !isZero(amount));
    const worst = largestBy(gaps.filter(({ corner }) => !corner)) ?? (withCorners ? undefined : largestBy(gaps));
    if (!worst)
      return pairs.every(({ gap }) => gap) ? HOLDS : undecided("a marginal utility could not be told from its price");
    const { good, slot, price, amount, corner } = worst;
    const slope = formatSlope(slopes[good][slot]);
    const demand = `state["x"][${good}][${slot}]`;
    return violated(corner ? "corner" : "blocked", amount, () => ({
      sentence: `Nobody gains by deviating, yet ${memberName(market, good, slot)}, with ${formatBriefly(state.x[good][slot])} of ${market.goods[good].name}, has marginal utility ${slope} and pays the price ${formatBriefly(price)}.`,
      work: [
        derivation("The two sides of (21)", [
          ["U′(x)", slope],
          ["w₋ᵢ", price],
          ["difference", amount],
        ]),
      ],
      python: `gap = slope(${good}, ${slot}, ${demand}) - unit_price(state, ${good}, ${slot})\nrequire(${corner ? "gap != 0" : `(gap > 0 and ${demand} < c[${good}]) or (gap < 0 and ${demand} > 0)`}, f"marginal utility and price differ by {gap}")`,
    }));
  });
}

export const marginalPriceWithCorners: Claim<PaperMechanism> = {
  id: "marginal-price-with-corners",
  source: "Lemma 1, (21), with corner conditions added",
  statement: "at rest, each agent's marginal utility equals its price, unless its demand is stuck at 0 or c",
  tex: String.raw`\frac{\partial U_i}{\partial x_{i,l}} - w^*_{-i,l} \begin{cases} \le 0 & x^*_{i,l} = 0 \\ = 0 & 0 < x^*_{i,l} < c_l \\ \ge 0 & x^*_{i,l} = c_l \end{cases}`,
  hypotheses: STATIONARY_HYPOTHESES,
  role: "variant",
  failures: { blocked: "an agent wants more, and only the penalty stops it" },
  cases: STATIONARY_CANDIDATES,
  check: checkMarginalPrice(true),
  prove: proveMarginalPrice,
};

export const marginalPrice: Claim<PaperMechanism> = {
  ...marginalPriceWithCorners,
  id: "marginal-price",
  source: "Lemma 1, (21)",
  statement: "when nobody wants to change their message, each agent's marginal utility equals its price",
  tex: String.raw`\left.\frac{\partial U_i}{\partial x_{i,l}}\right|_{\mathbf m^*} = w^*_{-i,l}`,
  role: "main",
  failures: { ...marginalPriceWithCorners.failures, corner: "an agent rests at a demand of 0 or c" },
  restsOn: ["equation-23", "equal-prices"],
  amendments: [
    restated("corners", "hypothesis", "(21) is an inequality where the demand is 0 or c", marginalPriceWithCorners),
    INTERIOR_DEMANDS,
  ],
  check: checkMarginalPrice(false),
  prove: undefined,
};
