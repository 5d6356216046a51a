import type { Claim } from "./claim.js";
import { checkLimit, DEMANDS_AT_REST, isShortRun, PRICES_AT_REST } from "./limits/judge.js";
import { LIMIT_RUNS } from "./limits/sources.js";
import { RESIDUAL_RULE, scoutFor } from "./limits/trend.js";

export const limitKkt: Claim = {
  id: "limit-kkt",
  source: "the limit of a run",
  statement: "wherever the mechanism settles, it has reached the optimum",
  tex: String.raw`(\mathbf x^{(n)}, \mathbf w^{(n)}) \to (\mathbf x^*, \boldsymbol\lambda) \;\Rightarrow\; \frac{\partial U_i}{\partial x_{i,l}} = \lambda_l, \quad \lambda_l \Big[\sum_i x^*_{i,l} - c_l\Big] = 0`,
  hypotheses: `Runs from any feasible start, with w the mechanism's price. KKT means the full conditions for maximal welfare, with feasibility and the corner x = 0, at each agent's price. Only a limit that is known exactly refutes. ${RESIDUAL_RULE}`,
  role: "main",
  failures: { ...DEMANDS_AT_REST, ...PRICES_AT_REST },
  isTypical: isShortRun,
  cases: LIMIT_RUNS,
  check: checkLimit,
  scout: scoutFor("prices", "runs with a limit"),
};
