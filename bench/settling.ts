/** The steps that each reading takes to come within 10⁻⁹ of the optimum of each published market, with `run`'s defaults. */
import { readdirSync } from "node:fs";
import { toDouble } from "../src/arithmetic/rational.js";
import { withDefaults } from "../src/input/defaults.js";
import { readMarketFile } from "../src/input/market-file.js";
import { type Market, mapTable, type Table } from "../src/market/market.js";
import { solveOptimum } from "../src/market/optimum/optimum.js";
import type { Mechanism } from "../src/mechanism/mechanism.js";
import { scoutOf } from "../src/mechanism/scout.js";
import { findTarget } from "../src/paper/targets.js";

const READINGS = ["redesigned", "intended", "repaired"];
const MOST_STEPS = 20_000;
const NEAR = 1e-9;
/** A run has settled once it has stayed near for this many steps. */
const STAY = 200;

function settling(mechanism: Mechanism, market: Market, optimum: Table<number>): string {
  const scout = scoutOf(mechanism, market, Number.POSITIVE_INFINITY);
  let [lastFar, distance] = [0, 0];
  try {
    for (let steps = 1; steps <= MOST_STEPS; steps++) {
      scout.advance(1);
      distance = Math.max(...mapTable(scout.state().x, (x, good, slot) => Math.abs(x - optimum[good][slot])).flat());
      if (!(distance <= NEAR)) lastFar = steps;
      if (steps - lastFar >= STAY) return `${lastFar + 1}`;
    }
  } catch {
    return `not certified after step ${scout.state().n}`;
  }
  return `still ${distance.toPrecision(2)} off`;
}

export async function settlingTable(): Promise<void> {
  const published = readdirSync("fixtures/published").filter((name) => name !== "answers.json");
  console.log(`\n| market | θ of redesigned | ${READINGS.join(" | ")} |\n|${" --- |".repeat(READINGS.length + 2)}`);
  for (const file of ["markets/four-agents.yaml", ...published.map((name) => `published/${name}`)]) {
    const written = await readMarketFile(`fixtures/${file}`);
    if (written.goods.some(({ members }) => members.length < 3)) {
      console.log(`| ${file} | a good has fewer than three agents | | | |`);
      continue;
    }
    const optimum = solveOptimum(written);
    const runs = READINGS.map((reading) => {
      const { mechanism } = findTarget({ reading });
      return { mechanism, market: withDefaults(written, mechanism, optimum).market };
    });
    const { expression } = runs[0].market.parameters.theta;
    const cells = runs.map(({ mechanism, market }) =>
      settling(mechanism, market, mapTable(optimum.allocation, toDouble)),
    );
    console.log(`| ${[file, expression.op === "constant" ? toDouble(expression.value) : "", ...cells].join(" | ")} |`);
  }
}
