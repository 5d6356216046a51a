import { availableParallelism } from "node:os";
import { threadWorkers, type Workers } from "../search/workers.js";

const MOST_DEFAULT_JOBS = 8;

/**
 * Starts the threads before the command is loaded, so that they load beside it. Even one job gets a thread, so that the
 * main one hears signals.
 */
export async function withThreads(
  jobs: number | undefined,
  command: (workers: Workers) => Promise<number>,
): Promise<number> {
  const count = jobs ?? Math.min(MOST_DEFAULT_JOBS, availableParallelism());
  const workers = await threadWorkers(count, new URL("./worker.js", import.meta.url));
  try {
    return await command(workers);
  } finally {
    await workers.close();
  }
}
