import { formatFormula } from "../../arithmetic/expression.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { isZero, maxOf, total } from "../../arithmetic/rational.js";
import { type Claim, OUTSIDE, undecided, type Violation, violated } from "../../claims/claim.js";
import { isRunnable } from "../../claims/support/exact-run.js";
import { derivation, tuple } from "../../claims/support/work.js";
import type { Case } from "../../market/state.js";
import { lastingCycle } from "../certificates/bid-cycle.js";
import { lastingGap, ORBIT_GAP_FAILURES } from "../certificates/bid-orbit.js";
import { proveSmallJumps } from "../certificates/small-jumps.js";
import { falls, scoutFor, TREND_RULE } from "../certificates/trends.js";
import { REGULAR_RUNS } from "../generators/sources.js";
import type { PaperMechanism } from "../mechanism.js";
import { bidsComeLoose } from "../reading.js";

function unequalCycle({ market }: Case, { reading }: PaperMechanism): Violation | undefined {
  if (!bidsComeLoose(reading)) return undefined;
  for (const [good, opening] of market.start.p.entries()) {
    const mean = total(opening).div(opening.length);
    const gap = opening.map((bid) => bid.sub(mean).abs()).reduce(maxOf);
    const cycle = isZero(gap) ? undefined : lastingCycle(reading, market, good);
    if (!cycle) continue;
    const { steps, period, drift, leastLead, erosion } = cycle;
    return violated("bids-cycle", gap, () => ({
      sentence: `From step ${steps.length - period + 2} on, the bids for ${market.goods[good].name} repeat every ${period} steps, for ever. So the w's tend to ${tuple(opening)}, and w_l to ${formatBriefly(mean)}. This market is fitted to its cycle: each opening bid is that agent's mean bid over a period. Its schedule is θ = ${formatFormula(market.parameters.theta, ["n"])}, which meets (3) but starts at a large κ; nothing follows for θ = 1/n.`,
      work: [
        {
          title: "The run with w held at the opening bids; its last rows repeat",
          columns: ["step", "bids", "demands", "least lead over the other end of [0, M]"],
          rows: steps.map(({ x, p, lead }, at) => [`${at + 2}`, tuple(p), tuple(x), formatBriefly(lead)]),
        },
        derivation("Why the true run makes the same bids", [
          ["mean bids over a period, which are the opening bids", tuple(opening)],
          ["so w strays from them by at most", drift],
          ["which, with the price gap, takes from a lead at most", erosion],
          ["least lead", leastLead],
          ["largest limit of |w_i − w_l|", gap],
        ]),
      ],
      python: `require_cycle(${good}, ${steps.length}, ${period})\nrequire(len(set(start["p"][${good}])) > 1, "the w's have different limits")`,
    }));
  }
  return undefined;
}

export const lemma8: Claim<PaperMechanism> = {
  id: "lemma-8",
  source: "Lemma 8, (64)",
  statement: "the agents' average bids come to agree",
  tex: String.raw`\lim_{n \to \infty} |w_{i,l}^{(n)} - w_l^{(n)}|^2 = 0`,
  hypotheses: `Read along the whole run, with w_l from (7). Only a certificate about the whole infinite run refutes. ${TREND_RULE}, for |w_i − w_l|.`,
  role: "step",
  failures: { "bids-cycle": "the bids cycle for ever, with unequal means", ...ORBIT_GAP_FAILURES },
  // "γ is sufficiently large"
  isTypical: ({ market: { parameters } }) => parameters.gamma.gte(parameters.maxPrice.mul(100)),
  restsOn: ["lemma-7", "equation-70"],
  cases: REGULAR_RUNS,
  check: (subject, mechanism, wanted) => {
    if (!isRunnable(subject, mechanism)) return OUTSIDE;
    const cycle = unequalCycle(subject, mechanism);
    return (
      cycle ?? (wanted === "bids-cycle" ? OUTSIDE : (lastingGap(subject, mechanism) ?? undecided("no certificate")))
    );
  },
  scout: scoutFor(falls("disagreement"), "the gap was not falling steadily", (_, { disagreement }) => ({
    "|w_i − w_l|/M in the last window": disagreement,
  })),
  prove: proveSmallJumps("Each w_i − w_l is the θ-weighted mean of the jumps, so it tends to zero"),
};
