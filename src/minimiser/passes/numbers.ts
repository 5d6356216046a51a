/** Passes that keep the market's shape and make its numbers rounder. */

import { decimalExponent, roundToDigits } from "../../arithmetic/number-text.js";
import {
  isPositive,
  maxOf,
  minOf,
  ONE,
  powerOfTen,
  type Rational,
  ratio,
  total,
  ZERO,
} from "../../arithmetic/rational.js";
import { asQuadratic } from "../../market/families.js";
import { harmonicSchedule } from "../../market/state.js";
import type { Message } from "../../mechanism/response/offer.js";
import { cellsOf, columnOf, type Entry, editCell, mapCells, type Sheet, type Sizes, withCapacity } from "../sheet.js";
import { HARMONIC_STEPS } from "../simplicity.js";

const HALF = ratio(1, 2);
/** For a failure that needs a curvature near zero. */
const FLAT = [2, 3, 7, 10, 100, 1000, 7000, 1e6, 7e6].map((each) => ratio(1, each));

const WHOLE = [0, 1, 2, 3, 4].map((each) => ratio(each));

const distinct = (values: readonly Rational[]): Rational[] =>
  values.filter((value, at) => values.findIndex((other) => other.equals(value)) === at);

/** Rounder numbers to try in the place of this one, the simplest first. */
function rounder(value: Rational): Rational[] {
  const near = [value.div(2).floor(), value.floor(), value.ceil(), HALF, ratio(10)];
  const rounded = [1, 2, 4].map((digits) => roundToDigits(value, digits));
  return distinct([value, ...WHOLE, ...near, ...rounded]).slice(1);
}

const later = (first: Rational, theta: Rational, nextTheta: Rational): Sizes => ({
  n: 2,
  earlier: [first],
  theta,
  kappa: first.add(theta),
  nextTheta,
});

export function* moveToEarliestStep(sheet: Sheet): Iterable<Sheet> {
  const { theta, kappa, nextTheta, n, earlier = [] } = sheet.sizes;
  const first = (size: Rational): Sizes => ({ n: 1, earlier: [], theta: size, kappa: size, nextTheta: size.div(2) });
  const options: Sizes[] = [
    ...HARMONIC_STEPS,
    ...[kappa, ...rounder(kappa), theta, ...rounder(theta)].filter(isPositive).map(first),
    ...[ratio(3), ...rounder(kappa)].map((size) => later(size.sub(1), ONE, HALF)),
    ...[ONE, HALF, ratio(1, 10), ratio(1, 100), roundToDigits(kappa, 1)].map((size) =>
      later(size.mul(3).div(4), size.div(4), size.div(5)),
    ),
    later(kappa.sub(theta), theta, nextTheta),
  ];
  for (const sizes of options.filter((option) => option.n <= n)) {
    const parameters = sizes.n === 1 ? { ...sheet.parameters, theta: harmonicSchedule(sizes.theta) } : sheet.parameters;
    const moved = (change: (cell: Entry) => Partial<Entry>): Sheet =>
      mapCells({ ...sheet, sizes, parameters }, (cell) => ({ ...cell, memory: [], ...change(cell) }));
    if (sizes.n === 1) {
      yield moved(() => ({ past: [] }));
      if (earlier.length > 0) yield moved(({ past }) => ({ past: [], p: past[0].bid }));
    }
    for (const step of sizes.n === 1 ? [] : earlier.keys()) yield moved(({ past }) => ({ past: [past[step]] }));
  }
  if (!sheet.sizes.earlier && n > 2) yield { ...sheet, sizes: { ...sheet.sizes, n: 2 } };
}

/** The entry's bids, the earliest first. */
const bidsOf = ({ p, past }: Entry): Rational[] => [...past.map(({ bid }) => bid), p];
const withPast = ({ past }: Entry, change: Partial<Message<Rational>>): Pick<Entry, "past"> => ({
  past: past.map((message) => ({ ...message, ...change })),
});

