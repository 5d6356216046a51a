import { join } from "node:path";
import type { Witness } from "../search/result.js";
import { caseTables } from "./case-tables.js";
import { CAUSE_HEADINGS } from "./causes.js";
import { oneLine } from "./escape.js";
import { type Audited, groupsOf, meaningsOf, readingsOf } from "./presentation.js";
import { answeredIn, answersOf, nameOf } from "./promises.js";
import { alignedRows, indented, tableLines, wrapped } from "./text-table.js";
import { capitalised, describeCases, describeRun, faultsIn, replayCommand, resultFor, rowsByClaim } from "./wording.js";

/** A counterexample in full: the minimal case, what was expected, and the reference's terms. */
export function witnessLines(witness: Witness): string[] {
  return [
    `${witness.claim} (${witness.reading}): ${witness.title}`,
    ...indented([
      ...witness.observed.split("\n"),
      ...(witness.diagnosis ? [`Diagnosis: ${witness.diagnosis}`] : []),
      ...[...caseTables(witness), ...witness.work].flatMap((table) => ["", ...tableLines(table)]),
    ]),
  ];
}

const answerLines = (audited: Audited): string[] =>
  answeredIn(audited).flatMap((subject) => [
    `${capitalised(oneLine(nameOf(subject)))}${audited.report.partial ? " (a partial audit)" : audited.report.shard ? " (one shard only)" : ""}:`,
    ...answersOf(audited.report, subject.reading).flatMap(({ question, short, detail }, at) => [
      `  ${at + 1}. ${question} ${short}`,
      ...wrapped(detail).map((line) => `     ${line}`),
    ]),
    "",
  ]);

function gridLines(audited: Audited): string[] {
  const { report } = audited;
  const readings = readingsOf(report);
  const cell = (claim: string, reading: string): string => {
    const result = resultFor(report, claim, reading);
    return result ? `${result.verdict} (${result.cases})` : "";
  };
  const rows = groupsOf(audited).flatMap(({ heading, claims }) => [
    [],
    [heading, ...readings],
    ...claims.map(({ id }) => [`  ${id}`, ...readings.map((reading) => cell(id, reading))]),
  ]);
  return [
    ...alignedRows(rows),
    "",
    'In brackets: the cases that met the hypotheses and were decided. "unrefuted" is not a proof.',
    ...meaningsOf(audited).flatMap(([reading, meaning]) => wrapped(`"${reading}" is ${meaning}.`)),
  ];
}

const section = (title: string, rows: readonly string[][]): string[] =>
  rows.length > 0 ? ["", `${title}:`, ...indented(alignedRows(rows))] : [];

export function terminalReport(audited: Audited, folder: string): string[] {
  const { report } = audited;
  const replayed = report.corpus?.map(({ file, status }) => [status === "fixed" ? "fixed" : "still fails", file]);
  const corpus = section("The corpus", replayed ?? []);
  const causes = Object.entries(CAUSE_HEADINGS).flatMap(([cause, title]) =>
    section(title, rowsByClaim(report.results.filter(({ mend }) => mend?.cause === cause))),
  );
  if (report.command === "audit")
    return [...answerLines(audited), describeRun(audited), ...gridLines(audited), ...causes, ...corpus];
  return [
    describeRun({ ...audited, report: { ...report, stopped: report.stopped?.split("\n")[0] } }),
    ...faultsIn(report).flatMap((witness) => [
      "",
      ...witnessLines(witness),
      "",
      `  Replay: ${oneLine(replayCommand(report, witness, join(folder, witness.file)))}`,
    ]),
    "",
    ...alignedRows(report.results.map((result) => [result.claim, result.verdict, describeCases(result)])),
    ...corpus,
  ];
}
