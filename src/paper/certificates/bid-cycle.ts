/** Once κ is large every bid is 0 or M, and the bids can fall into a cycle that lasts for ever. See docs/claims.md. */

import { doubles } from "../../arithmetic/double.js";
import { formatFormula } from "../../arithmetic/expression.js";
import { absOf, clip, ifExact, type Real } from "../../arithmetic/field.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { isPositive, isZero, maxOf, minOf, type Rational, rationals, total, ZERO } from "../../arithmetic/rational.js";
import { type Violation, violated } from "../../claims/claim.js";
import { derivation, tuple } from "../../claims/support/work.js";
import { asQuadratic, curveOf, type FamilyTerm } from "../../market/families.js";
import type { Market } from "../../market/market.js";
import { termsOfGood } from "../../market/optimum/multiplier-bracket.js";
import type { Case } from "../../market/state.js";
import { firstState } from "../../mechanism/dynamics.js";
import { messageTerms } from "../equations.js";
import { type GoodView, viewOfGood } from "../good-view.js";
import type { PaperMechanism } from "../mechanism.js";
import { bidsComeLoose } from "../reading.js";

/** A step of (15) with w held at the opening bids, and the price gap free. */
interface FrozenStep<T> {
  readonly x: readonly T[];
  readonly p: readonly T[];
  /** The least by which any agent prefers its end of [0, M] to the other. */
  readonly lead: T;
}

interface Cycle<T> {
  /** From step 2 up to the end of the first period. */
  readonly steps: readonly FrozenStep<T>[];
  readonly period: number;
  /** Each agent's mean bid over a period. */
  readonly means: readonly Rational[];
}

const MOST_STEPS = 24;

