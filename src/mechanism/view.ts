import type { Field } from "../arithmetic/field.js";
import type { Market } from "../market/market.js";
import { type State, tableNamed } from "../market/state.js";
import type { CONSTANTS, Parameter } from "./definition/syntax.js";

/**
 * One good at one step: everything that a formula refers to. `T` is the kind of number and `I` the kind of agent index,
 * so the same formula runs on a market and on symbols, with N itself a symbol.
 */
export interface View<T, I = number> extends Readonly<Record<Parameter, T>> {
  readonly field: Field<T>;
  /** x, p or a memory variable. */
  readonly value: (name: string, i: I) => T;
  /** Σ over the good's agents other than the given ones, which are distinct. */
  readonly sum: (except: readonly I[], summand: (j: I) => T) => T;
}

export type Constants<T> = Readonly<Record<(typeof CONSTANTS)[number], T>>;

export function constantsOf<T>(field: Field<T>, { goods, parameters }: Market, good: number): Constants<T> {
  return {
    N: field.integer(goods[good].members.length),
    c: field.of(goods[good].capacity),
    gamma: field.of(parameters.gamma),
    epsilon: field.of(parameters.epsilon),
    M: field.of(parameters.maxPrice),
  };
}

/** The `sum` of a good whose agents are the slots 0 to size − 1. */
export function sumOverSlots<T>(field: Field<T>, size: number): View<T>["sum"] {
  return (except, summand) => {
    let total = field.zero;
    for (let j = 0; j < size; j++) if (!except.includes(j)) total = field.add(total, summand(j));
    return total;
  };
}

export function viewOf<T>(field: Field<T>, market: Market, state: State<T>, good: number): View<T> {
  const { theta, kappa, nextTheta } = state;
  const { N, c, gamma, epsilon, M } = constantsOf(field, market, good);
  return {
    N,
    c,
    gamma,
    epsilon,
    M,
    field,
    theta,
    kappa,
    nextTheta,
    value: (name, i) => tableNamed(state, name)[good][i],
    sum: sumOverSlots(field, market.goods[good].members.length),
  };
}

/**
 * The same good, with agents whose variables are all equal summed as one. No formula can tell them apart, and a
 * witness with a hundred agents has few kinds, so its nested sums stay short.
 */
export function withAlikeMerged<T>(view: View<T>, kinds: readonly (readonly number[])[]): View<T> {
  const { add, mul, integer, zero } = view.field;
  const sum: View<T>["sum"] = (except, summand) =>
    kinds.reduce((total, alike) => {
      const count = alike.length - except.filter((j) => alike.includes(j)).length;
      const first = alike.find((j) => !except.includes(j));
      return first === undefined
        ? total
        : add(total, count === 1 ? summand(first) : mul(integer(count), summand(first)));
    }, zero);
  return { ...view, sum };
}

/** The same good after agent i alone changes its message; the memory and the step sizes stay as they were. */
export function withOwnMessage<T, I>(view: View<T, I>, i: I, demand: T, bid: T): View<T, I> {
  const value = (name: string, j: I): T =>
    j === i && name === "x" ? demand : j === i && name === "p" ? bid : view.value(name, j);
  return { ...view, value };
}
