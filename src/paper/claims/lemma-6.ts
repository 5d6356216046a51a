import { formatBriefly } from "../../arithmetic/number-text.js";
import { isNegative, type Rational, ZERO } from "../../arithmetic/rational.js";
import { type Claim, HOLDS, OUTSIDE, undecided, violated } from "../../claims/claim.js";
import { exactRun, isRunnable } from "../../claims/support/exact-run.js";
import { pairsOf } from "../../claims/support/pairs.js";
import { derivation, memberName } from "../../claims/support/work.js";
import { meanBid, messageTerms } from "../equations.js";
import { EXACT_RUNS } from "../generators/sources.js";
import { exactView } from "../good-view.js";
import { restated } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";
import { factorOf, PYTHON_FACTOR, UPSILON_READING } from "./upsilon.js";

/** At step 1, κ = θ and w = p, so only the next step tells them apart. */
const LAST_STEP = 3;

const square = (a: Rational, b: Rational): Rational => a.sub(b).pow(2);

/** If `reindexed`, the factor is the κ^(t) with which (15) chose the bid. */
function checkLemma6(reindexed: boolean): Claim<PaperMechanism>["check"] {
  return (subject, mechanism) => {
    if (!isRunnable(subject, mechanism)) return OUTSIDE;
    const { market } = subject;
    const states = [...exactRun(subject, mechanism, LAST_STEP)];
    for (const [t, next] of states.slice(1).entries()) {
      const state = states[t];
      const kappa = reindexed ? state[mechanism.reading.weight] : factorOf(mechanism.reading, state, next);
      for (const { good, slot } of pairsOf(market)) {
        const g = exactView({ market, state }, mechanism, good);
        const [chosen, mean] = [next.p[good][slot], meanBid(g)];
        // Of Υ only the cross term depends on the bid; the rest stands on both sides.
        const upsilon = (bid: Rational): Rational => messageTerms(g, slot, next.x[good][slot], bid)[2].neg();
        // Both sides are affine in p, so the ends of [0, M] decide. In the other goods p is the bid chosen.
        for (const p of [ZERO, market.parameters.maxPrice]) {
          const left = kappa.mul(upsilon(chosen)).sub(square(chosen, p)).add(square(mean, p)).sub(square(chosen, mean));
          const right = kappa.mul(upsilon(p));
          if (!isNegative(left.sub(right))) continue;
          return violated("inequality-fails", left.sub(right), () => ({
            state,
            sentence: `At t = ${state.n}, for ${memberName(market, good, slot)} and p = ${formatBriefly(p)}, the left side of (47) is ${formatBriefly(right.sub(left))} below the right.`,
            work: [
              derivation("The two sides of (47), without the part of Υ that they share", [
                ["the factor of Υ", kappa],
                ["mean bid at t", mean],
                ["bid at t + 1", chosen],
                ["left", left],
                ["right", right],
                ["left − right", left.sub(right)],
              ]),
            ],
            python: [
              `l, i, p = ${good}, ${slot}, F("${p.toFraction()}")`,
              `now = run_to(${state.n})\nafter = step(now)\ny, chosen, mean = after["x"][l][i], after["p"][l][i], mean_bid(now, l)`,
              `factor = ${reindexed ? "1 / weight(now)" : PYTHON_FACTOR}`,
              "left = -factor * message_terms(now, l, i, y, chosen)[2] - (chosen - p) ** 2 + (mean - p) ** 2 - (chosen - mean) ** 2",
              "right = -factor * message_terms(now, l, i, y, p)[2]",
              'require(left < right, f"the left side {left} is below the right side {right}")',
            ].join("\n"),
          }));
        }
      }
    }
    return states.length === LAST_STEP ? HOLDS : undecided("the first steps are not rational");
  };
}

export const lemma6: Claim<PaperMechanism> = {
  id: "lemma-6",
  source: "Lemma 6, (47)",
  statement: "each new bid satisfies the inequality that marks the best bid of (15)",
  tex: String.raw`\kappa^{(t+1)} \Upsilon_i(p_i^{(t+1)}) - |p_i^{(t+1)} - p|^2 + |\bar p^{(t)} - p|^2 - |p_i^{(t+1)} - \bar p^{(t)}|^2 \ge \kappa^{(t+1)} \Upsilon_i(p)`,
  hypotheses: `The first two steps of runs with quadratic utilities, exactly. Δ is read as [0, M]. ${UPSILON_READING}`,
  role: "step",
  failures: { "inequality-fails": "the inequality fails" },
  amendments: [restated("reindex", "misprint", "κ^(t) is read for κ^(t+1)", { check: checkLemma6(true) })],
  cases: EXACT_RUNS,
  check: checkLemma6(false),
};
