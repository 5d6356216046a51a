import { doubles } from "../../arithmetic/double.js";
import { absOf, largestOf, type Real, sumOf } from "../../arithmetic/field.js";
import { differentiateWithLimits } from "../../arithmetic/limit.js";
import { isZero, toDouble } from "../../arithmetic/rational.js";
import { curveOf } from "../families.js";
import { type Market, placedBlocks, type Roster, type Table, tabulate } from "../market.js";
import type { State } from "../state.js";
import { tableNamed } from "../state.js";

/**
 * ∂U_i/∂x_{i,l} for every pair, in a rounded arithmetic: Infinity at an infinite slope. Where U has no gradient they are
 * the slopes of some plane above it, so a residual may be overstated there, but never understated.
 */
export function marginalUtilities<T>(real: Real<T>, roster: Roster): (x: Table<T>) => T[][] {
  const parts = placedBlocks(roster).map(({ block, cells }) => {
    if (block.curve) {
      const { slope } = curveOf(real, block.curve);
      return { cells, gradient: ([demand]: readonly T[]): readonly T[] => [slope(demand)] };
    }
    const derivatives = differentiateWithLimits(real, block.expression, 1);
    return { cells, gradient: (at: readonly T[]): readonly T[] => derivatives(at).gradient };
  });
  return (x) => {
    const slopes = tabulate(roster, () => real.zero);
    for (const { cells, gradient } of parts) {
      gradient(cells.map(({ good, slot }) => x[good][slot])).forEach((slope, index) => {
        slopes[cells[index].good][cells[index].slot] = slope;
      });
    }
    return slopes;
  };
}

/** How far an allocation and its prices are from the full KKT conditions of problem (1). */
export interface Residuals<T> {
  /** (75), with its corner: |U′ − λ| where x > 0, and the excess of U′ over λ where x = 0. */
  readonly stationarity: T;
  /** The excess of X over c. */
  readonly feasibility: T;
  /** (76): λ·|X − c|. */
  readonly slackness: T;
}

/** The residuals of one good. A slope that has no value counts as infinitely wrong. */
export function goodResiduals<T>(
  real: Real<T>,
  capacity: T,
  x: readonly T[],
  slopes: readonly T[],
  multiplier: T,
): Residuals<T> {
  const excess = real.sub(sumOf(real, x), capacity);
  const gaps = slopes.map((slope, slot) => {
    if (Number.isNaN(real.compare(slope, real.zero))) return real.div(real.one, real.zero);
    const gap = real.sub(slope, multiplier);
    return real.compare(x[slot], real.zero) > 0 ? absOf(real, gap) : gap;
  });
  return {
    stationarity: largestOf(real, gaps),
    feasibility: largestOf(real, [excess]),
    slackness: real.mul(multiplier, absOf(real, excess)),
  };
}

/** The largest residuals over the goods. A good of capacity zero has only one allocation, so any price will do. */
export function kktResiduals<T>(
  real: Real<T>,
  roster: Roster,
  x: Table<T>,
  slopes: Table<T>,
  multipliers: readonly T[],
): Residuals<T> {
  const goods = roster.goods.flatMap(({ capacity }, good) =>
    isZero(capacity) ? [] : [goodResiduals(real, real.of(capacity), x[good], slopes[good], multipliers[good])],
  );
  const largest = (name: keyof Residuals<T>): T =>
    largestOf(
      real,
      goods.map((residuals) => residuals[name]),
    );
  return {
    stationarity: largest("stationarity"),
    feasibility: largest("feasibility"),
    slackness: largest("slackness"),
  };
}

/** The largest KKT residual of a state, with λ the mean of the variable `price`, relative to c and M. */
export function relativeResidual(market: Market, price: string): (state: State<number>) => number {
  const marginals = marginalUtilities(doubles, market);
  const maxPrice = toDouble(market.parameters.maxPrice);
  const capacities = market.goods.map(({ capacity }) => toDouble(capacity));
  return (state) => {
    const [x, w] = [state.x, tableNamed(state, price)];
    const slopes = marginals(x);
    return capacities.reduce((largest, capacity, good) => {
      if (capacity === 0) return largest;
      const { stationarity, feasibility, slackness } = goodResiduals(
        doubles,
        capacity,
        x[good],
        slopes[good],
        sumOf(doubles, w[good]) / w[good].length,
      );
      return Math.max(largest, stationarity / maxPrice, feasibility / capacity, slackness / (maxPrice * capacity));
    }, 0);
  };
}
