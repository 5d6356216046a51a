import { formatRational } from "./number-text.js";
import { isNegative, isZero, ONE, type Rational, ZERO } from "./rational.js";

/** A product of variables, sorted, with a variable repeated for each power. */
export type Monomial = readonly string[];

/** A sparse polynomial with exact coefficients, none of them zero, keyed by the monomial's variables. */
export type Polynomial = ReadonlyMap<string, Rational>;

const SEPARATOR = "·";
const monomialOf = (key: string): Monomial => (key === "" ? [] : key.split(SEPARATOR));

export const termsOf = (polynomial: Polynomial): [Monomial, Rational][] =>
  [...polynomial].map(([key, coefficient]) => [monomialOf(key), coefficient]);

function accumulate(into: Map<string, Rational>, key: string, coefficient: Rational): void {
  const sum = into.get(key)?.add(coefficient) ?? coefficient;
  if (isZero(sum)) into.delete(key);
  else into.set(key, sum);
}

export function polynomialOf(terms: Iterable<readonly [Monomial, Rational]>): Polynomial {
  const polynomial = new Map<string, Rational>();
  for (const [monomial, coefficient] of terms) accumulate(polynomial, monomial.toSorted().join(SEPARATOR), coefficient);
  return polynomial;
}

export function addPolynomials(a: Polynomial, b: Polynomial): Polynomial {
  const sum = new Map(a);
  for (const [key, coefficient] of b) accumulate(sum, key, coefficient);
  return sum;
}

export function multiplyPolynomials(a: Polynomial, b: Polynomial): Polynomial {
  const right = termsOf(b);
  return polynomialOf(termsOf(a).flatMap(([m, c]) => right.map(([n, d]) => [[...m, ...n], c.mul(d)] as const)));
}

export const scalePolynomial = (a: Polynomial, factor: Rational): Polynomial =>
  new Map(isZero(factor) ? [] : [...a].map(([key, coefficient]) => [key, coefficient.mul(factor)]));

/** a/(variable − root), if that leaves no remainder. */
export function divideByLinear(a: Polynomial, variable: string, root: Rational): Polynomial | undefined {
  const quotient: [Monomial, Rational][] = [];
  const remainder: [Monomial, Rational][] = [];
  for (const [monomial, coefficient] of termsOf(a)) {
    // v^d = (v − r)·(v^(d−1) + r·v^(d−2) + … + r^(d−1)) + r^d
    let [rest, carried] = [monomial, coefficient];
    while (rest.includes(variable)) {
      rest = rest.toSpliced(rest.indexOf(variable), 1);
      quotient.push([rest, carried]);
      carried = carried.mul(root);
    }
    remainder.push([rest, carried]);
  }
  return polynomialOf(remainder).size === 0 ? polynomialOf(quotient) : undefined;
}

export function formatMonomial(monomial: Monomial): string {
  const powerOf = (name: string): number => monomial.filter((other) => other === name).length;
  return [...new Set(monomial)].map((name) => (powerOf(name) > 1 ? `${name}^${powerOf(name)}` : name)).join(SEPARATOR);
}

/** The polynomial as text; terms past `mostTerms` are only counted. */
export function formatPolynomial(a: Polynomial, mostTerms: number): string {
  const keys = [...a.keys()].sort();
  const shown = keys.slice(0, mostTerms).map((key, at) => {
    const coefficient = a.get(key) ?? ZERO;
    const factors = [
      coefficient.abs().equals(ONE) && key ? "" : formatRational(coefficient.abs()),
      formatMonomial(monomialOf(key)),
    ];
    const sign = isNegative(coefficient) ? (at === 0 ? "−" : " − ") : at === 0 ? "" : " + ";
    return sign + factors.filter(Boolean).join(SEPARATOR);
  });
  return (shown.join("") || "0") + (keys.length > mostTerms ? ` + … (${keys.length} terms in all)` : "");
}
