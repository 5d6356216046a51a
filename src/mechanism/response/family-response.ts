/**
 * The global maximiser of (15) in one good, for a utility from the families.
 *
 * For a demand y the best bid is q(y) = clip(p̄ + w·(y + E)/(2γ·weight), 0, M). With it the payoff h is differentiable,
 * and h′(y) = U′(y) − w + w·(q(y) − p₋ᵢ)/γ. The two demands at which q meets 0 and M cut [0, c] into at most three
 * pieces. On each, q is linear and U′ is convex, so h′ falls through zero at most once. Those crossings and the two
 * ends are the only local maxima; the best of them is the global one.
 */
import { absOf, clip, InexactError, type Real } from "../../arithmetic/field.js";
import { roundingSlack } from "../../arithmetic/rational.js";
import { asQuadratic, curveOf, type FamilyTerm, hasInfiniteSlopeAtZero } from "../../market/families.js";
import { bestBid, bidRate, leastTax, type Message, marginalTax, type Offer } from "./offer.js";

/** Newton's method slows to one bit a step only at a double root, which is no maximum. */
const MAX_NEWTON_STEPS = 400;

export function familyResponder<T>(real: Real<T>, term: FamilyTerm): (offer: Offer<T>) => Message<T> {
  const { zero, add, sub, mul, div, compare } = real;
  const curve = curveOf(real, term);
  const isQuadratic = asQuadratic(term) !== undefined;
  const steepAtZero = hasInfiniteSlopeAtZero(term);
  const slopeAtZero = steepAtZero ? undefined : curve.slope(zero);
  const slack = roundingSlack(real);
  const positive = (value: T): boolean => compare(value, zero) > 0;
  const exceeds = (a: T, b: T): boolean => compare(sub(a, b), mul(slack, absOf(real, b))) > 0;

  /** The least y ≥ low with U′(y) = cost − relief·(y − low), given that U′(low) > cost; none if it is beyond `high`. */
  function firstCrossing(low: T, high: T, cost: T, relief: T, slopeAtHigh: T): T | undefined {
    if (isQuadratic) {
      const slope = curve.slope(low);
      const bend = sub(curve.curvature(low, slope), relief);
      const root = positive(bend) ? add(low, div(sub(slope, cost), bend)) : undefined;
      return root !== undefined && compare(root, high) <= 0 ? root : undefined;
    }
    // U′ falls and the cost never rises, so nothing crosses before U′ = cost.
    if (!positive(cost) || compare(slopeAtHigh, cost) > 0) return undefined;
    let y = clip(real, curve.demandAt(cost), low, high);
    if (!positive(relief) || (!positive(y) && steepAtZero)) return y;
    if (!Number.isFinite(real.digits)) throw new InexactError("the best response is not rational");
    // From the left of a convex function's first root, Newton's method rises to it and never passes it.
    for (let steps = 0; steps < MAX_NEWTON_STEPS; steps++) {
      const slope = curve.slope(y);
      const surplus = sub(slope, sub(cost, mul(relief, sub(y, low))));
      if (!positive(surplus)) return y;
      const bend = sub(curve.curvature(y, slope), relief);
      if (!positive(bend)) return undefined;
      const next = add(y, div(surplus, bend));
      if (compare(next, high) > 0) return undefined;
      if (!exceeds(next, y)) return next;
      y = next;
    }
    return y;
  }

  function localMaxima(offer: Offer<T>, rate: T): T[] {
    const { price, capacity } = offer;
    if (!positive(capacity)) return [zero];
    const marginalCost = (y: T): T => marginalTax(real, offer, y, rate);
    const demandForBid = (bid: T): T =>
      clip(real, sub(div(sub(bid, offer.meanBid), rate), offer.othersExcess), zero, capacity);
    const knots = positive(rate)
      ? [zero, demandForBid(zero), demandForBid(offer.maxPrice), capacity]
      : [zero, capacity];

    let cost = marginalCost(zero);
    let risingAtLow = slopeAtZero === undefined || exceeds(slopeAtZero, cost);
    const maxima = risingAtLow ? [] : [zero];
    for (let piece = 0; piece + 1 < knots.length; piece++) {
      const [low, high] = [knots[piece], knots[piece + 1]];
      if (compare(low, high) >= 0) continue;
      const costAtHigh = marginalCost(high);
      const slopeAtHigh = curve.slope(high);
      const risingAtHigh = exceeds(slopeAtHigh, costAtHigh);
      if (risingAtLow) {
        const crossing = firstCrossing(
          low,
          high,
          cost,
          piece === 1 ? div(mul(price, rate), offer.gamma) : zero,
          slopeAtHigh,
        );
        if (crossing !== undefined) maxima.push(crossing);
        else if (!risingAtHigh) maxima.push(high);
      }
      [cost, risingAtLow] = [costAtHigh, risingAtHigh];
    }
    return risingAtLow ? [...maxima, capacity] : maxima;
  }

  function highest(offer: Offer<T>, demands: readonly T[]): T {
    const payoffs = demands.map((y) => ({ y, utility: curve.value(y), tax: leastTax(real, offer, y) }));
    // Demands ascend, and a later one must win outright: of tied maximisers the least is taken.
    return payoffs.reduce((best, next) => {
      const size = [best.utility, best.tax, next.utility, next.tax].reduce(
        (sum, part) => add(sum, absOf(real, part)),
        zero,
      );
      const gain = sub(sub(next.utility, next.tax), sub(best.utility, best.tax));
      return compare(gain, mul(slack, size)) > 0 ? next : best;
    }).y;
  }

  return (offer) => {
    const rate = bidRate(real, offer);
    const maxima = localMaxima(offer, rate);
    const demand = maxima.length === 1 ? maxima[0] : highest(offer, maxima);
    return { demand, bid: bestBid(real, offer, demand, rate) };
  };
}
