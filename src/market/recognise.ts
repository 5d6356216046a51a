/** Takes formulas apart into sums, and recognises the parts that are members of a family. */
import { compile, constant, type Expression, expressions, operandsOf } from "../arithmetic/expression.js";
import { type Analytic, InexactError, ifExact } from "../arithmetic/field.js";
import {
  constantsBy,
  exactPower,
  isPositive,
  isZero,
  maxOf,
  ONE,
  type Rational,
  ratio,
  rationals,
  ZERO,
} from "../arithmetic/rational.js";
import { FAMILIES, type FamilyTerm } from "./families.js";

/** factor·part */
export interface Summand {
  readonly factor: Rational;
  readonly part: Expression;
}

export function variablesOf(expression: Expression, found = new Set<number>()): Set<number> {
  if (expression.op === "variable") return found.add(expression.index);
  for (const operand of operandsOf(expression)) variablesOf(operand, found);
  return found;
}

/** The value of an expression without variables, if it is rational. */
export function rationalValue(expression: Expression): Rational | undefined {
  if (expression.op === "constant") return expression.value;
  return variablesOf(expression).size > 0 ? undefined : ifExact(() => compile(rationals, expression)([]));
}

/** The expression as a sum, with rational factors multiplied through brackets. Vanishing summands are left out. */
export function summandsOf(part: Expression, factor: Rational = ONE): Summand[] {
  if (isZero(factor)) return [];
  if (part.op === "neg") return summandsOf(part.operand, factor.neg());
  if (part.op === "add") return [...summandsOf(part.left, factor), ...summandsOf(part.right, factor)];
  if (part.op === "sub") return [...summandsOf(part.left, factor), ...summandsOf(part.right, factor.neg())];
  if (part.op === "mul" || part.op === "div") {
    const right = rationalValue(part.right);
    if (right && part.op === "mul") return summandsOf(part.left, factor.mul(right));
    if (right && !isZero(right)) return summandsOf(part.left, factor.div(right));
    const left = rationalValue(part.left);
    if (left)
      return summandsOf(part.op === "mul" ? part.right : expressions.pow(part.right, ratio(-1)), factor.mul(left));
  }
  return [{ factor, part }];
}

export function sumOfSummands(summands: readonly Summand[]): Expression {
  if (summands.length === 0) return constant(0);
  const [{ factor, part }] = summands;
  if (summands.length === 1) return factor.equals(ONE) ? part : expressions.mul(constant(factor), part);
  const half = summands.length >> 1;
  return expressions.add(sumOfSummands(summands.slice(0, half)), sumOfSummands(summands.slice(half)));
}

/** How fast a product of powers grows when all its variables do: the sum of its exponents. Zero for ln and exp. */
export function degreeOf(expression: Expression): Rational {
  if (expression.op === "variable") return ONE;
  if (expression.op === "pow") return degreeOf(expression.base).mul(expression.exponent);
  if (expression.op === "sqrt") return degreeOf(expression.operand).div(2);
  if (!("left" in expression)) return ZERO;
  const [left, right] = [degreeOf(expression.left), degreeOf(expression.right)];
  return expression.op === "mul" ? left.add(right) : expression.op === "div" ? left.sub(right) : maxOf(left, right);
}

/** The coefficients of 1, x and x². */
type Coefficients = readonly [Rational, Rational, Rational];

const level = (value: Rational): Coefficients => [value, ZERO, ZERO];

function constantOf([c0, c1, c2]: Coefficients): Rational {
  if (!isZero(c1) || !isZero(c2)) throw new InexactError("not a constant");
  return c0;
}

function times(a: Coefficients, b: Coefficients): Coefficients {
  if (!isZero(a[2].mul(b[2])) || !isZero(a[1].mul(b[2])) || !isZero(a[2].mul(b[1])))
    throw new InexactError("not a quadratic");
  return [a[0].mul(b[0]), a[0].mul(b[1]).add(a[1].mul(b[0])), a[0].mul(b[2]).add(a[1].mul(b[1])).add(a[2].mul(b[0]))];
}

const quadratics: Analytic<Coefficients> = {
  ...constantsBy(level),
  add: (a, b) => [a[0].add(b[0]), a[1].add(b[1]), a[2].add(b[2])],
  sub: (a, b) => [a[0].sub(b[0]), a[1].sub(b[1]), a[2].sub(b[2])],
  mul: times,
  div: (a, b) => times(a, level(rationals.div(ONE, constantOf(b)))),
  neg: (a) => [a[0].neg(), a[1].neg(), a[2].neg()],
  ln: (a) => level(rationals.ln(constantOf(a))),
  exp: (a) => level(rationals.exp(constantOf(a))),
  atan: (a) => level(rationals.atan(constantOf(a))),
  sqrt: (a) => level(rationals.sqrt(constantOf(a))),
  pow: (a, exponent) => {
    if (exponent.equals(2)) return times(a, a);
    return exponent.equals(ONE) ? a : level(rationals.pow(constantOf(a), exponent));
  },
};

const coefficientsOf = (expression: Expression): Coefficients | undefined =>
  ifExact(() => compile(quadratics, expression)([[ZERO, ONE, ZERO]]));

function curvedTerm({ factor, part }: Summand): FamilyTerm | undefined {
  const inner = "operand" in part ? part.operand : "base" in part ? part.base : undefined;
  const [offset, rate, square] = (inner && coefficientsOf(inner)) ?? [];
  if (!offset || !rate || !square || !isZero(square) || part.op === "atan") return undefined;
  if (part.op === "ln") return isPositive(offset) ? { family: "log", a: factor, b: rate.div(offset) } : undefined;
  if (part.op === "exp") return isZero(offset) ? { family: "exponential", a: factor.neg(), b: rate.neg() } : undefined;
  const exponent = part.op === "pow" ? part.exponent : ratio(1, 2);
  const scale = isPositive(rate) ? exactPower(rate, exponent)?.mul(factor) : undefined;
  if (!scale) return undefined;
  if (isZero(offset)) return { family: "power", a: scale, b: exponent };
  return offset.equals(rate) ? { family: "isoelastic", a: scale.mul(exponent), b: ONE.sub(exponent) } : undefined;
}

/** The concave family term that differs from this formula in one variable by a constant, if there is one. */
export function recogniseTerm(expression: Expression): FamilyTerm | undefined {
  const coefficients = coefficientsOf(expression);
  const summands = coefficients ? [] : summandsOf(expression);
  const curved = summands.length === 1 ? curvedTerm(summands[0]) : undefined;
  const term: FamilyTerm | undefined = coefficients
    ? { family: "quadratic", a: coefficients[1], b: coefficients[2].mul(-2) }
    : curved;
  return term && FAMILIES[term.family].problem(term.a, term.b) === undefined ? term : undefined;
}
