import type { Claim } from "./claim.js";
import { ALL_OR_NOTHING } from "./limits/all-or-nothing.js";
import {
  checkConvergence,
  DEMAND_CYCLES,
  DEMANDS_AT_REST,
  isShortRun,
  PRICE_CYCLES,
  PRICES_AT_REST,
} from "./limits/judge.js";
import { NO_STEP } from "./limits/no-step.js";
import { LIMIT_RUNS } from "./limits/sources.js";
import { RESIDUAL_RULE, scoutFor } from "./limits/trend.js";
import { UNSTABLE } from "./limits/unstable.js";

export const convergence: Claim = {
  id: "convergence",
  source: "the whole of a run",
  statement: "from any feasible start, demands tend to the optimum and prices to its multipliers",
  tex: String.raw`x^{(n)}_{i,l} \to x^*_{i,l}, \qquad w^{(n)}_{i,l} \to \lambda^*_l`,
  hypotheses: `Runs from any feasible start, with w the mechanism's price and λ the multiplier at the optimum. Only a certificate about the whole infinite run refutes. ${RESIDUAL_RULE}`,
  role: "main",
  failures: {
    ...DEMANDS_AT_REST,
    ...UNSTABLE,
    ...DEMAND_CYCLES,
    ...PRICE_CYCLES,
    ...ALL_OR_NOTHING,
    ...PRICES_AT_REST,
    ...NO_STEP,
  },
  isTypical: isShortRun,
  cases: LIMIT_RUNS,
  check: checkConvergence("prices"),
  scout: scoutFor("prices", "all runs"),
};
