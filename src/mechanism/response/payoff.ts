/** The objective of a step, U(y) − Σ leastTax(y_l), with its derivatives. */
import { absOf, type Real } from "../../arithmetic/field.js";
import type { Differentiated } from "../../arithmetic/jet.js";
import type { Objective } from "./ascent.js";
import { type Offer, piecesOf } from "./offer.js";

/** value + slope·(y − low) + bend·(y − low)²/2, from `low` on. */
export interface Arc<T> {
  readonly low: T;
  readonly value: T;
  readonly slope: T;
  readonly bend: T;
}

/** A function of one demand, as ascending arcs. */
export type Addend<T> = readonly Arc<T>[];

/** The same function, measured from y. Where two arcs meet it is the later one. */
export function arcAt<T>({ add, sub, mul, div, one, compare }: Real<T>, arcs: Addend<T>, y: T): Arc<T> {
  let index = arcs.length - 1;
  while (index > 0 && compare(arcs[index].low, y) > 0) index--;
  const { low, value, slope, bend } = arcs[index];
  const run = sub(y, low);
  const there = add(slope, mul(bend, run));
  return { low: y, value: add(value, div(mul(add(slope, there), run), add(one, one))), slope: there, bend };
}

/** leastTax(0) − leastTax(y). Built from slopes, it is spared the large terms that the bid alone decides. */
export function savingOf<T>(real: Real<T>, offer: Offer<T>): Addend<T> {
  const { zero, neg } = real;
  const arcs: Arc<T>[] = [];
  for (const { low, cost, rise } of piecesOf(real, offer)) {
    const value = arcs.length > 0 ? arcAt(real, arcs, low).value : zero;
    arcs.push({ low, value, slope: neg(cost), bend: neg(rise) });
  }
  return arcs.length > 0 ? arcs : [{ low: zero, value: zero, slope: zero, bend: zero }];
}

export function objectiveOf<T>(real: Real<T>, utility: Differentiated<T>, addends: readonly Addend<T>[]): Objective<T> {
  const { add, mul } = real;
  return (at, frozen) => {
    const own = utility(at, frozen);
    let [value, valueSize] = [own.value, absOf(real, own.value)];
    const [gradient, slopeSizes, hessian]: [T[], T[], T[][]] = [[], [], []];
    for (let i = 0; i < at.length; i++) {
      const extra = arcAt(real, addends[i], at[i]);
      const row = own.hessian[i].slice();
      let size = add(absOf(real, own.gradient[i]), absOf(real, extra.slope));
      for (let j = 0; j < at.length; j++) size = add(size, absOf(real, mul(row[j], at[j])));
      size = add(size, absOf(real, mul(extra.bend, at[i])));
      row[i] = add(row[i], extra.bend);
      value = add(value, extra.value);
      valueSize = add(valueSize, add(absOf(real, extra.value), mul(size, at[i])));
      gradient.push(add(own.gradient[i], extra.slope));
      slopeSizes.push(size);
      hessian.push(row);
    }
    return { value, gradient, hessian, valueSize, slopeSizes };
  };
}
