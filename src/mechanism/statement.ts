/** A mechanism's equations as functions, in any arithmetic. A definition gives one by reading its formulas as written. */
import { onceEach } from "../arithmetic/once.js";
import type { Definition, Term } from "./definition/definition.js";
import { partsOf, type Syntax } from "./definition/syntax.js";
import type { View } from "./view.js";

export interface Choice<T> {
  readonly y: T;
  readonly q: T;
}

/** Each member follows the definition's key of that name, and is absent where the key is. */
export interface Statement {
  /** The terms, in the definition's order. `three` says that the good has three agents. */
  readonly tax: <T, I>(view: View<T, I>, i: I, three: boolean) => T[];
  readonly penalty?: <T, I>(view: View<T, I>, i: I) => T;
  readonly subsidy?: <T, I>(view: View<T, I>) => T;
  readonly step?: <T, I>(view: View<T, I>, i: I, choice: Choice<T>) => T;
  /** A value for each memory variable. */
  readonly start: <T, I>(view: View<T, I>, i: I) => T[];
  readonly next: <T, I>(view: View<T, I>, i: I, choice: Choice<T>) => T[];
  /** Statements that give the same text here have the same equations in that part, and share its expansion. */
  readonly textOf?: (part: Part) => string;
}

export type Part = "tax" | "penalty" | "subsidy" | "step" | "start" | "next";

export type Evaluate = <T, I>(syntax: Syntax, view: View<T, I>, i?: I, choice?: Choice<T>) => T;

/** Evaluates the definition's formulas. Each `let` is computed once for a view and an agent. */
export function evaluatorOf({ lets }: Definition): Evaluate {
  const rememberedFor = onceEach((_: object) => new Map<string, unknown>());

  return function evaluate<T, I>(formula: Syntax, view: View<T, I>, i?: I, choice?: Choice<T>): T {
    const { field } = view;
    const agents = new Map<string | undefined, I | undefined>([["i", i]]);

    function letValue(name: string, agent: I | undefined): T {
      const known = rememberedFor(view) as Map<string, T>;
      const key = `${name} ${agent}`;
      if (!known.has(key)) {
        known.set(key, evaluate((lets.get(name) as Term).syntax, view, agent));
      }
      return known.get(key) as T;
    }

    function visit(syntax: Syntax): T {
      switch (syntax.kind) {
        case "number":
          return field.of(syntax.value);
        case "parameter":
          return view[syntax.name];
        case "variable":
          return view.value(syntax.name, agents.get(syntax.index) as I);
        case "choice":
          return (choice as Choice<T>)[syntax.name];
        case "let":
          return letValue(syntax.name, agents.get(syntax.index));
        case "sum":
          return view.sum(
            syntax.except.map((index) => agents.get(index) as I),
            (j) => {
              agents.set(syntax.index, j);
              return visit(syntax.body);
            },
          );
        case "neg":
          return field.neg(visit(syntax.body));
        case "power":
          return new Array<T>(syntax.exponent).fill(visit(syntax.body)).reduce((a, b) => field.mul(a, b), field.one);
        default:
          return field[syntax.kind](visit(syntax.left), visit(syntax.right));
      }
    }
    return visit(formula);
  };
}

export function statementOf(definition: Definition): Statement {
  const { document, memory, tax, threeTax, penalty, subsidy, step } = definition;
  const evaluate = evaluatorOf(definition);
  const formulas: Record<Part, unknown> = {
    tax: [document.tax, document.three?.tax],
    penalty: document.penalty,
    subsidy: document.three?.subsidy,
    step: document.step ?? [document.tax, document.three?.tax],
    start: document.memory,
    next: document.memory,
  };
  const usesLets = (terms: readonly (Term | undefined)[]): boolean =>
    terms.some((term) => term && partsOf(term.syntax).some(({ kind }) => kind === "let"));
  const plain: Partial<Record<Part, boolean>> = {
    penalty: !usesLets([penalty]),
    start: !usesLets(memory.map(({ start }) => start)),
    next: !usesLets(memory.map(({ next }) => next)),
  };
  return {
    tax: (view, i, three) => (three ? threeTax : tax).map(({ syntax }) => evaluate(syntax, view, i)),
    penalty: penalty && ((view, i) => evaluate(penalty.syntax, view, i)),
    subsidy: subsidy && ((view) => evaluate(subsidy.syntax, view)),
    step: step && ((view, i, choice) => evaluate(step.syntax, view, i, choice)),
    start: (view, i) => memory.map(({ start }) => evaluate(start.syntax, view, i)),
    next: (view, i, choice) => memory.map(({ next }) => evaluate(next.syntax, view, i, choice)),
    textOf: (part) => JSON.stringify([memory.map(({ name }) => name), plain[part] || document.let, formulas[part]]),
  };
}
