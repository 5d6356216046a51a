/**
 * The global maximiser of (15) for a utility outside the families, in any number of coupled goods.
 *
 * The payoff is U(y) − Σ leastTax(y_l): concave plus convex. Where U provably bends more than the taxes do, one climb
 * finds the maximum. Elsewhere a branch and bound in doubles, with secants above the convex part, discards every box
 * that cannot hold it. The boxes that survive are climbed at full precision, and the best result is taken.
 */
import { doubles } from "../../arithmetic/double.js";
import { differentiateInDoubles } from "../../arithmetic/double-jet.js";
import type { Expression } from "../../arithmetic/expression.js";
import { absOf, clip, InexactError, largestOf, type Real, sumOf } from "../../arithmetic/field.js";
import { type Differentiated, differentiate } from "../../arithmetic/jet.js";
import { factorSymmetric } from "../../arithmetic/linear-system.js";
import { fromDouble, powerOfTen, type Rational, roundingSlack, toDouble, ZERO } from "../../arithmetic/rational.js";
import { curvatureFloor } from "../../market/curvature.js";
import { type Box, climber, type Objective, type Summit } from "./ascent.js";
import { bestBid, leastTax, mapOffer, marginalTax, type Offer, type Responder } from "./offer.js";

/** The search for a global maximum ran out of budget. No answer is given in place of a certified one. */
export class UncertifiedError extends Error {}

/** The boxes that one best response may examine, and those left for the whole run. */
const MAX_BOXES = 20_000;
export interface BoxBudget {
  left: number;
}

/** Boxes whose bound is within this share of the payoff's size of the best are kept: far above doubles' rounding. */
const BOUND_SLACK = 1e-10;

/** A function of one demand, with its first two derivatives. */
type Addend<T> = (y: T) => readonly [value: T, slope: T, bend: T];

function objectiveOf<T>(real: Real<T>, utility: Differentiated<T>, addends: readonly Addend<T>[]): Objective<T> {
  const { add, mul } = real;
  const size = (values: readonly T[]): T =>
    sumOf(
      real,
      values.map((value) => absOf(real, value)),
    );
  return (at, frozen) => {
    const { value, gradient, hessian } = utility(at, frozen);
    const extra = at.map((y, i) => addends[i](y));
    const values = [value, ...extra.map(([part]) => part)];
    const slopeSizes = gradient.map((slope, i) =>
      size([slope, extra[i][1], ...hessian[i].map((bend, j) => mul(bend, at[j]))]),
    );
    return {
      value: sumOf(real, values),
      gradient: gradient.map((slope, i) => add(slope, extra[i][1])),
      hessian: hessian.map((row, i) => row.with(i, add(row[i], extra[i][2]))),
      valueSize: size([...values, ...slopeSizes.map((slope, i) => mul(slope, at[i]))]),
      slopeSizes,
    };
  };
}

/** The second derivative of −leastTax, where the best bid is clipped or where it is free to follow the demand. */
function convexity<T>({ add, sub, mul, div, neg }: Real<T>, { yy, yq, qq }: Offer<T>, free: boolean): T {
  return free ? sub(div(mul(yq, yq), add(qq, qq)), add(yy, yy)) : neg(add(yy, yy));
}

/** The most that −leastTax bends upward. Where the best bid jumps from one end to the other, it has a kink. */
const mostConvexity = (offer: Offer<number>): number =>
  offer.qq > 0 || offer.yq === 0 ? convexity(doubles, offer, offer.qq > 0) : Number.POSITIVE_INFINITY;

function taxAddend<T>(real: Real<T>, offer: Offer<T>, tilt: T = real.zero): Addend<T> {
  const { zero, add, mul, neg, compare } = real;
  return (y) => {
    const bid = bestBid(real, offer, y);
    const clipped = compare(bid, zero) <= 0 || compare(bid, offer.maxPrice) >= 0;
    return [
      neg(add(leastTax(real, offer, y), mul(tilt, y))),
      neg(add(marginalTax(real, offer, y), tilt)),
      convexity(real, offer, !clipped),
    ];
  };
}

