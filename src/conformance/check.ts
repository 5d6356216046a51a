import { setImmediate as nextTurn } from "node:timers/promises";
import { ONE } from "../arithmetic/rational.js";
import { HOLDS, OUTSIDE, type Outcome } from "../claims/claim.js";
import { classesOf } from "../generators/classes.js";
import { deriveSeed, sampleDrawn } from "../generators/draw.js";
import { withDefinedMemory } from "../generators/states.js";
import type { SavedCase } from "../input/saved.js";
import { marketDocument, stateDocument } from "../market/document.js";
import { InputError } from "../market/input-error.js";
import type { Case } from "../market/state.js";
import { UndefinedTermError } from "../mechanism/algebra/expansion.js";
import { UncertifiedError } from "../mechanism/response/formula-response.js";
import { resultOf } from "../search/merge.js";
import { type Observation, observationOf } from "../search/observation.js";
import type { ClaimResult, Report } from "../search/result.js";
import { emptyTally, record } from "../search/tally.js";
import { FORMAT_VERSION, VERSION } from "../search/version.js";
import { minimalWitnesses } from "../search/witness.js";
import { describeLoosening } from "./allowance.js";
import { type Candidate, SilenceError, UntestableError } from "./candidate.js";
import type { Sample } from "./diagnose.js";
import { findingsOf } from "./findings.js";
import { climb, GROUND, MAX_SIZE, SHAPES } from "./ladder.js";
import { askingOf, CONFORMS_STEP, CONFORMS_TAXES, type Probe, type Result, type Trial } from "./probes.js";
import { type Asking, usesOnly, withDecimalMemory } from "./questions.js";
import type { Judging } from "./reference.js";

