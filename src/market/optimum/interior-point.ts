/**
 * Problem (1) for any concave utilities. The barrier keeps every iterate strictly inside, so infinite slopes at zero
 * are never met and flat directions need no special case. The first stages, which take the most steps, run in doubles;
 * then the precision grows as the barrier's weight μ falls. After each stage the iterate is snapped to the bounds that
 * it is approaching, and judged by its KKT residual alone.
 */
import { isNumber, largestOf, sumOf } from "../../arithmetic/field.js";
import { type Float, parseFloating } from "../../arithmetic/floating-point.js";
import { centre, type Iterate } from "./barrier.js";
import { goodResiduals } from "./kkt.js";
import { type LinkedProblem, perVariable, roughStage, type Stage, stageOf } from "./stage.js";
import { BASE_DIGITS, priceScales, startOf, variablesByGood } from "./start.js";

export interface LinkedOptimum {
  readonly x: readonly Float[];
  readonly multipliers: readonly Float[];
  /** Where a bundle has no gradient (Cobb–Douglas at zero), the marginal utilities' limit along the path taken. */
  readonly limitSlopes: readonly (Float | undefined)[];
  /** The variables that would take more of a good with capacity to spare, though for next to nothing. */
  readonly hungry: readonly number[];
}

const tenToMinus = (decades: number): Float => parseFloating(`1e${-decades}`);
/** A good whose utilities flatten out is still judged against this share of the prices that it began with. */
const LEAST_SCALE = tenToMinus(30);
/** A slope that would reach zero within this share of the capacity is that of a peak. */
const PEAK_WIDTH = tenToMinus(12);
/** The decades by which μ may fall in doubles, before rounding blurs the spare capacity. */
const ROUGH_DEPTH = 11;

function snap(
  stage: Stage<Float>,
  iterate: Iterate<Float>,
  leastScales: readonly Float[],
): LinkedOptimum & { residual: Float } {
  const { real, problem } = stage;
  const { zero, add, mul, div, compare } = real;
  const byGood = variablesByGood(problem);
  const capacities = problem.capacities.map(real.of);
  const inside = stage.evaluate(iterate.x);
  const scales = priceScales(stage, iterate.x, inside).map((scale, good) =>
    largestOf(real, [scale, leastScales[good]]),
  );
  // Of a bound's distance and its multiplier, whose product is μ, the relatively smaller one is tending to zero.
  const binds = (good: number, distance: Float, multiplier: Float): boolean =>
    compare(mul(distance, scales[good]), mul(multiplier, capacities[good])) < 0;
  const tight = stage.slacks(iterate.x).map((slack, good) => binds(good, slack, iterate.prices[good]));
  const holders = byGood.map((variables) =>
    variables.reduce((a, b) => (compare(iterate.x[b], iterate.x[a]) > 0 ? b : a)),
  );
  const x = iterate.x.map((demand, j) => (binds(problem.goodOf[j], demand, iterate.z[j]) ? zero : demand));
  for (const [good, slack] of stage.slacks(x).entries())
    if (tight[good]) x[holders[good]] = add(x[holders[good]], slack);

  const snapped = stage.evaluate(x);
  const borrowed = snapped.map(({ gradient }, block) =>
    gradient.some((slope) => !isNumber(real, slope)) ? inside[block].gradient : undefined,
  );
  const limitSlopes = perVariable(problem, borrowed, (gradient, index) => gradient?.[index]);
  const slopes = perVariable(problem, snapped, ({ gradient }, index) => gradient[index]).map(
    (slope, j) => limitSlopes[j] ?? slope,
  );
  const multipliers = holders.map((holder, good) => (tight[good] ? largestOf(real, [slopes[holder]]) : zero));
  const givenUp = iterate.x.map((demand, j) => (x[j] === zero ? demand : zero));
  const residuals = byGood.map((variables, good) => {
    const pick = (values: readonly Float[]): Float[] => variables.map((j) => values[j]);
    const { stationarity } = goodResiduals(real, capacities[good], pick(x), pick(slopes), multipliers[good]);
    const dropped = largestOf(real, pick(givenUp));
    return add(div(stationarity, scales[good]), div(dropped, capacities[good]));
  });
  const bends = perVariable(problem, snapped, ({ hessian }, index) => real.neg(hessian[index][index]));
  const hungry = [...x.keys()].filter((j) => {
    const good = problem.goodOf[j];
    const nearPeak = largestOf(real, [mul(mul(bends[j], capacities[good]), PEAK_WIDTH)]);
    return !tight[good] && !limitSlopes[j] && compare(slopes[j], nearPeak) > 0;
  });
  return { x, multipliers, limitSlopes, hungry, residual: sumOf(real, residuals) };
}

