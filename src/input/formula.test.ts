import fc from "fast-check";
import { derivative, evaluate } from "mathjs";
import { expect, test } from "vitest";
import { doubles } from "../arithmetic/double.js";
import { differentiateInDoubles } from "../arithmetic/double-jet.js";
import { compile, formatExpression } from "../arithmetic/expression.js";
import { differentiate } from "../arithmetic/jet.js";
import { formatRational } from "../arithmetic/number-text.js";
import { ratio, rationals } from "../arithmetic/rational.js";
import { InputError } from "../market/input-error.js";
import { blocksOf } from "../market/utility.js";
import { parseFormula } from "./formula.js";
import { parseSchedule } from "./schedule.js";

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
  ["sin(x)", "cannot be written with"],
  ["xx + 1", 'Did you mean "x"'],
  ["x +", "lacks its operand"],
  ["log()", "one argument"],
  ['constructor.constructor("process.exit(9)")()', "not one of its variables"],
  ["x = 3", "no meaning here"],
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
  );
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 10 }), (parts) => {
      try {
        expect(typeof valueAt(parts.join(""))).toBe("number");
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { seed: 1, numRuns: 5000 },
  );
});

test.each([
  ["(100 - 5)*x - 0.11*x^2 + 7", "quadratic 95 0.22"],
  ["3*log(2 + x)", "log 3 0.5"],
  ["2*(1 - exp(-(9*x)))", "exponential 2 9"],
  ["sqrt(4*x)", "power 2 0.5"],
  ["1 - 1/(1 + x)", "isoelastic 1 2"],
  ["log(x)", "none"],
  ["x + log(1 + x)", "none"],
])("%s is recognised as %s", (text, expected) => {
  const [{ term }] = blocksOf({ kind: "formula", formula: parseFormula(text, XY) }, 1);
  expect(term ? `${term.family} ${formatRational(term.a)} ${formatRational(term.b)}` : "none").toBe(expected);
});

test.each(["1/n", "n^(-1/10)", "3/(n + 10)", "1/log(n + 1)", "1/((n + 1)*log(n + 1))", "log(1 + 1/n)"])(
  "the step size %s meets (3)",
  (text) => expect(parseSchedule(text).text).toBe(text),
);

test.each([
  ["0.1", "does not fall"],
  ["n", "does not fall"],
  ["1/n^2", "stays bounded"],
  ["n^-1.01", "stays bounded"],
  ["2^-n", "stays bounded"],
  ["1 + 1/n", "does not tend to zero"],
  ["1/(n - 1)", "not a positive number"],
  ["1/n - 0.001", "not a positive number"],
])("the step size %s breaks (3)", (text, cause) => expect(() => parseSchedule(text)).toThrow(cause));
