/** With the weight 1/κ, the optimum stops being a resting point of (15) once κ is large. See docs/claims.md. */
import { type Interval, intervals, isPoint, point } from "../../arithmetic/interval.js";
import { decimalExponent } from "../../arithmetic/number-text.js";
import { isPositive, maxOf, minOf, powerOfTen, type Rational, ZERO } from "../../arithmetic/rational.js";
import { curveOf, isStrictlyConcave } from "../../market/families.js";
import type { Market } from "../../market/market.js";
import type { Bracket } from "../../market/optimum/multiplier-bracket.js";

/** Proof that an agent near the optimum gains, once κ is large, by bidding 0 or M and moving its demand by δ. */
export interface Repulsion {
  readonly slot: number;
  /** Contains the agent's optimal demand, and lies strictly inside (0, c). */
  readonly demand: Interval;
  readonly delta: Rational;
  /** At least this is gained on the cross term: λ·M·δ/(2γ). */
  readonly crossGain: Rational;
  /** At most this is lost to curvature: δ·|U′(x* ± δ) − λ|. */
  readonly curvatureLoss: Rational;
}

const DEMAND_MARGIN = powerOfTen(-9);
const SMALLEST_DELTA_DECADES = 40;

export function repulsionCertificate(
  market: Market,
  good: number,
  { terms, x, multiplier }: Bracket,
): Repulsion | undefined {
  const { capacity } = market.goods[good];
  const { gamma, maxPrice } = market.parameters;
  if (!isPositive(multiplier.low)) return undefined;
  const crossRate = multiplier.low.mul(maxPrice).div(gamma.mul(2));
  for (const [slot, term] of terms.entries()) {
    const margin = isPoint(multiplier) ? ZERO : x[slot].mul(DEMAND_MARGIN);
    const demand = { low: x[slot].sub(margin), high: x[slot].add(margin) };
    const room = minOf(demand.low, capacity.sub(demand.high));
    if (!isStrictlyConcave(term) || !isPositive(room)) continue;
    const curve = curveOf(intervals, term);
    const slopeAt = (y: Rational): Interval => curve.slope(point(y));
    // U′ falls strictly, so these two place the optimal demand inside the interval.
    if (slopeAt(demand.low).low.lt(multiplier.high) || slopeAt(demand.high).high.gt(multiplier.low)) continue;
    const largest = decimalExponent(room.div(2));
    for (let exponent = largest; exponent > largest - SMALLEST_DELTA_DECADES; exponent--) {
      const delta = powerOfTen(exponent);
      const lossRate = maxOf(
        slopeAt(demand.low.sub(delta)).high.sub(multiplier.low),
        multiplier.high.sub(slopeAt(demand.high.add(delta)).low),
      );
      if (crossRate.gt(lossRate))
        return { slot, demand, delta, crossGain: crossRate.mul(delta), curvatureLoss: lossRate.mul(delta) };
    }
  }
  return undefined;
}
