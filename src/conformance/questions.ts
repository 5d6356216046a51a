/** The cases that an implementation is asked about. */

import { decimalPlaces } from "../arithmetic/number-text.js";
import { isPositive, minOf, ONE, powerOfTen, type Rational, ratio } from "../arithmetic/rational.js";
import type { Draw } from "../generators/draw.js";
import { anyMarket, type MarketOptions } from "../generators/markets.js";
import { ALL_LOADS, drawCase, type Load } from "../generators/states.js";
import type { FamilyName, FamilyTerm } from "../market/families.js";
import { withCell } from "../market/market.js";
import { type Case, excessDemand } from "../market/state.js";
import { goodWithoutTax } from "../mechanism/taxes.js";
import { paperMechanism } from "../paper/mechanism.js";
import type { Reading } from "../paper/reading.js";

export const askableMarket = (reading: Reading, families: readonly FamilyName[]): MarketOptions => ({
  ...anyMarket(paperMechanism(reading)),
  families,
  couplings: [],
  binary: true,
});

/** Goods stay under twenty agents, because (11) as written takes N⁴ steps, and a literal implementation is a right one. */
const UNUSUAL_SIZES: readonly Partial<MarketOptions>[] = [
  { agents: [13, 18], goods: [1, 1] },
  { agents: [4, 8], goods: [5, 12] },
  { agents: [20, 70], goods: [10, 18], mostMembers: 7 },
];

const SMALL: Partial<MarketOptions> = { agents: [3, 6], goods: [1, 2] };

/** 2⁻²⁴, some 6·10⁻⁸: far above any rounding, and below the tolerances that people put into a test of X > c. */
const SLIVER = ratio(1, 2 ** 24);

/** Every good is full, and the first a sliver over, with the sliver often all that its agent asks for. */
function drawSliverOver(draw: Draw, reading: Reading, options: MarketOptions): Case {
  const { market, state, past } = drawCase(
    draw,
    paperMechanism(reading),
    { ...options, ...SMALL, decades: { quantity: draw.pick([0, -6]), price: 0 } },
    ["full", "one-takes-all"],
  );
  const [{ capacity }, demands] = [market.goods[0], state.x[0]];
  const least = demands.reduce(minOf);
  return {
    market,
    past,
    state: { ...state, x: withCell(state.x, 0, demands.indexOf(least), least.add(capacity.mul(SLIVER))) },
  };
}

export function drawQuestion(
  draw: Draw,
  reading: Reading,
  families: readonly FamilyName[],
  loads: readonly Load[] = ALL_LOADS,
): Case {
  if (loads.includes("barely-over") && draw.oneIn(8))
    return drawSliverOver(draw, reading, askableMarket(reading, families));
  const size = draw.oneIn(7) ? draw.pick(UNUSUAL_SIZES) : draw.pick([SMALL, {}]);
  const subject = drawCase(draw, paperMechanism(reading), { ...askableMarket(reading, families), ...size }, loads);
  if (!draw.oneIn(3)) return subject;
  // File order, not the order of the names, decides who receives Q.
  const { market, state } = subject;
  const renamed = <T extends { name: string }>(owners: readonly T[]): T[] =>
    draw.shuffled(owners).map(({ name }, at) => ({ ...owners[at], name }));
  return {
    market: { ...market, agents: renamed(market.agents), goods: renamed(market.goods) },
    state,
    past: subject.past,
  };
}

const NEAR_EDGE = powerOfTen(-9);

/** Whether a good is so nearly full that rounding could decide its penalty. Sums that doubles hold exactly are safe. */
export function isOnEdge({ market, state }: Case, good: number, nearness: Rational = NEAR_EDGE): boolean {
  const { capacity } = market.goods[good];
  if (excessDemand(market, state.x, good).abs().gt(capacity.mul(nearness))) return false;
  const values = [capacity, ...state.x[good]];
  const unit = values.reduce((largest, { d }) => (d > largest ? d : largest), 1n);
  return !values.every(({ n, d }) => (d & (d - 1n)) === 0n && (n * unit) / d < 2n ** 44n);
}

/** A formula's edge cases, such as b = 0 or the 0/0 of isoelastic b = 1, are not what the families promise. */
function isOrdinary({ family, a, b }: FamilyTerm): boolean {
  if (family === "linear" || family === "quadratic") return a.s > 0n && (family === "linear" || isPositive(b));
  return isPositive(a) && isPositive(b) && (family === "log" || family === "exponential" || !b.equals(ONE));
}

const termsOf = ({ market }: Case): FamilyTerm[] =>
  market.agents.flatMap(({ utility }) => (utility.kind === "families" ? utility.terms : []));

/** An implementation is sent utilities only from the families that it declared. */
export const usesOnly = (subject: Case, families: readonly FamilyName[]): boolean =>
  subject.market.agents.every(({ utility }) => utility.kind === "families") &&
  termsOf(subject).every(({ family }) => families.includes(family));

/** Whether a correct implementation in plain doubles, knowing only these families, must get this case right. */
export function isFairToAsk(subject: Case, reading: Reading, families: readonly FamilyName[]): boolean {
  const { market, state } = subject;
  const terms = termsOf(subject);
  const { gamma, epsilon, maxPrice } = market.parameters;
  const numbers = [
    ...[gamma, epsilon, maxPrice, state.theta, state.kappa, state.nextTheta],
    ...market.goods.map(({ capacity }) => capacity),
    ...[state.x, state.p, state.memory.w].flat(2),
    ...terms.flatMap(({ a, b }) => [a, b]),
  ];
  return (
    goodWithoutTax(paperMechanism(reading), market) === undefined &&
    usesOnly(subject, families) &&
    terms.every(isOrdinary) &&
    numbers.every((value) => decimalPlaces(value) !== undefined) &&
    !market.goods.some((_, good) => isOnEdge(subject, good))
  );
}
