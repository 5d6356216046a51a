import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv/dist/2020.js";
import { describe, expect, test } from "vitest";
import { interrupted, mechcheck, readJson, scratch, scratchFile, witnessesOf } from "./support/cli.js";

const QUICK = [
  "audit",
  "--claim",
  "budget-balance",
  "--claim",
  "equation-57",
  "--reading",
  "printed",
  "--reading",
  "repaired",
  "--runs",
  60,
];
const out = scratch();
const first = mechcheck([...QUICK, "--out", out]);
const report = readJson(out, "report.json");
const filesOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [name, readFileSync(join(folder, name), "utf8")]),
  );

test("an audit exits 0 whatever it finds, with no colour or progress when piped", () => {
  expect([first.status, first.stderr]).toEqual([0, ""]);
  expect(first.stdout).toMatch(/budget-balance +refuted \(60\) +proved \(60\)/);
  expect(first.stdout).not.toContain("\u001b");
  expect(readFileSync(join(out, "junit.xml"), "utf8")).toContain('tests="4" failures="0"');
});

test("one seed gives the same files, on one thread or two", () => {
  const again = scratch();
  mechcheck([...QUICK, "--jobs", 1, "--out", again]);
  expect(filesOf(again)).toEqual(filesOf(out));
});

describe("shards", () => {
  const shards = [1, 2, 3].map((index) => {
    const folder = scratch();
    mechcheck([...QUICK, "--shard", `${index}/3`, "--out", folder]);
    return join(folder, "report.json");
  });

  test("merge to the unsharded run", () => {
    const merged = scratch();
    expect(
      mechcheck(["merge", ...shards.toReversed(), "--out", merged, "--baseline", join(out, "report.json")]).status,
    ).toBe(0);
    expect(readJson(merged, "report.json")).toEqual(report);
    expect(filesOf(join(merged, "counterexamples"))).toEqual(filesOf(join(out, "counterexamples")));
  });

  test.each([
    [shards.slice(1), "missing: 1/3"],
    [[...shards, shards[0]], "1/3 is repeated"],
    [[...shards.slice(1), scratchFile("r.json", { ...readJson(shards[0]), seed: 2 })], "differ in the seed"],
    [[join(out, "report.json")], "not a shard"],
  ])("are refused unless they are one whole run: %#", (files, cause) => {
    expect(mechcheck(["merge", ...files, "--out", scratch()])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
  });
});

test("a verdict that differs from the baseline, in either direction, is exit 1, and GitHub is told", () => {
  const swapped = report.results.map((result) =>
    result.claim === "budget-balance"
      ? { ...result, verdict: result.verdict === "proved" ? "refuted" : "proved" }
      : result,
  );
  const [folder, summary] = [scratch(), scratchFile("summary.md", "")];
  const { status, stdout } = mechcheck(
    [...QUICK, "--out", folder, "--baseline", scratchFile("b.json", { ...report, results: swapped })],
    { env: { GITHUB_ACTIONS: "true", GITHUB_STEP_SUMMARY: summary } },
  );
  expect(status).toBe(1);
  expect(stdout).toContain("budget-balance (repaired) was refuted, and is now proved");
  expect(stdout.match(/^::error /gm)).toHaveLength(2);
  expect(readFileSync(summary, "utf8")).toContain("(printed) was proved, and is now refuted");
  expect(readFileSync(join(folder, "junit.xml"), "utf8")).toContain('failures="2"');
});

test("replay exits 1 while a case fails, and 0 under a reading that mends it", () => {
  const file = join(out, report.results[0].counterexample.file);
  expect(mechcheck(["replay", file])).toMatchObject({ status: 1, stdout: expect.stringContaining("the taxes sum to") });
  expect(mechcheck(["replay", scratchFile("c.json", { ...readJson(file), reading: "intended" })]).status).toBe(0);
  expect(mechcheck(["replay", scratchFile("c.json", { ...readJson(file), formatVersion: 2 })])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("newer"),
  });
});

test("a corpus is filled once, and what it remembers is not lost to a shallow search", () => {
  const [corpus, folder] = [scratch(), scratch()];
  for (const seed of [1, 2]) mechcheck([...QUICK, "--seed", seed, "--out", scratch(), "--corpus", corpus]);
  expect(readdirSync(corpus).filter((name) => name.startsWith("budget-balance.printed.imbalance."))).toHaveLength(1);
  const rare = witnessesOf(readJson("reports/report.json")).find(({ claim }) => claim === "individual-rationality");
  writeFileSync(join(corpus, "rare.json"), readFileSync(join("reports", rare.file)));
  mechcheck(["audit", "--claim", rare.claim, "--reading", "printed", "--runs", 1, "--out", folder, "--corpus", corpus]);
  expect(readJson(folder, "report.json")).toMatchObject({
    results: [{ verdict: "refuted", violations: 0 }],
    corpus: [{ file: "rare.json", status: "fails" }],
  });
});

