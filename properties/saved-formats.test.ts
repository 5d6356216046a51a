/** What an earlier release saved must still open. */

import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compareWithBaseline } from "../src/report/baseline.js";
import { mechcheck, readJson, scratch } from "./support/cli.js";

describe.each(readdirSync("fixtures/saved"))("%s", (version) => {
  const saved = (name) => `fixtures/saved/${version}/${name}.json`;

  test("counterexamples replay", () => {
    expect(mechcheck(["replay", saved("of-the-paper")])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("the optimum repels"),
    });
    expect(
      mechcheck(["replay", saved("of-an-implementation"), "--", "python3", "fixtures/implementations/mechanism.py"])
        .status,
    ).toBe(0);
  });

  test("their markets solve", () => {
    expect(JSON.parse(mechcheck(["solve", saved("of-the-paper"), "--json"]).stdout).multipliers).toEqual({ g1: "0.5" });
  });

  test("reports merge, and serve as baselines", () => {
    const out = scratch();
    expect(
      mechcheck(["merge", saved("shard-1"), saved("shard-2"), "--out", out, "--baseline", saved("shard-1")]).status,
    ).toBe(0);
    expect(readJson(out, "report.json").results).toMatchObject([
      { verdict: "refuted", generated: 20, counterexample: { failure: "penalty-kept" } },
    ]);
  });
});

test("a claim that another release left unrefuted may be proved, and nothing else may change", () => {
  const results = (...verdicts) => verdicts.map((verdict, at) => ({ claim: `${at}`, reading: "intended", verdict }));
  const report = { version: "2", results: results("proved", "refuted", "unrefuted") };
  const changed = (version) =>
    compareWithBaseline(report, { version, results: results("unrefuted", "unrefuted", "proved") }).changes.map(
      ({ claim }) => claim,
    );
  expect([changed("1"), changed("2"), changed(undefined)]).toEqual([
    ["1", "2"],
    ["0", "1", "2"],
    ["0", "1", "2"],
  ]);
});
