import { setImmediate as nextTurn } from "node:timers/promises";
import { ONE } from "../arithmetic/rational.js";
import { HOLDS, OUTSIDE, type Outcome } from "../claims/claim.js";
import { classesOf } from "../generators/classes.js";
import { deriveSeed, sampleDrawn } from "../generators/draw.js";
import type { SavedCase } from "../input/saved.js";
import { marketDocument, stateDocument } from "../market/document.js";
import type { FamilyName } from "../market/families.js";
import { InputError } from "../market/input-error.js";
import type { Case } from "../market/state.js";
import { type Reading, readingName } from "../paper/reading.js";
import { resultOf } from "../search/merge.js";
import { type Observation, observationOf } from "../search/observation.js";
import type { ClaimResult, Report } from "../search/result.js";
import { emptyTally, record } from "../search/tally.js";
import { FORMAT_VERSION, VERSION } from "../search/version.js";
import { minimalWitnesses } from "../search/witness.js";
import { UntestableError } from "./candidate.js";
import type { Sample } from "./diagnose.js";
import { findingsOf } from "./findings.js";
import { CONFORMS_STEP, CONFORMS_TAXES, type Probe, type Result, type Trial } from "./probes.js";
import { usesOnly } from "./questions.js";

export interface CheckOptions extends Trial {
  /** By default, conformance of each op that the implementation offers. */
  readonly probes?: readonly Probe[];
  readonly seed: number;
  readonly runs?: number;
  /** How long to search, for all probes together. */
  readonly seconds?: number;
  /** Saved counterexamples. They are tried before any search. */
  readonly corpus?: readonly Pick<SavedCase, "file" | "claim" | "subject">[];
  readonly onProgress?: (phase: string, done: number, total: number) => void;
  readonly onObservations?: (observations: readonly Observation[]) => void;
}

export interface Checked {
  readonly report: Report;
  /** Why the implementation could not be tested to the end, if it could not. The findings so far are in the report. */
  readonly untestable?: UntestableError;
}

const BATCH = 100;
/** Enough to diagnose from; keeping more would let memory grow with --runs. */
const SAMPLES_KEPT = 400;
/** Each crash costs a restart, and the fault is established long before this. */
const MOST_CRASHES = 20;

export function* questionsOf(
  probe: Probe,
  reading: Reading,
  families: readonly FamilyName[],
  seed: number,
  runs: number,
): Iterable<Case> {
  for (let batch = 0; batch * BATCH < runs; batch++) {
    const drawn = sampleDrawn(
      (draw) => probe.draw(draw, reading, families),
      deriveSeed(seed, probe.id, batch),
      Math.min(BATCH, runs - batch * BATCH),
    );
    for (const { value } of drawn) yield value;
  }
}

function outcomeOf({ fault, outside }: Result): Outcome {
  if (!fault) return outside ? OUTSIDE : HOLDS;
  return {
    kind: "violated",
    failure: fault.kind,
    amount: fault.amount ?? ONE,
    explain: () => ({ sentence: fault.observed, work: fault.work(), python: "" }),
  };
}

export function checkReport(
  name: string,
  seed: number,
  probes: readonly Probe[],
  results: readonly ClaimResult[],
  stopped?: string,
): Report {
  return {
    formatVersion: FORMAT_VERSION,
    command: "check",
    version: VERSION,
    seed,
    partial: stopped !== undefined,
    stopped,
    implementation: { name, replayWith: [] },
    claims: probes.map(({ id, source, statement, tex, hypotheses }, at) => {
      const failures = minimalWitnesses(results[at]).map(({ failure }) => failure);
      return { id, source, statement, tex, hypotheses, role: "main", failures, restsOn: [] };
    }),
    results: [...results],
  };
}

export function requireOps(probe: Probe, { name, ops }: Trial["candidate"]): void {
  const missing = probe.ops.find((op) => !ops.includes(op));
  if (missing) throw new InputError(`The claim "${probe.id}" needs the op "${missing}", which ${name} does not offer.`);
}

export async function check(options: CheckOptions): Promise<Checked> {
  const { candidate, reading, seed, seconds, corpus, onProgress, onObservations } = options;
  const probes = options.probes ?? [CONFORMS_TAXES, CONFORMS_STEP].filter(({ ops }) => candidate.ops.includes(ops[0]));
  for (const probe of probes) requireOps(probe, candidate);
  let untestable: UntestableError | undefined;
  const replayed: NonNullable<Report["corpus"]> = [];

  async function checkProbe(probe: Probe): Promise<ClaimResult> {
    const test = async (subject: Case): Promise<Sample | undefined> => {
      try {
        return untestable ? undefined : { subject, result: await probe.test(options, subject) };
      } catch (error) {
        if (!(error instanceof UntestableError)) throw error;
        untestable = error;
        return undefined;
      }
    };
    const tally = { ...emptyTally(), requested: options.runs ?? probe.runs };
    const deadline = performance.now() + (1000 * (seconds ?? Number.POSITIVE_INFINITY)) / probes.length;
    const endless = seconds !== undefined && options.runs === undefined;
    const samples: Sample[] = [];
    for (const { file, claim, subject } of corpus?.filter((saved) => saved.claim === probe.id) ?? []) {
      const sample = usesOnly(subject, candidate.families) ? await test(subject) : undefined;
      if (!sample) continue;
      samples.push(sample);
      replayed.push({ file, claim, reading: readingName(reading), status: sample.result.fault ? "fails" : "fixed" });
    }
    const kept = new Map<string | undefined, number>();
    for (const subject of questionsOf(
      probe,
      reading,
      candidate.families,
      seed,
      endless ? Number.POSITIVE_INFINITY : tally.requested,
    )) {
      const sample =
        performance.now() < deadline && (kept.get("crash") ?? 0) < MOST_CRASHES ? await test(subject) : undefined;
      if (!sample) break;
      const outcome = outcomeOf(sample.result);
      record(tally, outcome, () => classesOf(subject));
      onObservations?.([
        observationOf(
          probe.id,
          readingName(reading),
          { market: marketDocument(subject.market), state: stateDocument(subject.market, subject.state) },
          outcome,
          classesOf(subject),
        ),
      ]);
      const kind = sample.result.fault?.kind;
      kept.set(kind, (kept.get(kind) ?? 0) + 1);
      if ((kept.get(kind) ?? 0) <= SAMPLES_KEPT) samples.push(sample);
      onProgress?.(probe.id, tally.generated, Math.max(tally.generated, tally.requested));
      if (tally.generated % BATCH === 0) await nextTurn();
    }
    const note =
      (kept.get("crash") ?? 0) >= MOST_CRASHES ? `The search ended after ${MOST_CRASHES} crashes.` : undefined;
    const witnesses = await findingsOf(probe, options, samples, test);
    return resultOf(
      probe.id,
      readingName(reading),
      { ...tally, requested: Math.max(tally.requested, tally.generated) },
      { witnesses, note },
    );
  }

  const results: ClaimResult[] = [];
  for (const probe of probes) results.push(await checkProbe(probe));
  const outOfTime = results.some(({ generated, requested, note }) => generated < requested && !note);
  const report = checkReport(
    candidate.name,
    seed,
    probes,
    results,
    untestable?.message ?? (outOfTime ? "the time ran out" : undefined),
  );
  return { report: { ...report, runs: options.runs, corpus: corpus && replayed }, untestable };
}
