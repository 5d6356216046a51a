/**
 * Finds, in doubles, every local maximum of a step's objective that may be the global one.
 *
 * On a box, each saving is replaced by a concave function above it, unless U provably bends more than the saving does.
 * The sum is then concave, so its tangent plane at any point that has one bounds the whole box. A box is discarded when
 * that bound falls short of the best payoff found, and cut up while it exceeds what the box is known to hold.
 */
import { doubles } from "../../arithmetic/double.js";
import type { Expression } from "../../arithmetic/expression.js";
import { type Rational, toDouble, ZERO } from "../../arithmetic/rational.js";
import { curvatureFloor } from "../../market/curvature.js";
import { type Box, climber, levelSystem, type Summit } from "./ascent.js";
import type { Offer } from "./offer.js";
import { type Addend, arcAt, objectiveOf, savingOf } from "./payoff.js";
import type { RoughUtility } from "./rough-utility.js";

/** The search for a global maximum ran out of budget. No answer is given in place of a certified one. */
export class UncertifiedError extends Error {}

/** The boxes that one best response may examine, and those left for the whole run. */
const MAX_BOXES = 20_000;
export interface BoxBudget {
  left: number;
}

/** Boxes whose bound is within this share of the payoff's size of the best are kept: far above doubles' rounding. */
const BOUND_SLACK = 1e-10;
/** Where U has no gradient at zero, tangents are taken no nearer to zero than this share of the range. */
const INSET = 1e-13;
/** A slope or a pivot below this share of its terms may be zero. */
export const FAINT = 1e-7;

const valueAt = (addend: Addend<number>, y: number): number => arcAt(doubles, addend, y).value;

/** A concave function that meets the saving at both ends and lies above it between; itself, if U makes up for it. */
function ceilingOf(saving: Addend<number>, jumps: boolean, floor: number, low: number, high: number): Addend<number> {
  let [least, most, arcs] = [0, Number.NEGATIVE_INFINITY, 0];
  for (let k = 0; k < saving.length; k++) {
    if (saving[k].low >= high || (k + 1 < saving.length && saving[k + 1].low <= low)) continue;
    [least, most] = [Math.min(least, saving[k].bend), Math.max(most, saving[k].bend)];
    arcs++;
  }
  const reachesJump = jumps && saving.length > 1 && low < saving[1].low && saving[1].low <= high;
  if (arcs === 0 || (most <= floor && !reachesJump)) return saving;
  // The saving less its most concave part is convex, and so below its secant.
  const value = valueAt(saving, low);
  const slope = (valueAt(saving, high) - value) / (high - low) - (least * (high - low)) / 2;
  return [{ low, value, slope, bend: least }];
}

function boundOver({ low, high }: Box<number>, { at, payoff, onFace }: Summit<number>): number {
  let bound = onFace ? Number.POSITIVE_INFINITY : payoff.value;
  for (let i = 0; i < at.length; i++)
    bound += payoff.gradient[i] * ((payoff.gradient[i] > 0 ? high[i] : low[i]) - at[i]);
  return bound;
}

/**
 * Where to cut one range. By Newton's model the relaxation stays within `excess` of its top only near the top, so the
 * slabs on either side should fall at once. That is only a guess, and each part is bounded in its turn.
 */
function cutsOf(box: Box<number>, axis: number, top: Summit<number>, excess: number, saving: Addend<number>): number[] {
  const [low, high, y] = [box.low[axis], box.high[axis], top.at[axis]];
  const { level, solve } = levelSystem(doubles, top.payoff, FAINT);
  const spread = solve?.(level.map((i) => (i === axis ? 1 : 0)))[level.indexOf(axis)] ?? Number.NaN;
  const reach = 1.5 * Math.sqrt(2 * excess * spread);
  const [from, to] = [y > reach ? Math.max(low, y - reach) : low, Math.min(high, y + reach)];
  if (from < to && to - from < (high - low) / 2) return [from, to].filter((cut) => low < cut && cut < high);
  const margin = (high - low) / 16;
  return [saving.find((arc) => low + margin < arc.low && arc.low < high - margin)?.low ?? (low + high) / 2];
}

