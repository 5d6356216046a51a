import type { Claim } from "../../claims/claim.js";
import { limitKkt as general } from "../../claims/limit-kkt.js";
import { isRunnable } from "../../claims/support/exact-run.js";
import { demandStaysZero, ZERO_DEMAND } from "../certificates/known-limits.js";
import { LONG_RUNS } from "../generators/sources.js";
import { hasStrictTerms, MULTIPLIERS_BELOW_M, NO_WHOLE_GOOD, POSITIVE_OPENING_BIDS } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";

/** A general claim about limits, with the certificate that (15) as printed allows. Its failures that are `telling` come first. */
export const withZeroDemand = (claim: Claim, telling: Claim["failures"] = {}): Claim<PaperMechanism> => ({
  ...claim,
  failures: { "rests-over-capacity": "", ...ZERO_DEMAND, ...telling, ...claim.failures },
  amendments: [],
  isTypical: hasStrictTerms,
  cases: LONG_RUNS,
  check: (subject, mechanism) =>
    (isRunnable(subject, mechanism) && demandStaysZero(subject, mechanism)) || claim.check(subject, mechanism),
});

export const limitKkt: Claim<PaperMechanism> = {
  ...withZeroDemand(general),
  source: "(75), (76)",
  restsOn: ["corollary-1", "equation-77", "marginal-price"],
  amendments: [POSITIVE_OPENING_BIDS, MULTIPLIERS_BELOW_M, NO_WHOLE_GOOD],
};
