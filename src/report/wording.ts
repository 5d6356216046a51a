/** The sentences that every format shares. All of it is plain text, to be escaped by whoever shows it. */

import type { WorkTable } from "../claims/claim.js";
import { hasFailed } from "../claims/proofs/steps.js";
import type { ClaimResult, Counterexample, Mend, Report, Verdict, Witness } from "../search/result.js";
import { CASES_PER_ADVERSE, type Counts, countOf, isTroubled, LEAST_CASES } from "../search/tally.js";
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

/** Three digits, without an exponent where that is short. */
export function roughly(value: number): string {
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "no value";
  return value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e7)
    ? value.toExponential(2).replace(/\.?0+e/, "e")
    : `${Number(value.toPrecision(3))}`;
}

export const resultFor = ({ results }: Report, claim: string, reading: string): ClaimResult | undefined =>
  results.find((result) => result.claim === claim && result.reading === reading);

export function describeRun({ report, subjects, lead }: Audited): string {
  const { command, seed, version, shard, stopped, implementation } = report;
  const names = subjects.map(({ reading }) => reading).join(", ");
  const audited =
    lead?.origin?.citation ?? (lead ? `the mechanism${subjects.length > 1 ? "s" : ""} ${names}` : "no claim");
  const subject = command === "audit" ? `An audit of ${audited}` : `A check of ${implementation?.name}`;
  const drawn = implementation?.replayWith[0] === "--trace" ? "" : ` with seed ${seed}`;
  return `${subject}, by mechcheck ${version}${drawn}${shard ? `; shard ${shard.index} of ${shard.count}` : ""}.${implementation?.loosened ? ` ${implementation.loosened}` : ""}${stopped ? ` PARTIAL: ${stopped}` : ""}`;
}

export function describeCases({
  cases,
  generated,
  requested,
  violations,
  undecided,
  verdict,
  irrefutable,
  note,
  proof,
}: ClaimResult): string {
  const open = countOf(undecided);
  return [
    `Of ${counted(generated, "case")} tried${generated < requested ? ` (${requested.toLocaleString("en")} were asked for)` : ""}, ${cases.toLocaleString("en")} met the hypotheses and were decided; ${violations === 0 ? "none" : violations.toLocaleString("en")} failed.`,
    ...Object.entries(undecided).map(([why, count]) => `In ${count} more, ${why}.`),
    ...(verdict === "inconclusive" &&
    generated >= requested &&
    violations === 0 &&
    (cases < LEAST_CASES || cases < open)
      ? [`A pass needs at least ${LEAST_CASES} decided cases, and no fewer than the undecided.`]
      : []),
    ...(violations === 0 && hasFailed(proof)
      ? [
          `But the proof fails, ${verdict === "refuted" ? "and there is a counterexample" : "and no witness could be built from what remains"}.`,
        ]
      : []),
    ...(verdict === "inconclusive" && isTroubled({ cases, undecided })
      ? [`A pass allows a stall or a lasting swing in at most one run of ${CASES_PER_ADVERSE}.`]
      : []),
    ...(irrefutable ? [`No case could have refuted it, since ${irrefutable}; so only a proof counts.`] : []),
    ...(note ? [note] : []),
  ].join(" ");
}

/** The results are one claim's. A kind has a count for each of them, or one if they agree. */
export function describeClasses(results: readonly ClaimResult[]): string {
  const names = [...new Set(results.flatMap(({ classes }) => Object.keys(classes)))].sort();
  const countsOf = (name: string): string[] => results.map(({ classes }) => (classes[name] ?? 0).toLocaleString("en"));
  const brief = (counts: string[]): string => (new Set(counts).size === 1 ? counts[0] : counts.join("/"));
  return names.map((name) => `${name} (${brief(countsOf(name))})`).join(", ");
}

