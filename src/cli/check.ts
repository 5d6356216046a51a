import { basename } from "node:path";
import { type Allowance, problemWith } from "../conformance/allowance.js";
import { type Candidate, caveatsOf, UntestableError } from "../conformance/candidate.js";
import { type Checked, check, checkReport } from "../conformance/check.js";
import { checkTrace } from "../conformance/check-trace.js";
import { CONFORMS_STEP, CONFORMS_TAXES, probeById } from "../conformance/probes.js";
import type { Judging } from "../conformance/reference.js";
import { requireTaxable, withDefaults } from "../input/defaults.js";
import { readMarketFile } from "../input/market-file.js";
import { readTrace } from "../input/trace.js";
import { InputError } from "../market/input-error.js";
import { UndefinedTermError } from "../mechanism/algebra/expansion.js";
import { UncertifiedError } from "../mechanism/response/formula-response.js";
import { referenceFor } from "../paper/mistakes/catalogue.js";
import { resultOf } from "../search/merge.js";
import { emptyTally } from "../search/tally.js";
import type { SearchOptions } from "./audit.js";
import { type CandidateOptions, startCandidate } from "./candidate.js";
import { complain, note, Progress } from "./console.js";
import { EXIT, type Interruption } from "./exit.js";
import { type Outputs, openOutputs } from "./publish.js";
import { type TargetOptions, targetFor } from "./targets.js";
import { keepThroughSignals } from "./thread.js";

interface Options extends SearchOptions, CandidateOptions, TargetOptions, Allowance {
  readonly reading: string;
  readonly maxSize?: number;
  readonly trace?: string;
  readonly market?: string;
  readonly encoding?: string;
}

async function checkRecorded(
  trace: string,
  marketFile: string,
  judging: Judging,
  options: Options,
  watch: () => Interruption,
): Promise<Checked> {
  const { encoding } = options;
  const { mechanism } = judging.reference;
  const memory = mechanism.definition.memory.map(({ name }) => name);
  const written = await readMarketFile(marketFile, { encoding, note });
  requireTaxable(marketFile, written, mechanism);
  const { market, assumed } = withDefaults(written, mechanism);
  const relevant = assumed.filter((parameter) => /^(gamma|epsilon|maxPrice)/.test(parameter));
  if (relevant.length > 0)
    note(`${marketFile} leaves parameters out, so the trace is held to the defaults: ${relevant.join(", ")}.`);
  try {
    const report = await checkTrace(readTrace(trace, market, memory, { encoding, note }), {
      name: trace,
      market,
      ...judging,
      signal: watch().signal,
      onSchedule: () => {
        if (!written.parameters.theta)
          note(`neither ${trace} nor ${marketFile} gives θ, so the trace is held to the default, 1/n.`);
      },
    });
    if (report.results.every(({ cases }) => cases === 0) && !report.partial)
      throw new InputError(`${trace}: one step without taxes leaves nothing to check.`);
    return { report };
  } catch (error) {
    if (!(error instanceof UncertifiedError || error instanceof UndefinedTermError)) throw error;
    const why = error instanceof UncertifiedError ? error.message : "a formula of the mechanism divides by zero";
    throw new InputError(`${marketFile}: the trace cannot be judged, because ${why}.`);
  }
}

