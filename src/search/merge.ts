/** Joining results for one claim and reading. The audit joins its batches' leads by the same rules as its shards. */
import { parseRational } from "../arithmetic/number-text.js";
import { InputError } from "../market/input-error.js";
import { compareKeys } from "../minimiser/simplicity.js";
import type { ClaimInfo, ClaimResult, Report } from "./result.js";
import { addTallies, type Tally, verdictOf } from "./tally.js";
import { minimalWitnesses } from "./witness.js";

interface Ranked {
  readonly failure: string;
  readonly rank: readonly number[];
  readonly amount?: string;
}

/** For each way of failing, in the claim's order, the entry of least rank. */
export function firstOfEach<T extends Ranked>(failures: readonly string[], entries: readonly T[]): T[] {
  const ranked = entries.toSorted((a, b) => compareKeys(a.rank, b.rank));
  return failures.flatMap((failure) => ranked.find((entry) => entry.failure === failure) ?? []);
}

/** The largest violation of one kind, since amounts of different kinds measure different things; of equals, the earliest. */
export function worstOf<T extends Ranked>(failure: string | undefined, entries: readonly T[]): T | undefined {
  const amount = (entry: T) => parseRational(entry.amount ?? "0");
  return entries
    .filter((entry) => entry.failure === failure)
    .sort((a, b) => amount(b).compare(amount(a)) || a.rank[1] - b.rank[1])[0];
}

type Evidence = Pick<ClaimResult, "worstCase" | "proof" | "mend" | "irrefutable" | "note"> & {
  readonly witnesses: ClaimResult["otherCounterexamples"];
};

export function resultOf(claim: string, reading: string, tally: Tally, evidence: Evidence): ClaimResult {
  const { witnesses, worstCase, proof, mend, irrefutable, note } = evidence;
  const [counterexample, ...otherCounterexamples] = witnesses;
  const found = { counterexample, otherCounterexamples, worstCase, proof, mend, irrefutable, note };
  const body = { ...addTallies([tally]), ...found };
  return { claim, reading, verdict: verdictOf({ claim, reading, ...body }), ...body };
}

function mergeResults({ failures }: ClaimInfo, results: readonly ClaimResult[]): ClaimResult {
  const witnesses = firstOfEach(failures, results.flatMap(minimalWitnesses));
  const worstCases = results.flatMap(({ worstCase }) => worstCase ?? []);
  return resultOf(results[0].claim, results[0].reading, addTallies(results), {
    witnesses,
    worstCase: worstOf(witnesses[0]?.failure, worstCases),
    proof: results.find(({ proof }) => proof)?.proof,
    mend: results.find(({ mend }) => mend)?.mend,
    irrefutable: results.find(({ irrefutable }) => irrefutable)?.irrefutable,
  });
}

export interface NamedReport {
  readonly file: string;
  readonly report: Report;
}

const SETTINGS: Record<string, (report: Report) => unknown> = {
  "the seed": ({ seed }) => seed,
  "--runs": ({ runs }) => runs ?? "the default",
  "the number of shards": ({ shard }) => shard?.count,
  "the version of mechcheck": ({ version }) => version,
  "the mechanisms' definitions": ({ mechanisms = [] }) => JSON.stringify(mechanisms),
  "the claims and readings": ({ results }) => results.map(({ claim, reading }) => `${claim}/${reading}`).join(", "),
};

function requireEveryShardOnce(shards: readonly NamedReport[]): void {
  const [first] = shards;
  const seen = new Map<number, string>();
  for (const { file, report } of shards) {
    if (!report.shard) throw new InputError(`${file} is not a shard: it was written without --shard.`);
    for (const [what, read] of Object.entries(SETTINGS)) {
      if (read(report) === read(first.report)) continue;
      const values = `${read(report)} against ${read(first.report)}`;
      throw new InputError(
        `${file} and ${first.file} are shards of different runs: they differ in ${what}${values.length < 80 ? ` (${values})` : ""}.`,
      );
    }
    const { index, count } = report.shard;
    if (index > count) throw new InputError(`${file} says that it is shard ${index} of only ${count}.`);
    if (seen.has(index)) throw new InputError(`Shard ${index}/${count} is repeated: ${seen.get(index)} and ${file}.`);
    seen.set(index, file);
  }
  const count = first.report.shard?.count ?? 0;
  const expected = Array.from({ length: Math.min(count, seen.size + 10) }, (_, at) => at + 1);
  const missing = expected.filter((index) => !seen.has(index)).map((index) => `${index}/${count}`);
  if (missing.length > 0) throw new InputError(`Shards are missing: ${missing.join(", ")}.`);
}

export function mergeShards(shards: readonly NamedReport[]): Report {
  requireEveryShardOnce(shards);
  const reports = shards.map(({ report }) => report).sort((a, b) => (a.shard?.index ?? 0) - (b.shard?.index ?? 0));
  const { shard: _, ...first } = reports[0];
  return {
    ...first,
    partial: reports.some(({ partial }) => partial),
    stopped: reports.find(({ stopped }) => stopped)?.stopped,
    results: first.results.map(({ claim }, at) => {
      const info = first.claims.find(({ id }) => id === claim);
      if (!info) throw new InputError(`${shards[0].file} has a result for "${claim}", which is not among its claims.`);
      const parts = reports.map(({ results }) => results[at]);
      return mergeResults(info, parts);
    }),
  };
}
