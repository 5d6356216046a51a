import { type Field, NoValueError } from "./field.js";
import {
  addPolynomials,
  divideByLinear,
  evaluatePolynomial,
  formatMonomial,
  formatPolynomial,
  multiplyPolynomials,
  type Polynomial,
  polynomialOf,
  scalePolynomial,
  variablesIn,
} from "./polynomial.js";
import { constantsBy, ONE, type Rational, ratio } from "./rational.js";

/** A divisor such as γ, N − 2 or κ + θ′. Two factors are the same if their names are. */
export interface Factor {
  readonly name: string;
  readonly polynomial: Polynomial;
  /** Present if the factor is variable − root. */
  readonly linear?: { readonly variable: string; readonly root: number };
}

/** A rational function, with its denominator in factors. It is zero iff its numerator is. */
export interface Quotient {
  readonly numerator: Polynomial;
  readonly denominator: readonly Factor[];
}

export const whole = (numerator: Polynomial): Quotient => ({ numerator, denominator: [] });
const number = (value: Rational): Quotient => whole(polynomialOf([[[], value]]));
export const symbol = (name: string): Quotient => whole(polynomialOf([[[name], ONE]]));
export const isIdenticallyZero = ({ numerator }: Quotient): boolean => numerator.size === 0;

export const timesFactors = (polynomial: Polynomial, factors: readonly Factor[]): Polynomial =>
  factors.reduce((product, factor) => multiplyPolynomials(product, factor.polynomial), polynomial);

/** The factors of `a`, with their multiplicities, that `b` lacks. */
function missingFrom(b: readonly Factor[], a: readonly Factor[]): Factor[] {
  const missing = [...a];
  for (const { name } of b) {
    const at = missing.findIndex((factor) => factor.name === name);
    if (at >= 0) missing.splice(at, 1);
  }
  return missing;
}

function add(a: Quotient, b: Quotient): Quotient {
  if (isIdenticallyZero(a) || isIdenticallyZero(b)) return isIdenticallyZero(a) ? b : a;
  const forA = missingFrom(a.denominator, b.denominator);
  const forB = missingFrom(b.denominator, a.denominator);
  return {
    numerator: addPolynomials(timesFactors(a.numerator, forA), timesFactors(b.numerator, forB)),
    denominator: [...a.denominator, ...forA],
  };
}

const mul = (a: Quotient, b: Quotient): Quotient => ({
  numerator: multiplyPolynomials(a.numerator, b.numerator),
  denominator: [...a.denominator, ...b.denominator],
});

/** Linear factors with larger roots stay in one piece with the rest, which costs only some cancelling. */
const LARGEST_ROOT = 8;

/** A polynomial other than zero, as a number times factors. */
export function factorise(polynomial: Polynomial): { scale: Rational; factors: Factor[] } {
  const factors: Factor[] = [];
  let rest = polynomial;
  for (const variable of variablesIn(polynomial)) {
    for (let root = 0; root <= LARGEST_ROOT && (rest.size > 1 || root === 0); ) {
      const reduced = divideByLinear(rest, variable, ratio(root));
      if (!reduced) root++;
      else {
        const linear = addPolynomials(symbol(variable).numerator, number(ratio(-root)).numerator);
        const name = root === 0 ? variable : `(${variable}−${root})`;
        factors.push({ name, polynomial: linear, linear: { variable, root } });
        rest = reduced;
      }
    }
  }
  const scale = rest.get([...rest.keys()].sort().at(-1) ?? "") ?? ONE;
  if (variablesIn(rest).size === 0) return { scale, factors };
  const monic = scalePolynomial(rest, scale.inverse());
  return { scale, factors: [...factors, { name: `(${formatPolynomial(monic, monic.size)})`, polynomial: monic }] };
}

function reciprocal({ numerator, denominator }: Quotient): Quotient {
  if (numerator.size === 0) throw new NoValueError("division by zero");
  const { scale, factors } = factorise(numerator);
  return { numerator: timesFactors(number(scale.inverse()).numerator, denominator), denominator: factors };
}

const neg = (a: Quotient): Quotient => ({ ...a, numerator: scalePolynomial(a.numerator, ratio(-1)) });

/** Symbolic arithmetic. An identity that holds here holds for all values at which no factor divided by is zero. */
export const quotients: Field<Quotient> = {
  ...constantsBy(number),
  add,
  sub: (a, b) => add(a, neg(b)),
  mul,
  div: (a, b) => mul(a, reciprocal(b)),
  neg,
};

/** Cancels the linear factors. */
export function lowestTerms({ numerator, denominator }: Quotient): Quotient {
  let rest = numerator;
  const kept = denominator.filter(({ linear }) => {
    const reduced = linear && divideByLinear(rest, linear.variable, ratio(linear.root));
    rest = reduced ?? rest;
    return !reduced;
  });
  return { numerator: rest, denominator: numerator.size === 0 ? [] : kept };
}

/** The quotient at the given values. With `quotients` for the field, this is substitution. */
export function evaluateQuotient<T>(field: Field<T>, value: Quotient, valueFor: (variable: string) => T): T {
  return value.denominator.reduce(
    (rest, { polynomial }) => field.div(rest, evaluatePolynomial(field, polynomial, valueFor)),
    evaluatePolynomial(field, value.numerator, valueFor),
  );
}

export function formatQuotient(value: Quotient, mostTerms = 16): string {
  const { numerator, denominator } = lowestTerms(value);
  const top = formatPolynomial(numerator, mostTerms);
  return denominator.length === 0 ? top : `(${top}) / (${formatMonomial(denominator.map(({ name }) => name).sort())})`;
}
