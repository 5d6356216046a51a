/** Where the interior-point method starts, and the scales by which it judges. */
import { absOf, largestOf } from "../../arithmetic/field.js";
import type { Float } from "../../arithmetic/floating-point.js";
import type { Derivatives } from "../../arithmetic/jet.js";
import { groupBy } from "../groups.js";
import { type LinkedProblem, perVariable, type Stage, stageOf } from "./stage.js";

export const BASE_DIGITS = 40;
/** The slope of a curve that has gone flat may be the difference of far larger terms. It gets up to so many digits. */
const MOST_HIDDEN_DIGITS = 1000;
/** Newton's method lowers the price of an exponential tail by one e-fold a step; more than this is worth a leap. */
const LONG_FALL = 10;
const MOST_LEAPS = 40;

export const variablesByGood = ({ goodOf, capacities }: LinkedProblem): number[][] => {
  const groups = groupBy(goodOf.keys(), (variable) => goodOf[variable]);
  return capacities.map((_, good) => groups.get(good) ?? []);
};

/** For each good, the size of the terms that make up its marginal utilities. */
export function priceScales(
  { real, problem }: Stage<Float>,
  x: readonly Float[],
  blocks: readonly Derivatives<Float>[],
): Float[] {
  const sizes = perVariable(problem, blocks, ({ gradient, hessian }, i) => [gradient[i], hessian[i][i]]).map(
    ([slope, bend], j) => real.add(absOf(real, slope), absOf(real, real.mul(bend, x[j]))),
  );
  const byGood = variablesByGood(problem).map((variables) => variables.map((j) => sizes[j]));
  return byGood.map((own) => largestOf(real, own));
}

/**
 * A Newton step toward equal logarithms of the marginal utilities, which is exact for exponential tails. It is taken in
 * the goods whose price it lowers by far; nothing if there are none.
 */
function leap(stage: Stage<Float>, x: readonly Float[], blocks: readonly Derivatives<Float>[]): Float[] | undefined {
  const { real, problem, roughLog } = stage;
  const tails = perVariable(problem, blocks, ({ gradient, hessian }, i) => ({
    level: roughLog(gradient[i]),
    /** The demand over which the slope falls by the factor e. */
    run: -real.toNumber(real.div(gradient[i], hessian[i][i])),
  }));
  const next = [...x];
  const slacks = stage.slacks(x).map(real.toNumber);
  for (const [good, variables] of variablesByGood(problem).entries()) {
    const hungry = variables.filter((j) => Number.isFinite(tails[j].level));
    const runs = hungry.reduce((sum, j) => sum + tails[j].run, 0);
    // The barrier needs room, so one e-fold's worth is left over.
    const price = (hungry.reduce((sum, j) => sum + tails[j].level * tails[j].run, 0) - slacks[good]) / runs + 1;
    if (!(runs > 0 && hungry.some((j) => tails[j].level > price + LONG_FALL))) continue;
    const moves = hungry.map((j) => (tails[j].level - price) * tails[j].run);
    const share = moves.reduce(
      (least, move, k) => (move < 0 ? Math.min(least, (-0.9 * real.toNumber(x[hungry[k]])) / move) : least),
      1,
    );
    for (const [k, j] of hungry.entries()) next[j] = real.add(x[j], real.ofNumber(share * moves[k]));
  }
  const isInside = [...next, ...stage.slacks(next)].every((value) => real.compare(value, real.zero) > 0);
  return isInside && next.some((demand, j) => demand !== x[j]) ? next : undefined;
}

export interface Start {
  readonly stage: Stage<Float>;
  readonly x: readonly Float[];
  readonly scales: readonly Float[];
  /** The decades by which the utilities exceed what the cheapest good is worth. */
  readonly hidden: number;
}

export function startOf(problem: LinkedProblem): Start {
  let stage = stageOf(problem, BASE_DIGITS);
  const byGood = variablesByGood(problem);
  let x = problem.goodOf.map((good) => stage.real.of(problem.capacities[good].div(byGood[good].length + 1)));
  for (let leaps = 0; ; leaps++) {
    const { real, roughLog } = stage;
    const blocks = stage.evaluate(x);
    const scales = priceScales(stage, x, blocks);
    const size = roughLog(blocks.reduce((sum, { value }) => real.add(sum, absOf(real, value)), real.zero));
    const worths = scales.map((scale, good) => roughLog(real.mul(scale, real.of(problem.capacities[good]))));
    const hidden = Math.min(MOST_HIDDEN_DIGITS, Math.ceil(Math.max(0, (size - Math.min(...worths)) / Math.LN10) || 0));
    if (hidden + BASE_DIGITS / 2 > real.digits) {
      stage = stageOf(problem, BASE_DIGITS + Math.min(hidden, 2 * real.digits) + BASE_DIGITS / 2);
      continue;
    }
    const next = leaps < MOST_LEAPS ? leap(stage, x, blocks) : undefined;
    if (next) x = next;
    else return { stage, x, scales, hidden: scales.includes(real.zero) ? 0 : hidden };
  }
}
