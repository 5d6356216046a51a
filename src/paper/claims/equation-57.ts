import type { Claim } from "../../claims/claim.js";
import { EXACT_RUNS } from "../../claims/support/sources.js";
import type { PaperMechanism } from "../mechanism.js";
import { AVERAGING_HYPOTHESES, checkAveraging } from "./upsilon.js";

export const equation57: Claim<PaperMechanism> = {
  id: "equation-57",
  source: "(57), in the proof of Lemma 7",
  statement: "the κ-weighted average of Υ over past bids equals Υ at the average bid w",
  tex: String.raw`\frac{\sum_{t=0}^{n-1} \kappa^{(t+1)} \Upsilon_i(\mathbf p_i^{(t+1)})}{\kappa^{(n)}} = \Upsilon_i(\mathbf w_i^{(n)})`,
  hypotheses: `${AVERAGING_HYPOTHESES} The printed κ^(n+1) is read as the factor that (56) has.`,
  role: "step",
  failures: { "sides-differ": "the two sides differ" },
  restsOn: ["lemma-6"],
  cases: EXACT_RUNS,
  check: checkAveraging({
    replacements: (market, states) =>
      market.agents.map(({ name }, agent) => ({
        agents: [agent],
        bidsAt: (t) => states[t].p,
        last: states[states.length - 1].memory.w,
        which: `for ${name}`,
        python: `who, last = [${agent}], history[-1]["w"]\nbids_at = lambda t: history[t]["p"]`,
      })),
    fails: (sum, one) => !sum.equals(one),
    relation: "!=",
  }),
};
