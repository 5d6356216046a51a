/** The sentences that every format shares. All of it is plain text, to be escaped by whoever shows it. */

import { hasFailed } from "../claims/proofs/steps.js";
import { groupBy } from "../market/groups.js";
import type { ClaimResult, Counterexample, Report, Verdict, Witness } from "../search/result.js";
import { CASES_PER_ADVERSE, countOf, isTroubled, LEAST_CASES } from "../search/tally.js";
import { minimalWitnesses } from "../search/witness.js";
import { shellCommand } from "./escape.js";
import type { Audited } from "./presentation.js";

export const VERDICT_MEANINGS: Readonly<Record<Verdict, string>> = {
  proved: "shown by machine-checked algebra and the textbook facts cited, within the stated scope",
  unrefuted: "no counterexample was found, which is not a proof",
  refuted: "a counterexample checks in exact or outward-rounded arithmetic",
  inconclusive:
    "too few cases were decided to say either way, none could have refuted it, or its proof failed with no witness",
};

/** A Greek letter is a symbol, and keeps its case. */
export const capitalised = (text: string): string => text.replace(/^[a-z]/, (letter) => letter.toUpperCase());
export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** Those that are there, with a space between them. */
export const sentences = (...parts: readonly (string | false | undefined)[]): string => parts.filter(Boolean).join(" ");

export const withExponent = (value: number, digits = 3): string =>
  value.toExponential(digits - 1).replace(/\.?0+e/, "e");

/** Three digits, without an exponent where that is short. */
export function roughly(value: number): string {
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "no value";
  const isLong = value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e7);
  return isLong ? withExponent(value) : `${Number(value.toPrecision(3))}`;
}

export const resultFor = ({ results }: Report, claim: string, reading: string): ClaimResult | undefined =>
  results.find((result) => result.claim === claim && result.reading === reading);

/** What a check found wrong with an implementation. An audit's counterexamples are results, and no faults. */
export const faultsIn = ({ command, results }: Report): Witness[] =>
  command === "check" ? results.flatMap(minimalWitnesses) : [];

export function describeRun({ report, subjects, lead }: Audited): string {
  const { command, seed, version, shard, stopped, implementation } = report;
  const names = subjects.map(({ reading }) => reading).join(", ");
  const audited =
    lead?.origin?.citation ?? (lead ? `the mechanism${subjects.length > 1 ? "s" : ""} ${names}` : "no claim");
  const subject = command === "audit" ? `An audit of ${audited}` : `A check of ${implementation?.name}`;
  const drawn = implementation?.replayWith[0] === "--trace" ? "" : ` with seed ${seed}`;
  const run = `${subject}, by mechcheck ${version}${drawn}${shard ? `; shard ${shard.index} of ${shard.count}` : ""}.`;
  return sentences(run, implementation?.loosened, stopped && `PARTIAL: ${stopped}`);
}

export function describeCases(result: ClaimResult): string {
  const { cases, generated, requested, violations, undecided, verdict, irrefutable, note, proof } = result;
  const isOpen = verdict === "inconclusive";
  const isTooFew = generated >= requested && violations === 0 && cases < Math.max(LEAST_CASES, countOf(undecided));
  const witnessed = verdict === "refuted" ? "there is a counterexample" : "no witness could be built from what remains";
  return sentences(
    `Of ${counted(generated, "case")} tried${generated < requested ? ` (${requested.toLocaleString("en")} were asked for)` : ""}, ${cases.toLocaleString("en")} met the hypotheses and were decided; ${violations === 0 ? "none" : violations.toLocaleString("en")} failed.`,
    ...Object.entries(undecided).map(([why, count]) => `In ${count} more, ${why}.`),
    isOpen && isTooFew && `A pass needs at least ${LEAST_CASES} decided cases, and no fewer than the undecided.`,
    violations === 0 && hasFailed(proof) && `But the proof fails, and ${witnessed}.`,
    isOpen &&
      isTroubled(result) &&
      `A pass allows a stall or a lasting swing in at most one run of ${CASES_PER_ADVERSE}.`,
    irrefutable && `No case could have refuted it, since ${irrefutable}; so only a proof counts.`,
    note,
  );
}

/** A row for each claim: its id, its readings, and more cells. Readings with other cells get another row. */
export function rowsByClaim<Entry extends { claim: string; reading: string }>(
  entries: readonly Entry[],
  cellsOf: (entry: Entry) => string[] = () => [],
): string[][] {
  const rows = [...groupBy(entries, (entry) => JSON.stringify([entry.claim, cellsOf(entry)])).values()];
  return rows.map((row) => [row[0].claim, row.map(({ reading }) => reading).join(", "), ...cellsOf(row[0])]);
}

export const describeCorpus = (corpus: Report["corpus"] = []): string[] =>
  corpus.map(({ file, status }) => `${status === "fixed" ? "Fixed" : "Still fails"}: ${file}`);

/** The command that checks a witness again; `path` is its file as seen from where the command is to be run. */
export function replayCommand({ implementation }: Report, { file }: Witness, path: string = file): string {
  const words = implementation?.replayWith ?? [];
  return shellCommand(
    words[0] === "--trace" ? ["mechcheck", "check", ...words] : ["mechcheck", "replay", path, ...words],
  );
}

export const describeSize = ({ market }: Counterexample): string =>
  `${counted(market.agents.length, "agent")} and ${counted(market.goods.length, "good")}`;
