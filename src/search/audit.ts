/** The audit: search every claim under every reading, then prove, minimise and mend. */

import type { CaseSource, Claim, Proof } from "../claims/claim.js";
import { claimOf, type Target } from "../claims/target.js";
import { groupBy } from "../market/groups.js";
import type { Identity } from "../mechanism/mechanism.js";
import type { BatchPlan, Lead } from "./batch.js";
import { firstOfEach, resultOf, worstOf } from "./merge.js";
import type { Observation } from "./observation.js";
import type { Mend, Report, Witness } from "./result.js";
import { addTallies, emptyTally, type Tally } from "./tally.js";
import { FORMAT_VERSION, VERSION } from "./version.js";
import { claimInfo, examine } from "./witness.js";
import { drain, runUnlessAborted, type Workers } from "./workers.js";

export interface AuditOptions {
  /** Their names are distinct. */
  readonly targets: readonly Target[];
  /** The ids of the claims to ask; by default, all that apply to each target. */
  readonly claims?: readonly string[];
  readonly seed: number;
  readonly runs?: number;
  readonly shard?: Report["shard"];
  /** How long to search. Without `runs`, the search goes on past the default number of cases until it is up. */
  readonly seconds?: number;
  readonly workers: Workers;
  readonly signal?: AbortSignal;
  /** Saved counterexamples that still fail. They stand in where the search finds none of their kind. */
  readonly remembered?: readonly Witness[];
  readonly onProgress?: (phase: string, done: number, total: number) => void;
  readonly onObservations?: (observations: readonly Observation[]) => void;
}

/** What is known so far about one claim under one reading. */
interface Cell {
  readonly claim: Claim;
  readonly reading: string;
  readonly target: Target;
  tally: Tally;
  leads: Lead[];
  witnesses: Witness[];
  worstCase?: Witness;
  proof?: Proof;
  mend?: Mend;
  irrefutable?: string;
}

interface Group {
  readonly source: CaseSource;
  readonly cells: readonly Cell[];
}

type Job = () => Promise<void>;

const identityOf = ({ target }: Cell): Identity => target.mechanism.identity;
const failuresOf = ({ claim }: Cell): string[] => Object.keys(claim.failures);

/** With a deep search, mends are tried on more cases too, but on at most this many times the default. */
const MOST_MEND_DEPTH = 5;

function isOwnBatch({ shard }: AuditOptions, group: number, batch: number): boolean {
  return !shard || (group + batch) % shard.count === shard.index - 1;
}

/** The batches of all groups, interleaved so that each has had the same share of its cases whenever the search stops. */
function* batchesOf(
  groups: readonly Group[],
  options: AuditOptions,
): Iterable<{ group: Group; plan: BatchPlan; extra: boolean }> {
  const runs = groups.map(({ source }) => options.runs ?? source.runs);
  const next = groups.map(() => 0);
  const endless = options.seconds !== undefined && options.runs === undefined;
  for (;;) {
    const shares = groups.map(({ source }, at) => (next[at] * source.batch) / runs[at]);
    const at = shares.indexOf(Math.min(...shares));
    const extra = shares[at] >= 1;
    if (extra && !endless) return;
    const [{ source }, batch] = [groups[at], next[at]++];
    const size = extra ? source.batch : Math.min(source.batch, runs[at] - batch * source.batch);
    if (isOwnBatch(options, at, batch)) yield { group: groups[at], plan: { seed: options.seed, batch, size }, extra };
  }
}

function requestedOf({ source }: Group, at: number, options: AuditOptions): number {
  const runs = options.runs ?? source.runs;
  if (!options.shard) return runs;
  let requested = 0;
  for (let batch = 0; batch * source.batch < runs; batch++) {
    if (isOwnBatch(options, at, batch)) requested += Math.min(source.batch, runs - batch * source.batch);
  }
  return requested;
}

async function search(cells: readonly Cell[], options: AuditOptions): Promise<void> {
  const { workers, signal, seconds, onProgress, onObservations } = options;
  const groups = [...groupBy(cells, ({ claim, reading }) => `${claim.cases.id} ${reading}`).values()].map(
    (members) => ({ source: members[0].claim.cases, cells: members }),
  );
  for (const [at, group] of groups.entries())
    for (const cell of group.cells) cell.tally.requested = requestedOf(group, at, options);
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;
  // Default runs are chosen to take similar times, so shares of them measure the work.
  const work = groups.reduce((sum, { source, cells: [{ tally }] }) => sum + tally.requested / source.runs, 0);
  let done = 0;

  function* jobs(): Iterator<Job> {
    for (const { group, plan, extra } of batchesOf(groups, options)) {
      if (signal?.aborted || (seconds !== undefined && elapsed() >= seconds)) return;
      yield async () => {
        const claims = group.cells.map(({ claim }) => claim.id);
        const results = await runUnlessAborted(options, "search", {
          claims,
          target: identityOf(group.cells[0]),
          plan,
          observe: onObservations !== undefined,
        });
        if (!results) return;
        for (const [at, cell] of group.cells.entries()) {
          const { tally, leads, observations, irrefutable } = results[at];
          cell.irrefutable = irrefutable;
          cell.tally = addTallies([cell.tally, { ...tally, requested: extra ? plan.size : 0 }]);
          const all = [...cell.leads, ...leads];
          cell.leads = [
            ...firstOfEach(failuresOf(cell), all),
            ...failuresOf(cell).flatMap((failure) => worstOf(failure, all) ?? []),
          ];
          onObservations?.(observations);
        }
        done += plan.size / group.source.runs;
        if (seconds === undefined) onProgress?.("searching", done, work);
        else onProgress?.("searching", Math.min(elapsed(), seconds), seconds);
      };
    }
  }
  onProgress?.("searching", 0, seconds ?? work);
  await drain(jobs(), workers.lanes);
}

