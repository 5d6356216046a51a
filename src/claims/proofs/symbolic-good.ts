/** Goods whose numbers are symbols, for running the literal equations as algebra. */
import { polynomialOf, termsOf } from "../../arithmetic/polynomial.js";
import { formatQuotient, type Quotient, quotients, symbol } from "../../arithmetic/quotient.js";
import { type GoodView, gapDivisor, sumOverSlots } from "../../paper/good-view.js";
import type { Reading } from "../../paper/reading.js";
import type { ProofStep } from "../claim.js";

function constantsOf(reading: Reading): Pick<GoodView<Quotient>, "field" | "reading" | "c" | "gamma" | "weight"> {
  const divisor = gapDivisor(reading, { kappa: symbol("κ"), theta: symbol("θ") });
  return {
    field: quotients,
    reading,
    c: symbol("c"),
    gamma: symbol("γ"),
    weight: quotients.div(quotients.one, divisor),
  };
}

/** A good with so many agents: x1, p1, w1, x2, … */
export function goodOfSize(reading: Reading, size: number): GoodView<Quotient> {
  const column = (letter: string) => (i: number) => symbol(`${letter}${i + 1}`);
  return {
    ...constantsOf(reading),
    N: quotients.integer(size),
    x: column("x"),
    p: column("p"),
    w: column("w"),
    sum: sumOverSlots(quotients, size),
  };
}

/** Σ over all agents j: in each monomial, the letters with the index j become one power sum, such as Σpx; none, N. */
function sumOverIndex({ numerator, denominator }: Quotient, index: string): Quotient {
  const suffix = `_${index}`;
  const terms = termsOf(numerator).map(([monomial, coefficient]) => {
    const letters = monomial.filter((name) => name.endsWith(suffix)).map((name) => name.slice(0, -suffix.length));
    return [
      [...monomial.filter((name) => !name.endsWith(suffix)), letters.length > 0 ? `Σ${letters.join("")}` : "N"],
      coefficient,
    ] as const;
  });
  if (denominator.some(({ variable }) => variable.endsWith(suffix)))
    throw new Error("a summation index is in a denominator");
  return { numerator: polynomialOf(terms), denominator };
}

/**
 * A good with any number N of agents. A sum over j ≠ i, k is the sum over all j, less the summand at i and at k, so
 * every sum becomes a polynomial in N and the power sums. What is zero as such a polynomial is zero for every N.
 */
export function goodOfAnySize(reading: Reading): GoodView<Quotient, string> {
  let indices = 0;
  const column = (letter: string) => (i: string) => symbol(`${letter}_${i}`);
  return {
    ...constantsOf(reading),
    N: symbol("N"),
    x: column("x"),
    p: column("p"),
    w: column("w"),
    sum: (except, summand) => {
      const index = `j${indices++}`;
      return except.reduce((sum, i) => quotients.sub(sum, summand(i)), sumOverIndex(summand(index), index));
    },
  };
}

/** The step "this is identically zero", decided by expanding it. */
export function vanishes(statement: string, value: Quotient): ProofStep {
  return value.numerator.size === 0
    ? { statement, status: "checked" }
    : { statement, status: "failed", remainder: formatQuotient(value) };
}
