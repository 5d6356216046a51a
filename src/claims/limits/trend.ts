/** What a long run in doubles shows. It can count toward "unrefuted", or stand in its way; it refutes nothing. */

import type { Market } from "../../market/market.js";
import { type Case, tableNamed } from "../../market/state.js";
import { closedVariables, isAutonomous } from "../../mechanism/dependence.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { scoutOf } from "../../mechanism/scout.js";
import { ADVERSE, type Claim, type Measures } from "../claim.js";
import { perCase } from "../support/per-case.js";
import { onDemand } from "./orbit.js";
import { type Aim, largest, NEGLIGIBLE, residualsFor } from "./residuals.js";

/** The windows end at these steps, and each begins at a quarter of its end. */
export const WINDOW_ENDS = [256, 1024, 4096];
/** A run that swings ever wider is told sooner, with the help of a window before those. */
const ENDS = [WINDOW_ENDS[0] / 4, ...WINDOW_ENDS];
/** A figure "keeps falling" if its largest value in a window is at most this share of that in the one before. */
export const FALL = 0.75;
/** What keeps this share of itself is not seen to shrink. */
const STEADY = 0.9;
/** For each window, evenly spaced in log n, so that no period of the run can hide between them. */
const SAMPLES = 32;
/** So many negligible samples in a row are no passing zero of a swing. */
const CALM_SAMPLES = 4;

export const RESIDUAL_RULE = `A run of up to ${WINDOW_ENDS.at(-1)} steps in doubles counts in favour only if every residual is negligible, or is falling toward zero and not toward a floor. A run that starts where it should end is not counted.`;

interface Sample extends Record<Aim, number[]> {
  readonly kappa: number;
  /** Each good's first demand, bid and price. One may be on its way while the others wait at a bound. */
  readonly levels: readonly number[];
}

/** Step 1, the step at which the first window begins, and then those of the windows. */
function* samplesIn(mechanism: Mechanism, market: Market): Generator<Sample> {
  const [scout, residualsOf] = [scoutOf(mechanism, market), residualsFor(mechanism, market)];
  for (let index = 0; ; index++) {
    const state = scout.state();
    const levels = [...state.x, ...state.p, ...tableNamed(state, mechanism.definition.price)].map(([first]) => first);
    yield { ...residualsOf(state), kappa: state.kappa, levels };
    scout.advance(Math.round(ENDS[0] * 4 ** (index / SAMPLES - 1)) - state.n);
  }
}

const samplesOf = perCase(({ market }, mechanism) => onDemand(samplesIn(mechanism, market)));

/** The largest residual a few dozen steps into the run. */
export const earlyResidual = (subject: Case, mechanism: Mechanism): number =>
  largest(samplesOf(subject, mechanism)(SAMPLES + 1)?.prices ?? []) || 0;

/** Where a, b, c are heading if each step is a fixed share of the one before, as under a power law; else NaN. */
export function headingOf(a: number, b: number, c: number): number {
  if (Math.abs(c - b) <= NEGLIGIBLE * Math.abs(c)) return c;
  const share = (c - b) / (b - a);
  return share > 0 && share < STEADY ? c + ((c - b) * share) / (1 - share) : Number.NaN;
}

const headingIn = (values: readonly number[]): number =>
  headingOf(values[0], values[values.length >> 1], values[values.length - 1]);
const widthOf = (values: readonly number[]): number => Math.max(...values) - Math.min(...values);

/** `slow` is all that is too early to tell. */
export type Course = "falling" | "slow" | "floor" | "swinging";

/**
 * The course of one residual, from its signed samples in two windows or three. Each has its ends. One that is below
 * `ripple` is shaken by the larger ones, so its heading cannot be read; it must go on falling to the end instead.
 */
export function courseOf(windows: readonly (readonly number[])[], ripple = 0): Course {
  const [now, before] = [windows[windows.length - 1], windows[windows.length - 2]];
  const tops = windows.map(largest);
  const [top, topBefore] = tops.toReversed();
  if (top <= NEGLIGIBLE) return "falling";
  if (!Number.isFinite(top)) return "swinging";
  const [heading, last] = [headingIn(now), now[now.length - 1]];
  const width = widthOf(now);
  const turns = now.reduce((path, value, at) => path + Math.abs(value - (now[at - 1] ?? value)), 0) / width;
  // A decay that is faster than any power would seem to be heading past zero.
  const tail = largest(now.slice(-CALM_SAMPLES));
  const nearsZero = Math.abs(heading) <= Math.abs(last) / 4 || tail <= top * (top <= ripple ? FALL : 1 / 50);
  // A floor under a swing is at most its trough. One that moves one way only must be seen to cross zero twice.
  const touchesZero = turns > 1.2 ? width >= top / 2 : [now, before].every((each) => widthOf(each) >= largest(each));
  const swingsShrink = touchesZero && !(headingOf(tops[0], tops[1], top) > top / 2);
  if (top <= FALL * topBefore && (nearsZero || swingsShrink)) return "falling";
  if (turns > 3 && width > NEGLIGIBLE) return top > ripple && width >= STEADY * widthOf(before) ? "swinging" : "slow";
  return Math.abs(heading - last) <= Math.abs(last) / 4 && Math.abs(last) > NEGLIGIBLE ? "floor" : "slow";
}

