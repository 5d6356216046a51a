/** Tables as spreadsheets save them: the delimiter, the header row and the decimal mark are found, not assumed. */
import { CsvError, type Options, parse } from "csv-parse/sync";
import { InputError } from "../market/input-error.js";
import { nearestName } from "../market/nearest-name.js";
import { type Node, quoted, type Source, Spot } from "./spot.js";
import { decimalMarkOf } from "./written-number.js";

export interface Columns {
  readonly required: readonly string[];
  readonly optional: readonly string[];
  /** Those that hold names, which say nothing about the decimal mark. */
  readonly names: readonly string[];
}

export interface CsvLayout {
  /** For csv-parse, over the whole text; the records begin below the header. */
  readonly options: Options;
  /** The row as a map from column name to cell; nothing for a row without data. */
  readonly rowOf: (record: CsvRecord) => Spot | undefined;
  readonly source: Source;
  readonly header: readonly string[];
}

export interface CsvRecord {
  readonly record: string[];
  readonly info: { readonly lines: number };
}

const DELIMITERS = [",", ";", "\t", "|"];
const TITLE_LINES = 50;
const SAMPLE_CHARACTERS = 200_000;
const NEWLINES = ["\r\n", "\n", "\r"];

const headerName = (cell: string): string => cell.trim().toLowerCase();
const baseOptions = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: NEWLINES,
  relax_column_count: true,
  relax_quotes: true,
  trim: true,
  max_record_size: 1 << 20,
});

function cellsOf(line: string, delimiter: string): string[] {
  try {
    return parse(line, baseOptions(delimiter))[0] ?? [];
  } catch (error) {
    if (error instanceof CsvError) return [];
    throw error;
  }
}

export function csvFailure(file: string, error: unknown): unknown {
  return error instanceof CsvError
    ? new InputError(`${file}, line ${error.lines}: not valid CSV: ${error.message.slice(0, 200)}.`)
    : error;
}

/** `head` is the text's beginning, at least as far as the first rows. */
export function csvLayout(file: string, head: string, { required, optional, names }: Columns): CsvLayout {
  const lines = head.slice(0, SAMPLE_CHARACTERS).split(/\r\n|\n|\r/);
  const candidates = lines.slice(0, TITLE_LINES).flatMap((line, index) =>
    DELIMITERS.map((delimiter) => {
      const header = cellsOf(line, delimiter).map(headerName);
      return { index, delimiter, header, missing: required.filter((name) => !header.includes(name)) };
    }),
  );
  const { index, delimiter, header, missing } = candidates.reduce((best, next) =>
    next.missing.length < best.missing.length ? next : best,
  );
  if (missing.length === required.length)
    throw new InputError(`${file}: no header row was found. It needs the columns ${required.join(", ")}.`);
  const known = [...required, ...optional];
  if (missing.length > 0) {
    const slip = nearestName(
      missing[0],
      header.filter((name) => name && !known.includes(name)),
    );
    throw new InputError(
      `${file}, line ${index + 1}: the column "${missing[0]}" is missing.${slip ? ` Is ${quoted(slip)} a misspelling of it?` : ""}`,
    );
  }
  const repeated = header.find((name, at) => known.includes(name) && header.indexOf(name) !== at);
  if (repeated) throw new InputError(`${file}, line ${index + 1}: duplicate column "${repeated}".`);

  const used = [...header.entries()].filter(([, name]) => known.includes(name));
  const numeric = used.filter(([, name]) => !names.includes(name)).map(([at]) => at);
  // Only rows with a mark in them can show which it is; with commas as delimiters, a bare comma is none.
  const telling = lines
    .slice(index + 1)
    .filter((line) => (delimiter === "," ? /\d\.\d|"/ : /\d[.,]\d/).test(line))
    .slice(0, 300);
  const source: Source = {
    place: ({ at, column }) => `${file}, line ${at}${column ? `, column ${column}` : ""}`,
    mark: decimalMarkOf(telling.flatMap((line) => cellsOf(line, delimiter).filter((_, at) => numeric.includes(at)))),
  };

  function rowOf({ record, info: { lines: at } }: CsvRecord): Spot | undefined {
    const filled = record.filter(Boolean);
    if (filled.length === 0 || (filled.length === 1 && filled[0].startsWith("#"))) return undefined;
    if (used.every(([column, name]) => headerName(record[column] ?? "") === name)) return undefined;
    const cells = used.map(([column, name]): [string, Node] => [
      name,
      { value: record[column]?.trim() || null, at, column: name },
    ]);
    const row = new Spot({ value: new Map(cells), at }, source);
    if (record.slice(header.length).some(Boolean)) {
      row.fail(
        `the row has ${record.length} cells under a header of ${header.length}. A number or a name with "${delimiter}" in it needs quotes`,
      );
    }
    return row;
  }
  return { options: { ...baseOptions(delimiter), from_line: index + 2, info: true }, rowOf, source, header };
}
