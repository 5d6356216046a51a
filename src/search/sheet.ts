/** A case laid out agent by agent, so that agents, goods and numbers can be changed one at a time. */
import { compile, constant, type Expression, expressions, variable } from "../arithmetic/expression.js";
import { isNegative, isPositive, ONE, type Rational } from "../arithmetic/rational.js";
import type { CaseSource } from "../claims/claim.js";
import { caseAtStart } from "../generators/runs.js";
import type { StepSizes } from "../generators/states.js";
import { FAMILIES, type FamilyTerm, NO_UTILITY } from "../market/families.js";
import { buildRoster, type GoodDraft, type Parameters, tabulate, zeroTable } from "../market/market.js";
import { type Case, isFeasible, isReachable } from "../market/state.js";

export interface Cell {
  readonly good: number;
  readonly x: Rational;
  readonly p: Rational;
  readonly w: Rational;
  /** Unused if the row has a formula. */
  readonly term: FamilyTerm;
}

export interface Row {
  readonly name: string;
  readonly cells: readonly Cell[];
  readonly formula?: Expression;
}

export interface Sheet {
  readonly goods: readonly GoodDraft[];
  readonly rows: readonly Row[];
  readonly parameters: Parameters;
  readonly sizes: StepSizes;
}

export function sheetOf({ market, state }: Case): Sheet {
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
        w: state.w[good][slots[at]],
        term: utility.kind === "families" ? utility.terms[at] : NO_UTILITY,
      })),
    })),
    parameters: market.parameters,
    sizes: { n, theta, kappa, nextTheta },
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

/** The case, if the sheet is a market that the paper allows, at a state that some history of bids produces. */
export function caseOf(sheet: Sheet, subject: CaseSource["subject"]): Case | undefined {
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
  const [x, p, w] = (["x", "p", "w"] as const).map((name) =>
    tabulate(roster, (good, slot) => columns[good][slot][name]),
  );
  const started = { ...roster, parameters, start: { x, p } };
  const built: Case =
    subject === "run"
      ? caseAtStart(started)
      : {
          market: isFeasible(started, x) ? started : { ...started, start: { x: zeroTable(roster), p } },
          state: { ...sizes, x, p, w },
        };
  return isReachable(built) ? built : undefined;
}

export const columnOf = (rows: readonly Row[], good: number): Cell[] =>
  rows.flatMap(({ cells }) => cells.filter((cell) => cell.good === good));

export const mapCells = (sheet: Sheet, change: (cell: Cell, agent: number) => Cell): Sheet => ({
  ...sheet,
  rows: sheet.rows.map((row, agent) => ({ ...row, cells: row.cells.map((cell) => change(cell, agent)) })),
});

export const withCapacity = (sheet: Sheet, good: number, capacity: Rational): Sheet => ({
  ...sheet,
  goods: sheet.goods.with(good, { ...sheet.goods[good], capacity }),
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
export function withoutCells(sheet: Sheet, drop: (cell: Cell, agent: number) => boolean): Sheet {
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

export const editCell = (sheet: Sheet, target: Cell, change: Partial<Cell>): Sheet =>
  mapCells(sheet, (cell) => (cell === target ? { ...cell, ...change } : cell));
export const cellsOf = (sheet: Sheet): Cell[] => sheet.rows.flatMap(({ cells }) => cells);
