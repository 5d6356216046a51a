/**
 * The numbers of one good, aimed by the definition. A fault can hide wherever a sum in a formula is zero or has another
 * sign than usual, as N − 200 or (γ − 7)² − 0.01 has. So a probe is drawn, and then some of its numbers are moved
 * to where such a sum vanishes or turns, or to either side.
 */

import { ifExact, sumOf } from "../arithmetic/field.js";
import { checkpoint } from "../arithmetic/interruption.js";
import { type Quotient, quotients, symbol } from "../arithmetic/quotient.js";
import { isPositive, minOf, ONE, powerOfTen, type Rational, ratio, ZERO } from "../arithmetic/rational.js";
import { fencesOf } from "../arithmetic/roots.js";
import type { FamilyTerm } from "../market/families.js";
import { buildRoster, type Market } from "../market/market.js";
import { type Case, harmonicSchedule } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { isTaxableSize } from "../mechanism/taxes.js";
import type { View } from "../mechanism/view.js";
import { type Draw, sampleLazily } from "./draw.js";
import { marketOf } from "./markets.js";
import { drawOpening, messagesOf, type Opening } from "./openings.js";

/** N, c, M, gamma, epsilon and theta; `steps` for κ/θ and `fall` for θ′/θ; and the numbers of an opening. */
export type Probe<T = Rational> = Readonly<Record<string, T>>;

export function openingOf<T>(probe: Probe<T>): Opening<T> {
  const all = (prefix: string): T[] => Object.keys(probe).flatMap((key) => (key.startsWith(prefix) ? probe[key] : []));
  return { load: probe.load, shares: all("share"), bids: all("bid") };
}

/** One good with the probe's parameters, and an agent for each term. */
export const marketAt = ({ c, M, gamma, epsilon, theta }: Probe, terms: readonly FamilyTerm[]): Market =>
  marketOf(
    buildRoster(
      [{ name: "g1", capacity: c }],
      terms.map((term, at) => ({ name: `a${at + 1}`, goods: [0], utility: { kind: "families", terms: [term] } })),
    ),
    { gamma, epsilon, maxPrice: M, theta: harmonicSchedule(theta) },
  );

/** What probes are drawn for. */
export interface Aim {
  readonly mechanism: Mechanism;
  /** The formulas whose sums are aimed at: those of the tax, or those that move a run. */
  readonly at: "tax" | "step";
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

/** Each sum in the formulas of one kind's tax or step at rest, as a function of one of the probe's numbers. */
function sumsAlong({ mechanism, at }: Aim, probe: Probe, name: string, kind: number): Quotient[] {
  const { statement, definition } = mechanism;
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
  const choice = { y: messages.x[kind], q: messages.p[kind] };
  ifExact(() => {
    if (at === "step" && statement.step) statement.step(view, kind, choice);
    else noted(sumOf(quotients, statement.tax(view, kind, isThree)));
    if (at === "step") return statement.next(view, kind, choice);
    statement.penalty?.(view, kind);
    return isThree && statement.subsidy?.(view);
  });
  return sums;
}

/** Roots are sought thousands of times, so a long sum is left to its factors. */
const MOST_WORK = 5000;

/** The counts that a probe may be moved to, for N and for the steps. */
export type Reach = readonly [least: number, most: number];

/** A legal value for one of the probe's numbers, at or beside a place where some sum vanishes or turns; if any does. */
function drawPlace(draw: Draw, aim: Aim, probe: Probe, name: string, reach: Reach): Rational | undefined {
  const isCount = name === "N" || name === "steps";
  // A falling schedule reaches any κ at step 2.
  const isFree = name === "steps" && aim.mechanism.definition.schedule === "falling";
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
  const sums = sumsAlong(aim, probe, name, draw.integer(0, openingOf(probe).shares.length));
  const places = new Map(sums.map(placesOf).map((own) => [own.map((place) => place.toFraction()).join(), own]));
  places.delete("");
  return places.size > 0 ? draw.pick(draw.pick([...places.values()])) : undefined;
}

/** With a few agents. Now and then every parameter is moved, since a fault may need several of them at once. */
export function drawSmallProbe(draw: Draw, aim: Aim): Probe {
  let probe = drawProbe(draw, aim);
  const names = draw.oneIn(8)
    ? draw.shuffled(["N", "c", "M", "gamma", "theta", "epsilon"])
    : draw.shuffled(Object.keys(probe)).slice(0, draw.integer(0, 2));
  for (const name of names) probe = { ...probe, [name]: drawPlace(draw, aim, probe, name, [3, 12]) ?? probe[name] };
  return probe;
}

/** With as many agents or steps as some sum calls for, within `reach`; if any does. */
function drawLargeProbe(draw: Draw, aim: Aim, reach: Reach): Probe | undefined {
  const probe = drawProbe(draw, aim);
  const name = draw.pick(["N", "N", "steps"]);
  const count = drawPlace(draw, aim, probe, name, reach);
  return count && { ...probe, [name]: count };
}

/** How many probes are drawn, and the sizes and steps that they are aimed at, if any. Their cost grows with both. */
export type ProbeRound = readonly [count: number, reach?: Reach];

/** The cases of these rounds in turn, each built when it is asked for. Plain numbers come first, and no seed matters. */
export function probedCases(
  rounds: readonly ProbeRound[],
  aimOf: (draw: Draw) => Omit<Aim, "isPlain">,
  caseAt: (draw: Draw, mechanism: Mechanism, probe: Probe) => Case | undefined,
): (() => Case | undefined)[] {
  return rounds.flatMap(([count, reach]) =>
    [true, false].flatMap((isPlain) => {
      function build(draw: Draw): Case | undefined {
        const aim = { ...aimOf(draw), isPlain };
        const probe = reach ? drawLargeProbe(draw, aim, reach) : drawSmallProbe(draw, aim);
        return probe && caseAt(draw, aim.mechanism, probe);
      }
      return sampleLazily(build, count, isPlain ? Math.min(count / 2, 300) : count).map((drawn) => () => drawn().value);
    }),
  );
}
