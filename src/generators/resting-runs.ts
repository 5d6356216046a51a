/** Runs that start at a state at rest, or at a feasible state from which they may come to one. */

import { ifExact } from "../arithmetic/field.js";
import {
  isPositive,
  isZero,
  maxOf,
  minOf,
  ONE,
  type Rational,
  rationals,
  toDouble,
  total,
  ZERO,
} from "../arithmetic/rational.js";
import { type FamilyTerm, NO_UTILITY } from "../market/families.js";
import type { Market } from "../market/market.js";
import type { Case } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { marginalTax } from "../mechanism/response/offer.js";
import type { Draw } from "./draw.js";
import { TICKS_PER_UNIT } from "./grid.js";
import { drawFrame, type Frame, type MarketOptions, marketOf, rosterOf } from "./markets.js";
import { messagesOf } from "./openings.js";
import { marketAt, openingOf, type Probe } from "./probes.js";
import { MOVES, type Rest, restSolver, type Sent } from "./rest-states.js";
import { caseAtStart, drawPace, type Pace, UNIT_SCALE } from "./runs.js";
import { ALL_LOADS, drawBids, drawDemands, type Load } from "./states.js";
import { drawTerm } from "./utilities.js";

const BID_STYLES = ["inside", "zero", "highest", "scattered"] as const;
type Opening = readonly [Load | "crumb", (typeof BID_STYLES)[number]];

/** Each corner of the message space that a clearing price has. A `crumb` is held beside an agent who takes all. */
const GUESSES: readonly Opening[] = [
  ["full", "inside"],
  ["one-takes-all", "inside"],
  ["barely-over", "zero"],
  ["barely-over", "highest"],
  ["crumb", "zero"],
];
const MOST_GUESSES = 3;

function drawGuess(draw: Draw, frame: Frame, good: number, [load, style]: Opening): Sent {
  const { layout, quantities, prices, capacityTicks, maxPriceTicks } = frame;
  const size = layout.goods[good].members.length;
  const level = style === "zero" ? 0 : style === "highest" ? maxPriceTicks : draw.integer(1, maxPriceTicks - 1);
  const bids = style === "scattered" ? drawBids(draw, maxPriceTicks, size) : new Array<number>(size).fill(level);
  const demands =
    load === "crumb"
      ? bids.map((_, slot) => [capacityTicks[good], 1][slot] ?? 0)
      : drawDemands(draw, load, capacityTicks[good], size);
  return { x: demands.map((ticks) => quantities[good].at(ticks)), p: bids.map((ticks) => prices.at(ticks)) };
}

/** Curvatures and margins of a market's own scale. */
interface Leeway {
  readonly drawBend: () => Rational;
  readonly drawMargin: () => Rational;
  readonly mayBeLinear: boolean;
}

/** Utilities under which each message at rest is the best: by a drawn margin at a corner, and with a concave payoff. */
function drawFittedTerms(
  draw: Draw,
  { x, p, offers }: Rest,
  { drawBend, drawMargin, mayBeLinear }: Leeway,
): FamilyTerm[] {
  const common = draw.oneIn(3) ? undefined : drawBend();
  return offers.map((offer, slot) => {
    const { yy, yq, qq, capacity } = offer;
    const side = isZero(x[slot]) ? -1 : x[slot].equals(capacity) ? 1 : 0;
    const margin = drawMargin().mul(side);
    const needed = maxOf(ZERO, (isPositive(qq) ? yq.mul(yq).div(qq.mul(2)) : ZERO).sub(yy.mul(2)));
    const isLinear = isZero(needed) && (!isZero(margin) || isPositive(yy)) && mayBeLinear && draw.oneIn(8);
    const b = isLinear ? ZERO : maxOf(common ?? drawBend(), needed.mul(2));
    const a = marginalTax(rationals, offer, x[slot], p[slot]).add(margin).add(b.mul(x[slot]));
    return { family: isLinear ? "linear" : "quadratic", a, b };
  });
}

/**
 * A run must start feasible. An agent who takes all gives up the excess, since its margin brings it back in one step.
 * Other demands over capacity are scaled down to it, or to nothing, and may find their way back.
 */
function drawStart(draw: Draw, { goods }: Market, rests: readonly Sent[]): Market["start"] {
  const x = rests.map(({ x: demands }, good) => {
    const [demand, { capacity }] = [total(demands), goods[good]];
    const taker = demand.gt(capacity.mul(2)) ? -1 : demands.findIndex((own) => own.equals(capacity));
    if (taker >= 0) return demands.with(taker, capacity.mul(2).sub(demand));
    const share = demand.gt(capacity) && (draw.oneIn(4) ? ZERO : capacity.div(demand));
    return share ? demands.map((own) => own.mul(share)) : demands;
  });
  return { x, p: rests.map(({ p }) => p) };
}

