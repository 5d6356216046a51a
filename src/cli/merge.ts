import { existsSync } from "node:fs";
import { join } from "node:path";
import { readReport } from "../input/saved.js";
import { mergeShards, type NamedReport } from "../search/merge.js";
import { EXIT } from "./exit.js";
import { type OutputOptions, openOutputs } from "./publish.js";

export async function mergeCommand(paths: readonly string[], options: OutputOptions): Promise<number> {
  const shards: NamedReport[] = [];
  for (const path of paths) {
    const file = existsSync(join(path, "report.json")) ? join(path, "report.json") : path;
    shards.push({ file, report: await readReport(file) });
  }
  const merged = mergeShards(shards);
  const { publish } = await openOutputs(options);
  return (await publish(merged)) ? EXIT.finding : EXIT.done;
}
