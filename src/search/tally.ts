/** Counts of what a claim's cases did. Tallies add up in any order to the same total, so batches and shards can. */

import { sum } from "../arithmetic/double.js";
import { ADVERSE, type Outcome } from "../claims/claim.js";
import { hasFailed, isComplete } from "../claims/proofs/steps.js";
import type { ClaimResult, Verdict } from "./result.js";

export type Counts = Record<string, number>;
export type Tally = Pick<
  ClaimResult,
  "requested" | "generated" | "cases" | "violations" | "undecided" | "classes" | "measures"
>;

export const emptyTally = (): Tally => ({
  cases: 0,
  requested: 0,
  generated: 0,
  violations: 0,
  undecided: {},
  classes: {},
  measures: {},
});

function bump(counts: Counts, key: string, by = 1): void {
  counts[key] = (counts[key] ?? 0) + by;
}

export function record(tally: Tally, outcome: Outcome, classes: () => Iterable<string>): void {
  tally.generated++;
  if (outcome.kind === "outside") return;
  if (outcome.kind === "undecided") bump(tally.undecided, outcome.why);
  else {
    tally.cases++;
    for (const name of classes()) bump(tally.classes, name);
  }
  if (outcome.kind === "violated") tally.violations++;
  else if (outcome.measures) {
    for (const [name, value] of Object.entries(outcome.measures)) {
      if (!Number.isFinite(value)) continue;
      tally.measures[name] ??= {};
      bump(tally.measures[name], value.toExponential(1));
    }
  }
}

function mergeRecords<V>(records: readonly Record<string, V>[], merge: (values: V[]) => V): Record<string, V> {
  const keys = [...new Set(records.flatMap((entries) => Object.keys(entries)))].sort();
  return Object.fromEntries(
    keys.map((key) => [key, merge(records.flatMap((entries) => (Object.hasOwn(entries, key) ? [entries[key]] : [])))]),
  );
}

export const countOf = (counts: Counts): number => sum(Object.values(counts));

export function addTallies(tallies: readonly Tally[]): Tally {
  const all = <Key extends keyof Tally>(key: Key): Tally[Key][] => tallies.map((tally) => tally[key]);
  return {
    cases: sum(all("cases")),
    requested: sum(all("requested")),
    generated: sum(all("generated")),
    violations: sum(all("violations")),
    undecided: mergeRecords(all("undecided"), sum),
    classes: mergeRecords(all("classes"), sum),
    measures: mergeRecords(all("measures"), (histograms) => mergeRecords(histograms, sum)),
  };
}

/** Fewer decided cases than this say too little to be called a pass. */
export const LEAST_CASES = 20;

/** Nor is it a pass if more than one case in this many tells against the claim. */
export const CASES_PER_ADVERSE = 20;

export const isTroubled = ({ cases, undecided }: Pick<Tally, "cases" | "undecided">): boolean =>
  (undecided[ADVERSE] ?? 0) * CASES_PER_ADVERSE > cases + countOf(undecided);

/** Whether the cases tried are enough to say "no counterexample found": many, and not outnumbered by undecided ones. */
export const isConclusive = (tally: Pick<Tally, "cases" | "undecided">): boolean =>
  tally.cases >= LEAST_CASES && tally.cases >= countOf(tally.undecided) && !isTroubled(tally);

export function verdictOf(result: Omit<ClaimResult, "verdict">): Verdict {
  if (result.counterexample) return "refuted";
  if (result.violations > 0) return "inconclusive";
  if (isComplete(result.proof)) return "proved";
  if (result.irrefutable || hasFailed(result.proof)) return "inconclusive";
  return isConclusive(result) && result.generated >= result.requested ? "unrefuted" : "inconclusive";
}
