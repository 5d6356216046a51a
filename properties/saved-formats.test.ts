/** What an earlier release saved must still open. */
import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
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
