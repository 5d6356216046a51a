import type { Field } from "../arithmetic/field.js";
import type { Market } from "../market/market.js";
import type { State } from "../market/state.js";
import type { Reading } from "./reading.js";

/**
 * One good l at one step n: everything that the symbols of (2)–(16) refer to. `T` is the kind of number and `I` the
 * kind of agent index, so the same equations run on a concrete market and on symbols, with N itself a symbol.
 */
export interface GoodView<T, I = number> {
  readonly field: Field<T>;
  readonly reading: Reading;
  /** |A_l| */
  readonly N: T;
  readonly c: T;
  readonly gamma: T;
  /** The weight of the squared price gap: 1/κ^(n) in the paper. */
  readonly weight: T;
  readonly x: (i: I) => T;
  readonly p: (i: I) => T;
  readonly w: (i: I) => T;
  /** Σ over the agents j of A_l, other than the given ones, which are distinct. */
  readonly sum: (except: readonly I[], summand: (j: I) => T) => T;
}

/** What the squared price gap is divided by under this reading. */
export const gapDivisor = <T>(reading: Reading, state: Pick<State<T>, "theta" | "kappa">): T =>
  reading.weight === "kappa" ? state.kappa : state.theta;

/** The `sum` of a good whose agents are the slots 0 to size − 1. */
export function sumOverSlots<T>(field: Field<T>, size: number): GoodView<T>["sum"] {
  return (except, summand) => {
    let total = field.zero;
    for (let j = 0; j < size; j++) if (!except.includes(j)) total = field.add(total, summand(j));
    return total;
  };
}

export function viewOfGood<T>(
  field: Field<T>,
  reading: Reading,
  market: Market,
  state: State<T>,
  good: number,
): GoodView<T> {
  const { capacity, members } = market.goods[good];
  return {
    field,
    reading,
    N: field.integer(members.length),
    c: field.of(capacity),
    gamma: field.of(market.parameters.gamma),
    weight: field.div(field.one, gapDivisor(reading, state)),
    x: (i) => state.x[good][i],
    p: (i) => state.p[good][i],
    w: (i) => state.w[good][i],
    sum: sumOverSlots(field, members.length),
  };
}

/** The same good after agent i alone changes its message; w and κ stay as they were. */
export function withMessage<T>(view: GoodView<T>, i: number, demand: T, bid: T): GoodView<T> {
  return { ...view, x: (j) => (j === i ? demand : view.x(j)), p: (j) => (j === i ? bid : view.p(j)) };
}
