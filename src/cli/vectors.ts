import { vectorsOf } from "../conformance/vectors.js";
import { FAMILY_NAMES } from "../market/families.js";
import { oneOf } from "../market/nearest-name.js";
import { parseReading } from "../paper/reading.js";
import { EXIT } from "./exit.js";
import { writeLine } from "./write-line.js";

interface Options {
  readonly reading?: readonly string[];
  readonly family?: readonly string[];
  readonly seed: number;
  readonly runs: number;
}

export async function vectorsCommand({ reading = ["intended"], family, seed, runs }: Options): Promise<number> {
  const families = family?.map((name) => oneOf("family", name, FAMILY_NAMES)) ?? FAMILY_NAMES;
  for (const each of [...new Set(reading)].map(parseReading)) {
    for (const vector of vectorsOf(each, families, seed, runs))
      if (!(await writeLine(JSON.stringify(vector)))) return EXIT.done;
  }
  return EXIT.done;
}
