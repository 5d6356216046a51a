import { ifExact } from "../../arithmetic/field.js";
import { formatInterval, type Interval, intervals, isPoint, point } from "../../arithmetic/interval.js";
import { differentiate } from "../../arithmetic/jet.js";
import { isZero, maxOf, ONE, type Rational, ZERO } from "../../arithmetic/rational.js";
import { curveOf, hasInfiniteSlopeAtZero } from "../../market/families.js";
import { placedBlocks, type Table, tabulate } from "../../market/market.js";
import type { Case } from "../../market/state.js";

export type Slope = Interval | "infinite" | "unknown";

/** ∂U_i/∂x_{i,l} for every pair, enclosed. */
export function marginalsOf({ market, state }: Case): Table<Slope> {
  const slopes = tabulate<Slope>(market, () => "unknown");
  for (const { block, cells } of placedBlocks(market)) {
    const { term } = block;
    const at = cells.map(({ good, slot }) => point(state.x[good][slot]));
    const gradient: readonly Slope[] | undefined = ifExact(() => {
      if (!term) return differentiate(intervals, block.expression, 1)(at).gradient;
      return [hasInfiniteSlopeAtZero(term) && isZero(at[0].low) ? "infinite" : curveOf(intervals, term).slope(at[0])];
    });
    for (const [index, { good, slot }] of cells.entries()) slopes[good][slot] = gradient?.[index] ?? "unknown";
  }
  return slopes;
}

/** slope − price, or as much of it as is certain; nothing where even its sign is in doubt. */
export function gapToPrice(slope: Slope, price: Rational): Rational | undefined {
  if (slope === "unknown") return undefined;
  if (slope === "infinite") return maxOf(ONE, price);
  if (slope.low.gt(price)) return slope.low.sub(price);
  if (slope.high.lt(price)) return slope.high.sub(price);
  return isPoint(slope) ? ZERO : undefined;
}

export const formatSlope = (slope: Slope): string => (typeof slope === "string" ? slope : formatInterval(slope));
