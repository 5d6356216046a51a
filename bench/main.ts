/** Measures the product beside plain baselines, in one run, and prints the ratios. Names on the command line pick rows. */

import { cpus } from "node:os";
import { specialArithmetics } from "./arithmetics.js";
import { budgetCases, defaultAudit, fileBesideReading, formulaMarkets, startUp } from "./commands.js";
import { decimalSteps, scouting, taxGrowth } from "./engine.js";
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
