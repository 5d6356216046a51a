import { formatBriefly } from "../../arithmetic/number-text.js";
import { isNegative, isZero, total, ZERO } from "../../arithmetic/rational.js";
import { type Claim, HOLDS, violated } from "../../claims/claim.js";
import { largestBy, pairsOf } from "../../claims/support/pairs.js";
import { atStationaryProfiles, STATIONARY_HYPOTHESES } from "../../claims/support/stationary.js";
import { derivation, memberName, tuple } from "../../claims/support/work.js";
import { excessDemand } from "../../market/state.js";
import { STATIONARY_CANDIDATES } from "../generators/sources.js";
import { INTERIOR_BIDS } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";
import { proveSlackness } from "../proofs/lemma-1.js";

function checkSlackness(withCorners: boolean): Claim<PaperMechanism>["check"] {
  return atStationaryProfiles(({ market, state }) => {
    const products = pairsOf(market).map(({ good, slot }) => {
      const excess = excessDemand(market, state.x, good);
      // A bid at 0 cannot fall, and one at M cannot rise, so there (25) is only an inequality.
      const atCorner = state.p[good][slot].equals(isNegative(excess) ? ZERO : market.parameters.maxPrice);
      return { good, slot, excess, amount: withCorners && atCorner ? ZERO : state.memory.w[good][slot].mul(excess) };
    });
    const worst = largestBy(products);
    if (!worst || isZero(worst.amount)) return HOLDS;
    const { good, slot, excess, amount } = worst;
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
    {
      id: "corners",
      text: "(20) is an inequality where the bid is 0 or M",
      kind: "hypothesis",
      apply: () => slacknessWithCorners,
    },
    INTERIOR_BIDS,
  ],
  check: checkSlackness(false),
  prove: undefined,
};
