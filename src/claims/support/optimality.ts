/**
 * Whether an allocation is an optimum of (1). Utilities are concave and the constraints linear, so it is one just if it
 * is feasible and no good can be moved to advantage: from the spare capacity, to it, or between two agents.
 */

import { type Interval, point } from "../../arithmetic/interval.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { isNegative, isPositive, isZero, type Rational, total, ZERO } from "../../arithmetic/rational.js";
import { type Case, excessDemand } from "../../market/state.js";
import type { Explanation } from "../claim.js";
import { formatSlope, gapToPrice, marginalsOf, type Slope } from "./marginals.js";
import { largestBy } from "./pairs.js";
import { derivation, memberName, tuple } from "./work.js";

/** The ways in which an allocation can fall short, with their titles. */
export const SHORTFALLS = {
  misallocated: "a unit is worth more to another agent than to its holder",
  "over-capacity": "demand is over capacity",
  unused: "capacity is spare while an agent wants more",
  unwanted: "an agent holds more than it wants",
} as const;

/** Certain, in exact or outward-rounded arithmetic. The sentence is a clause, and the Python reads `state`. */
export interface Shortfall {
  readonly failure: keyof typeof SHORTFALLS;
  readonly amount: Rational;
  readonly explain: () => Explanation;
}

function overCapacity({ market, state }: Case, good: number): Shortfall {
  const { name, capacity } = market.goods[good];
  const [demand, amount] = [total(state.x[good]), excessDemand(market, state.x, good)];
  return {
    failure: "over-capacity",
    amount,
    explain: () => ({
      sentence: `the demands for ${name} come to ${formatBriefly(demand)}, against a capacity of ${formatBriefly(capacity)}${amount.mul(1e4).lt(capacity) ? `, and so ${formatBriefly(amount)} too much` : ""}`,
      work: [
        derivation(`The demand for ${name}`, [
          ["x", tuple(state.x[good])],
          ["X", demand],
          ["c", capacity],
          ["X − c", amount],
        ]),
      ],
      python: `require(excess(state, ${good}) > 0, "demand is over capacity, so it is no optimum")`,
    }),
  };
}

/** An agent, or with no slot the spare capacity, to which a unit is worth nothing. */
interface Side {
  readonly slot?: number;
  readonly slope: Slope;
}

const SPARE: Side = { slope: point(ZERO) };

function betterMove({ market, state }: Case, good: number, from: Side, to: Side, amount: Rational): Shortfall {
  const { name, capacity } = market.goods[good];
  const who = ({ slot }: Side): string => (slot === undefined ? "the spare capacity" : memberName(market, good, slot));
  const demand = (slot: number): string => `state["x"][${good}][${slot}]`;
  const worth = ({ slot }: Side): string => (slot === undefined ? "0" : `slope(${good}, ${slot}, ${demand(slot)})`);
  const hasSome = from.slot === undefined ? `excess(state, ${good}) < 0` : `${demand(from.slot)} > 0`;
  return {
    failure: from === SPARE ? "unused" : to === SPARE ? "unwanted" : "misallocated",
    amount,
    explain: () => ({
      sentence: `the demands ${tuple(state.x[good])} for ${name} are no optimum: moving a little from ${who(from)} to ${who(to)} adds ${formatBriefly(amount)} a unit to welfare`,
      work: [
        derivation(`Moving a little of ${name} from ${who(from)} to ${who(to)}`, [
          ["x", tuple(state.x[good])],
          ["c", capacity],
          [`marginal utility of ${who(to)}`, formatSlope(to.slope)],
          [`marginal utility of ${who(from)}`, formatSlope(from.slope)],
          ["welfare gained for each unit", amount],
        ]),
      ],
      python: `require(${hasSome} and ${worth(to)} > ${worth(from)}, "moving a little of the good raises welfare, so this is no optimum")`,
    }),
  };
}

/** The demands of a case, judged. "unknown" where two marginal utilities cannot be told apart, or one has no value. */
export function optimalityOf(subject: Case): Shortfall | "optimal" | "unknown" {
  const { market, state } = subject;
  const excesses = market.goods.map((_, good) => excessDemand(market, state.x, good));
  if (excesses.some(isPositive)) return overCapacity(subject, excesses.findIndex(isPositive));
  const slopes = marginalsOf(subject);
  const moves: { good: number; from: Side; to: Side; amount: Rational }[] = [];
  let isCertain = true;
  for (const [good, { capacity }] of market.goods.entries()) {
    if (isZero(capacity)) continue;
    const agents = slopes[good].map((slope, slot) => ({ slot, slope }));
    const holders = agents.filter(({ slot }) => isPositive(state.x[good][slot]));
    const givers = [...(isNegative(excesses[good]) ? [SPARE] : []), ...holders];
    const enclosed = givers.filter((side): side is Side & { slope: Interval } => typeof side.slope !== "string");
    isCertain &&= enclosed.length === givers.length;
    // If any giver certainly values a unit less than some taker does, the one with the lowest upper bound does.
    const [from] = enclosed.toSorted((a, b) => a.slope.high.compare(b.slope.high));
    const lowest = enclosed.toSorted((a, b) => a.slope.low.compare(b.slope.low));
    for (const to of from ? [SPARE, ...agents] : []) {
      const amount = gapToPrice(to.slope, from.slope.high);
      if (amount && isPositive(amount)) moves.push({ good, from, to, amount });
      const rival = lowest.find((side) => side !== to);
      isCertain &&= !rival || (typeof to.slope !== "string" && to.slope.high.lte(rival.slope.low));
    }
  }
  const best = largestBy(moves);
  if (best) return betterMove(subject, best.good, best.from, best.to, best.amount);
  return isCertain ? "optimal" : "unknown";
}
