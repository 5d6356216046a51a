import { type Claim, OUTSIDE, undecided } from "../../claims/claim.js";
import { isRunnable } from "../../claims/support/exact-run.js";
import { knownLimit, REST_FAILURES } from "../certificates/known-limits.js";
import { scoutResidual, TREND_RULE } from "../certificates/trends.js";
import { allOrNothing, REPULSION_FAILURES, unreachableOptimum } from "../certificates/unreachable.js";
import { LONG_RUNS } from "../generators/sources.js";
import { hasStrictTerms, MULTIPLIERS_BELOW_M, POSITIVE_OPENING_BIDS, STRICTLY_CONCAVE } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";

export const convergence: Claim<PaperMechanism> = {
  id: "convergence",
  source: "Theorem 4",
  statement: "from any feasible start, demands tend to the optimum and prices to its multipliers",
  tex: String.raw`x^{(n)}_{i,l} \to x^*_{i,l}, \qquad w^{(n)}_{i,l} \to \lambda^*_l`,
  hypotheses: `Runs from any feasible start. Only a certificate about the whole infinite run refutes. ${TREND_RULE}, for the KKT residual.`,
  role: "main",
  failures: { ...REST_FAILURES, ...REPULSION_FAILURES },
  restsOn: ["lemma-8", "limit-kkt"],
  amendments: [POSITIVE_OPENING_BIDS, MULTIPLIERS_BELOW_M, STRICTLY_CONCAVE],
  isTypical: hasStrictTerms,
  cases: LONG_RUNS,
  check: (subject, mechanism) => {
    if (!isRunnable(subject, mechanism)) return OUTSIDE;
    return (
      knownLimit(subject, mechanism) ??
      unreachableOptimum(subject, mechanism) ??
      allOrNothing(subject, mechanism) ??
      undecided("no certificate")
    );
  },
  scout: scoutResidual,
};
