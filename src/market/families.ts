import type { Analytic } from "../arithmetic/field.js";
import { isNegative, isZero, ONE, type Rational, ZERO } from "../arithmetic/rational.js";

/** A one-good utility in some arithmetic. */
export interface Curve<T> {
  readonly value: (x: T) => T;
  /** U′(x) */
  readonly slope: (x: T) => T;
  /**
   * −U″(x), given U′(x), from which it follows cheaply. In every family it never rises with x; the best response and
   * the stationarity test rely on that.
   */
  readonly curvature: (x: T, slope: T) => T;
  /** The x, of either sign, with U′(x) = price. Only for a strictly concave term and a price that U′ takes. */
  readonly demandAt: (price: T) => T;
}

/** a·x − b·x²/2 */
export interface Quadratic {
  readonly a: Rational;
  readonly b: Rational;
}

interface Family {
  readonly formula: string;
  readonly hasB: boolean;
  /** Why these coefficients do not give a concave utility with U(0) = 0, if they do not. */
  readonly problem: (a: Rational, b: Rational) => string | undefined;
  /** The same function as a quadratic, where it is one. */
  readonly asQuadratic: (a: Rational, b: Rational) => Quadratic | undefined;
  readonly curve: <T>(arithmetic: Analytic<T>, a: Rational, b: Rational) => Curve<T>;
  readonly infiniteSlopeAtZero?: true;
}

const FLAT: Quadratic = { a: ZERO, b: ZERO };

const eitherNegative = (a: Rational, b: Rational): string | undefined =>
  isNegative(a) || isNegative(b) ? "a and b must not be negative" : undefined;
const flatIfEitherZero = (a: Rational, b: Rational): Quadratic | undefined =>
  isZero(a) || isZero(b) ? FLAT : undefined;

function quadraticCurve<T>({ of, sub, mul, div }: Analytic<T>, exactA: Rational, exactB: Rational): Curve<T> {
  const [a, b, halfB] = [of(exactA), of(exactB), of(exactB.div(2))];
  return {
    value: (x) => mul(sub(a, mul(halfB, x)), x),
    slope: (x) => sub(a, mul(b, x)),
    curvature: () => b,
    demandAt: (price) => div(sub(a, price), b),
  };
}

function logCurve<T>({ of, one, add, sub, mul, div, ln }: Analytic<T>, exactA: Rational, exactB: Rational): Curve<T> {
  const [a, b, offset] = [of(exactA), of(exactB), of(exactB.inverse())];
  return {
    value: (x) => mul(a, ln(add(one, mul(b, x)))),
    slope: (x) => div(a, add(offset, x)),
    curvature: (x, slope) => div(slope, add(offset, x)),
    demandAt: (price) => sub(div(a, price), offset),
  };
}

function exponentialCurve<T>(arithmetic: Analytic<T>, exactA: Rational, exactB: Rational): Curve<T> {
  const { of, one, sub, mul, div, neg, ln, exp } = arithmetic;
  const [a, b, ab] = [of(exactA), of(exactB), of(exactA.mul(exactB))];
  const decay = (x: T): T => exp(neg(mul(b, x)));
  return {
    value: (x) => mul(a, sub(one, decay(x))),
    slope: (x) => mul(ab, decay(x)),
    curvature: (_, slope) => mul(b, slope),
    demandAt: (price) => div(ln(div(ab, price)), b),
  };
}

function powerCurve<T>({ of, mul, div, pow }: Analytic<T>, exactA: Rational, b: Rational): Curve<T> {
  const [a, ab, bend] = [of(exactA), of(exactA.mul(b)), of(ONE.sub(b))];
  const [slopePower, demandPower] = [b.sub(1), ONE.sub(b).inverse()];
  return {
    value: (x) => mul(a, pow(x, b)),
    slope: (x) => mul(ab, pow(x, slopePower)),
    curvature: (x, slope) => div(mul(bend, slope), x),
    demandAt: (price) => pow(div(ab, price), demandPower),
  };
}

function isoelasticCurve<T>(arithmetic: Analytic<T>, exactA: Rational, b: Rational): Curve<T> {
  // At b = 1 the formula is 0/0; its limit is a·ln(1 + x).
  if (b.equals(ONE)) return logCurve(arithmetic, exactA, ONE);
  const { of, one, add, sub, mul, div, pow } = arithmetic;
  const [valuePower, slopePower, demandPower] = [ONE.sub(b), b.neg(), b.inverse()];
  const [a, bend, factor] = [of(exactA), of(b), of(exactA.div(valuePower))];
  return {
    value: (x) => mul(factor, sub(pow(add(one, x), valuePower), one)),
    slope: (x) => mul(a, pow(add(one, x), slopePower)),
    curvature: (x, slope) => div(mul(bend, slope), add(one, x)),
    demandAt: (price) => sub(pow(div(a, price), demandPower), one),
  };
}

