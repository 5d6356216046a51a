/** Ways to simplify a market. A pass only proposes; the minimiser keeps what is simpler and still fails. */
import { doubles } from "../arithmetic/double.js";
import { ifExact } from "../arithmetic/field.js";
import { differentiate } from "../arithmetic/jet.js";
import { decimalExponent, roundToDigits } from "../arithmetic/number-text.js";
import {
  fromDouble,
  isPositive,
  maxOf,
  minOf,
  ONE,
  powerOfTen,
  type Rational,
  ratio,
  rationals,
  toDouble,
  total,
  ZERO,
} from "../arithmetic/rational.js";
import type { StepSizes } from "../generators/states.js";
import { asQuadratic, curveOf, type FamilyTerm, NO_UTILITY } from "../market/families.js";
import { harmonicSchedule } from "../market/state.js";
import type { Reading } from "../mechanism/reading.js";
import { type Cell, columnOf, mapCells, type Sheet, withAgents, withCapacity, withoutCells } from "./sheet.js";
import { compareKeys, HARMONIC_STEPS, rowKey } from "./simplicity.js";

export type Pass = (sheet: Sheet, reading: Reading) => Iterable<Sheet>;

const HALF = ratio(1, 2);

/** Rounder numbers to try in the place of this one, the simplest first. */
function rounder(value: Rational): Rational[] {
  const near = [
    ratio(3),
    ratio(4),
    value.div(2).floor(),
    value.floor(),
    value.ceil(),
    HALF,
    ratio(10),
    ...[1, 2, 4].map((digits) => roundToDigits(value, digits)),
  ];
  const all = [ZERO, ONE, ratio(2), ...near];
  return all.filter(
    (candidate, at) => !candidate.equals(value) && all.findIndex((other) => other.equals(candidate)) === at,
  );
}

/** The edited sheet, with each quadratic utility shifted so that its marginal utility stands to its price as before. */
function refitted(before: Sheet, after: Sheet, reading: Reading): Sheet {
  const margin = (sheet: Sheet, { good, x, w, term }: Cell): Rational => {
    const column = columnOf(sheet.rows, good);
    const price =
      reading.average === "own"
        ? w
        : total(column.map((cell) => cell.w))
            .sub(w)
            .div(Math.max(1, column.length - 1));
    return term.a.sub(term.b.mul(x)).sub(price);
  };
  return mapCells(after, (cell, agent) => {
    const old = before.rows
      .find(({ name }) => name === after.rows[agent].name)
      ?.cells.find(({ good }) => before.goods[good].name === after.goods[cell.good].name);
    const fits = ({ term }: Cell): boolean => term.family === "linear" || term.family === "quadratic";
    if (!old || !fits(old) || !fits(cell)) return cell;
    return { ...cell, term: { ...cell.term, a: cell.term.a.add(margin(before, old)).sub(margin(after, cell)) } };
  });
}

/** Tries each proposal as it is, and again with the utilities refitted, which keeps a stationary profile stationary. */
const withRefits = (pass: Pass): Pass =>
  function* (sheet, reading) {
    for (const edited of pass(sheet, reading)) {
      yield edited;
      yield refitted(sheet, edited, reading);
    }
  };

const editCell = (sheet: Sheet, target: Cell, change: Partial<Cell>): Sheet =>
  mapCells(sheet, (cell) => (cell === target ? { ...cell, ...change } : cell));
const cellsOf = (sheet: Sheet): Cell[] => sheet.rows.flatMap(({ cells }) => cells);

function* dropGoods(sheet: Sheet): Iterable<Sheet> {
  for (const good of sheet.goods.keys()) yield withoutCells(sheet, (cell) => cell.good !== good);
  for (const good of sheet.goods.keys()) yield withoutCells(sheet, (cell) => cell.good === good);
}

