/** What audit, check and merge do before their work and after it. */

import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { type Baseline, readBaseline, type SavedCase } from "../input/saved.js";
import { causeOf } from "../input/text-file.js";
import { findTarget } from "../paper/targets.js";
import { annotations } from "../report/annotations.js";
import { compareWithBaseline, describeChange } from "../report/baseline.js";
import { addToCorpus, openCorpus } from "../report/corpus.js";
import { AtomicFile, requireWritable } from "../report/files.js";
import { markdownSummary } from "../report/markdown.js";
import { auditedIn } from "../report/presentation.js";
import { terminalReport } from "../report/terminal.js";
import { counted } from "../report/wording.js";
import { NOTE_FILE, REPORT_FILES, writeReport } from "../report/write.js";
import type { Observation } from "../search/observation.js";
import type { Report } from "../search/result.js";
import { note, print } from "./console.js";

export interface OutputOptions {
  readonly out: string;
  readonly baseline?: string;
  readonly corpus?: string;
  readonly observations?: string;
}

export interface Outputs {
  readonly corpus: readonly SavedCase[];
  readonly onObservations?: (observations: readonly Observation[]) => void;
  /** Writes and prints the report. Returns whether a verdict differs from the baseline. */
  readonly publish: (report: Report) => Promise<boolean>;
}

function tellGitHub(lines: readonly string[], summary: string): void {
  if (process.env.GITHUB_ACTIONS === "true") process.stdout.write(lines.map((line) => `${line}\n`).join(""));
  const path = process.env.GITHUB_STEP_SUMMARY;
  try {
    if (path) appendFileSync(path, `${summary}\n`);
  } catch (error) {
    note(`the step summary ${path} cannot be written: ${causeOf(error)}.`);
  }
}

/** Everything that can be wrong with the inputs and outputs is found here, before any search. */
export async function openOutputs(options: OutputOptions): Promise<Outputs> {
  const baseline: Baseline | undefined =
    options.baseline === undefined ? undefined : await readBaseline(options.baseline);
  requireWritable(options.out, [...REPORT_FILES, join("counterexamples", "counterexample")]);
  const corpus = options.corpus === undefined ? [] : await openCorpus(options.corpus, findTarget);
  const log = options.observations === undefined ? undefined : new AtomicFile(options.observations);
  const runStart = Date.now() / 1000;
  return {
    corpus,
    onObservations:
      log &&
      ((observations) =>
        log.write(
          observations.map((observation) => `${JSON.stringify({ ...observation, run_start: runStart })}\n`).join(""),
        )),
    publish: async (report) => {
      const comparison = baseline && compareWithBaseline(report, baseline);
      log?.finish();
      const added = options.corpus === undefined ? 0 : addToCorpus(options.corpus, report);
      await writeReport(options.out, report, findTarget, comparison);
      const audited = auditedIn(report, findTarget);
      print(terminalReport(audited, options.out));
      if (comparison?.changes.length === 0) print(["", `No verdict differs from ${options.baseline}.`]);
      else if (comparison)
        print([
          "",
          `Verdicts that differ from ${options.baseline}:`,
          ...comparison.changes.map((change) => `  ${describeChange(change)}`),
        ]);
      if (comparison?.added.length) note(`the baseline has no verdict for ${comparison.added.join(", ")}.`);
      if (added > 0) note(`${counted(added, "new counterexample")} saved in ${options.corpus}.`);
      if (report.command === "audit") print(["", `Read ${join(options.out, NOTE_FILE)} first.`]);
      print(["", `The report is in ${join(options.out, "report.html")}, with report.md and report.json beside it.`]);
      tellGitHub(annotations(report, comparison), markdownSummary(audited, comparison));
      return (comparison?.changes.length ?? 0) > 0;
    },
  };
}
