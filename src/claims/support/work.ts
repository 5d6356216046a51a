/** Tables of arithmetic that several claims show. */

import { formatBriefly } from "../../arithmetic/number-text.js";
import { isZero, type Rational, total } from "../../arithmetic/rational.js";
import type { Market } from "../../market/market.js";
import type { Case } from "../../market/state.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { hasSubsidy, payeesOf, taxTerms } from "../../mechanism/taxes.js";
import type { WorkTable } from "../claim.js";

export const memberName = (market: Market, good: number, slot: number): string =>
  market.agents[market.goods[good].members[slot]].name;

const memberNames = (market: Market, good: number): string[] =>
  market.goods[good].members.map((agent) => market.agents[agent].name);

/** (1, 0, 0) */
export const tuple = (values: readonly Rational[]): string => `(${values.map(formatBriefly).join(", ")})`;

/** Named quantities, one a row; the last is the offending one. */
export function derivation(title: string, rows: readonly (readonly [string, Rational | string])[]): WorkTable {
  return {
    title,
    columns: ["quantity", "value"],
    rows: rows.map(([name, value]) => [name, typeof value === "string" ? value : formatBriefly(value)]),
    marked: [rows.length - 1, 1],
  };
}

/** One good's taxes by the literal formulas: a row for each term, a column for each agent. */
export function taxTable({ market, state }: Case, mechanism: Mechanism, good: number): WorkTable {
  const { definition } = mechanism;
  const { terms, members, subsidy } = taxTerms(mechanism, market, state, good);
  const row = (name: string, values: readonly Rational[]): string[] => [
    name,
    ...[...values, total(values)].map(formatBriefly),
  ];
  const blanks = members.map(() => "");
  const sum = total(members).add(subsidy);
  const named = [
    ...(members.length === 3 ? definition.threeTax : definition.tax),
    ...(definition.penalty ? [definition.penalty] : []),
  ];
  const rows = named.map(({ name }, at) =>
    row(
      name === "tax" ? "tax formula" : name,
      terms.map((own) => own[at]),
    ),
  );
  rows.push(row("tax", members));
  if (hasSubsidy(definition, market, good)) {
    const payees = payeesOf(definition, market, good).map((agent) => market.agents[agent].name);
    rows.push(
      [`Q, to ${payees.join(" and ")}`, ...blanks, formatBriefly(subsidy)],
      ["all", ...blanks, formatBriefly(sum)],
    );
  }
  return {
    title: `Taxes on ${market.goods[good].name} at step ${state.n}, term by term`,
    columns: ["term", ...memberNames(market, good), "sum"],
    rows,
    ...(!isZero(sum) && { marked: [rows.length - 1, members.length + 1] }),
  };
}

export const taxTables = (subject: Case, mechanism: Mechanism): WorkTable[] =>
  subject.market.goods.map((_, good) => taxTable(subject, mechanism, good));
