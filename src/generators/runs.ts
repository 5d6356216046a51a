/** Markets with a feasible start and a schedule, for claims about what the dynamics do. */

import { doubles } from "../arithmetic/double.js";
import type { Formula } from "../arithmetic/expression.js";
import { constant } from "../arithmetic/expression.js";
import { ifExact } from "../arithmetic/field.js";
import { fromDouble, isPositive, ONE, type Rational, ratio, rationals } from "../arithmetic/rational.js";
import { NO_UTILITY } from "../market/families.js";
import type { Market } from "../market/market.js";
import { termsOfGood } from "../market/optimum/multiplier-bracket.js";
import { waterLevel } from "../market/optimum/water-level.js";
import { type Case, harmonicSchedule, powerSchedule } from "../market/state.js";
import type { Utility } from "../market/utility.js";
import { stepSizesOf } from "../mechanism/dynamics.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import type { Draw } from "./draw.js";
import { gridOf, TICKS_PER_UNIT } from "./grid.js";
import {
  anyMarket,
  drawDecade,
  drawFrame,
  drawParameters,
  drawRoster,
  type Frame,
  type MarketOptions,
  QUADRATIC_FAMILIES,
  withOutsideRecipients,
} from "./markets.js";
import { caseAfter, drawBids, drawDemands, FEASIBLE_LOADS, type Load } from "./states.js";

/** The market at step 1. Checks of a run read only the market, so an irrational step size is merely rounded here. */
export function caseAtStart(mechanism: Mechanism, written: Market): Case {
  const sizeAt = (n: number): Rational =>
    ifExact(() => stepSizesOf(rationals, mechanism, written)(n)) ??
    fromDouble(stepSizesOf(doubles, mechanism, written)(n));
  const [theta, nextTheta] = [sizeAt(1), sizeAt(2)];
  const isConstant = mechanism.definition.schedule === "constant";
  const market = isConstant
    ? { ...written, parameters: { ...written.parameters, theta: { expression: constant(theta) } } }
    : written;
  return caseAfter(mechanism, market, [], { ...market.start, theta, nextTheta });
}

function drawStart(
  draw: Draw,
  frame: Frame,
  loads: readonly Load[],
  bidsOf: (size: number) => number[],
): Market["start"] {
  const sizes = frame.layout.goods.map(({ members }) => members.length);
  return {
    x: sizes.map((size, good) =>
      drawDemands(draw, draw.pick(loads), frame.capacityTicks[good], size).map((ticks) =>
        frame.quantities[good].at(ticks),
      ),
    ),
    p: sizes.map((size) => bidsOf(size).map((ticks) => frame.prices.at(ticks))),
  };
}

const SLOW_DECAYS = [ratio(1, 10), ratio(1, 10), ratio(1, 10), ratio(1, 5)];

/** Any market, from any feasible start; with `rational`, under a schedule whose every step size is rational. */
export function drawRun(draw: Draw, mechanism: Mechanism, options: MarketOptions, rational: boolean): Case {
  const frame = drawFrame(draw, options);
  const roster = drawRoster(draw, frame, options);
  const first = draw.oneIn(3) ? gridOf(draw.integer(-6, 6), options.binary ?? false).unit : ONE;
  const theta = rational || !draw.oneIn(3) ? harmonicSchedule(first) : powerSchedule(first, draw.pick(SLOW_DECAYS));
  const start = drawStart(draw, frame, FEASIBLE_LOADS, (size) => drawBids(draw, frame.maxPriceTicks, size));
  return caseAtStart(mechanism, { ...roster, parameters: { ...drawParameters(draw, frame), theta }, start });
}

const smallMarket = (mechanism: Mechanism, strictly: boolean): MarketOptions => ({
  ...anyMarket(mechanism),
  agents: [3, 6],
  goods: [1, 1],
  families: strictly ? ["quadratic"] : QUADRATIC_FAMILIES,
  strictly,
});

