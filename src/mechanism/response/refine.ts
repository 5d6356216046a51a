/**
 * Takes a clear maximum in doubles to full precision. The Hessian stays in doubles, and only the slopes are computed
 * again, so each round costs one gradient and gains some fourteen digits.
 */
import { doubles } from "../../arithmetic/double.js";
import type { Expression } from "../../arithmetic/expression.js";
import type { Real } from "../../arithmetic/field.js";
import { gradientOf } from "../../arithmetic/jet.js";
import { levelSystem, type Summit } from "./ascent.js";
import { FAINT } from "./global-search.js";
import { marginalTax, type Offer } from "./offer.js";

/** Past this the corrections underflow. */
const MOST_DIGITS = 200;
/** A round that gains less shows that the Hessian is not to be trusted. */
const LEAST_GAIN = 1e-4;

/** The demands; nothing where the maximum is too flat, or too near a bound, for doubles to have told its kind. */
export function refiner<T>(
  real: Real<T>,
  expression: Expression,
  size: number,
): (offers: readonly Offer<T>[], capacities: readonly number[], summit: Summit<number>) => T[] | undefined {
  const { add, sub, ofNumber, toNumber } = real;
  const gradient = gradientOf(real, expression, size);
  const tolerance = 10 ** (1 - real.digits);
  return (offers, capacities, { at, payoff, settled }) => {
    const { level, solve } = levelSystem(doubles, payoff, FAINT);
    const isInside = (i: number): boolean =>
      at[i] > 0 && at[i] < capacities[i] * (1 - FAINT) && -payoff.hessian[i][i] * at[i] > FAINT * payoff.slopeSizes[i];
    if (!settled || !solve || !level.every(isInside) || real.digits > MOST_DIGITS) return undefined;
    const demands = at.map((y, i) => (y === capacities[i] ? offers[i].capacity : ofNumber(y)));
    for (let last = 1; level.length > 0; ) {
      const slopes = gradient(demands);
      const moves = solve(level.map((i) => toNumber(sub(slopes[i], marginalTax(real, offers[i], demands[i])))));
      const error = Math.max(...level.map((i, row) => Math.abs(moves[row]) / at[i]));
      if (!(error <= LEAST_GAIN * last) && !(error <= 10 * tolerance)) return undefined;
      for (const [row, i] of level.entries()) demands[i] = add(demands[i], ofNumber(moves[row]));
      if (error <= 10 * tolerance || error * Math.max(error / last, 1e-14) <= tolerance) break;
      last = error;
    }
    return demands;
  };
}
