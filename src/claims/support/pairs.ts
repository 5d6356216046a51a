import { isPositive, isZero, type Rational, ZERO } from "../../arithmetic/rational.js";
import type { Market } from "../../market/market.js";
import { type Case, excessDemand } from "../../market/state.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { goodWithoutTax, termArithmetic } from "../../mechanism/taxes.js";
import { viewOf } from "../../mechanism/view.js";

export interface Pair {
  readonly good: number;
  readonly slot: number;
}

export const pairsOf = (market: Market): Pair[] =>
  market.goods.flatMap(({ members }, good) => members.map((_, slot) => ({ good, slot })));

/** Every claim but `tax-defined` is about markets in which the mechanism gives each tax a value. */
export const isTaxable = ({ market }: Case, mechanism: Mechanism): boolean =>
  goodWithoutTax(mechanism, market) === undefined;

/** The penalty that one pair pays. */
export function penaltyOf({ market, state }: Case, { statement }: Mechanism, { good, slot }: Pair): Rational {
  const isCharged = isPositive(state.x[good][slot]) && isPositive(excessDemand(market, state.x, good));
  return (isCharged && statement.penalty?.(viewOf(termArithmetic, market, state, good), slot)) || ZERO;
}

/** The item with the largest amount; of equals, the first. */
export function largestBy<T extends { readonly amount: Rational }>(items: readonly T[]): T | undefined {
  return items.reduce<T | undefined>(
    (best, item) => (!best || item.amount.abs().gt(best.amount.abs()) ? item : best),
    undefined,
  );
}

/** The pair whose amount is furthest from zero, if any is away from it. */
export function worstPair(
  market: Market,
  amountOf: (pair: Pair) => Rational | undefined,
): (Pair & { readonly amount: Rational }) | undefined {
  const worst = largestBy(pairsOf(market).map((pair) => ({ ...pair, amount: amountOf(pair) ?? ZERO })));
  return worst && !isZero(worst.amount) ? worst : undefined;
}