describe("a run that ends early", () => {
  const DEEP = [
    "audit",
    "--claim",
    "slackness",
    "--claim",
    "equal-prices",
    "--reading",
    "intended",
    "--runs",
    10_000_000,
  ];

  test("by its time budget is partial, and no pass", () => {
    const unproved = ["audit", "--claim", "lemma-6", "--reading", "repaired", "--runs", 10_000_000];
    const folder = scratch();
    expect(mechcheck([...unproved, "--time-budget", 1, "--out", folder]).status).toBe(0);
    expect(readJson(folder, "report.json")).toMatchObject({
      partial: true,
      results: [{ claim: "lemma-6", verdict: "inconclusive" }],
    });
  });

  test.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ])("by %s leaves a valid report with its findings", async (signal, code) => {
    const folder = scratch();
    writeFileSync(join(folder, "mine.txt"), "keep");
    const hasObserved = () =>
      readdirSync(folder).some((name) => name.startsWith(".seen") && statSync(join(folder, name)).size > 0);
    expect(
      await interrupted([...DEEP, "--out", folder, "--observations", join(folder, "seen.jsonl")], signal, hasObserved),
    ).toBe(code);
    const partial = readJson(folder, "report.json");
    expect(partial).toMatchObject({ partial: true, results: [{ verdict: "inconclusive" }, { verdict: "refuted" }] });
    expect(existsSync(join(folder, partial.results[1].counterexample.file))).toBe(true);
    expect(readdirSync(folder).filter((name) => name.endsWith(".tmp") || name === "mine.txt")).toEqual(["mine.txt"]);
    const lines = readFileSync(join(folder, "seen.jsonl"), "utf8").trim().split("\n");
    expect(lines).toHaveLength(2 * partial.results[0].generated);
    expect(JSON.parse(lines[0])).toMatchObject({
      type: "test_case",
      property: "equal-prices (intended)",
      run_start: expect.any(Number),
    });
  });
});

test.each([
  [["audit", "--claim", "budget-balanse"], 'Did you mean "budget-balance"'],
  [["audit", "--reading", "repared"], 'Did you mean "repaired"'],
  [["audit", "--shard", "0/2"], "I from 1 to N"],
  [["audit", "--runs", "0"], "at least 1"],
  [["audit", "--runs", "1e9", "--out", join(scratchFile("file", ""), "below")], "cannot be written"],
  [["audit", "--baseline", "package.json"], "formatVersion"],
  [["audti"], "Did you mean audit"],
])("%j is exit 2", (words, cause) => {
  expect(mechcheck(words)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
});

describe("the audit in reports/", () => {
  const current = readJson("reports/report.json");
  const python = (script) => spawnSync("python3", ["-O", script], { encoding: "utf8" });

  test("meets its JSON Schemas", () => {
    const [isReport, isCounterexample] = ["report", "counterexample"].map((name) =>
      new Ajv({ strict: false }).compile(readJson(`schemas/${name}.schema.json`)),
    );
    expect(isReport(current)).toBe(true);
    expect(isReport({ ...current, results: [{}] })).toBe(false);
    for (const { file } of witnessesOf(current)) expect(isCounterexample(readJson("reports", file))).toBe(true);
  });

  test("still fails on replay, every file of it", () => {
    const { status, stdout } = mechcheck(["replay", "reports/counterexamples"]);
    expect(status).toBe(1);
    expect(stdout.match(/\.json: still fails/g)).toHaveLength(
      readdirSync("reports/counterexamples").filter((name) => name.endsWith(".json")).length,
    );
  });

  test.each(witnessesOf(current).map(({ file }) => join("reports", file.replace(/json$/, "py"))))(
    "%s confirms its violation with fractions alone",
    (script) => {
      expect(readFileSync(script, "utf8").match(/^(?:from|import) .*/gm)).toEqual([
        "from fractions import Fraction as F",
      ]);
      expect(python(script)).toMatchObject({ status: 0, stdout: expect.stringContaining("confirmed:") });
    },
  );
});
