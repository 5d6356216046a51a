import { decimals } from "../arithmetic/decimal.js";
import { ifExact, type Real, sumOf } from "../arithmetic/field.js";
import { roundToDigits } from "../arithmetic/number-text.js";
import { minOf, type Rational, rationals } from "../arithmetic/rational.js";
import { NO_UTILITY } from "../market/families.js";
import {
  type Agent,
  type Market,
  mapTable,
  type PlacedBlock,
  placedBlocks,
  type Table,
  tabulate,
} from "../market/market.js";
import { firstState, mapState, type Profile, type State, scheduleOf } from "../market/state.js";
import type { Utility } from "../market/utility.js";
import { nextAverageBid } from "../paper/equations.js";
import { gapDivisor } from "../paper/good-view.js";
import { generalOffer, type Offer } from "../paper/mistakes/paper-offer.js";
import type { Reading } from "../paper/reading.js";
import { familyResponder } from "./response/family-response.js";
import { type BoxBudget, formulaResponder } from "./response/formula-response.js";
import type { Responder } from "./response/offer.js";

/** From a state to the next step's x, p and w. */
export type Stepper<T> = (state: State<T>) => Profile<T>;

/** The part of an agent's problem that one block of its utility decides. */
export interface Decision<T> {
  readonly cells: PlacedBlock["cells"];
  readonly respond: Responder<T>;
}

export function decisionFor<T>(
  real: Real<T>,
  market: Market,
  { block, cells }: PlacedBlock,
  budget: BoxBudget,
): Decision<T> {
  if (!block.term) {
    return {
      cells,
      respond: formulaResponder(
        real,
        block.expression,
        cells.map(({ good }) => market.goods[good].capacity),
        budget,
      ),
    };
  }
  const respond = familyResponder(real, block.term);
  return { cells, respond: ([offer]) => [respond(offer)] };
}

/** The utilities that (15) maximises. As printed it has U at the old demand, which no choice can change. */
export function maximisedBlocks(reading: Reading, market: Market): PlacedBlock[] {
  if (reading.utility === "chosen") return placedBlocks(market);
  const indifferent = ({ goods }: Agent): Utility => ({ kind: "families", terms: goods.map(() => NO_UTILITY) });
  return placedBlocks({
    goods: market.goods,
    agents: market.agents.map((agent) => ({ ...agent, utility: indifferent(agent) })),
  });
}

/** The constants of (16) for every pair: (5), (6), (8) and (9), each from the good's totals. */
export function offersAt<T>(real: Real<T>, reading: Reading, market: Market): (state: State<T>) => Table<Offer<T>> {
  const { sub, div, integer } = real;
  const gamma = real.of(market.parameters.gamma);
  const maxPrice = real.of(market.parameters.maxPrice);
  const capacities = market.goods.map(({ capacity }) => real.of(capacity));
  return (state) =>
    capacities.map((capacity, good) => {
      const [x, p, w] = [state.x[good], state.p[good], state.w[good]];
      const [allX, allP, allW] = [sumOf(real, x), sumOf(real, p), sumOf(real, w)];
      const others = integer(x.length - 1);
      const meanBid = div(allP, integer(x.length));
      const excess = sub(allX, capacity);
      return x.map((demand, i) => ({
        price: reading.average === "own" ? w[i] : div(sub(allW, w[i]), others),
        meanBid,
        othersBid: div(sub(allP, p[i]), others),
        othersExcess: sub(excess, demand),
        gapDivisor: gapDivisor(reading, state),
        capacity,
        gamma,
        maxPrice,
      }));
    });
}

/** (15): all agents respond at once to the same state; then (4) folds the new bids into w. */
export function stepperFor<T>(real: Real<T>, reading: Reading, market: Market): Stepper<T> {
  const offersOf = offersAt(real, reading, market);
  const budget = { left: Number.POSITIVE_INFINITY };
  const decisions = maximisedBlocks(reading, market).map((placed) => decisionFor(real, market, placed, budget));
  return (state) => {
    const offers = offersOf(state);
    const x = tabulate(market, () => real.zero);
    const p = tabulate(market, () => real.zero);
    for (const { cells, respond } of decisions) {
      respond(cells.map(({ good, slot }) => generalOffer(real, offers[good][slot]))).forEach(
        ({ demand, bid }, index) => {
          x[cells[index].good][cells[index].slot] = demand;
          p[cells[index].good][cells[index].slot] = bid;
        },
      );
    }
    const w = mapTable(state.w, (average, good, slot) =>
      nextAverageBid(real, state.kappa, average, state.nextTheta, p[good][slot]),
    );
    return { x, p, w };
  };
}

/** The run from the market's start: step 1, step 2, and so on without end. Only the current state is held. */
export function* trajectory<T>(real: Real<T>, market: Market, step: Stepper<T>): Generator<State<T>, never> {
  const schedule = scheduleOf(real, market);
  let state = firstState(real, market);
  for (;;) {
    yield state;
    const { n, kappa, nextTheta } = state;
    state = {
      n: n + 1,
      theta: nextTheta,
      kappa: real.add(kappa, nextTheta),
      nextTheta: schedule(n + 2),
      ...step(state),
    };
  }
}

/** A rounded profile as exact numbers. Rounding may have lifted c or M by a last digit; that is undone. */
export function exactProfile<T>(real: Real<T>, market: Market, { x, p, w }: Profile<T>): Profile {
  const bids = (table: Table<T>): Table<Rational> =>
    mapTable(table, (bid) => minOf(real.toRational(bid), market.parameters.maxPrice));
  return {
    x: mapTable(x, (demand, good) => minOf(real.toRational(demand), market.goods[good].capacity)),
    p: bids(p),
    w: bids(w),
  };
}

/** A rounded state as exact numbers: still a legal profile, whose taxes can be summed with no tolerance. */
export function exactState<T>(real: Real<T>, market: Market, state: State<T>): State {
  const [theta, kappa, nextTheta] = [state.theta, state.kappa, state.nextTheta].map((size) => real.toRational(size));
  return { n: state.n, theta, kappa, nextTheta, ...exactProfile(real, market, state) };
}

/** Extra digits for a single step, which cover the cancellation between scales 10⁻⁶ and 10⁹. */
const GUARD_DIGITS = 30;

/** One step from an exact state: exact where the result is rational, else to so many digits. */
export function preciseStep(reading: Reading, market: Market, state: State, digits: number): Profile {
  const exact = ifExact(() => stepperFor(rationals, reading, market)(state));
  if (exact) return exact;
  const real = decimals(digits + GUARD_DIGITS);
  const next = stepperFor(real, reading, market)(mapState(state, real.of));
  return exactProfile({ ...real, toRational: (value) => roundToDigits(real.toRational(value), digits) }, market, next);
}
