import { type Field, sumOf } from "./field.js";
import { formatRational } from "./number-text.js";
import { isNegative, isZero, ONE, type Rational, rationals, ZERO } from "./rational.js";

/** A product of variables, sorted, with a variable repeated for each power. */
export type Monomial = readonly string[];

/** A sparse polynomial with exact coefficients, none of them zero, keyed by the monomial's variables. */
export type Polynomial = ReadonlyMap<string, Rational>;

const SEPARATOR = "·";
const monomialOf = (key: string): Monomial => (key === "" ? [] : key.split(SEPARATOR));

export const termsOf = (polynomial: Polynomial): [Monomial, Rational][] =>
  [...polynomial].map(([key, coefficient]) => [monomialOf(key), coefficient]);

function accumulate(into: Map<string, Rational>, key: string, coefficient: Rational): void {
  const sum = rationals.add(into.get(key) ?? ZERO, coefficient);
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
  const level = b.size === 1 && b.get("");
  if (level) return scalePolynomial(a, level);
  const right = termsOf(b);
  return polynomialOf(
    termsOf(a).flatMap(([m, c]) => right.map(([n, d]) => [[...m, ...n], rationals.mul(c, d)] as const)),
  );
}

export const scalePolynomial = (a: Polynomial, factor: Rational): Polynomial =>
  new Map(isZero(factor) ? [] : [...a].map(([key, coefficient]) => [key, rationals.mul(coefficient, factor)]));

export const variablesIn = (a: Polynomial): Set<string> => new Set([...a.keys()].flatMap(monomialOf));

/** The polynomial as a sum over the monomials in the chosen variables, each with its coefficient in the others. */
export function collect(a: Polynomial, isChosen: (variable: string) => boolean): [Monomial, Polynomial][] {
  const groups = new Map<string, Map<string, Rational>>();
  for (const [monomial, coefficient] of termsOf(a)) {
    const key = monomial.filter(isChosen).join(SEPARATOR);
    const group = groups.get(key) ?? new Map<string, Rational>();
    groups.set(key, group.set(monomial.filter((name) => !isChosen(name)).join(SEPARATOR), coefficient));
  }
  return [...groups].map(([key, coefficient]) => [monomialOf(key), coefficient]);
}

export function evaluatePolynomial<T>(field: Field<T>, a: Polynomial, valueFor: (variable: string) => T): T {
  return sumOf(
    field,
    termsOf(a).map(([monomial, coefficient]) =>
      monomial.reduce((product, name) => field.mul(product, valueFor(name)), field.of(coefficient)),
    ),
  );
}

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
