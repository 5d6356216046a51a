/**
 * Problem (1) for any concave utilities. The barrier keeps every iterate strictly inside, so infinite slopes at zero
 * are never met and flat directions need no special case. The precision grows as the barrier's weight μ falls. After
 * each stage the iterate is snapped to the bounds that it is approaching, and judged by its KKT residual alone.
 */
import type { Decimal } from "../../arithmetic/decimal.js";
import { largestOf, sumOf } from "../../arithmetic/field.js";
import { groupBy } from "../groups.js";
import { centre, type Iterate, type LinkedProblem, perVariable, type Stage, stageOf } from "./barrier.js";
import { goodResiduals } from "./kkt.js";

export interface LinkedOptimum {
  readonly x: readonly Decimal[];
  readonly multipliers: readonly Decimal[];
  /** The marginal utilities; where a bundle has none (Cobb–Douglas at zero), their limit along the path taken. */
  readonly slopes: readonly Decimal[];
}

const BASE_DIGITS = 40;
/** A good whose utilities flatten out is still judged against this share of the prices that it began with. */
const LEAST_SCALE = "1e-30";

const variablesByGood = ({ goodOf }: LinkedProblem): number[][] => {
  const groups = groupBy(goodOf.keys(), (variable) => goodOf[variable]);
  return [...groups.keys()].sort((a, b) => a - b).map((good) => groups.get(good) ?? []);
};

/** For each good, the size of the terms that make up its marginal utilities. */
function priceScales(stage: Stage, x: readonly Decimal[]): Decimal[] {
  const blocks = stage.evaluate(x);
  const slopes = perVariable(stage, blocks, ({ gradient }, index) => gradient[index]);
  const bends = perVariable(stage, blocks, ({ hessian }, index) => hessian[index][index]);
  return variablesByGood(stage.problem).map((variables) =>
    largestOf(
      stage.real,
      variables.map((j) => slopes[j].abs().plus(bends[j].abs().times(x[j]))),
    ),
  );
}

function snap(stage: Stage, iterate: Iterate, leastScales: readonly Decimal[]): LinkedOptimum & { residual: Decimal } {
  const { real, problem } = stage;
  const byGood = variablesByGood(problem);
  const capacities = problem.capacities.map(real.of);
  const scales = priceScales(stage, iterate.x).map((scale, good) => largestOf(real, [scale, leastScales[good]]));
  // Of a bound's distance and its multiplier, whose product is μ, the relatively smaller one is tending to zero.
  const binds = (good: number, distance: Decimal, multiplier: Decimal): boolean =>
    distance.times(scales[good]).lt(multiplier.times(capacities[good]));
  const tight = stage.slacks(iterate.x).map((slack, good) => binds(good, slack, iterate.prices[good]));
  const holders = byGood.map((variables) => variables.reduce((a, b) => (iterate.x[b].gt(iterate.x[a]) ? b : a)));
  const x = iterate.x.map((demand, j) => (binds(problem.goodOf[j], demand, iterate.z[j]) ? real.zero : demand));
  for (const [good, slack] of stage.slacks(x).entries())
    if (tight[good]) x[holders[good]] = x[holders[good]].plus(slack);

  const [snapped, inside] = [stage.evaluate(x), stage.evaluate(iterate.x)];
  const blocks = snapped.map((block, index) =>
    block.gradient.every((slope) => slope.isNaN()) ? inside[index] : block,
  );
  const slopes = perVariable(stage, blocks, ({ gradient }, index) => gradient[index]);
  const multipliers = holders.map((holder, good) => (tight[good] ? largestOf(real, [slopes[holder]]) : real.zero));
  const residuals = byGood.map((variables, good) => {
    const pick = (values: readonly Decimal[]): Decimal[] => variables.map((j) => values[j]);
    const { stationarity } = goodResiduals(real, capacities[good], pick(x), pick(slopes), multipliers[good]);
    const dropped = largestOf(
      real,
      variables.map((j) => (x[j].isZero() ? iterate.x[j] : real.zero)),
    );
    return stationarity.div(scales[good]).plus(dropped.div(capacities[good]));
  });
  return { x, multipliers, slopes, residual: sumOf(real, residuals) };
}

/** The optimum, with a relative KKT residual below 10^−digits; nothing if that cannot be reached. */
export function interiorPoint(problem: LinkedProblem, digits: number): LinkedOptimum | undefined {
  let stage = stageOf(problem, BASE_DIGITS);
  const { of, one } = stage.real;
  const byGood = variablesByGood(problem);
  const x = problem.goodOf.map((good) => of(problem.capacities[good].div(byGood[good].length + 1)));
  const firstScales = priceScales(stage, x).map((scale) => (scale.isZero() ? one : scale));
  const worths = firstScales.map((scale, good) => scale.times(of(problem.capacities[good])));
  const firstMu = largestOf(stage.real, worths);
  const leastScales = firstScales.map((scale) => scale.times(LEAST_SCALE));
  const spread = firstMu.e - Math.min(...worths.map((worth) => worth.e));

  let iterate: Iterate = {
    x,
    z: x.map((demand) => firstMu.div(demand)),
    prices: stage.slacks(x).map((slack) => firstMu.div(slack)),
  };
  // μ = firstMu·10^−depth. Where a bound only just binds, the error is √μ; flatter optima need more still.
  for (let depth = 0, stride = 1; depth < 6 * digits + spread + 200; ) {
    // Along a flat direction the Newton system's entries span μ² to 1.
    stage = stageOf(problem, BASE_DIGITS + 2 * (depth + stride));
    const lift = (values: readonly Decimal[]): Decimal[] => values.map((value) => stage.real.zero.plus(value));
    const [mu, shrink] = lift([firstMu.times(`1e-${depth + stride}`), one.times(`1e-${stride}`)]);
    const centred = centre(stage, { x: lift(iterate.x), z: lift(iterate.z), prices: lift(iterate.prices) }, mu, shrink);
    if (!centred) {
      if (stride === 1) return undefined;
      stride = 1;
      continue;
    }
    iterate = centred.iterate;
    depth += stride;
    if (depth >= digits) {
      const candidate = snap(stage, iterate, leastScales);
      if (candidate.residual.lt(`1e-${digits}`)) return candidate;
    }
    stride = centred.steps <= 3 ? Math.min(2 * stride, Math.max(4, digits + 4 - depth)) : Math.max(1, stride >> 1);
  }
  return undefined;
}
