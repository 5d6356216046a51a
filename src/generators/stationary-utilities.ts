/** Utilities under which a given demand is an agent's best. */

import { doubles } from "../arithmetic/double.js";
import { ifExact } from "../arithmetic/field.js";
import { differentiate } from "../arithmetic/jet.js";
import { roundToDigits } from "../arithmetic/number-text.js";
import {
  fromDouble,
  isNegative,
  isPositive,
  isZero,
  maxOf,
  minOf,
  ONE,
  type Rational,
  rationals,
  toDouble,
  ZERO,
} from "../arithmetic/rational.js";
import { curvatureAt, curveOf, type FamilyName, type FamilyTerm } from "../market/families.js";
import type { Utility } from "../market/utility.js";
import type { Choice } from "../mechanism/judge/deviation.js";
import type { BidRule } from "../mechanism/judge/tax-form.js";
import type { Draw } from "./draw.js";
import { couplingWorth, demandInUnits, drawCoupling, drawTerm, type Scale, utilityWithCoupling } from "./utilities.js";

const { add, sub, mul, div } = rationals;

/** What a utility must do in one good: have this slope at this demand, and at least this curvature on [0, capacity]. */
export interface Need {
  readonly demand: Rational;
  readonly slope: Rational;
  readonly curvature: Rational;
  readonly capacity: Rational;
  /** Whether the demand is at a bound, and would stay there if the slope were a little off. */
  readonly hasMargin: boolean;
}

type ScaledNeed = Need & { readonly scale: Scale };

/**
 * The least b at which no other demand beats the one sent, for a utility with this slope there and the curvature b. Under
 * one rule for the bid, a move by d gains h0 + h1·d + h2·d² − b·d²/2. So b/2 is the largest value of a parabola in 1/d.
 */
export function leastCurvature(
  { sent: { demand }, capacity, form: { rules, penalised } }: Choice,
  slope: Rational,
): Rational {
  const bounds = (side: readonly BidRule[], low: Rational, high: Rational): Rational[] =>
    side.flatMap(({ legal = [low, high], saving: [c0, c1, h2] }) => {
      const [from, to] = [sub(maxOf(low, legal[0]), demand), sub(minOf(high, legal[1]), demand)];
      if (from.gt(to)) return [];
      const bend = mul(h2, demand);
      const [h0, h1] = [add(mul(add(bend, c1), demand), c0), add(add(add(bend, bend), c1), slope)];
      const vertex = isNegative(h0) && !isZero(h1) ? [div(h0.mul(-2), h1)] : [];
      return [from, to, ...vertex.filter((d) => from.lt(d) && d.lt(to))]
        .filter((d) => !isZero(d))
        .map((d) => add(div(add(div(h0, d), h1), d), h2));
    });
  const beyond = penalised ? bounds(penalised.rules, penalised.edge, capacity) : [];
  return [...bounds(rules, ZERO, penalised?.edge ?? capacity), ...beyond].reduce(maxOf, ZERO).mul(2);
}

/** The quadratic that just meets the need. */
export const flattestTerm = ({ demand, slope, curvature: b }: Need): FamilyTerm => ({
  family: isZero(b) ? "linear" : "quadratic",
  a: add(slope, mul(b, demand)),
  b,
});

/** A term of the family that meets the need, or a quadratic where the family has none with rational coefficients. */
export function fitTerm(draw: Draw, family: FamilyName, need: ScaledNeed): FamilyTerm {
  const { demand, slope, curvature, capacity, scale, hasMargin } = need;
  if (family === "linear" && isZero(curvature)) return flattestTerm(need);
  if (family !== "linear" && family !== "quadratic" && isPositive(slope)) {
    const shape = { ...drawTerm(draw, family, scale, true), a: ONE };
    const curve = curveOf(doubles, shape);
    const factor = toDouble(slope) / curve.slope(toDouble(demand));
    // Every family bends least at the capacity.
    if (factor > 0 && factor < 1e100 && factor * curvatureAt(curve, toDouble(capacity)) > toDouble(curvature)) {
      const exact = ifExact(() => curveOf(rationals, shape).slope(demand));
      if (exact) return { ...shape, a: slope.div(exact) };
      if (hasMargin) return { ...shape, a: roundToDigits(fromDouble(factor), 4) };
    }
  }
  return flattestTerm({ ...need, curvature: maxOf(curvature, drawTerm(draw, "quadratic", scale, true).b) });
}

/** A utility that couples the agent's first two goods. The coupling is concave, so it only adds to the curvature. */
export function fitCoupled(draw: Draw, needs: readonly ScaledNeed[]): Utility {
  const [first, second] = needs;
  const coupling = drawCoupling(draw, "quadratic-form", demandInUnits(0, first.scale), demandInUnits(1, second.scale));
  const demands = needs.map(({ demand }) => demand);
  const pull = differentiate(rationals, couplingWorth(coupling, first.scale), 1)(demands).gradient;
  const terms = needs.map((need, at) => fitTerm(draw, "quadratic", { ...need, slope: need.slope.sub(pull[at]) }));
  return utilityWithCoupling(terms, coupling, first.scale);
}
