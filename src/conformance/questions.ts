/** The cases that an implementation is asked about. */

import { decimalPlaces, roundToDigits } from "../arithmetic/number-text.js";
import { fromDouble, isZero, minOf, type Rational, ratio, toDouble } from "../arithmetic/rational.js";
import type { Draw } from "../generators/draw.js";
import { anyMarket, type MarketOptions } from "../generators/markets.js";
import { ALL_LOADS, caseAfter, drawCase, type Load } from "../generators/states.js";
import type { FamilyTerm } from "../market/families.js";
import { mapTable, withCell } from "../market/market.js";
import { type Case, excessDemand, mapMemory } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { goodWithoutTax } from "../mechanism/taxes.js";
import { type Allowance, epsilonOf } from "./allowance.js";
import { DEFAULT_FAMILIES, type UtilityKind } from "./candidate.js";
import * as edges from "./edges.js";
import { sizesOfCase } from "./sizes.js";

/** What decides which questions are asked. */
export interface Asking {
  readonly mechanism: Mechanism;
  readonly families: readonly UtilityKind[];
  readonly allowance: Allowance;
  /** Whether the default cases are behind. What few programs will ever meet is left until then. */
  readonly deep?: boolean;
}

export function askableMarket({ mechanism, families }: Asking): MarketOptions {
  const named = families.filter((kind) => kind !== "formula");
  return {
    ...anyMarket(mechanism),
    families: named.length > 0 ? named : DEFAULT_FAMILIES,
    couplings: [],
    binary: true,
  };
}

/** Writes out as formulas the utilities of an implementation that knows nothing else. */
export const inKnownTerms = (draw: Draw, { families }: Asking, subject: Case): Case =>
  families.every((kind) => kind === "formula") ? edges.asFormulas(1)(draw, subject) : subject;

const SMALL: Partial<MarketOptions> = { agents: [3, 6], goods: [1, 2] };

/** Goods stay under twenty agents here, which a literal sum over triples can afford. Larger ones are in ladder.ts. */
const UNUSUAL_SHAPES: readonly Partial<MarketOptions>[] = [
  { agents: [13, 18], goods: [1, 1] },
  { agents: [4, 8], goods: [5, 12] },
  { agents: [20, 70], goods: [10, 18], mostMembers: 7 },
];

/**
 * Every good is full, and the first a sliver over, with the sliver often all that its agent asks for. 2⁻²⁴ is far above
 * the rounding of doubles, and below the tolerances that people put into a test of X > c; singles can tell 2⁻¹⁴.
 */
function drawSliverOver(draw: Draw, { mechanism, allowance }: Asking, options: MarketOptions): Case {
  const decades = options.decades ?? { quantity: draw.pick([0, -6]), price: 0 };
  const {
    market,
    state,
    past = [],
  } = drawCase(draw, mechanism, { ...options, ...SMALL, decades }, ["full", "one-takes-all"]);
  const [{ capacity }, demands] = [market.goods[0], state.x[0]];
  const least = demands.reduce(minOf);
  const sliver = capacity.mul(ratio(1, 2 ** draw.pick(allowance.tolerance ? [14] : [24, 24, 14])));
  return caseAfter(mechanism, market, past, {
    ...state,
    x: withCell(state.x, 0, demands.indexOf(least), least.add(sliver)),
  });
}

export function drawQuestion(
  draw: Draw,
  asking: Asking,
  loads: readonly Load[] = ALL_LOADS,
  fixed: Partial<MarketOptions> = {},
): Case {
  const { mechanism } = asking;
  const options = { ...askableMarket(asking), ...fixed };
  if (loads.includes("barely-over") && draw.oneIn(8))
    return inKnownTerms(draw, asking, drawSliverOver(draw, asking, options));
  const formulas = asking.families.includes("formula") && draw.oneIn(3);
  const shape = formulas
    ? { agents: [3, 5] as const, goods: [2, 3] as const }
    : draw.oneIn(7)
      ? draw.pick(UNUSUAL_SHAPES)
      : draw.pick([SMALL, {}]);
  // Products of three such numbers are beyond the range of singles.
  const far = draw.oneIn(16) &&
    !asking.allowance.tolerance && { decades: { quantity: draw.pick([9, 0, -9]), price: draw.pick([9, -9]) } };
  const names = draw.pick(asking.deep ? [...edges.NAMES, edges.RARE_NAMES] : edges.NAMES);
  const inFormulas = formulas || asking.families.every((kind) => kind === "formula");
  const edits: [odds: number | false, edges.Edit][] = [
    [2, edges.anyCoefficients],
    [formulas && 1, edges.asFormulas(2)],
    [6, edges.anyParameters],
    [4, edges.anyFall],
    [6, edges.longNumbers],
    [6, edges.anyRecipients],
    [asking.deep === true && 12, edges.withBystander],
    [4, edges.withNames([], [])],
    [5, edges.withNames(names, inFormulas && !asking.deep ? edges.FORMULA_NAMES : names)],
  ];
  const plain = drawCase(draw, mechanism, { ...options, ...shape, ...far, ...fixed }, loads);
  const edited = edits.reduce(
    (subject, [odds, edit]) => (odds && draw.oneIn(odds) ? edit(draw, subject) : subject),
    plain,
  );
  const reached = caseAfter(mechanism, edited.market, edited.past ?? [], edited.state);
  return inKnownTerms(draw, asking, reached.state.n > 1 && draw.oneIn(3) ? edges.atLaterStep(draw, reached) : reached);
}

