import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { audit } from "../src/index.js";
import { definitionOf } from "../src/mechanism/definition/definition.js";
import { findTarget } from "../src/paper/targets.js";
import { caseTables } from "../src/report/case-tables.js";
import { equationsOf } from "../src/report/tex.js";
import { writeReport } from "../src/report/write.js";
import { formulaMarket } from "./support/cases.js";
import { mechcheck, scratch, scratchFile } from "./support/cli.js";

const read = (folder, name) => readFileSync(join(folder, name), "utf8");
const everythingIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /\.\w+$/.test(name))
    .map((name) => read(folder, name))
    .join("\n");

/** The default audit, as the repository keeps it. */
const kept = JSON.parse(readFileSync("reports/report.json", "utf8"));

test("the note gives three answers, an erratum and worked faults in under 2,000 words; a witness stands once", async () => {
  const folder = scratch();
  const claims = [
    "budget-balance",
    "budget-balance-every-step",
    "individual-rationality",
    "limit-kkt",
    "equation-56",
    "convergence-regular",
    "equation-57",
  ];
  await writeReport(
    folder,
    { ...kept, results: kept.results.filter(({ claim }) => claims.includes(claim)) },
    findTarget,
  );
  const note = read(folder, "note.md");
  expect(note.split(/\s+/).length).toBeLessThan(2000);
  expect(note).toMatch(
    /1\. Is the budget.*\*\*No\.\*\*.*\n2\. .*individually rational\? \*\*Yes.*\n3\. .*KKT.*\*\*No\.\*\*/,
  );
  expect(note).toMatch(/\| \(8\) \|.*own average bid.*others/);
  expect(note).not.toContain("| (70) |");
  expect(note).toMatch(
    /### The over-capacity penalty is refunded to nobody.*### The optimum repels.*\(note-run\.svg\)/s,
  );
  expect(read(folder, "note-run.svg")).toMatch(/^<svg xmlns=.*<path /s);
  const full = read(folder, "report.md");
  const cases = full.split(/^#### /m).map((part) => part.split("```")[0].replace(/Counterexample \d+/, ""));
  expect(new Set(cases).size).toBe(cases.length);
  expect(full).toMatch(/\*\*It refutes\.\*\* .* under \w+, \w+/);
  expect(full).toMatch(/\| convergence-regular \| intended.*\| where that of limit-kkt does; at \(75\)/);
  expect(full.match(/A concave function lies below its tangents/g)).toHaveLength(1);
  expect(full).toMatch(/budget-balance \(repaired\): proved\n\n\*\*The proof.\*\* As for budget-balance \(intended\)/);
  expect(note + full).not.toMatch(/(?<![\d./])0·x/);
});

test("an audit of one's own mechanism speaks of that alone, and says what it left out", async () => {
  const out = scratch();
  await audit({ mechanism: { name: "flat fee", tax: "1" }, claims: ["budget-balance"], runs: 30, out });
  expect(everythingIn(out)).not.toMatch(/paper|Kakhbod/i);
  expect(read(out, "note.md")).toMatch(
    /^# Does the mechanism flat fee keep.*fail to balance even within capacity.*rational\? \*\*Not audited/s,
  );
});

test("the redesigned mechanism is said to be ours", async () => {
  const out = scratch();
  await audit({ reading: "redesigned", claims: ["tax-defined"], runs: 30, out });
  expect(everythingIn(out)).not.toMatch(/paper|Kakhbod/i);
  expect(read(out, "note.md")).toContain("of ours, and not the author");
});

test.each([
  ["(x[i] + c)*p[i] - (c - M)", String.raw`\left(x_{i} + c\right)\,p_{i} - \left(c - M\right)`],
  ["all(j, x[j])*p[i]", String.raw`\left(\sum_{j} x_{j}\right)\,p_{i}`],
  ["others(j, p[j] - c)^2 / gamma", String.raw`\frac{\left(\sum_{j \ne i} \left(p_{j} - c\right)\right)^{2}}{γ}`],
  ["-x[i]*2", String.raw`-x_{i} \cdot 2`],
])("the TeX of %s keeps its grouping", (tax, tex) => {
  expect(equationsOf(definitionOf({ name: "m", tax }))).toEqual([String.raw`\text{tax} = ${tex}`]);
});

test("a witness shows the messages that led to it", () => {
  const witness = kept.results.find(({ counterexample }) => counterexample?.market.goods.length === 1).counterexample;
  const [{ name: good }] = witness.market.goods;
  const table = (value) =>
    Object.fromEntries(witness.market.agents.map(({ name }, at) => [name, { [good]: `${value + at}` }]));
  const [, past] = caseTables({ ...witness, past: [{ theta: "1/7", x: table(1), p: table(5) }] });
  expect(past.rows).toEqual([
    ["1", "1/7", good, expect.stringMatching(/^\(1, 2, 3/), expect.stringMatching(/^\(5, 6, 7/)],
  ]);
});

test("a run of one's own mechanism gets the general warnings, and a page with no word of the paper", () => {
  const out = scratch();
  const { name: _, ...definition } = findTarget({ reading: "repaired" }).mechanism.definition.document;
  // Four agents with U = 9x − x²/2 share 4 units at the multiplier 8.
  const market = formulaMarket({ g: 4 }, Array(4).fill("9*g - g^2/2"), { parameters: { maxPrice: 2 } });
  const mechanism = scratchFile("mine.json", definition);
  const { stdout } = mechcheck([
    "run",
    scratchFile("m.json", market),
    "--mechanism",
    mechanism,
    "--steps",
    1,
    "--out",
    out,
  ]);
  expect(stdout).toMatch(/: 1 step under.*multiplier of g, 8, is above M = 2.*add up to only 1\.5,/s);
  expect(stdout + everythingIn(out)).not.toMatch(/paper|Kakhbod|at no step/i);
});
