/** Formula text to `Expression`. mathjs only parses; its evaluator, which can run code, is never used. */
import { create, type MathNode, parseDependencies } from "mathjs/number";
import { sum } from "../arithmetic/double.js";
import { type Expression, expressions, type Formula, formatExpression, operandsOf } from "../arithmetic/expression.js";
import { InputError, inFile } from "../market/input-error.js";
import { partArguments } from "./formula-commas.js";
import { checked, FUNCTIONS, power, quotient } from "./formula-functions.js";
import { type Skeleton, tokenise } from "./formula-tokens.js";
import { MAX_DEPTH, MAX_FORMULA_LENGTH } from "./limits.js";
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
    if (error instanceof RangeError) throw new InputError(TOO_DEEP);
    throw new InputError(
      `an operator or a function lacks its operand${text.includes(",") ? ", or a comma is astray" : ""}`,
    );
  }
}

const { add, sub, mul, neg } = expressions;

interface Link {
  readonly operand: Expression;
  /** Whether it follows − or ÷. */
  readonly inverted: boolean;
}

/** a + b − c + … as a balanced tree, since a long flat sum is not a deep formula. The first link counts as added. */
function balanced(links: readonly Link[], join: typeof add): Expression {
  if (links.length === 1) return links[0].operand;
  const half = links.length >> 1;
  const { inverted } = links[half];
  const right = links.slice(half).map((link) => ({ ...link, inverted: link.inverted !== inverted }));
  return checked((inverted ? sub : join)(balanced(links.slice(0, half), join), balanced(right, join)));
}

/** All the factors over all the divisors. Any other grouping may divide by a factor, which can be zero. */
function product(links: readonly Link[]): Expression {
  const [factors, divisors] = [false, true].map((side) =>
    links.filter(({ inverted }) => inverted === side).map(({ operand }) => ({ operand, inverted: false })),
  );
  const top = balanced(factors, mul);
  return divisors.length === 0 ? top : checked(quotient(top, balanced(divisors, mul)));
}

const sizeOf = (expression: Expression): number => sum(operandsOf(expression).map(sizeOf)) || 1;

function called(name: string, operands: readonly Expression[]): Expression {
  if (name === "LOG" && operands.length === 1)
    throw new InputError("LOG has base 10 in a spreadsheet and base e elsewhere; write LN or LOG10");
  const { counts = [], build } = FUNCTIONS.get(name.toLowerCase()) ?? {};
  if (!build || !counts.includes(operands.length))
    throw new InputError(`${name} takes ${counts.map((n) => ["one argument", "two arguments"][n - 1]).join(" or ")}`);
  const result = build(...operands);
  // sinh and its like use their argument twice, so nesting them doubles the size.
  if (sizeOf(result) > MAX_FORMULA_LENGTH)
    throw new InputError(`written out, it is over the limit of ${MAX_FORMULA_LENGTH} characters`);
  return checked(result);
}

const isPower = ({ op, args = [] }: Parsed): boolean => op === "^" || (!!op && args.length === 1 && isPower(args[0]));

function convert(node: Parsed, skeleton: Skeleton, depth: number): Expression {
  if (depth > MAX_DEPTH) throw new InputError(TOO_DEEP);
  const { type, name = "", op = "", args = [], content } = node;
  const { values, tool } = skeleton;
  const inner = (child: Parsed): Expression => convert(child, skeleton, depth + 1);
  if (type === "SymbolNode") return values[Number(name.slice(1))];
  if (content) return convert(content, skeleton, depth);
  if (type === "FunctionNode") return called(name, args.map(inner));
  if (args.length === 1) {
    if (op === "-" && tool === "a spreadsheet" && isPower(args[0]))
      throw new InputError("a spreadsheet reads -x^2 as (-x)^2, and other tools as -(x^2); write the brackets");
    return op === "-" ? neg(inner(args[0])) : inner(args[0]);
  }
  if (op === "^") {
    if (tool && isPower(args[1]))
      throw new InputError(`${tool} reads a^b^c as (a^b)^c, and other tools as a^(b^c); write the brackets`);
    return checked(power(inner(args[0]), inner(args[1])));
  }
  const operators = "+-".includes(op) ? "+-" : "*/";
  const links: Link[] = [];
  let first = node;
  for (; first.args?.length === 2 && first.op && operators.includes(first.op); first = first.args[0]) {
    links.push({ operand: inner(first.args[1]), inverted: first.op === operators[1] });
  }
  links.push({ operand: inner(first), inverted: false });
  return operators === "+-" ? balanced(links.reverse(), add) : product(links.reverse());
}

/**
 * `names` gives each variable's number. Throws an error to which the caller adds the place.
 * The text is kept only if it means the same in any file and to any implementation; otherwise it is written out anew.
 */
export function parseFormula(text: string, names: ReadonlyMap<string, number>, mark: DecimalMark = "unknown"): Formula {
  const skeleton = tokenise(text, names, mark);
  return inFile(`in the formula ${quoted(text)}`, () => {
    const expression = convert(parseSkeleton(skeleton.text), skeleton, 0);
    if (skeleton.isPlain) return { expression, text: text.trim() };
    const spellings = [...names.keys()].map((name) => `\`${name}\``);
    const outgrowsLimit = formatExpression(expression, spellings).length > MAX_FORMULA_LENGTH;
    return outgrowsLimit ? { expression, text: partArguments(text.trim(), mark).text } : { expression };
  });
}
