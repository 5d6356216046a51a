/**
 * The global maximiser of U(y) − cost(y, q) in one good, for a utility from the families.
 *
 * With the best bid put in, the cost is a parabola on each of at most three pieces of [0, c]. On each piece the marginal
 * cost is linear and U′ is convex, so the payoff's slope falls through zero at most once. Those crossings and the two
 * ends are the only local maxima; the best of them is the global one.
 */
import { absOf, clip, InexactError, largestOf, type Real } from "../../arithmetic/field.js";
import { roundingSlack } from "../../arithmetic/rational.js";
import { asQuadratic, type CurveTerm, curveOf, hasInfiniteSlopeAtZero } from "../../market/families.js";
import { bestBid, costOf, costSize, type Message, type Offer, piecesOf } from "./offer.js";

/** Newton's method slows to one bit a step only at a double root, which is no maximum. */
const MAX_NEWTON_STEPS = 400;
/** Enough to take any double to zero. */
const MAX_HALVINGS = 2200;

export function familyResponder<T>(real: Real<T>, term: CurveTerm): (offer: Offer<T>) => Message<T> {
  const { zero, add, sub, mul, div, compare } = real;
  const curve = curveOf(real, term);
  const isQuadratic = asQuadratic(term) !== undefined;
  const steepAtZero = hasInfiniteSlopeAtZero(term);
  const slopeAtZero = steepAtZero ? undefined : curve.slope(zero);
  const [slack, two] = [roundingSlack(real), real.integer(2)];
  const positive = (value: T): boolean => compare(value, zero) > 0;

  /** A demand at or left of the crossing, where the marginal cost rises and has overtaken U′ by `high`. */
  function startBelow(low: T, high: T, cost: T, rise: T): T {
    const costAt = (y: T): T => add(cost, mul(rise, sub(y, low)));
    const start = positive(costAt(high)) ? curve.demandAt(costAt(high)) : high;
    const y = clip(real, largestOf(real, [start], sub(low, div(cost, rise))), low, high);
    if (positive(y) || !steepAtZero) return y;
    for (let probe = high, halvings = 0; positive(probe) && halvings < MAX_HALVINGS; halvings++) {
      if (compare(curve.slope(probe), costAt(probe)) > 0) return probe;
      probe = div(probe, two);
    }
    return zero;
  }

  /** The least y ≥ low with U′(y) = cost + rise·(y − low), given that U′(low) > cost; none if it is beyond `high`. */
  function firstCrossing(low: T, high: T, cost: T, rise: T, slopeAtHigh: T): T | undefined {
    if (isQuadratic) {
      const slope = curve.slope(low);
      const bend = add(curve.curvature(low, slope), rise);
      const root = positive(bend) ? add(low, div(sub(slope, cost), bend)) : undefined;
      return root !== undefined && compare(root, high) <= 0 ? root : undefined;
    }
    // U′ falls, so nothing crosses before it meets the highest marginal cost of the piece.
    const highest = positive(rise) ? add(cost, mul(rise, sub(high, low))) : cost;
    if (!positive(highest) || compare(slopeAtHigh, highest) > 0) return undefined;
    let y = positive(rise) ? startBelow(low, high, cost, rise) : clip(real, curve.demandAt(cost), low, high);
    if (compare(rise, zero) === 0 || (!positive(y) && steepAtZero)) return y;
    if (!Number.isFinite(real.digits)) throw new InexactError("the best response is not rational");
    // From the left of a convex function's first root, Newton's method rises to it and never passes it.
    for (let steps = 0; steps < MAX_NEWTON_STEPS; steps++) {
      const slope = curve.slope(y);
      const surplus = sub(slope, add(cost, mul(rise, sub(y, low))));
      if (!positive(surplus)) return y;
      const bend = add(curve.curvature(y, slope), rise);
      if (!positive(bend)) return undefined;
      const next = add(y, div(surplus, bend));
      if (compare(next, high) > 0) return undefined;
      if (compare(sub(next, y), mul(slack, y)) <= 0) return next;
      y = next;
    }
    return y;
  }

  function localMaxima(offer: Offer<T>): T[] {
    const maxima: T[] = [];
    const noise = mul(slack, absOf(real, offer.y));
    const exceeds = (slope: T | undefined, cost: T): boolean =>
      slope === undefined || compare(sub(slope, cost), add(noise, mul(slack, absOf(real, cost)))) > 0;
    let slope = slopeAtZero;
    // The demand 0 is a local maximum unless the payoff rises from it, as if it had risen up to there.
    let rising = true;
    for (const { low, high, cost, rise } of piecesOf(real, offer)) {
      const risingAtLow = exceeds(slope, cost);
      if (rising && !risingAtLow) maxima.push(low);
      slope = curve.slope(high);
      rising = exceeds(slope, add(cost, mul(rise, sub(high, low))));
      if (!risingAtLow) continue;
      const crossing = firstCrossing(low, high, cost, rise, slope);
      if (crossing !== undefined) maxima.push(crossing);
      else if (!rising) maxima.push(high);
    }
    return rising ? [...maxima, offer.capacity] : maxima;
  }

  function highest(offer: Offer<T>, demands: readonly T[]): T {
    const payoffs = demands.map((y) => {
      const [utility, bid] = [curve.value(y), bestBid(real, offer, y)];
      const size = positive(slack) ? add(absOf(real, utility), costSize(real, offer, y, bid)) : zero;
      return { y, size, value: sub(utility, costOf(real, offer, y, bid)) };
    });
    // Demands ascend, and a later one must win outright: of tied maximisers the least is taken.
    return payoffs.reduce((best, next) =>
      compare(sub(next.value, best.value), mul(slack, add(best.size, next.size))) > 0 ? next : best,
    ).y;
  }

  return (offer) => {
    const maxima = localMaxima(offer);
    const demand = maxima.length === 1 ? maxima[0] : highest(offer, maxima);
    return { demand, bid: bestBid(real, offer, demand) };
  };
}
