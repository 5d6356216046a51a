import { compareTotal } from "../arithmetic/column.js";
import { compile, constant, expressions, type Formula, variable } from "../arithmetic/expression.js";
import type { Analytic } from "../arithmetic/field.js";
import { isNegative, ONE, type Rational, total } from "../arithmetic/rational.js";
import { type Market, mapTable, type Table } from "./market.js";

/** Everyone's demand x and bid p. */
export interface Messages<T = Rational> {
  readonly x: Table<T>;
  readonly p: Table<T>;
}

/** A table for each of the mechanism's memory variables, under its name, such as the average bid w of (4). */
export type Memory<T = Rational> = Readonly<Record<string, Table<T>>>;

export interface Profile<T = Rational> extends Messages<T> {
  readonly memory: Memory<T>;
}

export interface StepSizes<T = Rational> {
  readonly theta: T;
  readonly kappa: T;
  readonly nextTheta: T;
}

/** Step n of the mechanism. It carries its own step sizes, so it stands without its history. */
export interface State<T = Rational> extends Profile<T>, StepSizes<T> {
  readonly n: number;
}

export interface PastStep extends Messages {
  readonly theta: Rational;
}

/** A market at one moment: what claims are checked on, and what a counterexample stores. */
export interface Case {
  readonly market: Market;
  readonly state: State;
  /** Legal messages at the earlier steps, which give the state its memory and its κ. */
  readonly past?: readonly PastStep[];
}

export const tableNamed = <T>(profile: Profile<T>, name: string): Table<T> =>
  name === "x" ? profile.x : name === "p" ? profile.p : profile.memory[name];

/** x, p and the memory, each with its name. */
export const tablesOf = <T>({ x, p, memory }: Profile<T>): [string, Table<T>][] => [
  ["x", x],
  ["p", p],
  ...Object.entries(memory),
];

export const mapMemory = <A, B>(memory: Memory<A>, convert: (table: Table<A>, name: string) => Table<B>): Memory<B> =>
  Object.fromEntries(Object.entries(memory).map(([name, table]) => [name, convert(table, name)]));

export function mapState<A, B>(state: State<A>, convert: (value: A) => B): State<B> {
  const table = (values: Table<A>): Table<B> => mapTable(values, (value) => convert(value));
  return {
    n: state.n,
    theta: convert(state.theta),
    kappa: convert(state.kappa),
    nextTheta: convert(state.nextTheta),
    x: table(state.x),
    p: table(state.p),
    memory: mapMemory(state.memory, table),
  };
}

/** θ = first/n */
export const harmonicSchedule = (first: Rational = ONE): Formula => ({
  expression: expressions.div(constant(first), variable(0)),
});

/** θ = first·n^(−decay), which meets (3) for 0 < decay ≤ 1. */
export function powerSchedule(first: Rational, decay: Rational): Formula {
  const power = expressions.pow(variable(0), decay.neg());
  return { expression: first.equals(ONE) ? power : expressions.mul(constant(first), power) };
}

/** θ^(n) of (3), as a function of n. */
export function scheduleOf<T>(arithmetic: Analytic<T>, market: Market): (n: number) => T {
  const theta = compile(arithmetic, market.parameters.theta.expression);
  return (n) => theta([arithmetic.integer(n)]);
}

/** X − c for one good. */
export const excessDemand = (market: Market, x: Table<Rational>, good: number): Rational =>
  total(x[good]).sub(market.goods[good].capacity);

export const isFeasible = (market: Market, x: Table<Rational>): boolean =>
  market.goods.every(({ capacity }, good) => compareTotal(x[good], capacity) <= 0);

export const within = (value: Rational, high: Rational): boolean => !isNegative(value) && value.lte(high);

/** Whether every message lies in the message space: 0 ≤ x ≤ c and 0 ≤ p ≤ M. */
export function isLegal(market: Market, { x, p }: Messages): boolean {
  return market.goods.every(
    ({ capacity }, good) =>
      x[good].every((demand) => within(demand, capacity)) &&
      p[good].every((bid) => within(bid, market.parameters.maxPrice)),
  );
}
