import { type Claim, OUTSIDE, undecided } from "../claim.js";
import { isRunnable } from "../support/exact-run.js";
import { REGULAR_RUNS } from "../support/sources.js";
import { falls, scoutFor, TREND_RULE } from "../support/trends.js";

export const lemma8: Claim = {
  id: "lemma-8",
  source: "Lemma 8, (64)",
  statement: "the agents' average bids come to agree",
  tex: String.raw`\lim_{n \to \infty} |w_{i,l}^{(n)} - w_l^{(n)}|^2 = 0`,
  hypotheses: `Read along the whole run, with w_l from (7). ${TREND_RULE}, for |w_i − w_l|. A gap that lasts finitely many steps refutes nothing.`,
  role: "step",
  failures: {},
  restsOn: ["lemma-7", "equation-70"],
  cases: REGULAR_RUNS,
  check: (subject, mechanism) => (isRunnable(subject, mechanism) ? undecided("no certificate") : OUTSIDE),
  scout: scoutFor(falls("disagreement"), "the gap was not falling steadily", (_, { disagreement }) => ({
    "|w_i − w_l|/M in the last window": disagreement,
  })),
};