const climbInDoubles = climber(doubles);
const middleOf = ({ low, high }: Box<number>): number[] => low.map((end, i) => (end + high[i]) / 2);

/** A point in each part of the box that may hold the global maximum. */
function branchAndBound(
  utility: Differentiated<number>,
  offers: readonly Offer<number>[],
  whole: Box<number>,
  budget: BoxBudget,
): (readonly number[])[] {
  const gain = (i: number, y: number): number => -leastTax(doubles, offers[i], y);
  let best = Number.NEGATIVE_INFINITY;
  let size = 0;
  const open: Box<number>[] = [whole];
  const survivors: { at: readonly number[]; bound: number }[] = [];
  for (let boxes = 0; boxes < open.length; boxes++) {
    if (boxes >= MAX_BOXES || budget.left-- <= 0) {
      throw new UncertifiedError(`no best response could be certified within ${boxes} boxes`);
    }
    const { low, high } = open[boxes];
    const secants = low.map((end, i): Addend<number> => {
      const base = gain(i, end);
      const slope = high[i] > end ? (gain(i, high[i]) - base) / (high[i] - end) : 0;
      // A cost of yy·y² with yy > 0 is the one part that is not convex, so it is kept whole.
      const bow = Math.max(0, offers[i].yy);
      return (y) => [base + (slope + bow * (high[i] - y)) * (y - end), slope + bow * (high[i] + end - 2 * y), -2 * bow];
    });
    const { at, payoff } = climbInDoubles(objectiveOf(doubles, utility, secants), open[boxes], middleOf(open[boxes]));
    // U plus the secants is concave, so its tangent plane bounds it even if the climb stopped short.
    const shortfall = sumOf(
      doubles,
      payoff.gradient.map((slope, i) => slope * ((slope > 0 ? high[i] : low[i]) - at[i])),
    );
    const bound = payoff.value + shortfall;
    if (Number.isNaN(bound))
      throw new UncertifiedError("the utility is beyond the range of the search for a best response");
    const gaps = at.map((y, i) => secants[i](y)[0] - gain(i, y));
    const value = payoff.value - sumOf(doubles, gaps);
    if (value > best)
      [best, size] = [
        value,
        payoff.valueSize +
          sumOf(
            doubles,
            high.map((end, i) => Math.abs(offers[i].y) * end),
          ),
      ];
    if (bound < best - BOUND_SLACK * size) continue;
    if (bound - value <= BOUND_SLACK * size) {
      survivors.push({ at, bound });
      continue;
    }
    const widths =
      shortfall > bound - value - shortfall ? high.map((end, i) => (end - low[i]) / (whole.high[i] || 1)) : gaps;
    const axis = widths.indexOf(Math.max(...widths));
    const cut = (low[axis] + high[axis]) / 2;
    open.push({ low, high: high.with(axis, cut) }, { low: low.with(axis, cut), high });
  }
  return survivors.filter(({ bound }) => bound >= best - BOUND_SLACK * size).map(({ at }) => at);
}

function seedFinder(
  expression: Expression,
  capacities: readonly Rational[],
  budget: BoxBudget,
): (offers: readonly Offer<number>[]) => (readonly number[])[] {
  const utility = differentiateInDoubles(expression, capacities.length);
  const floor = curvatureFloor(
    expression,
    capacities.map((high) => ({ low: ZERO, high })),
  )?.map(toDouble);
  const whole = { low: capacities.map(() => 0), high: capacities.map(toDouble) };
  let latest: readonly number[] = middleOf(whole);
  return (offers) => {
    const objective = objectiveOf(
      doubles,
      utility,
      offers.map((offer) => taxAddend(doubles, offer)),
    );
    if (offers.every((offer, i) => mostConvexity(offer) <= (floor?.[i] ?? 0) * (1 - BOUND_SLACK))) {
      // The payoff is concave, so any start will do. The last answer is near, unless its slopes may have no value.
      latest = climbInDoubles(
        objective,
        whole,
        latest.map((y, i) => y || whole.high[i] / 1024),
      ).at;
      return [latest];
    }
    const summits = branchAndBound(utility, offers, whole, budget).map(
      (start) => climbInDoubles(objective, whole, start).at,
    );
    const near = (a: readonly number[], b: readonly number[]): boolean =>
      a.every((y, i) => Math.abs(y - b[i]) <= 1e-9 * y);
    return summits.filter((summit, index) => summits.findIndex((other) => near(summit, other)) === index);
  };
}

