/** The audit's work, as functions from plain data to plain data, so that any of it can run on another thread. */
import type { Proof } from "../claims/claim.js";
import { fastMechanism, type Mechanism } from "../mechanism/mechanism.js";
import { claimById } from "../paper/claims/index.js";
import { parseReading } from "../paper/reading.js";
import { type BatchPlan, type BatchResult, type Lead, runBatch } from "./batch.js";
import { findMend, trialsFor } from "./mend.js";
import type { Mend, Witness } from "./result.js";
import { examine, type Treatment } from "./witness.js";

const mechanisms = new Map<string, Mechanism>();

/** One mechanism for each reading, so that what is remembered about it is found again. */
function mechanismFor(reading: string): Mechanism {
  const mechanism = mechanisms.get(reading) ?? fastMechanism(parseReading(reading));
  mechanisms.set(reading, mechanism);
  return mechanism;
}

const TASKS = {
  search: (input: { claims: string[]; reading: string; plan: BatchPlan; observe: boolean }): BatchResult[] =>
    runBatch(input.claims.map(claimById), mechanismFor(input.reading), input.plan, input.observe),

  prove: (input: { claims: string[]; reading: string }): (Proof | undefined)[] =>
    input.claims.map((id) => claimById(id).prove?.(mechanismFor(input.reading))),

  examine: (input: { claim: string; reading: string; lead: Lead; treatment: Treatment }): Promise<Witness> =>
    examine(claimById(input.claim), mechanismFor(input.reading), input.lead, input.treatment),

  /** The claims all have one source. */
  mend: (input: { refuted: { claim: string; reading: string }[]; seed: number; cases: number }): Mend[] => {
    const trials = trialsFor(claimById(input.refuted[0].claim).cases, input.seed);
    return input.refuted.map(({ claim, reading }) =>
      findMend(claimById(claim), parseReading(reading), trials, input.cases),
    );
  },
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

/** The workers' entry point. */
export default async function perform<Name extends TaskName>({
  name,
  input,
}: {
  name: Name;
  input: TaskInput<Name>;
}): Promise<TaskOutput<Name>> {
  return (TASKS[name] as (input: TaskInput<Name>) => TaskOutput<Name>)(input);
}
