/** Every definition that differs from one by a single slip, at any place of any formula. */
import { ONE, ZERO } from "../src/arithmetic/rational.js";
import { withFormulas } from "../src/conformance/mistakes/edits.js";
import { type Definition, type Term, termsOfDefinition } from "../src/mechanism/definition/definition.js";
import type { DefinitionDocument } from "../src/mechanism/definition/document.js";
import type { Syntax } from "../src/mechanism/definition/syntax.js";

export const MUTATIONS = ["sign", "index", "divisor", "dropped term"] as const;
type Mutation = readonly [kind: (typeof MUTATIONS)[number], changed: Syntax];

export interface Mutant {
  readonly kind: Mutation[0];
  /** The original's formula that it changes. */
  readonly term: Term;
  readonly label: string;
  readonly document: DefinitionDocument;
}

const OPERATORS = { add: " + ", sub: " - ", mul: "*", div: "/" };
const RANKS: Partial<Record<Syntax["kind"], number>> = { add: 0, sub: 0, neg: 1, mul: 1, div: 1, power: 2 };

/** In brackets, if it binds more loosely than `least`. */
function textOf(syntax: Syntax, least = 0): string {
  const rank = RANKS[syntax.kind] ?? 3;
  if (rank < least) return `(${textOf(syntax)})`;
  if ("left" in syntax) return textOf(syntax.left, rank) + OPERATORS[syntax.kind] + textOf(syntax.right, rank + 1);
  if (syntax.kind === "number") return syntax.value.toString();
  if (syntax.kind === "neg") return `-${textOf(syntax.body, 1)}`;
  if (syntax.kind === "power") return `${textOf(syntax.body, 3)}^${syntax.exponent}`;
  if (syntax.kind === "sum")
    return `${syntax.except.length > 0 ? "others" : "all"}(${syntax.index}, ${textOf(syntax.body)})`;
  return "index" in syntax && syntax.index ? `${syntax.name}[${syntax.index}]` : syntax.name;
}

const negated = (body: Syntax): Syntax => ({ kind: "neg", body });

/** At the root of this part alone. */
function slipsAt(syntax: Syntax, indices: readonly string[]): Mutation[] {
  switch (syntax.kind) {
    case "add":
    case "sub": {
      const { kind, left, right } = syntax;
      // The terms of a longer sum to the left are dropped one by one, further down.
      const isLeftOneTerm = RANKS[left.kind] !== 0;
      return [
        ["sign", { ...syntax, kind: kind === "add" ? "sub" : "add" }],
        ["dropped term", left],
        ...(isLeftOneTerm ? [["dropped term", kind === "add" ? right : negated(right)] as const] : []),
      ];
    }
    case "div":
      return [
        ["divisor", syntax.left],
        ["divisor", { ...syntax, right: { kind: "add", left: syntax.right, right: { kind: "number", value: ONE } } }],
      ];
    case "sum":
      return indices.includes("i") ? [["index", { ...syntax, except: syntax.except.length > 0 ? [] : ["i"] }]] : [];
    case "variable":
    case "let":
      return indices.flatMap((index) =>
        syntax.index && index !== syntax.index ? [["index", { ...syntax, index }]] : [],
      );
    default:
      return [];
  }
}

function slipsIn(syntax: Syntax, indices: readonly string[]): Mutation[] {
  const inner = syntax.kind === "sum" ? [...indices, syntax.index] : indices;
  const below = Object.entries(syntax)
    .filter(([key]) => ["left", "right", "body"].includes(key))
    .flatMap(([key, part]) => slipsIn(part, inner).map(([kind, to]): Mutation => [kind, { ...syntax, [key]: to }]));
  return [...slipsAt(syntax, indices), ...below];
}

export function mutantsOf(definition: Definition): Mutant[] {
  return termsOfDefinition(definition).flatMap((term) => {
    const { syntax, path } = term;
    const hasAgent = term !== definition.subsidy && definition.lets.get(term.name)?.perAgent !== false;
    const whole: Mutation[] = [
      ["sign", negated(syntax)],
      ["dropped term", { kind: "number", value: ZERO }],
    ];
    const texts = new Map(
      [...whole, ...slipsIn(syntax, hasAgent ? ["i"] : [])].map(([kind, to]) => [textOf(to), kind]),
    );
    return [...texts].map(([text, kind]) => ({
      kind,
      term,
      label: `${definition.name} ${path.join(".")}: ${text}`,
      document: withFormulas(definition.document, [path], () => text),
    }));
  });
}
