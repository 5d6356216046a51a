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

/** Affine forms in the variables of a state, and in the messages y and q that follow it. */
export interface AlikeStep {
  /** A demand that is at no bound is this. */
  readonly demand: Quotient;
  /** A bid that is at no bound is this, if the demand is at none; and `bidAlone` whatever the demand is. */
  readonly bid: Quotient;
  readonly bidAlone: Quotient;
  /** If not, every bid is 0 or M, and those two forms mean nothing. */
  readonly bidsInside: boolean;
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

/** At the step sizes of `first`. Nothing unless the step is affine in `names`, with a payoff that is strictly concave in the demand. */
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
  const [bendY, bendQ, cross] = [coefficientIn(yy).mul(2).add(b), coefficientIn(qq).mul(2), coefficientIn(yq)];
  const isAffine = [yy, yq, qq].every((f) => degreeOf(f) === 0) && [onY, onQ, ...next].every((f) => degreeOf(f) <= 1);
  if (!isAffine || !isPositive(bendY)) return undefined;
  const pull = div(sub(of(a), onY), of(bendY));
  const bidAt = (demand: Quotient, bend: Rational): Quotient =>
    isPositive(bendQ) ? div(neg(add(onQ, mul(yq, demand))), of(bend)) : zero;
  return {
    demand: sub(pull, mul(of(cross.div(bendY)), q)),
    bid: bidAt(pull, bendQ.sub(cross.mul(cross).div(bendY))),
    bidAlone: bidAt(y, bendQ),
    bidsInside: isPositive(bendQ),
    memory: next,
    price: sumOf(quotients, [onY, mul(yq, q), mul(yy, of(capacity.mul(2).div(members.length)))]),
  };
}
