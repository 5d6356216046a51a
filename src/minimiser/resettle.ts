/** Where a profile is stationary only because it was solved for, any edit unsettles it. This solves for it again. */

import { ifExact } from "../arithmetic/field.js";
import { type Rational, rationals } from "../arithmetic/rational.js";
import { caseAfter } from "../generators/states.js";
import { costInForce, type Freedom, type KindMessages, settleBids } from "../generators/stationary-bids.js";
import { flattestTerm, leastCurvature } from "../generators/stationary-utilities.js";
import type { Case } from "../market/state.js";
import { choicesAgainst, ownCostsOf } from "../mechanism/judge/stationarity.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { type Cost, marginalTax } from "../mechanism/response/offer.js";
import { caseOf, columnOf, type Entry, mapCells, type Sheet } from "./sheet.js";

/** Each agent is an unknown of the equations. */
const MOST_AGENTS = 8;
const FREEDOMS: readonly Freedom[] = [
  ["x", "p"],
  ["p", "x"],
];

const slotOf = ({ rows }: Sheet, cell: Entry): number => columnOf(rows, cell.good).indexOf(cell);

/** With messages at which each bid is best; the same sheet if they are so already. */
function settled(sheet: Sheet, { market, state }: Case, mechanism: Mechanism, freedom: Freedom): Sheet | undefined {
  let next = sheet;
  for (const [good, own] of market.goods.entries()) {
    const costsAt = ({ x, p }: KindMessages): Cost<Rational>[] => {
      const alone = caseAfter(mechanism, { ...market, goods: [own] }, [], { ...state, x: [x], p: [p] });
      return ownCostsOf(alone, mechanism, 0).map((cost, slot) => costInForce(cost, x[slot]));
    };
    const sent = { x: state.x[good], p: state.p[good] };
    const highest = { x: own.capacity, p: market.parameters.maxPrice };
    const solved = ifExact(() => settleBids({ highest, costsAt }, sent, freedom));
    if (!solved) return undefined;
    const before = next;
    const moved = (cell: Entry, slot: number): Entry => ({ ...cell, x: solved.x[slot], p: solved.p[slot] });
    if (solved !== sent)
      next = mapCells(before, (cell) => (cell.good === good ? moved(cell, slotOf(before, cell)) : cell));
  }
  return next;
}

/** With the flattest utilities, of a whole curvature, that keep each demand where it is. */
function withLeanUtilities(sheet: Sheet, found: Case, mechanism: Mechanism): Sheet {
  const costs = sheet.goods.map((_, good) => ownCostsOf(found, mechanism, good));
  const choiceOf = choicesAgainst(found, (good) => costs[good]);
  return mapCells(sheet, (cell) => {
    const { good, x, p } = cell;
    const slot = slotOf(sheet, cell);
    const bounds = { capacity: sheet.goods[good].capacity, maxPrice: sheet.parameters.maxPrice };
    const slope = marginalTax(rationals, { ...costInForce(costs[good][slot], x), ...bounds }, x, p);
    const curvature = leastCurvature(choiceOf(good, slot), slope).ceil();
    return { ...cell, term: flattestTerm({ demand: x, slope, curvature }) };
  });
}

/** For a sheet at step 1: the same with each bid best, and utilities that are shifted by `refit`, or fitted afresh. */
export function* resettled(
  sheet: Sheet,
  mechanism: Mechanism,
  refit: (sheet: Sheet, found: Case) => Sheet | undefined,
): Generator<Sheet> {
  const edited = sheet.sizes.n === 1 && sheet.rows.length <= MOST_AGENTS && caseOf(sheet, mechanism, "state");
  for (const solved of new Set(edited ? FREEDOMS.map((freedom) => settled(sheet, edited, mechanism, freedom)) : [])) {
    const found = solved && caseOf(solved, mechanism, "state");
    if (found) yield* [refit(solved, found) ?? solved, withLeanUtilities(solved, found, mechanism)];
  }
}
