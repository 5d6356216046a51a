/** Properties as a user would write them: plain fast-check, on the library's exports alone. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import Fraction from "fraction.js";
import { describe, expect, test, vi } from "vitest";
import {
  assertConforms,
  audit,
  exact,
  loadMechanism,
  markets,
  mechanism,
  profiles,
  solve,
  stationaryProfiles,
} from "../src/index.js";
import { scratch } from "./support/cli.js";

const seeded = (numRuns, seed = 1) => ({ seed, numRuns });
const sum = (texts) => texts.map(exact).reduce((a, b) => a.add(b), exact("0"));
const budget = (reading, profile) => sum(Object.values(mechanism(reading).taxes(profile).taxes));
const column = (table, good) => Object.values(table).flatMap((row) => row[good] ?? []);
const isFeasible = ({ market, state }) =>
  market.goods.every(({ name, capacity }) => sum(column(state.x, name)).lte(exact(capacity)));
const termsOf = ({ agents }) => agents.flatMap(({ utility }) => Object.values(utility));

/** U − t of an agent with quadratic utilities. */
function payoff(reading, profile, { name, utility }) {
  const worth = Object.entries(utility).map(([good, { a, b = "0" }]) => {
    const x = exact(profile.state.x[name][good]);
    return exact(a).sub(exact(b).mul(x).div(2)).mul(x);
  });
  return worth.reduce((a, b) => a.add(b)).sub(exact(mechanism(reading).taxes(profile).taxes[name]));
}

test("as intended, the taxes of a feasible profile sum to zero", () => {
  fc.assert(
    fc.property(profiles({ feasible: true }), (profile) => budget("intended", profile).equals(0)),
    seeded(100),
  );
});

test("under a mechanism from a file, they sum to zero over capacity too", async () => {
  const mine = await loadMechanism("fixtures/mechanisms/redesigned.yaml");
  fc.assert(
    fc.property(
      profiles({ mechanism: mine, feasible: false }),
      (profile) => !isFeasible(profile) && budget(mine, profile).equals(0),
    ),
    seeded(40),
  );
});

test.each(["intended", "redesigned"])(
  "under %s nobody gains by leaving a stationary profile, or by staying out",
  (reading) => {
    fc.assert(
      fc.property(stationaryProfiles({ reading, families: ["linear", "quadratic"] }), (profile) => {
        for (const best of Object.values(mechanism(reading).deviations(profile).deviations))
          expect(best).toMatchObject({ gain: "0", certified: true });
        return profile.market.agents.every((agent) => payoff(reading, profile, agent).gte(0));
      }),
      seeded(25),
    );
  },
);

test("the optimum of a market is feasible, and a step stays in the message space", () => {
  fc.assert(
    fc.property(markets({ agents: [3, 6], goods: 2, families: ["quadratic", "log"] }), (market) =>
      isFeasible({ market, state: { x: solve(market).allocation } }),
    ),
    seeded(20),
  );
  fc.assert(
    fc.property(profiles({ agents: { max: 5 }, goods: [1, 2] }), (profile) => {
      const { p } = mechanism("repaired").step(profile);
      const highest = exact(profile.market.parameters.maxPrice);
      return Object.values(p)
        .flatMap(Object.values)
        .every((bid) => exact(bid).gte(0) && exact(bid).lte(highest));
    }),
    seeded(20),
  );
});

