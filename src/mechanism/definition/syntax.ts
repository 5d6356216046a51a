/** The formulas of a mechanism file, as data. */
import type { Rational } from "../../arithmetic/rational.js";

/** What stays the same along a run, for one good. */
export const CONSTANTS = ["N", "c", "gamma", "epsilon", "M"] as const;
export const STEP_SIZES = ["theta", "kappa", "nextTheta"] as const;
export const PARAMETERS = [...CONSTANTS, ...STEP_SIZES] as const;
export type Parameter = (typeof PARAMETERS)[number];

/** The letter by which each parameter is shown, and is known in polynomials. */
export const LETTERS: Readonly<Record<Parameter, string>> = {
  N: "N",
  c: "c",
  gamma: "γ",
  epsilon: "ε",
  M: "M",
  theta: "θ",
  kappa: "κ",
  nextTheta: "θ′",
};

export type Syntax =
  | { readonly kind: "number"; readonly value: Rational }
  | { readonly kind: "parameter"; readonly name: Parameter }
  /** x, p or a memory variable, of the agent that the index names. */
  | { readonly kind: "variable"; readonly name: string; readonly index: string }
  /** The next demand or bid. */
  | { readonly kind: "choice"; readonly name: "y" | "q" }
  | { readonly kind: "let"; readonly name: string; readonly index?: string }
  /** `except` is empty for `all`; for `others` it is i and the indices of the enclosing `others`. */
  | { readonly kind: "sum"; readonly index: string; readonly except: readonly string[]; readonly body: Syntax }
  | { readonly kind: "add" | "sub" | "mul" | "div"; readonly left: Syntax; readonly right: Syntax }
  | { readonly kind: "neg"; readonly body: Syntax }
  /** The exponent is whole and not negative. */
  | { readonly kind: "power"; readonly body: Syntax; readonly exponent: number };

/** The formula and every part of it. A `let` is not entered. */
export function partsOf(syntax: Syntax, found: Syntax[] = []): Syntax[] {
  found.push(syntax);
  if ("body" in syntax) return partsOf(syntax.body, found);
  return "left" in syntax ? partsOf(syntax.right, partsOf(syntax.left, found)) : found;
}
