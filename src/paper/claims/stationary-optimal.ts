import type { Claim } from "../../claims/claim.js";
import { stationaryOptimal } from "../../claims/stationary-optimal.js";
import { STATIONARY_HYPOTHESES } from "../../claims/support/stationary.js";
import { STATIONARY_CANDIDATES } from "../generators/sources.js";
import { INTERIOR_BIDS } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";

/** At rest, (20) and (21) are the conditions (75) and (76) for an optimum. */
export const paperStationaryOptimal: Claim<PaperMechanism> = {
  ...stationaryOptimal,
  source: "Lemma 1, read with (75) and (76)",
  hypotheses: `${STATIONARY_HYPOTHESES} The profile is at rest, with w = p, and each good has a multiplier below M. The paper does not number this claim; (20) and (21) imply it for demands within capacity.`,
  restsOn: ["equal-prices", "slackness", "marginal-price"],
  amendments: [INTERIOR_BIDS],
  cases: STATIONARY_CANDIDATES,
};
