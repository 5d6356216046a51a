/** The general claims about limits, as the paper makes them, and with its own certificates. */

import { allocationConverges, checkAllocation } from "../../claims/allocation-converges.js";
import { type Claim, OUTSIDE } from "../../claims/claim.js";
import { convergence } from "../../claims/convergence.js";
import { limitKkt } from "../../claims/limit-kkt.js";
import { isRunnable } from "../../claims/support/exact-run.js";
import { withMultipliersBelowMaxPrice } from "../../claims/support/multipliers.js";
import { REPULSION_FAILURES, unreachableOptimum } from "../certificates/repulsion.js";
import { demandStaysZero, ZERO_DEMAND } from "../certificates/zero-demand.js";
import { LONG_RUNS, REGULAR_LIMIT_RUNS } from "../generators/sources.js";
import {
  hasStrictTerms,
  isRegular,
  MULTIPLIERS_BELOW_M,
  NO_WHOLE_GOOD,
  POSITIVE_OPENING_BIDS,
  STRICTLY_CONCAVE,
} from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";

/** A general claim about limits, with the certificate that (15) as printed allows. Its failures that are `telling` come first. */
const withZeroDemand = (claim: Claim, telling: Claim["failures"] = {}): Claim<PaperMechanism> => ({
  ...claim,
  failures: { "rests-over-capacity": "", ...ZERO_DEMAND, ...telling, ...claim.failures },
  amendments: [],
  isTypical: hasStrictTerms,
  cases: LONG_RUNS,
  check: (subject, mechanism) =>
    (isRunnable(subject, mechanism) && demandStaysZero(subject, mechanism)) || claim.check(subject, mechanism),
});

export const paperLimitKkt: Claim<PaperMechanism> = {
  ...withZeroDemand(limitKkt),
  source: "(75), (76)",
  restsOn: ["corollary-1", "equation-77", "marginal-price"],
  amendments: [POSITIVE_OPENING_BIDS, MULTIPLIERS_BELOW_M, NO_WHOLE_GOOD],
};

/** Where the end of a run is not known, it may yet be known that it is not the optimum. */
function withRepulsion(claim: Claim, failures: Claim["failures"]): Claim<PaperMechanism> {
  const known = withZeroDemand(claim, failures);
  return {
    ...known,
    check: (subject, mechanism, wanted) => {
      if (wanted === "optimum-repels" && unreachableOptimum(subject, mechanism)?.failure !== wanted) return OUTSIDE;
      const outcome = known.check(subject, mechanism);
      return (outcome.kind === "undecided" && unreachableOptimum(subject, mechanism)) || outcome;
    },
  };
}

export const paperConvergence: Claim<PaperMechanism> = {
  ...withRepulsion(convergence, REPULSION_FAILURES),
  source: "Theorem 4",
  restsOn: ["lemma-8", "limit-kkt"],
  amendments: [POSITIVE_OPENING_BIDS, MULTIPLIERS_BELOW_M, STRICTLY_CONCAVE, NO_WHOLE_GOOD],
};

/** If the demands tend to an optimum, an agent inside [0, c] must face a price that tends to λ; so the optimum still repels. */
const ofDemands = withRepulsion(
  { ...allocationConverges, check: checkAllocation, prove: undefined, suspects: undefined },
  { "optimum-repels": REPULSION_FAILURES["optimum-repels"] },
);

export const paperAllocation: Claim<PaperMechanism> = {
  ...ofDemands,
  source: "(P2), for the demands",
  restsOn: ["convergence"],
  amendments: [POSITIVE_OPENING_BIDS, STRICTLY_CONCAVE],
  check: withMultipliersBelowMaxPrice(ofDemands.check),
};

export const convergenceRegular: Claim<PaperMechanism> = {
  ...paperConvergence,
  id: "convergence-regular",
  source: "Theorem 4, on regular markets",
  statement: "demands tend to the optimum and prices to its multipliers, at least in well-behaved markets",
  hypotheses: `Strictly concave utilities of finite curvature, positive capacities and opening bids, every multiplier below M, and each Q to an outsider. ${paperConvergence.hypotheses}`,
  amendments: [NO_WHOLE_GOOD],
  cases: REGULAR_LIMIT_RUNS,
  check: (subject, mechanism) => (isRegular(subject, mechanism) ? paperConvergence.check(subject, mechanism) : OUTSIDE),
};
