import { largestOf, type Real, sumOf } from "../../arithmetic/field.js";
import { roundingSlack } from "../../arithmetic/rational.js";
import { type CurveTerm, curveOf, hasInfiniteSlopeAtZero, isStrictlyConcave } from "../families.js";

export interface GoodOptimum<T> {
  readonly x: readonly T[];
  /** The least multiplier. */
  readonly multiplier: T;
}

/**
 * Problem (1) for one good of positive capacity whose utilities are all family terms. Total demand is a convex,
 * falling function of the price, so Newton's method rises to the multiplier from below. For quadratics in exact
 * arithmetic it ends on the exact answer. A `guess` just below the multiplier spares the search for a start.
 */
export function waterLevel<T>(real: Real<T>, terms: readonly CurveTerm[], capacity: T, guess?: T): GoodOptimum<T> {
  const { zero, one, add, sub, mul, div, compare } = real;
  const agents = terms.map((term) => {
    const curve = curveOf(real, term);
    return {
      curve,
      bends: isStrictlyConcave(term),
      chokePrice: hasInfiniteSlopeAtZero(term) ? undefined : curve.slope(zero),
    };
  });
  const demandsAt = (price: T): T[] =>
    agents.map(({ curve, bends, chokePrice }) =>
      bends && (chokePrice === undefined || compare(chokePrice, price) > 0)
        ? largestOf(real, [curve.demandAt(price)])
        : zero,
    );
  const excessOf = (demands: readonly T[]): T => sub(sumOf(real, demands), capacity);
  const slopesAt = (demand: T): T[] => agents.map(({ curve }) => curve.slope(demand));

  function riseFrom(firstPrice: T, firstDemands: T[]): GoodOptimum<T> {
    let [price, x] = [firstPrice, firstDemands];
    const slack = roundingSlack(real);
    for (let excess = excessOf(x); compare(excess, zero) > 0; excess = excessOf(x)) {
      const give = x.map((demand, slot) =>
        compare(demand, zero) > 0 ? div(one, agents[slot].curve.curvature(demand, price)) : zero,
      );
      const rise = div(excess, sumOf(real, give));
      if (!(compare(rise, mul(slack, price)) > 0)) {
        // The price can no longer show the last correction, but a nearly linear agent's demand can.
        return { x: x.map((demand, slot) => largestOf(real, [sub(demand, mul(rise, give[slot]))])), multiplier: price };
      }
      price = add(price, rise);
      x = demandsAt(price);
    }
    return { x, multiplier: price };
  }

  if (guess !== undefined && agents.every(({ bends, chokePrice = zero }) => bends || compare(chokePrice, guess) < 0)) {
    const demands = demandsAt(guess);
    if (compare(excessOf(demands), zero) > 0) return riseFrom(guess, demands);
  }

  // Below this price some agent alone would want more than there is.
  let price = largestOf(real, slopesAt(capacity));
  let x = demandsAt(price);
  if (compare(excessOf(x), zero) <= 0) {
    const indifferent = agents.map(
      ({ curve, bends }) => !bends && compare(price, zero) > 0 && compare(curve.slope(zero), price) === 0,
    );
    const share = div(real.neg(excessOf(x)), real.integer(Math.max(1, indifferent.filter(Boolean).length)));
    return { x: x.map((demand, slot) => (indifferent[slot] ? share : demand)), multiplier: price };
  }

  if (Number.isFinite(real.digits) && compare(price, zero) > 0) {
    // The multiplier may be many orders of magnitude higher, which Newton's method would climb one at a time.
    let ceiling = largestOf(real, slopesAt(div(capacity, real.integer(terms.length))));
    while (compare(ceiling, add(price, price)) > 0) {
      const middle = mul(real.sqrt(price), real.sqrt(ceiling));
      const demands = demandsAt(middle);
      if (compare(excessOf(demands), zero) > 0) [price, x] = [middle, demands];
      else ceiling = middle;
    }
  }

  return riseFrom(price, x);
}