const drawOpening = (draw: Draw): Opening =>
  draw.oneIn(6) ? [draw.pick(ALL_LOADS), draw.pick(BID_STYLES)] : draw.pick(GUESSES);

/** The state comes first, and the utilities are fitted to it. With `isInside`, its bids are inside (0, M). */
export function drawFittedRest(
  draw: Draw,
  mechanism: Mechanism,
  options: MarketOptions,
  isInside = false,
): Case | undefined {
  // At the unit scale and a suitable pace, a run that must first approach its rest gets there.
  const pace = draw.pick<Pace>(["suitable", "suitable", "timid", "any"]);
  const frame = drawFrame(draw, pace === "any" ? options : { ...options, decades: UNIT_SCALE });
  const parameters = drawPace(draw, mechanism, frame, pace);
  const withTerms = (termOfPair: (good: number, agent: number) => FamilyTerm): Market =>
    marketOf(
      rosterOf(frame, (goods, agent) => ({ kind: "families", terms: goods.map((good) => termOfPair(good, agent)) })),
      parameters,
    );
  const bare = withTerms(() => NO_UTILITY);
  const { state } = caseAtStart(mechanism, bare);
  function restOf(good: number): Rest | undefined {
    const solve = restSolver(mechanism, bare, good, state);
    let rest: Rest | undefined;
    for (let tries = 0; !rest && tries < MOST_GUESSES; tries++) {
      const opening = isInside ? draw.pick(GUESSES.slice(0, 2)) : drawOpening(draw);
      rest = solve(
        drawGuess(draw, frame, good, opening),
        draw.shuffled(MOVES),
        draw.oneIn(opening[0] === "crumb" ? 1 : 6),
      );
    }
    return rest;
  }
  const rests = bare.goods.map((_, good) => ifExact(() => restOf(good)));
  if (!rests.every((rest) => rest !== undefined)) return undefined;
  const terms = rests.map((rest, good) =>
    drawFittedTerms(draw, rest, {
      drawBend: () => drawTerm(draw, "quadratic", frame.scales[good], true).b,
      drawMargin: () => frame.prices.at(draw.integer(0, TICKS_PER_UNIT)),
      mayBeLinear: !options.strictly,
    }),
  );
  const market = withTerms((good, agent) => terms[good][bare.goods[good].members.indexOf(agent)]);
  return caseAtStart(mechanism, { ...market, start: drawStart(draw, market, rests) });
}

/** A run from the rest state nearest to a probe's messages; or, where the step has no value, from no demand. */
export function drawRestAt(draw: Draw, mechanism: Mechanism, probe: Probe): Case | undefined {
  const { N, c, M } = probe;
  const bare = caseAtStart(mechanism, marketAt(probe, new Array<FamilyTerm>(toDouble(N)).fill(NO_UTILITY)));
  const opening = openingOf(probe);
  const last = opening.shares.length;
  const kinds = messagesOf(rationals, opening, [...opening.shares.map(() => ONE), N.sub(last)], { c, M }, minOf);
  const [x, p] = [kinds.x, kinds.p].map((values) => bare.market.agents.map((_, at) => values[Math.min(at, last)]));
  const solved = ifExact(() => ({
    rest: restSolver(mechanism, bare.market, 0, bare.state)({ x, p }, draw.shuffled(MOVES), draw.oneIn(3)),
  }));
  if (!solved) return bare;
  if (!solved.rest) return undefined;
  const { rest } = solved;
  // Margins and curvatures that fit under M keep the multiplier there, however near to it the price rests.
  const prices = rest.offers.map((offer, slot) => marginalTax(rationals, offer, rest.x[slot], rest.p[slot]));
  const headroom = M.sub(prices.reduce(maxOf));
  const unit = isPositive(headroom) && !draw.oneIn(4) ? headroom : M;
  const market = marketAt(
    probe,
    drawFittedTerms(draw, rest, {
      drawBend: () => unit.div(c).div(draw.pick([1, 8])),
      drawMargin: () => unit.mul(draw.integer(0, 3)).div(4),
      mayBeLinear: false,
    }),
  );
  return caseAtStart(mechanism, { ...market, start: drawStart(draw, market, [rest]) });
}
