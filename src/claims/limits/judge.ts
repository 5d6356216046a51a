/** Whether the known end of a run is what a claim promises. */

import { point } from "../../arithmetic/interval.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { isNegative, isPositive, isZero, maxOf, minOf, type Rational, ZERO } from "../../arithmetic/rational.js";
import type { Market } from "../../market/market.js";
import { type Case, excessDemand, tableNamed } from "../../market/state.js";
import { sameTable } from "../../mechanism/history.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { STEPS_BY_HAND } from "../../minimiser/hasten.js";
import {
  type Claim,
  type Explanation,
  HOLDS,
  OUTSIDE,
  type Outcome,
  undecided,
  violated,
  type WorkTable,
  withPython,
} from "../claim.js";
import { isRunnable } from "../support/exact-run.js";
import { formatSlope, gapToPrice, marginalsOf } from "../support/marginals.js";
import { optimalityOf } from "../support/optimality.js";
import { largestBy, pairsOf } from "../support/pairs.js";
import { perCase } from "../support/per-case.js";
import { derivation, memberName, tuple } from "../support/work.js";
import { allOrNothing } from "./all-or-nothing.js";
import { undefinedStep } from "./no-step.js";
import { type Orbit, orbitOf, repetitionsOf } from "./orbit.js";
import { orbitInPython } from "./python.js";
import type { Aim } from "./residuals.js";
import { unstableOptimum } from "./unstable.js";

export const DEMANDS_AT_REST = {
  "rests-over-capacity": "the run comes to rest over capacity",
  "rests-off-optimum": "the run comes to rest at demands that are no optimum",
};
export const PRICES_AT_REST = { "rests-at-wrong-price": "the run comes to rest at a price that is no multiplier" };
export const DEMAND_CYCLES = { "demands-cycle": "the demands cycle or swing for ever" };
export const PRICE_CYCLES = { "prices-cycle": "the prices cycle or swing for ever" };

/** What is wrong with an orbit. The sentence is a clause; the Python reads `orbit`, and `state`, which is its first. */
interface Fault {
  readonly failure: string;
  readonly amount: Rational;
  readonly explain: () => Explanation;
}

/** A good of capacity zero has one allocation, and any price will do for it. */
const realPairs = (market: Market) => pairsOf(market).filter(({ good }) => isPositive(market.goods[good].capacity));

function cycleIn(market: Market, { states }: Orbit, name: string, failure: string): Fault | undefined {
  const widest = largestBy(
    realPairs(market).map(({ good, slot }) => {
      const values = states.map((state) => tableNamed(state, name)[good][slot]);
      return { good, slot, values, amount: values.reduce(maxOf).sub(values.reduce(minOf)) };
    }),
  );
  if (!widest || isZero(widest.amount)) return undefined;
  const { good, slot, values, amount } = widest;
  return {
    failure,
    amount,
    explain: () => ({
      sentence: `${name} of ${memberName(market, good, slot)} for ${market.goods[good].name} goes through ${tuple(values)}, and has no limit`,
      work: [],
      python: `require(len({s["${name}"][${good}][${slot}] for s in orbit}) > 1, "${name} never stops varying, so it has no limit")`,
    }),
  };
}

/** The multiplier is zero if capacity is spare, and otherwise the marginal utility of any holder. */
function wrongPrice(rest: Case, price: string): Fault | "right" | "unknown" {
  const { market, state } = rest;
  const slopes = marginalsOf(rest);
  const gaps = realPairs(market).map(({ good, slot }) => {
    const holder = isNegative(excessDemand(market, state.x, good)) ? -1 : state.x[good].findIndex(isPositive);
    const [multiplier, own] = [holder < 0 ? point(ZERO) : slopes[good][holder], tableNamed(state, price)[good][slot]];
    return { good, slot, holder, multiplier, own, gap: gapToPrice(multiplier, own) };
  });
  const worst = largestBy(gaps.map((each) => ({ ...each, amount: each.gap ?? ZERO })));
  if (!worst || isZero(worst.amount)) return gaps.every(({ gap }) => gap) ? "right" : "unknown";
  const { good, slot, holder, multiplier, own, amount } = worst;
  const why = holder < 0 ? "as capacity is spare" : `the marginal utility of ${memberName(market, good, holder)}`;
  const held = `state["x"][${good}][${holder}]`;
  const [reason, wanted] =
    holder < 0 ? [`excess(state, ${good}) < 0`, "0"] : [`${held} > 0`, `slope(${good}, ${holder}, ${held})`];
  return {
    failure: "rests-at-wrong-price",
    amount,
    explain: () => ({
      sentence: `the price of ${market.goods[good].name} for ${memberName(market, good, slot)} is ${formatBriefly(own)}, but at the demands ${tuple(state.x[good])} the multiplier must be ${formatSlope(multiplier)}, ${why}`,
      work: [
        derivation("The price at rest", [
          ["capacity c", market.goods[good].capacity],
          [`multiplier λ, ${why}`, formatSlope(multiplier)],
          [`price ${price}`, own],
          [`λ − ${price}`, amount],
        ]),
      ],
      python: `require(${reason} and state["${price}"][${good}][${slot}] != ${wanted}, "the price is no multiplier")`,
    }),
  };
}