describe("under plain fc.assert, a failure shrinks to a small case that still meets the options", () => {
  const shrunk = (arbitrary, holds, seed) =>
    fc.check(fc.property(arbitrary, holds), seeded(300, seed)).counterexample[0];
  const sizeOf = ({ market }) => [market.goods.length, market.agents.length];

  test.each([1, 2, 3])("budget balance as printed, from seed %i", (seed) => {
    const profile = shrunk(
      profiles({ reading: "printed", feasible: true }),
      (each) => budget("printed", each).equals(0),
      seed,
    );
    expect([...sizeOf(profile), profile.state.n, isFeasible(profile)]).toEqual([1, 4, 1, true]);
  });

  // No market of zeros and ones fails these, so only the passes can shrink them.
  test.each([1, 2, 3])("a tax above 100, with log utilities only, from seed %i", (seed) => {
    const isLow = (each) => Object.values(mechanism("repaired").taxes(each).taxes).every((tax) => exact(tax).lte(100));
    const profile = shrunk(profiles({ reading: "repaired", feasible: true, families: ["log"] }), isLow, seed);
    expect([...sizeOf(profile), isFeasible(profile)]).toEqual([1, 3, true]);
    expect(new Set(termsOf(profile.market).map(({ family }) => family))).toEqual(new Set(["log"]));
  });

  test.each([1, 2, 3])("a stationary profile with two holders and a bid above 1, from seed %i", (seed) => {
    const isPlain = ({ market, state }) =>
      market.goods.every(
        ({ name }) =>
          column(state.x, name).filter((x) => x !== "0").length < 2 || exact(column(state.p, name)[0]).lte(1),
      );
    const profile = shrunk(stationaryProfiles(), isPlain, seed);
    expect(sizeOf(profile)).toEqual([1, 4]);
    expect(Object.values(mechanism("intended").deviations(profile).deviations).map(({ gain }) => gain)).toEqual([
      "0",
      "0",
      "0",
      "0",
    ]);
  });

  test("the least sizes asked for are kept, and a market shrinks too", () => {
    expect(sizeOf(shrunk(profiles({ agents: [6, 9], goods: [2, 3] }), () => false, 1))).toEqual([2, 6]);
    const market = shrunk(markets(), ({ goods }) => goods.every(({ capacity }) => exact(capacity).lt(5)), 1);
    expect(sizeOf({ market })).toEqual([1, 3]);
  });
});

test("values are plain decimals, and formulas come only when asked for", () => {
  for (const arbitrary of [profiles(), stationaryProfiles(), profiles({ reading: "redesigned" })]) {
    for (const { market, state } of fc.sample(arbitrary, seeded(15)))
      expect(JSON.stringify([market.goods, termsOf(market), state])).not.toMatch(/\d\/\d|\*/);
  }
  const [{ agents }] = fc.sample(markets({ families: ["formula"] }), seeded(1));
  expect(agents.map(({ utility }) => typeof utility)).toEqual(agents.map(() => "string"));
});

test("exact reads what fraction.js cannot", () => {
  expect(exact("1e-30")).toBeInstanceOf(Fraction);
  expect(
    exact("1e-30")
      .mul(10n ** 30n)
      .add(exact("-3/7"))
      .toFraction(),
  ).toBe("4/7");
});

test.each([
  [() => profiles({ feasable: true }), 'Did you mean "feasible"'],
  [() => markets({ agents: [5, 4] }), "from 5 to"],
  [() => profiles({ reading: "printed", agents: 3 }), "from 4 to"],
  [() => profiles({ goods: { least: 1 } }), 'Unknown option "least"'],
  [() => profiles({ families: ["logs"] }), 'Did you mean "log"'],
  [() => stationaryProfiles({ reading: "intended", mechanism: { tax: "0" } }), "not both"],
  [() => mechanism({ tax: "x[i]^3" }), "degree 3"],
  [() => mechanism("mine.yaml"), "await loadMechanism"],
  [() => profiles({ mechanism: Promise.resolve({ tax: "0" }) }), "await loadMechanism"],
  [() => profiles({ agents: "4" }), "agents must be a count"],
  [() => assertConforms(mechanism(), { claims: "budget-balance" }), "claims must be a list"],
  [() => assertConforms(mechanism(), { exact: "no" }), "exact must be true or false"],
  [() => solve({}, { digits: 3 }), 'Unknown option "digits"'],
  [() => audit({ claim: "budget-balance" }), 'Did you mean "claims"'],
])("a wrong option is an error: %#", async (call, message) => {
  await expect((async () => call())()).rejects.toThrow(message);
});

test("assertConforms warns of a family, or an option, that it cannot act on", async () => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  await assertConforms({ step: mechanism().step, families: ["linear", "formulas"] }, { runs: 2, exact: true });
  expect(warn.mock.calls.map(([text]) => text)).toEqual([
    expect.stringContaining('"formulas", which is not checked'),
    expect.stringContaining("exact has no effect"),
  ]);
  warn.mockRestore();
});

test("audit gives what report.json holds, and writes it only if asked", async () => {
  const options = { mechanism: { name: "fee", tax: "x[i]" }, claims: ["budget-balance"], runs: 30 };
  const report = await audit(options);
  expect(report.results).toMatchObject([{ reading: "fee", verdict: "refuted" }]);
  expect(existsSync("mechcheck-out")).toBe(false);
  const out = scratch();
  await audit({ ...options, out });
  expect(JSON.parse(readFileSync(join(out, "report.json"), "utf8"))).toEqual(report);
});
