/**
 * A definition's formulas as Python functions, printed as they are written and never multiplied out. A file's own words
 * reach the code only as quoted keys, as ASCII names behind a prefix, and as comments of one line.
 */

import type { Rational } from "../arithmetic/rational.js";
import type { Definition, Term } from "../mechanism/definition/definition.js";
import type { Parameter, Syntax } from "../mechanism/definition/syntax.js";
import { oneLine } from "./escape.js";

/** Python reads at most 4,300 decimal digits, but any number of hexadecimal ones. */
const LONGEST_DECIMAL = 4000;

export function fraction(value: Rational): string {
  const text = value.toFraction();
  if (text.length <= LONGEST_DECIMAL) return value.d === 1n ? `F(${text})` : `F("${text}")`;
  return `F(${text.startsWith("-") ? "-" : ""}0x${value.n.toString(16)}, 0x${value.d.toString(16)})`;
}

const PARAMETERS: Readonly<Record<Parameter, string>> = {
  N: "N[l]",
  c: "c[l]",
  gamma: "gamma",
  epsilon: "epsilon",
  M: "M",
  theta: 's["theta"]',
  kappa: 's["kappa"]',
  nextTheta: 's["nextTheta"]',
};
const SIGNS = { add: "+", sub: "-", mul: "*", div: "/" };
/** How tightly each operation binds in Python. */
const BINDING: Partial<Record<Syntax["kind"], number>> = { add: 1, sub: 1, mul: 2, div: 2, neg: 3, power: 4 };
const ATOM = 5;

function letName({ lets }: Definition, name: string): string {
  return /^\w+$/.test(name) ? `let_${name}` : `let${[...lets.keys()].indexOf(name) + 1}`;
}

function expression(definition: Definition, formula: Syntax, mergesAlike: boolean): string {
  function print(syntax: Syntax, indices: readonly string[], least: number): string {
    const binding = BINDING[syntax.kind] ?? ATOM;
    if (binding < least) return `(${print(syntax, indices, 0)})`;
    const letter = (index: string, scope = indices): string =>
      "ijkrt"[scope.indexOf(index)] ?? `j${scope.indexOf(index)}`;
    switch (syntax.kind) {
      case "number":
        return fraction(syntax.value);
      case "parameter":
        return PARAMETERS[syntax.name];
      case "variable":
        return `s[${JSON.stringify(syntax.name)}][l][${letter(syntax.index)}]`;
      case "choice":
        return syntax.name;
      case "let":
        return `${letName(definition, syntax.name)}(s, l${syntax.index ? `, ${letter(syntax.index)}` : ""})`;
      case "sum": {
        const inner = [...indices, syntax.index];
        const j = letter(syntax.index, inner);
        const among = ["l", ...syntax.except.map((each) => letter(each))].join(", ");
        return mergesAlike
          ? `sum(count * ${print(syntax.body, inner, 2)} for ${j}, count in alike(s, ${among}))`
          : `sum(${print(syntax.body, inner, 0)} for ${j} in others(${among}))`;
      }
      case "neg":
        return `-${print(syntax.body, indices, binding)}`;
      case "power":
        return `${print(syntax.body, indices, ATOM)} ** ${syntax.exponent}`;
      default:
        return `${print(syntax.left, indices, binding)} ${SIGNS[syntax.kind]} ${print(syntax.right, indices, binding + 1)}`;
    }
  }
  return print(formula, ["i"], 0);
}

function summandsOf(syntax: Syntax): Syntax[] {
  if (syntax.kind === "add") return [...summandsOf(syntax.left), syntax.right];
  return syntax.kind === "sub" ? [...summandsOf(syntax.left), { kind: "neg", body: syntax.right }] : [syntax];
}

/** With `mergesAlike`, a sum takes agents with the same variables together, as a crowd needs. */
export function formulasInPython(definition: Definition, mergesAlike: boolean): string {
  const { lets, memory, tax, threeTax, penalty, subsidy, payees, step } = definition;
  const code = (syntax: Syntax): string => expression(definition, syntax, mergesAlike);
  const define = (head: string, body: string, term?: Term): string =>
    `def ${head}:${term ? `  # ${oneLine(`${term.name}: ${term.text}`)}` : ""}\n    return ${body}`;
  const listed = (items: readonly string[]): string => items.map((item) => `\n        ${item},`).join("");
  const remembered = (part: "start" | "next"): string =>
    `{${memory.map((each) => `${JSON.stringify(each.name)}: ${code(each[part].syntax)}`).join(", ")}}`;
  const named = (prefix: string, terms: readonly Term[]): string[] =>
    terms.map((_, at) => `${prefix}_${at + 1}(s, l, i)`);
  const [usual, forThree] = [named("tax", tax), threeTax === tax ? [] : named("three", threeTax)];
  const outsiders = "[agent for agent in range(agents) if agent not in members[l]] or ";
  return [
    ...[...lets.values()].map(
      (term) =>
        `@once\n${define(`${letName(definition, term.name)}(s, l${term.perAgent ? ", i" : ""})`, code(term.syntax), term)}`,
    ),
    ...usual.map((head, at) => define(head, code(tax[at].syntax), tax[at])),
    ...forThree.map((head, at) => define(head, code(threeTax[at].syntax), threeTax[at])),
    define(
      "tax_terms(s, l, i)",
      `${forThree.length > 0 ? `[${forThree.join(", ")}] if N[l] == 3 else ` : ""}[${usual.join(", ")}]`,
    ),
    define("fine(s, l, i)", penalty ? code(penalty.syntax) : "F(0)", penalty),
    define("subsidised(l)", subsidy ? "N[l] == 3" : "False"),
    define("subsidy(s, l)", subsidy ? `${code(subsidy.syntax)} if subsidised(l) else F(0)` : "F(0)", subsidy),
    define("payees(l)", `${payees === "outsiders" ? outsiders : ""}[recipient[l]]`),
    define(
      "step_terms(s, l, i, y, q)",
      step ? `[${listed(summandsOf(step.syntax).map(code))}\n    ]` : "tax_terms(with_message(s, l, i, y, q), l, i)",
      step,
    ),
    define("step_cost(s, l, i, y, q)", "sum(step_terms(s, l, i, y, q))"),
    define("start_memory(s, l, i)", remembered("start")),
    define("next_memory(s, l, i, y, q)", remembered("next")),
  ].join("\n\n");
}
