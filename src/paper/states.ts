import { type Rational, ZERO } from "../arithmetic/rational.js";
import { type Case, isLegal, within } from "../market/state.js";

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
