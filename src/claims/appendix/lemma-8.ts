import type { Claim } from "../claim.js";
import { falls, scoutFor, TREND_RULE } from "../support/trends.js";
import { lemma7 } from "./lemma-7.js";

export const lemma8: Claim = {
  id: "lemma-8",
  source: "Lemma 8, (64)",
  statement: "the agents' average bids come to agree",
  tex: String.raw`\lim_{n \to \infty} |w_{i,l}^{(n)} - w_l^{(n)}|^2 = 0`,
  hypotheses: `Read along the whole run, with w_l from (7). ${TREND_RULE}, for |w_i − w_l|. A gap that lasts finitely many steps refutes nothing.`,
  role: "step",
  failures: {},
  restsOn: ["lemma-7", "equation-70"],
  cases: lemma7.cases,
  check: lemma7.check,
  scout: scoutFor(falls("disagreement"), "the gap was not falling steadily", (_, { disagreement }) => ({
    "|w_i − w_l|/M in the last window": disagreement,
  })),
};
