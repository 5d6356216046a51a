/** Measures the product beside plain baselines, in one run, and prints the ratios. Names on the command line pick rows. */

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { ratio } from "../src/arithmetic/rational.js";
import { tabulate } from "../src/market/market.js";
import { trajectory } from "../src/mechanism/dynamics.js";
import { withRunArithmetic } from "../src/mechanism/rounded-run.js";
import { scoutOf } from "../src/mechanism/scout.js";
import { paperMechanism } from "../src/paper/mechanism.js";
import { READINGS } from "../src/paper/reading.js";
import { formulaComparisons } from "./formulas.js";
import { benchMarket } from "./markets.js";
import { settlingTable } from "./settling.js";

// With this set, every Node spends tens of milliseconds on certificates, which would flatter the start-up ratios.
delete process.env.NODE_EXTRA_CA_CERTS;

const scratch = mkdtempSync(join(tmpdir(), "mechcheck-bench-"));
const mechanism = paperMechanism(READINGS.intended);

function secondsOf(work: () => unknown): number {
  const began = performance.now();
  work();
  return (performance.now() - began) / 1000;
}

/** The least of several timings, since noise only ever adds. */
const leastSeconds = (times: number, work: () => unknown): number =>
  Math.min(...Array.from({ length: times }, () => secondsOf(work)));
const output = (program: string, ...words: (string | number)[]): string =>
  execFileSync(program, words.map(String), { encoding: "utf8" });
const cli = (...words: (string | number)[]): string => output(process.execPath, "dist/cli.js", ...words);
const figure = (value: number): string => Number(value.toPrecision(3)).toLocaleString("en");

function python(module: string): string {
  const found = ["python3", "/usr/bin/python3"].find(
    (program) => spawnSync(program, ["-c", `import ${module}`]).status === 0,
  );
  if (!found) throw new Error(`No python3 has ${module}. On Debian: apt-get install python3-${module}`);
  return found;
}

function report(work: string, ours: string, baseline: string, result: string, target: string, met: boolean): void {
  console.log(`| ${[work, ours, baseline, result, target, met ? "met" : "**missed**"].join(" | ")} |`);
}

/** A ratio means nothing unless both sides did the same work. */
function requireSame(ours: number, theirs: number): void {
  if (!(Math.abs(ours - theirs) < 1e-5)) throw new Error(`The baseline ended at ${theirs}, and mechcheck at ${ours}.`);
}

function decimalSteps(family: "quadratic" | "log"): void {
  const steps = 3000;
  const runs = [1, 2, 3].map(() =>
    output(python("mpmath"), "bench/baselines/mpmath_steps.py", family, steps).split(" ").map(Number),
  );
  const theirs = Math.max(...runs.map(([rate]) => rate));
  const market = benchMarket(family);
  const seconds = leastSeconds(3, () =>
    withRunArithmetic(market, 50, (real) => {
      for (const state of trajectory(real, mechanism, market)) {
        if (state.n > steps) return requireSame(real.toNumber(state.x[0][7]), runs[0][1]);
      }
    }),
  );
  report(
    `steps at 50 digits, 8 ${family} utilities`,
    `${figure(steps / seconds)}/s`,
    `mpmath, ${figure(theirs)}/s`,
    `${figure(steps / seconds / theirs)}×`,
    "5×",
    steps / seconds / theirs >= 5,
  );
}

/** Left free, one thread still has the other core for its compiler and collector, so it is pinned where Linux allows. */
function onOneCore(): string[] {
  const core = spawnSync("taskset", ["-cp", `${process.pid}`], { encoding: "utf8" }).stdout?.match(/: (\d+)/)?.[1];
  return core === undefined ? [] : ["taskset", "-c", core];
}

const BUDGET_AUDIT = ["audit", "--claim", "budget-balance", "--reading", "intended"];

