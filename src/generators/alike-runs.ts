/** One good whose agents are alike. Such runs have few variables, however many the agents. */

import { isZero, ONE, powerOfTen, type Rational, ratio, toDouble, ZERO } from "../arithmetic/rational.js";
import type { FamilyTerm } from "../market/families.js";
import type { Case } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import type { Draw } from "./draw.js";
import { anyMarket, drawFrame, marketOf, rosterOf } from "./markets.js";
import { drawNamedSize } from "./named-sizes.js";
import { marketAt, type Probe } from "./probes.js";
import { caseAtStart, drawPace, UNIT_SCALE } from "./runs.js";

const SIZES = [3, 3, 3, 4, 4, 8, 24, 64];

/** In a curvature's denominator, a prime that nothing else has keeps a run from landing on the optimum. */
const PRIME = 101;

/** From next to none up to that of the unit scale. */
const OVER_A_PRIME = [1, 1, 1e6, 1e9, 1e10, 1e11].map((bend) => ratio(bend, PRIME * 1e9));

/** The curvatures that go with each start, and the share of c/N that each agent opens with. Bids open at U′(0). */
const STYLES = [
  { bends: OVER_A_PRIME, share: ZERO },
  { bends: OVER_A_PRIME, share: ONE },
  // Just beside the optimum, where only the mechanism can damp the swing.
  { bends: [ZERO], share: ratio(255, 256) },
  // For a fault that shows only in how agents differ, the first opens with no demand and no bid.
  { bends: [ZERO, ZERO, ONE], share: ONE, isApart: true },
];

/** With small whole numbers. */
export function drawAlikeRun(draw: Draw, mechanism: Mechanism): Case {
  const [size, { bends, share, isApart }] = [draw.pick(SIZES), draw.pick(STYLES)];
  const options = anyMarket(mechanism);
  const frame = drawFrame(draw, {
    ...options,
    agents: [size, options.threes === "never" ? Math.max(4, size) : size],
    goods: [1, 1],
    decades: UNIT_SCALE,
    strictly: true,
    ...drawNamedSize(draw, mechanism, { rarity: 4, most: 65 }),
  });
  const [a, b] = [ratio(draw.integer(1, 3)), draw.pick(bends)];
  const term: FamilyTerm = { family: isZero(b) ? "linear" : "quadratic", a, b };
  const roster = rosterOf(frame, () => ({ kind: "families", terms: [term] }));
  const parameters = drawPace(draw, mechanism, frame, draw.pick(["suitable", "reckless", "timid", "any"]));
  const market = marketOf(roster, { ...parameters, maxPrice: a.add(draw.integer(1, 2)) });
  const [{ capacity, members }] = roster.goods;
  const column = (value: Rational) => [members.map((agent) => (isApart && agent === 0 ? ZERO : value))];
  return caseAtStart(mechanism, {
    ...market,
    start: { x: column(capacity.mul(share).div(members.length)), p: column(a) },
  });
}

/** At a probe's parameters, whatever their scale; and now and then with many times its agents, whose moves add up. */
export function drawAlikeAt(draw: Draw, mechanism: Mechanism, probe: Probe): Case {
  const { N, c, M } = probe;
  const size = toDouble(N) * (draw.oneIn(12) ? draw.pick([20, 200]) : 1);
  const b = M.div(c.mul(PRIME)).mul(powerOfTen(-draw.pick([0, 3, 30])));
  const market = marketAt(probe, new Array<FamilyTerm>(size).fill({ family: "quadratic", a: M.div(2), b }));
  return caseAtStart(mechanism, market);
}
