import type { WorkTable } from "../claims/claim.js";
import type { ClaimInfo, Report } from "../search/result.js";
import { type Comparison, describeChange } from "./baseline.js";
import type { Block } from "./blocks.js";
import { codeBlock, forMarkdown as text } from "./escape.js";
import { type Audited, groupsOf, meaningsOf, readingsOf } from "./presentation.js";
import { answersOf, nameOf } from "./promises.js";
import {
  capitalised,
  describeCorpus,
  describeRun,
  faultsIn,
  replayCommand,
  resultFor,
  VERDICT_MEANINGS,
} from "./wording.js";

const row = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
const grid = (columns: readonly string[], rows: readonly (readonly string[])[]): string =>
  [row(columns), row(columns.map(() => "---")), ...rows.map(row)].join("\n");
const list = (items: readonly string[]): string => items.map((item) => `- ${item}`).join("\n");
const document = (...parts: readonly (string | false | undefined)[]): string =>
  `${parts.filter(Boolean).join("\n\n")}\n`;

function workTable({ title, columns, rows, marked }: WorkTable): string {
  const cell = (value: string, at: number, column: number): string =>
    marked?.[0] === at && marked[1] === column ? `**${text(value)}** ←` : text(value);
  const body = rows.map((cells, at) => cells.map((value, column) => cell(value, at, column)));
  return `${title && `${text(title)}:\n\n`}${grid(columns.map(text), body)}`;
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
    case "finding": {
      const { claim, reading, verdict } = block.result;
      return `### ${text(claim)} (${text(reading)}): ${verdict}\n\n${markdownOf(block.blocks).trimEnd()}`;
    }
  }
}

/** The claims against the readings. The README's table is this one. */
export function verdictGrid(report: Report, claims: readonly ClaimInfo[]): string {
  const readings = readingsOf(report);
  const verdict = (id: string, reading: string): string =>
    resultFor(report, id, reading)?.verdict.replace(/^refuted/, "**$&**") ?? "";
  return grid(
    ["claim", "source", ...readings.map(text)],
    claims.map(({ id, source }) => [text(id), text(source), ...readings.map((reading) => verdict(id, reading))]),
  );
}

export const markdownOf = (blocks: readonly Block[]): string => document(...blocks.map(render));

export function markdownReport(audited: Audited, evidence: readonly Block[]): string {
  const { report } = audited;
  const meanings = [...Object.entries(VERDICT_MEANINGS), ...meaningsOf(audited)];
  return document(
    `# mechcheck ${report.command}`,
    text(describeRun(audited)),
    report.command === "audit" && "This is the full evidence. [note.md](note.md) says what it comes to.",
    ...groupsOf(audited).flatMap(({ heading, claims }) => [`## ${heading}`, verdictGrid(report, claims)]),
    list(meanings.map(([word, meaning]) => `*${text(word)}*: ${meaning}.`)),
    ...evidence.map(render),
  );
}

const MOST_ITEMS = 10;

const shortList = (items: readonly string[]): string =>
  list(items.length > MOST_ITEMS ? [...items.slice(0, MOST_ITEMS), `and ${items.length - MOST_ITEMS} more`] : items);

/** Short enough for a pull request. */
export function markdownSummary(audited: Audited, comparison?: Comparison): string {
  const { report, lead } = audited;
  const main = report.claims.filter(({ role }) => role === "main");
  const faults = faultsIn(report);
  const replays = faults.slice(0, MOST_ITEMS).map((witness) => replayCommand(report, witness));
  const changes = comparison && shortList(comparison.changes.map(describeChange).map(text));
  return document(
    `### mechcheck ${report.command}`,
    text(describeRun(audited).slice(0, 600)),
    changes
      ? `**Verdicts that differ from the baseline:**\n\n${changes}`
      : comparison && "No verdict differs from the baseline.",
    lead &&
      `${text(capitalised(nameOf(lead)))}:\n\n${render({ kind: "answers", answers: answersOf(report, lead.reading) })}`,
    verdictGrid(report, main.length > 0 ? main : report.claims),
    shortList(faults.map(({ observed, diagnosis = "" }) => text(`${observed.slice(0, 400)} ${diagnosis}`))),
    faults.length > 0 && codeBlock(replays.join("\n")),
    shortList(describeCorpus(report.corpus?.filter(({ status }) => status === "fixed")).map(text)),
  );
}
