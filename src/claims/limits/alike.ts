/** Agents who are all alike, and start alike, stay alike. Their step is then a map of one agent's few variables. */

import { sumOf } from "../../arithmetic/field.js";
import { collect, termsOf } from "../../arithmetic/polynomial.js";
import { type Quotient, quotients, symbol, whole } from "../../arithmetic/quotient.js";
import { isPositive, type Rational, ZERO } from "../../arithmetic/rational.js";
import { isQuadraticMarket, type Market, mapTable, quadraticOf } from "../../market/market.js";
import { mapMemory, mapState, type State } from "../../market/state.js";
import type { Derived } from "../../mechanism/mechanism.js";
import { viewOf, withAlikeMerged, withOwnMessage } from "../../mechanism/view.js";

const { add, sub, mul, div, neg, of, zero } = quotients;

/** Affine forms in the variables of a state. */
export interface AlikeStep {
  /** The best demand is the legal one nearest to this. */
  readonly demand: Quotient;
  /** The same for the bid. Without it, the cost is not convex in the bid, so the best is 0 or M. */
  readonly bid?: Quotient;
  /** The memory's `next`, which may also hold y and q. */
  readonly memory: readonly Quotient[];
  /** The marginal cost of the demand c/N. */
  readonly price: Quotient;
}

/** That of one variable in an affine form; with no name, the constant term. */
export const coefficientIn = (form: Quotient, name = ""): Rational => form.numerator.get(name) ?? ZERO;

const degreeOf = (form: Quotient): number => Math.max(0, ...termsOf(form.numerator).map(([{ length }]) => length));

export function areAlike(market: Market): boolean {
  if (market.goods.length > 1 || !isQuadraticMarket(market)) return false;
  const terms = market.goods[0].members.map((_, slot) => quadraticOf(market, 0, slot));
  const columns = [market.start.x[0], market.start.p[0], terms.map(({ a }) => a), terms.map(({ b }) => b)];
  return columns.every((column) => column.every((value) => value.equals(column[0])));
}

/** At the step sizes of `first`. Nothing unless the step is affine in `names`, and chooses the demand and the bid apart. */
export function alikeStep(
  { definition, statement }: Derived,
  market: Market,
  first: State,
  names: readonly string[],
): AlikeStep | undefined {
  const [{ capacity, members }] = market.goods;
  const unknown = (_: unknown, name: string) => mapTable(first.x, () => symbol(name));
  const memory = mapMemory(first.memory, unknown);
  const state = { ...mapState(first, of), x: unknown(first.x, "x"), p: unknown(first.p, "p"), memory };
  const view = withAlikeMerged(viewOf(quotients, market, state, 0), [[0], [...members.keys()].slice(1)]);
  const [y, q] = ["y", "q"].map(symbol);
  const cost =
    statement.step?.(view, 0, { y, q }) ??
    sumOf(quotients, statement.tax(withOwnMessage(view, 0, y, q), 0, members.length === 3));
  const parts = collect(cost.numerator, (name) => name === "y" || name === "q");
  const [yy, yq, qq, onY, onQ] = ["yy", "qy", "qq", "y", "q"].map((key) =>
    whole(parts.find(([monomial]) => monomial.join("") === key)?.[1] ?? zero.numerator),
  );
  const next = statement.next(view, 0, { y, q }).filter((_, at) => names.includes(definition.memory[at].name));
  const { a, b } = quadraticOf(market, 0, 0);
  const [bendY, bendQ] = [coefficientIn(yy).mul(2).add(b), coefficientIn(qq).mul(2)];
  const isAffine = [yy, qq].every((form) => degreeOf(form) === 0) && [onY, onQ, ...next].every((f) => degreeOf(f) <= 1);
  if (!isAffine || yq.numerator.size > 0 || !isPositive(bendY)) return undefined;
  return {
    demand: div(sub(of(a), onY), of(bendY)),
    bid: isPositive(bendQ) ? div(neg(onQ), of(bendQ)) : undefined,
    memory: next,
    price: add(onY, mul(yy, of(capacity.mul(2).div(members.length)))),
  };
}
