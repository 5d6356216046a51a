/**
 * The best deviation in one block of goods, by branch and bound in exact and interval arithmetic. On each box the
 * utility lies below a parabola in each good, and parabola plus tax saved is maximised exactly. For a quadratic
 * utility the parabola is the utility, so the first bound is the answer.
 */

import { ifExact } from "../../arithmetic/field.js";
import { checkpoint } from "../../arithmetic/interruption.js";
import { type Interval, intervals, isPoint, midpoint, point } from "../../arithmetic/interval.js";
import { compileWithLimits, differentiateWithLimits } from "../../arithmetic/limit.js";
import { roundToDigits } from "../../arithmetic/number-text.js";
import {
  isPositive,
  maxOf,
  minOf,
  powerOfTen,
  type Rational,
  ratio,
  rationals,
  total,
  ZERO,
} from "../../arithmetic/rational.js";
import { curvatureFloor } from "../../market/curvature.js";
import { asQuadratic, curvatureAt, curveOf } from "../../market/families.js";
import type { Block } from "../../market/utility.js";
import type { Message } from "../response/offer.js";
import { type BidRule, type Parabola, type Peak, peakAgainst, type TaxForm } from "./tax-form.js";

/** What an agent may choose in one good, and what it chose. */
export interface Choice {
  readonly sent: Message<Rational>;
  readonly capacity: Rational;
  readonly form: TaxForm;
}

export interface Deviation {
  readonly messages: readonly Message<Rational>[];
  /** These messages gain at least this. */
  readonly gain: Rational;
  /** No message gains more than this; absent where the search ended without such a bound. */
  readonly mostGain?: Rational;
}

/** `sign` stops as soon as any gain is proved; `size` goes on until the best gain is known to nine digits. */
export type Goal = "sign" | "size";

const MAX_BOXES: Record<Goal, number> = { sign: 120, size: 600 };
const GAIN_TOLERANCE = powerOfTen(-9);
const MOST_PENALTY_EDGES = 8;
const HALF = ratio(1, 2);
/** The share of a range that is kept on either side of a peak. */
const PEAK_REACH = ratio(1, 32);
const NO_UTILITY: Parabola = [ZERO, ZERO, ZERO];

interface UtilityBounds {
  readonly value: (at: readonly Rational[]) => Interval;
  readonly gradient: (at: readonly Rational[], box: readonly Interval[]) => readonly Interval[];
  readonly leastCurvature: (box: readonly Interval[]) => readonly Rational[];
}

function boundsOf(block: Block): UtilityBounds {
  if (block.curve) {
    const curve = curveOf(intervals, block.curve);
    const { value, slope } = curve;
    return {
      value: ([y]) => value(point(y)),
      gradient: ([y], [range]) => [isPoint(range) ? intervals.zero : slope(point(y))],
      leastCurvature: ([range]) => [isPoint(range) ? ZERO : curvatureAt(curve, point(range.high)).low],
    };
  }
  const value = compileWithLimits(intervals, block.expression);
  // Where U has no gradient, the limit of its gradients is still the slope of a plane above it.
  const derivatives = differentiateWithLimits(intervals, block.expression, 1);
  return {
    value: (at) => value(at.map(point)),
    gradient: (at, box) => derivatives(at.map(point), (index) => isPoint(box[index])).gradient,
    leastCurvature: (box) => curvatureFloor(block.expression, box) ?? box.map(() => ZERO),
  };
}

/** A box that lies on one side of each penalty edge, with the rules that hold there. */
interface Region {
  readonly box: readonly Interval[];
  readonly rules: readonly (readonly BidRule[])[];
  /** Where to take the tangent, if not in the middle. */
  readonly anchor?: readonly Rational[];
}

/** The penalised side is taken with its edge. That can only raise its bound, and the other side covers the edge. */
function regionsOf(choices: readonly Choice[]): Region[] {
  return choices.reduce<Region[]>(
    (regions, { capacity, form: { rules, penalised } }) =>
      regions.flatMap((region) => {
        const side = (low: Rational, high: Rational, own: readonly BidRule[]): Region => ({
          box: [...region.box, { low, high }],
          rules: [...region.rules, own],
        });
        return penalised
          ? [side(ZERO, penalised.edge, rules), side(penalised.edge, capacity, penalised.rules)]
          : [side(ZERO, capacity, rules)];
      }),
    [{ box: [], rules: [] }],
  );
}

/** slope·(y − t) − curvature·(y − t)²/2 */
function tangentParabola(t: Rational, slope: Rational, curvature: Rational): Parabola {
  const { add, mul } = rationals;
  const half = mul(curvature, HALF);
  return [mul(add(slope, mul(half, t)), t).neg(), add(slope, mul(curvature, t)), half.neg()];
}

function peakInRange(
  form: readonly BidRule[],
  { low, high }: Interval,
  t: Rational,
  slope: Interval,
  curvature: Rational,
): Peak {
  if (isPoint(slope)) return peakAgainst(form, tangentParabola(t, slope.low, curvature), low, high);
  const left = peakAgainst(form, tangentParabola(t, slope.low, curvature), low, t);
  const right = peakAgainst(form, tangentParabola(t, slope.high, curvature), t, high);
  return right.value.gt(left.value) ? right : left;
}

