import type { Report } from "../search/result.js";
import { type Comparison, describeChange } from "./baseline.js";
import { forAnnotation } from "./escape.js";
import { faultsIn } from "./wording.js";

const command = (level: string, title: string, message: string | undefined): string[] =>
  message ? [`::${level} title=${forAnnotation(`mechcheck: ${title}`, true)}::${forAnnotation(message)}`] : [];

/** GitHub Actions workflow commands, one a line. */
export const annotations = (report: Report, comparison?: Comparison): string[] => [
  ...(comparison?.changes ?? []).flatMap((change) => command("error", "a verdict changed", describeChange(change))),
  ...faultsIn(report).flatMap(({ title, observed, diagnosis }) =>
    command("error", title, [observed, diagnosis].filter(Boolean).join("\n")),
  ),
  ...command("notice", "the check is loosened", report.implementation?.loosened),
  ...command("warning", "the run is partial", report.stopped),
];
