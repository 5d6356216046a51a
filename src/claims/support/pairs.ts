import { isPositive, type Rational, rationals, total } from "../../arithmetic/rational.js";
import type { Market } from "../../market/market.js";
import { type Case, excessDemand } from "../../market/state.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { type GoodView, viewOfGood } from "../../paper/good-view.js";
import { chargedPenalty, goodWithoutTax } from "../../paper/literal-taxes.js";

export interface Pair {
  readonly good: number;
  readonly slot: number;
}

export const pairsOf = (market: Market): Pair[] =>
  market.goods.flatMap(({ members }, good) => members.map((_, slot) => ({ good, slot })));

export const exactView = ({ market, state }: Case, { reading }: Mechanism, good: number): GoodView<Rational> =>
  viewOfGood(rationals, reading, market, state, good);

/** Every claim but `tax-defined` is about markets in which the reading gives each tax a value. */
export const isTaxable = ({ market }: Case, { reading }: Mechanism): boolean =>
  goodWithoutTax(reading, market) === undefined;

export function penaltyOf({ market, state }: Case, { reading }: Mechanism, { good, slot }: Pair): Rational {
  return chargedPenalty(rationals, reading, {
    epsilon: market.parameters.epsilon,
    demands: isPositive(state.x[good][slot]),
    overCapacity: isPositive(excessDemand(market, state.x, good)),
  });
}

/** φ of one pair: what is left of its tax after the terms that it controls. */
export function rebateOf(subject: Case, mechanism: Mechanism, pair: Pair, tax: Rational): Rational {
  const own = total(mechanism.equations.ownTerms(exactView(subject, mechanism, pair.good), pair.slot));
  return tax.sub(own).sub(penaltyOf(subject, mechanism, pair));
}

/** The item with the largest amount; of equals, the first. */
export function largestBy<T extends { readonly amount: Rational }>(items: readonly T[]): T | undefined {
  return items.reduce<T | undefined>(
    (best, item) => (!best || item.amount.abs().gt(best.amount.abs()) ? item : best),
    undefined,
  );
}
