/** How far a state in doubles is from what a claim about limits promises. */

import { doubles } from "../../arithmetic/double.js";
import { sumOf } from "../../arithmetic/field.js";
import { toDouble } from "../../arithmetic/rational.js";
import type { Market } from "../../market/market.js";
import { marginalUtilities } from "../../market/optimum/kkt.js";
import { type Profile, tableNamed } from "../../market/state.js";
import type { Derived } from "../../mechanism/mechanism.js";

/** That the demands are an optimum; or that they are, and each agent's price is its multiplier. */
export type Aim = "demands" | "prices";

/** A residual this small may be rounding. */
export const NEGLIGIBLE = 1e-9;

export const largest = (residuals: readonly number[]): number =>
  residuals.reduce((most, residual) => Math.max(most, Math.abs(residual)), 0);

/**
 * For each aim, numbers that are all zero just where it is met, relative to c and M. They keep their signs, so that a
 * swing about zero can be told from a floor. A complementary pair such as λ ≥ 0, X ≤ c, λ·(c − X) = 0 is one number,
 * min(λ, c − X). The demands alone are judged at their own mean marginal utility, which at an optimum is the multiplier.
 */
export function residualsFor(
  { definition }: Derived,
  market: Market,
): (state: Profile<number>) => Record<Aim, number[]> {
  const marginals = marginalUtilities(doubles, market);
  const maxPrice = toDouble(market.parameters.maxPrice);
  const capacities = market.goods.map(({ capacity }) => toDouble(capacity));
  return (state) => {
    const meanPrices = tableNamed(state, definition.price).map((own) => sumOf(doubles, own) / own.length);
    const slopes = marginals(state.x, meanPrices);
    const residuals: Record<Aim, number[]> = { demands: [], prices: [] };
    for (const [good, capacity] of capacities.entries()) {
      if (capacity === 0) continue;
      const [x, prices] = [state.x[good], tableNamed(state, definition.price)[good]];
      const [demand, meanPrice] = [sumOf(doubles, x), meanPrices[good]];
      const add = (into: number[], price: number): void => {
        into.push(Math.min(price / maxPrice, 1 - demand / capacity));
        for (let slot = 0; slot < x.length; slot++)
          into.push(Math.min(x[slot] / capacity, (price - slopes[good][slot]) / maxPrice));
      };
      add(
        residuals.demands,
        x.reduce((mean, own, slot) => (own > 0 ? mean + (own / demand) * slopes[good][slot] : mean), 0),
      );
      add(residuals.prices, meanPrice);
      for (const price of prices) residuals.prices.push((price - meanPrice) / maxPrice);
    }
    return residuals;
  };
}
