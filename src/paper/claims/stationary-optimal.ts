import type { Claim } from "../../claims/claim.js";
import { stationaryOptimal } from "../../claims/stationary-optimal.js";
import { STATIONARY_HYPOTHESES } from "../../claims/support/stationary.js";
import { STATIONARY_CANDIDATES } from "../generators/sources.js";
import { INTERIOR_BIDS } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";

/** At rest, (20) and (21) are the conditions (75) and (76) for an optimum. */
export const paperStationaryOptimal: Claim<PaperMechanism> = {
  ...stationaryOptimal,
  source: "(P2), read with Lemma 1",
  hypotheses: `${STATIONARY_HYPOTHESES} The profile is at rest, with w = p, and each good has a multiplier below M. The paper does not state this as a result: (P2) calls an optimal allocation an efficient stationary profile, and for demands within capacity (20) and (21) would imply it.`,
  restsOn: ["equal-prices", "slackness", "marginal-price"],
  amendments: [INTERIOR_BIDS],
  cases: STATIONARY_CANDIDATES,
};
