/** The end of a run, where it is known exactly: a state at rest or a cycle, reached or approached; or a swing. */

import { ifExact } from "../../arithmetic/field.js";
import type { Rational } from "../../arithmetic/rational.js";
import { type Case, type State, tableNamed } from "../../market/state.js";
import { failsAtSize, UndefinedTermError } from "../../mechanism/algebra/expansion.js";
import { closedVariables } from "../../mechanism/dependence.js";
import { sameTable } from "../../mechanism/history.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { UncertifiedError } from "../../mechanism/response/formula-response.js";
import { exactRun } from "../support/exact-run.js";
import { perCase } from "../support/per-case.js";
import { type Approach, approachOf, type Tail } from "./approach.js";
import { repeatsForEver } from "./for-ever.js";
import { type Repetition, repetitionOf } from "./repetition.js";

export interface Orbit {
  /** The variables that repeat: x, p and the memory that they need; and the price, if it is known to. */
  readonly names: readonly string[];
  readonly kind: "reached" | Approach["kind"];
  /** One period, or what `Approach` gives. */
  readonly states: readonly State[];
  /** The first step of the exact run that the proof needs, and its last state. */
  readonly from: number;
  readonly last: State;
  /** Those of the recurrence that the run obeys, unless the orbit is reached. */
  readonly weights?: readonly Rational[];
}

/** The result, unless a best response on the way could not be certified. */
export function ifCertified<R>(compute: () => R): R | undefined {
  try {
    return ifExact(compute);
  } catch (error) {
    if (error instanceof UncertifiedError) return undefined;
    throw error;
  }
}

/** A sequence by index, each item made when it is first asked for. It ends at the first that cannot be certified. */
export function onDemand<T>(items: Iterator<T>): (index: number) => T | undefined {
  const made: (T | undefined)[] = [];
  return (index) => {
    while (made.length <= index) made.push(ifCertified(() => items.next().value));
    return made[index];
  };
}

/** Each is an exact best response, in fractions that grow with every step. */
const MOST_MESSAGES = 1500;
/** A recurrence multiplies the length of the fractions that it starts from. */
const LONGEST_APPROACH = 1n << 256n;

function orbitIn(subject: Case, mechanism: Mechanism, repetition: Repetition): Orbit | undefined {
  const { market } = subject;
  const { names, from, period, mayApproach } = repetition;
  if ((from + period) * market.start.x.flat().length > MOST_MESSAGES) return undefined;
  const run = onDemand(exactRun(subject, mechanism, Number.POSITIVE_INFINITY));
  const tail: Tail = (index) => run(from - 1 + index);
  const [first, again] = [tail(0), tail(period)];
  if (!first || !again) return undefined;
  if (names.every((name) => sameTable(tableNamed(first, name), tableNamed(again, name)))) {
    const states = Array.from({ length: period }, (_, phase) => tail(phase) as State);
    const lasts = states.every((state, phase) =>
      repeatsForEver(mechanism, { market, state, after: tail(phase + 1) as State }, names),
    );
    return lasts ? { kind: "reached", names, states, from, last: states[period - 1] } : undefined;
  }
  const isShort = again.x.flat().every(({ d }) => d < LONGEST_APPROACH);
  const approach = mayApproach && isShort ? approachOf(mechanism, market, tail, period, names) : undefined;
  const last = approach && tail((approach.weights.length + 2) * period);
  return last && { ...approach, names, from, last };
}

/** With the price; and without it, if the step does not read it. */
export const repetitionsOf = perCase(({ market }, mechanism): Repetition[] => {
  const [withPrice, bare] = [[mechanism.definition.price], []].map((wanted) =>
    closedVariables(mechanism, market, wanted),
  );
  return (bare.length < withPrice.length ? [withPrice, bare] : [withPrice]).flatMap(
    (names) => ifCertified(() => repetitionOf(mechanism, market, names)) ?? [],
  );
});

/** Throws `UndefinedTermError` where a good has a size at which no step can be taken. */
export const orbitOf = perCase((subject, mechanism): Orbit | undefined => {
  for (const { members } of subject.market.goods)
    for (const form of ["step", "next"] as const)
      if (failsAtSize(mechanism.algebra(form, members.length), members.length)) throw new UndefinedTermError();
  const [first, second] = repetitionsOf(subject, mechanism);
  return (first && orbitIn(subject, mechanism, first)) ?? (second && orbitIn(subject, mechanism, second));
});
