/**
 * Proof that a run of agents who are alike never settles, however it wanders. If the demands tended to the optimum, then
 * in time no message would be at a bound, and they would obey a recurrence that lets no fractions tend to zero but zeros.
 * So they would land on the optimum exactly; and that takes a denominator which the run never has.
 */

import { ifExact } from "../../arithmetic/field.js";
import { weightsFor } from "../../arithmetic/linear-system.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { variablesIn } from "../../arithmetic/polynomial.js";
import { evaluateQuotient, formatQuotient, type Quotient, quotients, symbol } from "../../arithmetic/quotient.js";
import { commonDenominator, gcd, isPositive, isZero, ONE, type Rational, total } from "../../arithmetic/rational.js";
import { type Market, quadraticOf } from "../../market/market.js";
import { tableNamed } from "../../market/state.js";
import { closedVariables, isAutonomous } from "../../mechanism/dependence.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { type Violation, violated } from "../claim.js";
import { exactRun } from "../support/exact-run.js";
import { derivation, tuple } from "../support/work.js";
import { type AlikeStep, alikeStep, areAlike, coefficientIn } from "./alike.js";
import { staysDefined } from "./for-ever.js";
import { unstableInPython } from "./python.js";
import { cannotSwing, diesAway, primeOfIrreducibility } from "./recurrence.js";

export const UNSTABLE = { "never-settles": "the optimum is unstable, and the run cannot land on it" };

/** A state and those after it, as forms in the first, while no demand is at a bound. `bidAt` gives each step's bid. */
function formsAlong(step: AlikeStep, names: readonly string[], bidAt: (at: number) => Quotient): Quotient[][] {
  const states = [names.map(symbol)];
  for (let at = 0; at <= 2 * names.length; at++) {
    const known = new Map(names.map((name, place) => [name, states[at][place]]));
    const there = (form: Quotient) => evaluateQuotient(quotients, form, (name) => known.get(name) ?? symbol(name));
    const q = there(bidAt(at));
    known.set("q", q);
    const y = there(step.demand);
    known.set("y", y);
    states.push([y, q, ...step.memory.map(there)]);
  }
  return states;
}

/** Weights with which the earliest forms that can do so add up to the target, less the zeros at the end. */
function weightsOf(target: Quotient, forms: readonly Quotient[]): Rational[] | undefined {
  const keys = [...new Set([target, ...forms].flatMap(({ numerator }) => [...numerator.keys()]))];
  const columnOf = (form: Quotient) => () => keys.map((key) => coefficientIn(form, key));
  const weights = weightsFor(columnOf(target)(), forms.map(columnOf));
  return weights?.slice(0, weights.findLastIndex((weight) => !isZero(weight)) + 1);
}

/** The largest divisor of the value's denominator that is prime to the denominators of all the others. */
function ownDenominator(value: Rational, others: readonly Rational[]): bigint {
  const common = commonDenominator(others);
  let own = value.d;
  for (let shared = gcd(own, common); shared > 1n; shared = gcd(own, common)) own /= shared;
  return own;
}

function certificate(market: Market, mechanism: Mechanism): Violation | undefined {
  const names = closedVariables(mechanism, market);
  const [first, second] = isAutonomous(mechanism, market, names) ? exactRun({ market }, mechanism, 2) : [];
  const step = second && alikeStep(mechanism, market, first, names);
  if (!step) return undefined;
  const [{ capacity, members }, { maxPrice }] = [market.goods[0], market.parameters];
  const { a, b } = quadraticOf(market, 0, 0);
  const best = capacity.div(members.length);
  const multiplier = a.sub(b.mul(best));
  const { demand, bid, bidAlone, bidsInside, memory, price } = step;
  const factor = ownDenominator(multiplier, [
    ...[capacity, maxPrice, ...names.map((name) => tableNamed(first, name)[0][0])],
    ...[demand, bid, bidAlone, ...memory, price].flatMap(({ numerator }) => [...numerator.values()]),
  ]);
  if (factor === 1n || !isPositive(best) || !isPositive(multiplier)) return undefined;

  const errorsIn = (states: Quotient[][]): Quotient[] => states.map(([x]) => quotients.sub(x, quotients.of(best)));
  const [latest, ...earlier] = errorsIn(formsAlong(step, names, () => bid))
    .slice(0, names.length + 2)
    .reverse();
  const weights = weightsOf(latest, earlier) ?? [];
  const prime = !diesAway(weights) && primeOfIrreducibility(weights);
  if (!prime || !staysDefined(mechanism, { market, state: first, after: second })) return undefined;

  // With bids that are anything at all, since a bound may hold any of them back.
  const open = formsAlong(step, names, (at) => symbol(`q(${at})`));
  const errors = errorsIn(open);
  const isRead = errors.some(({ numerator }) => variablesIn(numerator).has("q(0)"));
  const [lastBid, ...bids] = open
    .slice(0, names.length + 1)
    .map(([, p]) => p)
    .reverse();
  const following = isRead ? weightsOf(lastBid, [quotients.one, ...errors, ...bids]) : undefined;
  const lag = following?.slice(errors.length + 1) ?? [];
  const limit = bidsInside && cannotSwing(lag) ? following?.[0]?.div(ONE.sub(total(lag))) : undefined;
  if (isRead && !(limit?.gt(0) && limit.lt(maxPrice))) return undefined;

  const [x, λ] = [best, multiplier].map(formatBriefly);
  const bidding = limit ? `the bids would tend to ${formatBriefly(limit)}, so in time no bound would bind, and ` : "";
  return violated("never-settles", best, () => ({
    sentence: `The agents are alike and stay so, and the optimum gives each ${x}. If the demands tended to it, ${bidding}each error x − ${x} would be the sum of those before it, the latest first, with the weights ${tuple(weights)}. That recurrence is unstable and has no rational factor, so the errors would have to become exactly 0. But the demand ${x} takes the marginal cost ${λ}, and no number of the run has a denominator with a factor of ${factor}.`,
    work: [
      derivation("One agent's step, where all are alike", [
        ["next demand y, unless it is 0 or c", formatQuotient(demand)],
        ["next bid q, unless it is 0 or M", bidsInside ? formatQuotient(bidAlone) : "0 or M"],
        ...memory.map((form, at) => [`next ${names[at + 2]}`, formatQuotient(form)] as const),
        [`marginal cost of the demand ${x}`, formatQuotient(price)],
        [`marginal utility at ${x}, which that never equals`, multiplier],
      ]),
    ],
    python: unstableInPython(mechanism, names, weights, prime, following ?? []),
  }));
}

export const unstableOptimum = (market: Market, mechanism: Mechanism): Violation | undefined =>
  mechanism.definition.utility === "chosen" && areAlike(market)
    ? ifExact(() => certificate(market, mechanism))
    : undefined;
