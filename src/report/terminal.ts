import { join } from "node:path";
import type { Report, Witness } from "../search/result.js";
import { minimalWitnesses } from "../search/witness.js";
import { oneLine } from "./escape.js";
import { alignedRows, indented, tableLines } from "./text-table.js";
import {
  CAUSE_HEADINGS,
  describeCases,
  describeRun,
  marketTable,
  ROLE_HEADINGS,
  readingsOf,
  replayCommand,
  resultFor,
} from "./wording.js";

/** A counterexample in full: the minimal case, what was expected, and the reference's terms. */
export function witnessLines(witness: Witness): string[] {
  return [
    `${witness.claim} (${witness.reading}): ${witness.title}`,
    ...indented([
      ...witness.observed.split("\n"),
      ...(witness.diagnosis ? [`Diagnosis: ${witness.diagnosis}`] : []),
      ...[marketTable(witness), ...witness.work].flatMap((table) => ["", ...tableLines(table)]),
    ]),
  ];
}

function gridLines(report: Report): string[] {
  const readings = readingsOf(report);
  const cell = (claim: string, reading: string): string => {
    const result = resultFor(report, claim, reading);
    return result ? `${result.verdict} (${result.cases})` : "";
  };
  const rows = Object.entries(ROLE_HEADINGS).flatMap(([role, heading]) => {
    const claims = report.claims.filter((claim) => claim.role === role);
    return claims.length === 0
      ? []
      : [
          [],
          [heading, ...readings],
          ...claims.map(({ id }) => [`  ${id}`, ...readings.map((reading) => cell(id, reading))]),
        ];
  });
  return [
    ...alignedRows(rows),
    "",
    'In brackets: the cases that met the hypotheses and were decided. "unrefuted" is not a proof.',
  ];
}

function causeLines({ results }: Report): string[] {
  return Object.entries(CAUSE_HEADINGS).flatMap(([cause, heading]) => {
    const members = results.filter(({ mend }) => mend?.cause === cause);
    const claims = [...new Set(members.map(({ claim }) => claim))];
    const readingsFor = (claim: string): string =>
      members
        .filter((result) => result.claim === claim)
        .map(({ reading }) => reading)
        .join(", ");
    return claims.length === 0
      ? []
      : ["", `${heading}:`, ...indented(alignedRows(claims.map((claim) => [claim, readingsFor(claim)])))];
  });
}

const corpusLines = ({ corpus = [] }: Report): string[] =>
  corpus.length === 0
    ? []
    : [
        "",
        "The corpus:",
        ...indented(
          alignedRows(corpus.map(({ file, status }) => [status === "fixed" ? "fixed" : "still fails", file])),
        ),
      ];

export function terminalReport(report: Report, folder: string): string[] {
  if (report.command === "audit")
    return [describeRun(report), ...gridLines(report), ...causeLines(report), ...corpusLines(report)];
  const witnesses = report.results.flatMap(minimalWitnesses);
  return [
    describeRun({ ...report, stopped: report.stopped?.split("\n")[0] }),
    ...witnesses.flatMap((witness) => [
      "",
      ...witnessLines(witness),
      "",
      `  Replay: ${oneLine(replayCommand(report, witness, join(folder, witness.file)))}`,
    ]),
    "",
    ...alignedRows(report.results.map((result) => [result.claim, result.verdict, describeCases(result)])),
    ...corpusLines(report),
  ];
}
