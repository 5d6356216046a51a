/** One good of a stationary candidate: its history of messages, and what each agent's utility must do to keep it. */

import { ifExact } from "../arithmetic/field.js";
import { roundToDigits } from "../arithmetic/number-text.js";
import { isZero, minOf, ONE, powerOfTen, type Rational, ratio, rationals, ZERO } from "../arithmetic/rational.js";
import type { Market } from "../market/market.js";
import type { Case } from "../market/state.js";
import { choicesAgainst, type OwnCost, ownCostsOf } from "../mechanism/judge/stationarity.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { type Cost, marginalTax } from "../mechanism/response/offer.js";
import type { Draw } from "./draw.js";
import type { Frame } from "./markets.js";
import { ALL_LOADS, caseAfter, drawDemands, FEASIBLE_LOADS, type Load, type Moment } from "./states.js";
import { costInForce, type Freedom, type KindMessages, settleBids } from "./stationary-bids.js";
import { leastCurvature, type Need } from "./stationary-utilities.js";

/** What the goods of one candidate have in common. */
export interface Setting {
  readonly mechanism: Mechanism;
  readonly frame: Frame;
  /** Its utilities are not read. */
  readonly market: Market;
  readonly moment: Moment;
  /** The earlier messages: those of the present, or others with equal bids, or any. */
  readonly history: "repeated" | "level" | "scattered";
  /** Whether agents get as little surplus as will keep them where they are, since any surplus can hide a loss. */
  readonly isLean: boolean;
}

const BID_STYLES = ["common", "zero", "highest", "slight", "scattered", "at-ends"] as const;
/** The messages from which the solver starts. */
type Opening = readonly [load: Load, bids: (typeof BID_STYLES)[number] | "lone", demandFactor?: Rational];

/** Where any mechanism that clears its market has stationary profiles. They need no solving, unless it has a fault. */
const CLEARING: readonly Opening[] = [
  ["full", "common"],
  ["full", "common"],
  ["full", "common"],
  ["full", "zero"],
  ["full", "highest"],
  ["full", "slight"],
  ["one-takes-all", "common"],
  ["spare", "zero"],
  ["idle", "zero"],
  ["barely-over", "highest"],
];

/** Where none should have, but one does whose bids can stall: at an end, or for lack of demand. */
const STALLED: readonly Opening[] = [
  ["any", "zero"],
  ["barely-over", "zero"],
  ["spare", "highest"],
  ["idle", "common"],
];

/** Those that leave a rebate little to work with: the others hold nothing, or the price is nothing. */
const UNCUSHIONED: readonly Opening[] = [
  ["one-takes-all", "common"],
  ["one-takes-all", "common"],
  ["one-takes-all", "common"],
  ["one-takes-all", "highest"],
  ["spare", "zero"],
  ["barely-over", "zero"],
];

/** Terms that vanish at equal bids show only where bids stay apart. A lone bidder also faces a price of zero. */
const UNEVEN: readonly Opening[] = [
  ["idle", "lone"],
  ["idle", "lone"],
  ["any", "lone"],
  ["spare", "at-ends"],
  ["spare", "at-ends"],
  ["spare", "scattered"],
];

const HAIR = powerOfTen(-15);
/** Where the conditions have no rational root, a fault still shows beside it, with the bids pressed against an end. */
const NEAR_MISSES: readonly Opening[] = [
  ["full", "zero", ONE.add(HAIR)],
  ["full", "highest", ONE.sub(HAIR)],
];

function drawOpening(draw: Draw, { isLean, history }: Setting, hasFailed: boolean): Opening {
  if (hasFailed && draw.oneIn(2)) return draw.pick(NEAR_MISSES);
  if (history === "repeated" && draw.oneIn(4)) return draw.pick(UNEVEN);
  if (isLean && !draw.oneIn(history === "repeated" ? 2 : 4)) return draw.pick(UNCUSHIONED);
  if (draw.oneIn(history === "repeated" ? 3 : 8)) return draw.pick(STALLED);
  return draw.oneIn(4) ? [draw.pick(ALL_LOADS), draw.pick(BID_STYLES)] : draw.pick(CLEARING);
}

const FREEDOMS: readonly Freedom[] = [["x", "p"], ["p", "x"], ["p"]];
const MOST_OPENINGS = 3;
const SLIGHT = powerOfTen(-9);

/** For each slot, its kind. The first kind has one agent; there are few kinds as a rule, to keep the equations few. */
function drawKinds(draw: Draw, size: number): number[] {
  const count = Math.min(size, draw.pick([4, 3, 5, 2, 4, 12]));
  return draw.shuffled(Array.from({ length: size }, (_, slot) => (slot < count ? slot : draw.integer(1, count - 1))));
}

