import { readFileSync } from "node:fs";
import { Decimal } from "decimal.js";
import { describe, expect, test } from "vitest";
import { exact, formulaMarket } from "../../../properties/support/cases.js";
import { toDouble } from "../../arithmetic/rational.js";
import { readMarket } from "../../input/market.js";
import { readMarketFile } from "../../input/market-file.js";
import { parseJson } from "../../input/tree.js";
import { tableDocument } from "../document.js";
import { solveOptimum } from "./optimum.js";

const answers = JSON.parse(readFileSync("fixtures/published/answers.json", "utf8"));

test.each(Object.keys(answers))("%s matches its published answer", async (name) => {
  const market = await readMarketFile(`fixtures/published/${name}.json`);
  const optimum = solveOptimum(market);
  const found = tableDocument(market, optimum.allocation);
  for (const [agent, goods] of Object.entries(answers[name].allocation)) {
    for (const [good, x] of Object.entries(goods))
      expect(Math.abs(toDouble(exact(found[agent][good])) - x)).toBeLessThanOrEqual(answers[name].tolerance);
  }
  for (const residual of Object.values(optimum.residuals)) expect(residual.toNumber()).toBeLessThan(1e-40);
});

const solve = (capacities, formulas, precision) =>
  solveOptimum(readMarket(parseJson("test", JSON.stringify(formulaMarket(capacities, formulas)))), precision);

function expectClose(actual, expected, digits = 45) {
  const truth = exact(expected);
  expect(
    actual
      .sub(truth)
      .abs()
      .lte(truth.abs().mul(exact(`1e-${digits}`))),
    `${toDouble(actual)} against ${expected}`,
  ).toBe(true);
}

describe("optima known in closed form", () => {
  // Each row: capacities, formulas, the allocation good by good (null where it is not unique), and the multipliers.
  test.each([
    ["spare capacity", { g: 10 }, ["2*g - g^2", "4*g - g^2"], [[1, 2]], [0]],
    ["a corner that only just binds", { g: 1 }, ["2*g - g^2/2", "g - g^2/2"], [[1, 0]], [1]],
    ["tied linear utilities", { g: 6 }, ["2*g", "2*g", "g"], [[null, null, 0]], [2]],
    ["one agent", { g: 4 }, ["sqrt(g)"], [[4]], ["1/4"]],
    ["log x", { g: 6 }, ["log(g)", "2*log(g)", "3*ln(g)"], [[1, 2, 3]], [1]],
    ["−1/x", { g: 3 }, ["-1/g", "-4/g"], [[1, 2]], [1]],
    ["entropy", { g: "1/2" }, ["-g*log(g) + g*log(1/4) + 3*g", "-g*log(g) + g*log(1/4) + 3*g"], [["1/4", "1/4"]], [2]],
    ["a tiny demand at an infinite slope", { g: "1.000000000000000001" }, ["g", "2e-9*sqrt(g)"], [[1, "1e-18"]], [1]],
    [
      "large and small scales",
      { g: "3e9", h: "3e-6" },
      ["log(g) + log(h)", "2*log(g*h)"],
      [
        ["1e9", "2e9"],
        ["1e-6", "2e-6"],
      ],
      ["1e-9", "1e6"],
    ],
    ["saturated exponentials", { g: "3e5" }, ["1 - exp(-g)", "2 - 2*exp(-g/2)"], [["1e5", "2e5"]], [0]],
    [
      "a flat direction",
      { g: 2, h: 2 },
      ["log(1 + g + h)", "log(1 + g + h)"],
      [
        [null, null],
        [null, null],
      ],
      ["1/3", "1/3"],
    ],
    ["a flat optimum with capacity to spare", { g: 5, h: 5 }, ["-(g + h - 3)^2"], [[null], [null]], [0, 0]],
    [
      "a degenerate corner of a quadratic form",
      { g: 1, h: 1 },
      ["5*g + 5*h - g^2 - g*h - h^2", "2*g + 2*h - (g + h)^2"],
      [
        [1, 0],
        [1, 0],
      ],
      [2, 2],
    ],
    [
      "Cobb–Douglas",
      { g: 17, h: 17 },
      ["g^0.25*h^0.25", "4*g^0.25*h^0.25"],
      [
        [1, 16],
        [1, 16],
      ],
      ["1/4", "1/4"],
    ],
    [
      "constant returns, with one agent left out",
      { g: 4, h: 1 },
      ["sqrt(g*h)", "2*g^0.5*h^0.5"],
      [
        [0, 4],
        [0, 1],
      ],
      ["1/2", 2],
    ],
    [
      "CES",
      { g: 9, h: 16 },
      ["(sqrt(g) + sqrt(h))^2", "0.5*(sqrt(g) + sqrt(h))^2"],
      [
        [9, 0],
        [16, 0],
      ],
      ["7/3", "7/4"],
    ],
    [
      "CES with complements",
      { g: 2, h: 2 },
      ["log((g^-1 + h^-1)^-1)", "log((g^-1 + h^-1)^-1)"],
      [
        [1, 1],
        [1, 1],
      ],
      ["1/2", "1/2"],
    ],
    ["a quartic peak", { g: 5 }, ["-(g - 1)^4", "-(g - 2)^4"], [[null, null]], [0]],
    [
      "capacity zero",
      { g: 0, h: 1 },
      ["3*g + h", "log(1 + 8*g + h)*4"],
      [
        [0, 0],
        [0, 1],
      ],
      [16, 2],
    ],
    [
      "0·∞ from a weight of zero",
      { g: 3, h: 1 },
      ["log(g) + 0*log(h)", "2*log(g) + 3*log(h)"],
      [
        [1, 2],
        [0, 1],
      ],
      [1, 3],
    ],
    ["0/0 at a capacity of zero", { g: 0, h: 2 }, ["g*log(1 + h/g) + h", "h/2"], [[0], [2, 0]], [null, 1]],
    // The slopes are near 2·e^(−x) and 2·e^(−x/2): equal at x = c/3, up to a share e^(−x) of it.
    ...[600, 3000, 300_000].map((c) => [
      `logistic curves gone flat at ${c}`,
      { g: c },
      ["2/(1 + exp(-g))", "4/(1 + exp(-g/2))"],
      [[c / 3, (2 * c) / 3]],
      [],
    ]),
    [
      "flat curves whose slopes cancel",
      { g: 900 },
      ["2*exp(g)/(1 + exp(g))", "4*exp(g/2)/(1 + exp(g/2))"],
      [[300, 600]],
      [],
    ],
    [
      "flat curves beside a sated agent and one priced out",
      { g: 902 },
      ["2/(1 + exp(-g))", "4/(1 + exp(-g/2))", "4*g - g^2", "-g"],
      [[300, 600, 2, 0]],
      [],
    ],
    ["capacity zero at an infinite slope", { g: 0 }, ["sqrt(g)", "g"], [[0, 0]], [null]],
  ])("%s", (_, capacities, formulas, allocation, multipliers) => {
    const optimum = solve(capacities, formulas);
    for (const [good, demands] of allocation.entries())
      for (const [slot, x] of demands.entries()) if (x !== null) expectClose(optimum.allocation[good][slot], x);
    for (const [good, multiplier] of multipliers.entries()) {
      if (multiplier === null) expect(optimum.multipliers[good]).toBeNull();
      else expectClose(optimum.multipliers[good], multiplier);
    }
    expect(optimum.residuals.stationarity.toNumber()).toBeLessThan(
      1e-40 * Math.max(1, ...multipliers.map((value) => toDouble(exact(value ?? 0)))),
    );
    expect(optimum.residuals.feasibility.toNumber()).toBe(0);
  });
});

