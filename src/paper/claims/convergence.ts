import { checkAllocation, allocationConverges as generalAllocation } from "../../claims/allocation-converges.js";
import type { Claim } from "../../claims/claim.js";
import { OUTSIDE } from "../../claims/claim.js";
import { convergence as general } from "../../claims/convergence.js";
import { withMultipliersBelowMaxPrice } from "../../claims/support/multipliers.js";
import { REPULSION_FAILURES, unreachableOptimum } from "../certificates/unreachable.js";
import { MULTIPLIERS_BELOW_M, NO_WHOLE_GOOD, POSITIVE_OPENING_BIDS, STRICTLY_CONCAVE } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";
import { withZeroDemand } from "./limit-kkt.js";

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

export const convergence: Claim<PaperMechanism> = {
  ...withRepulsion(general, REPULSION_FAILURES),
  source: "Theorem 4",
  restsOn: ["lemma-8", "limit-kkt"],
  amendments: [POSITIVE_OPENING_BIDS, MULTIPLIERS_BELOW_M, STRICTLY_CONCAVE, NO_WHOLE_GOOD],
};

/** If the demands tend to an optimum, an agent inside [0, c] must face a price that tends to λ; so the optimum still repels. */
const ofDemands = withRepulsion(
  { ...generalAllocation, check: checkAllocation, prove: undefined },
  { "optimum-repels": REPULSION_FAILURES["optimum-repels"] },
);

export const allocationConverges: Claim<PaperMechanism> = {
  ...ofDemands,
  source: "(P2), for the demands",
  restsOn: ["convergence"],
  amendments: [POSITIVE_OPENING_BIDS, STRICTLY_CONCAVE],
  check: withMultipliersBelowMaxPrice(ofDemands.check),
};
