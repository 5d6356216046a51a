/** Warnings for the known ways in which a run misleads or cannot succeed. */

import { isPositive, isZero, toDouble } from "../arithmetic/rational.js";
import type { Optimum } from "../market/optimum/optimum.js";
import type { Case } from "../market/state.js";
import { shortNumber } from "../report/optimum.js";
import { describeThreshold, roughly } from "../report/wording.js";
import type { Threshold } from "./certificates/threshold.js";
import type { Reading } from "./reading.js";

export interface Trap {
  readonly trap: "constant-utility" | "zero-opening-bids" | "multiplier-above-m" | "optimum-repels" | "slow-step-size";
  readonly message: string;
}

const MOST_GOODS_NAMED = 5;

/** w is an average over all of κ. Until κ has grown this many times over, the opening bids still weigh on it. */
const TELLING_GROWTH = 30;

export function trapsOf(
  { market, state }: Case,
  reading: Reading,
  { multipliers }: Optimum,
  firstTheta: number,
  threshold: Threshold | undefined,
  converged: boolean,
): Trap[] {
  const { maxPrice } = market.parameters;
  const goodsWhere = (test: (good: number) => boolean): number[] =>
    [...market.goods.keys()]
      .filter((good) => isPositive(market.goods[good].capacity) && test(good))
      .slice(0, MOST_GOODS_NAMED);
  const traps: Trap[] = [];
  if (reading.utility === "old") {
    traps.push({
      trap: "constant-utility",
      message:
        'As printed, (15) holds the utility constant, so demand ignores it. The reading "intended" corrects that.',
    });
  }
  for (const good of goodsWhere((each) => market.start.p[each].every(isZero))) {
    traps.push({
      trap: "zero-opening-bids",
      message: `The opening bids on ${market.goods[good].name} are all zero, and zero bids never move. Give start.p positive values.`,
    });
  }
  for (const good of goodsWhere((each) => multipliers[each]?.gt(maxPrice) ?? true)) {
    const multiplier = multipliers[good];
    const message = `The multiplier of ${market.goods[good].name}, ${multiplier ? shortNumber(multiplier, 6) : "which is infinite"}, is above M = ${shortNumber(maxPrice)}, so no price can reach it. Raise maxPrice.`;
    traps.push({ trap: "multiplier-above-m", message });
  }
  const kappa = toDouble(state.kappa);
  if (threshold) {
    const where = kappa > threshold.kappa ? "is past that point" : "has not got there yet";
    traps.push({
      trap: "optimum-repels",
      message: `With the weight 1/κ the optimum repels in the end. ${describeThreshold(threshold)} This run, at κ = ${roughly(kappa)}, ${where}.`,
    });
  }
  if (!converged && kappa < TELLING_GROWTH * firstTheta) {
    const message = `The step size is too slow to show anything: after ${state.n - 1} steps κ is only ${roughly(kappa)}, so the opening bids still make up ${roughly((100 * firstTheta) / kappa)}% of w. Try --theta "n^(-1/10)", or more --steps.`;
    traps.push({ trap: "slow-step-size", message });
  }
  return traps;
}
