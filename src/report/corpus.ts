/** A folder of counterexamples that users commit. Files are only ever added to it. */

import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import type { TargetFinder } from "../claims/target.js";
import { readCounterexample, type SavedCase } from "../input/saved.js";
import type { Report, Witness } from "../search/result.js";
import { minimalWitnesses } from "../search/witness.js";
import { jsonText, requireWritable, writeAtomically } from "./files.js";
import { counterexampleOf } from "./write.js";

/** Also creates the folder, and finds out whether it can be written. */
export async function openCorpus(folder: string, find: TargetFinder): Promise<SavedCase[]> {
  requireWritable(folder, ["corpus"]);
  const saved: SavedCase[] = [];
  for (const name of readdirSync(folder).sort())
    if (name.endsWith(".json")) saved.push(await readCounterexample(join(folder, name), find));
  return saved;
}

/** Returns how many of the report's counterexamples were new. */
export function addToCorpus(folder: string, report: Report): number {
  const pathOf = ({ file }: Witness): string => join(folder, basename(file));
  const fresh = report.results.flatMap(minimalWitnesses).filter((witness) => !existsSync(pathOf(witness)));
  for (const witness of fresh) writeAtomically(pathOf(witness), jsonText(counterexampleOf(witness)));
  return fresh.length;
}
