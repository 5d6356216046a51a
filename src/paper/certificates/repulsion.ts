/** With the weight 1/κ, the optimum stops being a resting point of (15) once κ is large. docs/claims.md has each argument. */

import { formatInterval, type Interval, intervals, isPoint, point } from "../../arithmetic/interval.js";
import { decimalExponent, formatBriefly } from "../../arithmetic/number-text.js";
import { isPositive, maxOf, minOf, powerOfTen, type Rational, ZERO } from "../../arithmetic/rational.js";
import { type Explanation, type Violation, violated } from "../../claims/claim.js";
import { fractionInPython } from "../../claims/limits/python.js";
import { derivation, memberName, tuple } from "../../claims/support/work.js";
import { curveOf, isStrictlyConcave } from "../../market/families.js";
import type { Market } from "../../market/market.js";
import { type Bracket, multiplierBracket } from "../../market/optimum/multiplier-bracket.js";
import type { Case } from "../../market/state.js";
import type { PaperMechanism } from "../mechanism.js";
import { bidsComeLoose } from "../reading.js";

export const REPULSION_FAILURES = {
  "optimum-repels": "the optimum repels once κ is large",
  "multiplier-above-m": "the multiplier is above every legal bid",
};

export const pythonOptimum = (good: number, { x, multiplier }: Bracket): string =>
  `optimum, price = [${x.map(fractionInPython).join(", ")}], ${fractionInPython(multiplier.low)}\nrequire_optimum(${good}, optimum, price)`;

const DEMAND_MARGIN = powerOfTen(-9);
const SMALLEST_DELTA_DECADES = 40;

/** Proof that an agent near the optimum gains, once κ is large, by bidding 0 or M and moving its demand by δ. */
interface Repulsion {
  /** The least that is gained as κ → ∞. */
  readonly gain: Rational;
  readonly explain: () => Explanation;
}

function repulsionOf(market: Market, good: number, bracket: Bracket): Repulsion | undefined {
  const { terms, x, multiplier } = bracket;
  const { name, capacity } = market.goods[good];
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
    // U′ falls strictly, so these two place the optimal demand inside `demand`.
    if (slopeAt(demand.low).low.lt(multiplier.high) || slopeAt(demand.high).high.gt(multiplier.low)) continue;
    const largest = decimalExponent(room.div(2));
    for (let exponent = largest; exponent > largest - SMALLEST_DELTA_DECADES; exponent--) {
      const delta = powerOfTen(exponent);
      const lossRate = maxOf(
        slopeAt(demand.low.sub(delta)).high.sub(multiplier.low),
        multiplier.high.sub(slopeAt(demand.high.add(delta)).low),
      );
      const gain = crossRate.sub(lossRate).mul(delta);
      if (!isPositive(gain)) continue;
      const explain = (): Explanation => ({
        sentence: `Near the optimum of ${name} (λ = ${formatInterval(multiplier)}, γ = ${formatBriefly(gamma)}), ${memberName(market, good, slot)} gains at least ${formatBriefly(gain)} − M²/κ by bidding 0 or M and moving its demand ${formatBriefly(delta)} away from ${formatInterval(demand)}.`,
        work: [
          derivation("The gain from leaving the optimum", [
            ["optimum x*", tuple(x)],
            ["multiplier λ", formatInterval(multiplier)],
            ["move δ", delta],
            ["gained on the cross term, at least: λ·M·δ/(2γ)", crossRate.mul(delta)],
            ["lost to curvature, at most: δ·|U′(x* ± δ) − λ|", lossRate.mul(delta)],
            ["net gain as κ → ∞, at least", gain],
          ]),
        ],
        python: `${pythonOptimum(good, bracket)}\nrequire_repulsion(${good}, ${slot}, optimum[${slot}], price, ${fractionInPython(delta)})`,
      });
      return { gain, explain };
    }
  }
  return undefined;
}

/** Proof that x and w cannot tend to the optimum and its multipliers. */
export function unreachableOptimum({ market }: Case, { reading }: PaperMechanism): Violation | undefined {
  const { maxPrice } = market.parameters;
  for (const [good, { name }] of market.goods.entries()) {
    const bracket = multiplierBracket(market, good);
    if (!bracket) continue;
    const { multiplier, x } = bracket;
    if (multiplier.low.gt(maxPrice)) {
      return violated("multiplier-above-m", multiplier.low.sub(maxPrice), () => ({
        sentence: `The multiplier of ${name} is ${formatInterval(multiplier)}, but w averages bids that never exceed M = ${formatBriefly(maxPrice)}.`,
        work: [
          derivation("The price that is needed", [
            ["optimum x*", tuple(x)],
            ["multiplier λ", formatInterval(multiplier)],
            ["λ − M, at least", multiplier.low.sub(maxPrice)],
          ]),
        ],
        python: `${pythonOptimum(good, bracket)}\nrequire(price > M, "no average of legal bids reaches the multiplier")`,
      }));
    }
    const repulsion = bidsComeLoose(reading) ? repulsionOf(market, good, bracket) : undefined;
    if (!repulsion) continue;
    const enough = maxPrice.mul(maxPrice).div(repulsion.gain);
    return violated("optimum-repels", repulsion.gain, () => {
      const { sentence, ...evidence } = repulsion.explain();
      return {
        ...evidence,
        sentence: `${sentence} That is positive for every κ above ${formatBriefly(enough)}, and κ grows without bound, so the run cannot settle there.`,
      };
    });
  }
  return undefined;
}

/** Proof that (48) has no bound: calm bids draw w to the multiplier, and there the optimum repels. */
export function endlessJumps({ market }: Case, { reading }: PaperMechanism): Violation | undefined {
  if (!bidsComeLoose(reading)) return undefined;
  for (const good of market.goods.keys()) {
    const bracket = market.start.p[good].every(isPositive) ? multiplierBracket(market, good) : undefined;
    if (!bracket?.terms.every(isStrictlyConcave) || !bracket.multiplier.high.lt(market.parameters.maxPrice)) continue;
    const repulsion = repulsionOf(market, good, bracket);
    if (!repulsion) continue;
    return violated("bids-keep-jumping", repulsion.gain, () => {
      const { sentence, work, python } = repulsion.explain();
      return {
        sentence: `A bound would leave nearly every step without a jump in the bids. The utilities are strictly concave, the opening bids positive and λ below M, so such steps would draw w to λ again and again. But there the bids jump. ${sentence}`,
        work,
        python: `${python}\nrequire(min(b[${good}]) > 0 and min(start["p"][${good}]) > 0 and price < M, "steps without a jump draw w to the multiplier")`,
      };
    });
  }
  return undefined;
}