function frozenStep<T>(real: Real<T>, g: GoodView<T>, terms: readonly FamilyTerm[]): FrozenStep<T> {
  const { zero, one, add, sub, compare } = real;
  const choices = terms.map((term, i) => {
    const curve = curveOf(real, term);
    const [low, high] = [zero, g.M].map((p) => {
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
  mechanism: PaperMechanism,
  market: Market,
  good: number,
): Cycle<T> | undefined {
  const terms = termsOfGood(market, good) ?? [];
  const opening = viewOfGood(real, mechanism.reading, market, firstState(real, mechanism, market), good);
  const { maxPrice } = market.parameters;
  const gapPull = real.div(real.of(maxPrice.mul(maxPrice).mul(2)), opening.kappa);
  const same = (a: readonly T[], b: readonly T[]): boolean => a.every((value, i) => real.compare(value, b[i]) === 0);
  const steps: FrozenStep<T>[] = [];
  for (let g = opening; steps.length < MOST_STEPS; ) {
    const step = frozenStep(real, g, terms);
    if (real.compare(step.lead, gapPull) <= 0) return undefined;
    const earlier = steps.findIndex(({ x, p }) => same(x, step.x) && same(p, step.p));
    if (earlier >= 0) {
      // The same step is now reached from another, so both of its leads count.
      const lead = [step.lead, steps[earlier].lead].sort(real.compare)[0];
      const period = steps.slice(earlier);
      const highs = terms.map((_, i) => period.filter(({ p }) => real.compare(p[i], real.zero) > 0).length);
      const means = highs.map((count) => maxPrice.mul(count).div(period.length));
      return { steps: steps.with(earlier, { ...step, lead }), period: period.length, means };
    }
    steps.push(step);
    g = { ...opening, x: (i) => step.x[i], p: (i) => step.p[i] };
  }
  return undefined;
}

/** Proof that the true run makes the bids of the frozen one for ever, so that each w tends to its opening bid. */
interface LastingCycle extends Cycle<Rational> {
  /** No w ever strays further than this from its opening bid. */
  readonly drift: Rational;
  readonly leastLead: Rational;
  /** The most that the drift and the price gap can take from a lead; less than `leastLead`. */
  readonly erosion: Rational;
}

export function lastingCycle(mechanism: PaperMechanism, market: Market, good: number): LastingCycle | undefined {
  const terms = termsOfGood(market, good) ?? [];
  const curvatures = terms.map((term) => asQuadratic(term)?.b ?? ZERO);
  if (terms.length === 0 || !curvatures.every(isPositive)) return undefined;
  const opening = market.start.p[good];
  const isFitted = (cycle?: Cycle<unknown>) => cycle?.means.every((mean, i) => mean.equals(opening[i]));
  // Doubles only say which exact runs are worth making.
  if (!isFitted(frozenCycle(doubles, mechanism, market, good))) return undefined;
  const cycle = ifExact(() => frozenCycle(rationals, mechanism, market, good));
  if (!cycle || !isFitted(cycle)) return undefined;

  const surpluses = opening.map((bid, i) => cycle.steps.map(({ p }) => p[i].sub(bid)));
  const partialSums = surpluses.flatMap((surplus) => surplus.map((_, at) => total(surplus.slice(0, at + 1)).abs()));
  const { kappa, nextTheta } = firstState(rationals, mechanism, market);
  // Abel's inequality, since θ falls.
  const drift = partialSums.reduce(maxOf).mul(nextTheta).div(kappa);

  const { gamma, maxPrice } = market.parameters;
  const bidShare = maxPrice.div(gamma);
  const demandError = drift.mul(bidShare.add(1)).mul(total(curvatures.map((b) => b.inverse())));
  const priceError = drift.mul(bidShare.mul(terms.length).add(1));
  const payoffError = priceError.mul(market.goods[good].capacity).add(maxPrice.mul(bidShare).mul(demandError));
  const erosion = payoffError.add(maxPrice.mul(maxPrice).div(kappa)).mul(2);
  const leastLead = cycle.steps.map(({ lead }) => lead).reduce(minOf);
  return leastLead.gt(erosion) ? { ...cycle, drift, leastLead, erosion } : undefined;
}

/** Against Lemma 8: a lasting cycle whose mean bids differ. */
export function unequalCycle({ market }: Case, mechanism: PaperMechanism): Violation | undefined {
  if (!bidsComeLoose(mechanism.reading)) return undefined;
  for (const [good, opening] of market.start.p.entries()) {
    const mean = total(opening).div(opening.length);
    const gap = opening.map((bid) => bid.sub(mean).abs()).reduce(maxOf);
    const cycle = isZero(gap) ? undefined : lastingCycle(mechanism, market, good);
    if (!cycle) continue;
    const { steps, period, drift, leastLead, erosion } = cycle;
    return violated("bids-cycle", gap, () => ({
      sentence: `From step ${steps.length - period + 2} on, the bids for ${market.goods[good].name} repeat every ${period} steps, for ever. So the w's tend to ${tuple(opening)}, and w_l to ${formatBriefly(mean)}. This market is fitted to its cycle: each opening bid is that agent's mean bid over a period. Its schedule is θ = ${formatFormula(market.parameters.theta, ["n"])}, which meets (3) but starts at a large κ; nothing follows for θ = 1/n.`,
      work: [
        {
          title: "The run with w held at the opening bids; its last rows repeat",
          columns: ["step", "bids", "demands", "least lead over the other end of [0, M]"],
          rows: steps.map(({ x, p, lead }, at) => [`${at + 2}`, tuple(p), tuple(x), formatBriefly(lead)]),
        },
        derivation("Why the true run makes the same bids", [
          ["mean bids over a period, which are the opening bids", tuple(opening)],
          ["so w strays from them by at most", drift],
          ["which, with the price gap, takes from a lead at most", erosion],
          ["least lead", leastLead],
          ["largest limit of |w_i − w_l|", gap],
        ]),
      ],
      python: `require_cycle(${good}, ${steps.length}, ${period})\nrequire(len(set(start["p"][${good}])) > 1, "the w's have different limits")`,
    }));
  }
  return undefined;
}
