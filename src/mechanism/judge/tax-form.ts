/** One agent's tax in one good as a function of its own message, and exact maximisation against it. */
import {
  isNegative,
  isPositive,
  isZero,
  maxOf,
  minOf,
  ONE,
  type Rational,
  rationals,
  ZERO,
} from "../../arithmetic/rational.js";

const { add, mul } = rationals;

/** c0 + c1·y + c2·y² */
export type Parabola = readonly [Rational, Rational, Rational];

const parabolaAt = ([c0, c1, c2]: Parabola, y: Rational): Rational => add(mul(add(mul(c2, y), c1), y), c0);

/** A way to bid, q = intercept + rate·y, for demands at which that is legal; and what it saves in tax. */
interface BidRule {
  readonly intercept: Rational;
  readonly rate: Rational;
  readonly legal?: readonly [Rational, Rational];
  readonly saving: Parabola;
}

/** For each demand, one of the rules gives the best bid. Savings are measured from the message actually sent. */
export interface TaxForm {
  readonly rules: readonly BidRule[];
  /** Charged for demands above `edge`. */
  readonly penalty: Rational;
  readonly edge: Rational;
  /** The penalty that the message actually sent incurs. */
  readonly penaltyPaid: Rational;
}

/**
 * Apart from the penalty the tax is A·q² + B·q·y + C·q + D·y + constant. The coefficients are read off five values of
 * the literal equations, so the judge borrows no algebra from the best response that the dynamics use.
 */
export function bidRulesOf(
  tax: (demand: Rational, bid: Rational) => Rational,
  taxPaid: Rational,
  maxPrice: Rational,
): BidRule[] {
  const constant = tax(ZERO, ZERO);
  const [up, down] = [tax(ZERO, ONE).sub(constant), tax(ZERO, ONE.neg()).sub(constant)];
  const [A, C] = [up.add(down).div(2), up.sub(down).div(2)];
  const D = tax(ONE, ZERO).sub(constant);
  const B = tax(ONE, ONE).sub(constant).sub(up).sub(D);
  const rule = (intercept: Rational, rate: Rational): BidRule => ({
    intercept,
    rate,
    saving: [
      taxPaid.sub(parabolaAt([constant, C, A], intercept)),
      add(mul(add(mul(add(A, A), intercept), C), rate), add(mul(B, intercept), D)).neg(),
      mul(add(mul(A, rate), B), rate).neg(),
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

/** The maximum of parabola(y) + tax saved, over low ≤ y ≤ high and all legal bids, the penalty aside. */
export function peakAgainst({ rules }: TaxForm, parabola: Parabola, low: Rational, high: Rational): Peak {
  const peaks = rules.flatMap(({ intercept, rate, legal, saving }) => {
    const [from, to] = legal ? [maxOf(low, legal[0]), minOf(high, legal[1])] : [low, high];
    if (from.gt(to)) return [];
    const sum: Parabola = [add(parabola[0], saving[0]), add(parabola[1], saving[1]), add(parabola[2], saving[2])];
    const demands = isNegative(sum[2]) ? [minOf(to, maxOf(from, sum[1].div(sum[2].mul(-2))))] : [from, to];
    return demands.map((demand) => ({
      value: parabolaAt(sum, demand),
      demand,
      bid: add(intercept, mul(rate, demand)),
    }));
  });
  return peaks.reduce((best, next) => (next.value.gt(best.value) ? next : best));
}