export function measuresTable({ measures }: ClaimResult): WorkTable | undefined {
  const row = ([name, histogram]: [string, Counts]): string[] => {
    const values = Object.entries(histogram)
      .map(([value, count]) => ({ value: Number(value), count }))
      .sort((a, b) => a.value - b.value);
    let seen = 0;
    const median = values.find(({ count }) => {
      seen += count;
      return 2 * seen >= countOf(histogram);
    });
    return [
      name,
      `${countOf(histogram)}`,
      ...[values[0], median, values.at(-1)].map((entry) => roughly(entry?.value ?? Number.NaN)),
    ];
  };
  const rows = Object.entries(measures).map(row);
  return rows.length === 0
    ? undefined
    : { title: "Measured on long runs in doubles", columns: ["figure", "runs", "least", "median", "largest"], rows };
}

export function describeMend({ behindMisprint, ...mend }: Mend): string {
  if (!behindMisprint) return describeSets(mend);
  return `The first counterexample goes if ${behindMisprint.changes.join(", and ")}. Others then remain, through a ${behindMisprint.cause}. ${describeSets(mend)}`;
}

function describeSets({ cause, smallest, unsupported, untestable, cases }: Mend): string {
  if (cause === "undetermined") return "Too few cases refute it to tell what would mend it.";
  const none = `No counterexample remains among the ${counted(cases, "case")} drawn if`;
  const mended = smallest.map((set) => set.join(", and ")).join("; or if ");
  if (untestable && !unsupported)
    return `No mend is shown. If ${untestable.changes.join(", and ")}, no case could refute it, since ${untestable.why}; and no proof is complete.`;
  if (!unsupported)
    return mended ? `${none} ${mended}.` : "No combination of the switches and hypotheses tried mends it.";
  const decisive = mended && ` Enough are decided in its favour if ${mended}.`;
  return `${none} ${unsupported.join(", and ")}; but too few are then decided to say that it holds.${decisive}`;
}

export const CAUSE_HEADINGS: Readonly<Record<Exclude<Mend["cause"], "undetermined">, string>> = {
  misprint: "Misprints",
  "slip in a proof": "Slips in a proof",
  "missing hypothesis": "Missing hypotheses",
  "fault of the mechanism": "Faults of the mechanism",
};

/** The claims that a proof uses, each after those that it uses in turn. */
function stepsOf(report: Report, id: string, seen = new Set<string>()): string[] {
  return (report.claims.find((claim) => claim.id === id)?.restsOn ?? []).flatMap((step) =>
    seen.has(step) ? [] : [...stepsOf(report, step, seen.add(step)), step],
  );
}

/** Where the published proof of a claim first fails, and where else. */
export function describeBreak(report: Report, { claim, reading, verdict }: ClaimResult): string | undefined {
  const steps = stepsOf(report, claim).map((id) => resultFor(report, id, reading));
  const failing = steps.flatMap((step) => (step?.verdict === "refuted" ? [step] : []));
  if (failing.length === 0) return undefined;
  const named = (step: ClaimResult): string =>
    `${report.claims.find(({ id }) => id === step.claim)?.source.replace(/, (in the proof|and the remark).*/, "")} [${step.claim}]`;
  const labelled = (step: ClaimResult): string =>
    `${named(step)}${step.mend?.cause === "misprint" ? ", through a misprint" : ""}`;
  const [first, ...later] = failing.map(labelled);
  const beyond = later.length > 0 ? `; it also fails at ${later.join("; at ")}` : "";
  const among = steps.includes(undefined) ? "Of the steps audited here, the" : "The";
  return `${among} published proof first fails at ${first}${beyond}.${verdict === "refuted" ? "" : " That does not make the claim false."}`;
}

/** The command that checks a witness again; `path` is its file as seen from where the command is to be run. */
export function replayCommand({ implementation }: Report, { file }: Witness, path: string = file): string {
  const words = implementation?.replayWith ?? [];
  return shellCommand(
    words[0] === "--trace" ? ["mechcheck", "check", ...words] : ["mechcheck", "replay", path, ...words],
  );
}

export const describeSize = ({ market }: Counterexample): string =>
  `${counted(market.agents.length, "agent")} and ${counted(market.goods.length, "good")}`;