/** Puts every agent on one good, for a failure that needs many agents but not many goods. */
function* gatherOnOneGood(sheet: Sheet): Iterable<Sheet> {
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
function* dropKeepingLoad(sheet: Sheet, dropped: readonly Cell[]): Iterable<Sheet> {
  const drop = (cell: Cell): boolean => dropped.includes(cell);
  yield withoutCells(sheet, drop);
  yield withoutCells(
    dropped.reduce((next, { good, x }) => withCapacity(next, good, next.goods[good].capacity.sub(x)), sheet),
    drop,
  );
  const handedOver = dropped.reduce((next, { good, x }) => {
    const heir = columnOf(next.rows, good)
      .filter((cell) => !drop(cell))
      .reduce((a, b) => (b.x.gt(a.x) ? b : a));
    return editCell(next, heir, { x: heir.x.add(x) });
  }, sheet);
  yield withoutCells(handedOver, drop);
}

function* dropAgents(sheet: Sheet): Iterable<Sheet> {
  for (const { cells } of sheet.rows.toReversed()) yield* dropKeepingLoad(sheet, cells);
}

function* dropPairs(sheet: Sheet): Iterable<Sheet> {
  for (const { cells } of sheet.rows)
    if (cells.length > 1) for (const cell of cells) yield* dropKeepingLoad(sheet, [cell]);
}

const quadraticWithSlope = (slope: Rational, x: Rational, b: Rational): FamilyTerm => ({
  family: "quadratic",
  a: slope.add(b.mul(x)),
  b,
});

function* simplifyFamilies(sheet: Sheet): Iterable<Sheet> {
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

function* moveToEarliestStep(sheet: Sheet): Iterable<Sheet> {
  const { theta, kappa, n } = sheet.sizes;
  const first = (size: Rational): StepSizes => ({ n: 1, theta: size, kappa: size, nextTheta: size.div(2) });
  const options: StepSizes[] = [
    ...HARMONIC_STEPS,
    ...[kappa, ...rounder(kappa), theta].filter(isPositive).map(first),
    ...[ratio(3), ...rounder(kappa)].map((size) => ({ n: 2, theta: ONE, kappa: size, nextTheta: HALF })),
    ...[ONE, HALF, ratio(1, 10), ratio(1, 100), roundToDigits(kappa, 1)].map((size) => ({
      n: 2,
      theta: size.div(4),
      kappa: size,
      nextTheta: size.div(5),
    })),
    { ...sheet.sizes, n: Math.min(n, 2) },
  ];
  for (const sizes of options) {
    const parameters = sizes.n === 1 ? { ...sheet.parameters, theta: harmonicSchedule(sizes.theta) } : sheet.parameters;
    const moved = { ...sheet, sizes, parameters };
    if (sizes.n === 1)
      yield* [mapCells(moved, (cell) => ({ ...cell, w: cell.p })), mapCells(moved, (cell) => ({ ...cell, p: cell.w }))];
    else yield* [moved, { ...moved, parameters: { ...parameters, maxPrice: parameters.maxPrice.mul(2) } }];
  }
}

/** New units for quantities and prices leave every equation but the penalty as it was. */
function* changeUnits(sheet: Sheet): Iterable<Sheet> {
  const cells = cellsOf(sheet);
  const { parameters, sizes } = sheet;
  const unitsOf = (values: readonly Rational[]): Rational[] => {
    const positive = values.filter(isPositive);
    return positive.length === 0
      ? [ONE]
      : [positive.reduce(minOf), powerOfTen(decimalExponent(positive.reduce(maxOf))), ONE];
  };
  for (const quantity of unitsOf([...sheet.goods.map(({ capacity }) => capacity), ...cells.map(({ x }) => x)])) {
    for (const price of unitsOf([parameters.maxPrice, ...cells.map(({ w }) => w)])) {
      const rescaled = mapCells(sheet, ({ good, x, p, w, term }) => ({
        good,
        x: x.div(quantity),
        p: p.div(price),
        w: w.div(price),
        term:
          asQuadratic(term) && term.family !== "power"
            ? { ...term, a: term.a.div(price), b: term.b.mul(quantity).div(price) }
            : term,
      }));
      const resized: Sheet = {
        ...rescaled,
        goods: sheet.goods.map((good) => ({ ...good, capacity: good.capacity.div(quantity) })),
        parameters: { ...parameters, gamma: parameters.gamma.div(price), maxPrice: parameters.maxPrice.div(price) },
      };
      const [theta, kappa, nextTheta] = [sizes.theta, sizes.kappa, sizes.nextTheta].map((size) =>
        size.mul(quantity).div(price),
      );
      yield { ...resized, sizes: { n: sizes.n, theta, kappa, nextTheta } };
      yield { ...resized, parameters: { ...resized.parameters, gamma: parameters.gamma } };
      yield { ...resized, parameters: { ...resized.parameters, gamma: ONE } };
    }
  }
}

function* roundParameters(sheet: Sheet): Iterable<Sheet> {
  const { parameters } = sheet;
  for (const name of ["gamma", "maxPrice", "epsilon"] as const) {
    const values =
      name === "epsilon"
        ? [HALF, ratio(1, 4), ratio(1, 10), ratio(1, 100), ratio(1, 1000)]
        : [...rounder(parameters[name]), ratio(100)];
    for (const value of values) yield { ...sheet, parameters: { ...parameters, [name]: value } };
  }
  for (const [good, { name, capacity, recipient }] of sheet.goods.entries()) {
    if (recipient !== undefined) yield { ...sheet, goods: sheet.goods.with(good, { name, capacity }) };
    for (const value of rounder(capacity)) yield withCapacity(sheet, good, value);
  }
}

/** Changes a whole good at once, since equal bids, and a full good, stay so only if they move together. */
function* roundGoods(sheet: Sheet): Iterable<Sheet> {
  const { maxPrice } = sheet.parameters;
  for (const [good, { capacity }] of sheet.goods.entries()) {
    const column = columnOf(sheet.rows, good);
    const edit = (change: (cell: Cell) => Partial<Cell>): Sheet =>
      mapCells(sheet, (cell) => (cell.good === good ? { ...cell, ...change(cell) } : cell));
    for (const value of rounder(column.map(({ w }) => w).reduce(maxOf))) {
      const both = edit(() => ({ p: value, w: value }));
      yield* [both, edit(() => ({ w: value })), edit(() => ({ p: value }))];
      for (const highest of [value, value.mul(2)])
        if (!highest.equals(maxPrice)) yield { ...both, parameters: { ...sheet.parameters, maxPrice: highest } };
    }
    for (const round of [() => ZERO, (x: Rational) => (isPositive(x) ? ONE : ZERO), (x: Rational) => x.ceil()]) {
      const rounded = edit(({ x }) => ({ x: round(x) }));
      const excess = total(column.map(({ x }) => x)).sub(capacity);
      const load = total(column.map(({ x }) => round(x)));
      yield* [rounded, withCapacity(rounded, good, load.sub(excess.compare(ZERO)))];
    }
    for (const a of rounder(column.map(({ term }) => term.a).reduce(maxOf))) {
      yield edit(({ term }) => ({ term: { ...term, a, b: term.family === "quadratic" ? ONE : term.b } }));
    }
  }
}

function* roundCells(sheet: Sheet): Iterable<Sheet> {
  for (const cell of cellsOf(sheet)) {
    const { good, x, p, w, term } = cell;
    for (const value of rounder(x)) {
      const moved = editCell(sheet, cell, { x: value });
      yield* [moved, withCapacity(moved, good, sheet.goods[good].capacity.add(value).sub(x))];
    }
    for (const value of rounder(p))
      yield* [editCell(sheet, cell, { p: value, w: value }), editCell(sheet, cell, { p: value })];
    for (const value of rounder(w)) yield editCell(sheet, cell, { w: value });
    for (const a of rounder(term.a)) yield editCell(sheet, cell, { term: { ...term, a } });
    if (term.family !== "linear")
      for (const b of rounder(term.b)) yield editCell(sheet, cell, { term: { ...term, b } });
  }
}

function* orderAgents(sheet: Sheet): Iterable<Sheet> {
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

/** In the order of the terms of `simplicityKey`, so that the cheap large gains come first. */
export const PASSES: readonly Pass[] = [
  dropGoods,
  gatherOnOneGood,
  withRefits(dropAgents),
  withRefits(dropPairs),
  simplifyFamilies,
  changeUnits,
  withRefits(moveToEarliestStep),
  withRefits(roundGoods),
  roundParameters,
  withRefits(roundCells),
  orderAgents,
];
