/**
 * Decimal floating point on BigInts, some five times faster than decimal.js. Each result is cut off two or three digits
 * beyond those promised. As with doubles, 1/0 is infinite and ln(−1) is NaN.
 */
import { NoValueError, type Real } from "./field.js";
import { fixedFunctions } from "./fixed-functions.js";
import { decimalRatio, numeratorOf, type Rational, tenTo, ZERO } from "./rational.js";

/** units·10^decade, where units has about `length` digits. Zero, ±∞ and NaN have no units, and stand in `decade`. */
export interface Float {
  readonly units: bigint;
  readonly decade: number;
  readonly length: number;
}

/** Smaller numbers convert to the fraction zero, and larger ones not at all: exp(−10⁹) has 400 million digits. */
export const EXPONENT_LIMIT = 4000;
/** The largest argument of exp has so many digits, and a logarithm may lose as many near 1 before it takes more. */
const RANGE_DECADES = 15;
const DOUBLE_TENS = Array.from({ length: 561 }, (_, at) => Number(`1e${at - 280}`));

const special = (value: number): Float => ({ units: 0n, decade: value === 0 ? 0 : value, length: 0 });
const isSpecial = (a: Float): boolean => a.length === 0;
/** A double that behaves like `a` in any operation with a special value. */
const standIn = (a: Float): number => (isSpecial(a) ? a.decade : a.units < 0n ? -1 : 1);
const shifted = (units: bigint, places: number): bigint =>
  places === 0 ? units : places > 0 ? units * tenTo(places) : units / tenTo(-places);

function lengthOf(units: bigint): number {
  const size = Math.abs(Number(units));
  return size < Number.POSITIVE_INFINITY ? Math.floor(Math.log10(size)) + 1 : 300 + lengthOf(units / tenTo(300));
}

/** From the text that `toExponential` writes. */
export function parseFloating(text: string): Float {
  const [mantissa, exponent] = text.split("e");
  const digits = mantissa.replace(".", "");
  if (exponent === undefined || Number(digits) === 0) return special(Number(text));
  const length = digits.length - (digits[0] === "-" ? 1 : 0);
  return { units: BigInt(digits), decade: Number(exponent) + 1 - length, length };
}

export const formatFloating = (a: Float): string => (isSpecial(a) ? `${a.decade}` : `${a.units}e${a.decade}`);

/** The natural logarithm, in doubles, of a number of any size. */
export function roughLogOf({ units, decade, length }: Float): number {
  const spare = Math.max(0, length - 300);
  return length === 0 ? Math.log(decade) : Math.log(Number(shifted(units, -spare))) + (decade + spare) * Math.LN10;
}

