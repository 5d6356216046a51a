/** Ways to simplify a market. A pass only proposes; the minimiser keeps what is simpler and still fails. */
import { type Rational, total } from "../../arithmetic/rational.js";
import type { Reading } from "../../paper/reading.js";
import { type Cell, columnOf, mapCells, type Sheet } from "../sheet.js";

import { changeUnits, moveToEarliestStep, roundCells, roundGoods, roundParameters } from "./numbers.js";
import { dropAgents, dropGoods, dropPairs, gatherOnOneGood, orderAgents, simplifyFamilies } from "./structure.js";

export type Pass = (sheet: Sheet, reading: Reading) => Iterable<Sheet>;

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
