/** The sign of a polynomial, where it is a sum of squares and of products of terms that are not negative. */
import {
  addPolynomials,
  collect,
  type Monomial,
  multiplyPolynomials,
  type Polynomial,
  scalePolynomial,
  termsOf,
  variablesIn,
} from "./polynomial.js";
import { isPositive, ratio } from "./rational.js";

export type Sign = "positive" | "not negative" | "unknown";

/** Completing a square squares the coefficients, so it is tried on short polynomials only. */
const MOST_TERMS = 60;

export const isSquareOrKnown = (monomial: Monomial, signOfSymbol: (name: string) => Sign): boolean =>
  monomial.every(
    (name) => signOfSymbol(name) !== "unknown" || monomial.filter((other) => other === name).length % 2 === 0,
  );

export function signOf(polynomial: Polynomial, signOfSymbol: (name: string) => Sign): Sign {
  const terms = termsOf(polynomial);
  if (terms.every(([monomial, coefficient]) => isPositive(coefficient) && isSquareOrKnown(monomial, signOfSymbol))) {
    const isStrict = terms.some(([monomial]) => monomial.every((name) => signOfSymbol(name) === "positive"));
    return isStrict ? "positive" : "not negative";
  }
  for (const variable of terms.length > MOST_TERMS ? [] : variablesIn(polynomial)) {
    const groups = collect(polynomial, (name) => name === variable);
    if (groups.some(([{ length }]) => length > 2)) continue;
    const [c, b, a] = [0, 1, 2].map((power) => groups.find(([{ length }]) => length === power)?.[1] ?? new Map());
    if (signOf(a, signOfSymbol) !== "positive") continue;
    // 4a·(a·v² + b·v + c) = (2a·v + b)² + (4a·c − b²)
    const fourAC = scalePolynomial(multiplyPolynomials(a, c), ratio(4));
    return signOf(addPolynomials(fourAC, scalePolynomial(multiplyPolynomials(b, b), ratio(-1))), signOfSymbol);
  }
  return "unknown";
}
