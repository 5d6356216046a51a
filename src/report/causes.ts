/** Why each refuted claim fails, and where a published proof does, as tables in which readings that agree share a row. */

import type { ClaimResult, Mend, Report } from "../search/result.js";
import { type Block, proseTable } from "./blocks.js";
import { type Audited, subjectOf } from "./presentation.js";
import { resultFor, rowsByClaim, sentences } from "./wording.js";

export const CAUSE_HEADINGS: Readonly<Record<Exclude<Mend["cause"], "undetermined">, string>> = {
  misprint: "Misprints",
  "slip in a proof": "Slips in a proof",
  "missing hypothesis": "Missing hypotheses",
  "fault of the mechanism": "Faults of the mechanism",
};

const allOf = (changes: readonly string[]): string =>
  changes.length > 1 ? `${changes.slice(0, -1).join(", ")}, and ${changes.at(-1)}` : changes[0];
const anyOf = (sets: readonly string[][]): string => sets.map(allOf).join("; or if ");

/** To follow "no counterexample remains if". */
export function briefMend({ cause, smallest, unsupported, untestable }: Mend): string {
  if (cause === "undetermined") return "(too few cases refute it to tell)";
  if (unsupported) return `${allOf(unsupported)}; but too few cases are then decided to say that it holds`;
  if (untestable)
    return `${allOf(untestable.changes)}; but that is no mend: no case could then refute it, since ${untestable.why}, and no proof is complete`;
  return anyOf(smallest) || "(no change that was tried will do)";
}

export function describeMend(mend: Mend): string {
  const { smallest, unsupported, behindMisprint: behind } = mend;
  return sentences(
    `${briefMend(mend)}.`,
    unsupported && smallest.length > 0 && `Enough are if ${anyOf(smallest)}.`,
    behind && `The first counterexample goes if ${allOf(behind.changes)}; a ${behind.cause} lies behind it.`,
  );
}

export const causesTable = ({ results }: Report): Block[] =>
  proseTable(
    "What kind of failure each is",
    ["cause", "claim", "readings", "cases", "no counterexample remains among them if"],
    [...Object.keys(CAUSE_HEADINGS), "undetermined"].flatMap((cause) =>
      rowsByClaim(
        results.filter(({ mend }) => mend?.cause === cause),
        ({ mend }) => (mend ? [`${mend.cases}`, describeMend(mend)] : []),
      ).map((row) => [cause, ...row]),
    ),
  );

/** The results of the claims that a proof uses, each after those that it uses in turn. One not audited is a gap. */
function stepsOf(report: Report, { claim, reading }: ClaimResult): (ClaimResult | undefined)[] {
  const seen = new Set<string>();
  const under = (id: string): string[] =>
    (report.claims.find((each) => each.id === id)?.restsOn ?? []).flatMap((step) =>
      seen.has(step) || !seen.add(step) ? [] : [...under(step), step],
    );
  return under(claim).map((id) => resultFor(report, id, reading));
}

const breaksOf = (report: Report, result: ClaimResult): ClaimResult[] =>
  stepsOf(report, result).flatMap((step) => (step?.verdict === "refuted" ? [step] : []));

function placeOf({ claims }: Report, { claim, mend }: ClaimResult): string {
  const source = claims.find(({ id }) => id === claim)?.source.replace(/, (in the proof|and the remark).*/, "");
  return `at ${source}${mend?.cause === "misprint" ? ", through a misprint" : ""}`;
}

/** Where the published proof of a claim first fails, and where else. */
export function describeBreak(report: Report, result: ClaimResult): string | undefined {
  const [first, ...later] = breaksOf(report, result).map((step) => placeOf(report, step));
  const beyond = later.length > 0 ? `; it also fails ${later.join("; ")}` : "";
  const among = stepsOf(report, result).includes(undefined) ? "Of the steps audited here, the" : "The";
  const verdict = result.verdict === "refuted" ? "The claim is refuted." : "That does not make the claim false.";
  return first && `${among} published proof first fails ${first}${beyond}. ${verdict}`;
}

/** Only a publication has proofs of its own to break. A proof that begins as another does refers to that one's row. */
export function breaksTable(audited: Audited): Block[] {
  const { report } = audited;
  const broken = report.results.filter(
    (result) =>
      subjectOf(audited, result.reading)?.origin &&
      report.claims.some(({ id, role }) => id === result.claim && role === "main") &&
      breaksOf(report, result).length > 0,
  );
  const placesOf = (result: ClaimResult): string[] => {
    const own = breaksOf(report, result);
    const places = own.map((step) => `${placeOf(report, step)} [${step.claim}]`);
    for (const used of own.filter((step) => broken.includes(step)).reverse()) {
      const shared = breaksOf(report, used);
      if (shared.length > 1 && shared.every((step, at) => step === own[at]))
        return [`where that of ${used.claim} does`, ...places.slice(shared.length)];
    }
    return places;
  };
  return proseTable(
    "Where the proofs break",
    ["claim", "readings", "the claim itself is", "its published proof fails, in order"],
    rowsByClaim(broken, (result) => [result.verdict, placesOf(result).join("; ")]),
  );
}
