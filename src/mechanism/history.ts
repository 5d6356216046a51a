/** The states that histories of messages produce. A witness must be one. */

import { type Cleared, tablesFrom } from "../arithmetic/column.js";
import { ifExact } from "../arithmetic/field.js";
import { isPositive, type Rational, rationals, ZERO } from "../arithmetic/rational.js";
import { mapped } from "../market/groups.js";
import type { Market, Table } from "../market/market.js";
import {
  type Case,
  isLegal,
  type Memory,
  type Messages,
  type PastStep,
  type State,
  type StepSizes,
} from "../market/state.js";
import { type ClearedKernel, type Column, clearedKernelsOf, exactParameters } from "./algebra/cleared.js";
import type { Derived } from "./mechanism.js";

/** The present step of a history. */
export interface Present extends Messages {
  readonly theta: Rational;
  readonly nextTheta: Rational;
}

type Steps = readonly (Messages & StepSizes)[];

function valuesBy(
  kernels: readonly ClearedKernel[],
  parameters: Parameters<ClearedKernel>[0],
  columns: readonly Column[],
): Cleared[] {
  const values = new Array<Cleared>(kernels.length);
  for (let at = 0; at < kernels.length; at++) values[at] = kernels[at](parameters, columns);
  return values;
}

/** One good's memory: by `start` with the sizes of the first step, and then by `next` at each later step. */
function rememberedOf({ definition, algebra }: Derived, market: Market, steps: Steps, good: number): Cleared[] {
  const size = market.goods[good].members.length;
  const { start, next } = clearedKernelsOf(algebra, definition.variables);
  let memory = valuesBy(start(size), exactParameters(market, steps[0], good), [steps[0].x[good], steps[0].p[good]]);
  for (let at = 1; at < steps.length; at++) {
    const before = steps[at - 1];
    const columns = new Array<Column>(memory.length + 4);
    columns[0] = before.x[good];
    columns[1] = before.p[good];
    for (let name = 0; name < memory.length; name++) columns[2 + name] = memory[name];
    columns[memory.length + 2] = steps[at].x[good];
    columns[memory.length + 3] = steps[at].p[good];
    memory = valuesBy(next(size), exactParameters(market, before, good), columns);
  }
  return memory;
}

function remembered(mechanism: Derived, market: Market, steps: Steps): Memory {
  const { memory } = mechanism.definition;
  if (memory.length === 0) return {};
  const goods = mapped(market.goods, (_, good) => rememberedOf(mechanism, market, steps, good));
  const tables: Parameters<typeof tablesFrom>[0] = {};
  for (let at = 0; at < memory.length; at++)
    tables[memory[at].name] = { forms: mapped(goods, (values) => values[at]), values: undefined };
  return tablesFrom(tables);
}

/** The state after these earlier steps, exactly. */
export function stateAfter(mechanism: Derived, market: Market, past: readonly PastStep[], present: Present): State {
  let kappa = ZERO;
  const steps = new Array<Messages & StepSizes>(past.length + 1);
  for (let at = 0; at <= past.length; at++) {
    const { x, p, theta } = at < past.length ? past[at] : present;
    const nextTheta = at + 1 < past.length ? past[at + 1].theta : at < past.length ? present.theta : present.nextTheta;
    kappa = rationals.add(kappa, theta);
    steps[at] = { x, p, theta, kappa, nextTheta };
  }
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
