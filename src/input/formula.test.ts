import fc from "fast-check";
import { derivative, evaluate, parse } from "mathjs";
import { expect, test } from "vitest";
import { doubles } from "../arithmetic/double.js";
import { differentiateInDoubles } from "../arithmetic/double-jet.js";
import { compile, formatExpression, formatFormula } from "../arithmetic/expression.js";
import { differentiate } from "../arithmetic/jet.js";
import { formatRational } from "../arithmetic/number-text.js";
import { ratio, rationals } from "../arithmetic/rational.js";
import { shapeOf } from "../market/curvature.js";
import { InputError } from "../market/input-error.js";
import { blocksOf } from "../market/utility.js";
import { parseFormula } from "./formula.js";

const XY = new Map([
  ["x", 0],
  ["y", 1],
]);
const valueAt = (text, names = XY, mark = "unknown") =>
  compile(doubles, parseFormula(text, names, mark).expression)([2, 3]);

const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom("x", "y", "2", "0.5"),
    fc.tuple(tie("formula"), fc.constantFrom(" + ", " - ", "*"), tie("formula")).map((parts) => parts.join("")),
    fc
      .tuple(
        tie("formula"),
        fc.constantFrom(
          "-(#)",
          "log(1 + (#)^2)",
          "exp(-(#)^2/9)",
          "atan(#)",
          "sqrt(1 + (#)^2)",
          "x/(1 + (#)^2)/y",
          "(1 + (#)^2)^-0.25",
          "2^(x/(1 + (#)^2))",
        ),
      )
      .map(([inner, outer]) => outer.replace("#", inner)),
  ),
}));

test("values and two derivatives agree with mathjs, and survive printing", () => {
  const at = { x: 0.7, y: 1.3 };
  const close = (ours, theirs) => expect(Math.abs(ours - theirs)).toBeLessThanOrEqual(1e-9 * (1 + Math.abs(theirs)));
  fc.assert(
    fc.property(formula, (text) => {
      const { expression } = parseFormula(text, XY);
      const reread = parseFormula(formatExpression(expression, ["x", "y"]), XY).expression;
      const slope = derivative(text, "x", { simplify: false });
      for (const jet of [differentiate(doubles, expression, 2), differentiateInDoubles(reread, 2)]) {
        const { value, gradient, hessian } = jet([at.x, at.y]);
        close(value, evaluate(text, at));
        close(gradient[0], slope.evaluate(at));
        close(hessian[0][1], derivative(slope, "y", { simplify: false }).evaluate(at));
      }
    }),
    { seed: 1, numRuns: 150 },
  );
});

/** With IEEE's negative zero, as mathjs has it. */
const signed = { ...doubles, neg: (a) => -a };
const POINTS = [
  { x: 0, y: 0 },
  { x: 0, y: 1.5 },
  { x: 0.75, y: 0 },
  { x: 0.75, y: 1.5 },
];

function agreesWithMathjs(text) {
  const [ours, theirs] = [compile(signed, parseFormula(text, XY).expression), parse(text)];
  // u^v is exp(v·ln u) for a variable v, so a negative u has no value, and 0^0 and its like are left to limits.
  const isRegular = (at) =>
    theirs
      .filter(({ op }) => op === "^")
      .every(({ args }) => {
        const [u, v] = args.map((part) => part.evaluate(at));
        return !/[xy]/.test(args[1]) || (Number.isFinite(u + v) && (u > 0 || (u === 0 && v > 0)));
      });
  for (const at of POINTS.filter(isRegular)) {
    const [value, expected] = [ours([at.x, at.y]), theirs.evaluate(at)];
    const agrees = Number.isFinite(expected)
      ? Math.abs(value - expected) <= 1e-9 * (1 + Math.abs(expected))
      : !Number.isFinite(value);
    if (!agrees) expect.fail(`${text} at (${at.x}, ${at.y}) is ${value}, and ${expected} in mathjs`);
  }
}

const OPERATORS = ["+", "-", "*", "/", "^"];

test("every order of up to four operators has mathjs's value, at zero too", () => {
  const extend = (text, operands) =>
    operands.length === 0
      ? []
      : OPERATORS.map((op) => text + op + operands[0]).flatMap((next) => [next, ...extend(next, operands.slice(1))]);
  const texts = [...extend("1", ["2", "x", "2", "y"]), ...extend("-x", ["y", "-2", "x"])];
  expect(texts).toContain("1/2*x^2");
  for (const text of texts) agreesWithMathjs(text);
});

