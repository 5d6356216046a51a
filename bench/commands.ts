/** Whole commands, start-up included. */

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formulaComparisons } from "./formulas.js";
import { cli, figure, leastSeconds, output, pythonsWith, report, scratch, secondsOf } from "./measure.js";
import { releasedCli } from "./released.js";

/** Left free, one thread still has the other core for its compiler and collector, so it is pinned where Linux allows. */
function onOneCore(): string[] {
  const core = spawnSync("taskset", ["-cp", `${process.pid}`], { encoding: "utf8" }).stdout?.match(/: (\d+)/)?.[1];
  return core === undefined ? [] : ["taskset", "-c", core];
}

const BUDGET_AUDIT = ["audit", "--claim", "budget-balance", "--reading", "intended"];

/** Start-up and each thread's compiling are a third of the first run, and a tenth of the second. */
const BUDGET_RUNS = [400_000, 2_000_000];

export function budgetCases(): void {
  // Versions of Hypothesis differ in speed by more than half, so each that is installed has its row.
  const baselines = [...pythonsWith("hypothesis")].map(([version, python]) => ({
    version,
    theirs: Number(output(python, "bench/baselines/hypothesis_budget.py", 1500)),
  }));
  const pinning = onOneCore();
  for (const cases of BUDGET_RUNS) {
    const [one, two] = [1, 2].map((jobs) => {
      const [program, ...words] = [...(jobs === 1 ? pinning : []), process.execPath, "dist/cli.js", ...BUDGET_AUDIT];
      return secondsOf(() =>
        output(program, ...words, "--runs", cases, "--jobs", jobs, "--out", join(scratch, `jobs-${jobs}`)),
      );
    });
    const [first, second] = [1, 2].map((jobs) => readFileSync(join(scratch, `jobs-${jobs}`, "report.json"), "utf8"));
    if (first !== second) throw new Error("One thread and two wrote different reports.");
    for (const { version, theirs } of baselines)
      report(
        `${figure(cases)} exact budget-balance cases through \`audit\`, two threads`,
        `${figure(cases / two)}/s`,
        `Hypothesis ${version}, ${figure(theirs)}/s`,
        `${figure(cases / two / theirs)}×`,
        "1,000×",
        cases / two / theirs >= 1000,
      );
    report(
      "that audit on two threads, with the same report",
      `${figure(two)} s`,
      `one ${pinning.length > 0 ? "core" : "thread"}, ${figure(one)} s`,
      `${figure(one / two)}×`,
      "1.7×",
      one / two >= 1.7,
    );
  }
}

/** The file has its own name, so nothing can take it for the reading that it was printed from. */
export function fileBesideReading(): void {
  const file = join(scratch, "mine.yaml");
  writeFileSync(file, cli("show", "--reading", "intended").replace(/^name:.*/m, "name: mine"));
  for (const [work, ...words] of [
    [
      "50,000 budget-balance cases",
      "audit",
      "--claim",
      "budget-balance",
      "--runs",
      50_000,
      "--jobs",
      2,
      "--out",
      join(scratch, "file"),
    ],
    ["`run` for 2,000 steps", "run", "fixtures/published/water-filling.json", "--steps", 2000],
  ]) {
    const ours = leastSeconds(2, () => cli(...words, "--mechanism", file));
    const builtIn = leastSeconds(2, () => cli(...words, "--reading", "intended"));
    report(
      `a user's file: ${work}`,
      `${figure(ours)} s`,
      `the built-in reading, ${figure(builtIn)} s`,
      `${figure(ours / builtIn)}× its time`,
      "≤ 2×",
      ours / builtIn <= 2,
    );
  }
}

export function formulaMarkets(): void {
  for (const { work, ours, released, target } of formulaComparisons(scratch)) {
    const gain = released / ours;
    report(
      work,
      `${figure(ours)} s`,
      `released, ${figure(released)} s`,
      `${figure(gain)}×`,
      `${target}×`,
      gain >= target,
    );
  }
}

export function startUp(): void {
  const bare = leastSeconds(15, () => output(process.execPath, "-e", 0));
  for (const [work, words, target] of [
    ["`--help`", ["--help"], 3],
    ["`solve` of three formulas", ["solve", "fixtures/published/water-filling.json"], 10],
  ] as const) {
    const ours = leastSeconds(15, () => cli(...words));
    report(
      work,
      `${figure(1000 * ours)} ms`,
      `\`node -e 0\`, ${figure(1000 * bare)} ms`,
      `${figure(ours / bare)}×`,
      `≤ ${target}×`,
      ours / bare <= target,
    );
  }
}

const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

function defaultAuditBy(program: string): { seconds: number; megabytes: number } {
  const words = ["--import", PRINT_PEAK, program, "audit", "--jobs", 2, "--out", mkdtempSync(join(scratch, "audit-"))];
  let printed = "";
  const seconds = secondsOf(() => {
    printed = output(process.execPath, ...words);
  });
  return { seconds, megabytes: Number(printed.trim().split("\n").at(-1)) / 1024 };
}

export function defaultAudit(): void {
  const [ours, released] = ["dist/cli.js", releasedCli()].map(defaultAuditBy);
  report(
    "the default audit, two threads",
    `${figure(ours.seconds)} s, ${figure(ours.megabytes)} MB`,
    "",
    "",
    "20 s, 500 MB",
    ours.seconds <= 20 && ours.megabytes <= 500,
  );
  report(
    "that audit beside the released one",
    `${figure(ours.seconds)} s`,
    `released, ${figure(released.seconds)} s, ${figure(released.megabytes)} MB`,
    `${figure(ours.seconds / released.seconds)}× its time`,
    "≤ 1×",
    ours.seconds <= released.seconds,
  );
}
