import { DEFAULT_FAMILIES, UTILITY_KINDS } from "../conformance/candidate.js";
import { vectorsOf } from "../conformance/vectors.js";
import { oneOf } from "../market/nearest-name.js";
import { EXIT } from "./exit.js";
import { DEFAULT_READING, type TargetsOptions, targetsFor } from "./targets.js";
import { writeLine } from "./write-line.js";

interface Options extends TargetsOptions {
  readonly family?: readonly string[];
  readonly seed: number;
  readonly runs: number;
}

export async function vectorsCommand({ family, seed, runs, ...named }: Options): Promise<number> {
  const families = family?.map((name) => oneOf("family", name, UTILITY_KINDS)) ?? DEFAULT_FAMILIES;
  for (const { mechanism } of await targetsFor(named, [DEFAULT_READING])) {
    for (const vector of vectorsOf(mechanism, families, seed, runs))
      if (!(await writeLine(JSON.stringify(vector)))) return EXIT.done;
  }
  return EXIT.done;
}
