/**
 * Splits a formula into tokens before mathjs sees it. Every number and name becomes a placeholder, so the parser
 * never rounds a literal, a good may have any name, and nothing but + − × ÷ ^, brackets and known functions gets through.
 */
import { constant, type Expression, variable } from "../arithmetic/expression.js";
import { InputError } from "../market/input-error.js";
import { suggestName } from "../market/nearest-name.js";
import { LACKS } from "./beyond-model.js";
import { hasDecimalComma, partArguments } from "./formula-commas.js";
import { CONSTANTS, FUNCTIONS, pi, refusalOf } from "./formula-functions.js";
import { MAX_DEPTH, MAX_FORMULA_LENGTH } from "./limits.js";
import { plainSpaces, quoted } from "./spot.js";
import { type DecimalMark, narrowed, readNumber, TYPOGRAPHIC_MINUS } from "./written-number.js";

/** The formula with `v0`, `v1`, … in the places of its values. */
export interface Skeleton {
  readonly text: string;
  readonly values: readonly Expression[];
  /** The tool that it shows itself to come from, if that tool has its own order of operations. */
  readonly tool?: "a spreadsheet" | "MATLAB";
  /** Whether it keeps to the spellings of saved files and of the protocol. */
  readonly isPlain: boolean;
}

const OPERATORS = new Map(
  Object.entries({ "^": "^ ** .^", "*": "* × · ⋅ ∙ ∗ .*", "/": "/ ÷ ∕ ./", "+": "+", "-": "-", ",": ", ;" }).flatMap(
    ([meaning, spellings]) => spellings.split(" ").map((spelling) => [spelling, meaning] as const),
  ),
);
const PLAIN = /^(?:log|ln|exp|sqrt|atan|e|\*\*|[-+*/^()×·⋅÷²³])$/i;

