/** The ways in which a run of any mechanism misleads or cannot succeed. */

import { formatBriefly, roundToDigits } from "../arithmetic/number-text.js";
import { isPositive, isZero, toDouble } from "../arithmetic/rational.js";
import type { Market } from "../market/market.js";
import type { Optimum } from "../market/optimum/optimum.js";
import type { Case } from "../market/state.js";

import type { Definition } from "../mechanism/definition/definition.js";

export interface Warning {
  readonly trap: string;
  readonly message: string;
}

const MOST_GOODS_NAMED = 5;

const goodsWhere = ({ goods }: Market, test: (good: number) => boolean): number[] =>
  [...goods.keys()].filter((good) => isPositive(goods[good].capacity) && test(good)).slice(0, MOST_GOODS_NAMED);

/** `isStuck` says whether a good's bids, having opened at zero, stay there; `fate` says the same in words. */
export const zeroBidWarnings = (market: Market, isStuck: (good: number) => boolean, fate: string): Warning[] =>
  goodsWhere(market, (good) => market.start.p[good].every(isZero) && isStuck(good)).map((good) => ({
    trap: "zero-opening-bids",
    message: `The opening bids on ${market.goods[good].name} are all zero, and ${fate}. Give start.p positive values.`,
  }));

export function multiplierWarnings(market: Market, { multipliers }: Optimum): Warning[] {
  const { maxPrice } = market.parameters;
  return goodsWhere(market, (good) => multipliers[good]?.gt(maxPrice) ?? true).map((good) => {
    const multiplier = multipliers[good];
    return {
      trap: "multiplier-above-m",
      message: `The multiplier of ${market.goods[good].name}, ${multiplier ? formatBriefly(roundToDigits(multiplier, 6)) : "which is infinite"}, is above M = ${formatBriefly(maxPrice)}, so no bid can reach it. Raise maxPrice.`,
    };
  });
}

export interface RunFacts extends Case {
  readonly optimum: Optimum;
  readonly firstTheta: number;
  readonly converged: boolean;
}

/** Until the step sizes add up to this many times the first, a run has hardly left its start. */
const TELLING_GROWTH = 30;

export const isTooSlow = ({ state, firstTheta, converged }: RunFacts): boolean =>
  !converged && toDouble(state.kappa) < TELLING_GROWTH * firstTheta;

export function generalWarnings(run: RunFacts, { schedule }: Definition): Warning[] {
  const { market, state, optimum } = run;
  const slow = `The step sizes so far add up to only ${formatBriefly(roundToDigits(state.kappa, 3))}, which is too little to show anything. Try --theta "n^(-1/10)", or more --steps.`;
  const isStuck = (good: number): boolean =>
    state.n > 2 && state.p[good].every(isZero) && (optimum.multipliers[good]?.gt(0) ?? true);
  return [
    ...zeroBidWarnings(market, isStuck, "so are the last, although the good is scarce"),
    ...multiplierWarnings(market, optimum),
    ...(schedule === "falling" && isTooSlow(run) ? [{ trap: "slow-step-size", message: slow }] : []),
  ];
}
