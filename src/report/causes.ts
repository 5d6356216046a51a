/** Why each refuted claim fails, as tables in which readings that agree share a row. */

import type { ClaimResult, Mend } from "../search/result.js";
import { type Block, proseTable } from "./blocks.js";
import { type Audited, subjectOf } from "./presentation.js";
import { CAUSE_HEADINGS, describeBreak, describeMend } from "./wording.js";

function rowsOf(results: readonly ClaimResult[], cell: (result: ClaimResult) => string | undefined | false): string[][] {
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

/** To follow "no counterexample remains if". A mend with a reservation is given in full. */
export const briefMend = (mend: Mend): string =>
  mend.unsupported || mend.untestable || mend.behindMisprint
    ? describeMend(mend)
    : mend.smallest.map((set) => set.join(", and ")).join("; or ") || "(no change that was tried)";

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
    ["claim", "readings", "where"],
    rowsOf(main, (result) => breakOf(audited, result)),
  );
}
