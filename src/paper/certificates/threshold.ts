/** Where, and when, the optimum starts to repel. These are measurements; the proof is in repulsion.ts. */

import { decimals, roughLog } from "../../arithmetic/decimal.js";
import { doubles } from "../../arithmetic/double.js";
import { compile } from "../../arithmetic/expression.js";
import type { Real } from "../../arithmetic/field.js";
import { fromDouble, isPositive, maxOf, minOf, ONE, toDouble, ZERO } from "../../arithmetic/rational.js";
import { type Market, tabulate } from "../../market/market.js";
import type { Optimum } from "../../market/optimum/optimum.js";
import { mapState, type State, scheduleOf } from "../../market/state.js";
import { stepperFor } from "../../mechanism/dynamics.js";
import { paperMechanism } from "../mechanism.js";
import { bidsComeLoose, type Reading } from "../reading.js";

export interface Threshold {
  /** Past this κ the optimum, with p = w = λ, is no fixed point of (15). Zero if it never is one. */
  readonly kappa: number;
  /** log₁₀ of the step at which the market's schedule gets there; null if that is beyond 10^(10^15). */
  readonly log10Step: number | null;
  /** The largest |x − x*| that remains at a hundred times that κ. */
  readonly remainingError: number;
}

const SUMMED_STEPS = 1000;

/** log₁₀ of the first n with κ^(n) ≥ target. Past the first steps the sum is an integral over t = ln n. */
export function log10StepReaching(market: Market, target: number): number | null {
  const schedule = scheduleOf(doubles, market);
  let missing = target;
  for (let n = 1; n <= SUMMED_STEPS; n++) {
    missing -= schedule(n);
    if (missing <= 0) return Math.log10(n);
  }
  const real = decimals(30);
  const theta = compile(real, market.parameters.theta.expression);
  const logDensity = (t: number): number => {
    const n = real.exp(real.of(fromDouble(t)));
    return roughLog(theta([n]).times(n));
  };
  for (let t = Math.log(SUMMED_STEPS + 0.5), here = logDensity(t); t < 2e15; ) {
    // The density is taken as exponential on each stretch, which is exact for θ = a·n^(−b).
    const width = t / 16;
    const there = logDensity(t + width);
    const growth = (there - here) / width;
    const flatWidth = missing / Math.exp(here);
    const needed = growth === 0 ? flatWidth : Math.log1p(growth * flatWidth) / growth;
    if (needed <= width) return (t + needed) / Math.LN10;
    missing -= Math.exp(here) * (growth === 0 ? width : Math.expm1(growth * width) / growth);
    [t, here] = [t + width, there];
  }
  return null;
}

const SEARCH_DECADES = 14;
const BISECTIONS = 26;
const SETTLING_STEPS = 400;

/** Nothing where the reading's weight is not 1/κ, a multiplier is no legal bid, or the optimum stays fixed. */
export function repulsionThreshold(
  reading: Reading,
  market: Market,
  { allocation, multipliers }: Optimum,
): Threshold | undefined {
  const { gamma, maxPrice } = market.parameters;
  const priced = market.goods.flatMap(({ capacity }, good) => {
    const price = multipliers[good];
    return price && isPositive(price) && isPositive(capacity) ? [{ price, worth: price.mul(capacity) }] : [];
  });
  if (!bidsComeLoose(reading)) return undefined;
  if (priced.length === 0 || priced.some(({ price }) => price.gt(maxPrice))) return undefined;
  const prices = tabulate(market, (good) => minOf(multipliers[good] ?? ZERO, maxPrice));
  const optimumAt = <T>(real: Real<T>, kappa: number): State<T> => {
    const sizes = { kappa: fromDouble(kappa), theta: ONE, nextTheta: fromDouble(kappa / 10_000) };
    return mapState({ n: 2, ...sizes, x: allocation, p: prices, memory: { w: prices } }, real.of);
  };
  const errors = <T>(real: Real<T>, x: State<T>["x"]): number[][] =>
    tabulate(market, (good, slot) => Math.abs(real.toNumber(real.sub(x[good][slot], real.of(allocation[good][slot])))));

  const real = decimals(50);
  const step = stepperFor(real, paperMechanism(reading), market);
  const moves = (log10Kappa: number): boolean =>
    errors(real, step(optimumAt(real, 10 ** log10Kappa)).x).some((column, good) =>
      column.some((error) => error > 1e-15 * toDouble(market.goods[good].capacity)),
    );
  const guess = Math.log10(toDouble(gamma.mul(gamma).div(priced.map(({ worth }) => worth).reduce(maxOf))));
  let [low, high] = [guess - SEARCH_DECADES, guess + SEARCH_DECADES];
  if (!Number.isFinite(10 ** high) || 10 ** low === 0 || !moves(high)) return undefined;
  const neverFixed = moves(low);
  for (let bisections = 0; bisections < BISECTIONS && !neverFixed; bisections++) {
    if (moves((low + high) / 2)) high = (low + high) / 2;
    else low = (low + high) / 2;
  }

  const roughStep = stepperFor(doubles, paperMechanism(reading), market);
  let state = optimumAt(doubles, 100 * 10 ** (neverFixed ? guess : high));
  let remainingError = 0;
  for (let steps = 0; steps < SETTLING_STEPS; steps++) {
    state = { ...state, ...roughStep(state), kappa: state.kappa + state.nextTheta };
    if (steps >= SETTLING_STEPS / 2) remainingError = Math.max(remainingError, ...errors(doubles, state.x).flat());
  }
  const kappa = neverFixed ? 0 : Number((10 ** high).toPrecision(5));
  const log10Step = log10StepReaching(market, kappa);
  return {
    kappa,
    log10Step: log10Step && Number(log10Step.toPrecision(5)),
    remainingError: Number(remainingError.toPrecision(3)),
  };
}
