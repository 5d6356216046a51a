/** One formula's text to `Syntax`. mathjs only parses; its evaluator, which can run code, is never used. */
import { create, type MathNode, parseDependencies } from "mathjs/number";
import { NumberTextError, parseRational } from "../../arithmetic/number-text.js";
import { ONE, toDouble } from "../../arithmetic/rational.js";
import { InputError } from "../../market/input-error.js";
import { suggestName } from "../../market/nearest-name.js";
import { LIMITS } from "./limits.js";
import { LETTERS, PARAMETERS, type Syntax } from "./syntax.js";

/** The names that a formula may use. */
export interface Scope {
  /** x, p and the memory. */
  readonly variables: readonly string[];
  /** For each `let`, whether it has a value for each agent. */
  readonly lets: ReadonlyMap<string, boolean>;
  /** Whether the formula is about an agent i. */
  readonly hasAgent: boolean;
  readonly hasChoice: boolean;
}

/** The fields of the kinds of node that a skeleton can parse to. */
interface Parsed {
  readonly type: string;
  readonly name?: string;
  readonly op?: string;
  readonly implicit?: boolean;
  readonly args?: readonly Parsed[];
  readonly content?: Parsed;
  readonly object?: Parsed;
  readonly index?: { readonly dimensions: readonly Parsed[] };
}

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const TOKEN = new RegExp(String.raw`((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|θ′|${NAME})|\*\*|\S`, "gu");
const SPELLINGS: Readonly<Record<string, string>> = { "**": "^", "−": "-", "–": "-", "·": "*", "×": "*" };

export const isName = (text: string): boolean => new RegExp(`^${NAME}$`, "u").test(text);
export const parameterNamed = (name: string): (typeof PARAMETERS)[number] | undefined =>
  PARAMETERS.find((parameter) => parameter === name || LETTERS[parameter] === name);

function fail(cause: string): never {
  throw new InputError(cause);
}

let parse: ((text: string) => MathNode) | undefined;
/** The edits of one definition share nearly all their formulas. */
const parsed = new Map<string, Parsed>();

/** Every number and name reaches mathjs as a placeholder, so no digit is rounded and none of its keywords applies. */
function parseSkeleton(text: string, words: string[]): Parsed {
  const skeleton = text.replace(/\s+/g, " ").replace(TOKEN, (token, word?: string) => {
    if (word) return ` v${words.push(word) - 1} `;
    const sign = SPELLINGS[token] ?? token;
    return "+-*/^()[],".includes(sign)
      ? sign
      : fail(`"${token}" is no part of a formula, which has only + - * / and ^`);
  });
  if (words.length === 0) fail("the formula is empty");
  parse ??= create({ parseDependencies }).parse;
  try {
    const tree = parsed.get(skeleton) ?? (parse(skeleton) as Parsed);
    if (parsed.size < 1000) parsed.set(skeleton, tree);
    return tree;
  } catch (error) {
    if (error instanceof RangeError) fail(`it is nested over the limit of ${LIMITS.nesting} levels`);
    if (/\d,\d/.test(text)) fail("a number has a comma; write 0.5 for a half, and 1000 for a thousand");
    return fail("a bracket is not matched, or an operator lacks its operand");
  }
}

const OPERATORS = { "+": "add", "-": "sub", "*": "mul", "/": "div" } as const;

/** The indices in scope, and those among them that an `others` leaves out. */
interface Indices {
  readonly known: readonly string[];
  readonly excluded: readonly string[];
}