/** Requests hold plain decimals, so a number such as 1/3 is rounded before it is sent. */
export const asDecimal = (value: Rational): Rational =>
  decimalPlaces(value) === undefined ? roundToDigits(value, 30) : value;

/** The case with its memory in decimals. A formula may divide by 3, or by a κ that is no power of two. */
export function withDecimalMemory(subject: Case): Case {
  const { state } = subject;
  return { ...subject, state: { ...state, memory: mapMemory(state.memory, (table) => mapTable(table, asDecimal)) } };
}

/**
 * Whether a good is so nearly full that rounding could decide its penalty, in an arithmetic whose numbers are `epsilon`
 * apart. Sums that it holds exactly are safe.
 */
export function isOnEdge(
  { market, state }: Case,
  good: number,
  epsilon: number,
  nearness = Math.max(1e-9, 100 * epsilon),
): boolean {
  const { capacity } = market.goods[good];
  if (
    excessDemand(market, state.x, good)
      .abs()
      .gt(capacity.mul(fromDouble(nearness)))
  )
    return false;
  const values = [capacity, ...state.x[good]];
  const unit = values.reduce((largest, { d }) => (d > largest ? d : largest), 1n);
  if (values.some(({ d }) => (d & (d - 1n)) !== 0n)) return true;
  const lowestBit = values.reduce((bits, { n, d }) => bits | ((n * unit) / d), 0n);
  return toDouble(capacity) * Number(unit) > Number(lowestBit & -lowestBit) / epsilon / 2;
}

const termsOf = ({ market }: Case): FamilyTerm[] =>
  market.agents.flatMap(({ utility }) => (utility.kind === "families" ? utility.terms : []));

/** An implementation is sent only the kinds of utility that it declared. */
export const usesOnly = (subject: Case, families: readonly UtilityKind[]): boolean =>
  (families.includes("formula") || subject.market.agents.every(({ utility }) => utility.kind === "families")) &&
  termsOf(subject).every(({ family }) => families.includes(family));

/** Whether a correct implementation, in an arithmetic that meets the allowance, must get this case right. */
export function isFairToAsk(subject: Case, { mechanism, families, allowance }: Asking): boolean {
  const { market, state } = subject;
  const { gamma, epsilon, maxPrice } = market.parameters;
  const numbers = [
    ...[gamma, epsilon, maxPrice, state.theta, state.kappa, state.nextTheta],
    ...market.goods.map(({ capacity }) => capacity),
    ...[state.x, state.p].flat(2),
    ...termsOf(subject).flatMap(({ a, b }) => [a, b]),
  ];
  return (
    goodWithoutTax(mechanism, market) === undefined &&
    usesOnly(subject, families) &&
    numbers.every((value) => decimalPlaces(value) !== undefined) &&
    !(mechanism.definition.penalty && market.goods.some((_, good) => isOnEdge(subject, good, epsilonOf(allowance)))) &&
    sizesOfCase(mechanism, subject).every(({ tax, penalty, cost, memory }) =>
      [tax().terms, penalty().terms, cost().terms, ...memory()].every(Number.isFinite),
    )
  );
}

/** Optimisers stop by absolute rules, such as a step below 10⁻⁵, which mean something only for numbers near 1. */
export function isOfOrdinaryScale({ market, state }: Case): boolean {
  const within = (value: Rational, low: number, high: number): boolean =>
    toDouble(value) >= low && toDouble(value) <= high;
  return (
    market.goods.every(({ capacity }) => isZero(capacity) || within(capacity, 0.5, 100)) &&
    within(market.parameters.maxPrice, 0.5, 100) &&
    within(market.parameters.gamma, 0.1, Number.POSITIVE_INFINITY) &&
    within(state.kappa, 0.1, 100) &&
    within(state.theta, 0.01, 100) &&
    termsOf({ market, state }).every(({ a, b }) => isZero(a) || (within(a.abs(), 0.05, 200) && within(b, 0, 20)))
  );
}
