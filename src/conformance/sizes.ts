/** How large the terms of a mechanism's formulas are on a case, and so how much of a result may be rounding. */
import { type Field, sumOf } from "../arithmetic/field.js";
import { type Rational, toDouble } from "../arithmetic/rational.js";
import { type Case, tablesOf } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { type View, viewOf } from "../mechanism/view.js";
import { stepCost } from "./step-cost.js";

export interface Size {
  /** The sum of the sizes of the terms that cancel. */
  readonly terms: number;
  /** A first-order bound on the rounding, in units of the arithmetic's spacing at 1. It is large beside a small divisor. */
  readonly rounding: number;
  /** The value itself, where it is the same for all agents, as a divisor is. */
  readonly value?: number;
}

const known = (value: number): Size => ({
  value,
  terms: Math.abs(value),
  rounding: Number.isInteger(value) ? 0 : Math.abs(value),
});

function result(value: number | undefined, bound: number, inherited: number): Size {
  if (value === undefined || Number.isNaN(value)) return { terms: bound, rounding: inherited + bound };
  const isExact = inherited === 0 && Number.isSafeInteger(value);
  return { value, terms: Math.abs(value), rounding: isExact ? 0 : inherited + Math.abs(value) };
}

const sum = (a: Size, b: Size, sign: number): Size =>
  result((a.value ?? Number.NaN) + sign * (b.value ?? Number.NaN), a.terms + b.terms, a.rounding + b.rounding);

const sizes: Field<Size> = {
  zero: known(0),
  one: known(1),
  integer: known,
  of: (value) => known(toDouble(value)),
  add: (a, b) => sum(a, b, 1),
  sub: (a, b) => sum(a, b, -1),
  neg: (a) => ({ ...a, value: a.value === undefined ? undefined : -a.value }),
  mul: (a, b) =>
    result(
      (a.value ?? Number.NaN) * (b.value ?? Number.NaN),
      a.terms * b.terms,
      a.rounding * b.terms + b.rounding * a.terms,
    ),
  div: (a, b) =>
    result(
      (a.value ?? Number.NaN) / (b.value ?? Number.NaN),
      a.terms / b.terms,
      (a.rounding + (a.terms * b.rounding) / b.terms) / b.terms,
    ),
};

const upTo = (terms: number): Size => ({ terms, rounding: terms });

/** Each is for any agent of the good. One that is not finite marks a formula that divides by zero. */
export interface GoodSizes {
  /** With the subsidy, where there is one. */
  readonly tax: () => Size;
  readonly penalty: () => Size;
  /** The cost of any legal message in a step, and the slopes of that cost in the bid and in the demand. */
  readonly cost: () => { readonly terms: number; readonly bidSlope: number; readonly demandSlope: number };
  /** For each memory variable. */
  readonly memory: () => number[];
}

function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= compute());
}

/** Runs the formulas on one agent who stands for all, with the largest of each variable. So it takes no longer for a large N. */
function sizesOf({ statement }: Mechanism, { market, state }: Case, good: number): GoodSizes {
  const N = market.goods[good].members.length;
  const largest = (values: readonly Rational[]): Size =>
    upTo(values.reduce((most, value) => Math.max(most, Math.abs(toDouble(value))), 0));
  const values = new Map(tablesOf(state).map(([name, table]) => [name, largest(table[good])]));
  const [theta, kappa, nextTheta] = [state.theta, state.kappa, state.nextTheta].map(sizes.of);
  const view: View<Size> = {
    ...viewOf(sizes, market, { n: state.n, theta, kappa, nextTheta, x: [], p: [], memory: {} }, good),
    value: (name) => values.get(name) as Size,
    sum: (except, summand) => (except.length < N ? sizes.mul(known(N - except.length), summand(1)) : sizes.zero),
  };
  const [y, q] = [upTo(view.c.terms), upTo(view.M.terms)];
  return {
    tax: once(() =>
      sumOf(
        sizes,
        [...statement.tax(view, 0, N === 3), (N === 3 && statement.subsidy?.(view)) || sizes.zero].map(
          ({ terms, rounding }) => ({ terms, rounding }),
        ),
      ),
    ),
    penalty: once(() => statement.penalty?.(view, 0) ?? sizes.zero),
    cost: once(() => {
      const [terms, atNoBid] = [q, upTo(0)].map((bid) => stepCost(statement, view, 0, { y, q: bid }, N === 3).terms);
      const atNoDemand = stepCost(statement, view, 0, { y: upTo(0), q }, N === 3).terms;
      return { terms, bidSlope: (terms - atNoBid) / q.terms, demandSlope: (terms - atNoDemand) / (y.terms || 1) };
    }),
    memory: once(() => {
      const atStart = statement.start({ ...view, value: (name) => (name === "x" ? y : q) }, 0);
      return statement.next(view, 0, { y, q }).map(({ terms }, at) => Math.max(terms, atStart[at].terms));
    }),
  };
}

const remembered = new WeakMap<Case, WeakMap<Mechanism, GoodSizes[]>>();

/** For each good. A case is measured once, however often it is judged. */
export function sizesOfCase(mechanism: Mechanism, subject: Case): GoodSizes[] {
  const ofCase = remembered.get(subject) ?? new WeakMap<Mechanism, GoodSizes[]>();
  const goods = ofCase.get(mechanism) ?? subject.market.goods.map((_, good) => sizesOf(mechanism, subject, good));
  remembered.set(subject, ofCase.set(mechanism, goods));
  return goods;
}

/** For each good, the range of x, of p and of each memory variable. */
export const rangesOf = (mechanism: Mechanism, subject: Case): number[][] =>
  sizesOfCase(mechanism, subject).map(({ memory }, good) => [
    toDouble(subject.market.goods[good].capacity),
    toDouble(subject.market.parameters.maxPrice),
    ...memory(),
  ]);
