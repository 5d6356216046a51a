import { absOf, clip, type Real } from "../../arithmetic/field.js";

/** yy·y² + yq·y·q + qq·q² + y·y + q·q, for a demand y and a bid q. Each coefficient may have either sign. */
export interface Cost<T> {
  readonly yy: T;
  readonly yq: T;
  readonly qq: T;
  readonly y: T;
  readonly q: T;
}

export const COST_KEYS = ["yy", "yq", "qq", "y", "q"] as const;

/** What one agent faces in one good: the cost of each message in [0, capacity] × [0, maxPrice], up to a constant. */
export interface Offer<T> extends Cost<T> {
  readonly capacity: T;
  readonly maxPrice: T;
}

export const mapOffer = <A, B>(offer: Offer<A>, convert: (value: A) => B): Offer<B> => ({
  yy: convert(offer.yy),
  yq: convert(offer.yq),
  qq: convert(offer.qq),
  y: convert(offer.y),
  q: convert(offer.q),
  capacity: convert(offer.capacity),
  maxPrice: convert(offer.maxPrice),
});

export function costOf<T>({ add, mul }: Real<T>, { yy, yq, qq, y, q }: Cost<T>, demand: T, bid: T): T {
  return add(mul(add(add(mul(yy, demand), mul(yq, bid)), y), demand), mul(add(mul(qq, bid), q), bid));
}

/** The cheapest legal bid for this demand; of several, the least. */
export function bestBid<T>(real: Real<T>, { yq, qq, q, maxPrice }: Offer<T>, demand: T): T {
  const { zero, add, mul, div, neg, compare } = real;
  const slope = add(q, mul(yq, demand));
  if (compare(qq, zero) > 0) return clip(real, div(neg(slope), add(qq, qq)), zero, maxPrice);
  return compare(add(slope, mul(qq, maxPrice)), zero) < 0 ? maxPrice : zero;
}

/** The cost of this demand with its best bid: yy·y², plus a concave function of the demand. */
export const leastTax = <T>(real: Real<T>, offer: Offer<T>, demand: T): T =>
  costOf(real, offer, demand, bestBid(real, offer, demand));

/** The slope of the cost in the demand. At the best bid it is the slope of `leastTax`, by the envelope theorem. */
export function marginalTax<T>(real: Real<T>, offer: Offer<T>, demand: T, bid: T = bestBid(real, offer, demand)): T {
  const { add, mul } = real;
  return add(add(mul(add(offer.yy, offer.yy), demand), mul(offer.yq, bid)), offer.y);
}

/** The sum of the sizes of the terms of the cost, which says how much of it may be rounding. */
export function costSize<T>(real: Real<T>, offer: Offer<T>, demand: T, bid: T): T {
  const sizes = mapOffer(offer, (value) => absOf(real, value));
  return costOf(real, sizes, demand, bid);
}

/** Demands on which the best bid is linear in the demand, so that `leastTax` is one parabola. */
export interface Piece<T> {
  readonly low: T;
  readonly high: T;
  /** The marginal tax at `low`, and the rate at which it rises. */
  readonly cost: T;
  readonly rise: T;
}

/** [0, capacity] in at most three pieces, ascending, none of them empty. Between two, the slope of `leastTax` never rises. */
export function piecesOf<T>(real: Real<T>, offer: Offer<T>): Piece<T>[] {
  const { zero, add, sub, mul, div, neg, compare } = real;
  const { yy, yq, qq, q, capacity, maxPrice } = offer;
  /** The piece on which the best bid is intercept + rate·y, unless it is empty. */
  function piece(low: T, high: T, intercept: T, rate = zero): Piece<T>[] {
    if (!(compare(low, high) < 0)) return [];
    const cost = marginalTax(real, offer, low, add(intercept, mul(rate, low)));
    return [{ low, high, cost, rise: add(add(yy, yy), mul(yq, rate)) }];
  }
  const direction = compare(yq, zero);
  if (direction === 0) return piece(zero, capacity, bestBid(real, offer, zero));
  const [first, last] = direction < 0 ? [zero, maxPrice] : [maxPrice, zero];
  const within = (demand: T): T => clip(real, demand, zero, capacity);
  if (compare(qq, zero) > 0) {
    const bend = neg(add(qq, qq));
    const [low, high] = [first, last].map((bid) => within(div(sub(mul(bend, bid), q), yq)));
    return piece(zero, low, first).concat(piece(low, high, div(q, bend), div(yq, bend)), piece(high, capacity, last));
  }
  const jump = within(div(neg(add(q, mul(qq, maxPrice))), yq));
  return piece(zero, jump, first).concat(piece(jump, capacity, last));
}

export interface Message<T> {
  readonly demand: T;
  readonly bid: T;
}

/** A best response: a message for each offer. */
export type Responder<T> = (offers: readonly Offer<T>[]) => Message<T>[];
