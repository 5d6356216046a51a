/** The kinds of case that break mechanisms. Reports count the cases of each kind that a claim was decided on. */

import { type Cleared, cleared, clearedIn, compareTotal } from "../arithmetic/column.js";
import { doubles } from "../arithmetic/double.js";
import { isZero, type Rational, toDouble, ZERO } from "../arithmetic/rational.js";
import { FAMILY_NAMES, type FamilyName } from "../market/families.js";
import { type Market, recipientOf, type Table } from "../market/market.js";
import { termsOfGood } from "../market/optimum/multiplier-bracket.js";
import { waterLevel } from "../market/optimum/water-level.js";
import type { Case } from "../market/state.js";

const same = (a: Rational, b: Rational): boolean => a === b || (a.n === b.n && a.d === b.d && a.s === b.s);

const FAMILY_CLASSES = FAMILY_NAMES.map((family) => `${family} utility`);

function bitOf(family: FamilyName): number {
  let at = 0;
  while (FAMILY_NAMES[at] !== family) at++;
  return 1 << at;
}

function addUtilityClasses({ agents }: Market, found: string[]): void {
  let families = 0;
  let isCoupled = false;
  for (const { utility } of agents) {
    if (utility.kind === "formula") isCoupled = true;
    else for (const { family } of utility.terms) families |= bitOf(family);
  }
  if (isCoupled) found.push("coupled utility");
  for (let at = 0; at < FAMILY_CLASSES.length; at++) if (families & (1 << at)) found.push(FAMILY_CLASSES[at]);
}

function addOnce(found: string[], name: string): void {
  if (!found.includes(name)) found.push(name);
}

function addThreeAgentClasses(market: Market, found: string[]): void {
  const recipients: number[] = [];
  market.goods.forEach(({ members }, good) => {
    if (members.length !== 3) return;
    const recipient = recipientOf(market, good);
    if (members.includes(recipient)) addOnce(found, "recipient among the three");
    if (recipients.includes(recipient)) addOnce(found, "one recipient of several Q");
    recipients.push(recipient);
  });
  if (recipients.length > 0) found.push("three-agent good");
}

function addScale(value: Rational, found: string[]): void {
  const size = toDouble(value);
  if (size > 0 && size < 1e-2) addOnce(found, "small scale");
  if (size > 1e4) addOnce(found, "large scale");
}

const LOADS = ["spare capacity", "exactly at capacity", "over capacity"];

const isLevel = ({ tops }: Cleared): boolean => tops.every((top) => top === tops[0]);
const holds = (table: Table<Rational>, value: Rational): boolean =>
  table.some((column) => column.some((other) => same(other, value)));

/** Each class once. */
export function classesOf({ market, state }: Case): string[] {
  const found: string[] = [];
  const { maxPrice } = market.parameters;
  addScale(maxPrice, found);
  for (let good = 0; good < market.goods.length; good++) {
    const { capacity } = market.goods[good];
    addScale(capacity, found);
    addOnce(found, isZero(capacity) ? "capacity zero" : LOADS[1 + compareTotal(state.x[good], capacity)]);
    if (!isZero(capacity) && state.x[good].some(isZero)) addOnce(found, "demand at zero");
  }
  addThreeAgentClasses(market, found);
  addUtilityClasses(market, found);
  if (market.goods.length > 1) found.push("several goods");
  if (market.agents.length > 8) found.push("nine agents or more");
  if (holds(state.p, ZERO)) found.push("bid at 0");
  if (holds(state.p, maxPrice)) found.push("bid at M");
  if (state.p.some((bids) => isLevel(cleared(bids)))) found.push("tied bids");
  for (const name in state.memory)
    if (state.p.some((_, good) => !isLevel(clearedIn(state.memory, name, good)))) found.push(`unequal ${name}`);
  const kappa = toDouble(state.kappa);
  if (kappa < 1e-2) found.push("small κ");
  if (kappa > 1e4) found.push("huge κ");
  return found;
}

/** Classes of the market's optimum, for the claims about limits. */
export function optimumClasses({ market }: Case): string[] {
  return market.goods.flatMap(({ capacity }, good) => {
    const terms = termsOfGood(market, good);
    if (!terms || isZero(capacity)) return [];
    const { x, multiplier } = waterLevel(doubles, terms, toDouble(capacity));
    const tied = terms.some((term, slot) => terms.indexOf(term) !== slot);
    return [x.includes(0) && "corner optimum", multiplier === 0 && "multiplier zero", tied && "tied utilities"].filter(
      (name) => name !== false,
    );
  });
}
