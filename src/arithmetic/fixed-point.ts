import { NoValueError, type Real } from "./field.js";
import { fixedFunctions } from "./fixed-functions.js";
import { decimalRatio, fromDouble, numeratorOf, type Rational, ratio, rationals, tenTo, toDouble } from "./rational.js";

/**
 * Binary fixed point on BigInts, some ten times faster than decimal.js. Its error is absolute, 10^−(digits +
 * headroom), so a value keeps `digits` significant digits only down to 10^−headroom.
 */
export function fixedPoint(digits: number, headroom: number): Real<bigint> {
  const places = digits + headroom;
  const { bits, ln, exp, atan } = fixedFunctions(places);
  const one = 1n << bits;
  const of = (value: Rational): bigint => (numeratorOf(value) << bits) / value.d;
  const mul = (a: bigint, b: bigint): bigint => (a * b) >> bits;
  const div = (a: bigint, b: bigint): bigint => {
    if (b === 0n) throw new NoValueError("division by zero");
    return (a << bits) / b;
  };

  function pow(base: bigint, exponent: Rational): bigint {
    if (base > 0n) return exp((ln(base) * numeratorOf(exponent)) / exponent.d);
    return of(rationals.pow(ratio(base, one), exponent));
  }

  return {
    digits,
    zero: 0n,
    one,
    integer: (value) => BigInt(value) << bits,
    of,
    add: (a, b) => a + b,
    sub: (a, b) => a - b,
    mul,
    div,
    neg: (a) => -a,
    ln,
    exp,
    atan,
    sqrt: (a) => pow(a, ratio(1, 2)),
    pow,
    compare: (a, b) => (a < b ? -1 : a > b ? 1 : 0),
    isFinite: () => true,
    ofNumber: (value) => of(fromDouble(value)),
    toRational: (a) => decimalRatio((a * tenTo(places) + (one >> 1n)) >> bits, places),
    toNumber: (a) => (bits < 900n ? Number(a) / Number(one) : toDouble(decimalRatio((a * tenTo(300)) >> bits, 300))),
  };
}
