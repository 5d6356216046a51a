import Fraction from "fraction.js";
import { type Field, InexactError, NoValueError, type Real } from "./field.js";

/** An exact number. Never pass a non-integer double to its methods: fraction.js would approximate it. */
export type Rational = Fraction;

export function ratio(numerator: bigint | number, denominator: bigint | number = 1n): Rational {
  return new Fraction(BigInt(numerator), BigInt(denominator));
}

/**
 * numerator/10^places. The constructor's gcd takes some 10 µs at 50 digits; here only twos and fives can cancel, so
 * the fraction is reduced directly.
 */
export function decimalRatio(numerator: bigint, places: number): Rational {
  if (numerator === 0n || places <= 0) return ratio(numerator * tenTo(Math.max(0, -places)));
  let [n, d] = [numerator < 0n ? -numerator : numerator, tenTo(places)];
  while ((n & 1n) === 0n && (d & 1n) === 0n) [n, d] = [n >> 1n, d >> 1n];
  while (n % 5n === 0n && d % 5n === 0n) [n, d] = [n / 5n, d / 5n];
  return inLowestTerms(numerator < 0n, n, d);
}

/** Skips the constructor's gcd, for a fraction that is known to be reduced. */
function inLowestTerms(negative: boolean, n: bigint, d: bigint): Rational {
  const fraction: Rational = Object.create(Fraction.prototype);
  fraction.s = negative ? -1n : 1n;
  fraction.n = n;
  fraction.d = d;
  return fraction;
}

const LARGEST_EXACT_DOUBLE = BigInt(Number.MAX_SAFE_INTEGER);

const LONG = 1n << 80n;

/** Some fifteen of Euclid's steps at once, found in doubles from the leading bits (Lehmer's method), for a ≥ b. */
function leapOfEuclid(a: bigint, b: bigint): [bigint, bigint] {
  const size = Number(a);
  const shift = BigInt((size < Number.POSITIVE_INFINITY ? Math.ceil(Math.log2(size)) : bitLength(a)) - 50);
  let [x, y, p, q, r, s] = [Number(a >> shift), Number(b >> shift), 1, 0, 0, 1];
  while (y + r !== 0 && y + s !== 0) {
    const times = Math.floor((x + p) / (y + r));
    if (times !== Math.floor((x + q) / (y + s))) break;
    const [nextY, nextR, nextS] = [x - times * y, p - times * r, q - times * s];
    x = y;
    p = r;
    q = s;
    y = nextY;
    r = nextR;
    s = nextS;
  }
  return q === 0 ? [b, a % b] : [BigInt(p) * a + BigInt(q) * b, BigInt(r) * a + BigInt(s) * b];
}

const LARGEST_INT32 = 2 ** 31 - 1;

/** For numbers that are not negative. Euclid's steps move to doubles, and then to 32 bits, as soon as those hold them. */
export function gcd(first: bigint, second: bigint): bigint {
  let large = Number(first);
  let small = Number(second);
  if (large > Number.MAX_SAFE_INTEGER || small > Number.MAX_SAFE_INTEGER) return longGcd(first, second);
  while (large > LARGEST_INT32 || small > LARGEST_INT32) {
    if (small === 0) return BigInt(large);
    const rest = large % small;
    large = small;
    small = rest;
  }
  let a = large | 0;
  for (let b = small | 0; b !== 0; ) {
    const rest = (a % b) | 0;
    a = b;
    b = rest;
  }
  return a === 1 ? 1n : BigInt(a);
}

function longGcd(first: bigint, second: bigint): bigint {
  let a = first;
  let b = second;
  while (b > LARGEST_EXACT_DOUBLE) [a, b] = b > LONG && a >= b ? leapOfEuclid(a, b) : [b, a % b];
  return b === 0n ? a : gcd(b, a % b);
}

