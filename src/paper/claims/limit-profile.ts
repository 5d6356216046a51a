/** The profile at which Theorem 4 has the run end: the optimum, with every bid and every w at the multiplier. */

import { isPoint } from "../../arithmetic/interval.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { isPositive, type Rational } from "../../arithmetic/rational.js";
import { type CaseSource, type Claim, HOLDS, OUTSIDE, type Violation } from "../../claims/claim.js";
import { isRunnable } from "../../claims/support/exact-run.js";
import { tuple } from "../../claims/support/work.js";
import { anyMarket } from "../../generators/markets.js";
import { drawRegularRun } from "../../generators/runs.js";
import { multiplierBracket } from "../../market/optimum/multiplier-bracket.js";
import type { Case } from "../../market/state.js";
import { pythonOptimum } from "../certificates/unreachable.js";
import type { PaperMechanism } from "../mechanism.js";

/** Markets whose optimum is rational and, nearly always, has a multiplier below M. */
export const EXACT_OPTIMA: CaseSource<PaperMechanism> = {
  id: "exact-optima",
  subject: "run",
  runs: 80,
  batch: 40,
  draw: (draw, reading) =>
    drawRegularRun(draw, reading, {
      ...anyMarket(reading),
      agents: [3, 6],
      goods: [1, 2],
      families: ["quadratic"],
      strictly: true,
      couplings: [],
    }),
};

export const LIMIT_HYPOTHESES =
  "Goods with quadratic utilities and a multiplier λ in (0, M], at the optimum, with every bid and w at λ. If the messages have a limit then the bids tend to that of w, so this is the limit that Theorem 4 claims.";

/** A check of each good in turn, at its limit. In the Python, `l` is the good and `state` has that limit. */
export function atLimitProfiles(
  check: (limit: Case, mechanism: PaperMechanism, good: number, price: Rational) => Violation | undefined,
): Claim<PaperMechanism>["check"] {
  return (subject, mechanism) => {
    if (!isRunnable(subject, mechanism)) return OUTSIDE;
    const { market, state: first } = subject;
    let outcome = OUTSIDE;
    for (const [good, { name }] of market.goods.entries()) {
      const bracket = multiplierBracket(market, good);
      if (!bracket || !isPoint(bracket.multiplier)) continue;
      const [x, price] = [bracket.x, bracket.multiplier.low];
      if (!isPositive(price) || price.gt(market.parameters.maxPrice)) continue;
      const p = first.p.with(good, new Array<Rational>(x.length).fill(price));
      const state = { ...first, x: first.x.with(good, x), p, memory: { w: p } };
      const violation = check({ market, state }, mechanism, good, price);
      outcome = HOLDS;
      if (!violation) continue;
      return {
        ...violation,
        explain: () => {
          const { sentence, work, python } = violation.explain();
          return {
            state,
            sentence: `The optimum of ${name} is ${tuple(x)}, with λ = ${formatBriefly(price)}. ${sentence}`,
            work,
            python: `${pythonOptimum(good, bracket)}\nl, prices = ${good}, [price] * len(optimum)\nstate["x"][l], state["p"][l], state["w"][l] = optimum, prices, prices\n${python}`,
          };
        },
      };
    }
    return outcome;
  };
}
