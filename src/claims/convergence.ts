import { type Claim, OUTSIDE, undecided } from "./claim.js";
import { ALL_OR_NOTHING, allOrNothing } from "./limits/all-or-nothing.js";
import { DEMAND_CYCLES, DEMANDS_AT_REST, judgeConvergence, PRICE_CYCLES, PRICES_AT_REST } from "./limits/judge.js";
import { isShortRun } from "./limits/orbit.js";
import { LIMIT_RUNS } from "./limits/sources.js";
import { RESIDUAL_RULE, scoutFor } from "./limits/trend.js";
import { isRunnable } from "./support/exact-run.js";

export const convergence: Claim = {
  id: "convergence",
  source: "the whole of a run",
  statement: "from any feasible start, demands tend to the optimum and prices to its multipliers",
  tex: String.raw`x^{(n)}_{i,l} \to x^*_{i,l}, \qquad w^{(n)}_{i,l} \to \lambda^*_l`,
  hypotheses: `Runs from any feasible start, with w the mechanism's price and λ the multiplier at the optimum. Only a certificate about the whole infinite run refutes. ${RESIDUAL_RULE}`,
  role: "main",
  failures: { ...DEMANDS_AT_REST, ...DEMAND_CYCLES, ...PRICE_CYCLES, ...ALL_OR_NOTHING, ...PRICES_AT_REST },
  isTypical: isShortRun,
  cases: LIMIT_RUNS,
  check: (subject, mechanism) => {
    if (!isRunnable(subject, mechanism)) return OUTSIDE;
    return (
      allOrNothing(subject, mechanism) ?? judgeConvergence(subject, mechanism, "prices") ?? undecided("no certificate")
    );
  },
  scout: scoutFor("prices", "all runs"),
};
