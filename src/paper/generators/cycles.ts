/** Runs whose bids cycle from the start. Random ones never do, so the opening bids are fitted to the cycle. */

import { doubles } from "../../arithmetic/double.js";
import { expressions } from "../../arithmetic/expression.js";
import { isPositive, ONE, powerOfTen, type Rational, ratio, total, ZERO } from "../../arithmetic/rational.js";
import type { Draw } from "../../generators/draw.js";
import { caseAtStart } from "../../generators/runs.js";
import { type AgentDraft, buildRoster, type Market } from "../../market/market.js";
import { type Case, harmonicSchedule, powerSchedule } from "../../market/state.js";
import { frozenCycle } from "../certificates/bid-cycle.js";
import { isLevel } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";

const AGENTS = 4;
const MAX_PRICE = 12;
const DESIGNS = 40;
const FITTINGS = 4;

/** A market but for its opening bids, to which the utilities are fitted. */
function drawDesign(draw: Draw, gamma: Rational): (bids: readonly Rational[]) => Market {
  // What each agent buys at its opening price; at zero or less, nothing.
  const shares = Array.from({ length: AGENTS }, (_, agent) => ratio(draw.integer(agent < 2 ? 1 : -1, 3)));
  // Bids move demands by amounts of order 1/γ, so only an excess of that order leaves them room to turn.
  const excess = ratio(draw.integer(-9, 9) * 10).div(gamma);
  const curvatures = shares.map(() => ratio(draw.pick([1, 1, 2])));
  const goods = [{ name: "g1", capacity: total(shares.filter(isPositive)).sub(excess) }];
  // θ = 1/n but for a huge first step, which brings at once the κ that 1/n reaches only after ages.
  const headStart = powerSchedule(gamma.mul(gamma).mul(10_000), ratio(100));
  const theta = { expression: expressions.add(harmonicSchedule().expression, headStart.expression) };
  const parameters = { gamma, epsilon: powerOfTen(-6), maxPrice: ratio(MAX_PRICE), theta };
  return (bids) => {
    const agents = curvatures.map((b, agent): AgentDraft => {
      const price = total(bids.toSpliced(agent, 1)).div(AGENTS - 1);
      const a = price.add(b.mul(shares[agent]));
      const term = { family: "quadratic", a: isPositive(a) ? a : ONE, b } as const;
      return { name: `a${agent + 1}`, goods: [0], utility: { kind: "families", terms: [term] } };
    });
    return { ...buildRoster(goods, agents), parameters, start: { x: [shares.map(() => ZERO)], p: [bids] } };
  };
}

/** Refits the opening bids to the mean bids of their own cycle. It ends on a market that cycles if it meets one. */
export function drawCyclingRun(draw: Draw, mechanism: PaperMechanism): Case {
  const gamma = powerOfTen(draw.pick([4, 6]));
  for (let designs = 1; ; designs++) {
    const design = drawDesign(draw, gamma);
    let bids: readonly Rational[] = new Array(AGENTS).fill(ratio(MAX_PRICE, 2));
    for (let fitting = 0; fitting < FITTINGS; fitting++) {
      const market = design(bids);
      if (designs === DESIGNS) return caseAtStart(mechanism, market);
      const means = frozenCycle(doubles, mechanism, market, 0)?.means;
      if (!means?.every(isPositive) || isLevel(means)) break;
      if (means.every((mean, agent) => mean.equals(bids[agent]))) return caseAtStart(mechanism, market);
      bids = means;
    }
  }
}
