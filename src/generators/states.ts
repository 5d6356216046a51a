import { type Rational, ratio } from "../arithmetic/rational.js";
import type { Case, State } from "../market/state.js";
import type { Draw } from "./draw.js";
import { type Grid, gridOf, TICKS_PER_UNIT } from "./grid.js";
import { drawFrame, drawParameters, drawRoster, type Frame, type MarketOptions, marketOf } from "./markets.js";

/** How a good's total demand stands to its capacity. */
export type Load = "spare" | "full" | "idle" | "one-takes-all" | "any" | "barely-over";

export const FEASIBLE_LOADS: readonly Load[] = ["spare", "full", "full", "spare", "idle", "one-takes-all"];
export const ALL_LOADS: readonly Load[] = [...FEASIBLE_LOADS, "any", "any", "barely-over"];

/** Whole numbers that sum to `ticks`: the gaps between random cuts. */
function drawSplit(draw: Draw, ticks: number, size: number): number[] {
  const cuts = [0, ticks];
  for (let cut = 1; cut < size; cut++) cuts.push(draw.integer(0, ticks));
  cuts.sort((a, b) => a - b);
  return cuts.slice(1).map((cut, slot) => cut - cuts[slot]);
}

/** Legal demands, in ticks. */
export function drawDemands(draw: Draw, load: Load, capacity: number, size: number): number[] {
  const zeros = new Array<number>(size).fill(0);
  switch (load) {
    case "idle":
      return zeros;
    case "one-takes-all":
      return zeros.with(draw.integer(0, size - 1), capacity);
    case "full":
      return drawSplit(draw, capacity, size);
    case "spare":
      return drawSplit(draw, draw.integer(0, capacity), size);
    case "barely-over":
      return drawSplit(draw, capacity + 1, size).map((demand) => Math.min(demand, capacity));
    case "any":
      return zeros.map(() => (draw.oneIn(5) ? 0 : draw.integer(0, capacity)));
  }
}

/** Legal bids, in ticks: scattered, all equal, or at the ends of [0, M]. */
export function drawBids(draw: Draw, maxPrice: number, size: number): number[] {
  const style = draw.pick(["scattered", "scattered", "some-at-ends", "equal", "at-ends"] as const);
  const common = draw.integer(0, maxPrice);
  const bids: number[] = [];
  for (let slot = 0; slot < size; slot++) {
    if (style === "equal") bids.push(common);
    else if (style === "at-ends" || (style === "some-at-ends" && draw.oneIn(3)))
      bids.push(maxPrice * draw.integer(0, 1));
    else bids.push(draw.integer(0, maxPrice));
  }
  return bids;
}

export type StepSizes = Pick<State, "n" | "theta" | "kappa" | "nextTheta">;

/** Step sizes, and `parts` = κ/θ: the present bid is one part in so many of w. */
export interface Moment extends StepSizes {
  readonly parts: number;
}

const THREE_QUARTERS = ratio(3, 4);

function momentOf(kappa: Rational, n: number, parts: number): Moment {
  const theta = kappa.div(parts);
  return { n, parts, kappa, theta, nextTheta: theta.mul(THREE_QUARTERS) };
}

/** Step 1, or a later step with κ > nθ, as (3) implies. κ runs from 10⁻⁶ to 10¹². */
export function drawMoment(draw: Draw, binary: boolean): Moment {
  const decade = draw.oneIn(3) ? draw.integer(-6, 12) : 0;
  const kappa = gridOf(decade, binary).at(TICKS_PER_UNIT * draw.pick([1, 2, 5, 12]));
  const parts = draw.pick([1, 4, 4, 16, 16, 8192]);
  return momentOf(kappa, parts === 1 ? 1 : draw.integer(2, parts - 1), parts);
}

/** (4) for an agent whose earlier bids averaged `past` ticks and who now bids `bid`. */
export function averageOf(prices: Grid, { parts }: Moment, past: number, bid: number): Rational {
  const sum = past * (parts - 1) + bid;
  return sum % parts === 0 ? prices.at(sum / parts) : prices.between(sum, parts);
}

function drawState(draw: Draw, frame: Frame, loads: readonly Load[]): State {
  const { layout, quantities, prices, capacityTicks, maxPriceTicks, scales } = frame;
  const moment = drawMoment(draw, scales[0].binary);
  const [x, p, w]: Rational[][][] = [[], [], []];
  layout.goods.forEach(({ members: { length: size } }, good) => {
    const bids = drawBids(draw, maxPriceTicks, size);
    const past = moment.n === 1 ? bids : drawBids(draw, maxPriceTicks, size);
    x.push(drawDemands(draw, draw.pick(loads), capacityTicks[good], size).map((ticks) => quantities[good].at(ticks)));
    p.push(bids.map((ticks) => prices.at(ticks)));
    w.push(bids.map((bid, slot) => averageOf(prices, moment, past[slot], bid)));
  });
  return { n: moment.n, theta: moment.theta, kappa: moment.kappa, nextTheta: moment.nextTheta, x, p, w };
}

/** A market at a state that some history of bids produces. */
export function drawCase(draw: Draw, options: MarketOptions, loads: readonly Load[]): Case {
  const frame = drawFrame(draw, options);
  const market = marketOf(drawRoster(draw, frame, options), drawParameters(draw, frame));
  return { market, state: drawState(draw, frame, loads) };
}
