/** A recorded run, CSV or JSON Lines, read one step at a time, so that it may be of any length. */
import { createInterface } from "node:readline";
import { pipeline, Readable } from "node:stream";
import { parse } from "csv-parse";
import { InputError } from "../market/input-error.js";
import { type Roster, type Table, tabulate } from "../market/market.js";
import { type CsvRecord, csvFailure, csvLayout } from "./csv.js";
import { indexByName, quoted, type Spot } from "./spot.js";
import { missingPair, type PairFinder, pairFinder, readCells } from "./state.js";
import { type ReadOptions, streamText } from "./text-file.js";
import { parseJson } from "./tree.js";

/** One step as written. The cells stay unread, since a NaN among them is a finding and not bad input. */
export interface RecordedStep {
  readonly n: number;
  readonly first: Spot;
  readonly theta: Spot;
  readonly kappa: Spot;
  readonly x: Table<Spot>;
  readonly p: Table<Spot>;
  readonly w: Table<Spot>;
  readonly tax: Table<Spot | undefined>;
}

const COLUMNS = {
  required: ["n", "theta", "kappa", "agent", "good", "x", "p", "w"],
  optional: ["tax"],
  names: ["agent", "good"],
};

/** Python writes NaN and Infinity bare, which is not JSON. */
const quoteBareWords = (line: string): string =>
  line.replace(/"(?:[^"\\]|\\.)*"|-?Infinity|NaN/g, (token) => (token.startsWith('"') ? token : `"${token}"`));

async function* rowsOf(file: string, options: ReadOptions): AsyncGenerator<Spot> {
  const pieces = streamText(file, options);
  const { value: head = "" } = await pieces.next();
  const input = Readable.from(
    (async function* () {
      yield head;
      yield* pieces;
    })(),
    { objectMode: false },
  );
  try {
    if (/^\s*\{/.test(head)) {
      let number = 0;
      for await (const line of createInterface({ input, crlfDelay: Number.POSITIVE_INFINITY })) {
        number++;
        if (line.trim()) yield parseJson(file, quoteBareWords(line), number);
      }
      return;
    }
    const { options: format, rowOf } = csvLayout(file, head, COLUMNS, options.note);
    // The pipeline's errors reach the loop through the parser, so its callback has nothing to do.
    for await (const record of pipeline(
      input,
      parse({ ...format, skip_empty_lines: true }),
      () => {},
    ) as AsyncIterable<CsvRecord>) {
      const row = rowOf(record);
      if (row) yield row;
    }
  } catch (error) {
    throw csvFailure(file, error);
  } finally {
    input.destroy();
  }
}

function stepOfRows(
  rows: readonly Spot[],
  roster: Roster,
  find: PairFinder,
  nameOf: (cell: Spot) => string,
): RecordedStep {
  const [first] = rows;
  const n = first.field("n").stepNumber();
  const sizes = { theta: first.field("theta"), kappa: first.field("kappa") };
  const incomplete = (good: number, agent: number): never =>
    first.fail(`at step ${n}, ${missingPair(roster, good, agent)}. A step's rows must stand together`);
  if (!first.field("x").isText) {
    rows[1]?.fail(`duplicate line for step ${n}`);
    const table = (key: string): Table<Spot> => {
      const cells = readCells(first.field(key), roster, find);
      return tabulate(roster, (good, slot, agent) => cells[good][slot] ?? incomplete(good, agent));
    };
    return {
      n,
      first,
      ...sizes,
      x: table("x"),
      p: table("p"),
      w: table("w"),
      tax: readCells(first.optional("tax"), roster, find),
    };
  }
  const placed = tabulate<Spot | undefined>(roster, () => undefined);
  for (const row of rows) {
    const [agent, name] = [nameOf(row.field("agent")), nameOf(row.field("good"))];
    const { good, slot } = find(row, agent, name);
    if (placed[good][slot]) row.fail(`duplicate row for step ${n}, agent ${quoted(agent)} and good ${quoted(name)}`);
    placed[good][slot] = row;
    for (const [key, size] of Object.entries(sizes)) {
      const cell = row.field(key);
      if (cell.text() !== size.text() && !cell.number().equals(size.number()))
        cell.fail(`step ${n} has two values of ${key}: ${size.text()} and ${cell.text()}`);
    }
  }
  const column = (key: string): Table<Spot> =>
    tabulate(roster, (good, slot, agent) => (placed[good][slot] ?? incomplete(good, agent)).field(key));
  return {
    n,
    first,
    ...sizes,
    x: column("x"),
    p: column("p"),
    w: column("w"),
    tax: tabulate(roster, (good, slot) => placed[good][slot]?.optional("tax")),
  };
}

export async function* readTrace(
  file: string,
  roster: Roster,
  options: ReadOptions = {},
): AsyncGenerator<RecordedStep> {
  const find = pairFinder(roster);
  const known = indexByName([...roster.agents, ...roster.goods]);
  // `run` puts an apostrophe before a name that a spreadsheet would take for a formula, or that begins with one.
  const nameOf = (cell: Spot): string =>
    cell.name().startsWith("'") && known.has(cell.name().slice(1)) ? cell.name().slice(1) : cell.name();
  const pairs = roster.goods.reduce((count, { members }) => count + members.length, 0);
  let rows: Spot[] = [];
  let current = 0;
  for await (const row of rowsOf(file, options)) {
    const n = row.field("n").stepNumber();
    if (rows.length > 0 && (n !== current || rows.length > pairs)) {
      yield stepOfRows(rows, roster, find, nameOf);
      if (n !== current + 1)
        row.field("n").fail(`step ${n} follows step ${current}. A trace needs every step, in order`);
      rows = [];
    }
    current = n;
    rows.push(row);
  }
  if (rows.length === 0) throw new InputError(`${file}: the trace has no steps.`);
  yield stepOfRows(rows, roster, find, nameOf);
}
