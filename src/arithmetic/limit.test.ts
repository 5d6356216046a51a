import { expect, test } from "vitest";
import { parseFormula } from "../input/formula.js";
import { doubles } from "./double.js";
import { floatingPoint } from "./floating-point.js";
import { intervals, point } from "./interval.js";
import { compileWithLimits, differentiateWithLimits } from "./limit.js";
import { ratio, toDouble } from "./rational.js";

const NAMES = new Map([
  ["x", 0],
  ["y", 1],
]);
const wide = floatingPoint(30);

// Each row: a formula, a point of the boundary, its limit there, and the limit of its slope in x.
test.each([
  ["-x*log(x)", [0, 1], 0, Number.POSITIVE_INFINITY],
  ["-x*log(x) - (1 - x)*log(1 - x)", [1, 1], 0, Number.NEGATIVE_INFINITY],
  ["x*log(1 + y/x) + y", [0, 2], 2, Number.POSITIVE_INFINITY],
  ["y*log(1 + 2*x/y)", [3, 0], 0, 0],
  ["x*y/(x + y)", [0, 0], 0, 1 / 4],
  ["y*(1 - exp(-x/y)) + x", [1, 0], 1, 1],
  ["1 - (1 - exp(-x))/x", [0, 1], 0, 1 / 2],
  ["1 - (1 - exp(-7*x/3))/(7*x/3)", [0, 1], 0, 7 / 6],
  ["-log(1 + x)/x", [0, 1], -1, 1 / 2],
  ["3*x - x*sqrt(x)", [0, 1], 0, 3],
  ["y*atan(x/y) + x", [1, 0], 1, 1],
  ["atan(2*x)/x + x", [0, 1], 2, 1],
  ["x*atan(y/x)", [0, 1], 0, Math.PI / 2],
  ["x*atan(1 + x*log(x))", [0, 1], 0, Math.PI / 4],
  ["0*log(x) + y", [0, 5], 5, 0],
  ["-x^x", [0, 1], -1, Number.POSITIVE_INFINITY],
  ["log(x) - log(x + x*y)", [0, 0], 0, 0],
  ["log(x) - log(x + y)/2", [0, 0], Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY],
])("%s at %j has the limit %d, and the slope %d", (text, at, value, slope) => {
  const { expression } = parseFormula(text, NAMES);
  for (const real of [doubles, wide]) {
    const where = at.map(real.integer);
    expect(real.toNumber(compileWithLimits(real, expression)(where))).toBeCloseTo(value, 14);
    expect(real.toNumber(differentiateWithLimits(real, expression, 1)(where).gradient[0])).toBeCloseTo(slope, 14);
  }
  const enclose = () => compileWithLimits(intervals, expression)(at.map((y) => point(ratio(y))));
  if (Number.isFinite(value)) expect(Object.values(enclose()).map(toDouble)).toEqual([value, value]);
  else expect(enclose).toThrow();
});