const BENCHMARKS: Record<string, () => unknown> = {
  budget: () => {
    const cases = 400_000;
    const theirs = Number(output(python("hypothesis"), "bench/baselines/hypothesis_budget.py", 500));
    const pinning = onOneCore();
    const [one, two] = [1, 2].map((jobs) => {
      const [program, ...words] = [...(jobs === 1 ? pinning : []), process.execPath, "dist/cli.js", ...BUDGET_AUDIT];
      return secondsOf(() =>
        output(program, ...words, "--runs", cases, "--jobs", jobs, "--out", join(scratch, `jobs-${jobs}`)),
      );
    });
    const [first, second] = [1, 2].map((jobs) => readFileSync(join(scratch, `jobs-${jobs}`, "report.json"), "utf8"));
    if (first !== second) throw new Error("One thread and two wrote different reports.");
    report(
      "exact budget-balance cases through `audit`, two threads",
      `${figure(cases / two)}/s`,
      `Hypothesis, ${figure(theirs)}/s`,
      `${figure(cases / two / theirs)}×`,
      "300×",
      cases / two / theirs >= 300,
    );
    report(
      "that audit on two threads, with the same report",
      `${figure(two)} s`,
      `one ${pinning.length > 0 ? "core" : "thread"}, ${figure(one)} s`,
      `${figure(one / two)}×`,
      "1.7×",
      one / two >= 1.7,
    );
  },
  taxes: () => {
    const timers = [100, 1000, 10_000].map((agents) => {
      const market = benchMarket("quadratic", agents);
      const column = (stride: number, scale: number) =>
        tabulate(market, (_, slot) => ratio((slot * stride) % 81, scale));
      const state = {
        n: 2,
        theta: ratio(1, 2),
        kappa: ratio(3, 2),
        nextTheta: ratio(1, 3),
        x: column(7, 80_000),
        p: column(11, 8),
        memory: { w: column(13, 8) },
      };
      const repeats = 20_000 / agents;
      return () =>
        secondsOf(() => Array.from({ length: repeats }, () => mechanism.goodTaxes(market, state, 0).subsidy)) / repeats;
    });
    // The sizes take turns, so that all are timed on the same compiled code; the first round only warms it up.
    const [, ...rounds] = Array.from({ length: 10 }, () => timers.map((timer) => timer()));
    const times = timers.map((_, size) => Math.min(...rounds.map((round) => round[size])));
    const growth = [times[1] / times[0], times[2] / times[1]];
    report(
      "exact taxes of one good, 100 → 1,000 → 10,000 agents",
      `${times.map((time) => figure(1000 * time)).join(" → ")} ms`,
      "itself",
      growth.map((factor) => `${figure(factor)}×`).join(", "),
      "≤ 12× each",
      Math.max(...growth) <= 12,
    );
  },
  steps: () => {
    decimalSteps("quadratic");
    decimalSteps("log");
  },
  scout: () => {
    const steps = 10_000_000;
    output("cc", "-O2", "-o", join(scratch, "scout"), "bench/baselines/scout.c");
    const runs = [1, 2, 3].map(() => output(join(scratch, "scout"), steps, 8, 20, 20, 10, 1).split(" ").map(Number));
    const theirs = Math.max(...runs.map(([rate]) => rate));
    const ours =
      steps /
      leastSeconds(3, () => {
        const scout = scoutOf(mechanism, benchMarket("quadratic"));
        scout.advance(steps);
        requireSame(scout.state().x[0][7], runs[0][1]);
      });
    report(
      "scouting steps in doubles, 8 quadratic utilities",
      `${figure(ours)}/s`,
      `C at -O2, ${figure(theirs)}/s`,
      `${figure(theirs / ours)}× its time`,
      "≤ 2×",
      theirs / ours <= 2,
    );
  },
  formulas: () => {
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
  },
  startup: () => {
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
  },
  audit: () => {
    const printPeak = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';
    let megabytes = 0;
    const seconds = secondsOf(() => {
      megabytes =
        Number(
          output(
            process.execPath,
            "--import",
            printPeak,
            "dist/cli.js",
            "audit",
            "--jobs",
            2,
            "--out",
            join(scratch, "audit"),
          )
            .trim()
            .split("\n")
            .at(-1),
        ) / 1024;
    });
    report(
      "the default audit, two threads",
      `${figure(seconds)} s, ${figure(megabytes)} MB`,
      "",
      "",
      "20 s, 500 MB",
      seconds <= 20 && megabytes <= 500,
    );
  },
  settling: settlingTable,
};

try {
  console.log(
    `Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0].model.trim()}\n\n| work | mechcheck | baseline | ratio | target | |\n| --- | --- | --- | --- | --- | --- |`,
  );
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
  for (const name of names) {
    if (!Object.hasOwn(BENCHMARKS, name))
      throw new Error(`Unknown benchmark "${name}"; there are ${Object.keys(BENCHMARKS).join(", ")}.`);
    await BENCHMARKS[name]();
  }
} finally {
  rmSync(scratch, { recursive: true });
}
