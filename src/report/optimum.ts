import type { Decimal } from "../arithmetic/decimal.js";
import { formatRational, roundToDigits } from "../arithmetic/number-text.js";
import type { Rational } from "../arithmetic/rational.js";
import type { WorkTable } from "../claims/claim.js";
import { type TableDocument, tableDocument } from "../market/document.js";
import type { Roster } from "../market/market.js";
import type { Residuals } from "../market/optimum/kkt.js";
import type { Optimum } from "../market/optimum/optimum.js";
import { withExponent } from "./wording.js";

export interface OptimumDocument {
  allocation: TableDocument;
  multipliers: Record<string, string | null>;
  welfare: string;
  kkt: Residuals<string>;
}

export function residualsDocument(residuals: Residuals<Decimal>, digits: number): Residuals<string> {
  const { stationarity, feasibility, slackness } = residuals;
  const text = (value: Decimal): string => value.toSignificantDigits(digits).toString();
  return { stationarity: text(stationarity), feasibility: text(feasibility), slackness: text(slackness) };
}

export function optimumDocument(roster: Roster, optimum: Optimum): OptimumDocument {
  const { allocation, multipliers, welfare, residuals } = optimum;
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
  return text.length > digits + 10 ? withExponent(Number(text), digits) : text;
}

export const describeResiduals = ({ stationarity, feasibility, slackness }: Residuals<string>): string =>
  `stationarity ${stationarity}, feasibility ${feasibility}, slackness ${slackness}`;

export function optimumTables({ agents, goods }: Roster, { allocation, multipliers }: Optimum): WorkTable[] {
  const shares = agents.flatMap(({ name, goods: own, slots }) =>
    own.map((good, at) => [name, goods[good].name, shortNumber(allocation[good][slots[at]])]),
  );
  const priceText = (price: Rational | null): string => (price ? shortNumber(price) : "none is finite");
  const prices = goods.map(({ name, capacity }, good) => [name, shortNumber(capacity), priceText(multipliers[good])]);
  return [
    { title: "Allocation", columns: ["agent", "good", "x"], rows: shares },
    { title: "Prices", columns: ["good", "capacity", "multiplier"], rows: prices },
  ];
}