test("and so have long chains with signs and brackets", () => {
  const operand = fc.constantFrom("x", "y", "3", "0.5", "-x", "+y", "(1 + x)", "(x/3*y)", "x^2", "-y^2", "2^-x");
  const link = fc.tuple(fc.constantFrom("+", "-", "*", "/", "*", "/"), operand).map((parts) => parts.join(" "));
  fc.assert(
    fc.property(operand, fc.array(link, { maxLength: 12, size: "max" }), (first, links) =>
      agreesWithMathjs([first, ...links].join(" ")),
    ),
    { seed: 1, numRuns: 200 },
  );
});

test.each([
  ["log(x+1,2)", Math.log2(3)],
  ["math.log(y, 10) + log(x, base = 4) + LOG(x;2)", Math.log10(3) + 1.5],
  ["log(x+1.5,2) + log(x+1,0.5)", Math.log2(3.5) - Math.log2(3)],
  ["log(1+0,5*x) + log(x+0,01) + log(x+1,5, 2)", Math.log(2 * 2.01) + Math.log2(3.5)],
  ["log(x*0,5) + x*log(0,5)", 2 * Math.log(0.5)],
  ["log(1+1,234.5*x)", Math.log(2470)],
  ["pow(x+1,2) + np.power(y,0,5)", 9 + Math.sqrt(3)],
  ["np.log2(y) + numpy.log10(x) + log₂(x)", Math.log2(3) + Math.log10(2) + 1],
  ["log1p(x) - expm1(-y)", Math.log1p(2) - Math.expm1(-3)],
  ["np.cbrt(x) + nthroot(y,4) - np.square(y) + exp2(y)", Math.cbrt(2) + 3 ** 0.25 - 1],
  ["tanh(x) + 2*sinh(x) + 3*cosh(y)", Math.tanh(2) + 2 * Math.sinh(2) + 3 * Math.cosh(3)],
  ["arcsinh(x) + 2*acosh(y) + atanh(1/y)", Math.asinh(2) + 2 * Math.acosh(3) + Math.atanh(1 / 3)],
  ["np.arctan(x) + ATAN(y)", Math.atan(2) + Math.atan(3)],
  ["x⁰·⁵ + y⁻¹⁄³ + x²·y²/x¹", Math.SQRT2 + 1 / Math.cbrt(3) + 18],
  ["log_2(x) + log_10(y)", 1 + Math.log10(3)],
  ["=PI()*SQRT(x)", Math.PI * Math.SQRT2],
  ["2L*log(x = 6 + x, base = 2L) # in bits, as R has it", 6],
  ["np.emath.logn(2, 6 + x)", 3],
  ["hypot(x, y) + logaddexp(x, y)", Math.hypot(2, 3) + Math.log(Math.exp(2) + Math.exp(3))],
  ["cp.entr(x) + xlogy(x, y) + expit(x)", 2 * Math.log(1.5) + 1 / (1 + Math.exp(-2))],
  ["np.divide(np.subtract(x, y), np.add(x, np.multiply(x, y))) + reciprocal(negative(x))", -5 / 8],
  ["math.pi*np.e**x + 2π", Math.PI * (Math.E ** 2 + 2)],
  ["@(x) 3.*x.^2./y;", 4],
  ["lambda x, y: 1_000*x", 2000],
  ["u <- function(x) x^y^2", 512],
  ["U(x, y) = x*y", 6],
  ["def u(x): return ２＊x", 4],
  ["=LN(x)-POWER(y;0,5)-(x^2)", Math.LN2 - Math.sqrt(3) - 4],
  ["x²³", 2 ** 23],
  ["x⁻¹ + ½y² + 2√x*√(y)", 5 + 2 * Math.sqrt(6)],
])("%s is read, and saved as it was meant in the plain syntax", (text, value) => {
  expect(valueAt(text)).toBeCloseTo(value, 12);
  const saved = formatFormula(parseFormula(text, XY), ["x", "y"]);
  expect(saved).toMatch(/^(?:log|exp|sqrt|atan|[\d.xy+\-*/^() ])+$/);
  expect(valueAt(saved)).toBeCloseTo(value, 12);
});

test("a tiny coefficient keeps its derivative", () => {
  const { gradient } = differentiate(rationals, parseFormula("1e-30*x^2", XY).expression, 1)([ratio(1), ratio(0)]);
  expect(formatRational(gradient[0])).toBe(`0.${"0".repeat(29)}2`);
});

test.each([
  ["x**3", 8],
  ["LN(e^x)", 2],
  ["y − x", 1],
  ["-x^2", -4],
  ["2^-x", 0.25],
  ["4x – x²/2", 6],
  ["12/x/y", 2],
  ["x - y - 1 + x", 0],
  [Array(3000).fill("x").join("+"), 6000],
])("formula %#", (text, value) => expect(valueAt(text)).toBeCloseTo(value, 12));