export function globalSearch(
  expression: Expression,
  { derivatives: utility, steep }: RoughUtility,
  capacities: readonly Rational[],
  budget: BoxBudget,
): (offers: readonly Offer<number>[]) => Summit<number>[] {
  const whole = { low: capacities.map(() => 0), high: capacities.map(toDouble) };
  const middleOf = ({ low, high }: Box<number>): number[] => low.map((end, i) => (end + high[i]) / 2);
  const inset = steep ? INSET : 0;
  const ranges = capacities.map((high) => ({ low: ZERO, high }));
  const floors = curvatureFloor(expression, ranges)?.map((floor) => toDouble(floor) * (1 - BOUND_SLACK));
  const { climb, climbOut } = climber(doubles, steep);
  let latest: readonly number[] = middleOf(whole);

  function climbInside(
    addends: readonly Addend<number>[],
    box: Box<number>,
    start: readonly number[],
    enough?: (summit: Summit<number>) => boolean,
  ): Summit<number> {
    const objective = objectiveOf(doubles, utility, addends);
    const inside = { low: box.low.map((end, i) => end || inset * box.high[i]), high: box.high };
    const from = start.map((y, i) => Math.min(inside.high[i], Math.max(inside.low[i], y)));
    const summit = climb(objective, inside, from, enough);
    return summit.settled || enough?.(summit) ? summit : climb(objective, inside, middleOf(box), enough);
  }

  return (offers) => {
    const savings = offers.map((offer) => savingOf(doubles, offer));
    const first = climbInside(savings, whole, latest);
    let best = first;
    const worth = savings.reduce((sum, [{ slope }], i) => sum + Math.abs(slope) * whole.high[i], 0);
    const slack = (): number => BOUND_SLACK * (best.payoff.valueSize + worth);
    const fallsShort = (bound: number): boolean => bound < best.payoff.value - slack();

    const open: { box: Box<number>; start: readonly number[] }[] = [{ box: whole, start: first.at }];
    const survivors: { top: Summit<number>; bound: number }[] = [];
    for (let boxes = 0; boxes < open.length; boxes++) {
      if (boxes >= MAX_BOXES || (boxes > 0 && budget.left-- <= 0))
        throw new UncertifiedError(`no best response could be certified within ${boxes} boxes`);
      const { box, start } = open[boxes];
      const ceilings = savings.map((saving, i) =>
        ceilingOf(saving, offers[i].qq <= 0, floors?.[i] ?? 0, box.low[i], box.high[i]),
      );
      const isConcave = ceilings.every((ceiling, i) => ceiling === savings[i]);
      const top =
        isConcave && boxes === 0 ? first : climbInside(ceilings, box, start, (at) => fallsShort(boundOver(box, at)));
      const bound = boundOver(box, top);
      if (Number.isNaN(bound))
        throw new UncertifiedError("the utility is beyond the range of the search for a best response");
      if (fallsShort(bound)) continue;

      const gapsAt = (at: readonly number[]): number[] =>
        at.map((y, i) => valueAt(ceilings[i], y) - valueAt(savings[i], y));
      let gaps = gapsAt(top.at);
      const value = gaps.reduce((rest, gap) => rest - gap, top.payoff.value);
      if (value > best.payoff.value + slack()) best = climbInside(savings, whole, top.at);
      if (bound - value <= slack()) {
        // A relaxation with a level ridge may meet the objective at several points of it, and all must be found.
        gaps = gapsAt(middleOf(box));
        if (isConcave || Math.max(...gaps) <= slack() || levelSystem(doubles, top.payoff, FAINT).solve) {
          survivors.push({ top, bound });
          continue;
        }
      } else if (bound - top.payoff.value > top.payoff.value - value) {
        gaps = box.high.map((end, i) => (end - box.low[i]) / (whole.high[i] || 1));
      }
      const axis = gaps.indexOf(Math.max(...gaps));
      const cuts = cutsOf(box, axis, top, bound - best.payoff.value + slack(), savings[axis]);
      for (const [part, low] of [box.low[axis], ...cuts].entries()) {
        const high = cuts[part] ?? box.high[axis];
        open.push({ box: { low: box.low.with(axis, low), high: box.high.with(axis, high) }, start: top.at });
      }
    }

    latest = best.at;
    const found: Summit<number>[] = [];
    for (const { top, bound } of survivors) {
      if (fallsShort(bound)) continue;
      const isFinal = top === first && top.at.every((y, i) => inset === 0 || y > inset * whole.high[i]);
      const summit = isFinal ? top : climbOut(objectiveOf(doubles, utility, savings), whole, top.at);
      if (!found.some(({ at }) => at.every((y, i) => Math.abs(y - summit.at[i]) <= 1e-9 * y))) found.push(summit);
    }
    if (!found.some(({ payoff }) => payoff.value >= best.payoff.value - 3 * slack()))
      throw new UncertifiedError("the search for a best response did not come to rest");
    return found;
  };
}
