/** Proof that the demands cannot tend to an optimum in which agents with linear utilities share part of a good. */

import { ifExact } from "../../arithmetic/field.js";
import { formatInterval, type Interval, intervals, point } from "../../arithmetic/interval.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { isIdenticallyZero } from "../../arithmetic/quotient.js";
import { isPositive, maxOf, minOf, type Rational, rationals, total, ZERO } from "../../arithmetic/rational.js";
import {
  asQuadratic,
  curveOf,
  type FamilyTerm,
  hasInfiniteSlopeAtZero,
  isStrictlyConcave,
} from "../../market/families.js";
import type { Roster } from "../../market/market.js";
import { termsOfGood } from "../../market/optimum/multiplier-bracket.js";
import type { Case } from "../../market/state.js";
import { memoryBy, offersAt } from "../../mechanism/dynamics.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { type Violation, violated } from "../claim.js";
import { derivation, memberName } from "../support/work.js";
import { staysDefined } from "./for-ever.js";
import { fractionInPython, symbolsInPython } from "./python.js";

export const ALL_OR_NOTHING = { "all-or-nothing": "an agent with a linear utility asks for all or nothing" };

/** The steepest linear utilities of a good, where they set its price and take what the others leave. */
interface LinearMargin {
  readonly slots: readonly number[];
  readonly slope: Rational;
  /** Contains their total demand at every optimum, and lies strictly inside (0, c). */
  readonly share: Interval;
}

function demandAt(term: FamilyTerm, price: Rational): Interval {
  if (!hasInfiniteSlopeAtZero(term) && curveOf(rationals, term).slope(ZERO).lte(price)) return point(ZERO);
  return curveOf(intervals, term).demandAt(point(price));
}

function linearMargin(roster: Roster, good: number): LinearMargin | undefined {
  const terms = termsOfGood(roster, good) ?? [];
  const slopes = terms.map((term) => (isStrictlyConcave(term) ? ZERO : (asQuadratic(term)?.a ?? ZERO)));
  const slope = slopes.reduce(maxOf, ZERO);
  const demands = isPositive(slope)
    ? ifExact(() => terms.filter(isStrictlyConcave).map((term) => demandAt(term, slope)))
    : undefined;
  if (!demands) return undefined;
  const { capacity } = roster.goods[good];
  const share = {
    low: capacity.sub(total(demands.map(({ high }) => high))),
    high: capacity.sub(total(demands.map(({ low }) => low))),
  };
  const slots = [...slopes.keys()].filter((slot) => slopes[slot].equals(slope));
  return isPositive(share.low) && share.high.lt(capacity) ? { slots, slope, share } : undefined;
}

const inPython = (mechanism: Mechanism, good: number, slope: Rational): string => `${symbolsInPython(mechanism)}

l, price = ${good}, ${fractionInPython(slope)}
require(feasible(start), "the start is feasible")
s = later({**start, **{name: [[unknown(f"{name} {i}") for i in others(l)]] * len(c) for name in ${JSON.stringify(mechanism.definition.variables)}}})
bends = [slope(l, i, 0) - slope(l, i, 1) for i in others(l)]
f = lambda i, y: loss(s, l, i, F(y), F(0))
require(all(not lift(f(i, 2) - 2 * f(i, 1) + f(i, 0)).top for i in others(l) if bends[i] == 0), "an agent with a linear utility has a payoff that is linear in its demand, so it asks for 0 or c")
require(price == max(slope(l, i, 0) for i in others(l) if bends[i] == 0) > 0, "this is the steepest linear utility")
left = c[l] - sum(max(F(0), (slope(l, i, 0) - price) / bends[i]) for i in others(l) if bends[i] > 0)
require(0 < left < c[l], f"every optimum gives the agents who have it {left}, which is no sum of zeros and capacities")`;

/** Where the step's cost has no y², such an agent's payoff is linear in its demand, so its least best demand is 0 or c. */
export function allOrNothing({ market, state }: Case, mechanism: Mechanism): Violation | undefined {
  if (mechanism.definition.utility !== "chosen") return undefined;
  // `staysDefined` looks only at the divisors that change, so the first step has to be shown to have a value too.
  const hasEveryStep = (): boolean => {
    offersAt(rationals, mechanism, market)(state);
    memoryBy(rationals, mechanism, "next", market)(state, state);
    return staysDefined(mechanism, { market, state, after: state });
  };
  for (const [good, { name, capacity, members }] of market.goods.entries()) {
    const margin = isIdenticallyZero(mechanism.algebra("step", members.length).values[0]) && linearMargin(market, good);
    if (!margin || !ifExact(hasEveryStep)) continue;
    const { slots, slope, share } = margin;
    const who = slots.map((slot) => memberName(market, good, slot)).join(" and ");
    const distance = minOf(share.low, capacity.sub(share.high));
    return violated("all-or-nothing", distance, () => ({
      sentence: `The optimum gives ${formatInterval(share)} of ${name} to ${who}, whose utility is linear with the slope ${formatBriefly(slope)}. At any bid, such an agent's payoff in a step is linear in its demand, so it asks for 0 or for all ${formatBriefly(capacity)}, at every step.`,
      work: [
        derivation("The optimum, and the demands that a step can give", [
          ["multiplier λ, which is that slope", slope],
          ["capacity less the others' demands at λ", formatInterval(share)],
          ["distance from 0 and from c, at least", distance],
        ]),
      ],
      python: inPython(mechanism, good, slope),
    }));
  }
  return undefined;
}