export function parseSyntax(text: string, scope: Scope): Syntax {
  if (text.length > LIMITS.formulaLength) fail(`the formula is over the limit of ${LIMITS.formulaLength} characters`);
  const words: string[] = [];
  const wordOf = (node: Parsed | undefined): string | undefined =>
    node?.name === undefined ? undefined : words[Number(node.name.slice(1))];
  const bareWord = (node: Parsed | undefined): string => (node?.type === "SymbolNode" && wordOf(node)) || "";
  const isPerAgent = (name: string): boolean => scope.variables.includes(name) || scope.lets.get(name) === true;
  const unknown = (name: string): never =>
    fail(`unknown name "${name}". ${suggestName(name, [...scope.variables, ...scope.lets.keys(), ...PARAMETERS])}`);

  function symbolOf(word: string, { known }: Indices): Syntax {
    if (/^[\d.]/.test(word)) return { kind: "number", value: parseRational(word) };
    if (known.includes(word)) fail(`the index ${word} is no number; it can only stand in brackets, as in x[${word}]`);
    const parameter = parameterNamed(word);
    if (parameter) return { kind: "parameter", name: parameter };
    if (word === "y" || word === "q")
      return scope.hasChoice ? { kind: "choice", name: word } : fail(`${word} can stand only in "step" and "next"`);
    if (isPerAgent(word)) fail(`${word} has a value for each agent, so it needs an index, as in ${word}[i]`);
    return scope.lets.has(word) ? { kind: "let", name: word } : unknown(word);
  }

  function indexed({ object, index: brackets }: Parsed, indices: Indices): Syntax {
    const [name, index] = [bareWord(object), brackets?.dimensions.length === 1 ? bareWord(brackets.dimensions[0]) : ""];
    if (!name || !isName(index)) fail("square brackets hold one index after a name, as in x[i]");
    if (!isPerAgent(name)) symbolOf(name, indices) && fail(`${name} takes no index`);
    if (!indices.known.includes(index)) {
      fail(index === "i" ? "this formula is about no one agent, so it has no i" : `no sum has the index ${index}`);
    }
    return { kind: scope.lets.has(name) ? "let" : "variable", name, index };
  }

  function sum(node: Parsed, { known, excluded }: Indices, depth: number): Syntax {
    const [name = "", args = []] = [wordOf(node), node.args];
    if (name !== "all" && name !== "others") {
      const isValue = !isName(name) || parameterNamed(name) || scope.lets.has(name) || isPerAgent(name);
      if (isValue) fail(`"${name}(" needs a *${isPerAgent(name) ? ", or square brackets for an index" : ""}`);
      fail(`unknown function "${name}". A formula is a polynomial, and its only functions are the sums all and others`);
    }
    const index = bareWord(args[0]);
    if (args.length !== 2 || !isName(index)) fail(`a sum has an index and a summand, as in ${name}(j, x[j])`);
    if (index === "i" || known.includes(index)) fail(`the index ${index} is taken; give this sum another`);
    if (parameterNamed(index) || scope.lets.has(index) || ["y", "q", ...scope.variables].includes(index))
      fail(`${index} is a name, so it cannot be the index of a sum`);
    if (name === "others" && !scope.hasAgent) fail('this formula is about no one agent, so it has no "others"');
    if (known.length - Number(scope.hasAgent) >= LIMITS.sumDepth)
      fail(`sums are nested over the limit of ${LIMITS.sumDepth}`);
    const inner = { known: [...known, index], excluded: name === "others" ? [...excluded, index] : excluded };
    return { kind: "sum", index, except: name === "others" ? excluded : [], body: convert(args[1], inner, depth + 1) };
  }

  function power(body: Syntax, raised: Syntax): Syntax {
    const size = raised.kind === "neg" ? raised.body : raised;
    if (size.kind !== "number" || size.value.d !== 1n) return fail("an exponent must be a whole number");
    if (size.value.gt(LIMITS.exponent)) fail(`an exponent is over the limit of ${LIMITS.exponent}`);
    const right: Syntax = { kind: "power", body, exponent: toDouble(size.value) };
    return raised.kind === "neg" ? { kind: "div", left: { kind: "number", value: ONE }, right } : right;
  }

  function convert(node: Parsed, indices: Indices, depth: number): Syntax {
    if (depth > LIMITS.nesting) fail(`it is nested over the limit of ${LIMITS.nesting} levels`);
    const { type, op = "", args = [], content } = node;
    if (type === "SymbolNode") return symbolOf(bareWord(node), indices);
    if (type === "ParenthesisNode" && content) return convert(content, indices, depth + 1);
    if (type === "AccessorNode") return indexed(node, indices);
    if (type === "FunctionNode" && node.name) return sum(node, indices, depth);
    if (type !== "OperatorNode" || node.implicit) fail("two factors need a * between them, and only ( ) group terms");
    const [left, right] = args.map((arg) => convert(arg, indices, depth + 1));
    if (!right) return op === "-" ? { kind: "neg", body: left } : left;
    return op === "^" ? power(left, right) : { kind: OPERATORS[op as keyof typeof OPERATORS], left, right };
  }

  const own = scope.hasAgent ? ["i"] : [];
  try {
    return convert(parseSkeleton(text, words), { known: own, excluded: own }, 0);
  } catch (error) {
    throw error instanceof NumberTextError ? new InputError(error.message) : error;
  }
}
