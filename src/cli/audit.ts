import { setMaxListeners } from "node:events";
import { basename } from "node:path";
import { ifExact } from "../arithmetic/field.js";
import { type Claim, checkCase } from "../claims/claim.js";
import type { Target } from "../claims/target.js";
import { caseAtStart } from "../generators/runs.js";
import { caseAfter } from "../generators/states.js";
import type { SavedCase } from "../input/saved.js";
import { InputError } from "../market/input-error.js";
import type { Case } from "../market/state.js";
import { followsFromPast } from "../mechanism/history.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { BUILT_IN_READINGS } from "../paper/targets.js";
import { audit, claimsAsked } from "../search/audit.js";
import { CORPUS_TIER } from "../search/batch.js";
import type { Report, Witness } from "../search/result.js";
import { witnessOf } from "../search/witness.js";
import type { Workers } from "../search/workers.js";
import { Progress } from "./console.js";
import { EXIT, watchSignals } from "./exit.js";
import { type OutputOptions, openOutputs } from "./publish.js";
import { type TargetsOptions, targetsFor } from "./targets.js";

export interface SearchOptions extends OutputOptions {
  readonly claim?: readonly string[];
  readonly seed: number;
  readonly runs?: number;
  readonly timeBudget?: number;
}

interface Options extends SearchOptions, TargetsOptions {
  readonly shard?: Report["shard"];
}

function replayCorpus(
  corpus: readonly SavedCase[],
  claims: readonly Claim[],
  targets: readonly Target[],
): { entries: NonNullable<Report["corpus"]>; failing: Witness[] } {
  const replayed = corpus.flatMap(({ file, claim: id, target: saved, subject: found, ofImplementation }, index) => {
    const reading = saved.mechanism.name;
    const target = targets.find(({ mechanism }) => mechanism.name === reading);
    const claim = claims.some((asked) => asked.id === id) && target?.claims.find((own) => own.id === id);
    if (!target || !claim || ofImplementation) return [];
    // A file may have been edited since. Its case is then the same history of messages, under the definition of today.
    const subject =
      target.mechanism.identity.definition || saved.mechanism.identity.definition
        ? recast(found, target.mechanism)
        : found;
    const outcome = subject && checkCase(claim, subject, target.literal);
    const witness =
      subject && outcome?.kind === "violated"
        ? witnessOf(claim, subject, target, outcome, [CORPUS_TIER, index], true)
        : undefined;
    const status = witness ? ("fails" as const) : ("fixed" as const);
    return [{ witness, entry: { file: basename(file), claim: id, reading, status } }];
  });
  return { entries: replayed.map(({ entry }) => entry), failing: replayed.flatMap(({ witness }) => witness ?? []) };
}

/** The case's history under this mechanism, if it is a legal one there; the market's start if it has none. */
function recast({ market, state, past }: Case, mechanism: Mechanism): Case | undefined {
  const subject = ifExact(() => (past ? caseAfter(mechanism, market, past, state) : caseAtStart(mechanism, market)));
  return subject && followsFromPast(mechanism, subject) ? subject : undefined;
}

export async function auditCommand(options: Options, workers: Workers): Promise<number> {
  const targets = await targetsFor(options, BUILT_IN_READINGS);
  const claims = claimsAsked(targets, options.claim);
  if (options.shard && options.baseline)
    throw new InputError("One shard's verdicts cannot be held to a baseline. Give --baseline to merge instead.");
  const { corpus, onObservations, publish } = await openOutputs(options);
  const { entries, failing } = replayCorpus(corpus, claims, targets);

  const { signal, exitCode } = watchSignals();
  // Each thread's task listens for it.
  setMaxListeners(0, signal);
  signal.addEventListener("abort", workers.close);
  const progress = new Progress();
  const { seed, runs, shard, timeBudget: seconds } = options;
  const report = await audit({
    targets,
    claims: options.claim,
    seed,
    runs,
    shard,
    seconds,
    workers,
    signal,
    remembered: failing,
    onProgress: progress.update,
    onObservations,
  }).finally(() => {
    progress.stop();
    return workers.close();
  });
  const changed = await publish({ ...report, corpus: options.corpus === undefined ? undefined : entries });
  return exitCode() ?? (changed ? EXIT.finding : EXIT.done);
}
