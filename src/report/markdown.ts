import type { WorkTable } from "../claims/claim.js";
import type { ClaimInfo, Report } from "../search/result.js";
import { minimalWitnesses } from "../search/witness.js";
import { type Comparison, describeChange } from "./baseline.js";
import type { Block } from "./blocks.js";
import { breaksTable, causesTable } from "./causes.js";
import { codeBlock, forMarkdown as text } from "./escape.js";
import { findingsOf, mechanismBlocks } from "./finding.js";
import { type Audited, groupsOf, meaningsOf, readingsOf } from "./presentation.js";
import { answersOf, nameOf } from "./promises.js";
import { capitalised, describeRun, replayCommand, resultFor, VERDICT_MEANINGS } from "./wording.js";

const row = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
const grid = (columns: readonly string[], rows: readonly (readonly string[])[]): string =>
  [row(columns), row(columns.map(() => "---")), ...rows.map(row)].join("\n");
const list = (items: readonly string[]): string => items.map((item) => `- ${item}`).join("\n");
const document = (parts: readonly string[]): string => `${parts.filter(Boolean).join("\n\n")}\n`;

function workTable({ title, columns, rows, marked }: WorkTable): string {
  const cell = (value: string, at: number, column: number): string =>
    marked?.[0] === at && marked[1] === column ? `**${text(value)}** ←` : text(value);
  return `${title && `${text(title)}:\n\n`}${grid(
    columns.map(text),
    rows.map((cells, at) => cells.map((value, column) => cell(value, at, column))),
  )}`;
}

function render(block: Block): string {
  switch (block.kind) {
    case "heading":
      return `${"#".repeat(block.level)} ${text(block.text)}`;
    case "text":
      return `${block.label ? `**${text(block.label)}.** ` : ""}${text(block.text)}`;
    case "list":
      return list(block.items.map(text));
    case "table":
      return workTable(block.table);
    case "command":
      return codeBlock(block.text);
    case "tex":
      return codeBlock(block.tex).replace("\n", "math\n");
    case "answers":
      return block.answers
        .map(({ question, short, detail }, at) => `${at + 1}. ${question} **${short}** ${text(detail)}`.trimEnd())
        .join("\n");
    case "figure":
      return `![A plot of the run](${block.file})\n\n*${text(block.caption)}*`;
    case "dynamics":
      return "";
  }
}

/** The claims against the readings. The README's table is this one. */
export function verdictGrid(report: Report, claims: readonly ClaimInfo[]): string {
  const readings = readingsOf(report);
  const verdict = (id: string, reading: string): string =>
    resultFor(report, id, reading)?.verdict.replace("refuted", (word, at) => (at === 0 ? `**${word}**` : word)) ?? "";
  return grid(
    ["claim", "source", ...readings.map(text)],
    claims.map(({ id, source }) => [text(id), text(source), ...readings.map((reading) => verdict(id, reading))]),
  );
}

const corpusLines = ({ corpus = [] }: Report): string[] =>
  corpus.map(({ file, status }) => `${status === "fixed" ? "Fixed" : "Still fails"}: ${text(file)}`);

export const markdownOf = (blocks: readonly Block[]): string => document(blocks.map(render));

export function markdownReport(audited: Audited): string {
  const { report } = audited;
  return document([
    `# mechcheck ${report.command}`,
    text(describeRun(audited)),
    report.command === "audit" ? "This is the full evidence. [note.md](note.md) says what it comes to." : "",
    ...groupsOf(audited).flatMap(({ heading, claims }) => [`## ${heading}`, verdictGrid(report, claims)]),
    list(
      [...Object.entries(VERDICT_MEANINGS), ...meaningsOf(audited)].map(
        ([word, meaning]) => `*${text(word)}*: ${meaning}.`,
      ),
    ),
    ...[...causesTable(audited), ...breaksTable(audited), ...mechanismBlocks(audited)].map(render),
    ...(report.corpus?.length ? ["## The corpus", list(corpusLines(report))] : []),
    "## Findings",
    "The files in the commands are relative to this report's folder.",
    ...findingsOf(audited).flatMap(({ result, preamble, blocks }) => [
      ...preamble.map(render),
      `### ${text(result.claim)} (${text(result.reading)}): ${result.verdict}`,
      ...blocks.map(render),
    ]),
  ]);
}

const MOST_SUMMARY_ITEMS = 10;

const shortList = (items: readonly string[]): string =>
  list(
    items.length > MOST_SUMMARY_ITEMS
      ? [...items.slice(0, MOST_SUMMARY_ITEMS), `and ${items.length - MOST_SUMMARY_ITEMS} more`]
      : items,
  );

/** Short enough for a pull request. */
export function markdownSummary(audited: Audited, comparison?: Comparison): string {
  const { report, lead } = audited;
  const main = report.claims.filter(({ role }) => role === "main");
  const faults = report.command === "check" ? report.results.flatMap(minimalWitnesses) : [];
  return document(
    [
      `### mechcheck ${report.command}`,
      text(describeRun(audited).slice(0, 600)),
      comparison &&
        (comparison.changes.length === 0
          ? "No verdict differs from the baseline."
          : `**Verdicts that differ from the baseline:**\n\n${shortList(comparison.changes.map((change) => text(describeChange(change))))}`),
      lead &&
        `${text(capitalised(nameOf(lead)))}:\n\n${render({ kind: "answers", answers: answersOf(report, lead.reading) })}`,
      verdictGrid(report, main.length > 0 ? main : report.claims),
      shortList(faults.map(({ observed, diagnosis = "" }) => text(`${observed.slice(0, 400)} ${diagnosis}`))),
      faults.length > 0 &&
        codeBlock(
          faults
            .slice(0, MOST_SUMMARY_ITEMS)
            .map((witness) => replayCommand(report, witness))
            .join("\n"),
        ),
      shortList(corpusLines({ ...report, corpus: report.corpus?.filter(({ status }) => status === "fixed") })),
    ].map((part) => part || ""),
  );
}