/**
 * In one good the parabola's peak is near the true one, so it gets a narrow range of its own, and tangents at the cuts
 * dispose of the rest. Nothing where the peak is no guide.
 */
function partsAround(region: Region, peak: Rational): Region[] | undefined {
  const [{ low, high }] = region.box;
  const reach = roundToDigits(high.sub(low).mul(PEAK_REACH), 1);
  const centre = peak.div(reach).round().mul(reach);
  const [from, to] = [maxOf(low, centre.sub(reach)), minOf(high, centre.add(reach))];
  if (!isPositive(peak)) return undefined;
  const part = (start: Rational, end: Rational, anchor: Rational): Region[] =>
    start.lt(end) ? [{ ...region, box: [{ low: start, high: end }], anchor: [anchor] }] : [];
  return [...part(from, to, peak), ...part(low, from, from), ...part(to, high, to)];
}

export function bestDeviation(block: Block, choices: readonly Choice[], goal: Goal): Deviation {
  const utility = boundsOf(block);
  const sent = choices.map((choice) => choice.sent.demand);
  const isQuadratic = block.curve !== undefined && asQuadratic(block.curve) !== undefined;
  let best: Deviation = { messages: choices.map((choice) => choice.sent), gain: ZERO };
  if (choices.length > MOST_PENALTY_EDGES) return best;

  let utilitySent: Interval | undefined;
  const utilityGain = (at: readonly Rational[]): Interval => {
    if (at.every((y, index) => y.equals(sent[index]))) return intervals.zero;
    utilitySent ??= utility.value(sent);
    return intervals.sub(utility.value(at), utilitySent);
  };

  function attempt(at: readonly Rational[]): void {
    const peaks = choices.map(({ form: { rules, penalised } }, index) =>
      peakAgainst(penalised?.edge.lt(at[index]) ? penalised.rules : rules, NO_UTILITY, at[index], at[index]),
    );
    const gain = ifExact(() => utilityGain(at).low.add(total(peaks.map(({ value }) => value))));
    if (gain?.gt(best.gain)) best = { messages: peaks.map(({ demand, bid }) => ({ demand, bid })), gain };
  }

  function boundFrom(anchor: readonly Rational[], { box, rules }: Region): { bound: Rational; at: Rational[] } {
    const slopes = utility.gradient(anchor, box);
    const curvatures = utility.leastCurvature(box);
    const peaks = rules.map((form, index) =>
      peakInRange(form, box[index], anchor[index], slopes[index], curvatures[index]),
    );
    const bound = utilityGain(anchor).high.add(total(peaks.map(({ value }) => value)));
    const tidy = (y: Rational, { low, high }: Interval): Rational =>
      isQuadratic ? y : minOf(high, maxOf(low, roundToDigits(y, 15)));
    return { bound, at: peaks.map(({ demand }, index) => tidy(demand, box[index])) };
  }

  const open = regionsOf(choices);
  let mostGain = ZERO;
  for (const [boxes, region] of open.entries()) {
    checkpoint();
    if (boxes >= MAX_BOXES[goal]) return best;
    const { box } = region;
    // Anchored at the demand sent, the bound is exactly zero there: only so can a profile be confirmed stationary.
    const holdsSent = box.every(({ low, high }, index) => low.lte(sent[index]) && sent[index].lte(high));
    const anchor = holdsSent && !(region.anchor && isPositive(best.gain)) ? sent : region.anchor;
    const result =
      (anchor && ifExact(() => boundFrom(anchor, region))) || ifExact(() => boundFrom(box.map(midpoint), region));
    if (!result) return best;
    if (result.bound.gt(best.gain)) attempt(result.at);
    // A penalty may be a bonus, whose best point is then just past the edge.
    if (result.bound.gt(best.gain) && choices.some(({ form }, index) => form.penalised?.edge.equals(box[index].low)))
      attempt(box.map(midpoint));
    if (goal === "sign" && isPositive(best.gain)) return best;
    // A gain cannot be known more closely than the utility is.
    const blur = goal === "size" && utilitySent ? utilitySent.high.sub(utilitySent.low).mul(16) : ZERO;
    if (result.bound.lte(total([best.gain, rationals.mul(best.gain, GAIN_TOLERANCE), blur])) || box.every(isPoint)) {
      mostGain = maxOf(mostGain, result.bound);
      continue;
    }
    const parts = goal === "size" && box.length === 1 ? partsAround(region, result.at[0]) : undefined;
    if (parts) {
      open.push(...parts);
      continue;
    }
    const widths = box.map(({ low, high }, index) =>
      isPoint(box[index]) ? ZERO : high.sub(low).div(choices[index].capacity),
    );
    const axis = widths.indexOf(widths.reduce(maxOf));
    const cut = midpoint(box[axis]);
    open.push(
      { rules: region.rules, box: box.with(axis, { ...box[axis], high: cut }) },
      { rules: region.rules, box: box.with(axis, { ...box[axis], low: cut }) },
    );
  }
  return { ...best, mostGain: maxOf(mostGain, best.gain) };
}
