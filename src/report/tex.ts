/** A mechanism's formulas as TeX, from its definition. */

import type { Definition, Term } from "../mechanism/definition/definition.js";
import { LETTERS, type Syntax } from "../mechanism/definition/syntax.js";

/** How tightly each form binds. A sum over agents reaches as far as a product does. */
const [LOOSE, SUM, PRODUCT, ATOM] = [0, 1, 2, 3];

/** Names come from users, so nothing but letters and digits reaches TeX. */
const words = (text: string): string => `\\text{${text.replace(/[^\p{L}\p{N}]+/gu, " ")}}`;
const symbol = (name: string, index?: string): string =>
  `${/^\p{L}$/u.test(name) ? name : words(name)}${index ? `_{${symbol(index)}}` : ""}`;

/** What follows the minus sign, if a product or a quotient opens with one. */
function negated(syntax: Syntax): Syntax | undefined {
  if (syntax.kind === "neg") return syntax.body;
  if (syntax.kind !== "mul" && syntax.kind !== "div") return undefined;
  const left = negated(syntax.left);
  return left && { ...syntax, left };
}

function formOf(written: Syntax): [string, number] {
  const body = negated(written);
  const syntax: Syntax = body ? { kind: "neg", body } : written;
  switch (syntax.kind) {
    case "number": {
      const [top, bottom] = syntax.value.toFraction().split("/");
      return bottom ? [`\\tfrac{${top}}{${bottom}}`, PRODUCT] : [top, ATOM];
    }
    case "parameter":
      return [LETTERS[syntax.name].replace("′", "'"), syntax.name === "nextTheta" ? PRODUCT : ATOM];
    case "choice":
      return [syntax.name, ATOM];
    case "variable":
    case "let":
      return [symbol(syntax.name, syntax.index), ATOM];
    case "sum": {
      const except = syntax.except.length > 0 ? ` \\ne ${syntax.except.map((index) => symbol(index)).join(",")}` : "";
      return [`\\sum_{${symbol(syntax.index)}${except}} ${texOf(syntax.body, SUM)}`, SUM];
    }
    case "add":
    case "sub":
      return [`${texOf(syntax.left)} ${syntax.kind === "add" ? "+" : "-"} ${texOf(syntax.right, SUM)}`, LOOSE];
    case "mul": {
      const right = texOf(syntax.right, SUM);
      const times = /^(\d|\\t?frac|\\text)/.test(right) ? " \\cdot " : "\\,";
      return [`${texOf(syntax.left, PRODUCT)}${times}${right}`, right.startsWith("\\sum") ? SUM : PRODUCT];
    }
    case "div":
      return [`\\frac{${texOf(syntax.left)}}{${texOf(syntax.right)}}`, PRODUCT];
    case "neg":
      return [`-${texOf(syntax.body, SUM)}`, LOOSE];
    case "power":
      return [`${texOf(syntax.body, ATOM)}^{${syntax.exponent}}`, PRODUCT];
  }
}

function texOf(syntax: Syntax, least: number = LOOSE): string {
  const [tex, binding] = formOf(syntax);
  return binding < least ? `\\left(${tex}\\right)` : tex;
}

/** One equation for each formula of the definition. */
export function equationsOf({ memory, lets, tax, threeTax, subsidy, penalty, step, document }: Definition): string[] {
  const line = (left: string, term: Term | undefined): string[] => (term ? [`${left} = ${texOf(term.syntax)}`] : []);
  const terms = (label: string, all: readonly Term[]): string[] =>
    all.flatMap((term) => line(all.length > 1 ? `${words(label)}:\\ ${words(term.name)}` : words(label), term));
  return [
    ...[...lets.values()].flatMap((term) => line(symbol(term.name, term.perAgent ? "i" : undefined), term)),
    ...terms("tax", tax),
    ...terms("special tax for three agents", document.three?.tax ? threeTax : []),
    ...line(words("subsidy for three agents"), subsidy),
    ...line(words("penalty over capacity"), penalty),
    ...line(words("cost of the next message"), step),
    ...memory.flatMap(({ name, start, next }) => [
      ...line(`${words("first")}\\ ${symbol(name, "i")}`, start),
      ...line(`${words("next")}\\ ${symbol(name, "i")}`, next),
    ]),
  ];
}
