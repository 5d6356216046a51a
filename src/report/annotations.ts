import type { Report } from "../search/result.js";
import { minimalWitnesses } from "../search/witness.js";
import { type Comparison, describeChange } from "./baseline.js";
import { forAnnotation } from "./escape.js";

const command = (level: string, title: string, message: string): string =>
  `::${level} title=${forAnnotation(title, true)}::${forAnnotation(message)}`;

/** GitHub Actions workflow commands, one a line. */
export function annotations(report: Report, comparison?: Comparison): string[] {
  const faults = report.command === "check" ? report.results.flatMap(minimalWitnesses) : [];
  return [
    ...(comparison?.changes ?? []).map((change) =>
      command("error", "mechcheck: a verdict changed", describeChange(change)),
    ),
    ...faults.map(({ title, observed, diagnosis }) =>
      command("error", `mechcheck: ${title}`, [observed, diagnosis].filter(Boolean).join("\n")),
    ),
    ...(report.implementation?.loosened
      ? [command("notice", "mechcheck: the check is loosened", report.implementation.loosened)]
      : []),
    ...(report.stopped ? [command("warning", "mechcheck: the run is partial", report.stopped)] : []),
  ];
}
