import { doubles } from "../../arithmetic/double.js";
import { absOf, isNumber, largestOf, type Real, sumOf } from "../../arithmetic/field.js";
import { type Differentiated, differentiate } from "../../arithmetic/jet.js";
import { differentiateWithLimits } from "../../arithmetic/limit.js";
import { isZero, powerOfTen, toDouble } from "../../arithmetic/rational.js";
import { curveOf } from "../families.js";
import { type Market, placedBlocks, type Roster, type Table, tabulate } from "../market.js";
import { type State, tableNamed } from "../state.js";

const MOST_TURNS = 40;

/**
 * Where U has no gradient, as constant returns have none at zero, many planes lie above it. This looks for one that is
 * nowhere steeper than the prices: it takes gradients a negligible way inside, turning toward the goods that pay best.
 */
function slopesBeside<T>(
  real: Real<T>,
  plain: Differentiated<T>,
  at: readonly T[],
  capacities: readonly T[],
  prices: readonly T[],
): readonly T[] {
  const { zero, mul, div, compare } = real;
  const isOut = at.map((y) => compare(y, zero) === 0);
  const near = real.of(powerOfTen(-Math.ceil(1.5 * real.digits)));
  let beside = at.map((y, i) => (isOut[i] ? mul(near, capacities[i]) : y));
  for (let turns = 0, pace = 0.5, last = Number.POSITIVE_INFINITY; ; turns++) {
    const { gradient } = plain(beside);
    const returns = gradient.map((slope, i) => (isOut[i] ? real.toNumber(div(slope, prices[i])) : 0));
    const most = Math.max(...returns);
    if (!(most > 1) || turns === MOST_TURNS) return gradient;
    if (most >= last) pace /= 2;
    last = most;
    // The best good stays where it is, so the point never moves away.
    beside = beside.map((y, i) =>
      isOut[i] ? mul(y, real.ofNumber(Math.max(returns[i] / most || 0, 0.1) ** pace)) : y,
    );
  }
}

/**
 * ∂U_i/∂x_{i,l} for every pair, in a rounded arithmetic: Infinity at an infinite slope. Where U has no gradient they are
 * the slopes of a plane above it, chosen to suit the goods' `prices` if those are given.
 */
export function marginalUtilities<T>(real: Real<T>, roster: Roster): (x: Table<T>, prices?: readonly T[]) => T[][] {
  const exists = (slope: T): boolean => isNumber(real, slope);
  const parts = placedBlocks(roster).map(({ block, cells }) => {
    if (block.curve) {
      const { slope } = curveOf(real, block.curve);
      return { cells, gradient: ([demand]: readonly T[]): readonly T[] => [slope(demand)] };
    }
    const plain = differentiate(real, block.expression, 1);
    const withLimits = differentiateWithLimits(real, block.expression, 1, plain);
    function gradient(at: readonly T[], prices?: readonly T[]): readonly T[] {
      const slopes = plain(at).gradient;
      if (slopes.every(exists)) return slopes;
      if (prices && at.filter((y) => real.compare(y, real.zero) === 0).length > 1) {
        const capacities = cells.map(({ good }) => real.of(roster.goods[good].capacity));
        const ownPrices = cells.map(({ good }) => prices[good]);
        const beside = slopesBeside(real, plain, at, capacities, ownPrices);
        if (beside.every(exists)) return beside;
      }
      return withLimits(at).gradient;
    }
    return { cells, gradient };
  });
  return (x, prices) => {
    const slopes = tabulate(roster, () => real.zero);
    for (const { cells, gradient } of parts) {
      const bundle = cells.map(({ good, slot }) => x[good][slot]);
      const own = gradient(bundle, prices);
      for (const [index, { good, slot }] of cells.entries()) slopes[good][slot] = own[index];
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
    if (!isNumber(real, slope)) return real.div(real.one, real.zero);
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
  const [stationarity, feasibility, slackness] = (["stationarity", "feasibility", "slackness"] as const)
    .map((name) => goods.map((residuals) => residuals[name]))
    .map((values) => largestOf(real, values));
  return { stationarity, feasibility, slackness };
}

/** The largest KKT residual of a state, with λ the mean of the variable `price`, relative to c and M. */
export function relativeResidual(
  market: Market,
  price: string,
  { boxed = false } = {},
): (state: State<number>) => number {
  const marginals = marginalUtilities(doubles, market);
  const maxPrice = toDouble(market.parameters.maxPrice);
  const capacities = market.goods.map(({ capacity }) => toDouble(capacity));
  return (state) => {
    const [x, w] = [state.x, tableNamed(state, price)];
    const prices = w.map((own) => sumOf(doubles, own) / own.length);
    const slopes = marginals(x, prices);
    return capacities.reduce((largest, capacity, good) => {
      if (capacity === 0) return largest;
      const { stationarity, feasibility, slackness } = goodResiduals(
        doubles,
        capacity,
        x[good],
        // With the bounds x ≤ c, an agent that takes the whole good may value it above its price.
        slopes[good].map((slope, slot) => (boxed && x[good][slot] >= capacity ? Math.min(slope, prices[good]) : slope)),
        prices[good],
      );
      return Math.max(largest, stationarity / maxPrice, feasibility / capacity, slackness / (maxPrice * capacity));
    }, 0);
  };
}
