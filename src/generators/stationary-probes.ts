/**
 * Candidates of one good that are aimed by the definition. A fault can hide wherever a sum in a formula is zero or has
 * another sign than usual, as N − 200 or (γ − 7)² − 0.01 has. So a probe is drawn, and then one or two of its numbers
 * are moved to where such a sum vanishes or turns, or to either side.
 */

import { ifExact, sumOf } from "../arithmetic/field.js";
import { checkpoint } from "../arithmetic/interruption.js";
import { type Quotient, quotients, symbol } from "../arithmetic/quotient.js";
import { isPositive, minOf, ONE, powerOfTen, type Rational, ratio, toDouble, ZERO } from "../arithmetic/rational.js";
import { fencesOf } from "../arithmetic/roots.js";
import { NO_UTILITY } from "../market/families.js";
import { buildRoster, type Roster } from "../market/market.js";
import { type Case, harmonicSchedule } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { isTaxableSize } from "../mechanism/taxes.js";
import type { View } from "../mechanism/view.js";
import type { Draw } from "./draw.js";
import { marketOf } from "./markets.js";
import type { Freedom } from "./stationary-bids.js";
import { caseOfPlans, drawNeeds, openingMessages, planGood, type Setting } from "./stationary-good.js";
import { drawOpening, messagesOf, type Opening, QUIET } from "./stationary-openings.js";
import { flattestTerm } from "./stationary-utilities.js";

/** N, c, M, gamma, epsilon and theta; `steps` for κ/θ and `fall` for θ′/θ; and the numbers of an opening. */
type Probe<T = Rational> = Readonly<Record<string, T>>;

function openingOf<T>(probe: Probe<T>): Opening<T> {
  const all = (prefix: string): T[] => Object.keys(probe).flatMap((key) => (key.startsWith(prefix) ? probe[key] : []));
  return { load: probe.load, shares: all("share"), bids: all("bid") };
}

/** What probes are drawn for. */
export interface Aim {
  readonly mechanism: Mechanism;
  /** Whether the bids open equal. */
  readonly isLevel: boolean;
  /** Whether the parameters open at 1 and the shares at whole numbers, so that a witness is short as it is found. */
  readonly isPlain: boolean;
}

/** Any term of a formula outweighs the others at some magnitudes of the parameters, so they range widely. */
function drawProbe(draw: Draw, { mechanism, isLevel, isPlain }: Aim): Probe {
  checkpoint();
  const drawMagnitude = (): Rational => (isPlain || draw.oneIn(3) ? ONE : powerOfTen(draw.integer(-12, 12)));
  const { load, shares, bids } = drawOpening(draw, draw.integer(2, 3), isLevel);
  const tidy = (share: Rational): Rational => (isPlain ? share.round() : share);
  const small = isPlain ? ratio(1, 2) : minOf(ratio(1, 2), drawMagnitude());
  return {
    N: ratio(draw.pick([4, 4, 5, 7, ...(isTaxableSize(mechanism, 3) ? [3, 3] : [])])),
    steps: ratio(!isPlain && draw.oneIn(6) ? 3 : 1),
    ...Object.fromEntries(["c", "M", "gamma", "theta"].map((name) => [name, drawMagnitude()])),
    epsilon: draw.pick([small, ONE.sub(small)]),
    fall: ratio(1, 2),
    load: isPlain && load.gt(ONE) ? ratio(2) : tidy(load),
    ...Object.fromEntries(shares.map((share, kind) => [`share${kind}`, tidy(share)])),
    ...Object.fromEntries(bids.map((bid, kind) => [`bid${kind}`, tidy(bid)])),
  };
}

/** Each sum in the formulas of one kind's tax at rest, and the whole, as functions of one of the probe's numbers. */
function sumsAlong({ statement, definition }: Mechanism, probe: Probe, name: string, kind: number): Quotient[] {
  const { add, sub, mul, one, zero, integer, of } = quotients;
  const line = Object.fromEntries(Object.keys(probe).map((key) => [key, key === name ? symbol(key) : of(probe[key])]));
  const { N, c, M, gamma, epsilon, theta, steps, fall } = line;
  const opening = openingOf(line);
  const counts = [...opening.shares.map(() => one), sub(N, integer(opening.shares.length))];
  const messages = messagesOf(quotients, opening, counts, { c, M }, (demand) => demand);
  const sums: Quotient[] = [];
  const noted = (sum: Quotient): Quotient => sums[sums.push(sum) - 1];
  const memory: Quotient[][] = [];
  const view: View<Quotient> = {
    ...{ N, c, M, gamma, epsilon, theta, kappa: mul(theta, steps) },
    nextTheta: definition.schedule === "constant" ? theta : mul(theta, fall),
    field: { ...quotients, add: (a, b) => noted(add(a, b)), sub: (a, b) => noted(sub(a, b)) },
    value: (variable, j) => {
      if (variable === "x" || variable === "p") return messages[variable][j];
      memory[j] ??= statement.start(view, j);
      return memory[j][definition.memory.findIndex((each) => each.name === variable)];
    },
    sum: (except, summand) =>
      counts.reduce((sum, count, j) => {
        const left = sub(count, integer(except.filter((other) => other === j).length));
        return left.numerator.size > 0 ? add(sum, mul(left, summand(j))) : sum;
      }, zero),
  };
  const isThree = name !== "N" && probe.N.equals(3);
  ifExact(() => {
    noted(sumOf(quotients, statement.tax(view, kind, isThree)));
    statement.penalty?.(view, kind);
    if (isThree) statement.subsidy?.(view);
  });
  return sums;
}

