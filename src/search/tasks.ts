/** The audit's work, as functions from plain data to plain data, so that any of it can run on another thread. */

import type { Claim } from "../claims/claim.js";
import { claimOf, type TargetFinder } from "../claims/target.js";
import type { Identity } from "../mechanism/mechanism.js";
import { type Attempt, attemptProof } from "./attempt.js";
import { type BatchPlan, type BatchResult, type Lead, runBatch } from "./batch.js";
import { findMend, trialsFor } from "./mend.js";
import type { Mend, Witness } from "./result.js";
import { examine, type Treatment } from "./witness.js";

/** One claim of one target. */
interface About {
  readonly claim: string;
  readonly target: Identity;
}

export interface Tasks {
  search: (input: { claims: string[]; target: Identity; plan: BatchPlan; observe: boolean }) => BatchResult[];
  prove: (input: { claims: string[]; target: Identity }) => Attempt[];
  examine: (input: About & { lead: Lead; treatment: Treatment }) => Promise<Witness>;
  /** The claims all have one source. */
  mend: (input: { refuted: About[]; seed: number; cases: number }) => (Mend | undefined)[];
}

export type TaskName = keyof Tasks;
export type TaskInput<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;
export type Perform = <Name extends TaskName>(task: {
  name: Name;
  input: TaskInput<Name>;
}) => Promise<TaskOutput<Name>>;

export function performerOf(find: TargetFinder): Perform {
  const claimAt = ({ claim, target }: About): Claim => claimOf(find(target).claims, claim);
  const tasks: Tasks = {
    search: ({ claims, target, plan, observe }) =>
      runBatch(
        claims.map((claim) => claimAt({ claim, target })),
        find(target).mechanism,
        plan,
        observe,
      ),
    prove: ({ claims, target }) =>
      claims.map((claim) => attemptProof(claimAt({ claim, target }), find(target).mechanism)),
    examine: (input) => examine(claimAt(input), find(input.target), input.lead, input.treatment),
    mend: ({ refuted, seed, cases }) => {
      const trials = trialsFor(claimAt(refuted[0]).cases, seed);
      return refuted.map((about) => {
        const { mends } = find(about.target);
        return mends && findMend(claimAt(about), mends, trials, cases);
      });
    },
  };
  return async <Name extends TaskName>({
    name,
    input,
  }: {
    name: Name;
    input: TaskInput<Name>;
  }): Promise<TaskOutput<Name>> => await (tasks[name] as (input: TaskInput<Name>) => TaskOutput<Name>)(input);
}
