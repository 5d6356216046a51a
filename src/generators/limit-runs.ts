/** The runs on which claims about limits are tried. */

import { isPositive, rationals } from "../arithmetic/rational.js";
import { NO_UTILITY } from "../market/families.js";
import { termsOfGood } from "../market/optimum/multiplier-bracket.js";
import { waterLevel } from "../market/optimum/water-level.js";
import type { Case } from "../market/state.js";
import type { Utility } from "../market/utility.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { drawAlikeRun } from "./alike-runs.js";
import type { Draw } from "./draw.js";
import { anyMarket, type MarketOptions, QUADRATIC_FAMILIES } from "./markets.js";
import { drawNamedSize } from "./named-sizes.js";
import { drawFittedRest } from "./resting-runs.js";
import { caseAtStart, drawRecklessRun, drawRegularRun, drawRun, regularMarket } from "./runs.js";

/** Quadratic, so that a run is exact; small as a rule, though a fault may need more agents or goods. */
function drawExactScope(draw: Draw, within: MarketOptions): MarketOptions {
  const strictly = within.strictly || !draw.oneIn(4);
  const isLarge = draw.oneIn(6);
  return {
    ...within,
    agents: isLarge ? [5, 12] : [3, 5],
    goods: [1, isLarge ? 2 : 1],
    families: strictly ? ["quadratic"] : QUADRATIC_FAMILIES,
    couplings: [],
    strictly,
  };
}

/** A run at a suitable pace, but that one agent's utility becomes its own tangent at the optimum. */
function drawLinearMarginRun(draw: Draw, mechanism: Mechanism): Case {
  const scope = drawExactScope(draw, { ...anyMarket(mechanism), strictly: true });
  const { market } = drawRegularRun(draw, mechanism, { ...scope, goods: [1, 1] });
  const { x, multiplier } = waterLevel(rationals, termsOfGood(market, 0) ?? [], market.goods[0].capacity);
  const utility: Utility = { kind: "families", terms: [{ ...NO_UTILITY, a: multiplier }] };
  const holder = market.goods[0].members[x.findIndex(isPositive)];
  return caseAtStart(mechanism, {
    ...market,
    agents: market.agents.map((agent, at) => (at === holder ? { ...agent, utility } : agent)),
  });
}

/** Long runs cost in proportion to their pairs, and far more with coupled utilities, so most markets are plain and small. */
export const drawSmoothRun = (draw: Draw, mechanism: Mechanism): Case =>
  drawRegularRun(draw, mechanism, {
    ...regularMarket(mechanism),
    ...(!draw.oneIn(6) && { agents: [3, 6], goods: [1, 2], couplings: [] }),
  });

type Drawer = (draw: Draw, mechanism: Mechanism) => Case | undefined;

const exactly =
  (build: (draw: Draw, mechanism: Mechanism, options: MarketOptions) => Case | undefined, within = anyMarket): Drawer =>
  (draw, mechanism) =>
    build(draw, mechanism, {
      ...drawExactScope(draw, within(mechanism)),
      ...drawNamedSize(draw, mechanism, { rarity: 6, most: 65 }),
    });

/** Draws by shares. Where no rest state is found, a smooth run stands in. */
function mixture(shares: readonly (readonly [number, Drawer])[]): (draw: Draw, mechanism: Mechanism) => Case {
  const drawers = shares.flatMap(([share, drawer]) => new Array<Drawer>(share).fill(drawer));
  return (draw, mechanism) => draw.pick(drawers)(draw, mechanism) ?? drawSmoothRun(draw, mechanism);
}

const withCycles = (reckless: number, alike: number) =>
  mixture([
    [11, exactly(drawFittedRest)],
    [5, drawSmoothRun],
    [2, drawLinearMarginRun],
    [reckless, exactly(drawRecklessRun)],
    [alike, drawAlikeRun],
    [
      1,
      (draw, mechanism) => drawRun(draw, mechanism, { ...anyMarket(mechanism), agents: [3, 8], goods: [1, 2] }, false),
    ],
  ]);

/** Where θ stays the same, or no step reads it. */
export const drawSteadyRun = withCycles(2, 8);
/** A falling θ ends a reckless run's swings in time, so it seldom has a cycle to find. */
export const drawSlowingRun = withCycles(1, 0);

/** The same, in markets that are usually regular. */
export const drawRegularLimitRun = mixture([
  [2, exactly((...rest) => drawFittedRest(...rest, true), regularMarket)],
  [3, drawSmoothRun],
]);
