import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { toDouble } from "../src/arithmetic/rational.js";
import { exact, formulaMarket, startOf } from "./support/cases.js";
import { interrupted, mechcheck, readJson, scratch, scratchFile } from "./support/cli.js";

const MARKET = "fixtures/markets/four-agents.yaml";
const FOUR = [4, 5, 6, 7].map((a) => `${a}*g - g^2/2`);

function json(...words) {
  const { status, stdout, stderr } = mechcheck([...words, "--json"]);
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), stderr };
}

test("solve prints the optimum as the contract has it", () => {
  expect(json("solve", MARKET)).toMatchObject({
    allocation: { north: { power: "1" }, west: { power: "4" } },
    multipliers: { power: "3" },
    welfare: "45",
  });
});

test("θ is chosen to settle a market in which one agent takes a whole good", () => {
  const { stdout } = mechcheck(["run", "fixtures/published/fisher.json", "--reading", "redesigned", "--steps", "100"]);
  expect(Number(/no demand is more than (\S+) from/.exec(stdout)[1])).toBeLessThan(1e-6);
});

test("the built command reads legacy code pages, and refuses damaged UTF-8", () => {
  const table = (name) => `agent,good,capacity,utility\n${name},g,1,x\n`;
  for (const [name, page] of [
    ["Северный район", "cp1251"],
    ["Zoë", "cp1252"],
  ]) {
    expect(json("solve", scratchFile("m.csv", iconv.encode(table(name), page))).allocation).toEqual({
      [name]: { g: "1" },
    });
  }
  const damaged = Buffer.concat([Buffer.from(table("Zoë Müller")), Buffer.from([0xff])]);
  expect(mechcheck(["solve", scratchFile("m.csv", damaged)])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("line 3"),
  });
});

test("--steps N ends at step N + 1, and the first step's imbalance is reported", () => {
  const { state, taxes, budgetOff, overCapacity, market } = json("run", MARKET, "--steps", 1);
  expect([state.n, state.kappa, market.start.p.north.power]).toEqual([2, "1.5", "1"]);
  expect([budgetOff.ranges, overCapacity.ranges]).toEqual([[[2, 2]], [[2, 2]]]);
  expect(
    Object.values(taxes)
      .reduce((sum, tax) => sum.add(exact(tax)), exact(0))
      .valueOf(),
  ).toBeCloseTo(1999997.0000005, 6);
});

test.each(["water-filling", "search-effort", "dispatch", "fisher"])(
  "run works on %s, and says which defaults it took",
  (name) => {
    const { state, stderr, kkt } = json("run", `fixtures/published/${name}.json`, "--steps", 10);
    expect(state.n).toBe(11);
    expect(stderr).toMatch(/gamma = .*maxPrice = /);
    expect(Object.keys(kkt)).toEqual(["stationarity", "feasibility", "slackness"]);
  },
);

test("with 1/κ the error stays near a third, and with 1/θ it falls", () => {
  const market = scratchFile(
    "m.json",
    formulaMarket({ g: 10 }, FOUR, {
      parameters: { gamma: 100, maxPrice: 10, theta: "n^(-1/10)" },
      start: { p: startOf(1, 2, 1, 2) },
    }),
  );
  const [intended, repaired] = ["intended", "repaired"].map((reading) =>
    json("run", market, "--steps", 30_000, "--precision", 20, "--reading", reading),
  );
  expect([intended.convergence, repaired.convergence]).toEqual(["not-falling", "falling"]);
  expect(intended.traps).toEqual([{ trap: "optimum-repels", message: expect.stringContaining("is past that point") }]);
  expect([Number(repaired.distance) < 0.03, repaired.budgetOff.count, repaired.traps]).toEqual([true, 0, []]);
});

test.each([
  [{ start: { p: startOf(0, 0, 0, 0) } }, "zero-opening-bids"],
  [{ parameters: { maxPrice: 1 } }, "multiplier-above-m"],
  [{}, "slow-step-size"],
])("the trap in %j is named", (rest, trap) => {
  expect(
    json("run", scratchFile("m.json", formulaMarket({ g: 10 }, FOUR, rest)), "--steps", 20).traps.map(
      (each) => each.trap,
    ),
  ).toContain(trap);
});

test("U(0) is shifted if finite, and individual rationality left out if not", () => {
  const { payoffs, stderr } = json(
    "run",
    scratchFile("m.json", formulaMarket({ g: 3 }, ["100 + log(1 + g)", "log(1 + g)", "log(g)", "g"])),
    "--steps",
    3,
  );
  expect([payoffs.a1, payoffs.a3]).toEqual([payoffs.a2, null]);
  expect(stderr).toMatch(/not zero for a1.*not finite for a3/s);
});

