/** The states that histories of messages produce. A witness must be one. */

import { ifExact } from "../arithmetic/field.js";
import { onceEach } from "../arithmetic/once.js";
import type { Rational } from "../arithmetic/rational.js";
import { isPositive, rationals, ZERO } from "../arithmetic/rational.js";
import type { Market, Table } from "../market/market.js";
import type { Case, Memory, Messages, PastStep, State, StepSizes } from "../market/state.js";
import { isLegal } from "../market/state.js";
import type { Cleared } from "./algebra/cleared.js";
import { Column, clearedKernelsOf, exactParameters, lowest } from "./algebra/cleared.js";
import type { Form } from "./algebra/expansion.js";
import type { Derived } from "./mechanism.js";

/** The present step of a history. */
export interface Present extends Messages {
  readonly theta: Rational;
  readonly nextTheta: Rational;
}

const withChoice = onceEach((variables: readonly string[]) => [...variables, "y", "q"]);

/** For each memory variable, its table: by `start` with the sizes of the present, and then by `next` at each later step. */
function remembered(
  { definition, algebra }: Derived,
  market: Market,
  steps: readonly (Messages & StepSizes)[],
): Memory {
  const tables = definition.memory.map((): Rational[][] => []);
  for (let good = 0; tables.length > 0 && good < market.goods.length; good++) {
    const size = market.goods[good].members.length;
    const sent = steps.map(({ x, p }) => [new Column(x[good]), new Column(p[good])]);
    const by = (form: Form, variables: readonly string[], step: number, columns: readonly Cleared[]): Cleared[] => {
      const parameters = exactParameters(market, steps[step], good);
      return clearedKernelsOf(algebra(form, size), variables, size).map((kernel) => kernel(parameters, columns));
    };
    let memory = by("start", MESSAGES, 0, sent[0]);
    for (let step = 1; step < steps.length; step++)
      memory = by("next", withChoice(definition.variables), step - 1, [...sent[step - 1], ...memory, ...sent[step]]);
    for (const [at, { tops, bottom }] of memory.entries()) tables[at].push(tops.map((top) => lowest(top, bottom)));
  }
  const memory: Record<string, Table<Rational>> = {};
  for (const [at, { name }] of definition.memory.entries()) memory[name] = tables[at];
  return memory;
}

const MESSAGES = ["x", "p"];

/** The state after these earlier steps, exactly. */
export function stateAfter(mechanism: Derived, market: Market, past: readonly PastStep[], present: Present): State {
  let kappa = ZERO;
  const steps = [...past, present].map(({ x, p, theta }, at) => {
    kappa = rationals.add(kappa, theta);
    return { x, p, theta, kappa, nextTheta: at < past.length ? (past[at + 1] ?? present).theta : present.nextTheta };
  });
  const { x, p, theta, nextTheta } = present;
  return { n: steps.length, theta, kappa, nextTheta, x, p, memory: remembered(mechanism, market, steps) };
}

export const sameTable = (a: Table<Rational>, b: Table<Rational>): boolean =>
  a.every((column, good) => column.every((value, slot) => value.equals(b[good][slot])));

const sameMemory = (a: Memory, b: Memory): boolean => Object.keys(a).every((name) => sameTable(a[name], b[name]));

/** Whether each memory variable equals its `start` formula. */
export const isAtRest = (mechanism: Derived, { market, state }: Case): boolean =>
  sameMemory(remembered(mechanism, market, [state]), state.memory);

/** Whether step sizes can begin a schedule of the mechanism's kind: all equal, or falling as in (3). */
export const fitsSchedule = ({ definition }: Derived, thetas: readonly Rational[]): boolean =>
  thetas.every(
    (theta, at) =>
      isPositive(theta) &&
      (at === 0 || (definition.schedule === "constant" ? theta.equals(thetas[0]) : theta.lt(thetas[at - 1]))),
  );

/** Whether the case's own past is legal, and produces its state. */
export function followsFromPast(mechanism: Derived, { market, state, past = [] }: Case): boolean {
  const steps = [...past, state];
  if (!steps.every((step) => isLegal(market, step))) return false;
  if (!fitsSchedule(mechanism, [...steps.map(({ theta }) => theta), state.nextTheta])) return false;
  const reached = ifExact(() => stateAfter(mechanism, market, past, state));
  return reached?.n === state.n && reached.kappa.equals(state.kappa) && sameMemory(reached.memory, state.memory);
}
