import type { WorkTable } from "../claims/claim.js";
import type { ClaimInfo, Report } from "../search/result.js";
import { minimalWitnesses } from "../search/witness.js";
import { type Comparison, describeChange } from "./baseline.js";
import { codeBlock, forMarkdown as text } from "./escape.js";
import { type Block, findingBlocks } from "./finding.js";
import {
  CAUSE_HEADINGS,
  capitalised,
  describeBreak,
  describeMend,
  describeRun,
  READING_MEANINGS,
  ROLE_HEADINGS,
  readingsOf,
  replayCommand,
  resultFor,
  VERDICT_MEANINGS,
} from "./wording.js";

const row = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
const grid = (columns: readonly string[], rows: readonly (readonly string[])[]): string =>
  [row(columns), row(columns.map(() => "---")), ...rows.map(row)].join("\n");
const list = (items: readonly string[]): string => items.map((item) => `- ${item}`).join("\n");
const document = (parts: readonly string[]): string => `${parts.filter(Boolean).join("\n\n")}\n`;

function workTable({ title, columns, rows, marked }: WorkTable): string {
  const cell = (value: string, at: number, column: number): string =>
    marked?.[0] === at && marked[1] === column ? `**${text(value)}** ←` : text(value);
  return `${text(title)}:\n\n${grid(
    columns.map(text),
    rows.map((cells, at) => cells.map((value, column) => cell(value, at, column))),
  )}`;
}

function render(block: Block): string {
  switch (block.kind) {
    case "heading":
      return `#### ${text(block.text)}`;
    case "text":
      return `${block.label ? `**${text(block.label)}.** ` : ""}${text(block.text)}`;
    case "list":
      return list(block.items.map(text));
    case "table":
      return workTable(block.table);
    case "command":
      return codeBlock(block.text);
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

function causes(report: Report): string[] {
  return Object.entries(CAUSE_HEADINGS).flatMap(([cause, heading]) => {
    const items = report.results.flatMap(({ claim, reading, mend }) =>
      mend?.cause === cause ? [`**${text(claim)}** (${text(reading)}). ${text(describeMend(mend))}`] : [],
    );
    return items.length > 0 ? [`### ${heading}`, list(items)] : [];
  });
}

function breaks(report: Report): string[] {
  const isMain = (claim: string): boolean => report.claims.some(({ id, role }) => id === claim && role === "main");
  const items = report.results.flatMap((result) => {
    const sentence = isMain(result.claim) && describeBreak(report, result);
    return sentence ? [`**${text(result.claim)}** (${text(result.reading)}). ${text(sentence)}`] : [];
  });
  return items.length > 0 ? ["## Where the proofs break", list(items)] : [];
}

const corpusLines = ({ corpus = [] }: Report): string[] =>
  corpus.map(({ file, status }) => `${status === "fixed" ? "Fixed" : "Still fails"}: ${text(file)}`);

export function markdownReport(report: Report): string {
  const isAudit = report.command === "audit";
  const causeSections = causes(report);
  return document([
    `# mechcheck ${report.command}`,
    text(describeRun(report)),
    ...Object.entries(ROLE_HEADINGS).flatMap(([role, heading]) => {
      const claims = report.claims.filter((claim) => claim.role === role);
      return claims.length > 0 ? [isAudit ? `## ${heading}` : "", verdictGrid(report, claims)] : [];
    }),
    list(
      [...Object.entries(VERDICT_MEANINGS), ...Object.entries(READING_MEANINGS)].map(
        ([word, meaning]) => `*${word}*: ${meaning}.`,
      ),
    ),
    ...(causeSections.length > 0 ? ["## What kind of failure each is", ...causeSections] : []),
    ...breaks(report),
    ...(report.corpus?.length ? ["## The corpus", list(corpusLines(report))] : []),
    "## Findings",
    "The files in the commands are relative to this report's folder.",
    ...report.results.flatMap((result) => {
      const info = report.claims.find(({ id }) => id === result.claim);
      return [
        `### ${text(result.claim)} (${text(result.reading)}): ${result.verdict}`,
        info ? text(`${capitalised(info.statement)}: ${info.source}. ${info.hypotheses}`) : "",
        ...findingBlocks(report, result).map(render),
      ];
    }),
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
export function markdownSummary(report: Report, comparison?: Comparison): string {
  const main = report.claims.filter(({ role }) => role === "main");
  const faults = report.command === "check" ? report.results.flatMap(minimalWitnesses) : [];
  return document(
    [
      `### mechcheck ${report.command}`,
      text(describeRun(report).slice(0, 600)),
      comparison &&
        (comparison.changes.length === 0
          ? "No verdict differs from the baseline."
          : `**Verdicts that differ from the baseline:**\n\n${shortList(comparison.changes.map((change) => text(describeChange(change))))}`),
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
