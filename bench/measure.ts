/** Timing, and the table's rows. */

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

// With this set, every Node spends tens of milliseconds on certificates, which would flatter the start-up ratios.
delete process.env.NODE_EXTRA_CA_CERTS;

export const scratch = mkdtempSync(join(tmpdir(), "mechcheck-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

export function secondsOf(work: () => unknown): number {
  const began = performance.now();
  work();
  return (performance.now() - began) / 1000;
}

/** The processor time of this process, on all its threads. A busy machine disturbs it less than it does the clock. */
export function processorSecondsOf(work: () => unknown): number {
  const began = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(began);
  return (user + system) / 1e6;
}

/** The least of several timings, since noise only ever adds. */
export const leastSeconds = (times: number, work: () => unknown, timeOf = secondsOf): number =>
  Math.min(...Array.from({ length: times }, () => timeOf(work)));
export const output = (program: string, ...words: (string | number)[]): string =>
  execFileSync(program, words.map(String), { encoding: "utf8", stdio: "pipe" });
export const cli = (...words: (string | number)[]): string => output(process.execPath, "dist/cli.js", ...words);
export const figure = (value: number): string => Number(value.toPrecision(3)).toLocaleString("en");

/** For each installed version of the module, a Python that has it. */
export function pythonsWith(module: string): Map<string, string> {
  const found = ["python3", "/usr/bin/python3"].flatMap((program): [string, string][] => {
    const { status, stdout } = spawnSync(program, ["-c", `import ${module}; print(${module}.__version__)`]);
    return status === 0 ? [[`${stdout}`.trim(), program]] : [];
  });
  if (found.length === 0) throw new Error(`No python3 has ${module}. On Debian: apt-get install python3-${module}`);
  return new Map(found);
}

export function report(
  work: string,
  ours: string,
  baseline: string,
  result: string,
  target: string,
  met: boolean,
): void {
  console.log(`| ${[work, ours, baseline, result, target, met ? "met" : "**missed**"].join(" | ")} |`);
}

/** A ratio means nothing unless both sides did the same work. */
export function requireSame(ours: number, theirs: number): void {
  if (!(Math.abs(ours - theirs) < 1e-5)) throw new Error(`The baseline ended at ${theirs}, and mechcheck at ${ours}.`);
}
