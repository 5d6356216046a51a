import { type Claim, OUTSIDE, undecided } from "../../claims/claim.js";
import { isRunnable } from "../../claims/support/exact-run.js";
import { ORBIT_JUMP_FAILURES, recurringJumps } from "../certificates/bid-orbit.js";
import { proveSmallJumps } from "../certificates/small-jumps.js";
import { scoutFor } from "../certificates/trends.js";
import { endlessJumps, JUMP_FAILURES } from "../certificates/unreachable.js";
import { REGULAR_RUNS } from "../generators/sources.js";
import type { PaperMechanism } from "../mechanism.js";

export const lemma7: Claim<PaperMechanism> = {
  id: "lemma-7",
  source: "Lemma 7, (48)",
  statement: "the squared jumps of the bids, summed and divided by κ, stay bounded",
  tex: String.raw`\frac{\sum_l \sum_{k=0}^{n-1} |p_{i,l}^{(k+1)} - \bar p_l^{(k)}|^2}{\kappa^{(n)}} < \Lambda_1`,
  hypotheses:
    "Runs from any feasible start, with the mean bid of step 1 standing in for step 0. Only a certificate about the whole infinite run refutes. A long run in doubles counts in favour if the ratio did not grow from any window to the next.",
  role: "step",
  failures: { ...JUMP_FAILURES, ...ORBIT_JUMP_FAILURES },
  restsOn: ["lemma-6", "equation-56", "equation-57", "equation-62"],
  cases: REGULAR_RUNS,
  check: (subject, mechanism) =>
    isRunnable(subject, mechanism)
      ? (endlessJumps(subject, mechanism) ?? recurringJumps(subject, mechanism) ?? undecided("no certificate"))
      : OUTSIDE,
  scout: scoutFor(
    (before, after) => after.jumps <= before.jumps,
    "the ratio was still growing",
    (before, after) => ({ "growth of the ratio over the last window": after.jumps / before.jumps }),
  ),
  prove: proveSmallJumps("So the squared jumps, summed and divided by κ, tend to zero, and are bounded"),
};
