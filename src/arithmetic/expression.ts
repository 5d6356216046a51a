import type { Analytic } from "./field.js";
import { formatRational } from "./number-text.js";
import { constantsBy, isNegative, type Rational, ratio } from "./rational.js";

type UnaryOperator = "neg" | "ln" | "exp" | "atan" | "sqrt";
type BinaryOperator = "add" | "sub" | "mul" | "div";

/**
 * A formula as data. Variables are numbered: the agent's goods in order for a utility, n alone for a step size.
 * Exponents are constants; u^v with a variable v is written exp(v·ln u).
 */
export type Expression =
  | { readonly op: "constant"; readonly value: Rational }
  | { readonly op: "variable"; readonly index: number }
  | { readonly op: UnaryOperator; readonly operand: Expression }
  | { readonly op: BinaryOperator; readonly left: Expression; readonly right: Expression }
  | { readonly op: "pow"; readonly base: Expression; readonly exponent: Rational };

export const constant = (value: Rational | number): Expression => ({
  op: "constant",
  value: typeof value === "number" ? ratio(value) : value,
});
export const variable = (index: number): Expression => ({ op: "variable", index });

export function operandsOf(node: Expression): Expression[] {
  return "left" in node
    ? [node.left, node.right]
    : "operand" in node
      ? [node.operand]
      : "base" in node
        ? [node.base]
        : [];
}

const unary = (op: UnaryOperator) => (operand: Expression) => ({ op, operand });
const binary = (op: BinaryOperator) => (left: Expression, right: Expression) => ({ op, left, right });

/** The arithmetic that builds the formula instead of its value. */
export const expressions: Analytic<Expression> = {
  ...constantsBy(constant),
  add: binary("add"),
  sub: binary("sub"),
  mul: binary("mul"),
  div: binary("div"),
  neg: unary("neg"),
  ln: unary("ln"),
  exp: unary("exp"),
  atan: unary("atan"),
  sqrt: unary("sqrt"),
  pow: (base, exponent) => ({ op: "pow", base, exponent }),
};

/** The formula as a function in the given arithmetic; its constants are converted once. */
export function compile<T>(arithmetic: Analytic<T>, expression: Expression): (variables: readonly T[]) => T {
  if (expression.op === "variable") return (variables) => variables[expression.index];
  if (expression.op === "constant") {
    const value = arithmetic.of(expression.value);
    return () => value;
  }
  const [first, second] = operandsOf(expression).map((operand) => compile(arithmetic, operand));
  if (expression.op === "pow") return (variables) => arithmetic.pow(first(variables), expression.exponent);
  if ("operand" in expression) {
    const apply = arithmetic[expression.op];
    return (variables) => apply(first(variables));
  }
  const apply = arithmetic[expression.op];
  return (variables) => apply(first(variables), second(variables));
}

/** Several formulas as one function. A part that they share is computed once. */
export function compileTogether<T>(
  arithmetic: Analytic<T>,
  formulas: readonly Expression[],
): (variables: readonly T[]) => T[] {
  const places = new Map<Expression, number>();
  const program: ((variables: readonly T[], done: readonly T[]) => T)[] = [];
  function place(node: Expression): number {
    if (!places.has(node)) places.set(node, program.push(instruction(node)) - 1);
    return places.get(node) as number;
  }
  function instruction(node: Expression): (typeof program)[number] {
    if (node.op === "constant" || node.op === "variable") return compile(arithmetic, node);
    const [first, second] = operandsOf(node).map(place);
    if (node.op === "pow") return (_, done) => arithmetic.pow(done[first], node.exponent);
    const apply = arithmetic[node.op];
    return (_, done) => apply(done[first], done[second]);
  }
  const results = formulas.map(place);
  return (variables) => {
    const done: T[] = [];
    for (const next of program) done.push(next(variables, done));
    return results.map((at) => done[at]);
  };
}

interface Printed {
  readonly text: string;
  readonly binding: number;
}

const [SUM, PRODUCT, POWER, ATOM] = [1, 2, 3, 4];
const wrap = ({ text, binding }: Printed, needed: number): string => (binding < needed ? `(${text})` : text);
const call = (name: string) => (a: Printed) => ({ text: `${name}(${a.text})`, binding: ATOM });
const infix = (symbol: string, binding: number) => (a: Printed, b: Printed) => ({
  text: wrap(a, binding) + symbol + wrap(b, binding + 1),
  binding,
});

function printNumber(value: Rational): Printed {
  const text = formatRational(value);
  if (isNegative(value)) return { text, binding: SUM };
  return { text, binding: text.includes("/") ? PRODUCT : ATOM };
}

const printer: Analytic<Printed> = {
  ...constantsBy(printNumber),
  add: infix(" + ", SUM),
  sub: infix(" - ", SUM),
  mul: infix("*", PRODUCT),
  div: infix("/", PRODUCT),
  neg: (a) => ({ text: `-${wrap(a, PRODUCT)}`, binding: SUM }),
  ln: call("log"),
  exp: call("exp"),
  atan: call("atan"),
  sqrt: call("sqrt"),
  pow: (base, exponent) => ({ text: `${wrap(base, ATOM)}^${wrap(printNumber(exponent), ATOM)}`, binding: POWER }),
};

/** The formula in the syntax of market files. */
export function formatExpression(expression: Expression, names: readonly string[]): string {
  return compile(printer, expression)(names.map((text) => ({ text, binding: ATOM }))).text;
}

/** A formula, with the text that the user wrote if it came from a file. */
export interface Formula {
  readonly expression: Expression;
  readonly text?: string;
}

export function formatFormula(formula: Formula, names: readonly string[]): string {
  return formula.text ?? formatExpression(formula.expression, names);
}