async function checkRunning(
  command: readonly string[],
  judging: Judging,
  options: Options,
  outputs: Outputs,
  signal: AbortSignal,
): Promise<Checked> {
  const { seed, runs, timeBudget: seconds, maxSize, timeout } = options;
  const { name } = judging.reference.mechanism;
  const probes = options.claim && [...new Set(options.claim)].map(probeById);
  let candidate: Candidate;
  try {
    candidate = await startCandidate(command, options, signal);
  } catch (error) {
    if (!(error instanceof UntestableError)) throw error;
    // A report is written all the same, so that an older one in the folder is not taken for this run's.
    const asked = probes ?? [CONFORMS_TAXES, CONFORMS_STEP];
    const results = asked.map((probe) =>
      resultOf(probe.id, name, { ...emptyTally(), requested: runs ?? probe.runs }, { witnesses: [] }),
    );
    return {
      report: checkReport(options.module ?? command[0], seed, asked, results, judging, error.message),
      untestable: error,
    };
  }
  for (const caveat of caveatsOf(candidate, options.exact && "--exact")) note(caveat);
  const progress = new Progress();
  const corpus = outputs.corpus
    .filter((saved) => saved.ofImplementation && saved.target.mechanism.name === name)
    .map((saved) => ({ ...saved, file: basename(saved.file) }));
  try {
    return await check({
      candidate,
      ...judging,
      maxSize,
      patience: timeout / 4,
      onNote: note,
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
  { module, trace, market = "", reading, mechanism, digits, tolerance, exact }: Options,
): string[] {
  if (trace === undefined) return module === undefined ? ["--", ...command] : ["--module", module];
  return [
    "--trace",
    trace,
    "--market",
    market,
    ...(mechanism === undefined ? ["--reading", reading] : ["--mechanism", mechanism]),
    ...(digits ? ["--digits", `${digits}`] : []),
    ...(tolerance ? ["--tolerance", `${tolerance}`] : []),
    ...(exact ? ["--exact"] : []),
  ];
}

const FOR_PROGRAMS = ["seed", "runs", "timeBudget", "observations", "timeout", "maxSize"];

const flagOf = (option: string): string => `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** A flag that can have no effect is refused, or noted. */
function requireEffect(options: Options, isGiven: (option: string) => boolean): void {
  const problem = problemWith(options, flagOf);
  if (problem) throw new InputError(problem);
  if (options.exact && options.digits) note("--exact allows taxes no error, so --digits has an effect only on steps.");
  if (options.trace === undefined) {
    if (isGiven("encoding"))
      note("--encoding has no effect: it is for the files of --trace and --market, and a program writes UTF-8.");
    return;
  }
  if (options.claim || options.corpus)
    throw new InputError(
      "--claim and --corpus need an implementation that can be asked; a trace is checked as it stands.",
    );
  for (const idle of FOR_PROGRAMS.filter(isGiven))
    note(`${flagOf(idle)} has no effect: a trace is checked whole, as it stands.`);
  if (options.digits !== undefined && options.digits < 3)
    throw new InputError(
      "A trace needs --digits of at least 3: with fewer, any step could follow from the one before.",
    );
}

export async function checkCommand(
  command: readonly string[],
  options: Options,
  isGiven: (option: string) => boolean,
): Promise<number> {
  const { module, trace, market } = options;
  if ([command[0], module, trace].filter((way) => way !== undefined).length !== 1) {
    throw new InputError(
      "Name one implementation: -- COMMAND…, or --module FILE, or --trace FILE --market MARKET. For example: mechcheck check -- python3 mine.py",
    );
  }
  if ((trace === undefined) !== (market === undefined))
    throw new InputError("--trace and --market go together: a trace is checked against its market.");
  requireEffect(options, isGiven);
  const { exact, tolerance, digits } = options;
  const judging = {
    reference: referenceFor((await targetFor(options)).mechanism),
    allowance: { exact, tolerance, digits },
  };
  let interruption: Interruption | undefined;
  const watch = (): Interruption => {
    interruption = keepThroughSignals();
    return interruption;
  };
  const outputs = await openOutputs(options);
  const { report, untestable } =
    trace !== undefined && market !== undefined
      ? await checkRecorded(trace, market, judging, options, watch)
      : await checkRunning(command, judging, options, outputs, watch().signal);
  await outputs.publish({
    ...report,
    implementation: { name: "", ...report.implementation, replayWith: replayWords(command, options) },
  });
  if (untestable) complain(untestable.message);
  const refuted = report.results.some(({ verdict }) => verdict === "refuted");
  // Cases that did not run are not a pass.
  return interruption?.exitCode() ?? (refuted ? EXIT.finding : report.partial ? EXIT.untestable : EXIT.done);
}
