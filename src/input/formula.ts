/** Formula text to `Expression`. mathjs only parses; its evaluator, which can run code, is never used. */
import { create, type MathNode, parseDependencies } from "mathjs/number";
import { decimals } from "../arithmetic/decimal.js";
import { compile, type Expression, expressions, type Formula } from "../arithmetic/expression.js";
import { MAX_EXPONENT } from "../arithmetic/number-text.js";
import { InputError } from "../market/input-error.js";
import { rationalValue, variablesOf } from "../market/recognise.js";
import { EULER, FUNCTIONS, tokenise } from "./formula-tokens.js";
import { MAX_DEPTH, MAX_POWER } from "./limits.js";
import { quoted } from "./spot.js";
import type { DecimalMark } from "./written-number.js";

/** The fields of the four kinds of node that a skeleton can parse to. */
interface Parsed {
  readonly type: string;
  readonly name?: string;
  readonly op?: string;
  readonly args?: readonly Parsed[];
  readonly content?: Parsed;
}

let parse: ((text: string) => MathNode) | undefined;
/** A large market repeats a few skeletons with different numbers. */
const parsed = new Map<string, Parsed>();

const TOO_DEEP = `it is nested over the limit of ${MAX_DEPTH} levels`;

function parseSkeleton(text: string): Parsed {
  parse ??= create({ parseDependencies }).parse;
  try {
    const tree = parsed.get(text) ?? (parse(text) as Parsed);
    if (parsed.size < 1000) parsed.set(text, tree);
    return tree;
  } catch (error) {
    throw new InputError(error instanceof RangeError ? TOO_DEEP : "an operator or a function lacks its operand");
  }
}

const { add, sub, mul, div, neg, exp, ln, pow } = expressions;
const rough = decimals(20);

/** A part without variables must have a value of moderate size, which is found out before anything is done exactly. */
function checked(expression: Expression): Expression {
  if (variablesOf(expression).size > 0) return expression;
  const value = compile(rough, expression)([]);
  if (value.isNaN() || (!value.isFinite() && expression.op !== "exp"))
    throw new InputError("a part of it has no value, as in 1/0 or log(0)");
  if (!value.isFinite() || Math.abs(value.e) > MAX_EXPONENT || (value.isZero() && expression.op === "exp")) {
    throw new InputError(`a part of it is outside the limit of 10^±${MAX_EXPONENT}`);
  }
  return expression;
}

function power(base: Expression, exponent: Expression): Expression {
  const value = rationalValue(exponent);
  if (value?.abs().gt(MAX_POWER)) throw new InputError(`an exponent is outside the limit of ±${MAX_POWER}`);
  if (base === EULER) return exp(exponent);
  return value ? pow(base, value) : exp(mul(exponent, checked(ln(base))));
}

/** a + b − c + … as a balanced tree, since a long flat sum is not a deep formula. `inverted` marks − and ÷. */
function balanced(links: readonly { operand: Expression; inverted: boolean }[], isSum: boolean): Expression {
  if (links.length === 1) return links[0].operand;
  const half = links.length >> 1;
  const { inverted } = links[half];
  const left = balanced(links.slice(0, half), isSum);
  const right = balanced(
    links.slice(half).map((link) => ({ ...link, inverted: link.inverted !== inverted })),
    isSum,
  );
  if (!isSum && inverted && rationalValue(right)?.n === 0n) throw new InputError("it divides by zero");
  return checked((isSum ? (inverted ? sub : add) : inverted ? div : mul)(left, right));
}

function convert(node: Parsed, values: readonly Expression[], depth: number): Expression {
  if (depth > MAX_DEPTH) throw new InputError(TOO_DEEP);
  const { type, name = "", op = "", args = [], content } = node;
  const inner = (child: Parsed): Expression => convert(child, values, depth + 1);
  const call = FUNCTIONS.get(name);
  if (type === "SymbolNode" && !call) return values[Number(name.slice(1))];
  if (type === "ParenthesisNode" && content) return convert(content, values, depth);
  if (type === "FunctionNode" && call && args.length === 1) return checked(expressions[call](inner(args[0])));
  if (type !== "OperatorNode") throw new InputError("a function takes exactly one argument");
  if (args.length === 1) return op === "-" ? neg(inner(args[0])) : inner(args[0]);
  if (op === "^") return checked(power(inner(args[0]), inner(args[1])));
  const operators = "+-".includes(op) ? "+-" : "*/";
  const links = [];
  let first = node;
  for (; first.args?.length === 2 && first.op && operators.includes(first.op); first = first.args[0]) {
    links.push({ operand: inner(first.args[1]), inverted: first.op === operators[1] });
  }
  return balanced([{ operand: inner(first), inverted: false }, ...links.reverse()], operators === "+-");
}

/** `names` gives each variable's number. Throws an error to which the caller adds the place. */
export function parseFormula(text: string, names: ReadonlyMap<string, number>, mark: DecimalMark = "unknown"): Formula {
  const skeleton = tokenise(text, names, mark);
  try {
    const expression = convert(parseSkeleton(skeleton.text), skeleton.values, 0);
    // With decimal commas the text would not mean the same in another file.
    return text.includes(",") ? { expression } : { expression, text: text.trim() };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`in the formula ${quoted(text)}: ${error.message}`) : error;
  }
}
