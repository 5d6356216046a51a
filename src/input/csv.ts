/** Tables as spreadsheets save them: the delimiter, the header row and the decimal mark are found, not assumed. */
import { CsvError, type Options, parse } from "csv-parse/sync";
import { InputError } from "../market/input-error.js";
import { nearestName } from "../market/nearest-name.js";
import { partArguments } from "./formula-commas.js";
import { type Node, quoted, type Source, Spot } from "./spot.js";
import { decimalMarkOf } from "./written-number.js";

export interface Columns {
  readonly required: readonly string[];
  readonly optional: readonly string[];
  /** Those that hold names, which say nothing about the decimal mark. */
  readonly names: readonly string[];
  /** What stands for an empty cell in the other columns. */
  readonly blank?: RegExp;
  /** What to add where a header lacks a column. */
  readonly advice?: (header: readonly string[]) => string;
  /** The names that a header row's cells stand for, where they are not the usual ones. */
  readonly namesOf?: (cells: readonly string[], usual: readonly string[]) => string[];
  /** Shown each filled cell of any other column, to refuse one that must not go unread. */
  readonly vet?: (heading: string, cell: Spot, row: Spot) => void;
}

export interface CsvLayout {
  /** For csv-parse, over the whole text; the records begin below the header. */
  readonly options: Options;
  /** The row as a map from column name to cell; nothing for a row without data. It must see every record, in order. */
  readonly rowOf: (record: CsvRecord) => Spot | undefined;
  /** What csv-parse threw, as an error for the user. */
  readonly failure: (error: unknown) => unknown;
  readonly source: Source;
  readonly header: readonly string[];
}

export interface CsvRecord {
  readonly record: string[];
  readonly info: { readonly empty_lines: number };
}

const DELIMITERS = [",", ";", "\t", "|"];
const TITLE_ROWS = 50;
const TELLING_ROWS = 300;
const SAMPLE_CHARACTERS = 200_000;
const NEWLINES = ["\r\n", "\n", "\r"];

const baseOptions = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: NEWLINES,
  relax_column_count: true,
  relax_quotes: true,
  skip_empty_lines: true,
  trim: true,
  max_record_size: 1 << 20,
  info: true,
});

/** The first records, as far as they can be read. */
function firstRecords(text: string, delimiter: string, count: number): { records: CsvRecord[]; error?: CsvError } {
  const records: CsvRecord[] = [];
  const keep = <R>(record: R): R => {
    records.push(record as CsvRecord);
    return record;
  };
  try {
    parse(text, { ...baseOptions(delimiter), on_record: keep, to: count });
    return { records };
  } catch (error) {
    if (error instanceof CsvError) return { records, error };
    throw error;
  }
}

const breaksIn = (cells: readonly string[]): number =>
  cells.reduce((count, cell) => (/[\r\n]/.test(cell) ? count + cell.split(/\r\n?|\n/).length - 1 : count), 0);

const unwrapped = (cell = ""): string => cell.trim().replace(/\s+/g, " ");

/** The known name that each heading stands for, though wrapped, or with a unit or "name" after it; else the heading. */
function headerNames(cells: readonly string[], known: readonly string[]): string[] {
  const headings = cells.map((cell) => unwrapped(cell).toLowerCase());
  return headings.map((heading) => {
    const bare = heading.replace(/ ?(?:\(.*\)|\[.*\])$|[ _](?:name|function|formula)$|-? /g, "");
    return known.includes(bare) && !headings.includes(bare) ? bare : heading;
  });
}

/** `breaks` counts the line breaks inside the cells read so far. The line named is that on which the bad row begins. */
export function csvFailure(file: string, error: unknown, breaks = 0): unknown {
  if (!(error instanceof CsvError)) return error;
  const line = Number(error.records) + Number(error.empty_lines) + breaks + 1;
  const cause =
    error.code === "CSV_QUOTE_NOT_CLOSED" ? "a quote is not closed" : error.message.replace(/ at line \d+/, "");
  return new InputError(`${file}, line ${line}: not valid CSV: ${cause.slice(0, 200)}.`);
}

interface Header {
  readonly delimiter: string;
  /** The records down to the header itself. */
  readonly top: readonly CsvRecord[];
  readonly header: readonly string[];
}

function findHeader(file: string, sample: string, columns: Columns): Header {
  const { required, optional, namesOf } = columns;
  const known = [...required, ...optional];
  const readings = DELIMITERS.map((delimiter) => ({ delimiter, ...firstRecords(sample, delimiter, TITLE_ROWS) }));
  const [best] = readings
    .flatMap(({ delimiter, records }) =>
      records.map(({ record }, index) => {
        const usual = headerNames(record, known);
        const header = namesOf?.(record, usual) ?? usual;
        const missing = required.filter((name) => !header.includes(name));
        return { delimiter, top: records.slice(0, index + 1), header, missing };
      }),
    )
    .sort((a, b) => a.missing.length - b.missing.length || a.top.length - b.top.length);
  if (!best || best.missing.length === required.length) {
    if (readings.every(({ error }) => error)) throw csvFailure(file, readings[0].error);
    throw new InputError(`${file}: no header row was found. It needs the columns ${required.join(", ")}.`);
  }
  const { top, header, missing } = best;
  const line =
    top.length + top[top.length - 1].info.empty_lines + breaksIn(top.slice(0, -1).flatMap(({ record }) => record));
  if (missing.length > 0) {
    const strangers = header.filter((name) => name && !known.includes(name));
    const slip = nearestName(missing[0], strangers);
    throw new InputError(
      `${file}, line ${line}: the column "${missing[0]}" is missing.${slip ? ` Is ${quoted(slip)} a misspelling of it?` : (columns.advice?.(header) ?? "")}`,
    );
  }
  const repeated = header.find((name, at) => known.includes(name) && header.indexOf(name) !== at);
  if (repeated) throw new InputError(`${file}, line ${line}: duplicate column "${repeated}".`);
  return best;
}