export function floatingPoint(digits: number): Real<Float> {
  const kept = digits + 3;
  const places = kept + RANGE_DECADES + 5;
  const [zero, one] = [special(0), whole(1n)];

  function cut(units: bigint, decade: number): Float {
    if (units === 0n) return zero;
    const length = lengthOf(units);
    if (length <= kept) return { units, decade, length };
    return { units: units / tenTo(length - kept), decade: decade + length - kept, length: kept };
  }

  function whole(value: bigint): Float {
    return value === 0n ? special(0) : cut(value, 0);
  }

  function add(a: Float, b: Float): Float {
    if (isSpecial(a) || isSpecial(b)) {
      const [odd, other] = isSpecial(a) ? [a, b] : [b, a];
      return odd.decade === 0 ? other : special(odd.decade + standIn(other));
    }
    const lead = a.decade + a.length - b.decade - b.length;
    if (Math.abs(lead) > kept + 1) return lead > 0 ? a : b;
    const decade = Math.min(a.decade, b.decade);
    return cut(shifted(a.units, a.decade - decade) + shifted(b.units, b.decade - decade), decade);
  }

  const neg = (a: Float): Float =>
    isSpecial(a) ? special(-a.decade) : { units: -a.units, decade: a.decade, length: a.length };
  const mul = (a: Float, b: Float): Float =>
    isSpecial(a) || isSpecial(b) ? special(standIn(a) * standIn(b)) : cut(a.units * b.units, a.decade + b.decade);

  function div(a: Float, b: Float): Float {
    if (isSpecial(a) || isSpecial(b)) return special(standIn(a) / standIn(b));
    const lift = kept - 1 + b.length - a.length;
    return cut(shifted(a.units, lift) / b.units, a.decade - b.decade - lift);
  }

  function compare(a: Float, b: Float): number {
    if (isSpecial(a) || isSpecial(b)) return standIn(a) === standIn(b) ? 0 : Math.sign(standIn(a) - standIn(b));
    const lead = a.decade + a.length - b.decade - b.length;
    if (Math.abs(lead) > 1) return lead > 0 ? standIn(a) : -standIn(b);
    const decade = Math.min(a.decade, b.decade);
    const [left, right] = [shifted(a.units, a.decade - decade), shifted(b.units, b.decade - decade)];
    return left < right ? -1 : left > right ? 1 : 0;
  }

  const toFixed = (units: bigint, decade: number, bits: bigint): bigint => shifted(units << bits, decade);
  const fromFixed = (value: bigint, decade: number, at: number): Float =>
    cut((value * tenTo(at)) >> fixedFunctions(at).bits, decade - at);

  function fixedLn({ units, decade, length }: Float, at: number): bigint {
    const { ln, lnTen, bits } = fixedFunctions(at);
    return ln(toFixed(units, 1 - length, bits)) + BigInt(decade + length - 1) * lnTen;
  }

  function expOfFixed(value: bigint): Float {
    const { exp, lnTen } = fixedFunctions(places);
    const decades = value / lnTen;
    return fromFixed(exp(value - decades * lnTen), Number(decades), places);
  }

  function ln(a: Float): Float {
    if (isSpecial(a) || a.units < 0n) return special(Math.log(standIn(a)));
    const fromOne = add(a, neg(one));
    if (isSpecial(fromOne)) return zero;
    const at = fromOne.decade + fromOne.length < -RANGE_DECADES ? places + kept : places;
    return fromFixed(fixedLn(a, at), 0, at);
  }

  function exp(a: Float): Float {
    const size = a.decade + a.length;
    if (isSpecial(a) ? a.decade === 0 : size < -kept) return one;
    if (isSpecial(a) || size > RANGE_DECADES) return special(Math.exp(standIn(a) * Number.POSITIVE_INFINITY));
    return expOfFixed(toFixed(a.units, a.decade, fixedFunctions(places).bits));
  }

  function atan(a: Float): Float {
    const size = a.decade + a.length;
    if (isSpecial(a) ? !a.decade : size < -kept) return a;
    const at = places + (isSpecial(a) ? 0 : Math.max(0, -size));
    const { atan: fixedAtan, bits } = fixedFunctions(at);
    const isLevel = isSpecial(a) || size > places;
    const argument = isLevel ? toFixed(BigInt(Math.sign(standIn(a))), places, bits) : toFixed(a.units, a.decade, bits);
    return fromFixed(fixedAtan(argument), 0, at);
  }

  function sqrt(a: Float): Float {
    if (isSpecial(a) || a.units < 0n) return special(Math.sqrt(standIn(a)));
    const lift = 2 * kept - a.length + (Math.abs(a.decade + a.length) % 2);
    const square = shifted(a.units, lift);
    // Newton's method, from just above a root taken in doubles.
    let root = BigInt(Math.ceil(Math.sqrt(Number(shifted(square, 28 - 2 * kept)))) + 1);
    root = shifted(root, kept - 14);
    for (let right = 13; right < kept + 2; right = 2 * right - 1) root = (root + square / root) >> 1n;
    return cut(root, (a.decade - lift) / 2);
  }

  function wholePower(base: Float, count: bigint): Float {
    if (count === 1n) return base;
    const half = wholePower(mul(base, base), count >> 1n);
    return count & 1n ? mul(half, base) : half;
  }

  function pow(base: Float, exponent: Rational): Float {
    if (exponent.n === 0n) return one;
    if (exponent.d <= 2n && exponent.n < 64n) {
      const power = wholePower(exponent.d === 1n ? base : sqrt(base), exponent.n);
      return exponent.s < 0n ? div(one, power) : power;
    }
    if (isSpecial(base)) return special(base.decade ** (Number(numeratorOf(exponent)) / Number(exponent.d)));
    if (base.units > 0n) return expOfFixed((fixedLn(base, places) * numeratorOf(exponent)) / exponent.d);
    if (exponent.d !== 1n) return special(Number.NaN);
    return exponent.n & 1n ? neg(pow(neg(base), exponent)) : pow(neg(base), exponent);
  }

  function toRational(a: Float): Rational {
    if (!(a.decade + a.length <= EXPONENT_LIMIT && a.decade > Number.NEGATIVE_INFINITY))
      throw new NoValueError(`${isSpecial(a) ? a.decade : `1e${a.decade + a.length}`} is out of range`);
    return a.decade + a.length < -EXPONENT_LIMIT ? ZERO : decimalRatio(a.units, -a.decade);
  }

  function toNumber(a: Float): number {
    if (isSpecial(a)) return a.decade;
    return a.length < 280 && Math.abs(a.decade) < 280
      ? Number(a.units) / DOUBLE_TENS[280 - a.decade]
      : Number(formatFloating(a));
  }

  return {
    digits,
    zero,
    one,
    integer: (value) => whole(BigInt(value)),
    of: (value) => (value.d === 1n ? whole(numeratorOf(value)) : div(whole(numeratorOf(value)), whole(value.d))),
    ofNumber: (value) => parseFloating(value.toExponential()),
    add,
    sub: (a, b) => add(a, neg(b)),
    mul,
    div,
    neg,
    ln,
    exp,
    atan,
    sqrt,
    pow,
    compare,
    isFinite: (a) => Number.isFinite(a.decade),
    toRational,
    toNumber,
  };
}