function mendJobs(cells: readonly Cell[], options: AuditOptions): Job[] {
  const { seed, runs = 0 } = options;
  return [
    ...groupBy(
      cells.filter(({ leads, target }) => leads.length > 0 && target.mends),
      ({ claim }) => claim.cases,
    ),
  ].map(([source, members]) => async () => {
    const cases = Math.min(Math.max(runs, source.runs), MOST_MEND_DEPTH * source.runs);
    const mends = await runUnlessAborted(options, "mend", {
      refuted: members.map((cell) => ({ claim: cell.claim.id, target: identityOf(cell) })),
      seed,
      cases,
    });
    for (const [at, cell] of members.entries()) cell.mend = mends?.[at];
  });
}

function proofJobs(cells: readonly Cell[], options: AuditOptions): Job[] {
  return [
    ...groupBy(
      cells.filter(({ claim }) => claim.prove),
      ({ reading }) => reading,
    ),
  ].map(([, members]) => async () => {
    const attempts = await runUnlessAborted(options, "prove", {
      claims: members.map(({ claim }) => claim.id),
      target: identityOf(members[0]),
    });
    if (!attempts) return;
    for (const [at, cell] of members.entries()) {
      cell.proof = attempts[at].proof;
      cell.leads.push(...attempts[at].leads);
    }
  });
}

function witnessJobs(cell: Cell, options: AuditOptions): Job[] {
  const about = { claim: cell.claim.id, target: identityOf(cell) };
  const firsts = firstOfEach(failuresOf(cell), cell.leads);
  const worst = worstOf(firsts[0]?.failure, cell.leads);
  const keepWorst: Job = async () => {
    if (worst)
      cell.worstCase = await runUnlessAborted(options, "examine", { ...about, lead: worst, treatment: "keep" });
  };
  const minimiseFirsts = firsts.map((lead) => async () => {
    const minimal = await runUnlessAborted(options, "examine", { ...about, lead, treatment: "minimise" });
    cell.witnesses.push(minimal ?? (await examine(cell.claim, cell.target, lead, "leave")));
  });
  return worst ? [...minimiseFirsts, keepWorst] : [];
}

/** Each claim once, as the target with the most claims has it. Refuses an id that no target has. */
export function claimsAsked(targets: readonly Target[], ids?: readonly string[]): Claim[] {
  const all = targets.toSorted((a, b) => b.claims.length - a.claims.length).flatMap(({ claims }) => claims);
  const distinct = all.filter(({ id }, at) => all.findIndex((claim) => claim.id === id) === at);
  const asked = ids?.map((id) => claimOf(distinct, id));
  return distinct.filter((claim) => asked?.includes(claim) ?? true);
}

export async function audit(options: AuditOptions): Promise<Report> {
  const { targets, seed, runs, shard, workers, signal, remembered = [], onProgress } = options;
  const claims = claimsAsked(targets, options.claims);
  const cells = claims.flatMap(({ id }) =>
    targets.flatMap((target) =>
      target.claims
        .filter((claim) => claim.id === id)
        .map(
          (claim): Cell => ({
            claim,
            target,
            reading: target.mechanism.name,
            tally: emptyTally(),
            leads: [],
            witnesses: [],
          }),
        ),
    ),
  );
  await search(cells, options);

  const unfinished = cells.some(({ tally }) => tally.generated < tally.requested);
  // A mend is judged on drawn cases, so only they call for one. A failed proof may add a lead, so proofs go first.
  const mends = unfinished ? [] : mendJobs(cells, options);
  await drain(proofJobs(cells, options).values(), workers.lanes);
  const jobs = [...mends, ...cells.flatMap((cell) => witnessJobs(cell, options))];
  let done = 0;
  const counted = jobs.map((job) => async () => {
    await job();
    onProgress?.("proving and minimising", ++done, jobs.length);
  });
  onProgress?.("proving and minimising", 0, jobs.length);
  await drain(counted.values(), workers.lanes);

  const stopped = signal?.aborted ? "it was interrupted" : unfinished ? "the time ran out" : undefined;
  const results = cells.map((cell) => {
    const { claim, reading, tally } = cell;
    const saved = remembered.filter((witness) => witness.claim === claim.id && witness.reading === reading);
    return resultOf(claim.id, reading, tally, {
      ...cell,
      witnesses: firstOfEach(failuresOf(cell), [...cell.witnesses, ...saved]),
    });
  });
  return {
    formatVersion: FORMAT_VERSION,
    command: "audit",
    version: VERSION,
    seed,
    runs,
    shard,
    partial: stopped !== undefined,
    stopped,
    mechanisms: targets.map(({ mechanism }) => mechanism.identity).filter(({ definition }) => definition),
    claims: claims.map(claimInfo),
    results,
  };
}
