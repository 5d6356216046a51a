/** One good of a stationary candidate: its history of messages, and what each agent's utility must do to keep it. */

import { ifExact } from "../arithmetic/field.js";
import { roundToDigits } from "../arithmetic/number-text.js";
import { isZero, minOf, ONE, type Rational, ratio, rationals, ZERO } from "../arithmetic/rational.js";
import type { Market, Roster } from "../market/market.js";
import type { Case, Messages } from "../market/state.js";
import { choicesAgainst, costInForce, type OwnCost, ownCostsOf } from "../mechanism/judge/stationarity.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { type Cost, marginalTax } from "../mechanism/response/offer.js";
import type { Draw } from "./draw.js";
import { marketOf } from "./markets.js";
import { type KindMessages, messagesOf, type Opening } from "./openings.js";
import { caseAfter, type Moment } from "./states.js";
import { type Freedom, settlesBids, type Unknowns } from "./stationary-bids.js";
import { leastCurvature, type Need } from "./stationary-utilities.js";

/** One good of a market, before its messages. */
export interface Setting {
  readonly mechanism: Mechanism;
  /** Its utilities are not read. */
  readonly market: Market;
  readonly good: number;
  /** For each slot, its kind. */
  readonly kinds: readonly number[];
  readonly moment: Moment;
  /** The messages of the earlier steps, unless they are those of the present. */
  readonly before?: KindMessages;
}

export interface GoodPlan {
  /** The good in a market by itself. */
  readonly alone: Case;
  readonly kinds: readonly number[];
  /** By slot; absent unless each bid is best for its demand. */
  readonly costs?: readonly OwnCost[];
}

const firstSlots = (kinds: readonly number[]): number[] => [...new Set(kinds)].map((_, kind) => kinds.indexOf(kind));

export function openingMessages({ market, good, kinds }: Setting, opening: Opening): KindMessages {
  const counts = firstSlots(kinds).map((_, kind) => ratio(kinds.filter((own) => own === kind).length));
  return messagesOf(
    rationals,
    opening,
    counts,
    { c: market.goods[good].capacity, M: market.parameters.maxPrice },
    minOf,
  );
}

/** The good with its bids settled, by the first of these freedoms that will do; or else as it starts. */
export function planGood(setting: Setting, start: KindMessages, freedoms: readonly Freedom[]): GoodPlan {
  const { mechanism, good, kinds, moment, before } = setting;
  const market = { ...setting.market, goods: [setting.market.goods[good]] };
  const firsts = firstSlots(kinds);
  const spread = ({ x, p }: KindMessages) => ({ x: [kinds.map((kind) => x[kind])], p: [kinds.map((kind) => p[kind])] });
  // Taxes divide by γ and the step sizes, so it is their reciprocals that are solved for.
  const opened: Unknowns = { ...start, parameters: [market.parameters.maxPrice, ONE, ONE] };

  function caseAt(at: Unknowns): Case {
    const [maxPrice, perGamma, perTheta] = at.parameters;
    const { div } = rationals;
    const parameters = { ...market.parameters, maxPrice, gamma: div(market.parameters.gamma, perGamma) };
    const past = moment.earlier.map((theta) => ({ ...spread(before ?? at), theta: div(theta, perTheta) }));
    const present = { ...spread(at), theta: div(moment.theta, perTheta), nextTheta: div(moment.nextTheta, perTheta) };
    return caseAfter(mechanism, { ...market, parameters }, past, present);
  }

  let latest: GoodPlan | undefined;
  function costsAt(at: Unknowns): Cost<Rational>[] {
    const alone = caseAt(at);
    const costs = ownCostsOf(alone, mechanism, 0);
    latest = { alone, kinds, costs };
    return firsts.map((slot, kind) => costInForce(costs[slot], at.x[kind]));
  }
  const settles = (freedom: Freedom) => ifExact(() => settlesBids(costsAt, market.goods[0].capacity, opened, freedom));
  return (freedoms.some(settles) && latest) || { alone: caseAt(opened), kinds };
}

/** What is asked of an agent's utility, given the marginal tax, and whether a bound holds the demand up or down. */
type SlopeRule = (price: Rational, isHeld: { readonly up: boolean; readonly down: boolean }) => Rational;

/** By slot, with the least curvature that will do. */
export function needsOf({ alone, kinds, costs }: GoodPlan, slopeFor: SlopeRule = (price) => price): Need[] {
  const [[{ capacity }], { maxPrice }] = [alone.market.goods, alone.market.parameters];
  const choiceOf = choicesAgainst(alone, () => costs ?? []);
  const needs = firstSlots(kinds).map((slot): Need => {
    const [demand, bid] = [alone.state.x[0][slot], alone.state.p[0][slot]];
    if (!costs) return { demand, slope: ZERO, curvature: ZERO, capacity, hasMargin: false };
    const price = marginalTax(rationals, { ...costInForce(costs[slot], demand), capacity, maxPrice }, demand, bid);
    const down = demand.equals(costs[slot].penalty?.edge ?? capacity) || demand.equals(capacity);
    const slope = slopeFor(price, { up: isZero(demand), down });
    const curvature = leastCurvature(choiceOf(0, slot), slope);
    return { demand, slope, curvature, capacity, hasMargin: !slope.equals(price) };
  });
  return kinds.map((kind) => needs[kind]);
}

/** Needs with a drawn margin where 0, c or the penalty holds the demand. Lean ones leave little surplus to hide a loss. */
export function drawNeeds(draw: Draw, plan: GoodPlan, isLean: boolean): Need[] {
  const { maxPrice } = plan.alone.market.parameters;
  const withMargins = isLean ? draw.oneIn(6) : !draw.oneIn(3);
  const needs = needsOf(plan, (price, { up, down }) =>
    draw.pick([
      price,
      ...(withMargins && up ? [price.mul(draw.integer(0, 3), 4)] : []),
      ...(withMargins && down ? [64, 8].map((parts) => price.add(maxPrice.div(parts))) : []),
    ]),
  );
  // Some room lets the minimiser drop agents and round numbers.
  const withRoom = (need: Need): Need => ({ ...need, curvature: roundToDigits(need.curvature.mul(3), 1) });
  return isLean && draw.oneIn(4) ? needs : needs.map(withRoom);
}

/** The case with these goods, and the parameters and step sizes of the first. */
export function caseOfPlans(mechanism: Mechanism, roster: Roster, plans: readonly GoodPlan[]): Case {
  const { market, state, past = [] } = plans[0].alone;
  const joined = (read: (alone: Case) => Messages | undefined): Messages => ({
    x: plans.flatMap(({ alone }) => read(alone)?.x ?? []),
    p: plans.flatMap(({ alone }) => read(alone)?.p ?? []),
  });
  const earlier = past.map(({ theta }, step) => ({ ...joined((alone) => alone.past?.[step]), theta }));
  return caseAfter(mechanism, marketOf(roster, market.parameters), earlier, {
    ...state,
    ...joined((alone) => alone.state),
  });
}