test.each([
  [["run", "fixtures/published/search-effort-coupled.json"], "at least three"],
  [["run", "fixtures/published/dispatch.json", "--reading", "printed"], "0/0"],
  [["run", MARKET, "--theta", "0.5"], "breaks (3)"],
  [["run", MARKET, "--precision", 901], "limit of 900"],
  [["solve", "nowhere.yaml"], "nowhere.yaml: cannot be read"],
  [["check", "--trace", "t.csv"], "--market"],
])("%j is exit 2", (words, cause) => {
  expect(mechcheck(words)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
});

describe("a trajectory", () => {
  const out = scratch();
  const document = formulaMarket({ g: 10 }, [...FOUR.slice(0, 3), "9*log(1 + g)"]);
  ["=1+1", "constructor", "__proto__", 'Zoë, "Ltd"'].forEach((name, at) => {
    document.agents[at].name = name;
  });
  const market = scratchFile("m.json", document);
  mechcheck(["run", market, "--steps", 30, "--out", out]);
  const rows = parse(readFileSync(join(out, "trajectory.csv"), "utf8"), { columns: true });
  const csv = (all, delimiter = ",") =>
    [Object.keys(all[0]), ...all.map(Object.values)]
      .map((cells) => cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(delimiter))
      .join("\r\n");
  const numbers = (change) =>
    rows.map((row) => ({
      ...row,
      ...Object.fromEntries(["theta", "kappa", "x", "p", "w", "tax"].map((key) => [key, change(row[key])])),
    }));

  function checked(name, content, ...flags) {
    const folder = scratch();
    return {
      ...mechcheck(["check", "--trace", scratchFile(name, content), "--market", market, "--out", folder, ...flags]),
      folder,
    };
  }

  test("has a row for each step and pair, and no spreadsheet formula", () => {
    expect([rows.length, rows[0].agent]).toEqual([31 * 4, "'=1+1"]);
    expect(Object.keys(readJson(out, "run.json").taxes)).toEqual(document.agents.map(({ name }) => name));
  });

  test.each([
    ["as written", "t.csv", readFileSync(join(out, "trajectory.csv")), []],
    [
      "in doubles, as JSON Lines",
      "t.jsonl",
      numbers(Number)
        .map((row) => JSON.stringify(row))
        .join("\n"),
      [],
    ],
    [
      "in UTF-16, with a title, semicolons and decimal commas",
      "t.csv",
      iconv.encode(
        `My run\n\n${csv(
          numbers((text) => text.replace(".", ",")),
          ";",
        )}`,
        "utf-16",
      ),
      [],
    ],
    ["rounded to seven digits", "t.csv", csv(numbers((text) => Number(text).toPrecision(7))), ["--digits", 7]],
  ])("is accepted by check %s", (_, name, content, flags) => {
    expect(checked(name, content, ...flags)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/conforms-taxes +unrefuted +Of 31.*conforms-step +unrefuted +Of 30/s),
    });
  });

  test("that was rounded gets a hint, and no diagnosis", () => {
    const { status, stdout } = checked("t.csv", csv(numbers((text) => Number(text).toPrecision(7))));
    expect([status, stdout.includes("--digits"), stdout.includes("Diagnosis")]).toEqual([1, true, false]);
  });

  test.each(["x", "p", "w", "tax", "kappa"])("with one %s altered, departs at that step", (key) => {
    const altered = rows.map((row, at) =>
      row.n === "17" && (key === "kappa" || at % 4 === 1) ? { ...row, [key]: `${Number(row[key]) + 0.01}` } : row,
    );
    const { status, stdout } = checked("t.csv", csv(altered));
    expect([status, stdout]).toEqual([1, expect.stringContaining("Step 17 (")]);
  });

  test("of another reading is recognised, a NaN is a finding, and a gap is bad input", () => {
    const steps = rows.map(({ tax: _, ...row }) => row);
    expect(checked("t.csv", csv(steps), "--reading", "repaired").stdout).toContain("the weight 1/κ");
    expect(checked("t.csv", csv(steps.with(9, { ...steps[9], x: "NaN" })))).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("is NaN"),
    });
    expect(checked("t.csv", csv(steps.filter(({ n }) => n !== "5")))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("step 6 follows step 4"),
    });
    expect(checked("t.csv", csv(steps.toSpliced(9, 1)))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no value for agent "constructor"'),
    });
  });
});

test("a signal breaks off a long step, and the steps before it are kept", async () => {
  const goods = Array.from({ length: 20 }, (_, at) => `g${at}`);
  // Each agent's cost is so convex that its search for a best response runs to the limit of boxes.
  const utility = `-(${goods.join(" + ")} - 9.5)^2`;
  const capacities = Object.fromEntries(goods.map((good) => [good, 1]));
  const parameters = { gamma: 1, maxPrice: 10 };
  const file = scratchFile("slow.json", formulaMarket(capacities, Array(4).fill(utility), { parameters }));
  const out = scratch();
  const isRunning = () => readdirSync(out).some((name) => name.startsWith(".trajectory")) && ++looks > 3;
  let looks = 0;
  expect(await interrupted(["run", file, "--precision", 10, "--out", out], "SIGTERM", isRunning)).toBe(143);
  expect(readJson(out, "run.json")).toMatchObject({ partial: true, stopped: "it was interrupted", state: { n: 1 } });
  expect(existsSync(join(out, "trajectory.csv"))).toBe(true);
  expect(readdirSync(out).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

test("a large run keeps its last state through a signal, with or without time for a summary", async () => {
  const rows = Array.from({ length: 2001 }, (_, at) => `a${at},g,100,linear,1`);
  const [file, out] = [scratchFile("large.csv", ["agent,good,capacity,family,a", ...rows].join("\n")), scratch()];
  const hasStepsOnDisk = () => readdirSync(out).some((name) => statSync(join(out, name)).size > 10_000);
  expect(await interrupted(["run", file, "--precision", 5, "--out", out], "SIGINT", hasStepsOnDisk)).toBe(130);
  const { partial, state } = readJson(out, "run.json");
  expect([partial, Object.keys(state.x).length]).toEqual([true, 2001]);
  expect(parse(readFileSync(join(out, "trajectory.csv")))).toHaveLength(1 + 2001 * state.n);
});

test("a utility that is 0·∞ at zero has its limit for U(0)", () => {
  const file = scratchFile("entropy.json", formulaMarket({ g: 1 }, Array(4).fill("-g*log(g)")));
  const { notes, state, taxes, payoffs } = json("run", file, "--steps", 3, "--reading", "repaired");
  const x = Number(state.x.a1.g);
  expect(notes).toEqual([]);
  expect(Number(payoffs.a1)).toBeCloseTo(-x * Math.log(x) - toDouble(exact(taxes.a1)), 9);
});
