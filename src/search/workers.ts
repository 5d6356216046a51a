import { setImmediate as nextTurn } from "node:timers/promises";
import { InputError } from "../market/input-error.js";
import type { Perform, TaskInput, TaskName, TaskOutput } from "./tasks.js";

export interface Workers {
  /** How many tasks to keep under way. */
  readonly lanes: number;
  readonly run: <Name extends TaskName>(name: Name, input: TaskInput<Name>) => Promise<TaskOutput<Name>>;
  /** It may be called again. */
  readonly close: () => Promise<void>;
}

/** Tasks on this thread. Between them the event loop turns, so that signals are heard. */
export const inlineWorkers = (perform: Perform): Workers => ({
  lanes: 1,
  run: async <Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> => {
    await nextTurn();
    return await perform({ name, input });
  },
  close: async () => {},
});

/** An error loses its class between threads, so bad input crosses as plain data. */
interface Refusal {
  readonly badInput: string;
}

export const onThread =
  (perform: Perform): Perform =>
  (task) =>
    perform(task).catch((error) => {
      throw error instanceof InputError ? ({ badInput: error.message } satisfies Refusal) : error;
    });

function rethrow(error: Error | Refusal): never {
  throw "badInput" in error ? new InputError(error.badInput) : error;
}

/** `script` is the built form of a module whose default export is made by `onThread`; Node 20 cannot start a thread on TypeScript. */
export async function threadWorkers(jobs: number, script: URL): Promise<Workers> {
  const { Tinypool } = await import("tinypool");
  // Nearly everything allocated dies young, so a large young generation spares most of the collector's work.
  const pool = new Tinypool({
    filename: script.href,
    minThreads: jobs,
    maxThreads: jobs,
    resourceLimits: { maxYoungGenerationSizeMb: 48 },
  });
  let closed: Promise<void> | undefined;
  const close = (): Promise<void> => {
    closed ??= pool.destroy();
    return closed;
  };
  return { lanes: jobs, run: (name, input) => pool.run({ name, input }).catch(rethrow), close };
}

/** A task's result; nothing once the signal has come. A task under way is left behind, since it may take seconds. */
export function runUnlessAborted<Name extends TaskName>(
  { workers, signal }: { readonly workers: Workers; readonly signal?: AbortSignal },
  name: Name,
  input: TaskInput<Name>,
): Promise<TaskOutput<Name> | undefined> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => resolve(undefined);
    if (signal?.aborted) return giveUp();
    signal?.addEventListener("abort", giveUp);
    workers
      .run(name, input)
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener("abort", giveUp));
  });
}

/** Runs the jobs, `lanes` at a time, taking each from the iterator only when a lane is free. */
export async function drain(jobs: Iterator<() => Promise<void>>, lanes: number): Promise<void> {
  await Promise.all(
    Array.from({ length: lanes }, async () => {
      for (let job = jobs.next(); !job.done; job = jobs.next()) await job.value();
    }),
  );
}
