/**
 * A signal is heard only between turns of the main thread's event loop, and one step of a run may take minutes. So such
 * a command is run again on a thread of its own, while the main thread listens.
 */
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { interruptBy } from "../arithmetic/interruption.js";
import { type Interruption, watchSignals } from "./exit.js";

/** The places in the shared array: whether to break off, and whether the thread has anything to keep. */
const [BREAK_OFF, IS_KEEPING] = [0, 1];
/** How long a step, or a part of the summary, may go on after a signal. */
const GRACE_MS = 300;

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
  const shared = new Int32Array(new SharedArrayBuffer(8));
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
  signal.addEventListener("abort", () => {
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