export interface CheckOptions extends Trial {
  /** By default, conformance of each op that the implementation offers. */
  readonly probes?: readonly Probe[];
  readonly seed: number;
  readonly runs?: number;
  /** How long to search, for all probes together. */
  readonly seconds?: number;
  /** The size of the largest markets. By default it follows `runs`, as far as the implementation's speed allows. */
  readonly maxSize?: number;
  /** How long a reply to a large market may be expected to take. */
  readonly patience?: number;
  /** Told how large the markets grew. That depends on the clock, so it is not in the report. */
  readonly onNote?: (message: string) => void;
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

const BATCH = 20;
/** Enough to diagnose from; keeping more would let memory grow with --runs. */
const SAMPLES_KEPT = 400;
/** Each crash costs a restart, and the fault is established long before this. */
const MOST_CRASHES = 20;
/** In seconds; short, since a test runner gives a test only a few. */
const DEFAULT_PATIENCE = 0.03;

const DEEP_FROM = 300;
const MOST_IDLE_BATCHES = 50;

/** The probe's cases from this seed, without end. The first ones are the same however many are taken. */
export function* questionsOf(probe: Probe, asking: Asking, seed: number): Generator<Case, never> {
  for (let [batch, given] = [0, 0]; ; batch++) {
    if (given === 0 && batch === MOST_IDLE_BATCHES)
      throw new InputError(
        `No case can be drawn for ${probe.id}: on every market tried, a formula of the mechanism divides by zero.`,
      );
    const deep = given >= DEEP_FROM;
    const drawn = sampleDrawn(
      withDefinedMemory((draw) => probe.draw(draw, { ...asking, deep })),
      deriveSeed(seed, probe.id, batch),
      BATCH,
    );
    for (const { value } of drawn) {
      if (!probe.isFair(value, asking)) continue;
      yield withDecimalMemory(value);
      if (++given === DEEP_FROM) break;
    }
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
  { reference, allowance }: Judging,
  stopped?: string,
): Report {
  const { identity } = reference.mechanism;
  const loosened = describeLoosening(allowance);
  return {
    formatVersion: FORMAT_VERSION,
    command: "check",
    version: VERSION,
    seed,
    partial: stopped !== undefined,
    stopped,
    implementation: { name, replayWith: [], tolerance: allowance.tolerance, digits: allowance.digits, loosened },
    mechanisms: identity.definition && [identity],
    claims: probes.map(({ id, ops, source = reference.cited[ops[0]], statement, tex, hypotheses }, at) => {
      const failures = minimalWitnesses(results[at]).map(({ failure }) => failure);
      return { id, source, statement, tex, hypotheses, role: "main", failures, restsOn: [] };
    }),
    results: results.map((result) => ({
      ...result,
      note: [result.note, loosened].filter(Boolean).join(" ") || undefined,
    })),
  };
}

export function requireOps(probe: Probe, { name, ops }: Trial["candidate"]): void {
  const missing = probe.ops.find((op) => !ops.includes(op));
  if (missing) throw new InputError(`The claim "${probe.id}" needs the op "${missing}", which ${name} does not offer.`);
}

export async function check(options: CheckOptions): Promise<Checked> {
  const { candidate, reference, seed, seconds, corpus, onProgress, onObservations } = options;
  const [asking, reading] = [askingOf(options), reference.mechanism.name];
  const probes = options.probes ?? [CONFORMS_TAXES, CONFORMS_STEP].filter(({ ops }) => candidate.ops.includes(ops[0]));
  for (const probe of probes) requireOps(probe, candidate);
  const loosened = describeLoosening(options.allowance);
  let untestable: UntestableError | undefined;
  const sizes = new Map<string, string[]>();
  const replayed: NonNullable<Report["corpus"]> = [];

  async function checkProbe(probe: Probe): Promise<ClaimResult> {
    const ask = async (subject: Case, change?: Partial<Trial>): Promise<Sample> => {
      let seconds = 0;
      const timed: Candidate["ask"] = async (request) => {
        const start = performance.now();
        const answer = await candidate.ask(request);
        seconds = (performance.now() - start) / 1000;
        return answer;
      };
      const result = await probe.test({ ...options, ...change, candidate: { ...candidate, ask: timed } }, subject);
      return { subject, result, seconds };
    };
    const test = async (subject: Case, change?: Partial<Trial>, mayBeSlow = false): Promise<Sample | undefined> => {
      try {
        return untestable ? undefined : await ask(subject, change);
      } catch (error) {
        // The reference has no answer, or could not certify it, so the case says nothing of the implementation.
        if (error instanceof UncertifiedError || error instanceof UndefinedTermError)
          return { subject, result: { outside: true } };
        if (!(error instanceof UntestableError)) throw error;
        if (mayBeSlow && error instanceof SilenceError) candidate.restart?.();
        else untestable = error;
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
      replayed.push({ file, claim, reading, status: sample.result.fault ? "fails" : "fixed" });
    }
    const kept = new Map<string | undefined, number>();
    const keep = (sample: Sample): void => {
      const { subject } = sample;
      const outcome = outcomeOf(sample.result);
      record(tally, outcome, () => classesOf(subject));
      const documents = (): Observation["arguments"] => ({
        market: marketDocument(subject.market),
        state: stateDocument(subject.market, subject.state),
      });
      onObservations?.([
        {
          ...observationOf(probe.id, reading, documents(), outcome, classesOf(subject)),
          metadata: loosened ? { loosened } : {},
        },
      ]);
      const kind = sample.result.fault?.kind;
      kept.set(kind, (kept.get(kind) ?? 0) + 1);
      if ((kept.get(kind) ?? 0) <= SAMPLES_KEPT) samples.push(sample);
    };
    const mayGoOn = (): boolean => performance.now() < deadline && (kept.get("crash") ?? 0) < MOST_CRASHES;
    const questions = questionsOf(probe, asking, seed);
    const search = async (count: number): Promise<void> => {
      while (tally.generated < count && mayGoOn()) {
        const sample = await test(questions.next().value);
        if (!sample) return;
        keep(sample);
        onProgress?.(probe.id, tally.generated, Math.max(tally.generated, tally.requested));
        if (tally.generated % BATCH === 0) await nextTurn();
      }
    };
    await search(tally.requested);
    // What is wrong on small markets is wrong on large ones, and easier to see.
    for (const shape of probe.subject === "state" && tally.violations === 0 && !untestable ? SHAPES : []) {
      const { maxSize, patience = DEFAULT_PATIENCE } = options;
      const { passed, failing } = await climb(
        {
          asking,
          isFair: (subject) => probe.isFair(subject, asking),
          seed: deriveSeed(seed, probe.id),
          top: maxSize ?? Math.min(MAX_SIZE, endless ? MAX_SIZE : tally.requested),
          seconds: maxSize ? Number.POSITIVE_INFINITY : patience,
          test: async (subject) => (mayGoOn() ? test(subject, undefined, !maxSize) : undefined),
        },
        shape,
      );
      if (failing) keep(failing);
      else if (passed > GROUND) sizes.set(shape.noun, [...(sizes.get(shape.noun) ?? []), `${passed} in ${probe.id}`]);
    }
    if (endless) await search(Number.POSITIVE_INFINITY);
    const note =
      (kept.get("crash") ?? 0) >= MOST_CRASHES ? `The search ended after ${MOST_CRASHES} crashes.` : undefined;
    const witnesses = await findingsOf(probe, options, samples, test);
    return resultOf(
      probe.id,
      reading,
      { ...tally, requested: Math.max(tally.requested, tally.generated) },
      { witnesses, note },
    );
  }

  const results: ClaimResult[] = [];
  for (const probe of probes) results.push(await checkProbe(probe));
  for (const [noun, reached] of sizes) options.onNote?.(`the most ${noun} tried: ${reached.join(", ")}.`);
  const outOfTime = results.some(({ generated, requested, note }) => generated < requested && !note);
  const report = checkReport(
    candidate.name,
    seed,
    probes,
    results,
    options,
    untestable?.message ?? (outOfTime ? "the time ran out" : undefined),
  );
  return { report: { ...report, runs: options.runs, corpus: corpus && replayed }, untestable };
}
