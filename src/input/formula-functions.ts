/** The functions and constants of numpy, Python's math, MATLAB and R, each in terms of ln, exp, atan and powers. */
import { Decimal } from "decimal.js";
import { decimals, decimalToRational } from "../arithmetic/decimal.js";
import { compile, constant, type Expression, expressions } from "../arithmetic/expression.js";
import { MAX_EXPONENT } from "../arithmetic/number-text.js";
import { isZero, ONE, ratio } from "../arithmetic/rational.js";
import { InputError } from "../market/input-error.js";
import { rationalValue, variablesOf } from "../market/recognise.js";
import { LACKS } from "./beyond-model.js";
import { MAX_POWER } from "./limits.js";
import { quoted } from "./spot.js";

const { add, sub, mul, div, neg, exp, ln, atan, sqrt, pow, one } = expressions;
const [TWO, TEN, EULER] = [constant(2), constant(10), exp(one)];
const rough = decimals(20);

/** More than the highest precision and its guard digits. */
const PI_DIGITS = 950;
export const pi = (): Expression => constant(decimalToRational(Decimal.clone({ precision: PI_DIGITS }).acos(-1)));

export const CONSTANTS = new Map([
  ["e", () => EULER],
  ["pi", pi],
  ["π", pi],
]);

/** A part without variables must have a value of moderate size, which is found out before anything is done exactly. */
export function checked(expression: Expression): Expression {
  if (variablesOf(expression).size > 0) return expression;
  const value = compile(rough, expression)([]);
  if (value.isNaN() || (!value.isFinite() && expression.op !== "exp"))
    throw new InputError("a part of it has no value, as in 1/0 or log(0)");
  if (!value.isFinite() || Math.abs(value.e) > MAX_EXPONENT || (value.isZero() && expression.op === "exp")) {
    throw new InputError(`a part of it is outside the limit of 10^±${MAX_EXPONENT}`);
  }
  return expression;
}

export function quotient(top: Expression, bottom: Expression): Expression {
  const divisor = rationalValue(bottom);
  if (divisor && isZero(divisor)) throw new InputError("it divides by zero");
  return div(top, bottom);
}

const isEuler = (base: Expression): boolean => base.op === "exp" && rationalValue(base.operand)?.equals(ONE) === true;

export function power(base: Expression, exponent: Expression): Expression {
  const value = rationalValue(exponent);
  if (value?.abs().gt(MAX_POWER)) throw new InputError(`an exponent is outside the limit of ±${MAX_POWER}`);
  if (isEuler(base)) return exp(exponent);
  return value ? pow(base, value) : exp(mul(exponent, checked(ln(base))));
}

function logarithm(u: Expression, base?: Expression): Expression {
  if (!base || isEuler(base)) return ln(u);
  if (variablesOf(base).size > 0)
    throw new InputError("the base of a logarithm must be a number, and comes second: log(x, 2)");
  return quotient(ln(u), checked(ln(base)));
}

const square = (u: Expression): Expression => pow(u, ratio(2));

export interface FormulaFunction {
  /** The numbers of arguments that it takes. */
  readonly counts: readonly number[];
  readonly build: (...operands: Expression[]) => Expression;
}

const taking = (counts: number[], table: Record<string, FormulaFunction["build"]>): [string, FormulaFunction][] =>
  Object.entries(table).flatMap(([names, build]) =>
    names.split(" ").map((name): [string, FormulaFunction] => [name, { counts, build }]),
  );

export const FUNCTIONS = new Map([
  ...taking([1, 2], { "log logb": logarithm }),
  ...taking([1], {
    "ln reallog": ln,
    "log2 log_2": (u) => logarithm(u, TWO),
    "log10 log_10": (u) => logarithm(u, TEN),
    log1p: (u) => ln(add(one, u)),
    exp,
    "exp2 pow2": (u) => power(TWO, u),
    exp10: (u) => power(TEN, u),
    expm1: (u) => sub(exp(u), one),
    "sqrt realsqrt": sqrt,
    cbrt: (u) => pow(u, ratio(1, 3)),
    square,
    "reciprocal inv_pos": (u) => quotient(one, u),
    negative: neg,
    sinh: (u) => div(sub(exp(u), exp(neg(u))), TWO),
    cosh: (u) => div(add(exp(u), exp(neg(u))), TWO),
    // These two cannot overflow for u ≥ 0, where they are concave.
    tanh: (u) => sub(div(TWO, add(one, exp(mul(constant(-2), u)))), one),
    "expit plogis sigmoid": (u) => div(one, add(one, exp(neg(u)))),
    "asinh arcsinh": (u) => ln(add(u, sqrt(add(square(u), one)))),
    "acosh arccosh": (u) => ln(add(u, sqrt(sub(square(u), one)))),
    "atanh arctanh": (u) => div(sub(ln(add(one, u)), ln(sub(one, u))), TWO),
    "atan arctan": atan,
    entr: (u) => neg(mul(u, ln(u))),
  }),
  ...taking([2], {
    "pow power float_power realpow": power,
    logn: (base, u) => logarithm(u, base),
    nthroot: (u, degree) => power(u, quotient(one, degree)),
    hypot: (u, v) => sqrt(add(square(u), square(v))),
    logaddexp: (u, v) => ln(add(exp(u), exp(v))),
    xlogy: (u, v) => mul(u, ln(v)),
    add,
    subtract: sub,
    multiply: mul,
    "divide true_divide": quotient,
  }),
]);

const REFUSALS: readonly (readonly [RegExp, string])[] = [
  [/^[pf]?min(?:imum)?$|^amin$/, `is not differentiable. ${LACKS.minimum}`],
  [
    /^(?:[pfa]?max(?:imum)?|f?abs(?:olute)?|clip|clamp|pos|relu|where|if|ifelse|piecewise|heaviside|sign|floor|ceil(?:ing)?|round|trunc|fix|int|mod)$/,
    `is not differentiable. ${LACKS.kink}`,
  ],
  [/^lg$/, "has base 2 in some tools and base 10 in others; write log2 or log10"],
  [/^sqr$/, "is the square in some tools and the root in others; write ^2 or sqrt"],
  [
    /^(?:f?sum|prod|dot|mean|norm|array|c|sumproduct|sum_squares|geo_mean|log_?sum_?exp)$/,
    "works on vectors, which a formula lacks; write it out in the goods' names",
  ],
  [
    /^(?:a|arc)?(?:sin|cos|tan|cot|sec|csc)[d2]?$|^(?:erfc?|pnorm|normcdf|ndtr|l?gamma|gammaln|lambertw)$/,
    "is not among the functions that mechcheck computes, which are made of logarithms, exponentials, powers and atan. For a curve that levels off there are atan(x), tanh(x) and 1 - exp(-x)",
  ],
];

/** Why a call cannot be read. A name is suggested only for swapped letters: any other would be another function. */
export function refusalOf(name: string): string {
  const reason = REFUSALS.find(([pattern]) => pattern.test(name.toLowerCase()))?.[1];
  if (reason) return `${quoted(name)} ${reason}`;
  const letters = (word: string): string => [...word.toLowerCase()].sort().join("");
  const meant = [...FUNCTIONS.keys()].find((known) => !/\d/.test(known) && letters(known) === letters(name));
  return `unknown function ${quoted(name)}. ${meant ? `Did you mean "${meant}"?` : "There are ln, log(x, base), exp, sqrt, pow, tanh and the others of docs/markets.md"}`;
}
