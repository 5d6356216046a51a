/** Runs whose bids cycle from the start. Random ones never do, so the opening bids are fitted to the cycle. */

import { doubles } from "../../arithmetic/double.js";
import { expressions } from "../../arithmetic/expression.js";
import { isPositive, ONE, powerOfTen, type Rational, ratio, total, ZERO } from "../../arithmetic/rational.js";
import type { Draw } from "../../generators/draw.js";
import { caseAtStart } from "../../generators/runs.js";
import type { FamilyTerm } from "../../market/families.js";
import { buildRoster, type Market } from "../../market/market.js";
import { type Case, harmonicSchedule, powerSchedule } from "../../market/state.js";
import { frozenCycle } from "../certificates/bid-cycle.js";
import type { PaperMechanism } from "../mechanism.js";

const MAX_PRICE = 12;
const DESIGNS = 40;
const FITTINGS = 4;

/** A market but for its opening bids. */
interface Design {
  /** What each agent buys at its opening price; at zero or less, nothing. */
  readonly shares: readonly Rational[];
  readonly curvatures: readonly Rational[];
  readonly capacity: Rational;
  readonly gamma: Rational;
}

function drawDesign(draw: Draw, gamma: Rational): Design {
  const shares = Array.from({ length: 4 }, (_, agent) => ratio(draw.integer(agent < 2 ? 1 : -1, 3)));
  // Bids move demands by amounts of order 1/γ, so only an excess of that order leaves them room to turn.
  const excess = ratio(draw.integer(-9, 9) * 10).div(gamma);
  const curvatures = shares.map(() => ratio(draw.pick([1, 1, 2])));
  return { shares, curvatures, capacity: total(shares.filter(isPositive)).sub(excess), gamma };
}

function fitted({ shares, curvatures, capacity, gamma }: Design, bids: readonly Rational[]): [Market, FamilyTerm[]] {
  const terms = shares.map((share, agent): FamilyTerm => {
    const price = total(bids)
      .sub(bids[agent])
      .div(bids.length - 1);
    const a = price.add(curvatures[agent].mul(share));
    return { family: "quadratic", a: isPositive(a) ? a : ONE, b: curvatures[agent] };
  });
  const roster = buildRoster(
    [{ name: "g1", capacity }],
    terms.map((term, agent) => ({ name: `a${agent + 1}`, goods: [0], utility: { kind: "families", terms: [term] } })),
  );
  // θ = 1/n but for a huge first step, which brings at once the κ that 1/n reaches only after ages.
  const headStart = powerSchedule(gamma.mul(gamma).mul(10_000), ratio(100));
  const theta = { expression: expressions.add(harmonicSchedule().expression, headStart.expression) };
  const parameters = { gamma, epsilon: powerOfTen(-6), maxPrice: ratio(MAX_PRICE), theta };
  return [{ ...roster, parameters, start: { x: [shares.map(() => ZERO)], p: [bids] } }, terms];
}

/** Refits the opening bids to the mean bids of their own cycle. It ends on a market that cycles if it meets one. */
export function drawCyclingRun(draw: Draw, mechanism: PaperMechanism): Case {
  const gamma = powerOfTen(draw.pick([4, 6]));
  for (let designs = 1; ; designs++) {
    const design = drawDesign(draw, gamma);
    let bids = design.shares.map(() => ratio(MAX_PRICE, 2));
    for (let fitting = 0; fitting < FITTINGS; fitting++) {
      const [market, terms] = fitted(design, bids);
      if (designs === DESIGNS) return caseAtStart(mechanism, market);
      const cycle = frozenCycle(doubles, mechanism.reading, market, 0, terms);
      if (!cycle) break;
      const lastPeriod = cycle.steps.slice(-cycle.period);
      const means = bids.map((_, agent) =>
        ratio(
          lastPeriod.reduce((sum, { p }) => sum + p[agent], 0),
          cycle.period,
        ),
      );
      if (!means.every(isPositive) || means.every((mean) => mean.equals(means[0]))) break;
      if (means.every((mean, agent) => mean.equals(bids[agent]))) return caseAtStart(mechanism, market);
      bids = means;
    }
  }
}
