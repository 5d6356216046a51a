/** Each good's taxes, term by term or from power sums, and each agent's. All are exact. */

import { type Cleared, cleared, clearedIn, compareTotal, lowest } from "../arithmetic/column.js";
import type { Field } from "../arithmetic/field.js";
import { roundQuotient } from "../arithmetic/number-text.js";
import { onceEach } from "../arithmetic/once.js";
import { isPositive, isZero, type Rational, rationals, ratioOver, total, ZERO } from "../arithmetic/rational.js";
import { groupBy, mapped } from "../market/groups.js";
import { type Market, type Roster, recipientOf } from "../market/market.js";
import { excessDemand, type State, tablesOf } from "../market/state.js";
import { clearedKernelsOf, exactParameters } from "./algebra/cleared.js";
import { failsAtSize, LARGEST_SPECIAL_SIZE, UndefinedTermError } from "./algebra/expansion.js";
import type { Definition } from "./definition/definition.js";
import type { Derived } from "./mechanism.js";
import { viewOf, withAlikeMerged } from "./view.js";

/** Each member's tax, its penalty included, and the subsidy, which is zero unless the good has three agents. */
export interface GoodTaxes<T = Rational> {
  readonly members: readonly T[];
  readonly subsidy: T;
}

export interface GoodTaxTerms extends GoodTaxes {
  /** For each member, the terms of the definition's tax, and then the penalty if the definition has one. */
  readonly terms: readonly (readonly Rational[])[];
}

export const hasSubsidy = ({ subsidy }: Definition, roster: Roster, good: number): boolean =>
  subsidy !== undefined && roster.goods[good].members.length === 3;

/** Who shares a good's subsidy equally. Where all agents request the good, there are no outsiders to share it. */
export function payeesOf({ payees }: Definition, roster: Roster, good: number): number[] {
  const { members } = roster.goods[good];
  const outsiders = payees === "outsiders" ? [...roster.agents.keys()].filter((agent) => !members.includes(agent)) : [];
  return outsiders.length > 0 ? outsiders : [recipientOf(roster, good)];
}

/** Whether no agent receives a subsidy that its own message helps to set. */
export const subsidiesGoOutside = (definition: Definition, roster: Roster): boolean =>
  roster.goods.every(
    ({ members }, good) =>
      !hasSubsidy(definition, roster, good) || !members.includes(payeesOf(definition, roster, good)[0]),
  );

/** (13) and (14): each agent's tax, from the taxes of each good. */
export function agentTaxes<T>(
  field: Field<T>,
  definition: Definition,
  roster: Roster,
  goods: readonly GoodTaxes<T>[],
): T[] {
  const { zero, add, div, integer } = field;
  const taxes = roster.agents.map(() => zero);
  goods.forEach(({ members, subsidy }, good) => {
    roster.goods[good].members.forEach((agent, slot) => {
      taxes[agent] = add(taxes[agent], members[slot]);
    });
    const payees = hasSubsidy(definition, roster, good) ? payeesOf(definition, roster, good) : [];
    for (const agent of payees) taxes[agent] = add(taxes[agent], div(subsidy, integer(payees.length)));
  });
  return taxes;
}

const taxableSizes = onceEach((_: Derived["algebra"]): boolean[] => []);

/** Whether the tax has a value on a good with so many agents, at least for some parameters. */
export function isTaxableSize({ algebra }: Derived, size: number): boolean {
  const known = taxableSizes(algebra);
  known[size] ??=
    !failsAtSize(algebra("tax", size), size) && (size !== 3 || !failsAtSize(algebra("subsidy", size), size));
  return known[size];
}

/** The first good, if any, whose number of agents leaves the tax with no value. */
export function goodWithoutTax(mechanism: Derived, roster: Roster): number | undefined {
  const good = roster.goods.findIndex(({ members: { length } }) => length < 3 || !isTaxableSize(mechanism, length));
  return good < 0 ? undefined : good;
}

/** Exact arithmetic in which a zero divisor is the mechanism's own fault. */
export const termArithmetic: Field<Rational> = {
  ...rationals,
  div: (a, b) => {
    if (isZero(b)) throw new UndefinedTermError();
    return rationals.div(a, b);
  },
};

/** One good's taxes by the formulas as they are written, with every sum run through. */
export function taxTerms({ definition, statement }: Derived, market: Market, state: State, good: number): GoodTaxTerms {
  const { members } = market.goods[good];
  const kindOf = (slot: number): string =>
    tablesOf(state)
      .map(([, table]) => table[good][slot].toFraction())
      .join();
  const kinds = [...groupBy(members.keys(), kindOf).values()];
  const view = withAlikeMerged(viewOf(termArithmetic, market, state, good), kinds);
  const isOver = isPositive(excessDemand(market, state.x, good));
  const terms: Rational[][] = [];
  for (const alike of kinds) {
    const [i] = alike;
    const own = statement.tax(view, i, members.length === 3);
    if (statement.penalty) own.push(isOver && isPositive(state.x[good][i]) ? statement.penalty(view, i) : ZERO);
    for (const slot of alike) terms[slot] = own;
  }
  const subsidy = (hasSubsidy(definition, market, good) && statement.subsidy?.(view)) || ZERO;
  return { terms, members: terms.map(total), subsidy };
}

