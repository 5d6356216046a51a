/** The kinds of case that break mechanisms. Reports count the cases of each kind that a claim was decided on. */

import { doubles } from "../arithmetic/double.js";
import { isPositive, isZero, type Rational, toDouble } from "../arithmetic/rational.js";
import { FAMILY_NAMES } from "../market/families.js";
import { type Market, recipientOf } from "../market/market.js";
import { termsOfGood } from "../market/optimum/multiplier-bracket.js";
import { waterLevel } from "../market/optimum/water-level.js";
import { type Case, excessDemand } from "../market/state.js";

const same = (a: Rational, b: Rational): boolean => a === b || (a.n === b.n && a.d === b.d && a.s === b.s);

const FAMILY_CLASSES = Object.fromEntries(FAMILY_NAMES.map((family) => [family, `${family} utility`]));

function utilityClasses({ agents }: Market, found: Set<string>): void {
  for (const { utility } of agents) {
    if (utility.kind === "formula") found.add("coupled utility");
    else for (const { family } of utility.terms) found.add(FAMILY_CLASSES[family]);
  }
}

function threeAgentClasses(market: Market, found: Set<string>): void {
  const recipients: number[] = [];
  market.goods.forEach(({ members }, good) => {
    if (members.length !== 3) return;
    const recipient = recipientOf(market, good);
    found.add("three-agent good");
    if (members.includes(recipient)) found.add("recipient among the three");
    if (recipients.includes(recipient)) found.add("one recipient of several Q");
    recipients.push(recipient);
  });
}

function addScale(value: Rational, found: Set<string>): void {
  const size = toDouble(value);
  if (size > 0 && size < 1e-2) found.add("small scale");
  if (size > 1e4) found.add("large scale");
}

export function classesOf({ market, state }: Case): Set<string> {
  const found = new Set<string>();
  const { maxPrice } = market.parameters;
  if (market.goods.length > 1) found.add("several goods");
  if (market.agents.length > 8) found.add("nine agents or more");
  utilityClasses(market, found);
  threeAgentClasses(market, found);
  addScale(maxPrice, found);
  market.goods.forEach(({ capacity }, good) => {
    const excess = excessDemand(market, state.x, good);
    const bids = state.p[good];
    addScale(capacity, found);
    if (isZero(capacity)) found.add("capacity zero");
    else found.add(isZero(excess) ? "exactly at capacity" : isPositive(excess) ? "over capacity" : "spare capacity");
    if (!isZero(capacity) && state.x[good].some(isZero)) found.add("demand at zero");
    if (bids.some(isZero)) found.add("bid at 0");
    if (bids.some((bid) => same(bid, maxPrice))) found.add("bid at M");
    if (bids.every((bid) => same(bid, bids[0]))) found.add("tied bids");
    for (const name in state.memory) {
      const values = state.memory[name][good];
      if (values.some((value) => !same(value, values[0]))) found.add(`unequal ${name}`);
    }
  });
  const kappa = toDouble(state.kappa);
  if (kappa < 1e-2) found.add("small κ");
  if (kappa > 1e4) found.add("huge κ");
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
