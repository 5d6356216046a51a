/** `familyResponder` for long runs in doubles: the common cases are solved in place, with nothing allocated. */

import { doubles } from "../../arithmetic/double.js";
import { toDouble } from "../../arithmetic/rational.js";
import { asQuadratic, type Curve, curvatureAt, curveOf, type FamilyTerm } from "../../market/families.js";
import type { StepSizes } from "../../market/state.js";
import { familyResponder } from "./family-response.js";
import type { Message, Offer } from "./offer.js";

/** The numbers of the step and the pair at hand. They are fields, so that no double is boxed to be passed to a function. */
export class Scratch implements Offer<number>, Message<number>, StepSizes<number> {
  theta = 0.5;
  kappa = 0.5;
  nextTheta = 0.5;
  yy = 0.5;
  yq = 0.5;
  qq = 0.5;
  y = 0.5;
  q = 0.5;
  capacity = 0.5;
  maxPrice = 0.5;
  demand = 0.5;
  bid = 0.5;
}

const TIE_SLACK = 1e-14;
const NEWTON_STEPS = 12;

const clamp = (value: number, high: number): number => (value < 0 ? 0 : value > high ? high : value);

/** The payoff is convex where the bid is not clipped, so the maximum is at an end, or at the peak for a bid of 0 or M. */
function chooseAmongPeaks(a: number, b: number, s: Scratch): void {
  const { yy, yq, qq, capacity, maxPrice } = s;
  let best = 0;
  let bestSize = 0;
  for (let candidate = 0; candidate < 4; candidate++) {
    // The peak at the lower demand comes first, since of tied maximisers the least is taken.
    const peak = (a - s.y - ((candidate === 1) === yq > 0 ? yq * maxPrice : 0)) / (b + 2 * yy);
    const y = candidate === 0 ? 0 : candidate === 3 ? capacity : peak;
    if (candidate > 0 && candidate < 3 && !(peak > 0 && peak < capacity)) continue;
    const q = clamp((s.q + yq * y) / (-2 * qq), maxPrice);
    const utility = (a - 0.5 * b * y) * y;
    const onDemand = (yy * y + s.y) * y;
    const onBid = (qq * q + yq * y + s.q) * q;
    const size = Math.abs(utility) + Math.abs(onDemand) + Math.abs(onBid);
    if (candidate > 0 && utility - onDemand - onBid - best <= TIE_SLACK * (size + bestSize)) continue;
    best = utility - onDemand - onBid;
    bestSize = size;
    s.demand = y;
    s.bid = q;
  }
}

/** Newton's method from the last demand, for a payoff that is concave. False if it has not come to rest. */
function climbCurve({ slope, curvature }: Curve<number>, s: Scratch): boolean {
  const { yy, yq, capacity, maxPrice } = s;
  const half = -0.5 / s.qq;
  let y = s.demand;
  for (let steps = 0; steps < NEWTON_STEPS; steps++) {
    const free = (s.q + yq * y) * half;
    const bid = clamp(free, maxPrice);
    const marginal = slope(y);
    const surplus = marginal - s.y - 2 * yy * y - yq * bid;
    const bend = curvature(y, marginal) + 2 * yy + (bid === free ? yq * yq * half : 0);
    const next = y === 0 && surplus <= 0 ? 0 : clamp(y + surplus / bend, capacity);
    // The error after a step is about the square of the step.
    if (Math.abs(next - y) <= 1e-8 * next) {
      s.demand = next;
      s.bid = clamp((s.q + yq * next) * half, maxPrice);
      return true;
    }
    y = next;
  }
  return false;
}

/** For any problem but a strictly concave quadratic one. It finds the offer and the last demand in the scratch. */
export function quickResponder(term: FamilyTerm, capacity: number): (s: Scratch) => void {
  const quadratic = asQuadratic(term);
  const [a, b] = quadratic ? [toDouble(quadratic.a), toDouble(quadratic.b)] : [0, 0];
  const curve = curveOf(doubles, term);
  const leastBend = curvatureAt(curve, capacity);
  let general: ((offer: Offer<number>) => Message<number>) | undefined;
  return (s) => {
    if (s.qq > 0 && quadratic) return chooseAmongPeaks(a, b, s);
    if (s.qq > 0 && leastBend + 2 * s.yy > (s.yq * s.yq) / (2 * s.qq) && climbCurve(curve, s)) return;
    general ??= familyResponder(doubles, term);
    Object.assign(s, general(s));
  };
}
