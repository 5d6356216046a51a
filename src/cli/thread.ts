/**
 * A signal is heard only between turns of the main thread's event loop, and one step of a run may take minutes. So such
 * a command is run again on a thread of its own, while the main thread listens.
 */
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { interruptBy } from "../arithmetic/interruption.js";
import { type Interruption, watchSignals } from "./exit.js";

/** The places in the shared array: whether to break off, whether the thread has anything to keep, and whether it may be ended. */
const [BREAK_OFF, IS_KEEPING, MAY_END] = [0, 1, 2];
/** How long a step, or a part of the summary, may go on after a signal. */
const GRACE_MS = 300;
/** How long work that has a fallback may go on after a signal. */
const PATIENCE_MS = 1200;

/** What is kept in place of work that a signal cuts short. */
export interface Fallback {
  readonly files: readonly (readonly [path: string, text: string])[];
  readonly stdout: string;
  readonly complaint: string;
}

async function fallBack({ files, stdout, complaint }: Fallback): Promise<void> {
  const [{ writeAtomically }, { complain }] = await Promise.all([import("../report/files.js"), import("./console.js")]);
  for (const [path, text] of files) writeAtomically(path, text);
  complain(complaint);
  await new Promise((resolve) => process.stdout.write(stdout, resolve));
}

/** Temporary files that a thread could not remove, because it was ended from outside. */
function removeTemporaries(folder: string): void {
  try {
    for (const name of readdirSync(folder)) if (name.endsWith(`.${process.pid}.tmp`)) rmSync(join(folder, name));
  } catch {
    // The folder was never made.
  }
}

/** `script` is the command line's own, and `out` the folder that the command writes in. */
export function onOwnThread(script: string, out: string | undefined, command: () => Promise<number>): Promise<number> {
  if (!isMainThread) {
    for (const name of ["stdout", "stderr"] as const)
      Object.assign(process[name], workerData[name], { hasColors: () => workerData.hasColors });
    return command();
  }
  const shared = new Int32Array(new SharedArrayBuffer(12));
  const [stdout, stderr] = [process.stdout, process.stderr].map(({ isTTY, columns }) => ({ isTTY, columns }));
  const thread = new Worker(new URL(script), {
    argv: process.argv.slice(2),
    workerData: { shared, stdout, stderr, hasColors: stdout.isTTY && process.stdout.hasColors() },
    resourceLimits: { maxYoungGenerationSizeMb: 48 },
    stdout: true,
    stderr: true,
  });
  // A pipe would stall the thread for ever once the reader has gone.
  for (const name of ["stdout", "stderr"] as const) thread[name].on("data", (chunk) => process[name].write(chunk));
  if (out !== undefined) process.on("exit", () => removeTemporaries(out));
  const { signal, exitCode } = watchSignals();
  let fallback: Fallback | undefined;
  thread.on("message", (message: Fallback) => {
    fallback = message;
  });
  function endOrWait(): void {
    if (fallback && Atomics.compareExchange(shared, MAY_END, 1, 2) === 1)
      void fallBack(fallback).finally(() => process.exit(exitCode()));
    else setTimeout(endOrWait, 20).unref();
  }
  signal.addEventListener("abort", () => {
    setTimeout(endOrWait, PATIENCE_MS).unref();
    if (Atomics.load(shared, IS_KEEPING) === 0) process.exit(exitCode());
    thread.postMessage(exitCode());
    setTimeout(() => Atomics.store(shared, BREAK_OFF, 1), GRACE_MS).unref();
  });
  return new Promise((resolve, reject) => thread.on("error", reject).on("exit", (code) => resolve(exitCode() ?? code)));
}

/** From here on a signal lets the command wind up; before, it has nothing to keep, and ends at once. */
export function keepThroughSignals(): Interruption {
  if (!parentPort) return watchSignals();
  const controller = new AbortController();
  parentPort.once("message", (code) => controller.abort(code)).unref();
  interruptBy(workerData.shared);
  Atomics.store(workerData.shared, IS_KEEPING, 1);
  return { signal: controller.signal, exitCode: () => controller.signal.reason };
}

/** Does `work`, which must write nothing. If it is still going well after a signal, the command ends with the fallback. */
export function withFallback<R>(fallback: Fallback, work: () => R): R {
  if (!parentPort) return work();
  const { shared } = workerData;
  parentPort.postMessage(fallback);
  Atomics.store(shared, MAY_END, 1);
  const result = work();
  // The main thread may have just begun to end the command; then nothing more must be written.
  if (Atomics.compareExchange(shared, MAY_END, 1, 0) === 2) Atomics.wait(shared, MAY_END, 2);
  return result;
}