/** `head` is the text's beginning, at least as far as the first rows. */
export function csvLayout(file: string, head: string, columns: Columns, note?: Source["note"]): CsvLayout {
  const sample =
    head.length > SAMPLE_CHARACTERS ? head.slice(0, SAMPLE_CHARACTERS).replace(/[^\r\n]{0,999}$/, "") : head;
  const { delimiter, top, header } = findHeader(file, sample, columns);
  const known = [...columns.required, ...columns.optional];
  const headings = top[top.length - 1].record.map(unwrapped);
  const used = [...header.entries()].filter(([, name]) => known.includes(name));
  const unread = [...header.keys()].filter((at) => !known.includes(header[at]));
  const numeric = used.filter(([, name]) => !columns.names.includes(name)).map(([at]) => at);
  // Only rows with a mark in them can show which it is; with commas as delimiters, a bare comma is none.
  const marked = (delimiter === "," ? /\d\.\d|"/ : /\d[.,]\d/).test(sample);
  const telling = (marked ? firstRecords(sample, delimiter, sample.length).records.slice(top.length) : [])
    .map(({ record }) => numeric.map((at) => partArguments(record[at] ?? "").text).join(" "))
    .filter((row) => /\d[.,]\d/.test(row))
    .slice(0, TELLING_ROWS);
  const source: Source = {
    place: ({ at, column }) => `${file}, line ${at}${column ? `, column ${column}` : ""}`,
    mark: decimalMarkOf(telling),
    note,
  };
  const noted = new Set<number>();
  // csv-parse's own count of lines takes a CRLF inside quotes for two.
  let [rowsAbove, breaksAbove] = [top.length, breaksIn(top.flatMap(({ record }) => record))];
  for (const [at, name] of used)
    if (/[([]/.test(headings[at]))
      note?.(`${file}: the column ${quoted(headings[at])} is read as ${name}, with no change of unit.`);

  /** Whether the delimiter has cut a number or a formula in two, as in log(x+1,2) or 2,5*x. */
  function isCut(record: readonly string[], column: number): boolean {
    const [cell = "", next = ""] = [record[column], record[column + 1]];
    if (cell.includes("(")) return /\([^)]*$/.test(cell) && next.includes(")");
    if (delimiter !== "," || !unread.includes(column + 1) || !/\d$/.test(cell)) return false;
    // Nobody ends a formula in ^0 or *0.
    return headings[column + 1] && !/[-+*/^]\s*0$/.test(cell) ? /^\d+\s*\*/.test(next) : /^\d/.test(next);
  }

  function rowOf({ record, info }: CsvRecord): Spot | undefined {
    const [at, breaks] = [++rowsAbove + breaksAbove + info.empty_lines, breaksIn(record)];
    breaksAbove += breaks;
    const filled = record.filter(Boolean);
    if (filled.length === 0 || (filled.length === 1 && filled[0].startsWith("#"))) return undefined;
    if (used.every(([column]) => unwrapped(record[column]).toLowerCase() === headings[column].toLowerCase()))
      return undefined;
    const cellAt = (column: number, name: string): Node => ({
      value:
        (!columns.names.includes(name) && columns.blank?.test(record[column]) ? "" : record[column]?.trim()) || null,
      at: breaks === 0 ? at : at + breaksIn(record.slice(0, column)),
      column: name,
    });
    const row = new Spot({ value: new Map(used.map(([column, name]) => [name, cellAt(column, name)])), at }, source);
    const cut = numeric.find((column) => isCut(record, column));
    if (cut !== undefined || record.slice(header.length).some(Boolean)) {
      row.fail(
        `${cut !== undefined ? `${quoted(record[cut] + delimiter + record[cut + 1])} is cut into two cells` : `the row has ${record.length} cells under a header of ${header.length}`}. A number, a formula or a name with "${delimiter}" in it needs quotes`,
      );
    }
    for (const column of unread) {
      if (!record[column]?.trim()) continue;
      const cell = cellAt(column, headings[column]);
      if (cell.value) columns.vet?.(headings[column], new Spot(cell, source), row);
      if (!noted.has(column))
        note?.(
          `${file}: ${headings[column] ? `the column ${quoted(headings[column])}` : `column ${column + 1}, which has no name,`} is not read.`,
        );
      noted.add(column);
    }
    return row;
  }
  return {
    options: { ...baseOptions(delimiter), from: top.length + 1 },
    rowOf,
    source,
    header,
    failure: (error) => csvFailure(file, error, breaksAbove),
  };
}