function faultOf(market: Market, orbit: Orbit, price: string | undefined): Fault | "right" | "unknown" {
  const cycle = cycleIn(market, orbit, "x", "demands-cycle");
  if (cycle) return cycle;
  const rest = { market, state: orbit.states[0] };
  const standing = optimalityOf(rest);
  if (typeof standing !== "string")
    return { ...standing, failure: standing.failure === "over-capacity" ? "rests-over-capacity" : "rests-off-optimum" };
  const priced =
    price &&
    (orbit.names.includes(price)
      ? (cycleIn(market, orbit, price, "prices-cycle") ?? wrongPrice(rest, price))
      : "unknown");
  if (priced && priced !== "right") return priced;
  return standing === "optimal" ? "right" : "unknown";
}

export function describeOrbit({ kind, states, from, last }: Orbit): string {
  const end = states.length === 1 ? "a state at rest" : `a cycle of ${states.length} steps`;
  if (kind === "reached") return `From step ${from} on the run stays in ${end}, whatever the later step sizes are.`;
  const fate = kind === "swing" ? "swings for ever, with no loss of amplitude" : `tends to ${end}`;
  return `From step ${from} on the run obeys a linear recurrence, which steps ${from} to ${last.n} give, and so it ${fate}.`;
}

const TITLES = {
  reached: "The steps that repeat for ever",
  approached: "The limit of the run",
  swing: "Steps of the swing",
};

export const tableOfOrbit = ({ goods }: Market, { kind, names, states }: Orbit): WorkTable => ({
  title: TITLES[kind],
  columns: ["step", "good", ...names],
  rows: states.flatMap((state) =>
    goods.map(({ name }, good) => [
      kind === "swing" ? `${state.n}` : `${state.n} + ${states.length === 1 ? "" : `${states.length}·`}j`,
      name,
      ...names.map((variable) => tuple(tableNamed(state, variable)[good])),
    ]),
  ),
});

const NO_CERTIFICATE = undecided("no certificate");

function judged({ market }: Case, mechanism: Mechanism, orbit: Orbit, aim: Aim): Outcome {
  const fault = faultOf(market, orbit, aim === "prices" ? mechanism.definition.price : undefined);
  if (typeof fault === "string") return fault === "right" ? HOLDS : NO_CERTIFICATE;
  return violated(fault.failure, fault.amount, () => {
    const { sentence, work, python } = fault.explain();
    return {
      state: orbit.last,
      sentence: `${describeOrbit(orbit)} There ${sentence}.`,
      work: [tableOfOrbit(market, orbit), ...work],
      python: `${orbitInPython(mechanism, orbit)}\n${python}`,
    };
  });
}

/** The certificates that follow no run. */
const certifiedAtOnce = perCase(
  (subject, mechanism) =>
    undefinedStep(subject, mechanism) ?? allOrNothing(subject, mechanism) ?? unstableOptimum(subject.market, mechanism),
);

/** Whether the run tends to its aim, if that is known. One that starts there shows nothing of getting there. */
export const checkConvergence =
  (aim: Aim): Claim["check"] =>
  (subject, mechanism, wanted) => {
    if (!isRunnable(subject, mechanism)) return OUTSIDE;
    const atOnce = certifiedAtOnce(subject, mechanism);
    if (atOnce || wanted === "all-or-nothing" || wanted === "never-settles" || wanted === "step-undefined")
      return atOnce ?? OUTSIDE;
    const orbit = orbitOf(subject, mechanism);
    const outcome = orbit ? judged(subject, mechanism, orbit, aim) : NO_CERTIFICATE;
    return outcome.kind === "holds" && orbit?.last.n === 1 ? OUTSIDE : outcome;
  };

/** Whether the limit of the demands and prices is a KKT point, if it is known. A run with no limit is outside the claim. */
export const checkLimit: Claim["check"] = (subject, mechanism) => {
  if (!isRunnable(subject, mechanism)) return OUTSIDE;
  const orbit = orbitOf(subject, mechanism);
  const { price } = mechanism.definition;
  if (!orbit?.names.includes(price)) return NO_CERTIFICATE;
  const isLevel = (name: string): boolean =>
    orbit.states.every((state) => sameTable(tableNamed(state, name), tableNamed(orbit.states[0], name)));
  const outcome = isLevel("x") && isLevel(price) ? judged(subject, mechanism, orbit, "prices") : OUTSIDE;
  const level = `require(all(s["x"] == state["x"] and s["${price}"] == state["${price}"] for s in orbit), "demands and prices have limits")`;
  return orbit.states.length === 1 ? outcome : withPython(outcome, level);
};

/** Whether a reader could follow the run's certificate by hand, if it has one. The run in doubles rules most out. */
export function isShortRun(subject: Case, mechanism: Mechanism): boolean {
  const [first] = certifiedAtOnce(subject, mechanism) ? [] : repetitionsOf(subject, mechanism);
  if (first && !(first.arrives && first.from + first.period - 1 <= STEPS_BY_HAND)) return false;
  return !first || (orbitOf(subject, mechanism)?.kind ?? "reached") === "reached";
}
