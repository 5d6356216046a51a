/** Keeps an edited sheet's agents as content as they were before the edit. */

import { ifExact } from "../arithmetic/field.js";
import { type Rational, rationals } from "../arithmetic/rational.js";
import type { Case } from "../market/state.js";
import type { Form } from "../mechanism/algebra/expansion.js";
import { formAt } from "../mechanism/dynamics.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { columnOf, mapCells, type Sheet } from "./sheet.js";

/** For each entry, its marginal utility less its marginal tax; right only where the utility is quadratic. */
export type Margins = Map<string, Rational>;

const keyOf = (sheet: Sheet, agent: number, good: number): string =>
  JSON.stringify([sheet.rows[agent].name, sheet.goods[good].name]);

export function marginsOf(sheet: Sheet, subject: Case, mechanism: Mechanism, form: Form): Margins {
  const { market, state } = subject;
  const margins: Margins = new Map();
  for (const [good, { members }] of market.goods.entries()) {
    const costs = ifExact(() => formAt(rationals, mechanism, form, market, good)(state)) ?? [];
    const column = columnOf(sheet.rows, good);
    costs.forEach(([yy, yq, , linear], slot) => {
      const { x, p, term } = column[slot];
      if (term.family !== "linear" && term.family !== "quadratic") return;
      const marginalTax = yy.mul(x).mul(2).add(yq.mul(p)).add(linear);
      margins.set(keyOf(sheet, members[slot], good), term.a.sub(term.b.mul(x)).sub(marginalTax));
    });
  }
  return margins;
}

/** The sheet with each quadratic utility shifted from the margin that it has to the one wanted; nothing if none moves. */
export function refitted(sheet: Sheet, margins: Margins, wanted: Margins): Sheet | undefined {
  let moved = false;
  const shifted = mapCells(sheet, (cell, agent) => {
    const key = keyOf(sheet, agent, cell.good);
    const [has, wants] = [margins.get(key), wanted.get(key)];
    if (!has || !wants || has.equals(wants)) return cell;
    moved = true;
    return { ...cell, term: { ...cell.term, a: cell.term.a.add(wants).sub(has) } };
  });
  return moved ? shifted : undefined;
}
