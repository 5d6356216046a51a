/** One agent's tax in one good as a function of its own message, and exact maximisation against it. */

import {
  isNegative,
  isPositive,
  isZero,
  maxOf,
  minOf,
  type Rational,
  rationals,
  ZERO,
} from "../../arithmetic/rational.js";
import type { Cost } from "../response/offer.js";

const { add, mul, div } = rationals;

/** c0 + c1·y + c2·y² */
export type Parabola = readonly [Rational, Rational, Rational];

const parabolaAt = ([c0, c1, c2]: Parabola, y: Rational): Rational => add(mul(add(mul(c2, y), c1), y), c0);

/** A way to bid, q = intercept + rate·y, for demands at which that is legal; and what it saves in tax. */
export interface BidRule {
  readonly intercept: Rational;
  readonly rate: Rational;
  readonly legal?: readonly [Rational, Rational];
  readonly saving: Parabola;
}

/** For each demand, one of the rules gives the best bid. Savings are measured from the message actually sent. */
export interface TaxForm {
  readonly rules: readonly BidRule[];
  /** The rules for demands above `edge`, where a penalty is charged; absent if there is none. */
  readonly penalised?: { readonly edge: Rational; readonly rules: readonly BidRule[] };
}

/** The rules against a cost, for an agent who now pays `paid`. The judge shares none of this with the best response. */
export function bidRulesOf(
  { yy, yq: B, qq: A, y: D, q: C }: Cost<Rational>,
  paid: Rational,
  maxPrice: Rational,
): BidRule[] {
  const rule = (intercept: Rational, rate: Rational): BidRule => ({
    intercept,
    rate,
    saving: [
      paid.sub(parabolaAt([ZERO, C, A], intercept)),
      add(mul(add(mul(add(A, A), intercept), C), rate), add(mul(B, intercept), D)).neg(),
      add(mul(add(mul(A, rate), B), rate), yy).neg(),
    ],
  });
  const ends = [rule(ZERO, ZERO), rule(maxPrice, ZERO)];
  if (!isPositive(A)) return ends;
  const inner = rule(C.div(A.mul(-2)), B.div(A.mul(-2)));
  if (isZero(inner.rate)) return isNegative(inner.intercept) || inner.intercept.gt(maxPrice) ? ends : [inner];
  const [first, second] = [ZERO, maxPrice].map((bid) => bid.sub(inner.intercept).div(inner.rate));
  return [{ ...inner, legal: [minOf(first, second), maxOf(first, second)] }, ...ends];
}

export interface Peak {
  readonly value: Rational;
  readonly demand: Rational;
  readonly bid: Rational;
}

/** The maximum of parabola(y) + tax saved, over low ≤ y ≤ high and all legal bids. */
export function peakAgainst(rules: readonly BidRule[], parabola: Parabola, low: Rational, high: Rational): Peak {
  const peaks = rules.flatMap(({ intercept, rate, legal, saving }) => {
    const [from, to] = legal ? [maxOf(low, legal[0]), minOf(high, legal[1])] : [low, high];
    if (from.gt(to)) return [];
    const sum: Parabola = [add(parabola[0], saving[0]), add(parabola[1], saving[1]), add(parabola[2], saving[2])];
    const demands = isNegative(sum[2]) ? [minOf(to, maxOf(from, div(sum[1], add(sum[2], sum[2]).neg())))] : [from, to];
    return demands.map((demand) => ({
      value: parabolaAt(sum, demand),
      demand,
      bid: add(intercept, mul(rate, demand)),
    }));
  });
  return peaks.reduce((best, next) => (next.value.gt(best.value) ? next : best));
}
