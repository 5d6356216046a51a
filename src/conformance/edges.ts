/**
 * The audit's generators keep to round numbers and plain names, so that a witness is easy to follow. An implementation
 * must serve all that docs/markets.md calls valid. Each edit here takes a case to another part of that range.
 */
import { type Expression, expressions, variable } from "../arithmetic/expression.js";
import { sumOf } from "../arithmetic/field.js";
import { isZero, maxOf, ONE, powerOfTen, type Rational, ratio, toDouble, ZERO } from "../arithmetic/rational.js";
import type { Draw } from "../generators/draw.js";
import { COUPLINGS, drawCoupling } from "../generators/utilities.js";
import type { FamilyName, FamilyTerm } from "../market/families.js";
import { buildRoster, type Market, mapTable, type Roster, type Table } from "../market/market.js";
import { type Case, harmonicSchedule, type PastStep, powerSchedule } from "../market/state.js";
import { termExpression, type Utility } from "../market/utility.js";

/** The memory and κ of the result need not follow from its past: the caller works them out again. */
export type Edit = (draw: Draw, subject: Case) => Case;

const withMarket = (subject: Case, change: Partial<Market>): Case => ({
  ...subject,
  market: { ...subject.market, ...change },
});

const withUtilities = (
  subject: Case,
  change: (terms: readonly FamilyTerm[], goods: readonly number[]) => Utility,
): Case =>
  withMarket(subject, {
    agents: subject.market.agents.map((agent) =>
      agent.utility.kind === "families" ? { ...agent, utility: change(agent.utility.terms, agent.goods) } : agent,
    ),
  });

type TermEdit = (term: FamilyTerm, draw: Draw, capacity: number) => Partial<FamilyTerm>;

const noA: TermEdit = () => ({ a: ZERO });
const noB: TermEdit = () => ({ b: ZERO });
const unitB: TermEdit = () => ({ b: ONE });
const negativeA: TermEdit = ({ a }) => ({ a: a.neg() });
const farA: TermEdit = ({ a }, draw) => ({ a: a.mul(powerOfTen(draw.pick([3, -3]))) });
const farB: TermEdit = ({ b }, draw) => ({ b: b.mul(powerOfTen(draw.pick([2, -2]))) });

/** Any exponent in hundredths. The coefficient moves with it, so that the marginal utility stays near the prices. */
const anyPower: TermEdit = ({ a, b }, draw, capacity) => {
  const power = ratio(draw.oneIn(4) ? draw.pick([1, 99]) : draw.integer(1, 99), 100);
  return { b: power, a: a.mul(powerOfTen(Math.round(Math.log10(capacity || 1) * toDouble(b.sub(power))))) };
};
const anyElasticity: TermEdit = (_, draw) => ({ b: ratio(draw.integer(1, draw.pick([200, 1200])), 100) });

const TERM_EDITS: Record<FamilyName, readonly TermEdit[]> = {
  linear: [noA, negativeA, farA],
  quadratic: [noA, noB, negativeA, farA, farB],
  log: [noA, noB, farA, farB],
  exponential: [noA, noB, farA, farB],
  power: [noA, unitB, anyPower, anyPower, anyPower],
  isoelastic: [noA, noB, unitB, anyElasticity, anyElasticity],
};

export const anyCoefficients: Edit = (draw, subject) =>
  withUtilities(subject, (terms, goods) => ({
    kind: "families",
    terms: terms.map((term, at) => {
      const capacity = toDouble(subject.market.goods[goods[at]].capacity);
      return draw.oneIn(3) ? term : { ...term, ...draw.pick(TERM_EDITS[term.family])(term, draw, capacity) };
    }),
  }));

/** Utilities as formulas, for one agent in `odds`. Some gain a term that is of no family, or that couples two goods. */
export const asFormulas =
  (odds: number): Edit =>
  (draw, subject) =>
    withUtilities(subject, (terms, goods) => {
      if (!draw.oneIn(odds)) return { kind: "families", terms };
      const { mul, div, of, sqrt } = expressions;
      const capacities = goods.map((good) => subject.market.goods[good].capacity);
      const shares = capacities.flatMap((capacity, at) => (isZero(capacity) ? [] : div(variable(at), of(capacity))));
      const further = (): Expression => {
        const worth = subject.market.parameters.maxPrice.mul(capacities.reduce(maxOf)).div(2);
        return mul(
          of(worth),
          shares.length > 1 && !draw.oneIn(4)
            ? drawCoupling(draw, draw.pick(COUPLINGS), shares[0], shares[1])
            : sqrt(shares[0]),
        );
      };
      const summands = [...terms.map(termExpression), ...(shares.length > 0 && draw.oneIn(2) ? [further()] : [])];
      return { kind: "formula", formula: { expression: sumOf(expressions, summands) } };
    });

