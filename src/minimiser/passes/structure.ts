/** Passes that leave fewer goods, agents or kinds of utility. */
import { doubles } from "../../arithmetic/double.js";
import { ifExact } from "../../arithmetic/field.js";
import { differentiate } from "../../arithmetic/jet.js";
import { roundToDigits } from "../../arithmetic/number-text.js";
import { fromDouble, ONE, type Rational, rationals, toDouble, ZERO } from "../../arithmetic/rational.js";
import { curveOf, type FamilyTerm, NO_UTILITY } from "../../market/families.js";
import {
  columnOf,
  type Entry,
  editCell,
  mapCells,
  type Sheet,
  withAgents,
  withCapacity,
  withoutCells,
} from "../sheet.js";
import { compareKeys, rowKey } from "../simplicity.js";

export function* dropGoods(sheet: Sheet): Iterable<Sheet> {
  for (const good of sheet.goods.keys()) yield withoutCells(sheet, (cell) => cell.good !== good);
  for (const good of sheet.goods.keys()) yield withoutCells(sheet, (cell) => cell.good === good);
}

/** Puts every agent on one good, for a failure that needs many agents but not many goods. */
export function* gatherOnOneGood(sheet: Sheet): Iterable<Sheet> {
  for (const [good, draft] of sheet.goods.length > 1 ? sheet.goods.entries() : []) {
    const [model] = columnOf(sheet.rows, good);
    const rows = sheet.rows.map(({ name, cells }) => ({
      name,
      cells: [{ ...(cells.find((cell) => cell.good === good) ?? { ...model, x: ZERO }), good: 0 }],
    }));
    yield { ...sheet, goods: [draft], rows };
  }
}

/** Drops the pairs; then again, keeping X − c, by lowering the capacity or by handing the demand to another agent. */
function* dropKeepingLoad(sheet: Sheet, dropped: readonly Entry[]): Iterable<Sheet> {
  const drop = (cell: Entry): boolean => dropped.includes(cell);
  yield withoutCells(sheet, drop);
  const lighter = withoutCells(sheet, drop);
  if (lighter.goods.length === sheet.goods.length)
    yield dropped.reduce((next, { good, x }) => withCapacity(next, good, next.goods[good].capacity.sub(x)), lighter);
  const handedOver = dropped.reduce((next, { good, x }) => {
    const heir = columnOf(next.rows, good)
      .filter((cell) => !drop(cell))
      .reduce((a, b) => (b.x.gt(a.x) ? b : a));
    return editCell(next, heir, { x: heir.x.add(x) });
  }, sheet);
  yield withoutCells(handedOver, drop);
}

export function* dropAgents(sheet: Sheet): Iterable<Sheet> {
  for (const { cells } of sheet.rows.toReversed()) yield* dropKeepingLoad(sheet, cells);
}

export function* dropPairs(sheet: Sheet): Iterable<Sheet> {
  for (const { cells } of sheet.rows)
    if (cells.length > 1) for (const cell of cells) yield* dropKeepingLoad(sheet, [cell]);
}

const quadraticWithSlope = (slope: Rational, x: Rational, b: Rational): FamilyTerm => ({
  family: "quadratic",
  a: slope.add(b.mul(x)),
  b,
});

export function* simplifyFamilies(sheet: Sheet): Iterable<Sheet> {
  const unit: FamilyTerm = { family: "quadratic", a: ONE, b: ONE };
  const uncoupled = { ...sheet, rows: sheet.rows.map(({ name, cells }) => ({ name, cells })) };
  for (const term of [NO_UTILITY, { ...NO_UTILITY, a: ONE }, unit])
    yield mapCells(uncoupled, (cell) => ({ ...cell, term }));
  for (const [agent, { name, cells, formula }] of sheet.rows.entries()) {
    const slopes = formula && ifExact(() => differentiate(rationals, formula, 1)(cells.map(({ x }) => x)).gradient);
    if (formula) {
      const fitted = cells.map((cell, at) => ({
        ...cell,
        term: slopes ? quadraticWithSlope(slopes[at], cell.x, ONE) : unit,
      }));
      yield { ...sheet, rows: sheet.rows.with(agent, { name, cells: fitted }) };
      continue;
    }
    for (const cell of cells) {
      const slope =
        ifExact(() => curveOf(rationals, cell.term).slope(cell.x)) ??
        ifExact(() => roundToDigits(fromDouble(curveOf(doubles, cell.term).slope(toDouble(cell.x))), 3));
      const tangents = slope ? [{ ...NO_UTILITY, a: slope }, quadraticWithSlope(slope, cell.x, ONE)] : [];
      for (const term of [NO_UTILITY, ...tangents, unit]) yield editCell(sheet, cell, { term });
    }
  }
}

export function* orderAgents(sheet: Sheet): Iterable<Sheet> {
  const sorted = withAgents(
    sheet,
    [...sheet.rows.keys()].sort((a, b) => compareKeys(rowKey(sheet.rows[a]), rowKey(sheet.rows[b]))),
  );
  for (const { goods, rows, ...rest } of [sorted, sheet]) {
    yield {
      ...rest,
      goods: goods.map((good, at) => ({ ...good, name: `g${at + 1}` })),
      rows: rows.map((row, at) => ({ ...row, name: `a${at + 1}` })),
    };
  }
}