test("the precision asked for is delivered, for separable and coupled utilities", () => {
  const Wide = Decimal.clone({ precision: 320 });
  // 2·e^(−x) = e^(−(1 − x)) at x = (1 + ln 2)/2.
  const x = new Wide(2).ln().plus(1).div(2).toFixed();
  expectClose(solve({ g: 1 }, ["2 - 2*exp(-g)", "1 - exp(-g)"], 300).allocation[0][0], x, 298);
  expectClose(solve({ g: 1, h: 0 }, ["-2*exp(-g - h)", "-exp(-g - h)"], 120).allocation[0][0], x, 118);
});

test("power and bandwidth go to the best channel, though the formula is 0/0 for the rest", () => {
  // The form is that of CVXPY's example of power and bandwidth allocation.
  const formulas = [2, 2.2, 2.4, 2.6, 2.8].map((a) => `${a}*W*log(1 + ${a}*P/W)`);
  const { allocation, welfare } = solve({ P: 0.5, W: 1 }, formulas);
  expect(allocation.map((demands) => demands.map(toDouble))).toEqual([
    [0, 0, 0, 0, 0.5],
    [0, 0, 0, 0, 1],
  ]);
  expectClose(welfare, new (Decimal.clone({ precision: 60 }))(2.4).ln().times(2.8).toFixed());
});

test("a price of 10⁻¹²³ is found, with its allocation", () => {
  const formulas = [
    [10, 0.5],
    [20, 1],
    [5, 2],
  ].map(([a, b]) => `${a}*(1 - exp(-${b}*g))/(1 + exp(-${b}*g))`);
  const { allocation, multipliers } = solve({ g: 1000 }, formulas);
  // From mpmath.
  for (const [slot, x] of ["570.43836", "286.60547", "142.95616"].entries()) expectClose(allocation[0][slot], x, 7);
  expectClose(multipliers[0], "1.35e-123", 2);
});

test("a market with no finite welfare is refused", () => {
  expect(() => solve({ g: 0 }, ["log(g)", "g"])).toThrow("no finite value");
});