/** The numerator over the product of the positive factors. Cancelling them one by one keeps each gcd short. */
export function ratioOver(numerator: bigint, factors: readonly bigint[]): Rational {
  let n = numerator < 0n ? -numerator : numerator;
  let d = 1n;
  for (const factor of factors) {
    const common = gcd(n, factor);
    if (common !== 1n) n /= common;
    d *= common === 1n ? factor : factor / common;
  }
  return inLowestTerms(numerator < 0n, n, d);
}

const powersOfTen: bigint[] = [];

export function tenTo(exponent: number): bigint {
  powersOfTen[exponent] ??= 10n ** BigInt(exponent);
  return powersOfTen[exponent];
}

export const ZERO: Rational = ratio(0);
export const ONE: Rational = ratio(1);

/** A field's constants, which all follow from how it holds a rational. */
export function constantsBy<T>(of: (value: Rational) => T): Pick<Field<T>, "zero" | "one" | "integer" | "of"> {
  return { zero: of(ZERO), one: of(ONE), integer: (value) => of(ratio(value)), of };
}

export const numeratorOf = (value: Rational): bigint => (value.s < 0n ? -value.n : value.n);
export const isZero = (value: Rational): boolean => value.n === 0n;
export const isPositive = (value: Rational): boolean => value.n !== 0n && value.s > 0n;
export const isNegative = (value: Rational): boolean => value.n !== 0n && value.s < 0n;
export const minOf = (a: Rational, b: Rational): Rational => (b.lt(a) ? b : a);
export const maxOf = (a: Rational, b: Rational): Rational => (b.gt(a) ? b : a);

/** The least common multiple of `initial` and the values' denominators. */
export function commonDenominator(values: readonly Rational[], initial = 1n): bigint {
  let common = initial;
  for (const { d } of values) if (d !== common && common % d !== 0n) common *= d / gcd(common, d);
  return common;
}

/** The value's numerator over a multiple of its denominator. */
export const numeratorOver = (value: Rational, denominator: bigint): bigint =>
  value.d === denominator ? numeratorOf(value) : numeratorOf(value) * (denominator / value.d);

/** Summed over one denominator, so that only the result is reduced. */
export function total(values: readonly Rational[]): Rational {
  const denominator = commonDenominator(values);
  let sum = 0n;
  for (const value of values) if (value.n !== 0n) sum += numeratorOver(value, denominator);
  return sum === 0n ? ZERO : ratioOver(sum, [denominator]);
}

export const powerOfTen = (exponent: number): Rational => decimalRatio(1n, -exponent);

/** The exact value of a double. */
export function fromDouble(value: number): Rational {
  if (!Number.isFinite(value)) throw new NoValueError(`${value} is not a finite number`);
  let scaled = value;
  let halvings = 0n;
  for (; !Number.isInteger(scaled); halvings++) scaled *= 2;
  return ratio(BigInt(scaled), 1n << halvings);
}

const bitLength = (value: bigint): number => value.toString(16).length * 4;

/** The nearest double, or nearly; unlike `valueOf`, it survives numerators and denominators beyond 10^308. */
export function toDouble(value: Rational): number {
  const numerator = Number(value.n);
  const denominator = Number(value.d);
  const sign = isNegative(value) ? -1 : 1;
  if (Number.isFinite(numerator) && Number.isFinite(denominator)) return (sign * numerator) / denominator;
  const shift = bitLength(value.d) - bitLength(value.n) + 72;
  const quotient = shift >= 0 ? (value.n << BigInt(shift)) / value.d : value.n / (value.d << BigInt(-shift));
  return sign * Number(quotient) * 2 ** -72 * 2 ** (72 - shift);
}

/** The whole number whose `degree`th power is `value`, if there is one. */
function exactRoot(value: bigint, degree: bigint): bigint | undefined {
  if (value < 2n || degree === 1n) return value;
  const bits = BigInt(bitLength(value));
  if (degree > bits) return undefined;
  let root = 1n << (bits / degree + 1n);
  for (;;) {
    const next = ((degree - 1n) * root + value / root ** (degree - 1n)) / degree;
    if (next >= root) return root ** degree === value ? root : undefined;
    root = next;
  }
}

