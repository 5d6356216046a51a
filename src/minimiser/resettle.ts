/** Where bids are best only at a solved profile, any edit unsettles them. This solves for them again. */

import { ifExact } from "../arithmetic/field.js";
import type { Rational } from "../arithmetic/rational.js";
import { caseAfter } from "../generators/states.js";
import { costInForce, type Freedom, type KindMessages, settleBids } from "../generators/stationary-bids.js";
import type { Case } from "../market/state.js";
import { ownCostsOf } from "../mechanism/judge/stationarity.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import type { Cost } from "../mechanism/response/offer.js";
import { columnOf, mapCells, type Sheet } from "./sheet.js";

/** Each agent is an unknown of the equations. */
const MOST_AGENTS = 8;

function settledBy(freedom: Freedom, sheet: Sheet, { market, state }: Case, mechanism: Mechanism): Sheet | undefined {
  let settled = sheet;
  for (const [good, own] of market.goods.entries()) {
    const costsAt = ({ x, p }: KindMessages): Cost<Rational>[] => {
      const alone = caseAfter(mechanism, { ...market, goods: [own] }, [], { ...state, x: [x], p: [p] });
      return ownCostsOf(alone, mechanism, 0).map((cost, slot) => costInForce(cost, x[slot]));
    };
    const sent = { x: state.x[good], p: state.p[good] };
    const highest = { x: own.capacity, p: market.parameters.maxPrice };
    const solved = ifExact(() => settleBids({ highest, costsAt }, sent, freedom));
    if (!solved) return undefined;
    if (solved === sent) continue;
    const column = columnOf(settled.rows, good);
    settled = mapCells(settled, (cell) => {
      const slot = column.indexOf(cell);
      return slot < 0 ? cell : { ...cell, x: solved.x[slot], p: solved.p[slot] };
    });
  }
  return settled;
}

/** The sheet of a case at step 1, with messages at which each bid is best: by moving demands first, and bids first. */
export function resettled(sheet: Sheet, found: Case, mechanism: Mechanism): Sheet[] {
  if (found.state.n > 1 || found.market.agents.length > MOST_AGENTS) return [];
  const freedoms: Freedom[] = [
    ["x", "p"],
    ["p", "x"],
  ];
  return [...new Set(freedoms.flatMap((freedom) => settledBy(freedom, sheet, found, mechanism) ?? []))];
}
