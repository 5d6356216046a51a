import { compile, constant, expressions, type Formula, variable } from "../arithmetic/expression.js";
import type { Analytic } from "../arithmetic/field.js";
import { isNegative, isPositive, ONE, type Rational, total, ZERO } from "../arithmetic/rational.js";
import { type Market, mapTable, type Table } from "./market.js";

/** Everyone's demand x, bid p, and average bid w of (4). */
export interface Profile<T = Rational> {
  readonly x: Table<T>;
  readonly p: Table<T>;
  readonly w: Table<T>;
}

/** Step n of the mechanism. It carries its own step sizes, so it stands without its history. */
export interface State<T = Rational> extends Profile<T> {
  readonly n: number;
  readonly theta: T;
  readonly kappa: T;
  readonly nextTheta: T;
}

/** A market at one moment: what claims are checked on, and what a counterexample stores. */
export interface Case {
  readonly market: Market;
  readonly state: State;
}

export function mapState<A, B>(state: State<A>, convert: (value: A) => B): State<B> {
  const table = (values: Table<A>): Table<B> => mapTable(values, (value) => convert(value));
  return {
    n: state.n,
    theta: convert(state.theta),
    kappa: convert(state.kappa),
    nextTheta: convert(state.nextTheta),
    x: table(state.x),
    p: table(state.p),
    w: table(state.w),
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

/** Step 1, where (3) gives κ = θ and (4) gives w = p. */
export function firstState<T>(arithmetic: Analytic<T>, market: Market): State<T> {
  const schedule = scheduleOf(arithmetic, market);
  const theta = schedule(1);
  const p = mapTable(market.start.p, (bid) => arithmetic.of(bid));
  const x = mapTable(market.start.x, (demand) => arithmetic.of(demand));
  return { n: 1, theta, kappa: theta, nextTheta: schedule(2), x, p, w: p };
}

/** X − c for one good. */
export const excessDemand = (market: Market, x: Table<Rational>, good: number): Rational =>
  total(x[good]).sub(market.goods[good].capacity);

export const isFeasible = (market: Market, x: Table<Rational>): boolean =>
  market.goods.every((_, good) => !isPositive(excessDemand(market, x, good)));

const within = (value: Rational, high: Rational): boolean => !isNegative(value) && value.lte(high);

/** Whether every message lies in the message space: 0 ≤ x ≤ c and 0 ≤ p ≤ M. */
export function isLegal(market: Market, { x, p }: Market["start"]): boolean {
  return market.goods.every(
    ({ capacity }, good) =>
      x[good].every((demand) => within(demand, capacity)) &&
      p[good].every((bid) => within(bid, market.parameters.maxPrice)),
  );
}

/** Whether some history of legal bids, under some schedule that meets (3), produces this state. */
export function isReachable({ market, state }: Case): boolean {
  const { n, theta, kappa, nextTheta, p, w } = state;
  if (!isLegal(market, state) || !nextTheta.gt(ZERO) || !nextTheta.lt(theta)) return false;
  const everyPair = (test: (bid: Rational, average: Rational) => boolean): boolean =>
    p.every((bids, good) => bids.every((bid, slot) => test(bid, w[good][slot])));
  if (n === 1) return kappa.equals(theta) && everyPair((bid, average) => bid.equals(average));
  const heaviestPast = kappa.sub(theta).mul(market.parameters.maxPrice);
  return (
    kappa.gt(theta.mul(n)) && everyPair((bid, average) => within(kappa.mul(average).sub(theta.mul(bid)), heaviestPast))
  );
}
