/** A report's folder: report.json, the forms made from it, and a file for each counterexample. */

import { join } from "node:path";
import type { Counterexample, Report, Witness } from "../search/result.js";
import { minimalWitnesses } from "../search/witness.js";
import type { Comparison } from "./baseline.js";
import { jsonText, writeAtomically } from "./files.js";
import { junitReport } from "./junit.js";
import { markdownOf, markdownReport, markdownSummary } from "./markdown.js";
import { noteBlocks } from "./note.js";
import { illustratorOf } from "./plots/illustrator.js";
import { auditedIn, type PresentedFinder } from "./presentation.js";
import { proofScripts } from "./proof-scripts.js";
import { pythonScript, scriptFileOf } from "./python-script.js";

export const NOTE_FILE = "note.md";
export const REPORT_FILES = [NOTE_FILE, "report.json", "report.md", "report.html", "summary.md", "junit.xml"];

/** The witness without what belongs to one report only. */
export function counterexampleOf({
  file: _f,
  rank: _r,
  sensitivity: _s,
  threshold: _t,
  python: _p,
  ...counterexample
}: Witness): Counterexample {
  return counterexample;
}

export async function writeReport(
  folder: string,
  report: Report,
  find: PresentedFinder,
  comparison?: Comparison,
): Promise<void> {
  // The counterexamples go first, so that no report ever names a file that is not there.
  for (const witness of report.results.flatMap((result) => [
    ...(result.worstCase ? [result.worstCase] : []),
    ...minimalWitnesses(result),
  ])) {
    writeAtomically(join(folder, witness.file), jsonText(counterexampleOf(witness)));
    const script = scriptFileOf(witness, find(witness));
    if (script) writeAtomically(join(folder, script), pythonScript(witness, find(witness)));
  }
  for (const { file, text } of proofScripts(report)) writeAtomically(join(folder, file), text);
  writeAtomically(join(folder, "report.json"), jsonText(report));
  const audited = auditedIn(report, find);
  writeAtomically(join(folder, "report.md"), markdownReport(audited));
  writeAtomically(join(folder, "summary.md"), markdownSummary(audited, comparison));
  writeAtomically(join(folder, "junit.xml"), junitReport(report, comparison));
  const illustrator = await illustratorOf(audited);
  const note =
    report.command === "audit"
      ? noteBlocks(audited, illustrator, (blocks) => markdownOf(blocks).split(/\s+/).length)
      : [];
  for (const block of note) if (block.kind === "figure") writeAtomically(join(folder, block.file), block.svg);
  if (note.length > 0) writeAtomically(join(folder, NOTE_FILE), markdownOf(note));
  const { htmlReport } = await import("./html/report-page.js");
  writeAtomically(join(folder, "report.html"), htmlReport(audited, note, illustrator));
}