/** Numbers of a dozen digits, which are no multiples of a power of two. */
export const longNumbers: Edit = (draw, { market, state, past }) => {
  const share = (): Rational => ratio(draw.integer(800_000_000, 999_999_999), 1_000_000_000);
  const size = share();
  const shrunk = (table: Table<Rational>): Table<Rational> => mapTable(table, (value) => value.mul(share()));
  const stepOf = ({ x, p, theta }: PastStep): PastStep => ({ x: shrunk(x), p: shrunk(p), theta: theta.mul(size) });
  const grown = (value: Rational): Rational => value.mul(share().add(ratio(1, 5)));
  const { gamma, epsilon, maxPrice, theta } = market.parameters;
  return {
    market: {
      ...market,
      goods: market.goods.map((good) => ({ ...good, capacity: grown(good.capacity) })),
      parameters: { gamma: grown(gamma), epsilon: epsilon.mul(share()), maxPrice: grown(maxPrice), theta },
    },
    state: { ...state, ...stepOf(state), nextTheta: state.nextTheta.mul(size) },
    past: past?.map(stepOf),
  };
};

export const anyParameters: Edit = (draw, subject) => {
  const { parameters } = subject.market;
  return withMarket(subject, {
    parameters: {
      ...parameters,
      gamma: ratio(draw.integer(1, 99)).mul(powerOfTen(draw.pick([-1, -2, -4, 3, 8]))),
      epsilon: ratio(draw.pick([999, 900, 750, draw.integer(1, 999)]), 1000),
      theta: draw.pick([
        powerSchedule(ONE, ratio(1, 2)),
        harmonicSchedule(ratio(3)),
        powerSchedule(ratio(1, 4), ratio(1, 10)),
      ]),
    },
  });
};

/** Another fall of θ, where the schedule falls. */
export const anyFall: Edit = (draw, subject) => {
  const { theta, nextTheta } = subject.state;
  const share = ratio(draw.pick([1, 500, 999, draw.integer(1, 999)]), 1000);
  return nextTheta.equals(theta) ? subject : { ...subject, state: { ...subject.state, nextTheta: theta.mul(share) } };
};

/** The same messages and memory at a later step, up to the billionth. No past is kept for so many steps. */
export function atLaterStep(draw: Draw, { market, state }: Case): Case {
  const bits = draw.pick([4, 4, 7, 13, 30]);
  const n = draw.integer(4, Math.min(10 ** 9, 2 ** bits - 1));
  if (state.nextTheta.equals(state.theta)) return { market, state: { ...state, n, kappa: state.theta.mul(n) } };
  const theta = state.kappa.div(2 ** bits);
  return { market, state: { ...state, n, theta, nextTheta: theta.mul(state.nextTheta).div(state.theta) } };
}

/** Any good may name a recipient, though only one of three agents has anything to give. */
export const anyRecipients: Edit = (draw, subject) =>
  withMarket(subject, {
    goods: subject.market.goods.map((good) => ({
      ...good,
      recipient: draw.integer(0, subject.market.agents.length - 1),
    })),
  });

/** An agent who requests nothing. It is an outsider to every good, so it may receive a subsidy. */
export const withBystander: Edit = (_, subject) => {
  const { goods, agents } = subject.market;
  return withMarket(
    subject,
    buildRoster(goods, [...agents, { name: "bystander", goods: [], utility: { kind: "families", terms: [] } }]),
  );
};

/** Each list is a trap for some way of keeping names: as numbers, in one case, trimmed, joined, or split at a mark. */
export const NAMES: readonly (readonly string[])[] = [
  ["10", "9", "0", "1", "01", "1.0", "1e1", "-1"],
  ["north", "North", "NORTH", "north 2", "north2", "north.2", "north_2", "north-2"],
  ["Zürich", "Zurich", "電力", "水", "Ωμέγα", "тепло", "ماء", "🌞"],
  ['the "best"', "a,b", "a/b", "a\\b", "o'clock", "a: {b}", "a|b", "50%"],
  ["id", "error", "x", "p", "name", "null", "NA", "true"],
  ["a", "aa", "aaa", "a_a", "a_a_a", `${"long ".repeat(60)}1`, `${"long ".repeat(60)}2`],
];
/** Those that trip up only JavaScript's own objects. */
export const RARE_NAMES: readonly string[] = ["__proto__", "constructor", "toString", "length"];
/** Goods' names that a formula can hold without backticks, and of which one begins another. */
export const FORMULA_NAMES: readonly string[] = ["g", "g1", "g10", "heat", "heat_2", "power"];

function renamed<T extends { name: string }>(draw: Draw, owners: readonly T[], names: readonly string[]): T[] {
  const unused = owners.map(({ name }) => name).filter((name) => !names.includes(name));
  const chosen = draw.shuffled([...draw.shuffled(names), ...unused].slice(0, owners.length));
  return owners.map((owner, at) => ({ ...owner, name: chosen[at] }));
}

/** The names come in no order, since it is the file's order that decides who receives a subsidy. */
export const withNames =
  (ofAgents: readonly string[], ofGoods: readonly string[]): Edit =>
  (draw, subject) =>
    withMarket(subject, {
      agents: renamed(draw, subject.market.agents, ofAgents),
      goods: renamed(draw, subject.market.goods, ofGoods),
    });

/** The case with the names that the generators give; nothing if it has them. */
export function withPlainNames(subject: Case): Case | undefined {
  const { agents, goods } = subject.market;
  const plain = {
    agents: agents.map((agent, at) => ({ ...agent, name: `a${at + 1}` })),
    goods: goods.map((good, at) => ({ ...good, name: `g${at + 1}` })),
  };
  const names = (roster: Roster): string => `${[...roster.agents, ...roster.goods].map(({ name }) => name)}`;
  return names(plain) === names(subject.market) ? undefined : withMarket(subject, plain);
}
