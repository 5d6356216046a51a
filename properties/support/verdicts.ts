/**
 * The verdicts of the default audit: printed, intended, repaired and, where it is asked, redesigned. Those on the paper's
 * results are from an independent exact calculation; the rest follow from the arguments in docs/claims.md. The search
 * itself knows none of this.
 */
import { BUILT_IN_READINGS } from "../../src/paper/targets.js";
import { targetOf } from "./cases.js";

export const [P, U, R, I] = ["proved", "unrefuted", "refuted", "inconclusive"];
const VERDICTS = {
  "tax-defined": [R, P, P, P],
  "budget-balance": [R, P, P, P],
  "budget-balance-every-step": [R, R, P, P],
  "rebate-independence": [R, R, R],
  "equal-prices": [P, P, P],
  slackness: [R, R, R],
  "marginal-price": [R, R, R],
  "individual-rationality": [R, P, P, P],
  "theorem-2": [P, P, P],
  "stationary-optimal": [R, R, R, P],
  "limit-kkt": [R, R, R, R],
  convergence: [R, R, R, R],
  "convergence-regular": [R, R, R],
  "allocation-converges": [R, R, R, P],
  "stationary-limit": [R, R, R],
  "equation-23": [R, P, P],
  "equation-33": [R, R, R],
  "equation-34": [P, P, P],
  "equation-38": [R, P, P],
  "equation-39": [P, P, P],
  "equation-40": [R, P, P],
  "equation-41": [R, P, P],
  "equation-42": [R, P, P],
  "equation-44": [P, P, P],
  "lemma-6": [R, R, U],
  "equation-56": [R, R, R],
  "equation-57": [R, R, R],
  "equation-62": [U, R, P],
  "lemma-7": [U, R, P],
  "equation-70": [R, R, P],
  "lemma-8": [U, R, P],
  "corollary-1": [U, R, P],
  "equation-77": [R, R, R],
  "slackness-with-corners": [P, P, P],
  "marginal-price-with-corners": [R, R, P],
};

/** Every claim under every reading that is asked it. */
export const CELLS = BUILT_IN_READINGS.flatMap((reading, column) =>
  targetOf(reading).claims.map((claim) => ({ id: claim.id, reading, claim, verdict: VERDICTS[claim.id]?.[column] })),
);
