import { type Claim, OUTSIDE } from "../../claims/claim.js";
import { REGULAR_LIMIT_RUNS } from "../generators/sources.js";
import { isRegular, NO_WHOLE_GOOD } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";
import { convergence } from "./convergence.js";

export const convergenceRegular: Claim<PaperMechanism> = {
  ...convergence,
  id: "convergence-regular",
  source: "Theorem 4, on regular markets",
  statement: "demands tend to the optimum and prices to its multipliers, at least in well-behaved markets",
  hypotheses: `Strictly concave utilities of finite curvature, positive capacities and opening bids, every multiplier below M, and each Q to an outsider. ${convergence.hypotheses}`,
  amendments: [NO_WHOLE_GOOD],
  cases: REGULAR_LIMIT_RUNS,
  check: (subject, mechanism) => (isRegular(subject.market) ? convergence.check(subject, mechanism) : OUTSIDE),
};
