/** Why each refuted claim fails, as tables in which readings that agree share a row. */

import type { ClaimResult, Mend } from "../search/result.js";
import { type Block, proseTable } from "./blocks.js";
import { type Audited, subjectOf } from "./presentation.js";
import { CAUSE_HEADINGS, describeBreak } from "./wording.js";

function rowsOf(
  results: readonly ClaimResult[],
  cell: (result: ClaimResult) => string | undefined | false,
): string[][] {
  const rows = new Map<string, string[]>();
  for (const result of results) {
    const text = cell(result);
    if (!text) continue;
    const key = `${result.claim} ${text}`;
    const readings = [rows.get(key)?.[1], result.reading].filter(Boolean).join(", ");
    rows.set(key, [result.claim, readings, text]);
  }
  return [...rows.values()];
}

const allOf = (changes: readonly string[]): string =>
  changes.length > 1 ? `${changes.slice(0, -1).join(", ")}, and ${changes.at(-1)}` : changes[0];

/** To follow "no counterexample remains if". */
export function briefMend({ smallest, unsupported, untestable, behindMisprint }: Mend): string {
  const sets = smallest.map(allOf).join("; or if ");
  const behind = behindMisprint ? ` (a ${behindMisprint.cause} lies behind the misprint)` : "";
  if (unsupported) return `${allOf(unsupported)}; but too few cases are then decided to say that it holds${behind}`;
  if (untestable && !sets)
    return `${allOf(untestable.changes)}; but no case could then refute it, and no proof is complete${behind}`;
  return `${sets || "(no change that was tried will do)"}${behind}`;
}

export const causesTable = ({ report }: Audited): Block[] =>
  proseTable(
    "What kind of failure each is",
    ["cause", "claim", "readings", "no counterexample remains if"],
    Object.keys(CAUSE_HEADINGS).flatMap((cause) =>
      rowsOf(report.results, ({ mend }) => mend?.cause === cause && briefMend(mend)).map((row) => [cause, ...row]),
    ),
  );

/** Only a publication has proofs of its own to break. */
export const breakOf = (audited: Audited, result: ClaimResult): string | undefined =>
  subjectOf(audited, result.reading)?.origin && describeBreak(audited.report, result);

export function breaksTable(audited: Audited): Block[] {
  const { claims, results } = audited.report;
  const main = results.filter(({ claim }) => claims.some(({ id, role }) => id === claim && role === "main"));
  return proseTable(
    "Where the proofs break",
    ["claim", "readings", "the published proof first fails at"],
    rowsOf(main, (result) => breakOf(audited, result)?.replace(/^The .*? first fails at /, "")),
  );
}
