/** Measures the product beside plain baselines, in one run, and prints the ratios. Names on the command line pick rows. */

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { cpus, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { ratio } from "../src/arithmetic/rational.js";
import { tabulate } from "../src/market/market.js";
import { trajectory } from "../src/mechanism/dynamics.js";
import { withRunArithmetic } from "../src/mechanism/rounded-run.js";
import { scoutOf } from "../src/mechanism/scout.js";
import { paperMechanism } from "../src/paper/mechanism.js";
import { READINGS } from "../src/paper/reading.js";
import { specialArithmetics } from "./arithmetics.js";
import { budgetCases, defaultAudit, fileBesideReading, formulaMarkets, startUp } from "./commands.js";
import { decimalSteps, scouting, taxGrowth } from "./engine.js";
import { formulaComparisons } from "./formulas.js";
import { benchMarket } from "./markets.js";
import { mutantTable } from "./mutants.js";
import { settlingTable } from "./settling.js";

const BENCHMARKS: Record<string, () => unknown> = {
  budget: budgetCases,
  file: fileBesideReading,
  taxes: taxGrowth,
  steps: () => {
    decimalSteps("quadratic");
    decimalSteps("log");
  },
  scout: scouting,
  arithmetics: specialArithmetics,
  formulas: formulaMarkets,
  startup: startUp,
  audit: defaultAudit,
  settling: settlingTable,
  mutants: mutantTable,
};

console.log(
  `Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0].model.trim()}\n\n| work | mechcheck | baseline | ratio | target | |\n| --- | --- | --- | --- | --- | --- |`,
);
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
for (const name of names) {
  if (!Object.hasOwn(BENCHMARKS, name))
    throw new Error(`Unknown benchmark "${name}"; there are ${Object.keys(BENCHMARKS).join(", ")}.`);
  await BENCHMARKS[name]();
}
