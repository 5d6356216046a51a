import { Decimal } from "decimal.js";
import { NoValueError, type Real } from "./field.js";
import { EXPONENT_LIMIT, type Float, floatingPoint, formatFloating, parseFloating } from "./floating-point.js";
import { DEFAULT_PRECISION } from "./precision.js";
import { decimalRatio, numeratorOf, type Rational, ZERO } from "./rational.js";

export type { Decimal };

export function decimalToRational(value: Decimal): Rational {
  if (!value.isFinite() || value.e > EXPONENT_LIMIT) throw new NoValueError(`${value.toPrecision(3)} is out of range`);
  if (value.e < -EXPONENT_LIMIT) return ZERO;
  const { units, decade } = parseFloating(value.toExponential());
  return decimalRatio(units, -decade);
}

/** The value in the given constructor, rounded once, in that constructor's direction. */
export function rationalToDecimal(Constructor: Decimal.Constructor, value: Rational): Decimal {
  return new Constructor(numeratorOf(value).toString()).div(value.d.toString());
}

/**
 * Decimal arithmetic at so many significant digits, on a private constructor. As with doubles, 1/0 is Infinity and
 * ln(−1) is NaN.
 */
export function decimals(digits: number = DEFAULT_PRECISION): Real<Decimal> {
  const Rounded = Decimal.clone({ defaults: true, precision: digits, rounding: Decimal.ROUND_HALF_EVEN });
  const of = (value: Rational): Decimal => rationalToDecimal(Rounded, value);
  // decimal.js takes twenty times as long over these functions.
  const fast = floatingPoint(digits + 8);
  const through = (a: Decimal, apply: (value: Float) => Float): Decimal =>
    new Rounded(formatFloating(apply(parseFloating(a.toExponential())))).toSignificantDigits();
  return {
    digits,
    zero: new Rounded(0),
    one: new Rounded(1),
    integer: (value) => new Rounded(value),
    of,
    add: (a, b) => a.plus(b),
    sub: (a, b) => a.minus(b),
    mul: (a, b) => a.times(b),
    div: (a, b) => a.div(b),
    neg: (a) => (a.isZero() ? a : a.neg()),
    sqrt: (a) => a.sqrt(),
    ln: (a) => through(a, fast.ln),
    exp: (a) => through(a, fast.exp),
    atan: (a) => through(a, fast.atan),
    pow: (base, exponent) => through(base, (a) => fast.pow(a, exponent)),
    ofNumber: (value) => new Rounded(value),
    compare: (a, b) => a.cmp(b),
    isFinite: (a) => a.isFinite(),
    toRational: decimalToRational,
    toNumber: (a) => a.toNumber(),
  };
}

/** The natural logarithm, in doubles, of a decimal of any size. */
export function roughLog(value: Decimal): number {
  const [mantissa, exponent] = value.toExponential(17).split("e");
  return Math.log(Number(mantissa)) + Number(exponent) * Math.LN10;
}
