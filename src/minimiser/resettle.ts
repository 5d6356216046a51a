/** Where a profile is stationary only because it was solved for, any edit unsettles it. This solves for it again. */

import { roundToDigits } from "../arithmetic/number-text.js";
import { isPositive, powerOfTen, type Rational, ratio } from "../arithmetic/rational.js";
import type { Freedom } from "../generators/stationary-bids.js";
import { caseOfPlans, needsOf, planGood } from "../generators/stationary-good.js";
import { flattestTerm } from "../generators/stationary-utilities.js";
import { NO_UTILITY } from "../market/families.js";
import { type Case, harmonicSchedule } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { caseOf, mapCells, type Sheet, sheetOf } from "./sheet.js";

/** For c and M, the parts into which demands and bids are rounded. */
const GRIDS = [1, 2, 4, 10, 100];
const DECADES = [0, 1, -1, 2, -2, 3, -3].map(powerOfTen);

/**
 * The solver's answer is as long as all its inputs together, so rounding one of them gains nothing. This rounds them
 * all at once, in the sheet's own units and in those that make c and M whole; or moves γ or θ by decades.
 */
export function* roundEverything(sheet: Sheet): Iterable<Sheet> {
  const { goods, parameters, sizes } = sheet;
  const [{ capacity }, { gamma, maxPrice }] = [goods[0], parameters];
  const brief = (value: Rational): Rational => roundToDigits(value, 1);
  const tuned = (from: Sheet, gamma: Rational, theta: Rational): Sheet => ({
    ...from,
    parameters: { ...from.parameters, gamma, theta: harmonicSchedule() },
    sizes: { n: 1, earlier: [], theta, kappa: theta, nextTheta: theta.div(2) },
  });
  for (const parts of isPositive(capacity) ? GRIDS : [])
    for (const [c, M] of [
      [ratio(parts), ratio(parts)],
      [brief(capacity), brief(maxPrice)],
    ]) {
      const [quantity, price] = [c.div(capacity), M.div(maxPrice)];
      const onGrid = (share: Rational): Rational => share.mul(parts).round().div(parts);
      const rounded = mapCells(sheet, (cell) => ({
        ...cell,
        x: onGrid(cell.x.div(capacity)).mul(c),
        p: onGrid(cell.p.div(maxPrice)).mul(M),
        term: NO_UTILITY,
      }));
      const resized = goods.map((good) => ({ ...good, capacity: brief(good.capacity.mul(quantity)) }));
      const scaled = { ...rounded, goods: resized, parameters: { ...parameters, maxPrice: M } };
      yield tuned(scaled, brief(gamma.mul(price)), brief(sizes.kappa.mul(price).div(quantity)));
    }
  for (const value of DECADES) yield* [tuned(sheet, value, sizes.kappa), tuned(sheet, gamma, value)];
}

/** Each agent is an unknown of the equations. */
const MOST_AGENTS = 8;
const FREEDOMS: readonly Freedom[] = [["x", "p"], ["p", "x"], ["parameters"]];

/**
 * The sheet with each bid best, after earlier messages that are the same. Its utilities are shifted by `refit`, or are
 * the flattest, of a whole curvature, that keep each demand where it is.
 */
export function* resettled(
  sheet: Sheet,
  mechanism: Mechanism,
  refit: (sheet: Sheet, found: Case) => Sheet | undefined,
): Generator<Sheet> {
  const edited = sheet.rows.length <= MOST_AGENTS ? caseOf(sheet, mechanism, "state") : undefined;
  if (!edited?.past) return;
  const { market, state } = edited;
  const moment = { ...state, earlier: edited.past.map(({ theta }) => theta) };
  // Goods have their parameters in common, so only one by itself may move them.
  for (const freedom of FREEDOMS.slice(0, market.goods.length > 1 ? -1 : undefined)) {
    const plans = state.x.map((x, good) =>
      planGood({ mechanism, market, good, kinds: [...x.keys()], moment }, { x, p: state.p[good] }, [freedom]),
    );
    if (!plans.every(({ costs }) => costs)) continue;
    const found = caseOfPlans(mechanism, market, plans);
    const [solved, needs] = [sheetOf(found), plans.map((plan) => needsOf(plan))];
    yield refit(solved, found) ?? solved;
    yield mapCells(solved, (cell, agent) => {
      const need = needs[cell.good][market.goods[cell.good].members.indexOf(agent)];
      return { ...cell, term: flattestTerm({ ...need, curvature: need.curvature.ceil() }) };
    });
  }
}
