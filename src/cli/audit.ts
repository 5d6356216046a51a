import { availableParallelism } from "node:os";
import { basename } from "node:path";
import type { Claim } from "../claims/claim.js";
import type { SavedCase } from "../input/saved.js";
import { InputError } from "../market/input-error.js";
import { literalMechanism } from "../mechanism/mechanism.js";
import { CLAIMS, claimById } from "../paper/claims/index.js";
import { PRESET_NAMES, parseReading, readingName } from "../paper/reading.js";
import { audit } from "../search/audit.js";
import { CORPUS_TIER } from "../search/batch.js";
import type { Report, Witness } from "../search/result.js";
import { witnessOf } from "../search/witness.js";
import { inlineWorkers, threadWorkers } from "../search/workers.js";
import { Progress } from "./console.js";
import { EXIT, watchSignals } from "./exit.js";
import { type OutputOptions, openOutputs } from "./publish.js";

export interface SearchOptions extends OutputOptions {
  readonly claim?: readonly string[];
  readonly seed: number;
  readonly runs?: number;
  readonly timeBudget?: number;
}

interface Options extends SearchOptions {
  readonly reading?: readonly string[];
  readonly shard?: Report["shard"];
  readonly jobs?: number;
}

const MOST_DEFAULT_JOBS = 8;

function replayCorpus(
  corpus: readonly SavedCase[],
  claims: readonly Claim[],
  readings: readonly string[],
): { entries: NonNullable<Report["corpus"]>; failing: Witness[] } {
  const replayed = corpus.flatMap(({ file, claim: id, reading, subject, ofImplementation }, index) => {
    const claim = claims.find((candidate) => candidate.id === id);
    if (!claim || ofImplementation || !readings.includes(readingName(reading))) return [];
    const mechanism = literalMechanism(reading);
    const outcome = claim.check(subject, mechanism);
    const witness =
      outcome.kind === "violated"
        ? witnessOf(claim, subject, mechanism, outcome, [CORPUS_TIER, index], true)
        : undefined;
    return [
      {
        witness,
        entry: {
          file: basename(file),
          claim: id,
          reading: readingName(reading),
          status: witness ? ("fails" as const) : ("fixed" as const),
        },
      },
    ];
  });
  return { entries: replayed.map(({ entry }) => entry), failing: replayed.flatMap(({ witness }) => witness ?? []) };
}

export async function auditCommand(options: Options): Promise<number> {
  const asked = options.claim?.map(claimById);
  const claims = CLAIMS.filter((claim) => asked?.includes(claim) ?? true);
  const readings = [...new Set((options.reading ?? PRESET_NAMES).map((name) => readingName(parseReading(name))))];
  if (options.shard && options.baseline)
    throw new InputError("One shard's verdicts cannot be held to a baseline. Give --baseline to merge instead.");
  const { signal, exitCode } = watchSignals();
  const { corpus, onObservations, publish } = await openOutputs(options);
  const { entries, failing } = replayCorpus(corpus, claims, readings);

  const jobs = options.jobs ?? Math.min(MOST_DEFAULT_JOBS, availableParallelism());
  const workers = jobs === 1 ? inlineWorkers : await threadWorkers(jobs, new URL("./worker.js", import.meta.url));
  const progress = new Progress();
  const { seed, runs, shard, timeBudget: seconds } = options;
  const report = await audit({
    claims,
    readings,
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