const FAMILY_TABLE = {
  linear: {
    formula: "a·x",
    hasB: false,
    problem: () => undefined,
    asQuadratic: (a) => ({ a, b: ZERO }),
    curve: quadraticCurve,
  },
  quadratic: {
    formula: "a·x − b·x²/2",
    hasB: true,
    problem: (_a, b) => (isNegative(b) ? "b must not be negative" : undefined),
    asQuadratic: (a, b) => ({ a, b }),
    curve: quadraticCurve,
  },
  log: {
    formula: "a·ln(1 + b·x)",
    hasB: true,
    problem: eitherNegative,
    asQuadratic: flatIfEitherZero,
    curve: logCurve,
  },
  exponential: {
    formula: "a·(1 − e^(−b·x))",
    hasB: true,
    problem: eitherNegative,
    asQuadratic: flatIfEitherZero,
    curve: exponentialCurve,
  },
  power: {
    formula: "a·x^b",
    hasB: true,
    problem: (a, b) => eitherNegative(a, b) ?? (isZero(b) || b.gt(ONE) ? "b must be above 0 and at most 1" : undefined),
    asQuadratic: (a, b) => (isZero(a) || b.equals(ONE) ? { a, b: ZERO } : undefined),
    curve: powerCurve,
    infiniteSlopeAtZero: true,
  },
  isoelastic: {
    formula: "a·((1 + x)^(1−b) − 1)/(1 − b)",
    hasB: true,
    problem: eitherNegative,
    asQuadratic: (a, b) => (isZero(a) || isZero(b) ? { a, b: ZERO } : undefined),
    curve: isoelasticCurve,
  },
} satisfies Record<string, Family>;

export type FamilyName = keyof typeof FAMILY_TABLE;
export const FAMILIES: Readonly<Record<FamilyName, Family>> = FAMILY_TABLE;
export const FAMILY_NAMES = Object.keys(FAMILIES) as FamilyName[];

/** The utility of one good. `b` is zero in a family that has none. */
export interface FamilyTerm {
  readonly family: FamilyName;
  readonly a: Rational;
  readonly b: Rational;
}

export const NO_UTILITY: FamilyTerm = { family: "linear", a: ZERO, b: ZERO };

/**
 * The utility with U′(x) = a·x^(−b), for a > 0 and b ≥ 1: a·ln x, −a/x and their kin. It is no family, since U(0) is
 * −∞, but it is solved like one.
 */
export interface FairTerm {
  readonly family: "fair";
  readonly a: Rational;
  readonly b: Rational;
}

export type CurveTerm = FamilyTerm | FairTerm;

function fairCurve<T>({ of, mul, div, ln, pow }: Analytic<T>, { a: exactA, b }: FairTerm): Curve<T> {
  const [a, bend, valuePower, demandPower] = [of(exactA), of(b), ONE.sub(b), b.inverse()];
  const isLog = isZero(valuePower);
  return {
    value: (x) => mul(a, isLog ? ln(x) : div(pow(x, valuePower), of(valuePower))),
    slope: (x) => div(a, isLog ? x : pow(x, b)),
    curvature: (x, slope) => div(mul(bend, slope), x),
    demandAt: (price) => (isLog ? div(a, price) : pow(div(a, price), demandPower)),
  };
}

/** A term that is no quadratic is strictly increasing and strictly concave. */
export const asQuadratic = (term: CurveTerm): Quadratic | undefined =>
  term.family === "fair" ? undefined : FAMILIES[term.family].asQuadratic(term.a, term.b);

export function curveOf<T>(arithmetic: Analytic<T>, term: CurveTerm): Curve<T> {
  if (term.family === "fair") return fairCurve(arithmetic, term);
  const quadratic = asQuadratic(term);
  if (quadratic) return quadraticCurve(arithmetic, quadratic.a, quadratic.b);
  return FAMILIES[term.family].curve(arithmetic, term.a, term.b);
}

export const curvatureAt = <T>({ slope, curvature }: Curve<T>, x: T): T => curvature(x, slope(x));

export function isStrictlyConcave(term: CurveTerm): boolean {
  const quadratic = asQuadratic(term);
  return quadratic === undefined || !isZero(quadratic.b);
}

export function hasInfiniteSlopeAtZero(term: CurveTerm): boolean {
  if (term.family === "fair") return true;
  return FAMILIES[term.family].infiniteSlopeAtZero === true && asQuadratic(term) === undefined;
}
