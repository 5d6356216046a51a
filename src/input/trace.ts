/** A recorded run, CSV or JSON Lines, read one step at a time, so that it may be of any length. */
import { createInterface } from "node:readline";
import { pipeline, Readable } from "node:stream";
import { parse } from "csv-parse";
import { isZero } from "../arithmetic/rational.js";
import { InputError } from "../market/input-error.js";
import { type Roster, type Table, tabulate } from "../market/market.js";
import { type CsvRecord, csvFailure } from "./csv.js";
import { indexByName, quoted, type Spot } from "./spot.js";
import { missingPair, pairFinder } from "./state.js";
import { type ReadOptions, streamText } from "./text-file.js";
import { type AgentColumn, STEP_NAMES, traceLayout } from "./trace-columns.js";
import { parseJson } from "./tree.js";

/** One step as written. The cells stay unread, since a NaN among them is a finding and not bad input. */
export interface RecordedStep {
  /** The step as the mechanism counts it, from 1. */
  readonly n: number;
  /** The step as the trace counts it. */
  readonly label: number;
  readonly first: Spot;
  readonly theta?: Spot;
  readonly kappa?: Spot;
  /** By variable: x, p and the memory. */
  readonly tables: Readonly<Record<string, Table<Spot>>>;
  readonly tax: Table<Spot | undefined>;
}

/** One number of a step. Without a good, it is for the agent's only one. */
interface Entry {
  readonly variable: string;
  readonly agent: string;
  readonly good?: string;
  readonly cell: Spot;
}

interface Row {
  readonly row: Spot;
  readonly agentColumns?: ReadonlyMap<string, AgentColumn>;
}

/** Python writes NaN and Infinity bare, which is not JSON. */
const quoteBareWords = (line: string): string =>
  line.replace(/"(?:[^"\\]|\\.)*"|-?Infinity|NaN/g, (token) => (token.startsWith('"') ? token : `"${token}"`));

async function* rowsOf(
  file: string,
  roster: Roster,
  variables: readonly string[],
  options: ReadOptions,
): AsyncGenerator<Row> {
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
        if (line.trim()) yield { row: parseJson(file, quoteBareWords(line), number) };
      }
      return;
    }
    const { options: format, rowOf, agentColumns } = traceLayout(file, head, roster, variables, options.note);
    // The pipeline's errors reach the loop through the parser, so its callback has nothing to do.
    const records: AsyncIterable<CsvRecord> = pipeline(input, parse(format), () => {});
    for await (const record of records) {
      const row = rowOf(record);
      if (row) yield { row, agentColumns };
    }
  } catch (error) {
    throw csvFailure(file, error);
  } finally {
    input.destroy();
  }
}

function entryReader(roster: Roster, variables: readonly string[]): (row: Row) => Entry[] {
  const known = indexByName([...roster.agents, ...roster.goods]);
  // `run` puts an apostrophe before a name that a spreadsheet would take for a formula, or that begins with one.
  const nameOf = (cell: Spot): string =>
    cell.name().startsWith("'") && known.has(cell.name().slice(1)) ? cell.name().slice(1) : cell.name();
  return ({ row, agentColumns }) => {
    const goodCell = row.optional("good");
    const good = goodCell && nameOf(goodCell);
    if (agentColumns)
      return [...agentColumns].flatMap(([header, column]) => {
        const cell = row.optional(header);
        const variable = column.variable ?? row.field("variable").name();
        return cell ? { variable, agent: column.agent, good: column.good ?? good, cell } : [];
      });
    const given = [...variables, ...(row.optional("tax") ? ["tax"] : [])];
    if (row.field("x").isText) {
      const agent = nameOf(row.field("agent"));
      return given.map((variable) => ({ variable, agent, good, cell: row.field(variable) }));
    }
    return given.flatMap((variable) =>
      row
        .field(variable)
        .entries()
        .flatMap(([agent, own]): Entry[] =>
          own.isText
            ? [{ variable, agent, good, cell: own }]
            : own.entries().map(([name, cell]) => ({ variable, agent, good: name, cell })),
        ),
    );
  };
}