test("goods may have any names", () => {
  expect(
    valueAt(
      "peak power*электро",
      new Map([
        ["peak power", 0],
        ["электро", 1],
      ]),
    ),
  ).toBe(6);
  expect(
    valueAt(
      "end + log(log)",
      new Map([
        ["end", 0],
        ["log", 1],
      ]),
    ),
  ).toBe(2 + Math.log(3));
  expect(
    valueAt(
      "`1` - 5G + 1",
      new Map([
        ["1", 0],
        ["5G", 1],
      ]),
    ),
  ).toBe(0);
  expect(valueAt("1,5*x", XY, ",")).toBe(3);
});

test.each([
  ["9^9^9^9", "exponent is outside the limit"],
  ["1e999999999*x", "outside the limit"],
  ["exp(exp(exp(9)))*x", "outside the limit"],
  ["x/(1 - 1)", "divides by zero"],
  ["log(0) + x", "no value"],
  ["x".padEnd(10_001, " "), "limit of 10000"],
  [`${"(".repeat(201)}x${")".repeat(201)}`, "200 levels"],
  [`${"-".repeat(5000)}x`, "200 levels"],
  [Array(3000).fill("x").join("^"), "200 levels"],
  ["1/2x", "operator is missing"],
  ["1,234*x", "ambiguous"],
  ["sin(x)", "is not among the functions"],
  ["math.erf(x)", "is not among the functions"],
  ["Log[1 + x]", "needs round brackets"],
  ["xx + 1", 'Did you mean "x"'],
  ["x +", "lacks its operand"],
  ["log()", "one argument"],
  ['constructor.constructor("process.exit(9)")()', "not one of its variables"],
  ["x = 3", "no meaning here"],
  ["0,5*log(x+1,2)", "comma is ambiguous"],
  ["log(x+0,5)", "comma is ambiguous"],
  ["log(1+x*1,5)", "comma is ambiguous"],
  ["log(x) = 3", "no meaning here"],
  ["log(x+1,500)", "comma is ambiguous"],
  ["pow(x+1,0,5)", "comma is ambiguous"],
  ["log(2,1+x)", "comma is ambiguous"],
  ["log(2, x)", "comes second"],
  ["log(x, 1)", "divides by zero"],
  ["pow(x)", "two arguments"],
  ["LOG(x)", "base 10 in a spreadsheet"],
  ["=log(x)", "base 10 in a spreadsheet"],
  ["=-x^2", "reads -x^2 as (-x)^2"],
  ["=x^2^y", "as (a^b)^c"],
  ["x.^2.^y", "MATLAB reads"],
  ["x²^3", "needs brackets"],
  ["√2x", "operator is missing"],
  ["lg(x)", "log2 or log10"],
  ["np.minimum(x, y)", "no minimum of goods"],
  ["x if x < 1 else 1", "no kinks"],
  ["x[0]", "call each good by its name"],
  ["sqtr(x)", 'Did you mean "sqrt"'],
  ["log3(x)", 'unknown function "log3". There are'],
  ["a*x", "Choose from: x, y"],
  [`${"sinh(".repeat(40)}x${")".repeat(40)}`, "over the limit"],
])("refusal %#", (text, cause) => expect(() => parseFormula(text, XY)).toThrow(cause));

test("any text is parsed or cleanly refused", () => {
  const pieces = fc.constantFrom(
    "x",
    "y",
    "2",
    "1e3",
    ".",
    ",",
    "+",
    "-",
    "*",
    "/",
    "^",
    "(",
    ")",
    "log",
    "exp(",
    " ",
    "`",
    "²",
    "e",
    "pow(",
    "√",
    "=",
    ";",
    ".^",
  );
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 10 }), (parts) => {
      try {
        expect(typeof valueAt(parts.join(""))).toBe("number");
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test.each([
  ["(100 - 5)*x - 0.11*x^2 + 7", "quadratic 95 0.22"],
  ["3*log(2 + x)", "log 3 0.5"],
  ["2*(1 - exp(-(9*x)))", "exponential 2 9"],
  ["sqrt(4*x)", "power 2 0.5"],
  ["1 - 1/(1 + x)", "isoelastic 1 2"],
  ["4*x - 1/2*x^2", "quadratic 4 1"],
  ["3*np.log1p(x/2)", "log 3 0.5"],
  ["log(x)", "none"],
  ["x + log(1 + x)", "none"],
])("%s is recognised as %s", (text, expected) => {
  const [{ term }] = blocksOf({ kind: "formula", formula: parseFormula(text, XY) }, 1);
  expect(term ? `${term.family} ${formatRational(term.a)} ${formatRational(term.b)}` : "none").toBe(expected);
});

test.each([
  ["log2(1 + x + y)", "concave"],
  ["log(1 + x + y, 0.5)", "convex"],
  ["-2^(x + y)", "concave"],
  ["x*log(y)", "unknown"],
])("%s is %s by its shape", (text, shape) => expect(shapeOf(parseFormula(text, XY).expression)).toBe(shape));
