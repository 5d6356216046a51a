import { type Claim, OUTSIDE, undecided } from "./claim.js";
import { isRunnable } from "./support/exact-run.js";
import { hasStrictTerms, MULTIPLIERS_BELOW_M, POSITIVE_OPENING_BIDS } from "./support/hypotheses.js";
import { knownLimit, REST_FAILURES } from "./support/limit-certificates.js";
import { LONG_RUNS } from "./support/sources.js";
import { scoutResidual, TREND_RULE } from "./support/trends.js";

export const limitKkt: Claim = {
  id: "limit-kkt",
  source: "(75), (76)",
  statement: "wherever the mechanism settles, it has reached the optimum",
  tex: String.raw`(\mathbf x^{(n)}, \mathbf w^{(n)}) \to (\mathbf x^*, \boldsymbol\lambda) \;\Rightarrow\; \frac{\partial U_i}{\partial x_{i,l}} = \lambda_l, \quad \lambda_l \Big[\sum_i x^*_{i,l} - c_l\Big] = 0`,
  hypotheses: `Runs from any feasible start. KKT means the full conditions, with feasibility and the corner x = 0. Only a limit that is known exactly refutes. ${TREND_RULE}, for the KKT residual.`,
  role: "main",
  failures: REST_FAILURES,
  restsOn: ["corollary-1", "equation-77", "marginal-price"],
  amendments: [POSITIVE_OPENING_BIDS, MULTIPLIERS_BELOW_M],
  isTypical: hasStrictTerms,
  cases: LONG_RUNS,
  check: (subject, mechanism) =>
    isRunnable(subject, mechanism) ? (knownLimit(subject, mechanism) ?? undecided("no certificate")) : OUTSIDE,
  scout: scoutResidual,
};
