import { formatBriefly } from "../../arithmetic/number-text.js";
import { ZERO } from "../../arithmetic/rational.js";
import type { Claim } from "../../claims/claim.js";
import { EXACT_RUNS } from "../../claims/support/sources.js";
import { tabulate } from "../../market/market.js";
import type { PaperMechanism } from "../mechanism.js";
import { AVERAGING_HYPOTHESES, checkAveraging } from "./upsilon.js";

export const equation56: Claim<PaperMechanism> = {
  id: "equation-56",
  source: "(55) to (56), in the proof of Lemma 7",
  statement: "the weighted sum of the Υ's at a fixed bid may be replaced by κ times one Υ",
  tex: String.raw`\sum_{t=0}^{n-1} \sum_i \kappa^{(t+1)} \Upsilon_i(\mathbf p) \ge \kappa^{(n)} \sum_i \Upsilon_i(\mathbf p)`,
  hypotheses: `${AVERAGING_HYPOTHESES} The step needs only an inequality, so only that is asked, at p = 0 and p = M.`,
  role: "step",
  failures: { "sides-differ": "the sum is less than what is put for it" },
  restsOn: ["lemma-6"],
  cases: EXACT_RUNS,
  check: checkAveraging({
    replacements: (market) =>
      [ZERO, market.parameters.maxPrice].map((p) => {
        const last = tabulate(market, () => p);
        return {
          agents: [...market.agents.keys()],
          bidsAt: () => last,
          last,
          which: `over all agents and with p = ${formatBriefly(p)}`,
          python: `who, last = range(agents), [[F("${p.toFraction()}")] * len(group) for group in members]\nbids_at = lambda t: last`,
        };
      }),
    fails: (sum, one) => sum.lt(one),
    relation: "<",
  }),
};
