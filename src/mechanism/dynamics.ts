import { decimals } from "../arithmetic/decimal.js";
import { type Analytic, ifExact, type Real } from "../arithmetic/field.js";
import { checkpoint } from "../arithmetic/interruption.js";
import { roundToDigits } from "../arithmetic/number-text.js";
import { minOf, rationals } from "../arithmetic/rational.js";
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
import {
  type Memory,
  type Messages,
  mapMemory,
  mapState,
  type Profile,
  type State,
  type StepSizes,
  scheduleOf,
  tableNamed,
} from "../market/state.js";
import type { Utility } from "../market/utility.js";
import type { Form } from "./algebra/expansion.js";
import { kernelOf } from "./algebra/kernel.js";
import type { Derived } from "./mechanism.js";
import { familyResponder } from "./response/family-response.js";
import { type BoxBudget, formulaResponder } from "./response/formula-response.js";
import { COST_KEYS, type Offer, type Responder } from "./response/offer.js";
import { constantsOf } from "./view.js";

/** From a state to the next step's messages and memory. */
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
  if (!block.curve) {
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
  const respond = familyResponder(real, block.curve);
  return { cells, respond: ([offer]) => [respond(offer)] };
}

/** The market with the utilities that a step maximises. One taken at the old demand is one that no choice can change. */
export function maximisedMarket(utility: Derived["definition"]["utility"], market: Market): Market {
  if (utility === "chosen") return market;
  const indifferent = ({ goods }: Agent): Utility => ({ kind: "families", terms: goods.map(() => NO_UTILITY) });
  return { ...market, agents: market.agents.map((agent) => ({ ...agent, utility: indifferent(agent) })) };
}

export const maximisedBlocks = ({ definition }: Derived, market: Market): PlacedBlock[] =>
  placedBlocks(maximisedMarket(definition.utility, market));

/** For each good, a form's values for each agent. `chosen` holds the messages that y and q stand for. */
export function formAt<T>(
  real: Real<T>,
  { definition: { variables }, algebra }: Derived,
  form: Form,
  market: Market,
  good: number,
): (state: StepSizes<T> & Profile<T>, chosen?: Messages<T>) => T[][] {
  const expansion = algebra(form, market.goods[good].members.length);
  // What does not depend on the message decides nothing, and is by far the longest part.
  const count = form === "step" || form === "ownTax" || form === "ownSubsidy" ? COST_KEYS.length : undefined;
  const kernel = kernelOf(real, expansion, variables, constantsOf(real, market, good), count);
  return (state, chosen) => {
    const columns = variables.map((name) => tableNamed(state, name)?.[good]);
    return kernel(state, chosen ? [...columns, chosen.x[good], chosen.p[good]] : columns);
  };
}

/** What each pair's next message would cost it. */
export function offersAt<T>(real: Real<T>, mechanism: Derived, market: Market): (state: State<T>) => Table<Offer<T>> {
  const maxPrice = real.of(market.parameters.maxPrice);
  const goods = market.goods.map(({ capacity }, good) => ({
    capacity: real.of(capacity),
    costs: formAt(real, mechanism, "step", market, good),
  }));
  return (state) =>
    goods.map(({ capacity, costs }) =>
      costs(state).map(([yy, yq, qq, y, q]) => ({ yy, yq, qq, y, q, capacity, maxPrice })),
    );
}

/** The memory by its `start` formulas, or by its `next` formulas once the messages `chosen` are sent. */
export function memoryBy<T>(
  real: Real<T>,
  mechanism: Derived,
  form: "start" | "next",
  market: Market,
): (state: StepSizes<T> & Profile<T>, chosen?: Messages<T>) => Memory<T> {
  const goods = market.goods.map((_, good) => formAt(real, mechanism, form, market, good));
  return (state, chosen) => {
    const values = goods.map((good) => good(state, chosen));
    return Object.fromEntries(
      mechanism.definition.memory.map(({ name }, at) => [name, mapTable(values, (own) => own[at])]),
    );
  };
}

/** All agents respond at once to the same state, as in (15); then the memory takes in their new messages. */
export function stepperFor<T>(real: Real<T>, mechanism: Derived, market: Market): Stepper<T> {
  const offersOf = offersAt(real, mechanism, market);
  const remember = memoryBy(real, mechanism, "next", market);
  const budget = { left: Number.POSITIVE_INFINITY };
  const decisions = maximisedBlocks(mechanism, market).map((placed) => decisionFor(real, market, placed, budget));
  return (state) => {
    const offers = offersOf(state);
    const x = tabulate(market, () => real.zero);
    const p = tabulate(market, () => real.zero);
    for (const { cells, respond } of decisions) {
      checkpoint();
      respond(cells.map(({ good, slot }) => offers[good][slot])).forEach(({ demand, bid }, index) => {
        x[cells[index].good][cells[index].slot] = demand;
        p[cells[index].good][cells[index].slot] = bid;
      });
    }
    return { x, p, memory: remember(state, { x, p }) };
  };
}

/** θ as a function of n: the market's, or under a constant schedule its value at step 1. */
export function stepSizesOf<T>(real: Analytic<T>, { definition }: Derived, market: Market): (n: number) => T {
  const schedule = scheduleOf(real, market);
  const first = definition.schedule === "constant" ? schedule(1) : undefined;
  return first === undefined ? schedule : () => first;
}

/** Step 1, where κ = θ and the memory is at its start. */
export function firstState<T>(real: Real<T>, mechanism: Derived, market: Market): State<T> {
  const schedule = stepSizesOf(real, mechanism, market);
  const theta = schedule(1);
  const [x, p] = [market.start.x, market.start.p].map((table) => mapTable(table, (value) => real.of(value)));
  const bare = { n: 1, theta, kappa: theta, nextTheta: schedule(2), x, p, memory: {} };
  return { ...bare, memory: memoryBy(real, mechanism, "start", market)(bare) };
}

/** The run from the market's start: step 1, step 2, and so on without end. Only the current state is held. */
export function* trajectory<T>(
  real: Real<T>,
  mechanism: Derived,
  market: Market,
  step: Stepper<T> = stepperFor(real, mechanism, market),
): Generator<State<T>, never> {
  const schedule = stepSizesOf(real, mechanism, market);
  let state = firstState(real, mechanism, market);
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
export function exactProfile<T>(real: Real<T>, market: Market, { x, p, memory }: Profile<T>): Profile {
  return {
    x: mapTable(x, (demand, good) => minOf(real.toRational(demand), market.goods[good].capacity)),
    p: mapTable(p, (bid) => minOf(real.toRational(bid), market.parameters.maxPrice)),
    memory: mapMemory(memory, (table) => mapTable(table, (value) => real.toRational(value))),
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
export function preciseStep(mechanism: Derived, market: Market, state: State, digits: number): Profile {
  const exact = ifExact(() => stepperFor(rationals, mechanism, market)(state));
  if (exact) return exact;
  const real = decimals(digits + GUARD_DIGITS);
  const next = stepperFor(real, mechanism, market)(mapState(state, real.of));
  return exactProfile({ ...real, toRational: (value) => roundToDigits(real.toRational(value), digits) }, market, next);
}