const LIBRARY = String.raw`(?:(?:np|numpy|jnp|math|Math|cp|cvxpy|sp|sympy|scipy|special|emath|torch|tf|mpmath)\.|base::)`;
const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{Nd}_]*`;
/** What makes a formula a statement, `U(x) =`, and then a function: `lambda x:`, `@(x)`, `function(x)`, `x ->`. */
const ASSIGNMENT = String.raw`(${NAME})\s*(?:\([^()]*\)\s*)?(?::?=(?![=>])|<-)\s*`;
const FUNCTION_HEAD = String.raw`(?:lambda|def)\s[^:]*:|(?:@|\\|function)\s*\([^()]*\)|(?:${NAME}|\([^()]*\))\s*[-=]>`;
const HEAD = new RegExp(String.raw`^\s*'?(?:=|(?:${ASSIGNMENT})?(?:${FUNCTION_HEAD})?(?:\s*return\s)?)`, "u");
const WORD = new RegExp(NAME, "uy");
const CALL = new RegExp(String.raw`${LIBRARY}*(${NAME}[₀-₉]*|√|∛)(?=\s*\()`, "uy");
const LIBRARY_WORD = new RegExp(`${LIBRARY}+(${NAME})`, "uy");
const WORD_CHARACTER = /[\p{L}\p{M}\p{Nd}_]/u;
const NUMBER = /(?:\d+(?:[.,]\d+|_\d+)*\.?|\.\d+)(?:[eE][+−-]?\d+)?/y;
const FRACTION = /[¼-¾⅐-⅞]/y;
/** There is no raised point or stroke, so people borrow one: x⁰·⁵, x¹⁄³. */
const SUPERSCRIPT = /[⁺⁻]?[⁰¹²³⁴-⁹]+(?:[.·⋅˙/⁄ᐟ][⁰¹²³⁴-⁹]+)?/y;
const SYMBOL = /\*\*|\.[*/^]|\/\/|[\s\S]/uy;
const BASE_KEYWORD = /[,;]\s*base\s*=/y;
/** R's name for the first argument, its mark of an integer, and a spreadsheet's π. */
const FIRST_KEYWORD = /(?<=\b(?:log\w*|exp|sqrt)\s*)\(\s*x\s*=(?!=)/y;
const INTEGER = /(\d+)L(?![\p{L}\p{Nd}_])/uy;
const CALLED_PI = /pi\s*\(\s*\)/iy;
const ROOTS: Record<string, string> = { "√": "sqrt", "∛": "cbrt" };

const MEANINGLESS: readonly (readonly [RegExp, string])[] = [
  [/^(?:[<>≤≥|?]|\/\/)$/, `is not differentiable. ${LACKS.kink}`],
  [/^[[\]{}]$/, "has no meaning here; group with round brackets, and call each good by its name"],
  [/^%$/, "is a percentage in some tools and a remainder in others; write 0.05 for 5%"],
];

export function tokenise(written: string, names: ReadonlyMap<string, number>, mark: DecimalMark): Skeleton {
  if (written.length > MAX_FORMULA_LENGTH) {
    throw new InputError(`the formula has ${written.length} characters, over the limit of ${MAX_FORMULA_LENGTH}`);
  }
  const whole = plainSpaces(written);
  const ending = [...names.keys()].some((name) => name.includes("#")) ? /;\s*$/ : /;?\s+#\s.*\s*$|;\s*$/;
  const { text, doubts } = partArguments(narrowed(whole).replaceAll("\u200b", " ").replace(ending, ""), mark);
  // Names that are no single word, such as "peak power" or "5G", are found by their spelling, the longest first.
  const spells = (pattern: RegExp, name: string): boolean => match(pattern, name, 0)?.[0] === name;
  const phrases = [...names.keys()]
    .filter((name) => name !== narrowed(name) || (!spells(WORD, name) && !spells(NUMBER, name)))
    .sort((a, b) => b.length - a.length);
  const [head = "", assigned = ""] = HEAD.exec(text) ?? [];
  const hasHead =
    head.trim() !== "" &&
    !FUNCTIONS.has(assigned) &&
    ![assigned, head.trim()].some((name) => names.has(name)) &&
    !phrases.some((name) => name.startsWith(head.trim()));
  const tool = /^\s*'?=/.test(text) ? "a spreadsheet" : /\.\^|\D\.[*/]|@\s*\(/.test(text) ? "MATLAB" : undefined;
  const tokens: string[] = [];
  const values: Expression[] = [];
  let [at, depth] = [hasHead ? head.length : 0, 0];
  let isPlain = !hasHead && text === whole && !text.includes(",");
  /** Whether the last token is a number that may stand as a factor without a sign for the product. */
  let afterCoefficient = false;
  const here = (pattern: RegExp): RegExpExecArray | undefined => match(pattern, text, at);
  const fail = (cause: string): never => {
    throw new InputError(`in the formula ${quoted(written)}, at character ${at + 1}: ${cause}`);
  };
  const known = (name: string): Expression =>
    variable(
      names.get(name) ?? fail(`${quoted(name)} is not one of its variables. ${suggestName(name, [...names.keys()])}`),
    );

  function push(token: string, spelling: string, plain = PLAIN.test(spelling)): void {
    tokens.push(token);
    at += spelling.length;
    isPlain &&= plain;
    afterCoefficient = false;
  }
  function begin(token: string, spelling: string, plain?: boolean): void {
    // 2x is plain enough; 1/2x and 2 3 are not.
    if (afterCoefficient) tokens.push("*");
    else if (/^[)v]/.test(tokens.at(-1) ?? "")) fail("an operator is missing; write a product with *");
    push(token, spelling, plain);
  }
  const value = (expression: Expression, spelling: string, plain?: boolean): void =>
    begin(`v${values.push(expression) - 1}`, spelling, plain);

  function readLiteral(spelling: string, digits: string): void {
    const exponent = /[eE]\d+$/.exec(spelling)?.[0] ?? "";
    if (names.has(exponent)) fail(`${quoted(spelling)} could be one number or a multiple of ${exponent}; write *`);
    const isFactor = !["/", "^"].includes(tokens.findLast((token) => token !== "-" && token !== "+") ?? "");
    afterCoefficient = false;
    value(constant(readNumber(digits, mark)), spelling, digits === spelling);
    afterCoefficient = isFactor;
  }

  function readCall(spelling: string, name: string): void {
    const key = ROOTS[name] ?? name.normalize("NFKC").toLowerCase();
    if (!FUNCTIONS.has(key)) fail(refusalOf(name));
    // In capitals it reaches the parser as it is, since its meaning depends on its number of arguments.
    begin(key === "log" && (name === "LOG" || tool === "a spreadsheet") ? "LOG" : key, spelling);
  }

  function readSymbol(spelling: string): void {
    const symbol = spelling.replace(TYPOGRAPHIC_MINUS, "-");
    if (symbol === "(") {
      if (++depth > MAX_DEPTH) fail(`it is nested over the limit of ${MAX_DEPTH} levels`);
      begin("(", here(FIRST_KEYWORD)?.[0] ?? symbol);
    } else if (symbol === ")") {
      if (depth-- === 0) fail("this bracket closes nothing");
      push(")", symbol);
    } else {
      const reason =
        MEANINGLESS.find(([pattern]) => pattern.test(symbol))?.[1] ??
        "has no meaning here; a formula has numbers, goods, + - * / ^, brackets and functions such as log and sqrt";
      const operator = depth === 0 && /[,;]/.test(symbol) ? undefined : OPERATORS.get(symbol);
      const keyword = tokens.some((token) => /^log/i.test(token)) ? here(BASE_KEYWORD)?.[0] : undefined;
      push(operator ?? fail(`${quoted(spelling)} ${reason}`), keyword ?? symbol);
    }
  }

  function readToken(): void {
    const phrase = phrases.find(
      (name) => whole.startsWith(name, at) && !WORD_CHARACTER.test(whole[at + name.length] ?? ""),
    );
    const [word, number, call] = [here(WORD)?.[0], here(NUMBER)?.[0], here(CALL)];
    const [fraction, superscript, borrowed] = [here(FRACTION)?.[0], here(SUPERSCRIPT)?.[0], here(LIBRARY_WORD)];
    const [integer, calledPi] = [names.has("L") ? undefined : here(INTEGER), here(CALLED_PI)?.[0]];
    if (/\s/.test(text[at])) at++;
    else if (text[at] === "`") {
      const end = text.indexOf("`", at + 1);
      if (end < 0) fail("the backtick is not closed");
      value(known(whole.slice(at + 1, end)), text.slice(at, end + 1), true);
    } else if (phrase) {
      if (word && names.has(word) && /[-+*/^]/.test(phrase))
        fail(`${quoted(phrase)} could be one good or arithmetic on ${quoted(word)}; put the name between backticks`);
      value(known(phrase), phrase, true);
    } else if (integer) readLiteral(integer[0], integer[1]);
    else if (calledPi) value(pi(), calledPi);
    else if (number) readLiteral(number, number.replaceAll("_", ""));
    else if (fraction) readLiteral(fraction, fraction.normalize("NFKD").replace("⁄", "/"));
    else if (call && (!names.has(call[0]) || FUNCTIONS.has(call[0].toLowerCase()))) readCall(call[0], call[1]);
    else if (borrowed) {
      const make = CONSTANTS.get(borrowed[1].toLowerCase()) ?? fail(`${quoted(borrowed[0])} is no constant known here`);
      value(make(), borrowed[0]);
    } else if (word && names.has(word)) value(known(word), word, true);
    else if (word) {
      if (FUNCTIONS.has(word.toLowerCase()) && !/^power$/i.test(word))
        fail(`${word} needs round brackets, as in ${word}(x)`);
      if (/^(?:if|else)$/.test(word)) fail(refusalOf("if"));
      value(CONSTANTS.get(word)?.() ?? known(word), word);
    } else if (superscript) {
      tokens.push("^");
      afterCoefficient = false;
      const digits = superscript.replace(/[·⋅˙]/, ".").replace(/[⁄ᐟ]/, "/").normalize("NFKC");
      value(constant(readNumber(digits)), superscript);
      if (here(/\s*(?:\.?\^|\*\*|[⁺⁻⁰¹²³⁴-⁹])/y)) fail("a power of a power needs brackets");
    } else if (text[at] in ROOTS) {
      // Without brackets a root covers one name or number, and no product may follow unmarked: √2x is unclear.
      readCall(text[at], text[at]);
      if (!here(WORD) && !here(NUMBER)) fail("put what is under the root in brackets");
      tokens.push("(");
      readToken();
      if (!tokens.at(-1)?.startsWith("v")) fail("put what is under the root in brackets");
      push(")", "");
    } else readSymbol(here(SYMBOL)?.[0] ?? "");
  }

  const doubt = doubts.find(({ likely }) => !likely || mark === "," || mark === "both" || hasDecimalComma(text));
  if (doubt) {
    at = doubt.at;
    fail(
      "this comma is ambiguous: it may be a decimal comma, or set off a base or an exponent. Write a decimal point, or a space after the comma",
    );
  }
  while (at < text.length) readToken();
  if (depth > 0) fail("a bracket is not closed");
  if (tokens.length === 0) fail("the formula is empty");
  return { text: tokens.join(" "), values, tool, isPlain };
}

function match(pattern: RegExp, text: string, at: number): RegExpExecArray | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text) ?? undefined;
}
