/** Markets with a feasible start and a schedule, for claims about what the dynamics do. */

import { doubles } from "../arithmetic/double.js";
import { constant, type Formula } from "../arithmetic/expression.js";
import { ifExact } from "../arithmetic/field.js";
import { onceEach } from "../arithmetic/once.js";
import { fromDouble, ONE, type Rational, ratio, rationals } from "../arithmetic/rational.js";
import { type AgentDraft, buildRoster, type Market, type Parameters } from "../market/market.js";
import { solveOptimum } from "../market/optimum/optimum.js";
import { type Case, harmonicSchedule, powerSchedule } from "../market/state.js";
import { stepSizesOf } from "../mechanism/dynamics.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { suitableTheta } from "../mechanism/step-size.js";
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
  marketOf,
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

const SLOW_DECAYS = [ratio(1, 10), ratio(1, 10), ratio(1, 20)];

/** Any market, from any feasible start; with `rational`, under a schedule whose every step size is rational. */
export function drawRun(draw: Draw, mechanism: Mechanism, options: MarketOptions, rational: boolean): Case {
  const frame = drawFrame(draw, options);
  const roster = drawRoster(draw, frame, options);
  const first = draw.oneIn(3) ? gridOf(draw.integer(-6, 6), options.binary ?? false).unit : ONE;
  const theta = rational || !draw.oneIn(3) ? harmonicSchedule(first) : powerSchedule(first, draw.pick(SLOW_DECAYS));
  const start = drawStart(draw, frame, FEASIBLE_LOADS, (size) => drawBids(draw, frame.maxPriceTicks, size));
  return caseAtStart(mechanism, { ...roster, parameters: { ...drawParameters(draw, frame), theta }, start });
}

/** How boldly a run moves. `any` is whatever γ and the scale make of θ = 1. */
export type Pace = "suitable" | "timid" | "reckless" | "any";

export const UNIT_SCALE = { quantity: 0, price: 0 };
const USUAL_GAMMA = ratio(20);
const PACES: Record<Pace, readonly Rational[]> = {
  suitable: [ONE, ratio(1, 2)],
  timid: [ratio(1, 10), ratio(1, 1000)],
  reckless: [ratio(10), ratio(30), ratio(100), ratio(10_000)],
  any: [ONE],
};

/** The θ that suits a market of the unit scale. A falling schedule slows any run in time, so there it is 1. */
const usualTheta = onceEach((mechanism: Mechanism): Rational => {
  if (mechanism.definition.schedule !== "constant") return ONE;
  const agents = [4, 5, 6, 7, 8].map((a): AgentDraft => {
    return {
      name: `${a}`,
      goods: [0],
      utility: { kind: "families", terms: [{ family: "quadratic", a: ratio(a), b: ONE }] },
    };
  });
  const parameters = { gamma: USUAL_GAMMA, epsilon: ratio(1, 2), maxPrice: ratio(10), theta: harmonicSchedule() };
  const market = marketOf(buildRoster([{ name: "g", capacity: ratio(10) }], agents), parameters);
  return suitableTheta(mechanism, market, solveOptimum(market));
});

/** γ and a rational schedule. Unless the pace is `any`, the frame has the unit scale. A reckless pace may come from θ or from γ. */
export function drawPace(draw: Draw, mechanism: Mechanism, frame: Frame, pace: Pace): Parameters {
  const drawn = drawParameters(draw, frame);
  if (pace === "any") return drawn;
  const factor = draw.pick(PACES[pace]);
  const byGamma = pace !== "suitable" && draw.oneIn(3);
  const first = usualTheta(mechanism).mul(byGamma ? ONE : factor);
  return { ...drawn, gamma: byGamma ? USUAL_GAMMA.div(factor) : USUAL_GAMMA, theta: harmonicSchedule(first) };
}

/** A market of the unit scale whose prices overshoot, as a cycle needs. M is above every first marginal utility. */
export function drawRecklessRun(draw: Draw, mechanism: Mechanism, options: MarketOptions): Case {
  const frame = { ...drawFrame(draw, { ...options, decades: UNIT_SCALE }), maxPriceTicks: 16 * TICKS_PER_UNIT };
  const roster = drawRoster(draw, frame, options);
  const start = drawStart(draw, frame, FEASIBLE_LOADS, (size) => drawBids(draw, frame.maxPriceTicks, size));
  return caseAtStart(mechanism, { ...roster, parameters: drawPace(draw, mechanism, frame, "reckless"), start });
}

/** The power family's curvature is infinite at zero, and the linear family's is zero. */
export const regularMarket = (mechanism: Mechanism): MarketOptions => ({
  ...withOutsideRecipients(anyMarket(mechanism)),
  families: ["quadratic", "log", "exponential", "isoelastic"],
  couplings: ["quadratic-form", "weighted-sum"],
  strictly: true,
});

/**
 * A market that is usually regular. A few thousand steps show a trend only where the step sizes fall slowly and γ is
 * of the order of the capacities, so most are drawn that way, or with a constant θ that suits them; one in ten has any scale, γ and schedule.
 */
export function drawRegularRun(
  draw: Draw,
  mechanism: Mechanism,
  options: MarketOptions = regularMarket(mechanism),
): Case {
  const untuned = draw.oneIn(10);
  const isConstant = mechanism.definition.schedule === "constant";
  const decade = isConstant ? 0 : drawDecade(draw);
  const frame = {
    ...drawFrame(draw, untuned ? options : { ...options, decades: { quantity: decade, price: decade } }),
    maxPriceTicks: draw.pick([10, 16]) * TICKS_PER_UNIT,
  };
  const roster = drawRoster(draw, frame, options);
  const drawn = drawParameters(draw, frame);
  const gamma: Rational = untuned ? drawn.gamma : frame.prices.at(draw.pick([20, 10, 16]) * TICKS_PER_UNIT);
  const theta: Formula =
    untuned && draw.oneIn(2) ? drawn.theta : powerSchedule(usualTheta(mechanism), draw.pick(SLOW_DECAYS));
  const start = drawStart(draw, frame, FEASIBLE_LOADS, (size) =>
    Array.from({ length: size }, () => draw.integer(1, frame.maxPriceTicks)),
  );
  return caseAtStart(mechanism, { ...roster, parameters: { ...drawn, gamma, theta }, start });
}