const mapIterate = <A, B>({ x, z, prices }: Iterate<A>, convert: (value: A) => B): Iterate<B> => ({
  x: x.map(convert),
  z: z.map(convert),
  prices: prices.map(convert),
});

/** As far down as doubles go. Nothing rests on it but time. */
function roughDescent(
  { real, problem }: Stage<Float>,
  first: Iterate<Float>,
  firstMu: Float,
): [Iterate<Float>, number] {
  const stage = roughStage(problem);
  let [iterate, depth] = [mapIterate(first, real.toNumber), 0];
  for (let stride = 1; depth < ROUGH_DEPTH; ) {
    const centred = centre(stage, iterate, real.toNumber(firstMu) / 10 ** (depth + stride), 10 ** -stride, 1);
    if (!centred) break;
    [iterate, depth] = [centred.iterate, depth + stride];
    stride = Math.min(centred.steps <= 2 ? 2 : 1, ROUGH_DEPTH - depth);
  }
  return [depth > 0 ? mapIterate(iterate, real.ofNumber) : first, depth];
}

/** The optimum, with a relative KKT residual below 10^−digits; nothing if that cannot be reached. */
export function interiorPoint(problem: LinkedProblem, digits: number): LinkedOptimum | undefined {
  const start = startOf(problem);
  const { real, roughLog, slacks } = start.stage;
  const { zero, one, of, mul, div, compare } = real;
  const firstScales = start.scales.map((scale) => (compare(scale, zero) === 0 ? one : scale));
  const worths = firstScales.map((scale, good) => mul(scale, of(problem.capacities[good])));
  const firstMu = largestOf(real, worths);
  const leastScales = firstScales.map((scale) => mul(scale, LEAST_SCALE));
  const spread = (roughLog(firstMu) - Math.min(...worths.map(roughLog))) / Math.LN10;
  const first = {
    x: start.x,
    z: start.x.map((demand) => div(firstMu, demand)),
    prices: slacks(start.x).map((slack) => div(firstMu, slack)),
  };

  function descend(from: Iterate<Float>, fromDepth: number): LinkedOptimum | undefined {
    let [iterate, isDelicate] = [from, false];
    // μ = firstMu·10^−depth. Where a bound only just binds, the error is √μ; flatter optima need more still.
    let [depth, stride] = [fromDepth, Math.max(1, Math.min(fromDepth - 2, digits))];
    while (depth < 6 * digits + spread + 200) {
      // Along a flat direction the Newton system's entries span μ² to 1.
      const stage = stageOf(problem, BASE_DIGITS + start.hidden + 2 * (depth + stride));
      // A bundle that vanishes as a whole must have its proportions right to as many decades as it is next to fall.
      const closeness = tenToMinus(isDelicate ? Math.min(4 * stride + 2, depth) : 0);
      const centred = centre(stage, iterate, mul(firstMu, tenToMinus(depth + stride)), tenToMinus(stride), closeness);
      isDelicate ||= !centred || centred.steps > 3;
      if (!centred) {
        if (stride === 1) return undefined;
        stride = 1;
        continue;
      }
      iterate = centred.iterate;
      depth += stride;
      if (depth >= digits) {
        const candidate = snap(stage, iterate, leastScales);
        if (compare(candidate.residual, tenToMinus(digits)) < 0) return candidate;
      }
      stride = centred.steps <= 3 ? Math.min(2 * stride, Math.max(4, digits + 8 - depth)) : Math.max(1, stride >> 1);
    }
    return undefined;
  }

  const [rough, depth] = roughDescent(start.stage, first, firstMu);
  return descend(rough, depth) ?? (depth > 0 ? descend(first, 0) : undefined);
}
