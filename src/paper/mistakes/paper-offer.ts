import { clip, type Real } from "../../arithmetic/field.js";
import type { Market, Table } from "../../market/market.js";
import { tabulate } from "../../market/market.js";
import type { State } from "../../market/state.js";
import type { Offer as General } from "../../mechanism/response/offer.js";
import { meanBid, othersExcess, othersMeanBid, unitPrice } from "../equations.js";
import { gapDivisor, viewOfGood } from "../good-view.js";
import type { Reading } from "../reading.js";

/** What one agent faces in one good: the constants of (16). */
export interface Offer<T> {
  /** w₋ᵢ of (8) */
  readonly price: T;
  /** p̄ of (5) */
  readonly meanBid: T;
  /** p₋ᵢ of (6) */
  readonly othersBid: T;
  /** E₋ᵢ of (9) */
  readonly othersExcess: T;
  /** The reciprocal of the price gap's weight: κ in the paper. */
  readonly gapDivisor: T;
  readonly capacity: T;
  readonly gamma: T;
  readonly maxPrice: T;
}

export const mapOffer = <A, B>(offer: Offer<A>, convert: (value: A) => B): Offer<B> => ({
  price: convert(offer.price),
  meanBid: convert(offer.meanBid),
  othersBid: convert(offer.othersBid),
  othersExcess: convert(offer.othersExcess),
  gapDivisor: convert(offer.gapDivisor),
  capacity: convert(offer.capacity),
  gamma: convert(offer.gamma),
  maxPrice: convert(offer.maxPrice),
});

/** How fast the best bid rises with the demand, before clipping. */
export function bidRate<T>({ add, mul, div }: Real<T>, offer: Offer<T>): T {
  return div(mul(offer.price, offer.gapDivisor), add(offer.gamma, offer.gamma));
}

export function bestBid<T>(real: Real<T>, offer: Offer<T>, demand: T, rate: T = bidRate(real, offer)): T {
  const { add, mul } = real;
  return clip(real, add(offer.meanBid, mul(rate, add(demand, offer.othersExcess))), real.zero, offer.maxPrice);
}

/** The first three terms of (16) at this demand and its best bid. As a function of the demand it is concave. */
export function leastTax<T>(real: Real<T>, offer: Offer<T>, demand: T): T {
  const { add, sub, mul, div } = real;
  const bid = bestBid(real, offer, demand);
  const gap = sub(bid, offer.meanBid);
  const cross = div(mul(sub(bid, offer.othersBid), add(demand, offer.othersExcess)), offer.gamma);
  return add(mul(offer.price, sub(demand, cross)), div(mul(gap, gap), offer.gapDivisor));
}

/** The slope of `leastTax`. By the envelope theorem the bid counts as fixed. */
export function marginalTax<T>(real: Real<T>, offer: Offer<T>, demand: T, rate: T = bidRate(real, offer)): T {
  const { sub, mul, div } = real;
  return sub(offer.price, div(mul(offer.price, sub(bestBid(real, offer, demand, rate), offer.othersBid)), offer.gamma));
}

export interface Message<T> {
  readonly demand: T;
  readonly bid: T;
}

export function generalOffer<T>({ zero, one, add, mul, div, neg }: Real<T>, offer: Offer<T>): General<T> {
  const { price, meanBid, othersBid, othersExcess, gapDivisor, capacity, gamma, maxPrice } = offer;
  const pull = div(price, gamma);
  const q = neg(add(div(add(meanBid, meanBid), gapDivisor), mul(pull, othersExcess)));
  return {
    yy: zero,
    yq: neg(pull),
    qq: div(one, gapDivisor),
    y: add(price, mul(pull, othersBid)),
    q,
    capacity,
    maxPrice,
  };
}

export const paperOffersAt =
  <T>(real: Real<T>, reading: Reading, market: Market) =>
  (state: State<T>): Table<Offer<T>> =>
    tabulate(market, (good, i) => {
      const g = viewOfGood(real, reading, market, state, good);
      return {
        price: unitPrice(g, i),
        meanBid: meanBid(g),
        othersBid: othersMeanBid(g, i),
        othersExcess: othersExcess(g, i),
        gapDivisor: gapDivisor(reading, state),
        capacity: g.c,
        gamma: g.gamma,
        maxPrice: real.of(market.parameters.maxPrice),
      };
    });
