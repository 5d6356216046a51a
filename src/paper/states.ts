/** The paper's states, whose memory is the average bid w of (4). */

import type { Analytic } from "../arithmetic/field.js";
import type { Rational } from "../arithmetic/rational.js";
import { ZERO } from "../arithmetic/rational.js";
import type { Market } from "../market/market.js";
import { mapTable } from "../market/market.js";
import type { Case, State } from "../market/state.js";
import { isLegal, scheduleOf, within } from "../market/state.js";

/** Step 1, where (3) gives κ = θ and (4) gives w = p. */
export function openingState<T>(arithmetic: Analytic<T>, market: Market): State<T> {
  const schedule = scheduleOf(arithmetic, market);
  const theta = schedule(1);
  const p = mapTable(market.start.p, (bid) => arithmetic.of(bid));
  const x = mapTable(market.start.x, (demand) => arithmetic.of(demand));
  return { n: 1, theta, kappa: theta, nextTheta: schedule(2), x, p, memory: { w: p } };
}

/** Whether some history of legal bids, under some schedule that meets (3), produces this state. */
export function isReachable({ market, state }: Case): boolean {
  const { n, theta, kappa, nextTheta, p } = state;
  if (!isLegal(market, state) || !nextTheta.gt(ZERO) || !nextTheta.lt(theta)) return false;
  const everyPair = (test: (bid: Rational, average: Rational) => boolean): boolean =>
    p.every((bids, good) => bids.every((bid, slot) => test(bid, state.memory.w[good][slot])));
  if (n === 1) return kappa.equals(theta) && everyPair((bid, average) => bid.equals(average));
  const heaviestPast = kappa.sub(theta).mul(market.parameters.maxPrice);
  return (
    kappa.gt(theta.mul(n)) && everyPair((bid, average) => within(kappa.mul(average).sub(theta.mul(bid)), heaviestPast))
  );
}