export function formulaResponder<T>(
  real: Real<T>,
  expression: Expression,
  capacities: readonly Rational[],
  budget: BoxBudget,
): Responder<T> {
  if (!Number.isFinite(real.digits)) throw new InexactError("the best response to a general formula is not rational");
  const { zero, add, sub, mul, div, compare } = real;
  const isDoubles = (real as unknown) === doubles;
  const utility = isDoubles
    ? (differentiateInDoubles(expression, capacities.length) as unknown as Differentiated<T>)
    : differentiate(real, expression, 2);
  const findSeeds = seedFinder(expression, capacities, budget);
  const climb = climber(real);
  const whole = { low: capacities.map(() => zero), high: capacities.map((capacity) => real.of(capacity)) };
  const slack = roundingSlack(real);
  const faint = real.of(powerOfTen(-Math.ceil(real.digits * 0.4)));

  /** Whether `next` pays more than `best`, or as much with less demand in the first good where they differ. */
  function beats(next: Summit<T>, best: Summit<T>): boolean {
    const gain = sub(next.payoff.value, best.payoff.value);
    if (compare(absOf(real, gain), mul(slack, add(next.payoff.valueSize, best.payoff.valueSize))) > 0)
      return compare(gain, zero) > 0;
    const differs = next.at.findIndex(
      (y, i) => compare(absOf(real, sub(y, best.at[i])), mul(faint, whole.high[i])) > 0,
    );
    return differs >= 0 && compare(next.at[differs], best.at[differs]) < 0;
  }

  function liesOnRidge({ payoff: { gradient, hessian, slopeSizes } }: Summit<T>): boolean {
    const level = [...gradient.keys()].filter((i) => compare(absOf(real, gradient[i]), mul(faint, slopeSizes[i])) <= 0);
    const matrix = level.map((i) => level.map((j) => real.neg(hessian[i][j])));
    return !factorSymmetric(
      real,
      matrix,
      (pivot, row) => compare(pivot, mul(faint, absOf(real, matrix[row][row]))) > 0,
    );
  }

  return (offers) => {
    const tilted = (axis: number, tilt: T): Objective<T> =>
      objectiveOf(
        real,
        utility,
        offers.map((offer, i) => taxAddend(real, offer, i === axis ? tilt : zero)),
      );
    const objective = tilted(-1, zero);
    const summits = findSeeds(offers.map((offer) => mapOffer(offer, real.toNumber))).map((seed) =>
      climb(
        objective,
        whole,
        seed.map((y, i) => clip(real, isDoubles ? (y as T) : real.of(fromDouble(y)), zero, whole.high[i])),
      ),
    );
    if (summits.length === 0 || summits.some(({ settled }) => !settled)) {
      throw new UncertifiedError("the search for a best response did not come to rest");
    }
    let best = summits.reduce((leader, next) => (beats(next, leader) ? next : leader));
    if (liesOnRidge(best)) {
      // A whole ridge ties. A faint extra price on each good in turn slides the choice to the ridge's least end.
      let box: Box<T> = whole;
      for (const axis of offers.keys()) {
        if (compare(best.at[axis], zero) > 0) {
          const tilt = mul(faint, largestOf(real, [div(best.payoff.valueSize, whole.high[axis])], faint));
          const slid = climb(objective, box, climb(tilted(axis, tilt), box, best.at).at);
          if (slid.settled && beats(slid, best)) best = slid;
        }
        box = { low: box.low.with(axis, best.at[axis]), high: box.high.with(axis, best.at[axis]) };
      }
    }
    return best.at.map((demand, i) => ({ demand, bid: bestBid(real, offers[i], demand) }));
  };
}
