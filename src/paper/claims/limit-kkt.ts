import { type Claim, OUTSIDE, undecided } from "../../claims/claim.js";
import { isRunnable } from "../../claims/support/exact-run.js";
import { knownLimit, REST_FAILURES } from "../certificates/known-limits.js";
import { scoutResidual, TREND_RULE } from "../certificates/trends.js";
import { LONG_RUNS } from "../generators/sources.js";
import { hasStrictTerms, MULTIPLIERS_BELOW_M, POSITIVE_OPENING_BIDS } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";

export const limitKkt: Claim<PaperMechanism> = {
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
