import { basename } from "node:path";
import { type Candidate, UntestableError } from "../conformance/candidate.js";
import { type Checked, check, checkReport } from "../conformance/check.js";
import { checkTrace } from "../conformance/check-trace.js";
import { CONFORMS_STEP, CONFORMS_TAXES, probeById } from "../conformance/probes.js";
import { requireTaxable, withDefaults } from "../input/defaults.js";
import { readMarketFile } from "../input/market-file.js";
import { readTrace } from "../input/trace.js";
import { InputError } from "../market/input-error.js";
import { UncertifiedError } from "../mechanism/response/formula-response.js";
import { paperMechanism } from "../paper/mechanism.js";
import { parseReading, type Reading, readingName } from "../paper/reading.js";
import { resultOf } from "../search/merge.js";
import { emptyTally } from "../search/tally.js";
import type { SearchOptions } from "./audit.js";
import { type CandidateOptions, startCandidate } from "./candidate.js";
import { complain, note, Progress } from "./console.js";
import { EXIT, watchSignals } from "./exit.js";
import { type Outputs, openOutputs } from "./publish.js";

interface Options extends SearchOptions, CandidateOptions {
  readonly reading: string;
  readonly exact?: boolean;
  readonly trace?: string;
  readonly market?: string;
  readonly digits?: number;
  readonly encoding?: string;
}

async function checkRecorded(
  trace: string,
  marketFile: string,
  reading: Reading,
  { exact = false, digits, encoding }: Options,
  signal: AbortSignal,
): Promise<Checked> {
  const written = await readMarketFile(marketFile, { encoding, note });
  requireTaxable(marketFile, written, paperMechanism(reading));
  const { market, assumed } = withDefaults(written, paperMechanism(reading));
  const relevant = assumed.filter((parameter) => /^(gamma|epsilon|maxPrice)/.test(parameter));
  if (relevant.length > 0)
    note(`${marketFile} leaves parameters out, so the trace is held to the defaults: ${relevant.join(", ")}.`);
  try {
    const report = await checkTrace(readTrace(trace, market, { encoding, note }), {
      name: trace,
      market,
      reading,
      exact,
      digits,
      signal,
    });
    if (report.results.every(({ cases }) => cases === 0) && !report.partial)
      throw new InputError(`${trace}: one step without taxes leaves nothing to check.`);
    return { report };
  } catch (error) {
    throw error instanceof UncertifiedError
      ? new InputError(`${marketFile}: the trace cannot be judged, because ${error.message}.`)
      : error;
  }
}

async function checkRunning(
  command: readonly string[],
  reading: Reading,
  options: Options,
  outputs: Outputs,
  signal: AbortSignal,
): Promise<Checked> {
  const { seed, runs, timeBudget: seconds, exact = false } = options;
  const probes = options.claim && [...new Set(options.claim)].map(probeById);
  let candidate: Candidate;
  try {
    candidate = await startCandidate(command, options, signal);
  } catch (error) {
    if (!(error instanceof UntestableError)) throw error;
    // A report is written all the same, so that an older one in the folder is not taken for this run's.
    const asked = probes ?? [CONFORMS_TAXES, CONFORMS_STEP];
    const results = asked.map((probe) =>
      resultOf(probe.id, readingName(reading), { ...emptyTally(), requested: runs ?? probe.runs }, { witnesses: [] }),
    );
    return {
      report: checkReport(options.module ?? command[0], seed, asked, results, error.message),
      untestable: error,
    };
  }
  const progress = new Progress();
  const corpus = outputs.corpus
    .filter((saved) => saved.ofImplementation && saved.target.mechanism.name === readingName(reading))
    .map((saved) => ({ ...saved, file: basename(saved.file) }));
  try {
    return await check({
      candidate,
      reading,
      exact,
      probes,
      seed,
      runs,
      seconds,
      corpus: options.corpus === undefined ? undefined : corpus,
      onProgress: progress.update,
      onObservations: outputs.onObservations,
    });
  } finally {
    progress.stop();
    await candidate.close();
  }
}

/** The words that name this implementation again on a command line. */
function replayWords(
  command: readonly string[],
  { module, trace, market = "", reading, digits, exact }: Options,
): string[] {
  if (trace === undefined) return module === undefined ? ["--", ...command] : ["--module", module];
  return [
    "--trace",
    trace,
    "--market",
    market,
    "--reading",
    reading,
    ...(digits ? ["--digits", `${digits}`] : []),
    ...(exact ? ["--exact"] : []),
  ];
}

export async function checkCommand(command: readonly string[], options: Options): Promise<number> {
  const { module, trace, market } = options;
  if ([command[0], module, trace].filter((way) => way !== undefined).length !== 1) {
    throw new InputError(
      "Name one implementation: -- COMMAND…, or --module FILE, or --trace FILE --market MARKET. For example: mechcheck check -- python3 mine.py",
    );
  }
  if ((trace === undefined) !== (market === undefined))
    throw new InputError("--trace and --market go together: a trace is checked against its market.");
  if (trace !== undefined && (options.claim || options.corpus))
    throw new InputError(
      "--claim and --corpus need an implementation that can be asked; a trace is checked as it stands.",
    );
  const reading = parseReading(options.reading);
  const { signal, exitCode } = watchSignals();
  const outputs = await openOutputs(options);
  const { report, untestable } =
    trace !== undefined && market !== undefined
      ? await checkRecorded(trace, market, reading, options, signal)
      : await checkRunning(command, reading, options, outputs, signal);
  await outputs.publish({
    ...report,
    implementation: { name: report.implementation?.name ?? "", replayWith: replayWords(command, options) },
  });
  if (untestable) complain(untestable.message);
  if (report.results.some(({ verdict }) => verdict === "refuted")) return EXIT.finding;
  // Cases that did not run are not a pass.
  return exitCode() ?? (report.partial ? EXIT.untestable : EXIT.done);
}
