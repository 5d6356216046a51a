import type { ClaimResult, Report } from "../search/result.js";
import { minimalWitnesses } from "../search/witness.js";
import { type Comparison, describeChange } from "./baseline.js";
import { forMarkup as text } from "./escape.js";
import { describeCases, replayCommand } from "./wording.js";

interface Status {
  readonly element: "failure" | "error" | "skipped";
  readonly message: string;
}

/** That a claim is false is a result. Only a changed verdict, or a wrong implementation, is a failure. */
function statusOf(report: Report, result: ClaimResult, comparison?: Comparison): Status | undefined {
  const change = comparison?.changes.find(({ claim, reading }) => claim === result.claim && reading === result.reading);
  if (change) return { element: "failure", message: describeChange(change) };
  if (report.command === "check" && result.counterexample)
    return { element: "failure", message: result.counterexample.title };
  if (result.verdict !== "inconclusive") return undefined;
  return report.command === "check" && report.stopped
    ? { element: "error", message: report.stopped }
    : { element: "skipped", message: "inconclusive" };
}

export function junitReport(report: Report, comparison?: Comparison): string {
  const statuses = report.results.map((result) => statusOf(report, result, comparison));
  const count = (element: Status["element"]): number => statuses.filter((status) => status?.element === element).length;
  const totals = `name="mechcheck ${report.command}" tests="${statuses.length}" failures="${count("failure")}" errors="${count("error")}"`;
  const cases = report.results.map((result, at) => {
    const findings = minimalWitnesses(result).map((witness) =>
      [witness.observed, witness.diagnosis, replayCommand(report, witness)].filter(Boolean).join("\n"),
    );
    const details = text([`${result.verdict}. ${describeCases(result)}`, ...findings].join("\n\n"));
    const status = statuses[at];
    const marked =
      status && `\n      <${status.element} message="${text(status.message)}">${details}</${status.element}>`;
    return `    <testcase classname="${text(result.reading)}" name="${text(result.claim)}">${marked ?? ""}
      <system-out>${details}</system-out>
    </testcase>\n`;
  });
  // Jenkins xUnit's junit-10.xsd allows `skipped` on a suite, and not on the list of suites.
  return `<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${totals}>
  <testsuite ${totals} skipped="${count("skipped")}">
${cases.join("")}  </testsuite>
</testsuites>
`;
}
