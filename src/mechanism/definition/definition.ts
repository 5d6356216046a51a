/** A mechanism's document with its formulas parsed and checked. */

import { InputError } from "../../market/input-error.js";
import { suggestName } from "../../market/nearest-name.js";
import type { DefinitionDocument, PAYEES, TaxDocument } from "./document.js";
import { LIMITS } from "./limits.js";
import { isName, parameterNamed, parseSyntax, type Scope } from "./parse.js";
import { type Parameter, partsOf, type Syntax } from "./syntax.js";

/** A parsed formula, with the keys that lead to it in the document. */
export interface Term {
  readonly name: string;
  readonly path: readonly string[];
  readonly text: string;
  readonly syntax: Syntax;
}

export interface Definition extends Required<Pick<DefinitionDocument, "name" | "schedule" | "utility" | "price">> {
  readonly document: DefinitionDocument;
  /** x, p and the memory, in the order of every list of columns. */
  readonly variables: readonly string[];
  readonly memory: readonly { readonly name: string; readonly start: Term; readonly next: Term }[];
  readonly lets: ReadonlyMap<string, Term & { readonly perAgent: boolean }>;
  readonly tax: readonly Term[];
  /** For a good with three agents. */
  readonly threeTax: readonly Term[];
  readonly subsidy?: Term;
  readonly payees: (typeof PAYEES)[number];
  readonly penalty?: Term;
  readonly step?: Term;
}

/** What is wrong with one entry of a document. A reader of files turns the path into a line. */
export class DefinitionError extends InputError {
  constructor(
    readonly path: readonly string[],
    readonly problem: string,
  ) {
    super(`in the definition, at ${path.join(".")}: ${problem}${/[.?…]$/.test(problem) ? "" : "."}`);
  }
}

const RESERVED = ["x", "p", "y", "q", "i", "all", "others", "__proto__"];
/** A memory variable is also a key of states and replies, and a column of traces. */
const TAKEN_KEYS = ["n", "id", "error", "agent", "good", "tax", "taxes", "step", "iteration"];

function requireFreeName(path: readonly string[], name: string, taken: readonly string[]): void {
  if (!isName(name)) throw new DefinitionError(path, `"${name}" is no name: use letters, digits and _`);
  if (parameterNamed(name) || RESERVED.includes(name) || taken.includes(name))
    throw new DefinitionError(path, `the name "${name}" is taken`);
}

function requireAtMost(key: string, count: number, limit: number): void {
  if (count > limit) throw new DefinitionError([key], `${count} entries are over the limit of ${limit}`);
}

/** For each `let`, the agents' variables that it uses, directly or not. Refuses a `let` that uses itself. */
function variablesOfLets(lets: Definition["lets"]): (syntax: Syntax) => string[] {
  const known = new Map<string, { names: string[]; depth: number }>();
  function visit(syntax: Syntax, chain: readonly string[]): { names: string[]; depth: number } {
    const used = partsOf(syntax).map((part) => {
      const term = part.kind === "let" ? lets.get(part.name) : undefined;
      if (!term) return { names: part.kind === "variable" || part.kind === "choice" ? [part.name] : [], depth: 0 };
      if (chain.includes(term.name))
        throw new DefinitionError(term.path, `it is defined by itself: ${[...chain, term.name].join(" uses ")}`);
      const inner = known.get(term.name) ?? visit(term.syntax, [...chain, term.name]);
      if (inner.depth >= LIMITS.letDepth)
        throw new DefinitionError(term.path, `lets use one another over the limit of ${LIMITS.letDepth} deep`);
      known.set(term.name, inner);
      return { names: inner.names, depth: inner.depth + 1 };
    });
    return {
      names: [...new Set(used.flatMap(({ names }) => names))],
      depth: Math.max(...used.map(({ depth }) => depth)),
    };
  }
  return (syntax) => visit(syntax, []).names;
}

/** Every formula of the definition, the `let`s first. */
export function termsOfDefinition({ lets, memory, tax, threeTax, subsidy, penalty, step }: Definition): Term[] {
  const all = [...lets.values(), ...memory.flatMap(({ start, next }) => [start, next]), ...tax, ...threeTax];
  return [...new Set([...all, subsidy, penalty, step])].filter((term) => term !== undefined);
}

/** The formulas of the memory that these terms read, directly or through other memory. */
export function memoryBehind(definition: Definition, terms: readonly Term[]): Term[] {
  const variablesOf = variablesOfLets(definition.lets);
  const reached = new Set(terms);
  for (const { syntax } of reached)
    for (const { name, start, next } of definition.memory)
      if (variablesOf(syntax).includes(name)) reached.add(start).add(next);
  return [...reached].filter((term) => !terms.includes(term));
}

