import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const CLI = resolve("dist/cli.js");

/** scripts/test-environment.js removes the temporary folder at the end. */
export const scratch = () => mkdtempSync(join(tmpdir(), "mechcheck-case-"));

export function scratchFile(name, content) {
  const path = join(scratch(), name);
  writeFileSync(path, typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return path;
}

// These tests may themselves run on GitHub Actions, and must not write to its summary.
const { GITHUB_ACTIONS: _actions, GITHUB_STEP_SUMMARY: _summary, ...cleanEnvironment } = process.env;

/** Runs the built command line. */
export function mechcheck(words, { input = "", env = {} } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...words.map(String)], {
    encoding: "utf8",
    input,
    env: { ...cleanEnvironment, ...env },
    maxBuffer: 1 << 28,
  });
  return { status, stdout, stderr };
}

/** Starts the command line, and signals it once `ready` says that it is at work. */
export async function interrupted(words, signal, ready) {
  const child = spawn(process.execPath, [CLI, ...words.map(String)], { env: cleanEnvironment, stdio: "ignore" });
  const closed = new Promise((done) => child.on("close", done));
  while (child.exitCode === null && !ready()) await new Promise((done) => setTimeout(done, 50));
  child.kill(signal);
  return closed;
}

export const readJson = (...parts) => JSON.parse(readFileSync(join(...parts), "utf8"));
export const witnessesOf = (report) =>
  report.results.flatMap((result) =>
    result.counterexample ? [result.counterexample, ...result.otherCounterexamples] : [],
  );

/** The Python example, with some of its handlers replaced by the given code. */
export function pythonProgram(code) {
  const preamble = `import json, os, sys, time\nsys.dont_write_bytecode = True\nsys.path.insert(0, ${JSON.stringify(resolve("fixtures/implementations"))})\nimport mechanism as m\n`;
  return ["python3", scratchFile("program.py", `${preamble}${code}\n`)];
}