/** New units for quantities and prices leave a mechanism whose terms are all sums of money as it was. */
export function* changeUnits(sheet: Sheet): Iterable<Sheet> {
  const cells = cellsOf(sheet);
  const { parameters, sizes } = sheet;
  const unitsOf = (values: readonly Rational[]): Rational[] => {
    const positive = values.filter(isPositive);
    const most = positive.reduce(maxOf, positive[0] ?? ONE);
    return distinct([positive.reduce(minOf, most), powerOfTen(decimalExponent(most)), ONE]);
  };
  for (const quantity of unitsOf([...sheet.goods.map(({ capacity }) => capacity), ...cells.map(({ x }) => x)])) {
    for (const price of unitsOf([parameters.maxPrice, ...cells.flatMap(bidsOf)])) {
      const rescaled = mapCells(sheet, ({ good, x, p, past, memory, term }) => ({
        good,
        x: x.div(quantity),
        p: p.div(price),
        past: past.map(({ demand, bid }) => ({ demand: demand.div(quantity), bid: bid.div(price) })),
        memory: memory.map((value) => value.div(price)),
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
      const [theta, kappa, nextTheta, ...earlier] = [
        sizes.theta,
        sizes.kappa,
        sizes.nextTheta,
        ...(sizes.earlier ?? []),
      ].map((size) => size.mul(quantity).div(price));
      yield { ...resized, sizes: { n: sizes.n, theta, kappa, nextTheta, earlier: sizes.earlier && earlier } };
      for (const gamma of distinct([parameters.gamma, ONE]))
        yield { ...resized, parameters: { ...resized.parameters, gamma } };
      // The pace of a run is often θ/γ, which this keeps.
      const paced = { ...resized.parameters, gamma: resized.parameters.gamma.div(theta), theta: harmonicSchedule() };
      if (sizes.n === 1 && !theta.equals(ONE)) yield { ...resized, parameters: paced, sizes: HARMONIC_STEPS[0] };
    }
  }
}

export function* roundParameters(sheet: Sheet): Iterable<Sheet> {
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
export function* roundGoods(sheet: Sheet): Iterable<Sheet> {
  const { maxPrice } = sheet.parameters;
  for (const [good, { capacity }] of sheet.goods.entries()) {
    const column = columnOf(sheet.rows, good);
    const edit = (change: (cell: Entry) => Partial<Entry>): Sheet =>
      mapCells(sheet, (cell) => (cell.good === good ? { ...cell, ...change(cell) } : cell));
    for (const value of rounder(column.flatMap(bidsOf).reduce(maxOf))) {
      const both = edit((cell) => ({ p: value, ...withPast(cell, { bid: value }) }));
      yield both;
      if (sheet.sizes.n > 1) yield* [edit((cell) => withPast(cell, { bid: value })), edit(() => ({ p: value }))];
      for (const highest of [value, value.mul(2)])
        if (!highest.equals(maxPrice)) yield { ...both, parameters: { ...sheet.parameters, maxPrice: highest } };
    }
    yield edit((cell) => withPast(cell, { demand: ZERO }));
    for (const round of [() => ZERO, (x: Rational) => (isPositive(x) ? ONE : ZERO), (x: Rational) => x.ceil()]) {
      const rounded = edit(({ x }) => ({ x: round(x) }));
      const excess = total(column.map(({ x }) => x)).sub(capacity);
      const load = total(column.map(({ x }) => round(x)));
      yield* [rounded, withCapacity(rounded, good, load.sub(excess.compare(ZERO)))];
    }
    const [{ term: first }] = column;
    const areAlike = column.every(({ term }) => term.family === "quadratic" && term.b.equals(first.b));
    for (const a of rounder(column.map(({ term }) => term.a).reduce(maxOf))) {
      yield edit(({ term }) => ({ term: { ...term, a, b: term.family === "quadratic" ? ONE : term.b } }));
      if (areAlike && !first.b.equals(ONE)) yield edit(({ term }) => ({ term: { ...term, a } }));
    }
    for (const b of areAlike && first.b.d > 1n ? [ONE, ...FLAT] : [])
      yield edit(({ term }) => ({ term: { ...term, b } }));
  }
}

export function* roundCells(sheet: Sheet): Iterable<Sheet> {
  for (const cell of new Set(cellsOf(sheet))) {
    const { good, x, p, past, memory, term } = cell;
    for (const value of rounder(x)) {
      const moved = editCell(sheet, cell, { x: value });
      yield* [moved, withCapacity(moved, good, sheet.goods[good].capacity.add(value).sub(x))];
    }
    const heir = isPositive(x) && columnOf(sheet.rows, good).find((other) => other !== cell && other.x.d > 1n);
    if (heir) yield editCell(editCell(sheet, cell, { x: ZERO }), heir, { x: heir.x.add(x) });
    for (const value of rounder(p)) {
      if (past.length > 0) yield editCell(sheet, cell, { p: value, ...withPast(cell, { bid: value }) });
      yield editCell(sheet, cell, { p: value });
    }
    for (const [step, message] of past.entries())
      for (const key of ["demand", "bid"] as const)
        for (const value of rounder(message[key]))
          yield editCell(sheet, cell, { past: past.with(step, { ...message, [key]: value }) });
    for (const [at, remembered] of memory.entries())
      for (const value of rounder(remembered)) yield editCell(sheet, cell, { memory: memory.with(at, value) });
    for (const a of rounder(term.a)) yield editCell(sheet, cell, { term: { ...term, a } });
    if (term.family !== "linear")
      for (const b of rounder(term.b)) yield editCell(sheet, cell, { term: { ...term, b } });
  }
}