/** Whether any of these terms holds the parameter, itself or through a `let`. */
export function holdsParameter({ lets }: Definition, terms: readonly (Term | undefined)[], name: Parameter): boolean {
  const reached = new Set(terms);
  for (const term of reached)
    for (const part of term ? partsOf(term.syntax) : []) {
      if (part.kind === "parameter" && part.name === name) return true;
      if (part.kind === "let") reached.add(lets.get(part.name));
    }
  return false;
}

function requirePolynomials(definition: Definition): void {
  const variablesOf = variablesOfLets(definition.lets);
  for (const { path, syntax } of termsOfDefinition(definition)) {
    variablesOf(syntax);
    const [divisor] = partsOf(syntax).flatMap((part) => (part.kind === "div" ? variablesOf(part.right) : []));
    if (divisor) throw new DefinitionError(path, `a divisor holds ${divisor}, but may hold only N and the parameters`);
  }
  for (const { start } of definition.memory) {
    const remembered = variablesOf(start.syntax).find((name) => name !== "x" && name !== "p");
    if (remembered)
      throw new DefinitionError(start.path, `${remembered} has no value before the start; use x, p and the parameters`);
  }
}

/** Checks all that can be seen without multiplying anything out; `requireSolvable` checks the rest. */
export function definitionOf(document: DefinitionDocument): Definition {
  const { name = "mechanism", schedule = "falling", utility = "chosen", price = "p", three } = document;
  const [memory, lets] = [Object.entries(document.memory ?? {}), Object.entries(document.let ?? {})];
  requireAtMost("memory", memory.length, LIMITS.memoryVariables);
  requireAtMost("let", lets.length, LIMITS.lets);
  for (const [key] of memory) requireFreeName(["memory", key], key, TAKEN_KEYS);
  const variables = ["x", "p", ...memory.map(([key]) => key)];
  if (price === "x" || !variables.includes(price))
    throw new DefinitionError(
      ["price"],
      `it must be p or a memory variable. ${suggestName(price, variables.slice(1))}`,
    );

  const letNames = new Map<string, boolean>();
  for (const [key] of lets) {
    const bare = key.replace(/\s*\[\s*i\s*\]$/, "");
    if (bare.includes("[")) throw new DefinitionError(["let", key], "a formula for each agent is named as name[i]");
    requireFreeName(["let", key], bare, [...variables, ...letNames.keys()]);
    letNames.set(bare, bare !== key);
  }

  function term(path: readonly string[], text: string, scope: Partial<Scope> = {}): Term {
    try {
      const syntax = parseSyntax(text, { variables, lets: letNames, hasAgent: true, hasChoice: false, ...scope });
      return { name: path[path.length - 1], path, text, syntax };
    } catch (error) {
      throw error instanceof InputError ? new DefinitionError(path, error.message) : error;
    }
  }
  function terms(path: readonly string[], tax: TaxDocument): Term[] {
    if (typeof tax === "string") return [term(path, tax)];
    if (Object.keys(tax).length === 0) throw new DefinitionError(path, "it has no terms");
    requireAtMost("tax", Object.keys(tax).length, LIMITS.taxTerms);
    return Object.entries(tax).map(([key, text]) => term([...path, key], text));
  }
  const optional = (path: readonly string[], text?: string, scope?: Partial<Scope>): Term | undefined =>
    text === undefined ? undefined : term(path, text, scope);

  const tax = terms(["tax"], document.tax);
  const definition: Definition = {
    document: { ...document, name },
    variables,
    name,
    schedule,
    utility,
    price,
    memory: memory.map(([key, { start, next }]) => ({
      name: key,
      start: term(["memory", key, "start"], start),
      next: term(["memory", key, "next"], next, { hasChoice: true }),
    })),
    lets: new Map(
      [...letNames].map(([bare, perAgent], at) => [
        bare,
        { ...term(["let", lets[at][0]], lets[at][1], { hasAgent: perAgent }), name: bare, perAgent },
      ]),
    ),
    tax,
    threeTax: three?.tax === undefined ? tax : terms(["three", "tax"], three.tax),
    subsidy: optional(["three", "subsidy"], three?.subsidy, { hasAgent: false }),
    payees: three?.to ?? "recipient",
    penalty: optional(["penalty"], document.penalty),
    step: optional(["step"], document.step, { hasChoice: true }),
  };
  requirePolynomials(definition);
  return definition;
}
