/** A case laid out agent by agent, so that agents, goods and numbers can be changed one at a time. */

import { compile, constant, type Expression, expressions, variable } from "../arithmetic/expression.js";
import { ifExact } from "../arithmetic/field.js";
import { isNegative, isPositive, minOf, ONE, type Rational } from "../arithmetic/rational.js";
import { caseAtStart } from "../generators/runs.js";
import { caseAfter } from "../generators/states.js";
import { FAMILIES, type FamilyTerm, NO_UTILITY } from "../market/families.js";
import { buildRoster, type GoodDraft, type Parameters, type Table, tabulate, zeroTable } from "../market/market.js";
import { type Case, isFeasible, isLegal, type StepSizes } from "../market/state.js";
import { fitsSchedule } from "../mechanism/history.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import type { Message } from "../mechanism/response/offer.js";

/** One agent and one good. */
export interface Entry {
  readonly good: number;
  readonly x: Rational;
  readonly p: Rational;
  /** Its messages at the earlier steps. */
  readonly past: readonly Message<Rational>[];
  /** Used only if the sheet has no history to derive it from. */
  readonly memory: readonly Rational[];
  /** Unused if the row has a formula. */
  readonly term: FamilyTerm;
}

export interface Row {
  readonly name: string;
  readonly cells: readonly Entry[];
  readonly formula?: Expression;
}

export interface Sheet {
  readonly goods: readonly GoodDraft[];
  readonly rows: readonly Row[];
  readonly parameters: Parameters;
  readonly sizes: Sizes;
}

export interface Sizes extends StepSizes {
  readonly n: number;
  /** θ at each earlier step. Absent for a later state whose history is not known. */
  readonly earlier?: readonly Rational[];
}

export function sheetOf({ market, state, past }: Case): Sheet {
  const { n, theta, kappa, nextTheta } = state;
  return {
    goods: market.goods.map(({ name, capacity, recipient }) => ({ name, capacity, recipient })),
    rows: market.agents.map(({ name, goods, slots, utility }) => ({
      name,
      formula: utility.kind === "formula" ? utility.formula.expression : undefined,
      cells: goods.map((good, at) => ({
        good,
        x: state.x[good][slots[at]],
        p: state.p[good][slots[at]],
        past: past?.map(({ x, p }) => ({ demand: x[good][slots[at]], bid: p[good][slots[at]] })) ?? [],
        memory: past ? [] : Object.values(state.memory).map((table) => table[good][slots[at]]),
        term: utility.kind === "families" ? utility.terms[at] : NO_UTILITY,
      })),
    })),
    parameters: market.parameters,
    sizes: { n, theta, kappa, nextTheta, earlier: past?.map((step) => step.theta) },
  };
}

function meetsAssumptions({ goods, rows, parameters: { gamma, epsilon, maxPrice } }: Sheet): boolean {
  return (
    goods.length > 0 &&
    [gamma, epsilon, ONE.sub(epsilon), maxPrice].every(isPositive) &&
    goods.every(({ capacity }, good) => !isNegative(capacity) && columnOf(rows, good).length >= 3) &&
    rows.every(({ cells }) => cells.every(({ term }) => FAMILIES[term.family].problem(term.a, term.b) === undefined))
  );
}

