import { spawn, spawnSync } from "node:child_process";
import { closeSync, existsSync, mkdirSync, openSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stepsOf } from "../scripts/docs/steps.js";
import { CLI, mechcheck, scratch } from "./support/cli.js";

const MARKET = "fixtures/markets/four-agents.yaml";
const read = (...path) => readFileSync(join(...path), "utf8");

test("every package that the bundles name has its terms shipped, and mathjs its NOTICE", () => {
  const shipped = read("dist/THIRD-PARTY-LICENSES.txt");
  const bundles = readdirSync("dist").filter((name) => name.endsWith(".js"));
  const origins = /^\/\/ .*node_modules\/((?:@[^/\n]+\/)?[^/\n]+)\//gm;
  const names = new Set(bundles.flatMap((name) => [...read("dist", name).matchAll(origins)].map((match) => match[1])));
  expect(names).toContain("mathjs");
  const sections = shipped.split(/^={80}\n(?=.*\n={80}$)/m);
  for (const name of names)
    expect(
      sections.find((text) => text.startsWith(`${name} `)),
      name,
    ).toMatch(/permission|redistribution/i);
  expect(shipped).toContain(read("node_modules/mathjs/NOTICE").trim());
});

test("a missing example is an error with a hint; `examples` copies it out, and overwrites nothing", () => {
  const cwd = scratch();
  const there = (...words) => spawnSync(process.execPath, [CLI, ...words], { cwd, encoding: "utf8" });
  expect(there("solve", MARKET)).toMatchObject({ status: 2, stderr: expect.stringContaining("mechcheck examples") });
  expect(there("solve", "fixtures/markets/mine.yaml").stderr).not.toContain("examples");

  mkdirSync(join(cwd, "reports"));
  writeFileSync(join(cwd, "reports/report.json"), "mine");
  expect(there("examples")).toMatchObject({ status: 0, stderr: expect.stringContaining("report.json differs") });
  expect([read(cwd, MARKET), read(cwd, "reports/report.json")]).toEqual([read(MARKET), "mine"]);
  expect(existsSync(join(cwd, "fixtures/saved"))).toBe(false);
});

test.each([
  [0, ["run", "fixtures/published/dispatch.json", "--steps", "1"]],
  [1, ["replay", "fixtures/saved/version-1/of-the-paper.json"]],
  [2, ["solve", "nothing.json"]],
  [2, ["--no-such-flag"]],
])("with both outputs closed, the exit code is still %i for %j", async (code, words) => {
  const child = spawn(process.execPath, [CLI, ...words]);
  child.stdout.destroy();
  child.stderr.destroy();
  expect(await new Promise((done) => child.on("close", done))).toBe(code);
});

test.runIf(existsSync("/dev/full"))("results lost to a full disk are neither a success nor a finding", () => {
  const full = openSync("/dev/full", "w");
  const ended = spawnSync(process.execPath, [CLI, "vectors"], { stdio: ["ignore", full, "pipe"], encoding: "utf8" });
  closeSync(full);
  expect(ended).toMatchObject({ status: 2, stderr: expect.stringContaining("standard output cannot be written") });
});

test("junit.xml has only attributes that junit-10.xsd allows, and no claim's observation repeats another's", () => {
  const out = scratch();
  const claims = ["--claim", "budget-balance", "--claim", "tax-defined", "--reading", "repaired", "--runs", 3];
  mechcheck(["audit", ...claims, "--jobs", 1, "--out", out, "--observations", join(out, "seen.jsonl")]);
  const attributesOf = (tag) =>
    read(out, "junit.xml")
      .match(`<${tag} .*`)[0]
      .match(/\w+(?==")/g);
  expect(attributesOf("testsuites")).toEqual(["name", "tests", "failures", "errors"]);
  expect(attributesOf("testsuite")).toEqual(["name", "tests", "failures", "errors", "skipped"]);

  const seen = read(out, "seen.jsonl")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(new Set(seen.map(({ property }) => property)).size).toBe(2);
  for (const { property, representation } of seen) expect(representation).toContain(property);
});

const fenced = (language, ...lines) => [`\`\`\`${language}`, ...lines, "```", ""].join("\n");

test.each([
  [
    fenced("sh", "# why", "a \\", "  b   # exits 1", "", "c <<END", "d", "END"),
    ["1 a \\\n  b   # exits 1", "0 c <<END\nd\nEND"],
  ],
  [fenced("console", "$ a", "its output", "$ b"), ["0 a", "0 b"]],
  [
    `<!-- ci: z -->\n<!-- ci: 3600 => 2 -->\n${fenced("sh", "a 3600")}${fenced("sh", "b 3600")}`,
    ["0 z", "0 a 2", "0 b 3600"],
  ],
  [
    fenced("yaml", "jobs:", "  - run: a", "  - run: |", "      b", "      c", "  - path: |", "      d"),
    ["0 a", "0 b", "0 c"],
  ],
  [`Save it as \`m.yaml\`:\n\n${fenced("yaml", "goods:")}${fenced("json", "{}")}`, ["m.yaml"]],
  [`<!-- ci: excerpt -->\n${fenced("ts", "…")}${fenced("python", "# m.py", "pass")}`, ["m.py", "0 python3 m.py"]],
])("the steps of a page of the manual are found: %j", (page, expected) => {
  expect(stepsOf(page).map((step) => step.name ?? `${step.exit} ${step.text}`)).toEqual(expected);
});

test("a page can neither skip a command nor keep a stand-in for nothing", () => {
  expect(() => stepsOf(`<!-- ci: excerpt -->\n${fenced("sh", "a")}`)).toThrow("stand-in");
  expect(() => stepsOf(`<!-- ci: b => c -->\n${fenced("sh", "a")}`)).toThrow('no "b"');
});