const columnsOf = ({ variables }: Definition, { x, p, memory }: State, good: number): Cleared[] =>
  mapped(variables, (name, at) => (at < 2 ? cleared((at === 0 ? x : p)[good]) : clearedIn(memory, name, good)));

const isPenalised = ({ penalty }: Definition, market: Market, state: State, good: number): boolean =>
  penalty !== undefined && compareTotal(state.x[good], market.goods[good].capacity) > 0;

/** The same as numerators over denominators, from the power sums. */
function clearedTaxes(
  { definition, algebra }: Derived,
  market: Market,
  state: State,
  good: number,
): { tax: Cleared; penalty?: Cleared; subsidy?: Cleared } {
  const kernels = clearedKernelsOf(algebra, definition.variables);
  const [parameters, columns] = [exactParameters(market, state, good), columnsOf(definition, state, good)];
  const valuesOf = (form: "tax" | "penalty" | "subsidy"): Cleared =>
    kernels[form](market.goods[good].members.length)[0](parameters, columns);
  const fines = isPenalised(definition, market, state, good) ? valuesOf("penalty") : undefined;
  return {
    tax: valuesOf("tax"),
    penalty: fines && { ...fines, tops: fines.tops.map((top, slot) => (isPositive(state.x[good][slot]) ? top : 0n)) },
    subsidy: hasSubsidy(definition, market, good) ? valuesOf("subsidy") : undefined,
  };
}

/** Only on goods with more agents than this is a denominator long for its factors N, N − 1, …. */
const FEW_AGENTS = 30;

/** A denominator in factors, since a gcd with each takes less than one with their product. */
function factorsOf(bottom: bigint, size: number): bigint[] {
  const factors: bigint[] = [];
  let rest = bottom;
  for (let less = 0; size > FEW_AGENTS && less < LARGEST_SPECIAL_SIZE; less++)
    for (const factor = BigInt(size - less); rest % factor === 0n; rest /= factor) factors.push(factor);
  return [...factors, rest];
}

/** One good's taxes in O(N). Exact, unless `digits` is given: rounding to so many spares the reduction to lowest terms. */
export function quickTaxes(mechanism: Derived, market: Market, state: State, good: number, digits?: number): GoodTaxes {
  const { tax, penalty, subsidy } = clearedTaxes(mechanism, market, state, good);
  const quotient = (top: bigint, bottom: bigint): Rational =>
    digits === undefined ? lowest(top, bottom) : roundQuotient(top, bottom, digits);
  const factors = digits === undefined && factorsOf(tax.bottom, tax.tops.length);
  const members = tax.tops.map((top, slot) =>
    penalty?.tops[slot]
      ? quotient(
          top * tax.scale * penalty.bottom + penalty.tops[slot] * penalty.scale * tax.bottom,
          tax.bottom * penalty.bottom,
        )
      : factors
        ? ratioOver(top * tax.scale, factors)
        : quotient(top * tax.scale, tax.bottom),
  );
  return { members, subsidy: subsidy ? quotient(subsidy.tops[0] * subsidy.scale, subsidy.bottom) : ZERO };
}

const sumOfForm = ({ tops, scale, bottom }: Cleared): Rational => lowest(tops.reduce((a, b) => a + b) * scale, bottom);

/** The sum of all taxes. Every member's tax is computed; where they cancel, they are never brought to one denominator. */
export function quickBudget(mechanism: Derived, market: Market, state: State): Rational {
  const { definition, algebra } = mechanism;
  const { cancels } = clearedKernelsOf(algebra, definition.variables);
  let budget = ZERO;
  for (let good = 0; good < market.goods.length; good++) {
    const isZeroSum =
      !isPenalised(definition, market, state, good) &&
      cancels(market.goods[good].members.length)[0](
        exactParameters(market, state, good),
        columnsOf(definition, state, good),
      );
    if (isZeroSum) continue;
    const { tax, penalty, subsidy } = clearedTaxes(mechanism, market, state, good);
    budget = total([
      budget,
      sumOfForm(tax),
      penalty ? sumOfForm(penalty) : ZERO,
      subsidy ? sumOfForm({ ...subsidy, tops: [subsidy.tops[0]] }) : ZERO,
    ]);
  }
  return budget;
}