interface Trend {
  readonly course: Course;
  /** The largest residual of the last window, and the power of κ with which it fell. */
  readonly last: number;
  readonly exponent: number;
}

/** The worst course of any residual. The run is followed only while it may yet count in favour. */
function trendOf(subject: Case, mechanism: Mechanism, aim: Aim): Trend | undefined {
  const { market } = subject;
  const sampleAt = samplesOf(subject, mechanism);
  const names = closedVariables(mechanism, market, aim === "prices" ? [mechanism.definition.price] : []);
  // One map settles at a geometric rate, so it must arrive; a map that changes may yet leave where it has settled.
  const mustArrive = isAutonomous(mechanism, market, names);
  const samples: Sample[] = [];
  for (let calm = 0; ; ) {
    const sample = sampleAt(samples.length + 1);
    if (!sample) return undefined;
    samples.push(sample);
    const size = largest(sample[aim]);
    calm = size <= NEGLIGIBLE ? calm + 1 : 0;
    if (mustArrive && calm === CALM_SAMPLES) return { course: "falling", last: size, exponent: Number.NaN };
    const count = (samples.length - 1) / SAMPLES;
    if (!Number.isInteger(count) || count < 2) continue;
    const windows = Array.from({ length: count }, (_, at) => samples.slice(at * SAMPLES, (at + 1) * SAMPLES + 1)).slice(
      -3,
    );
    const [last, before] = windows.map((window) => largest(window.map((each) => largest(each[aim])))).reverse();
    if (count < ENDS.length && last <= Math.max(NEGLIGIBLE, (count > 2 ? FALL : STEADY) * before)) continue;
    const courses = sample[aim].map((_, at) =>
      courseOf(
        windows.map((window) => window.map((each) => each[aim][at])),
        last / 50,
      ),
    );
    if (count === 2 && !courses.includes("swinging")) continue;
    const latest = windows[windows.length - 1];
    const levels = sample.levels.map((_, at) => latest.map((each) => each.levels[at]));
    // Once the messages stand still, only the memory moves, and so smoothly that its heading can be read closely.
    const isStill = levels.slice(0, 2 * market.goods.length).every((each) => widthOf(each) <= NEGLIGIBLE * each[0]);
    const missesZero = (value: number, at: number): boolean =>
      Math.abs(headingIn(latest.map((each) => each[aim][at]))) > Math.max(NEGLIGIBLE, Math.abs(value) / 100);
    if (isStill && sample[aim].some(missesZero)) courses.push("floor");
    if (courses.includes("floor") && levels.some((each) => Number.isNaN(headingIn(each)))) courses.push("slow");
    const worst = (["swinging", "slow", "floor"] as const).find((course) => courses.includes(course));
    const exponent = Math.log(last / before) / Math.log(sample.kappa / latest[0].kappa);
    const hasLasted = count === ENDS.length && !mustArrive;
    return {
      course: worst ?? (hasLasted ? "falling" : "slow"),
      last,
      exponent: last > NEGLIGIBLE ? exponent : Number.NaN,
    };
  }
}

function familyOf({ agents }: Market): string {
  const families = new Set(
    agents.flatMap(({ utility }) =>
      utility.kind === "formula" ? ["coupled"] : utility.terms.map(({ family }) => family),
    ),
  );
  return families.has("coupled") ? "coupled" : families.size === 1 ? [...families][0] : "mixed";
}

/** A scout for a claim with this aim. One that is only about runs with a limit passes over those that keep swinging. */
export const scoutFor =
  (aim: Aim, about: "all runs" | "runs with a limit"): NonNullable<Claim["scout"]> =>
  (subject, mechanism) => {
    const first = samplesOf(subject, mechanism)(0);
    if (first && largest(first[aim]) <= NEGLIGIBLE) return { kind: "outside" };
    const trend = trendOf(subject, mechanism, aim);
    if (!trend) return { kind: "undecided", why: "a best response could not be certified within a long run's budget" };
    const { course, last, exponent } = trend;
    const measures: Measures = {
      "relative KKT residual in the last window": last,
      "exponent of κ in the residual": exponent,
      [`exponent, ${familyOf(subject.market)} utilities`]: exponent,
    };
    if (course === "swinging" && about !== "all runs") return { kind: "outside" };
    if (course === "falling") return { kind: "holds", measures };
    const why =
      course === "slow" ? "the run was still moving, and its residuals were not all falling toward zero" : ADVERSE;
    return { kind: "undecided", why, measures };
  };
