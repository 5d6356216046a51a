/** A market with a row for each agent and good, rearranged into the document that JSON and YAML give. */
import { parse } from "csv-parse/sync";
import { groupBy } from "../market/groups.js";
import { InputError } from "../market/input-error.js";
import { nearestName } from "../market/nearest-name.js";
import { adviceOn, type Request, requestIn } from "./beyond-model.js";
import { type CsvRecord, csvFailure, csvLayout } from "./csv.js";
import { MAX_PAIRS } from "./limits.js";
import { type Node, quoted, type Source, Spot } from "./spot.js";

const COLUMNS = {
  required: ["agent", "good", "capacity"],
  optional: ["family", "a", "b", "utility", "recipient"],
  names: ["agent", "good", "family", "recipient"],
};

const mapNode = (at: number, entries: readonly (readonly [string, Node | undefined])[]): Node => ({
  value: new Map(entries.flatMap(([key, node]) => (node ? [[key, node] as const] : []))),
  at,
});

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
  const recipient = agreed(rows, "recipient", "recipients", (a, b) => a.name() === b.name());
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
    if (formula && row.optional("family")) row.fail("the row has both a family and a utility formula");
    if (!formula && !row.optional("family")) row.fail("the row has neither a utility formula nor a family");
    return [
      good,
      formula?.node ??
        mapNode(
          row.node.at,
          ["family", "a", "b"].map((key) => [key, row.optional(key)?.node]),
        ),
    ] as const;
  });
  return mapNode(at, [
    ["name", rows[0].field("agent").node],
    ["utility", mapNode(at, utilities)],
  ]);
}

/** A table declares no names, so a slip in one would make a new agent or good in silence. */
function rowsByName(rows: readonly Spot[], column: string): Spot[][] {
  const groups = [...groupBy(rows, (row) => row.field(column).name()).values()];
  const likeness = ([row]: readonly Spot[]): string =>
    row
      .field(column)
      .name()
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

/** A filled cell in a column that asks for what the model lacks. */
interface OtherCell {
  readonly request: Request;
  readonly cell: Spot;
  readonly row: Spot;
}

/** Words are remarks, and some numbers ask for nothing: a lower bound of 0, an upper one at the capacity or above. */
function changesProblem({ request, cell }: OtherCell, capacity: Spot | undefined): boolean {
  if (request === "route" || request === "constraints") return true;
  if (!/\d/.test(cell.text())) return false;
  try {
    const value = cell.number();
    if (request === "upper") return !capacity || value.lt(capacity.number());
    return !value.equals(request === "budget" && /weight/i.test(cell.node.column ?? "") ? 1 : 0);
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

/** A column that mechcheck would use, if it were spelt right or stood in JSON or YAML. */
function refuseMisplaced(heading: string, cell: Spot): void {
  if (/^(?:gamma|epsilon|theta|max[ _]?price|[xp]_?0|start[ _.]?[xp]|opening bids?)$/i.test(heading))
    cell.fail("parameters and the start are not read from CSV; give the market as JSON or YAML");
  if (heading.length > 6 && nearestName(heading, ["recipient"])) cell.fail('unknown column. Did you mean "recipient"?');
}

/** A row of units just under the header, or one of totals. Neither names both an agent and a good. */
function isAnnotation(row: Spot, isFirst: boolean): boolean {
  const [agent, good, capacity] = COLUMNS.required.map((column) => row.optional(column)?.text() ?? "");
  if (agent && good) return false;
  return (
    /^(?:(?:grand |sub)?total|sum)s?:?$/i.test(agent + good) || (isFirst && !agent && !good && /^\D+$/.test(capacity))
  );
}

export function parseMarketCsv(file: string, text: string, note?: Source["note"]): Spot {
  const others: OtherCell[] = [];
  const unread: string[] = [];
  const requests = new Map<string, Request | undefined>();
  const vet = (heading: string, cell: Spot, row: Spot): void => {
    if (!requests.has(heading)) {
      requests.set(heading, requestIn(heading));
      refuseMisplaced(heading, cell);
    }
    const request = requests.get(heading);
    if (request) others.push({ request, cell, row });
  };
  const { options, rowOf, source, header } = csvLayout(file, text, { ...COLUMNS, vet }, (text) => unread.push(text));
  if (!header.includes("utility") && !header.includes("family")) {
    throw new InputError(
      `${file}: the header needs a "utility" column, or the columns "family", "a" and "b". It has: ${header.join(", ").slice(0, 200)}.`,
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
    throw csvFailure(file, error);
  }
  if (rows.length === 0) throw new InputError(`${file}: there are no rows below the header.`);
  const capacities = new Map(
    rows.flatMap((row) =>
      row.optional("capacity") ? [[row.field("good").name(), row.field("capacity")] as const] : [],
    ),
  );
  for (const other of others)
    if (changesProblem(other, capacities.get(other.row.field("good").name())))
      other.cell.fail(
        `this column cannot be honoured, and leaving it out would change the problem. ${adviceOn(other.request)}. If it is only a remark, rename it`,
      );
  for (const column of ["a", "b"])
    rows
      .find((row) => row.optional("utility") && row.optional(column))
      ?.field(column)
      .note("this column is not read in a row with a utility formula");
  for (const text of unread) note?.(text);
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
