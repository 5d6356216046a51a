/** A report's folder: report.json, the forms made from it, and a file for each counterexample. */

import { join } from "node:path";
import type { Counterexample, Report, Witness } from "../search/result.js";
import { minimalWitnesses } from "../search/witness.js";
import type { Comparison } from "./baseline.js";
import { evidenceBlocks } from "./evidence.js";
import { jsonText, writeAtomically } from "./files.js";
import { junitReport } from "./junit.js";
import { markdownOf, markdownReport, markdownSummary } from "./markdown.js";
import { noteBlocks } from "./note.js";
import { auditedIn, type PresentedFinder, plottedMarket } from "./presentation.js";
import { proofScripts } from "./proof-scripts.js";
import { pythonScript, scriptFileOf } from "./python-script.js";

export const NOTE_FILE = "note.md";
export const REPORT_FILES = [NOTE_FILE, "report.json", "report.md", "report.html", "summary.md", "junit.xml"];

/** The witness without what belongs to one report only. */
export function counterexampleOf(witness: Witness): Counterexample {
  const { file: _f, rank: _r, sensitivity: _s, threshold: _t, python: _p, ...counterexample } = witness;
  return counterexample;
}

export async function writeReport(
  folder: string,
  report: Report,
  find: PresentedFinder,
  comparison?: Comparison,
): Promise<void> {
  const write = (file: string, text: string): void => writeAtomically(join(folder, file), text);
  const isAudit = report.command === "audit";
  const minimal = report.results.flatMap(minimalWitnesses);
  const scripts = new Map((isAudit ? minimal : []).map((witness) => [witness, pythonScript(witness, find(witness))]));
  // The counterexamples go first, so that no report ever names a file that is not there.
  for (const witness of [...report.results.flatMap(({ worstCase }) => worstCase ?? []), ...minimal])
    write(witness.file, jsonText(counterexampleOf(witness)));
  for (const [witness, script] of scripts) if (typeof script === "string") write(scriptFileOf(witness), script);
  for (const { file, text } of proofScripts(report)) write(file, text);
  write("report.json", jsonText(report));

  const audited = auditedIn(report, find);
  const evidence = evidenceBlocks(audited, scripts);
  write("report.md", markdownReport(audited, evidence));
  write("summary.md", markdownSummary(audited, comparison));
  write("junit.xml", junitReport(report, comparison));

  // Whoever interrupted will not wait for plots.
  const hasPlots = report.stopped !== "it was interrupted" && minimal.some((each) => plottedMarket(audited, each));
  const illustrator = hasPlots ? new (await import("./plots/illustrator.js")).Illustrator(audited) : undefined;
  const note = noteBlocks(audited, illustrator);
  for (const block of note) if (block.kind === "figure") write(block.file, block.svg);
  if (isAudit) write(NOTE_FILE, markdownOf(note));
  const { htmlReport } = await import("./html/report-page.js");
  write("report.html", htmlReport(audited, note, evidence, illustrator));
}