/** The case, if the sheet is a legal market at a legal state, and its history, if it has one, is legal too. */
export function caseOf(sheet: Sheet, mechanism: Mechanism, subject: "state" | "run"): Case | undefined {
  if (!meetsAssumptions(sheet)) return undefined;
  const { rows, parameters, sizes } = sheet;
  const roster = buildRoster(
    sheet.goods,
    rows.map(({ name, cells, formula }) => ({
      name,
      goods: cells.map(({ good }) => good),
      utility: formula
        ? { kind: "formula", formula: { expression: formula } }
        : { kind: "families", terms: cells.map(({ term }) => term) },
    })),
  );
  const columns = sheet.goods.map((_, good) => columnOf(rows, good));
  const table = (read: (cell: Entry) => Rational): Table<Rational> =>
    tabulate(roster, (good, slot) => read(columns[good][slot]));
  const [x, p] = [table((cell) => cell.x), table((cell) => cell.p)];
  const started = { ...roster, parameters, start: { x, p } };
  if (!isLegal(started, started.start)) return undefined;
  if (subject === "run") return ifExact(() => caseAtStart(mechanism, started));

  const market = isFeasible(started, x) ? started : { ...started, start: { x: zeroTable(roster), p } };
  const isConstant = mechanism.definition.schedule === "constant";
  const { n, theta, kappa } = sizes;
  const nextTheta = isConstant ? theta : sizes.nextTheta;
  if (!sizes.earlier) {
    const memory = mechanism.definition.memory.map(({ name }, at) => [name, table((cell) => cell.memory[at])]);
    return { market, state: { n, theta, kappa, nextTheta, x, p, memory: Object.fromEntries(memory) } };
  }
  const past = sizes.earlier.map((size, step) => ({
    theta: isConstant ? theta : size,
    x: table((cell) => cell.past[step].demand),
    p: table((cell) => cell.past[step].bid),
  }));
  const thetas = [...past.map((step) => step.theta), theta, nextTheta];
  if (!past.every((step) => isLegal(market, step)) || !fitsSchedule(mechanism, thetas)) return undefined;
  // The history opens where the market starts.
  const start = past.length > 0 && isFeasible(market, past[0].x) ? { x: past[0].x, p: past[0].p } : market.start;
  return ifExact(() => caseAfter(mechanism, { ...market, start }, past, { x, p, theta, nextTheta }));
}

export const columnOf = (rows: readonly Row[], good: number): Entry[] =>
  rows.flatMap(({ cells }) => cells.filter((cell) => cell.good === good));

export const mapCells = (sheet: Sheet, change: (cell: Entry, agent: number) => Entry): Sheet => ({
  ...sheet,
  rows: sheet.rows.map((row, agent) => ({ ...row, cells: row.cells.map((cell) => change(cell, agent)) })),
});

/** The same object, unless an earlier demand is over the capacity: passes know entries by their identity. */
const heldTo = (cell: Entry, good: number, capacity: Rational): Entry =>
  cell.good === good && cell.past.some(({ demand }) => demand.gt(capacity))
    ? { ...cell, past: cell.past.map(({ demand, bid }) => ({ demand: minOf(demand, capacity), bid })) }
    : cell;

export const withCapacity = (sheet: Sheet, good: number, capacity: Rational): Sheet => ({
  ...sheet,
  goods: sheet.goods.with(good, { ...sheet.goods[good], capacity }),
  rows: sheet.sizes.earlier?.length ? mapCells(sheet, (cell) => heldTo(cell, good, capacity)).rows : sheet.rows,
});

/** The sheet with its agents in this order; agents not listed are gone, and so is their title to any Q. */
export function withAgents(sheet: Sheet, order: readonly number[]): Sheet {
  return {
    ...sheet,
    rows: order.map((agent) => sheet.rows[agent]),
    goods: sheet.goods.map(({ recipient, ...good }) =>
      recipient !== undefined && order.includes(recipient) ? { ...good, recipient: order.indexOf(recipient) } : good,
    ),
  };
}

/** Removes pairs, and with them any agent or good that is left with none. In a formula, a removed demand becomes zero. */
export function withoutCells(sheet: Sheet, drop: (cell: Entry, agent: number) => boolean): Sheet {
  const kept = sheet.rows.map(({ cells }, agent) => cells.filter((cell) => !drop(cell, agent)));
  const goods = [...sheet.goods.keys()].filter((good) =>
    kept.some((cells) => cells.some((cell) => cell.good === good)),
  );
  const rows = sheet.rows.map(({ name, cells, formula }, agent) => ({
    name,
    cells: kept[agent].map((cell) => ({ ...cell, good: goods.indexOf(cell.good) })),
    formula:
      formula &&
      compile(
        expressions,
        formula,
      )(cells.map((cell) => (kept[agent].includes(cell) ? variable(kept[agent].indexOf(cell)) : constant(0)))),
  }));
  const remaining = [...rows.keys()].filter((agent) => rows[agent].cells.length > 0);
  return withAgents({ ...sheet, rows, goods: goods.map((good) => sheet.goods[good]) }, remaining);
}

export const editCell = (sheet: Sheet, target: Entry, change: Partial<Entry>): Sheet =>
  mapCells(sheet, (cell) => (cell === target ? { ...cell, ...change } : cell));
export const cellsOf = (sheet: Sheet): Entry[] => sheet.rows.flatMap(({ cells }) => cells);
