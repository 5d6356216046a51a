/** That the bids stop jumping and their averages come to agree: Lemma 7 with (62), and Lemma 8 with Corollary 1. */

import { type Claim, OUTSIDE, undecided } from "../../claims/claim.js";
import { isRunnable } from "../../claims/support/exact-run.js";
import { unequalCycle } from "../certificates/bid-cycle.js";
import { lastingGap, recurringJumps } from "../certificates/bid-orbit.js";
import { endlessJumps } from "../certificates/repulsion.js";
import { falls, scoutFor, TREND_RULE } from "../certificates/trends.js";
import { REGULAR_RUNS } from "../generators/sources.js";
import type { PaperMechanism } from "../mechanism.js";
import { proveSmallJumps } from "../proofs/small-jumps.js";

export const lemma7: Claim<PaperMechanism> = {
  id: "lemma-7",
  source: "Lemma 7, (48)",
  statement: "the squared jumps of the bids, summed and divided by κ, stay bounded",
  tex: String.raw`\frac{\sum_l \sum_{k=0}^{n-1} |p_{i,l}^{(k+1)} - \bar p_l^{(k)}|^2}{\kappa^{(n)}} < \Lambda_1`,
  hypotheses:
    "Runs from any feasible start, with the mean bid of step 1 standing in for step 0. Only a certificate about the whole infinite run refutes. A long run in doubles counts in favour if the ratio did not grow from any window to the next.",
  role: "step",
  failures: {
    "bids-keep-jumping": "the bids keep jumping, so the ratio has no bound",
    "jumps-repeat": "the same jumps recur for ever, so the ratio has no bound",
  },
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

/** A ratio that has no bound does not tend to zero, so the certificate against Lemma 7 serves. */
export const equation62: Claim<PaperMechanism> = {
  ...lemma7,
  id: "equation-62",
  source: "(62), in the proof of Lemma 7",
  statement: "the squared jumps of the bids, summed and divided by κ, tend to zero",
  tex: String.raw`\lim_{n \to \infty} \frac{\sum_{t=0}^{n-1} \sum_i \sum_l |p_{i,l}^{(t+1)} - \bar p_l^{(t)}|^2}{\kappa^{(n)}} = 0`,
  hypotheses: `Runs from any feasible start, with the mean bid of step 1 standing in for step 0. Only a certificate about the whole infinite run refutes. ${TREND_RULE}, for the ratio.`,
  restsOn: [],
  scout: scoutFor(falls("jumps"), "the ratio was not falling steadily", () => ({})),
  prove: proveSmallJumps("So the squared jumps, summed and divided by κ, tend to zero"),
};

export const lemma8: Claim<PaperMechanism> = {
  id: "lemma-8",
  source: "Lemma 8, (64)",
  statement: "the agents' average bids come to agree",
  tex: String.raw`\lim_{n \to \infty} |w_{i,l}^{(n)} - w_l^{(n)}|^2 = 0`,
  hypotheses: `Read along the whole run, with w_l from (7). Only a certificate about the whole infinite run refutes. ${TREND_RULE}, for |w_i − w_l|.`,
  role: "step",
  failures: {
    "bids-cycle": "the bids cycle for ever, with unequal means",
    "averages-stay-apart": "an average bid has a limit that is not the common one",
  },
  // "γ is sufficiently large"
  isTypical: ({ market: { parameters } }) => parameters.gamma.gte(parameters.maxPrice.mul(100)),
  restsOn: ["lemma-7", "equation-70"],
  cases: REGULAR_RUNS,
  check: (subject, mechanism, wanted) => {
    if (!isRunnable(subject, mechanism)) return OUTSIDE;
    const outcome =
      unequalCycle(subject, mechanism) ?? (wanted === "bids-cycle" ? OUTSIDE : lastingGap(subject, mechanism));
    return outcome ?? undecided("no certificate");
  },
  scout: scoutFor(falls("disagreement"), "the gap was not falling steadily", (_, { disagreement }) => ({
    "|w_i − w_l|/M in the last window": disagreement,
  })),
  prove: proveSmallJumps("Each w_i − w_l is the θ-weighted mean of the jumps, so it tends to zero"),
};

/** In the certificate against Lemma 8 each w has a limit, and the limits differ, so it serves here too. */
export const corollary1: Claim<PaperMechanism> = {
  ...lemma8,
  id: "corollary-1",
  source: "Corollary 1",
  statement: "if one agent's average bid has a limit, every other's has the same",
  tex: String.raw`w_{i,l}^{(n)} \to w^*_{i,l} \;\Rightarrow\; w_{j,l}^{(n)} \to w^*_{i,l}`,
  restsOn: ["lemma-8"],
  prove: proveSmallJumps("Each w_i − w_l is the θ-weighted mean of the jumps, so the w's have the same limits"),
};
