/** A market with a row for each agent and good, rearranged into the document that JSON and YAML give. */
import { parse } from "csv-parse/sync";
import { groupBy } from "../market/groups.js";
import { InputError } from "../market/input-error.js";
import { type CsvRecord, csvLayout } from "./csv.js";
import { MAX_PAIRS } from "./limits.js";
import { type Node, quoted, type Source, Spot } from "./spot.js";
import { adviceOnHeader, UnreadCells } from "./unread-cells.js";

const COLUMNS = {
  required: ["agent", "good", "capacity"],
  optional: ["family", "a", "b", "utility", "recipient"],
  names: ["agent", "good", "family", "recipient"],
  /** As R, pandas, databases and spreadsheets write a missing value. */
  blank: /^\s*(?:NA|#?N\/A|n\/a|<NA>|NaN|nan|NULL|null|None|[-–—])\s*$/,
};

const mapNode = (at: number, entries: readonly (readonly [string, Node | undefined])[]): Node => ({
  value: new Map(entries.flatMap(([key, node]) => (node ? [[key, node] as const] : []))),
  at,
});

const isFilled = (row: Spot, column: string): boolean => !COLUMNS.blank.test(row.optional(column)?.text() ?? "NA");

/** A value that belongs to the good may stand in any of its rows, or in all, if they agree. */
function agreed(
  rows: readonly Spot[],
  column: string,
  plural: string,
  same: (a: Spot, b: Spot) => boolean,
): Node | undefined {
  const [first, ...others] = rows.flatMap((row) => row.optional(column) ?? []);
  const other = others.find((cell) => cell.text() !== first.text() && !same(first, cell));
  other?.fail(
    `two ${plural} for the good ${quoted(rows[0].field("good").name())}: ${other.text()} here, and ${first.text()} on line ${first.node.at}`,
  );
  return first?.node;
}

function goodNode(rows: readonly Spot[]): Node {
  const capacity = agreed(rows, "capacity", "capacities", (a, b) => a.number().equals(b.number()));
  // NA may also be an agent's name.
  const agents = new Set(rows.map((row) => row.field("agent").name()));
  const naming = rows.filter(
    (row) => isFilled(row, "recipient") || agents.has(row.optional("recipient")?.name() ?? ""),
  );
  const recipient = agreed(naming, "recipient", "recipients", (a, b) => a.name() === b.name());
  return mapNode(rows[0].node.at, [
    ["name", rows[0].field("good").node],
    ["capacity", capacity],
    ["recipient", recipient],
  ]);
}

function agentNode(rows: readonly Spot[]): Node {
  const { at } = rows[0].node;
  const utilities = [...groupBy(rows, (row) => row.field("good").name())].map(([good, [row, repeat]]) => {
    repeat?.fail(
      `duplicate row for agent ${quoted(row.field("agent").name())} and good ${quoted(good)}; the first is on line ${row.node.at}`,
    );
    const formula = row.optional("utility");
    if (formula && isFilled(row, "family")) row.fail("the row has both a family and a utility formula");
    if (!formula && !isFilled(row, "family")) row.fail("the row has neither a utility formula nor a family");
    const term = ["family", "a", "b"].map((key) => [key, row.optional(key)?.node] as const);
    return [good, formula?.node ?? mapNode(row.node.at, term)] as const;
  });
  return mapNode(at, [
    ["name", rows[0].field("agent").node],
    ["utility", mapNode(at, utilities)],
  ]);
}

/** A table declares no names, so a slip in one would make a new agent or good in silence. */
function rowsByName(rows: readonly Spot[], column: string): Spot[][] {
  const nameIn = (row: Spot): string => row.field(column).name();
  const groups = [...groupBy(rows, nameIn).values()];
  const likeness = ([row]: readonly Spot[]): string =>
    nameIn(row)
      .normalize("NFKC")
      .toLowerCase()
      .replace(/\s+|\.$/g, "");
  for (const [first, second] of groupBy(groups, likeness).values()) {
    const [original, other] = [first[0].field(column), second?.[0].field(column)];
    other?.fail(
      `${quoted(other.name())} is ambiguous: it may be ${quoted(original.name())} of line ${original.node.at}. Spell them alike, or more differently`,
    );
  }
  return groups;
}

/** A row of units just under the header, or one of totals. Neither names both an agent and a good. */
function isAnnotation(row: Spot, isFirst: boolean): boolean {
  const [agent, good, capacity] = COLUMNS.required.map((column) => row.optional(column)?.text() ?? "");
  if (agent && good) return false;
  const isUnit = capacity
    ? /^\D+$/.test(capacity)
    : !/[\dx]/.test((row.optional("utility") ?? row.optional("a"))?.text() ?? "");
  return /^(?:(?:grand |sub)?total|sum)s?:?$/i.test(agent + good) || (isFirst && !agent && !good && isUnit);
}

export function parseMarketCsv(file: string, text: string, note?: Source["note"]): Spot {
  const unread = new UnreadCells();
  const notes: string[] = [];
  const { options, rowOf, source, header, failure } = csvLayout(
    file,
    text,
    { ...COLUMNS, vet: unread.see, advice: adviceOnHeader },
    (remark) => notes.push(remark),
  );
  if (!header.includes("utility") && !header.includes("family")) {
    throw new InputError(
      `${file}: the header needs a "utility" column, or the columns "family", "a" and "b". It has: ${header.join(", ").slice(0, 200)}.${adviceOnHeader(header)}`,
    );
  }
  const rows: Spot[] = [];
  const collect = (record: unknown): null => {
    const row = rowOf(record as CsvRecord);
    if (row && isAnnotation(row, rows.length === 0)) row.note("this row of units or totals is not read");
    else if (row && rows.push(row) > MAX_PAIRS)
      row.fail(`the market is over the limit of ${MAX_PAIRS.toLocaleString("en")} agent–good pairs`);
    return null;
  };
  try {
    parse(text, { ...options, on_record: collect });
  } catch (error) {
    throw failure(error);
  }
  if (rows.length === 0) throw new InputError(`${file}: there are no rows below the header.`);
  unread.refuseWhatMatters(rows);
  for (const remark of notes) note?.(remark);
  const list = (column: string, nodeOf: (rows: readonly Spot[]) => Node): Node => ({
    value: rowsByName(rows, column).map(nodeOf),
    at: rows[0].node.at,
  });
  return new Spot(
    mapNode(1, [
      ["goods", list("good", goodNode)],
      ["agents", list("agent", agentNode)],
    ]),
    { ...source, note },
  );
}
