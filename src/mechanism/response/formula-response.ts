/**
 * The global maximiser of U(y) − Σ leastTax(y_l) for a utility outside the families, in any number of coupled goods. A
 * search in doubles leaves the local maxima that may be the best. They are taken to full precision, and compared there.
 */
import { doubles } from "../../arithmetic/double.js";
import type { Expression } from "../../arithmetic/expression.js";
import { absOf, clip, InexactError, largestOf, type Real } from "../../arithmetic/field.js";
import type { Differentiated } from "../../arithmetic/jet.js";
import { differentiateWithLimits } from "../../arithmetic/limit.js";
import { powerOfTen, type Rational, roundingSlack, toDouble } from "../../arithmetic/rational.js";
import { type Box, climber, levelSystem, type Summit } from "./ascent.js";
import { type BoxBudget, globalSearch, UncertifiedError } from "./global-search.js";
import { bestBid, mapOffer, type Offer, type Responder } from "./offer.js";
import { objectiveOf, savingOf } from "./payoff.js";
import { refiner } from "./refine.js";
import { roughUtility } from "./rough-utility.js";

export { type BoxBudget, UncertifiedError };

export function formulaResponder<T>(
  real: Real<T>,
  expression: Expression,
  capacities: readonly Rational[],
  budget: BoxBudget,
): Responder<T> {
  if (!Number.isFinite(real.digits)) throw new InexactError("the best response to a general formula is not rational");
  const { zero, add, sub, mul, div, compare } = real;
  const isDoubles = (real as unknown) === doubles;
  const limits = capacities.map(toDouble);
  const rough = roughUtility(expression, limits);
  const utility = isDoubles
    ? (rough.derivatives as unknown as Differentiated<T>)
    : differentiateWithLimits(real, expression, 2);
  const search = globalSearch(expression, rough, capacities, budget);
  const refine = isDoubles ? undefined : refiner(real, expression, capacities.length);
  const { climb, climbOut } = climber(real, rough.steep);
  const whole = { low: capacities.map(() => zero), high: capacities.map((capacity) => real.of(capacity)) };
  const slack = roundingSlack(real);
  const faint = real.of(powerOfTen(-Math.ceil(real.digits * 0.4)));

  /** Whether `next` pays more than `best`, or as much with less demand in the first good where they differ. */
  function beats(next: Summit<T>, best: Summit<T>): boolean {
    const gain = sub(next.payoff.value, best.payoff.value);
    if (compare(absOf(real, gain), mul(slack, add(next.payoff.valueSize, best.payoff.valueSize))) > 0)
      return compare(gain, zero) > 0;
    const differs = next.at.findIndex(
      (y, i) => compare(absOf(real, sub(y, best.at[i])), mul(faint, whole.high[i])) > 0,
    );
    return differs >= 0 && compare(next.at[differs], best.at[differs]) < 0;
  }

  /** Where a whole ridge ties, a faint extra price on each good in turn slides the choice to the ridge's least end. */
  function leastOfRidge(offers: readonly Offer<T>[], summit: Summit<T>): Summit<T> {
    if (levelSystem(real, summit.payoff, faint).solve) return summit;
    const savings = offers.map((offer) => savingOf(real, offer));
    let [best, box]: [Summit<T>, Box<T>] = [summit, whole];
    for (const [axis, offer] of offers.entries()) {
      if (compare(best.at[axis], zero) > 0) {
        const tilt = mul(faint, largestOf(real, [div(best.payoff.valueSize, whole.high[axis])], faint));
        const tilted = savings.with(axis, savingOf(real, { ...offer, y: add(offer.y, tilt) }));
        const pushed = climbOut(objectiveOf(real, utility, tilted), box, best.at);
        const slid = climb(objectiveOf(real, utility, savings), box, pushed.at);
        if (slid.settled && beats(slid, best)) best = slid;
      }
      box = { low: box.low.with(axis, best.at[axis]), high: box.high.with(axis, best.at[axis]) };
    }
    return best;
  }

  function bestOf(offers: readonly Offer<T>[], seeds: readonly Summit<number>[]): readonly T[] {
    const finish = (seed: Summit<number>): Summit<T> => {
      if (isDoubles) return seed as unknown as Summit<T>;
      const start = seed.at.map((y, i) =>
        y === limits[i] ? whole.high[i] : clip(real, real.ofNumber(y), zero, whole.high[i]),
      );
      const savings = offers.map((offer) => savingOf(real, offer));
      return climb(objectiveOf(real, utility, savings), whole, start);
    };
    const summits = seeds.map(finish);
    if (summits.some(({ settled }) => !settled))
      throw new UncertifiedError("the search for a best response did not come to rest");
    return summits.map((summit) => leastOfRidge(offers, summit)).reduce((a, b) => (beats(b, a) ? b : a)).at;
  }

  return (offers) => {
    const seeds = search(offers.map((offer) => mapOffer(offer, real.toNumber)));
    const demands = (seeds.length === 1 && refine?.(offers, limits, seeds[0])) || bestOf(offers, seeds);
    return demands.map((demand, i) => ({ demand, bid: bestBid(real, offers[i], demand) }));
  };
}
