/** Goods whose numbers are symbols, for running a mechanism's equations as algebra. */
import type { Field } from "../../arithmetic/field.js";
import { polynomialOf, termsOf } from "../../arithmetic/polynomial.js";
import { type Quotient, quotients, symbol } from "../../arithmetic/quotient.js";
import { LETTERS, PARAMETERS, type Parameter } from "../definition/syntax.js";
import type { View } from "../view.js";

/** The index of the agent whom a formula is about. */
export const SELF = "i";

export const variableSymbol = (name: string, index: string | number = SELF): string => `${name}[${index}]`;

/** Σ(p*x) is the sum of p·x over all the good's agents, and Σ′(p*x) over all but agent i. */
export const sumSymbol = (factors: readonly string[], withoutSelf = false): string =>
  `Σ${withoutSelf ? "′" : ""}${factors.length > 1 ? `(${factors.toSorted().join("*")})` : factors[0]}`;

export type Meaning =
  | { readonly kind: "parameter"; readonly name: Parameter }
  /** A variable of agent i, or its choice y or q. */
  | { readonly kind: "own"; readonly name: string }
  | { readonly kind: "sum"; readonly factors: readonly string[]; readonly withoutSelf: boolean };

/** What a symbol of `goodOfAnySize` stands for. */
export function meaningOf(text: string): Meaning {
  if (text.endsWith("]") || text === "y" || text === "q") return { kind: "own", name: text.replace(/\[.*/, "") };
  const name = PARAMETERS.find((parameter) => LETTERS[parameter] === text);
  if (name) return { kind: "parameter", name };
  return { kind: "sum", factors: text.replace(/^Σ′?\(?|\)$/g, "").split("*"), withoutSelf: text[1] === "′" };
}

/** The variables or the parameter in a symbol. y and q count as x and p, whose next values they are. */
export function namesOf(symbol: string): readonly string[] {
  const meaning = meaningOf(symbol);
  if (meaning.kind === "sum") return meaning.factors;
  return [meaning.name === "y" ? "x" : meaning.name === "q" ? "p" : meaning.name];
}

const PARAMETER_SYMBOLS = Object.fromEntries(PARAMETERS.map((name) => [name, symbol(LETTERS[name])])) as Record<
  Parameter,
  Quotient
>;

export interface SymbolicOptions {
  /** Whether the power sums leave agent i out, so that its variables stand only where they are seen. */
  readonly withoutSelf?: boolean;
  /** N, if it is to be a number. A sum that leaves out every agent is then empty, whatever it would divide by. */
  readonly size?: number;
  readonly field?: Field<Quotient>;
}

/**
 * A good with any number N of agents. A sum over j ≠ i, k is the sum over all j, less the summand at i and at k, so
 * every sum becomes a polynomial in N and the power sums. What is zero as such a polynomial is zero for every N.
 */
export function goodOfAnySize({
  withoutSelf = false,
  size,
  field = quotients,
}: SymbolicOptions = {}): View<Quotient, string> {
  const N = size === undefined ? PARAMETER_SYMBOLS.N : field.integer(size);
  const count = withoutSelf ? field.sub(N, field.one) : N;

  /** In each monomial, the variables with the index become one power sum; where there are none, the count of agents. */
  function sumOverIndex({ numerator, denominator }: Quotient, index: string): Quotient {
    const suffix = variableSymbol("", index);
    const terms = termsOf(numerator).flatMap(([monomial, coefficient]) => {
      const factors = monomial.filter((name) => name.endsWith(suffix)).map((name) => name.slice(0, -suffix.length));
      const rest = monomial.filter((name) => !name.endsWith(suffix));
      if (factors.length > 0) return [[[...rest, sumSymbol(factors, withoutSelf)], coefficient] as const];
      return termsOf(count.numerator).map(([powers, times]) => [[...rest, ...powers], coefficient.mul(times)] as const);
    });
    return { numerator: polynomialOf(terms), denominator };
  }

  let depth = 0;
  return {
    ...PARAMETER_SYMBOLS,
    field,
    N,
    value: (name, i) => symbol(variableSymbol(name, i)),
    sum: (except, summand) => {
      if (size !== undefined && except.length >= size) return field.zero;
      const index = `j${depth++}`;
      const over = sumOverIndex(summand(index), index);
      const all = withoutSelf && !except.includes(SELF) ? field.add(over, summand(SELF)) : over;
      const sum = except.reduce((rest, j) => (withoutSelf && j === SELF ? rest : field.sub(rest, summand(j))), all);
      depth--;
      return sum;
    },
  };
}
