import type { Decimal } from "../arithmetic/decimal.js";
import { formatRational, roundToDigits } from "../arithmetic/number-text.js";
import type { Rational } from "../arithmetic/rational.js";
import type { WorkTable } from "../claims/claim.js";
import { type TableDocument, tableDocument } from "../market/document.js";
import type { Roster } from "../market/market.js";
import type { Residuals } from "../market/optimum/kkt.js";
import type { Optimum } from "../market/optimum/optimum.js";

export interface OptimumDocument {
  allocation: TableDocument;
  multipliers: Record<string, string | null>;
  welfare: string;
  kkt: Residuals<string>;
}

export function residualsDocument(
  { stationarity, feasibility, slackness }: Residuals<Decimal>,
  digits: number,
): Residuals<string> {
  const text = (value: Decimal): string => value.toSignificantDigits(digits).toString();
  return { stationarity: text(stationarity), feasibility: text(feasibility), slackness: text(slackness) };
}

export function optimumDocument(
  roster: Roster,
  { allocation, multipliers, welfare, residuals }: Optimum,
): OptimumDocument {
  return {
    allocation: tableDocument(roster, allocation),
    multipliers: Object.fromEntries(
      roster.goods.map(({ name }, good) => [name, multipliers[good] && formatRational(multipliers[good])]),
    ),
    welfare: formatRational(welfare),
    kkt: residualsDocument(residuals, 3),
  };
}

/** For people; --json has every digit. */
export function shortNumber(value: Rational, digits = 10): string {
  const text = formatRational(roundToDigits(value, digits));
  return text.length > digits + 10
    ? Number(text)
        .toExponential(digits - 1)
        .replace(/\.?0+e/, "e")
    : text;
}

export const describeResiduals = ({ stationarity, feasibility, slackness }: Residuals<string>): string =>
  `stationarity ${stationarity}, feasibility ${feasibility}, slackness ${slackness}`;

export function optimumTables({ agents, goods }: Roster, { allocation, multipliers }: Optimum): WorkTable[] {
  return [
    {
      title: "Allocation",
      columns: ["agent", "good", "x"],
      rows: agents.flatMap(({ name, goods: own, slots }) =>
        own.map((good, at) => [name, goods[good].name, shortNumber(allocation[good][slots[at]])]),
      ),
    },
    {
      title: "Prices",
      columns: ["good", "capacity", "multiplier"],
      rows: goods.map(({ name, capacity }, good) => [
        name,
        shortNumber(capacity),
        multipliers[good] ? shortNumber(multipliers[good]) : "none is finite",
      ]),
    },
  ];
}
