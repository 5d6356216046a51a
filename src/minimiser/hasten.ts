/** A witness that is a run is checked step by step, so a few steps matter more than round numbers. */

import { ONE, type Rational, ratio, ZERO } from "../arithmetic/rational.js";
import type { FamilyTerm } from "../market/families.js";
import { type Case, harmonicSchedule } from "../market/state.js";
import { type Minimising, minimise } from "./minimise.js";
import { caseOf, mapCells, type Sheet, sheetOf, withCapacity } from "./sheet.js";
import { smallestSheets } from "./smallest.js";

export const STEPS_BY_HAND = 6;
const FACTORS = [ratio(2), ratio(10), ratio(1, 2), ratio(1, 10)];
/** Each has the slope 1 at the demand 1. */
const PLAIN_TERMS: readonly FamilyTerm[] = [
  { family: "linear", a: ONE, b: ZERO },
  { family: "quadratic", a: ratio(2), b: ONE },
];

/** The same run at another pace, with other stakes, from a corner, or among a few agents who are alike. These need not be simpler. */
function* variations(sheet: Sheet): Generator<Sheet> {
  const { parameters, goods, sizes } = sheet;
  for (const factor of FACTORS) {
    const scaled = (value: Rational): Rational => value.mul(factor);
    const [gamma, maxPrice] = [parameters.gamma, parameters.maxPrice].map(scaled);
    for (const change of [{ theta: harmonicSchedule(scaled(sizes.theta)) }, { gamma }, { maxPrice }])
      yield { ...sheet, parameters: { ...parameters, ...change } };
    yield { ...sheet, goods: goods.map((good) => ({ ...good, capacity: scaled(good.capacity) })) };
    for (const key of ["a", "b"] as const)
      yield mapCells(sheet, (cell) => ({ ...cell, term: { ...cell.term, [key]: scaled(cell.term[key]) } }));
  }
  for (const p of [ZERO, parameters.maxPrice]) yield mapCells(sheet, (cell) => ({ ...cell, p }));
  for (const share of [ZERO, ONE.div(sheet.rows.length)])
    yield mapCells(sheet, (cell) => ({ ...cell, x: goods[cell.good].capacity.mul(share) }));
  for (const size of [3, 4])
    for (const term of PLAIN_TERMS)
      for (const level of [ONE, ZERO]) {
        const [model] = smallestSheets().filter(({ rows }) => rows.length === size);
        const alike = withCapacity(
          { ...model, parameters: { ...model.parameters, maxPrice: ratio(2) } },
          0,
          ratio(size),
        );
        yield mapCells(alike, (cell) => ({ ...cell, x: level, p: level, term }));
      }
}

/** A minimal case again, with fewer steps if it has many. `stepsOf` gives those that a failing case needs. */
export async function hasten(found: Case, options: Minimising, stepsOf: (failing: Case) => number): Promise<Case> {
  const failsWithin = async (subject: Case, steps: number): Promise<boolean> =>
    (await options.stillFails(subject)) && stepsOf(subject) <= steps;
  let [best, steps] = [found, stepsOf(found)];
  for (let from: Case | undefined; from !== best && steps > STEPS_BY_HAND; ) {
    from = best;
    for (const sheet of variations(sheetOf(from))) {
      const next = caseOf(sheet, options.mechanism, "run");
      if (next && (await failsWithin(next, steps - 1))) [best, steps] = [next, stepsOf(next)];
    }
  }
  const stillFails = (subject: Case): Promise<boolean> => failsWithin(subject, Math.max(steps, STEPS_BY_HAND));
  return best === found ? found : minimise(best, { ...options, stillFails });
}