/** A run whose bids all open at an end of [0, M], where they may stick: at zero, or at an M that is too low. */
function drawPinnedRun(draw: Draw, mechanism: Mechanism): Case {
  const atMaxPrice = draw.oneIn(2);
  const options = draw.oneIn(2)
    ? smallMarket(mechanism, true)
    : atMaxPrice
      ? smallMarket(mechanism, false)
      : anyMarket(mechanism);
  const drawn = drawFrame(draw, options);
  const frame = atMaxPrice ? { ...drawn, maxPriceTicks: draw.integer(1, TICKS_PER_UNIT) } : drawn;
  const roster = drawRoster(draw, frame, options);
  const start = drawStart(draw, frame, atMaxPrice ? ["full"] : FEASIBLE_LOADS, (size) =>
    new Array<number>(size).fill(atMaxPrice ? frame.maxPriceTicks : 0),
  );
  return caseAtStart(mechanism, { ...roster, parameters: drawParameters(draw, frame), start });
}

/** The power family's curvature is infinite at zero, and the linear family's is zero. */
const regularMarket = (mechanism: Mechanism): MarketOptions => ({
  ...withOutsideRecipients(anyMarket(mechanism)),
  families: ["quadratic", "log", "exponential", "isoelastic"],
  couplings: ["quadratic-form", "weighted-sum"],
  strictly: true,
});

/**
 * A market that is usually regular. A few thousand steps show a trend only where the step sizes fall slowly and γ is
 * of the order of the capacities, so most are drawn that way; one in ten has any scale, γ and schedule.
 */
export function drawRegularRun(
  draw: Draw,
  mechanism: Mechanism,
  options: MarketOptions = regularMarket(mechanism),
): Case {
  const untuned = draw.oneIn(10);
  const decade = drawDecade(draw);
  const frame = {
    ...drawFrame(draw, untuned ? options : { ...options, decades: { quantity: decade, price: decade } }),
    maxPriceTicks: draw.pick([10, 16]) * TICKS_PER_UNIT,
  };
  const roster = drawRoster(draw, frame, options);
  const drawn = drawParameters(draw, frame);
  const gamma: Rational = untuned ? drawn.gamma : frame.prices.at(draw.pick([20, 10, 40]) * TICKS_PER_UNIT);
  const theta: Formula = untuned && draw.oneIn(2) ? drawn.theta : powerSchedule(ONE, draw.pick(SLOW_DECAYS));
  const start = drawStart(draw, frame, FEASIBLE_LOADS, (size) =>
    Array.from({ length: size }, () => draw.integer(1, frame.maxPriceTicks)),
  );
  return caseAtStart(mechanism, { ...roster, parameters: { ...drawn, gamma, theta }, start });
}

/** A regular run, but that one agent's utility for a good becomes its own tangent at the optimum. */
function drawLinearMarginRun(draw: Draw, mechanism: Mechanism): Case {
  const { market } = drawRegularRun(draw, mechanism, { ...smallMarket(mechanism, true), couplings: [] });
  const terms = termsOfGood(market, 0) ?? [];
  const { x, multiplier } = waterLevel(rationals, terms, market.goods[0].capacity);
  const utility: Utility = { kind: "families", terms: [{ ...NO_UTILITY, a: multiplier }] };
  const holder = market.goods[0].members[x.findIndex(isPositive)];
  return caseAtStart(mechanism, {
    ...market,
    agents: market.agents.map((agent, at) => (at === holder ? { ...agent, utility } : agent)),
  });
}

const LONG_RUN_DRAWS = [
  drawPinnedRun,
  drawRegularRun,
  (draw: Draw, mechanism: Mechanism): Case => drawRun(draw, mechanism, anyMarket(mechanism), false),
  drawPinnedRun,
  drawRegularRun,
  drawLinearMarginRun,
];

/** Markets for the claims about limits: regular ones, ones with pinned bids or a linear agent, and any at all. */
export function drawLongRun(draw: Draw, mechanism: Mechanism): Case {
  return draw.pick(LONG_RUN_DRAWS)(draw, mechanism);
}
