import { type Rational, ratio, rationals } from "../arithmetic/rational.js";
import { mapped } from "../market/groups.js";
import { InputError } from "../market/input-error.js";
import type { Market } from "../market/market.js";
import type { Case, Messages, PastStep } from "../market/state.js";
import { UndefinedTermError } from "../mechanism/algebra/expansion.js";
import type { Definition } from "../mechanism/definition/definition.js";
import { type Present, stateAfter } from "../mechanism/history.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import type { Draw } from "./draw.js";
import { gridOf, TICKS_PER_UNIT } from "./grid.js";
import { drawFrame, drawParameters, drawRoster, type Frame, type MarketOptions, marketOf } from "./markets.js";

/** How a good's total demand stands to its capacity. */
export type Load = "spare" | "full" | "idle" | "one-takes-all" | "any" | "barely-over";

export const FEASIBLE_LOADS: readonly Load[] = ["spare", "full", "full", "spare", "idle", "one-takes-all"];
export const ALL_LOADS: readonly Load[] = [...FEASIBLE_LOADS, "any", "any", "barely-over"];

/** Whole numbers that sum to `ticks`: the gaps between random cuts. */
function drawSplit(draw: Draw, ticks: number, size: number): number[] {
  const parts = filled(size, ticks);
  // The cuts are kept in order as they come, which for so few is quicker than sorting them.
  for (let count = 0; count + 1 < size; count++) {
    const cut = draw.integer(0, ticks);
    let at = count;
    for (; at > 0 && parts[at - 1] > cut; at--) parts[at] = parts[at - 1];
    parts[at] = cut;
  }
  for (let at = size - 1; at > 0; at--) parts[at] -= parts[at - 1];
  return parts;
}

function filled(size: number, value: number): number[] {
  const values = new Array<number>(size);
  for (let at = 0; at < size; at++) values[at] = value;
  return values;
}

/** Legal demands, in ticks. */
export function drawDemands(draw: Draw, load: Load, capacity: number, size: number): number[] {
  switch (load) {
    case "idle":
      return filled(size, 0);
    case "one-takes-all": {
      const demands = filled(size, 0);
      demands[draw.integer(0, size - 1)] = capacity;
      return demands;
    }
    case "full":
      return drawSplit(draw, capacity, size);
    case "spare":
      return drawSplit(draw, draw.integer(0, capacity), size);
    case "barely-over":
      return drawSplit(draw, capacity + 1, size).map((demand) => Math.min(demand, capacity));
    case "any":
      return filled(size, 0).map(() => (draw.oneIn(5) ? 0 : draw.integer(0, capacity)));
  }
}

/** Legal bids, in ticks: scattered, all equal, or at the ends of [0, M]. */
export function drawBids(draw: Draw, maxPrice: number, size: number): number[] {
  const style = draw.pick(["scattered", "scattered", "some-at-ends", "equal", "at-ends"] as const);
  const common = draw.integer(0, maxPrice);
  const bids = filled(size, common);
  for (let slot = 0; style !== "equal" && slot < size; slot++) {
    const isAtEnd = style === "at-ends" || (style === "some-at-ends" && draw.oneIn(3));
    bids[slot] = isAtEnd ? maxPrice * draw.integer(0, 1) : draw.integer(0, maxPrice);
  }
  return bids;
}

/** The step sizes of a short history: those of the earlier steps, the present one's, and the next. */
export interface Moment {
  readonly earlier: readonly Rational[];
  readonly theta: Rational;
  readonly nextTheta: Rational;
}

/** For each history, the shares of κ that its steps have. They fall, as (3) asks, and some leave the present a sliver. */
const HISTORIES = [[1], [3, 1], [3, 1], [15, 1], [13, 2, 1], [8191, 1]].map((parts) =>
  parts.map((part) =>
    ratio(
      part,
      parts.reduce((a, b) => a + b),
    ),
  ),
);
const THREE_QUARTERS = ratio(3, 4);

type Moments = readonly Record<Definition["schedule"], Moment>[];

const momentsOf = (size: Rational): Moments =>
  HISTORIES.map((shares) => {
    const thetas = shares.map((share) => rationals.mul(size, share));
    const theta = thetas[thetas.length - 1];
    return {
      falling: { earlier: thetas.slice(0, -1), theta, nextTheta: rationals.mul(theta, THREE_QUARTERS) },
      constant: { earlier: shares.slice(1).map(() => size), theta: size, nextTheta: size },
    };
  });

const knownMoments = new Map<Rational, Moments>();

/** Step 1, 2 or 3. κ runs from about 10⁻⁶ to 10¹². */
export function drawMoment(draw: Draw, { definition }: Mechanism, binary: boolean): Moment {
  const decade = draw.oneIn(3) ? draw.integer(-6, 12) : 0;
  const size = gridOf(decade, binary).at(TICKS_PER_UNIT * draw.pick([1, 2, 5, 12]));
  if (!knownMoments.has(size)) knownMoments.set(size, momentsOf(size));
  return draw.pick(knownMoments.get(size) ?? [])[definition.schedule];
}

/** Legal messages for every good. */
export function drawMessages(draw: Draw, frame: Frame, loads: readonly Load[]): Messages {
  const { layout, quantities, prices, capacityTicks, maxPriceTicks } = frame;
  const x = new Array<readonly Rational[]>(capacityTicks.length);
  const p = new Array<readonly Rational[]>(capacityTicks.length);
  for (let good = 0; good < capacityTicks.length; good++) {
    const size = layout.goods[good].members.length;
    p[good] = prices.column(drawBids(draw, maxPriceTicks, size));
    x[good] = quantities[good].column(drawDemands(draw, draw.pick(loads), capacityTicks[good], size));
  }
  return { x, p };
}

/** The case that this history produces. Throws `UndefinedTermError` where a memory formula has no value on it. */
export const caseAfter = (mechanism: Mechanism, market: Market, past: readonly PastStep[], present: Present): Case => ({
  market,
  past,
  state: stateAfter(mechanism, market, past, present),
});

/** A market at a state that a history of legal messages produces. */
export function drawCase(draw: Draw, mechanism: Mechanism, options: MarketOptions, loads: readonly Load[]): Case {
  const frame = drawFrame(draw, options);
  const market = marketOf(drawRoster(draw, frame, options), drawParameters(draw, frame));
  const { earlier, theta, nextTheta } = drawMoment(draw, mechanism, frame.scales[0].binary);
  const { x, p } = drawMessages(draw, frame, loads);
  const past = mapped(earlier, (size): PastStep => {
    const messages = drawMessages(draw, frame, FEASIBLE_LOADS);
    return { x: messages.x, p: messages.p, theta: size };
  });
  return caseAfter(mechanism, market, past, { x, p, theta, nextTheta });
}

const MOST_REDRAWS = 200;

/** The same building function, which draws again wherever a memory formula divides by zero. */
export const withDefinedMemory =
  <T>(build: (draw: Draw) => T) =>
  (draw: Draw): T => {
    for (let redraws = 0; redraws < MOST_REDRAWS; redraws++) {
      try {
        return build(draw);
      } catch (error) {
        if (!(error instanceof UndefinedTermError)) throw error;
      }
    }
    throw new InputError(
      "The mechanism's memory has no value on any market drawn: a start or next formula divides by zero.",
    );
  };
