/** The end of a run, where it is known exactly: a state at rest or a cycle, reached or approached; or a swing. */

import { ifExact } from "../../arithmetic/field.js";
import type { Rational } from "../../arithmetic/rational.js";
import { type Case, type State, tableNamed } from "../../market/state.js";
import { failsAtSize, UndefinedTermError } from "../../mechanism/algebra/expansion.js";
import { sameTable } from "../../mechanism/history.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { UncertifiedError } from "../../mechanism/response/formula-response.js";
import { exactRun } from "../support/exact-run.js";
import { perCase } from "../support/per-case.js";
import { type Approach, approachOf, type Tail } from "./approach.js";
import { closedVariables } from "./dependence.js";
import { repeatsForEver } from "./for-ever.js";
import { repetitionOf } from "./repetition.js";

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

function orbitIn(subject: Case, mechanism: Mechanism, names: readonly string[]): Orbit | undefined {
  const { market } = subject;
  const repetition = ifCertified(() => repetitionOf(mechanism, market, names));
  if (!repetition) return undefined;
  const { from, period, mayApproach } = repetition;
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
  const approach = mayApproach ? approachOf(mechanism, market, tail, period, names) : undefined;
  const last = approach && tail((approach.weights.length + 2) * period);
  return last && { ...approach, names, from, last };
}

/** Throws `UndefinedTermError` where a good has a size at which no step can be taken. */
export const orbitOf = perCase((subject, mechanism): Orbit | undefined => {
  for (const { members } of subject.market.goods)
    for (const form of ["step", "next"] as const)
      if (failsAtSize(mechanism.algebra(form, members.length), members.length)) throw new UndefinedTermError();
  const [withPrice, bare] = [[mechanism.definition.price], []].map((wanted) =>
    closedVariables(mechanism, subject.market, wanted),
  );
  const orbit = orbitIn(subject, mechanism, withPrice);
  return orbit ?? (bare.length < withPrice.length ? orbitIn(subject, mechanism, bare) : undefined);
});

const STEPS_BY_HAND = 6;

/** Whether a reader could follow the run's certificate by hand, if it has one. */
export function isShortRun(subject: Case, mechanism: Mechanism): boolean {
  const orbit = orbitOf(subject, mechanism);
  return !orbit || (orbit.kind === "reached" && orbit.last.n <= STEPS_BY_HAND);
}
