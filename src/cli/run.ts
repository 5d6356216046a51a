import { join, resolve } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { NoValueError } from "../arithmetic/field.js";
import { unlessInterrupted } from "../arithmetic/interruption.js";
import { requireTaxable, withDefaults } from "../input/defaults.js";
import { readMarketFile } from "../input/market-file.js";
import { parseSchedule } from "../input/schedule.js";
import { marketDocument } from "../market/document.js";
import { InputError, inFile } from "../market/input-error.js";
import type { Market } from "../market/market.js";
import { solveOptimum } from "../market/optimum/optimum.js";
import { variablesOf } from "../market/recognise.js";
import type { State } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { UncertifiedError } from "../mechanism/response/formula-response.js";
import { roundedRun } from "../mechanism/rounded-run.js";
import { RunWatch } from "../mechanism/run-watch.js";
import { findTarget } from "../paper/targets.js";
import type { Block } from "../report/blocks.js";
import { oneLine } from "../report/escape.js";
import { AtomicFile, jsonText, requireWritable, writeAtomically } from "../report/files.js";
import { runRecord, summariseRun } from "../report/run-summary.js";
import { tableLines } from "../report/text-table.js";
import { traceHeader, traceRows } from "../report/trace-csv.js";
import { counted } from "../report/wording.js";
import { complain, note, Progress, print, printJson } from "./console.js";
import { EXIT } from "./exit.js";
import { type MarketOptions, noteUntakenGoods } from "./solve.js";
import { type TargetOptions, targetFor } from "./targets.js";
import { type Fallback, keepThroughSignals, withFallback } from "./thread.js";

interface Options extends MarketOptions, TargetOptions {
  readonly steps: number;
  readonly theta?: string;
  readonly out?: string;
}

const FILES = { trace: "trajectory.csv", page: "report.html", result: "run.json", market: "market-used.json" };
/** How often the loop lets signals be heard. */
const TURN_MS = 50;
/** Past this, the summary and the page take too long to wait for after a signal. */
const LARGE_PAIRS = 2000;
const INTERRUPTED = "it was interrupted";

async function drive(
  mechanism: Mechanism,
  market: Market,
  { steps, precision }: Options,
  signal: AbortSignal,
  see: (state: State) => void,
): Promise<{ state?: State; stopped?: string }> {
  const progress = new Progress();
  let state: State | undefined;
  let turned = performance.now();
  try {
    const states = roundedRun(mechanism, market, precision);
    while (!signal.aborted || !state) {
      const next: State | undefined = unlessInterrupted(() => states.next().value);
      if (!next) break;
      state = next;
      see(state);
      if (state.n > steps) return { state };
      if (performance.now() - turned < TURN_MS) continue;
      progress.update("running", state.n - 1, steps);
      await nextTurn();
      turned = performance.now();
    }
    return { state, stopped: INTERRUPTED };
  } catch (error) {
    if (error instanceof UncertifiedError)
      return { state, stopped: `${error.message}, and the next step is not guessed` };
    if (error instanceof NoValueError) return { state, stopped: `the next step has no value (${error.message})` };
    throw error;
  } finally {
    progress.stop();
  }
}

const blockLines = (block: Block): string[] =>
  block.kind === "table"
    ? ["", ...tableLines(block.table)]
    : block.kind === "text"
      ? ["", `${block.label}${block.label?.endsWith("?") ? "" : ":"}`, `  ${oneLine(block.text)}`]
      : [];

export async function runCommand(file: string, options: Options): Promise<number> {
  const { out, precision, encoding, theta: schedule } = options;
  const { mechanism } = await targetFor(options);
  const theta = schedule === undefined ? undefined : inFile("--theta", () => parseSchedule(schedule));
  const written = await readMarketFile(file, { encoding, note });
  requireTaxable(file, written, mechanism);
  if (out !== undefined) {
    const clash = Object.values(FILES).find((name) => resolve(out, name) === resolve(file));
    if (clash) throw new InputError(`${file} would be overwritten by this run's ${clash}. Choose another --out.`);
    requireWritable(out, Object.values(FILES));
  }
  const optimum = inFile(file, () => solveOptimum(written, precision));
  const parameters = { ...written.parameters, theta: theta ?? written.parameters.theta };
  const { market, assumed } = inFile(file, () => withDefaults({ ...written, parameters }, mechanism, optimum));
  if (assumed.length > 0) note(`defaults for this market's scale: ${assumed.join(", ")}.`);
  if (mechanism.definition.schedule === "constant" && variablesOf(market.parameters.theta.expression).size > 0)
    note(`this mechanism keeps θ at its value for n = 1. Leave theta out, and one is chosen to suit the market.`);
  noteUntakenGoods(market, optimum);

  const { signal, exitCode } = keepThroughSignals();
  const watch = new RunWatch(market, mechanism, options.steps + 1, precision);
  const trace = out === undefined ? undefined : new AtomicFile(join(out, FILES.trace));
  const rowsOf = traceRows(mechanism, market, precision);
  trace?.write(traceHeader(mechanism));
  const { state, stopped } = await drive(mechanism, market, options, signal, (each) => {
    watch.see(each);
    trace?.write(rowsOf(each));
  });
  if (!state) throw new InputError(`${file}: the run cannot start: ${stopped}.`);
  trace?.finish();

  const { presentation } = findTarget(mechanism.identity);
  const run = { market, mechanism, presentation, optimum, state, watch, precision, stopped };
  const isLarge = state.x.flat().length > LARGE_PAIRS;
  const ended = `${file}: the run ended at step ${state.n}`;
  if (out !== undefined) writeAtomically(join(out, FILES.market), jsonText(marketDocument(market)));
  const record =
    isLarge && (options.json || out !== undefined) ? jsonText(runRecord({ ...run, stopped: INTERRUPTED })) : "";
  const inTime = <R>(fallback: Fallback, work: () => R): R => (isLarge ? withFallback(fallback, work) : work());
  const { document, blocks, notes, warnings } = inTime(
    {
      files: out === undefined ? [] : [[join(out, FILES.result), record]],
      stdout: options.json ? record : "",
      complaint: `${ended}: ${INTERRUPTED}, with no time for a summary${out === undefined ? "" : ` or ${FILES.page}. The steps and the last state are in ${out}`}.`,
    },
    () => summariseRun(run),
  );
  const title = `${oneLine(file)}: ${counted(state.n - 1, "step").replaceAll(",", "")} under ${options.mechanism === undefined ? "the reading" : "the mechanism"} ${oneLine(mechanism.name)}`;
  for (const message of [...notes, ...(options.json ? warnings : [])]) note(message);
  if (options.json) printJson(document);
  else print([`${title}, at ${precision} digits.`, ...blocks.flatMap(blockLines)]);
  if (out !== undefined) {
    writeAtomically(join(out, FILES.result), jsonText(document));
    const { runPage } = await import("../report/html/run-page.js");
    const complaint = `${ended}: ${INTERRUPTED}, with no time for ${FILES.page}. The other files are in ${out}.`;
    const page = inTime({ files: [], stdout: "", complaint }, () => runPage(title, run, blocks, findTarget));
    writeAtomically(join(out, FILES.page), page);
    note(`wrote ${Object.values(FILES).join(", ")} in ${out}.`);
  }
  if (stopped) complain(`${ended}: ${stopped}.`);
  return exitCode() ?? (stopped ? EXIT.badInput : EXIT.done);
}
