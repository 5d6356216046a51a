/** Tables of arithmetic that several claims show. */
import { formatBriefly } from "../../arithmetic/number-text.js";
import { isZero, type Rational, total } from "../../arithmetic/rational.js";
import { type Market, recipientOf } from "../../market/market.js";
import type { Case } from "../../market/state.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { literalGoodTaxes, OWN_TERM_NAMES, REBATE_TERM_NAMES, usesSubsidy } from "../../paper/literal-taxes.js";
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

/** One good's taxes by the literal equations: a row for each term of (2) and (11), a column for each agent. */
export function taxTable(
  { market, state }: Case,
  { reading, equations }: Pick<Mechanism, "reading" | "equations">,
  good: number,
): WorkTable {
  const { terms, members, subsidy } = literalGoodTaxes(reading, market, state, good, equations);
  const row = (name: string, values: readonly Rational[]): string[] => [
    name,
    ...[...values, total(values)].map(formatBriefly),
  ];
  const blanks = members.map(() => "");
  const sum = total(members).add(subsidy);
  const rows = [
    ...OWN_TERM_NAMES.map((name, at) =>
      row(
        name,
        terms.map(({ own }) => own[at]),
      ),
    ),
    row(
      "penalty",
      terms.map(({ penalty }) => penalty),
    ),
    ...terms[0].rebate.map((_, at) =>
      row(
        REBATE_TERM_NAMES[at],
        terms.map(({ rebate }) => rebate[at]),
      ),
    ),
    row("tax", members),
  ];
  if (usesSubsidy(reading, market, good)) {
    rows.push(
      [`Q, to ${market.agents[recipientOf(market, good)].name}`, ...blanks, formatBriefly(subsidy)],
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

export const taxTables = (subject: Case, mechanism: Pick<Mechanism, "reading" | "equations">): WorkTable[] =>
  subject.market.goods.map((_, good) => taxTable(subject, mechanism, good));
