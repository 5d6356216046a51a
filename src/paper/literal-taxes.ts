import { type Field, sumOf } from "../arithmetic/field.js";
import { isPositive, type Rational, rationals, ZERO } from "../arithmetic/rational.js";
import { type Market, type Roster, recipientOf } from "../market/market.js";
import type { State } from "../market/state.js";
import { type Equations, othersExcess, PAPER_EQUATIONS, penalty } from "./equations.js";
import { type GoodView, viewOfGood } from "./good-view.js";
import type { Reading } from "./reading.js";

/** Names for the terms in `TaxTerms`, in order, for reports. */
export const OWN_TERM_NAMES = ["payment", "price gap", "cross term"] as const;
export const REBATE_TERM_NAMES = ["φ1", "φ2", "φ3", "φ4", "φ5", "φ6", "φ7", "φ8", "φ9"] as const;

/** t_{i,l} of (2), term by term. */
export interface TaxTerms<T = Rational> {
  readonly own: readonly T[];
  readonly penalty: T;
  /** The terms of φ in (11); none where the subsidy takes its place. */
  readonly rebate: readonly T[];
  readonly tax: T;
}

/** The taxes of one good: (2) for each member, and Q of (12), which is zero unless the good has three agents. */
export interface GoodTaxes<T = Rational> {
  readonly members: readonly T[];
  readonly subsidy: T;
}

export interface GoodTaxTerms extends GoodTaxes {
  readonly terms: readonly TaxTerms[];
}

export const usesSubsidy = (reading: Reading, market: Market, good: number): boolean =>
  reading.three === "subsidy" && market.goods[good].members.length === 3;

/** The first good, if any, on which this reading of (11) divides by zero. */
export function goodWithoutTax(reading: Reading, market: Roster): number | undefined {
  const least = reading.three === "subsidy" ? 3 : 4;
  const good = market.goods.findIndex(({ members }) => members.length < least);
  return good < 0 ? undefined : good;
}

/** What (2) needs beyond the algebra. Symbols cannot be compared, so a proof takes each case in turn. */
export interface Circumstances<T> {
  readonly epsilon: T;
  readonly demands: boolean;
  readonly overCapacity: boolean;
  readonly subsidised: boolean;
}

/** The fourth term of (2), under a reading that may waive it. */
export function chargedPenalty<T>(
  field: Field<T>,
  reading: Reading,
  { epsilon, demands, overCapacity }: Omit<Circumstances<T>, "subsidised">,
): T {
  return reading.penalty === "charged" ? penalty(field, epsilon, demands, overCapacity) : field.zero;
}

/** (2) */
export function memberTax<T, I>(
  equations: Equations,
  g: GoodView<T, I>,
  i: I,
  circumstances: Circumstances<T>,
): TaxTerms<T> {
  const own = equations.ownTerms(g, i);
  const fine = chargedPenalty(g.field, g.reading, circumstances);
  const rebate = circumstances.subsidised ? [] : equations.rebateTerms(g, i);
  return { own, penalty: fine, rebate, tax: sumOf(g.field, [...own, fine, ...rebate]) };
}

/** (2) and (12) for one good, by the literal equations: O(N⁴). Throws `NoValueError` where they have no value. */
export function literalGoodTaxes(
  reading: Reading,
  market: Market,
  state: State,
  good: number,
  equations: Equations = PAPER_EQUATIONS,
): GoodTaxTerms {
  const g = viewOfGood(rationals, reading, market, state, good);
  const subsidised = usesSubsidy(reading, market, good);
  const terms = market.goods[good].members.map((_, i) =>
    memberTax(equations, g, i, {
      epsilon: market.parameters.epsilon,
      demands: isPositive(g.x(i)),
      overCapacity: isPositive(othersExcess(g, i).add(g.x(i))),
      subsidised,
    }),
  );
  return { terms, members: terms.map(({ tax }) => tax), subsidy: subsidised ? equations.subsidy(g) : ZERO };
}

/** (13) and (14): each agent's tax, from the taxes of each good. */
export function agentTaxes<T>({ zero, add }: Field<T>, market: Roster, goods: readonly GoodTaxes<T>[]): T[] {
  const taxes = market.agents.map(() => zero);
  goods.forEach(({ members, subsidy }, good) => {
    market.goods[good].members.forEach((agent, slot) => {
      taxes[agent] = add(taxes[agent], members[slot]);
    });
    const recipient = recipientOf(market, good);
    taxes[recipient] = add(taxes[recipient], subsidy);
  });
  return taxes;
}
