/** Once κ is large every bid is 0 or M, and the bids can fall into a cycle that lasts for ever. See docs/claims.md. */

import { doubles } from "../../arithmetic/double.js";
import { absOf, clip, ifExact, type Real, sumOf } from "../../arithmetic/field.js";
import {
  isPositive,
  isZero,
  maxOf,
  minOf,
  type Rational,
  rationals,
  toDouble,
  total,
  ZERO,
} from "../../arithmetic/rational.js";
import { asQuadratic, curveOf, type FamilyTerm } from "../../market/families.js";
import type { Market } from "../../market/market.js";
import { termsOfGood } from "../../market/optimum/multiplier-bracket.js";
import { messageTerms } from "../equations.js";
import { type GoodView, viewOfGood } from "../good-view.js";
import type { Reading } from "../reading.js";
import { openingState } from "../states.js";

/** A step of (15) with w held at the opening bids, and the price gap free. */
export interface FrozenStep<T> {
  readonly x: readonly T[];
  readonly p: readonly T[];
  /** The least by which any agent prefers its end of [0, M] to the other. */
  readonly lead: T;
}

export interface Cycle<T> {
  /** From step 2 up to the end of the first period. */
  readonly steps: readonly FrozenStep<T>[];
  readonly period: number;
}

const MOST_STEPS = 24;

function frozenStep<T>(real: Real<T>, g: GoodView<T>, terms: readonly FamilyTerm[], maxPrice: T): FrozenStep<T> {
  const { zero, one, add, sub, compare } = real;
  const choices = terms.map((term, i) => {
    const curve = curveOf(real, term);
    const [low, high] = [zero, maxPrice].map((p) => {
      const cost = (x: T): T => {
        const [payment, , cross] = messageTerms(g, i, x, p);
        return add(payment, cross);
      };
      const x = clip(real, curve.demandAt(sub(cost(one), cost(zero))), zero, g.c);
      return { x, p, payoff: sub(curve.value(x), cost(x)) };
    });
    return { ...(compare(high.payoff, low.payoff) > 0 ? high : low), lead: absOf(real, sub(high.payoff, low.payoff)) };
  });
  const leads = choices.map(({ lead }) => lead).sort(compare);
  return { x: choices.map(({ x }) => x), p: choices.map(({ p }) => p), lead: leads[0] };
}

/**
 * Follows frozen steps until one repeats; nothing if that takes long, or an agent comes too near a tie for the price
 * gap to be left out. The terms are strictly concave quadratics.
 */
export function frozenCycle<T>(
  real: Real<T>,
  reading: Reading,
  market: Market,
  good: number,
  terms: readonly FamilyTerm[],
): Cycle<T> | undefined {
  const first = openingState(real, market);
  const opening = viewOfGood(real, reading, market, first, good);
  const { maxPrice } = market.parameters;
  const gapPull = real.div(real.of(maxPrice.mul(maxPrice).mul(2)), first.kappa);
  const same = (a: readonly T[], b: readonly T[]): boolean => a.every((value, i) => real.compare(value, b[i]) === 0);
  const steps: FrozenStep<T>[] = [];
  for (let g = opening; steps.length < MOST_STEPS; ) {
    const step = frozenStep(real, g, terms, real.of(maxPrice));
    if (real.compare(step.lead, gapPull) <= 0) return undefined;
    const earlier = steps.findIndex(({ x, p }) => same(x, step.x) && same(p, step.p));
    if (earlier >= 0) {
      // The same step is now reached from another, so both of its leads count.
      const lead = [step.lead, steps[earlier].lead].sort(real.compare)[0];
      return { steps: steps.with(earlier, { ...step, lead }), period: steps.length - earlier };
    }
    steps.push(step);
    g = { ...opening, x: (i) => step.x[i], p: (i) => step.p[i] };
  }
  return undefined;
}

/** Proof that the true run makes the bids of the frozen one for ever, so that each w tends to its opening bid. */
export interface LastingCycle extends Cycle<Rational> {
  /** No w ever strays further than this from its opening bid. */
  readonly drift: Rational;
  readonly leastLead: Rational;
  /** The most that the drift and the price gap can take from a lead; less than `leastLead`. */
  readonly erosion: Rational;
}

export function lastingCycle(reading: Reading, market: Market, good: number): LastingCycle | undefined {
  const terms = termsOfGood(market, good) ?? [];
  const curvatures = terms.map((term) => asQuadratic(term)?.b ?? ZERO);
  if (terms.length === 0 || !curvatures.every(isPositive)) return undefined;
  // Doubles only say which exact runs are worth making.
  const rough = frozenCycle(doubles, reading, market, good, terms);
  const isMeanBid = (opening: Rational, i: number): boolean =>
    rough !== undefined &&
    Math.abs(
      sumOf(
        doubles,
        rough.steps.slice(-rough.period).map(({ p }) => p[i]),
      ) /
        rough.period /
        toDouble(opening) -
        1,
    ) < 1e-9;
  if (!market.start.p[good].every((opening, i) => isZero(opening) || isMeanBid(opening, i))) return undefined;
  const cycle = ifExact(() => frozenCycle(rationals, reading, market, good, terms));
  if (!cycle) return undefined;

  const { steps, period } = cycle;
  const surpluses = market.start.p[good].map((opening, i) => steps.map(({ p }) => p[i].sub(opening)));
  if (!surpluses.every((surplus) => total(surplus.slice(-period)).equals(ZERO))) return undefined;
  const partialSums = surpluses.flatMap((surplus) => surplus.map((_, at) => total(surplus.slice(0, at + 1)).abs()));
  const { kappa, nextTheta } = openingState(rationals, market);
  // Abel's inequality, since θ falls.
  const drift = partialSums.reduce(maxOf).mul(nextTheta).div(kappa);

  const { gamma, maxPrice } = market.parameters;
  const { capacity } = market.goods[good];
  const bidShare = maxPrice.div(gamma);
  const demandError = drift.mul(bidShare.add(1)).mul(total(curvatures.map((b) => b.inverse())));
  const payoffError = drift
    .mul(capacity)
    .mul(bidShare.mul(terms.length).add(1))
    .add(maxPrice.mul(bidShare).mul(demandError));
  const erosion = payoffError.add(maxPrice.mul(maxPrice).div(kappa)).mul(2);
  const leastLead = steps.map(({ lead }) => lead).reduce(minOf);
  return leastLead.gt(erosion) ? { ...cycle, drift, leastLead, erosion } : undefined;
}
