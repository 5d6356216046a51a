/**
 * Splits a formula into tokens before mathjs sees it. Every number and name becomes a placeholder, so the parser
 * never rounds a literal, a good may have any name, and nothing but + − × ÷ ^, brackets and four functions gets through.
 */
import { constant, type Expression, expressions, variable } from "../arithmetic/expression.js";
import { InputError } from "../market/input-error.js";
import { suggestName } from "../market/nearest-name.js";
import { MAX_DEPTH, MAX_FORMULA_LENGTH } from "./limits.js";
import { plainSpaces, quoted } from "./spot.js";
import { type DecimalMark, readNumber, TYPOGRAPHIC_MINUS } from "./written-number.js";

export const FUNCTIONS = new Map<string, "ln" | "exp" | "sqrt">([
  ["log", "ln"],
  ["ln", "ln"],
  ["exp", "exp"],
  ["sqrt", "sqrt"],
]);
export const EULER: Expression = expressions.exp(constant(1));

/** The formula with `v0`, `v1`, … in the places of its values. */
export interface Skeleton {
  readonly text: string;
  readonly values: readonly Expression[];
}

const OPERATORS = new Map([
  ["**", "^"],
  ["×", "*"],
  ["·", "*"],
  ["⋅", "*"],
  ["÷", "/"],
  ...[..."+-*/^()"].map((symbol) => [symbol, symbol] as const),
]);
const SUPERSCRIPTS = new Map([
  ["²", 2],
  ["³", 3],
]);
const NUMBER = /(?:\d+(?:[.,]\d+)*\.?|\.\d+)(?:[eE][+−-]?\d+)?/y;
const WORD = /[\p{L}_][\p{L}\p{M}\p{Nd}_]*/uy;
const WORD_CHARACTER = /[\p{L}\p{M}\p{Nd}_]/u;
const CALL = /\s*\(/y;

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

export function tokenise(written: string, names: ReadonlyMap<string, number>, mark: DecimalMark): Skeleton {
  if (written.length > MAX_FORMULA_LENGTH) {
    throw new InputError(`the formula has ${written.length} characters, over the limit of ${MAX_FORMULA_LENGTH}`);
  }
  const text = plainSpaces(written);
  // Names that are no single word, such as "peak power" or "5G", are found by their spelling, the longest first.
  const phrases = [...names.keys()]
    .filter((name) => matchAt(WORD, name, 0) !== name && matchAt(NUMBER, name, 0) !== name)
    .sort((a, b) => b.length - a.length);
  const tokens: string[] = [];
  const values: Expression[] = [];
  let [at, depth] = [0, 0];
  const fail = (cause: string): never => {
    throw new InputError(`in the formula ${quoted(written)}, at character ${at + 1}: ${cause}`);
  };
  const known = (name: string): Expression =>
    variable(
      names.get(name) ?? fail(`${quoted(name)} is not one of its variables. ${suggestName(name, [...names.keys()])}`),
    );

  function begin(token: string, length: number, isNumber = false): void {
    const previous = tokens.at(-1) ?? "(";
    if (previous === ")" || previous.startsWith("v")) {
      // 2x is plain enough; 1/2x and 2 3 are not.
      const afterCoefficient =
        previous !== ")" &&
        values.at(-1)?.op === "constant" &&
        !["/", "^"].includes(
          tokens.findLast((other, index) => index < tokens.length - 1 && other !== "-" && other !== "+") ?? "",
        );
      if (!afterCoefficient || isNumber) fail("an operator is missing; write a product with *");
      tokens.push("*");
    }
    tokens.push(token);
    at += length;
  }
  function value(expression: Expression, length: number): void {
    begin(`v${values.length}`, length, expression.op === "constant");
    values.push(expression);
  }

  while (at < text.length) {
    const character = text[at].replace(TYPOGRAPHIC_MINUS, "-");
    const phrase = phrases.find(
      (name) => text.startsWith(name, at) && !WORD_CHARACTER.test(text[at + name.length] ?? ""),
    );
    const word = matchAt(WORD, text, at);
    const number = matchAt(NUMBER, text, at);
    const symbol = text.startsWith("**", at) ? "**" : character;
    const superscript = SUPERSCRIPTS.get(character);
    if (/\s/.test(character)) at++;
    else if (character === "`") {
      const end = text.indexOf("`", at + 1);
      value(known(end < 0 ? fail("the backtick is not closed") : text.slice(at + 1, end)), end + 1 - at);
    } else if (phrase) {
      if (word && names.has(word) && /[-+*/^]/.test(phrase))
        fail(`${quoted(phrase)} could be one good or arithmetic on ${quoted(word)}; put the name between backticks`);
      value(known(phrase), phrase.length);
    } else if (number) value(constant(readNumber(number, mark)), number.length);
    else if (word && matchAt(CALL, text, at + word.length) && !FUNCTIONS.has(word.toLowerCase()) && !names.has(word)) {
      fail(`unknown function ${quoted(word)}. ${suggestName(word, [...FUNCTIONS.keys()])}`);
    } else if (word && matchAt(CALL, text, at + word.length) && FUNCTIONS.has(word.toLowerCase())) {
      begin(word.toLowerCase(), word.length);
    } else if (word) value(word === "e" && !names.has(word) ? EULER : known(word), word.length);
    else if (superscript) {
      tokens.push("^");
      value(constant(superscript), 1);
    } else if (symbol === "(") {
      if (++depth > MAX_DEPTH) fail(`it is nested over the limit of ${MAX_DEPTH} levels`);
      begin("(", 1);
    } else {
      if (symbol === ")" && depth-- === 0) fail("this bracket closes nothing");
      tokens.push(
        OPERATORS.get(symbol) ??
          fail(`${quoted(character)} has no meaning here; a formula has + - * / ^, brackets, log, ln, exp and sqrt`),
      );
      at += symbol.length;
    }
  }
  if (depth > 0) fail("a bracket is not closed");
  if (tokens.length === 0) fail("the formula is empty");
  return { text: tokens.join(" "), values };
}
