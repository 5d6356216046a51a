import { maxOf, minOf } from "../../arithmetic/rational.js";
import { type Claim, HOLDS, violated } from "../../claims/claim.js";
import { atStationaryProfiles, STATIONARY_HYPOTHESES } from "../../claims/support/stationary.js";
import { derivation, tuple } from "../../claims/support/work.js";
import { STATIONARY_CANDIDATES } from "../generators/sources.js";
import { isLevel } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";
import { proveEqualPrices } from "../proofs/lemma-1.js";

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
  prove: proveEqualPrices,
};
