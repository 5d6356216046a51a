import { join } from "node:path";
import type { Report, Witness } from "../search/result.js";
import { minimalWitnesses } from "../search/witness.js";
import { caseTables } from "./case-tables.js";
import { oneLine } from "./escape.js";
import { type Audited, groupsOf, meaningsOf, readingsOf } from "./presentation.js";
import { answeredIn, answersOf, nameOf } from "./promises.js";
import { alignedRows, indented, tableLines } from "./text-table.js";
import { CAUSE_HEADINGS, capitalised, describeCases, describeRun, replayCommand, resultFor } from "./wording.js";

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

const WIDTH = 100;
const wrapped = (text: string): string[] => text.match(new RegExp(`\\S.{0,${WIDTH}}(?= |$)|\\S+`, "g")) ?? [];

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

export function terminalReport(audited: Audited, folder: string): string[] {
  const { report } = audited;
  if (report.command === "audit")
    return [
      ...answerLines(audited),
      describeRun(audited),
      ...gridLines(audited),
      ...causeLines(report),
      ...corpusLines(report),
    ];
  const witnesses = report.results.flatMap(minimalWitnesses);
  return [
    describeRun({ ...audited, report: { ...report, stopped: report.stopped?.split("\n")[0] } }),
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