function labelOf(row: Spot): number {
  const cell = row.field(STEP_NAMES.find((name) => row.optional(name)) ?? "n");
  return isZero(cell.number()) ? 0 : cell.stepNumber();
}

/** Gathers the rows of one step. */
class StepBuilder {
  private readonly cells = new Map<string, (Spot | undefined)[][]>();
  private readonly sizes: { theta?: Spot; kappa?: Spot } = {};

  constructor(
    readonly label: number,
    private readonly first: Spot,
    private readonly roster: Roster,
    private readonly variables: readonly string[],
  ) {
    const empty = (): (Spot | undefined)[][] => tabulate(roster, () => undefined);
    for (const variable of [...variables, "tax"]) this.cells.set(variable, empty());
  }

  addSizes(row: Spot): void {
    for (const key of ["theta", "kappa"] as const) {
      const [cell, earlier] = [row.optional(key), this.sizes[key]];
      if (cell && earlier && cell.text() !== earlier.text() && !cell.number().equals(earlier.number()))
        cell.fail(`step ${this.label} has two values of ${key}: ${earlier.text()} and ${cell.text()}`);
      this.sizes[key] ??= cell;
    }
  }

  add({ variable, agent, cell }: Entry, { good, slot }: { good: number; slot: number }): void {
    const column = this.cells.get(variable)?.[good];
    if (column?.[slot])
      cell.fail(
        `duplicate row for step ${this.label}, agent ${quoted(agent)} and good ${quoted(this.roster.goods[good].name)}`,
      );
    if (column) column[slot] = cell;
  }

  finish(offset: number): RecordedStep {
    const { label, first, roster, cells } = this;
    const whole = (variable: string): Table<Spot> =>
      tabulate(
        roster,
        (good, slot, agent) =>
          cells.get(variable)?.[good][slot] ??
          first.fail(
            `at step ${label}, for ${variable}, ${missingPair(roster, good, agent)}. A step's rows must stand together`,
          ),
      );
    const tables = Object.fromEntries(this.variables.map((variable) => [variable, whole(variable)]));
    return { n: label + offset, label, first, ...this.sizes, tables, tax: cells.get("tax") ?? [] };
  }
}

/** `memory` names the mechanism's variables beside x and p. */
export async function* readTrace(
  file: string,
  roster: Roster,
  memory: readonly string[],
  options: ReadOptions = {},
): AsyncGenerator<RecordedStep> {
  const variables = ["x", "p", ...memory];
  const [find, entriesOf, agents] = [pairFinder(roster), entryReader(roster, variables), indexByName(roster.agents)];
  const onlyGood = ({ agent, cell }: Entry): string => {
    const { goods } = roster.agents[cell.lookUp(agent, agents, "agent")];
    return goods.length === 1
      ? roster.goods[goods[0]].name
      : cell.fail(
          `${quoted(agent)} requests ${goods.length} goods, so the trace must say which this is: give a column "good", or put the good in the column's name`,
        );
  };
  let step: StepBuilder | undefined;
  let offset = 0;
  for await (const each of rowsOf(file, roster, variables, options)) {
    const { row } = each;
    const label = labelOf(row);
    if (!step && label === 0) {
      offset = 1;
      options.note?.(`${file} counts steps from 0, so its step 0 is taken for the start, n = 1.`);
    }
    if (step && label !== step.label) {
      yield step.finish(offset);
      if (label !== step.label + 1)
        row.fail(`step ${label} follows step ${step.label}. A trace needs every step, in order`);
    }
    if (label !== step?.label) step = new StepBuilder(label, row, roster, variables);
    step.addSizes(row);
    for (const entry of entriesOf(each)) step.add(entry, find(entry.cell, entry.agent, entry.good ?? onlyGood(entry)));
  }
  if (!step) throw new InputError(`${file}: the trace has no steps.`);
  yield step.finish(offset);
}
