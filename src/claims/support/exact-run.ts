import { ifExact } from "../../arithmetic/field.js";
import { type Rational, rationals } from "../../arithmetic/rational.js";
import { type Case, isFeasible, type State, tablesOf } from "../../market/state.js";
import { type Stepper, stepperFor, trajectory } from "../../mechanism/dynamics.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { isTaxable } from "./pairs.js";

/** The paper starts its dynamics from a feasible profile. */
export const isRunnable = (subject: Case, mechanism: Mechanism): boolean =>
  isTaxable(subject, mechanism) && isFeasible(subject.market, subject.market.start.x);

/** Fractions grow severalfold in length with each step; past this they are no longer worth following. */
const LARGEST_DENOMINATOR = 1n << 1500n;

/** A memory that is raised to a power at each step soon has more digits than can be held. */
export const hasOverflowed = ({ memory }: State): boolean =>
  Object.values(memory).some((table) => table.some((column) => column.some(({ n, d }) => n > d << 1500n)));

/** The run's first states with no rounding at all. It ends early at the first that is irrational, or too long. */
export function* exactRun({ market }: Pick<Case, "market">, mechanism: Mechanism, lastStep: number): Generator<State> {
  let step: Stepper<Rational> | undefined;
  const run = trajectory(rationals, mechanism, market, (state) => {
    step ??= stepperFor(rationals, mechanism, market);
    return step(state);
  });
  for (let n = 1; n <= lastStep; n++) {
    const state = ifExact(() => run.next().value);
    if (!state) return;
    yield state;
    if (hasOverflowed(state)) return;
    if (tablesOf(state).some(([, table]) => table.some((column) => column.some(({ d }) => d > LARGEST_DENOMINATOR))))
      return;
  }
}