/** Exact powers larger than this are left to rounded arithmetic, so that 9^9^9 cannot fill the memory. */
const MAX_POWER_BITS = 40_000;

/** base^exponent where that is a rational of moderate size. */
export function exactPower(base: Rational, exponent: Rational): Rational | undefined {
  if (isZero(exponent) || base.equals(ONE)) return ONE;
  if (isZero(base)) {
    if (isNegative(exponent)) throw new NoValueError("division by zero");
    return ZERO;
  }
  if (isNegative(base) && exponent.d !== 1n) throw new NoValueError("a fractional power of a negative number");
  const top = exactRoot(base.n, exponent.d);
  const bottom = top === undefined ? undefined : exactRoot(base.d, exponent.d);
  if (top === undefined || bottom === undefined) return undefined;
  if (Math.max(bitLength(top), bitLength(bottom)) * Number(exponent.n) > MAX_POWER_BITS) return undefined;
  const power = ratio((isNegative(base) ? -top : top) ** exponent.n, bottom ** exponent.n);
  return isNegative(exponent) ? power.inverse() : power;
}

function inexact(what: string): never {
  throw new InexactError(`${what} is not rational`);
}

const HALF = ratio(1, 2);

// The operations that the audit spends its time in. They are those of fraction.js, with the quicker gcd.
const reduced = (numerator: bigint, denominator: bigint): Rational =>
  denominator === 1n
    ? inLowestTerms(numerator < 0n, numerator < 0n ? -numerator : numerator, 1n)
    : ratioOver(numerator, [denominator]);

function add(a: Rational, b: Rational): Rational {
  if (isZero(a) || isZero(b)) return isZero(a) ? b : a;
  return a.d === b.d
    ? reduced(numeratorOf(a) + numeratorOf(b), a.d)
    : reduced(numeratorOf(a) * b.d + numeratorOf(b) * a.d, a.d * b.d);
}

/** Exact arithmetic. Where a result is irrational it throws `InexactError` and never rounds. */
export const rationals: Real<Rational> = {
  digits: Number.POSITIVE_INFINITY,
  zero: ZERO,
  one: ONE,
  integer: (value) => ratio(value),
  of: (value) => value,
  add,
  sub: (a, b) => (isZero(b) ? a : add(a, inLowestTerms(b.s > 0n, b.n, b.d))),
  mul: (a, b) => (isZero(a) || isZero(b) ? ZERO : reduced(a.s === b.s ? a.n * b.n : -a.n * b.n, a.d * b.d)),
  div: (a, b) => {
    if (isZero(b)) throw new NoValueError("division by zero");
    return isZero(a) ? ZERO : reduced(a.s === b.s ? a.n * b.d : -a.n * b.d, a.d * b.n);
  },
  neg: (a) => a.neg(),
  ln: (a) => {
    if (!isPositive(a)) throw new NoValueError("the logarithm of a number that is not positive");
    return a.equals(ONE) ? ZERO : inexact("a logarithm");
  },
  exp: (a) => (isZero(a) ? ONE : inexact("an exponential")),
  atan: (a) => (isZero(a) ? ZERO : inexact("an arctangent")),
  sqrt: (a) => exactPower(a, HALF) ?? inexact("a square root"),
  pow: (base, exponent) => exactPower(base, exponent) ?? inexact("a power"),
  compare: (a, b) => a.compare(b),
  isFinite: () => true,
  ofNumber: fromDouble,
  toRational: (a) => a,
  toNumber: toDouble,
};

/** Relative differences below this are rounding, in the given arithmetic, and count as ties. */
export const roundingSlack = <T>(real: Real<T>): T =>
  real.of(Number.isFinite(real.digits) ? powerOfTen(2 - real.digits) : ZERO);