/** Roots are sought thousands of times, so a long sum is left to its factors. */
const MOST_WORK = 5000;

/** The counts that a probe may be moved to, for N and for the steps. */
export type Reach = readonly [least: number, most: number];

/** A legal value for one of the probe's numbers, at or beside a place where some sum vanishes or turns; if any does. */
function drawPlace(draw: Draw, mechanism: Mechanism, probe: Probe, name: string, reach: Reach): Rational | undefined {
  const isCount = name === "N" || name === "steps";
  // A falling schedule reaches any κ at step 2.
  const isFree = name === "steps" && mechanism.definition.schedule === "falling";
  const top = ["c", "M", "gamma", "theta"].includes(name) ? undefined : name === "load" ? probe.N : ONE;
  const mayBeAtAnEnd = /^(load|share|bid)/.test(name);
  const isLegal = (value: Rational): boolean =>
    isCount
      ? value.gte(reach[0]) && (isFree || value.lte(reach[1]))
      : (isPositive(value) && (!top || value.lt(top))) || (mayBeAtAnEnd && value.equals(ONE));
  const placesOf = ({ numerator }: Quotient): Rational[] =>
    (fencesOf(numerator, MOST_WORK) ?? []).slice(1, -1).flatMap((mark, at, marks) => {
      if (isCount) return [mark.floor(), mark.floor().add(1)].filter(isLegal);
      if (!isLegal(mark)) return [];
      const neighbours = [marks[at - 1] ?? ZERO, minOf(marks[at + 1] ?? mark.mul(3), top ?? mark.mul(3))];
      return [mark, mark, ...neighbours.map((next) => next.add(mark).div(2))];
    });
  const sums = sumsAlong(mechanism, probe, name, draw.integer(0, openingOf(probe).shares.length));
  const places = new Map(sums.map(placesOf).map((own) => [own.map((place) => place.toFraction()).join(), own]));
  places.delete("");
  return places.size > 0 ? draw.pick(draw.pick([...places.values()])) : undefined;
}

const FREEDOMS: readonly Freedom[] = [["p"], ["x", "p"], ["p", "x"], ["parameters"]];

/** With the flattest utilities. A subsidy's recipient is an outsider, and so needs a second good, which is quiet. */
function drawCaseAt(draw: Draw, mechanism: Mechanism, probe: Probe): Case {
  const { N, c, M, gamma, epsilon, theta, steps, fall } = probe;
  const size = toDouble(N);
  const sizes = size === 3 && mechanism.definition.subsidy ? [3, 4] : [size];
  const rosterWith = (termOf: (good: number, agent: number) => typeof NO_UTILITY): Roster =>
    buildRoster(
      sizes.map((_, good) => ({ name: `g${good + 1}`, capacity: c })),
      Array.from({ length: Math.max(...sizes) }, (_, agent) => {
        const goods = [...sizes.keys()].filter((good) => agent < sizes[good]);
        const terms = goods.map((good) => termOf(good, agent));
        return { name: `a${agent + 1}`, goods, utility: { kind: "families", terms } };
      }),
    );
  const blank = rosterWith(() => NO_UTILITY);
  const market = marketOf(blank, { gamma, epsilon, maxPrice: M, theta: harmonicSchedule() });
  const moment =
    mechanism.definition.schedule === "constant"
      ? { earlier: new Array<Rational>(toDouble(steps) - 1).fill(theta), theta, nextTheta: theta }
      : { earlier: steps.gt(2) ? [theta.mul(steps.sub(1))] : [], theta, nextTheta: theta.mul(fall) };
  const freedoms = draw.shuffled(FREEDOMS.slice(0, sizes.length > 1 ? -1 : undefined)).slice(0, 2);
  const plans = sizes.map((length, good) => {
    const opening = good === 0 ? openingOf(probe) : QUIET;
    const kinds = Array.from({ length }, (_, slot) => Math.min(slot, opening.shares.length));
    const setting: Setting = { mechanism, market, good, kinds, moment };
    return planGood(setting, openingMessages(setting, opening), freedoms);
  });
  const needs = plans.map((plan) => drawNeeds(draw, plan, true));
  const roster = rosterWith((good, agent) => flattestTerm(needs[good][agent]));
  return caseOfPlans(mechanism, roster, plans);
}

/** A candidate at rest, as a rule, with a few agents. */
export function drawAimedCandidate(draw: Draw, aim: Aim): Case {
  let probe = drawProbe(draw, aim);
  for (const name of draw.shuffled(Object.keys(probe)).slice(0, draw.integer(0, 2)))
    probe = { ...probe, [name]: drawPlace(draw, aim.mechanism, probe, name, [3, 12]) ?? probe[name] };
  return drawCaseAt(draw, aim.mechanism, probe);
}

/** One with as many agents or steps as some sum calls for, within `reach`; if any does. */
export function drawLargeCandidate(draw: Draw, aim: Aim, reach: Reach): Case | undefined {
  const probe = drawProbe(draw, aim);
  const name = draw.pick(["N", "N", "steps"]);
  const count = drawPlace(draw, aim.mechanism, probe, name, reach);
  return count && drawCaseAt(draw, aim.mechanism, { ...probe, [name]: count });
}
