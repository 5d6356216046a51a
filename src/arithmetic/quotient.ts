import { type Field, InexactError, NoValueError } from "./field.js";
import {
  addPolynomials,
  divideByLinear,
  formatMonomial,
  formatPolynomial,
  multiplyPolynomials,
  type Polynomial,
  polynomialOf,
  scalePolynomial,
  termsOf,
} from "./polynomial.js";
import { ONE, type Rational, ratio } from "./rational.js";

/** variable − root */
export interface Factor {
  readonly variable: string;
  readonly root: number;
}

/** A rational function whose denominator is a product of factors such as γ, N and N − 2. It is zero iff its numerator is. */
export interface Quotient {
  readonly numerator: Polynomial;
  readonly denominator: readonly Factor[];
}

const whole = (numerator: Polynomial): Quotient => ({ numerator, denominator: [] });
const number = (value: Rational): Quotient => whole(polynomialOf([[[], value]]));
export const symbol = (name: string): Quotient => whole(polynomialOf([[[name], ONE]]));

function timesFactors(polynomial: Polynomial, factors: readonly Factor[]): Polynomial {
  return factors.reduce(
    (product, { variable, root }) =>
      multiplyPolynomials(
        product,
        polynomialOf([
          [[variable], ONE],
          [[], ratio(-root)],
        ]),
      ),
    polynomial,
  );
}

/** The factors of `a`, with their multiplicities, that `b` lacks. */
function missingFrom(b: readonly Factor[], a: readonly Factor[]): Factor[] {
  const missing = [...a];
  for (const { variable, root } of b) {
    const at = missing.findIndex((factor) => factor.variable === variable && factor.root === root);
    if (at >= 0) missing.splice(at, 1);
  }
  return missing;
}

function add(a: Quotient, b: Quotient): Quotient {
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

const LARGEST_ROOT = 8;

function reciprocal({ numerator, denominator }: Quotient): Quotient {
  if (numerator.size === 0) throw new NoValueError("division by zero");
  const factors: Factor[] = [];
  let rest = numerator;
  for (const variable of new Set(termsOf(numerator).flatMap(([monomial]) => monomial))) {
    for (let root = 0; root <= LARGEST_ROOT; ) {
      const reduced = divideByLinear(rest, variable, ratio(root));
      if (reduced) factors.push({ variable, root });
      else root++;
      rest = reduced ?? rest;
    }
  }
  const scale = rest.get("");
  if (!scale || rest.size > 1) throw new InexactError("a divisor is no product of linear factors");
  return { numerator: timesFactors(number(scale.inverse()).numerator, denominator), denominator: factors };
}

const neg = (a: Quotient): Quotient => ({ ...a, numerator: scalePolynomial(a.numerator, ratio(-1)) });

/** Symbolic arithmetic. An identity that holds here holds for all values at which no factor divided by is zero. */
export const quotients: Field<Quotient> = {
  zero: whole(new Map()),
  one: number(ONE),
  integer: (value) => number(ratio(value)),
  of: number,
  add,
  sub: (a, b) => add(a, neg(b)),
  mul,
  div: (a, b) => mul(a, reciprocal(b)),
  neg,
};

function lowestTerms({ numerator, denominator }: Quotient): Quotient {
  let rest = numerator;
  const kept = denominator.filter(({ variable, root }) => {
    const reduced = divideByLinear(rest, variable, ratio(root));
    rest = reduced ?? rest;
    return !reduced;
  });
  return { numerator: rest, denominator: kept };
}

export function formatQuotient(value: Quotient, mostTerms = 16): string {
  const { numerator, denominator } = lowestTerms(value);
  const top = formatPolynomial(numerator, mostTerms);
  const factors = denominator.map(({ variable, root }) => (root === 0 ? variable : `(${variable}−${root})`));
  return factors.length === 0 ? top : `(${top}) / (${formatMonomial(factors.sort())})`;
}
