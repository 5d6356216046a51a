/** The ways in which a table may hold a run: a row for each agent and good, or a column for each agent. */
import { InputError } from "../market/input-error.js";
import type { Roster } from "../market/market.js";
import { type CsvLayout, csvLayout } from "./csv.js";

export const STEP_NAMES = ["n", "step", "iteration", "iter"];
const GREEK = new Map([
  ["θ", "theta"],
  ["κ", "kappa"],
]);

/** A column that holds one agent's values. What it does not name, its row does: in `good`, or in `variable`. */
export interface AgentColumn {
  readonly agent: string;
  readonly good?: string;
  readonly variable?: string;
}

/** `x_north`, `x[north]`, `x.north` and `X north` are one name. */
const wordsOf = (header: string): string =>
  header
    .normalize("NFC")
    .replace(/[\s_.:,/()[\]{}'"-]+/g, " ")
    .trim();

/** Finds the column that a header names. Agents go by name, and failing that by number. */
function columnFinder(
  roster: Roster,
  variables: readonly string[],
  firstNumber: number,
): (header: string) => AgentColumn | undefined {
  const spellings = (
    nameOf: (name: string, at: number) => string,
    fold: (text: string) => string,
  ): Map<string, AgentColumn[]> => {
    const known = new Map<string, AgentColumn[]>();
    const add = (column: AgentColumn, ...orders: (string | undefined)[][]): void => {
      for (const key of new Set(orders.map((parts) => fold(wordsOf(parts.join(" "))))))
        known.set(key, [...(known.get(key) ?? []), column]);
    };
    roster.agents.forEach(({ name: agent, goods }, at) => {
      const who = nameOf(agent, at);
      for (const good of [undefined, ...goods.map((own) => roster.goods[own].name)])
        for (const variable of [undefined, ...variables])
          add(
            { agent, good, variable },
            [variable, who, good],
            [variable, good, who],
            [who, good, variable],
            [`${variable ?? ""}${who}`, good],
          );
    });
    return known;
  };
  const lower = (text: string): string => text.toLowerCase();
  const ways = [
    { fold: String, known: spellings(String, String) },
    { fold: lower, known: spellings(String, lower) },
    { fold: lower, known: spellings((_, at) => `${at + firstNumber}`, lower) },
  ];
  return (header) => {
    const found = ways.map(({ fold, known }) => known.get(fold(wordsOf(header)))).find(Boolean);
    return found?.length === 1 ? found[0] : undefined;
  };
}

export interface TraceLayout extends CsvLayout {
  /** By header; none if each row is one agent's. */
  readonly agentColumns?: ReadonlyMap<string, AgentColumn>;
}

const OPTIONAL = ["theta", "kappa", "good", "tax"];
const NAMES = ["agent", "good", "variable"];

/** `variables` are those that every step must give. */
export function traceLayout(
  file: string,
  head: string,
  roster: Roster,
  variables: readonly string[],
  note?: (message: string) => void,
): TraceLayout {
  /** A table may have both a "step" and an "iteration". The first of STEP_NAMES is the step. */
  const canonical = (cells: readonly string[], usual: readonly string[]): string[] => {
    const step = STEP_NAMES.find((name) => usual.includes(name));
    return usual.map((name, at) => {
      const variable = [cells[at].trim(), ...variables].find(
        (each) => variables.includes(each) && each.toLowerCase() === name,
      );
      return variable ?? (name === step ? "n" : (GREEK.get(name) ?? name));
    });
  };
  try {
    const required = ["n", "agent", ...variables];
    return csvLayout(file, head, { required, optional: OPTIONAL, names: NAMES, namesOf: canonical }, note);
  } catch (error) {
    if (!(error instanceof InputError) || /(?:^|[,;\t|])\s*"?agent"?\s*(?:[,;\t|]|$)/im.test(head.slice(0, 5000)))
      throw error;
  }
  const find = columnFinder(roster, [...variables, "tax"], /(?:^|[,;\t|"])x[_.[( ]*0\b/im.test(head) ? 0 : 1);
  const found = new Map<string, AgentColumn>();
  const namesOf = (cells: readonly string[], usual: readonly string[]): string[] => {
    const named = canonical(cells, usual);
    const own = cells.map((cell, at) => {
      const isFixed = ["n", "variable", "theta", "kappa", "good"].includes(named[at]);
      const column = isFixed ? undefined : find(cell);
      if (!column || named.includes("variable") === (column.variable !== undefined)) return undefined;
      found.set(cell.trim(), column);
      return cell.trim();
    });
    return own.some(Boolean) ? named.map((name, at) => own[at] ?? name) : [];
  };
  try {
    const columns = { required: ["n"], optional: [], names: NAMES, namesOf };
    const { header } = csvLayout(file, head, columns);
    const agentColumns = new Map([...found].filter(([name]) => header.includes(name)));
    const optional = ["theta", "kappa", "good", "variable", ...agentColumns.keys()];
    return { ...csvLayout(file, head, { ...columns, optional }, note), agentColumns };
  } catch (error) {
    if (!(error instanceof InputError) || !error.message.includes("no header row")) throw error;
    const [{ name }] = roster.agents;
    throw new InputError(
      `${file}: no header row was found. It needs the step (${STEP_NAMES.join(", ")}), and then either the columns agent, good, ${variables.join(", ")}; or columns for each agent, such as ${variables.map((variable) => `${variable}_${name}`).join(", ")}.`,
    );
  }
}
