import type { Claim } from "./claim.js";
import { ALL_OR_NOTHING } from "./limits/all-or-nothing.js";
import { checkConvergence, DEMAND_CYCLES, DEMANDS_AT_REST, isShortRun } from "./limits/judge.js";
import { NO_STEP } from "./limits/no-step.js";
import { LIMIT_RUNS, suspectRuns } from "./limits/sources.js";
import { RESIDUAL_RULE, scoutFor } from "./limits/trend.js";
import { UNSTABLE } from "./limits/unstable.js";
import { proveConvergence } from "./proofs/convergence.js";
import { withMultipliersBelowMaxPrice } from "./support/multipliers.js";

export const checkAllocation = checkConvergence("demands");

export const allocationConverges: Claim = {
  id: "allocation-converges",
  source: "the whole of a run",
  statement: "from any feasible start, the demands tend to an optimum",
  tex: String.raw`x^{(n)}_{i,l} \to x^*_{i,l}`,
  hypotheses: `Runs from any feasible start, in markets where each good is proved to have a multiplier below M. Prices are not judged. Only a certificate about the whole infinite run refutes. ${RESIDUAL_RULE}`,
  role: "main",
  failures: { ...DEMANDS_AT_REST, ...UNSTABLE, ...DEMAND_CYCLES, ...ALL_OR_NOTHING, ...NO_STEP },
  isTypical: isShortRun,
  cases: LIMIT_RUNS,
  check: withMultipliersBelowMaxPrice(checkAllocation),
  prove: proveConvergence,
  suspects: suspectRuns,
  scout: scoutFor("demands", "all runs"),
};
