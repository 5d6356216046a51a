/** A witness's market, state and past, as tables. */

import { isDeepStrictEqual } from "node:util";
import type { WorkTable } from "../claims/claim.js";
import type { MarketDocument, TableDocument, TermDocument } from "../market/document.js";
import { FAMILIES } from "../market/families.js";
import { LETTERS, STEP_SIZES } from "../mechanism/definition/syntax.js";
import type { Counterexample } from "../search/result.js";

type Shown = Pick<Counterexample, "market" | "state" | "past">;

/** As one would write it: no term with the factor 0, and no factor 1. */
function utilityText(utility: string | Record<string, TermDocument>, good: string): string {
  if (typeof utility === "string") return utility;
  const { family, a, b = "" } = utility[good];
  const bracketed = (value: string): string => (/^[\d.]+$/.test(value) ? value : `(${value})`);
  const text = FAMILIES[family].formula
    .replace(/\b[ab]\b/g, (letter) => bracketed(letter === "a" ? a : b))
    .replace(/ − 0·x²\/2$/, "")
    .replace(/ − (\d*[02468])·x²\/2$/, (_, even) => ` − ${BigInt(even) / 2n}·x²`)
    .replace(/^0·x − /, "−")
    .replace(/(?<![\d.])1·/g, "");
  return text.startsWith("0·") ? "0" : text;
}

const LETTER_OF: Readonly<Record<string, string>> = { ...LETTERS, maxPrice: LETTERS.M };

export const describeParameters = (parameters: MarketDocument["parameters"], withSchedule: boolean): string =>
  Object.entries(parameters)
    .filter(([name]) => withSchedule || !STEP_SIZES.some((size) => size === name))
    .map(([name, value]) => `${LETTER_OF[name]} = ${value}`)
    .join(", ");

function marketTable({ market, state, past }: Shown): WorkTable {
  const variables = Object.keys(state).filter((key) => typeof state[key] === "object");
  // Past step 1 the start may be what led there, as in a run; it is shown where it differs from the state.
  const isRun = state.n > 1 && !past && !isDeepStrictEqual([market.start.x, market.start.p], [state.x, state.p]);
  const tables = variables.map((name) => state[name] as TableDocument);
  if (isRun) tables.push(market.start.x, market.start.p);
  const sizes = STEP_SIZES.slice(0, 2).map((name) => `${LETTERS[name]} = ${state[name]}`);
  const capacities = market.goods.map(
    ({ name, capacity, recipient }) => `${name} has capacity ${capacity}${recipient ? ` (Q to ${recipient})` : ""}`,
  );
  return {
    title: `Step ${state.n}, with ${sizes.join(" and ")}: ${capacities.join(", ")}; ${describeParameters(market.parameters, false)}`,
    columns: ["agent", "good", "utility", ...variables, ...(isRun ? ["start x", "start p"] : [])],
    rows: market.agents.flatMap(({ name, goods, utility }) =>
      goods.map((good) => [name, good, utilityText(utility, good), ...tables.map((table) => table[name][good])]),
    ),
  };
}

function pastTable({ market, past = [] }: Shown): WorkTable {
  const across = (table: TableDocument, good: string): string =>
    `(${market.agents.flatMap(({ name, goods }) => (goods.includes(good) ? [table[name][good]] : [])).join(", ")})`;
  return {
    title: "The earlier messages that lead to it, with the agents in the same order",
    columns: ["step", "step size", "good", "x", "p"],
    rows: past.flatMap(({ theta, x, p }, at) =>
      market.goods.map(({ name }) => [`${at + 1}`, theta, name, across(x, name), across(p, name)]),
    ),
  };
}

export const caseTables = (shown: Shown): WorkTable[] => [
  marketTable(shown),
  ...(shown.past?.length ? [pastTable(shown)] : []),
];