function drawKindMessages(
  draw: Draw,
  frame: Frame,
  good: number,
  counts: readonly number[],
  [load, style, factor = ONE]: Opening,
): KindMessages {
  const { quantities, prices, capacityTicks, maxPriceTicks } = frame;
  const capacity = quantities[good].at(capacityTicks[good]);
  const shares = drawDemands(draw, load, capacityTicks[good], counts.length);
  if (load === "one-takes-all") shares.sort((a, b) => b - a);
  const common = style === "zero" ? 0 : style === "highest" ? maxPriceTicks : draw.integer(1, maxPriceTicks);
  const bids = counts.map((_, kind) =>
    style === "scattered"
      ? draw.integer(0, maxPriceTicks)
      : style === "at-ends"
        ? maxPriceTicks * draw.integer(0, 1)
        : style === "lone" && kind > 0
          ? 0
          : common,
  );
  return {
    x: shares.map((ticks, kind) => minOf(capacity, quantities[good].between(ticks, counts[kind]).mul(factor))),
    p: bids.map((ticks) => (style === "slight" ? prices.at(ticks).mul(SLIGHT) : prices.at(ticks))),
  };
}

/** For a case of one good. The slope is the marginal tax, or beyond it where a bound or the penalty holds the demand. */
function drawNeeds(
  draw: Draw,
  { frame, isLean }: Setting,
  good: number,
  alone: Case,
  costs: readonly OwnCost[],
): (slot: number) => Need {
  const choiceOf = choicesAgainst(alone, () => costs);
  const { maxPrice } = alone.market.parameters;
  const withMargins = isLean ? draw.oneIn(8) : !draw.oneIn(3);
  const isExact = isLean && draw.oneIn(4);
  return (slot) => {
    const choice = choiceOf(0, slot);
    const { sent, capacity, form } = choice;
    const { demand, bid } = sent;
    const price = marginalTax(rationals, { ...costInForce(costs[slot], demand), capacity, maxPrice }, demand, bid);
    const slopes = [price];
    if (withMargins && isZero(demand)) slopes.push(price.mul(ratio(draw.integer(0, 3), 4)));
    if (withMargins && (demand.equals(capacity) || form.penalised?.edge.equals(demand)))
      slopes.push(price.add(frame.prices.at(1)), price.add(frame.prices.at(8)));
    const slope = draw.pick(slopes);
    const least = leastCurvature(choice, slope);
    // Some room lets the minimiser drop agents and round numbers.
    const curvature = isExact ? least : roundToDigits(least.mul(3), 1);
    return { demand, slope, curvature, capacity, scale: frame.scales[good], hasMargin: !slope.equals(price) };
  };
}

export interface GoodPlan {
  /** The good in a market by itself. */
  readonly alone: Case;
  /** By slot. */
  readonly needs: readonly Need[];
}

/** A good that is `quiet` opens with no demand and no bids, so that it adds nothing to anyone's surplus. */
export function drawGoodPlan(draw: Draw, setting: Setting, good: number, quiet: boolean): GoodPlan {
  const { mechanism, frame, moment, history } = setting;
  const market = { ...setting.market, goods: [setting.market.goods[good]] };
  const [{ capacity, members }] = market.goods;
  const kinds = drawKinds(draw, members.length);
  const firsts = [...new Set(kinds)].map((_, kind) => kinds.indexOf(kind));
  const counts = firsts.map((_, kind) => kinds.filter((own) => own === kind).length);
  const opening = (style: Opening): KindMessages => drawKindMessages(draw, frame, good, counts, style);
  const before =
    history === "repeated"
      ? undefined
      : opening([draw.pick(FEASIBLE_LOADS), history === "level" ? "common" : "scattered"]);

  const spread = ({ x, p }: KindMessages) => ({ x: [kinds.map((kind) => x[kind])], p: [kinds.map((kind) => p[kind])] });
  let latest: { alone: Case; costs: OwnCost[] } | undefined;
  const caseAt = (messages: KindMessages): Case => {
    const past = moment.earlier.map((theta) => ({ ...spread(before ?? messages), theta }));
    return caseAfter(mechanism, market, past, {
      ...spread(messages),
      theta: moment.theta,
      nextTheta: moment.nextTheta,
    });
  };
  const costsAt = (messages: KindMessages): Cost<Rational>[] => {
    const alone = caseAt(messages);
    const costs = ownCostsOf(alone, mechanism, 0);
    latest = { alone, costs };
    return firsts.map((slot, kind) => costInForce(costs[slot], messages.x[kind]));
  };

  const problem = { highest: { x: capacity, p: market.parameters.maxPrice }, costsAt };
  for (let tries = 1; ; tries++) {
    const start = opening(quiet && tries === 1 ? ["idle", "zero"] : drawOpening(draw, setting, tries > 1));
    // The last costs that a solver takes are those of its answer.
    if (ifExact(() => settleBids(problem, start, draw.pick(FREEDOMS))) && latest) {
      const needs = firsts.map(drawNeeds(draw, setting, good, latest.alone, latest.costs));
      return { alone: latest.alone, needs: kinds.map((kind) => needs[kind]) };
    }
    if (tries < MOST_OPENINGS) continue;
    const none = { slope: ZERO, curvature: ZERO, capacity, scale: frame.scales[good], hasMargin: false };
    return { alone: caseAt(start), needs: kinds.map((kind) => ({ ...none, demand: start.x[kind] })) };
  }
}
