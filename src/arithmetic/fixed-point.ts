import { decimals } from "./decimal.js";
import { NoValueError, type Real } from "./field.js";
import { decimalRatio, numeratorOf, type Rational, ratio, tenTo, toDouble } from "./rational.js";

const BITS_PER_DIGIT = Math.log2(10);

/** Bits beyond those asked for, which absorb the rounding of the series below. */
const SERIES_GUARD_BITS = 16;

/** ln and exp first move their argument to within 1/64 of a tabulated point, so their series end soon. */
const TABLE_BITS = 6n;

/**
 * Binary fixed point on BigInts, some ten times faster than decimal.js. Its error is absolute, 10^−(digits +
 * headroom), so a value keeps `digits` significant digits only down to 10^−headroom.
 */
export function fixedPoint(digits: number, headroom: number): Real<bigint> {
  const places = digits + headroom;
  const bits = BigInt(Math.ceil(places * BITS_PER_DIGIT) + SERIES_GUARD_BITS);
  const one = 1n << bits;
  const of = (value: Rational): bigint => (numeratorOf(value) << bits) / value.d;
  const mul = (a: bigint, b: bigint): bigint => (a * b) >> bits;
  const div = (a: bigint, b: bigint): bigint => {
    if (b === 0n) throw new NoValueError("division by zero");
    return (a << bits) / b;
  };

  const slow = decimals(places + 10);
  const tabulated = (name: "ln" | "exp"): ((steps: bigint) => bigint) => {
    const table = new Map<bigint, bigint>();
    return (steps) => {
      const known = table.get(steps) ?? of(slow.toRational(slow[name](slow.of(ratio(steps, 1n << TABLE_BITS)))));
      table.set(steps, known);
      return known;
    };
  };
  const [lnOfSteps, expOfSteps] = [tabulated("ln"), tabulated("exp")];
  const lnTwo = (): bigint => lnOfSteps(2n << TABLE_BITS);
  const stepShift = bits - TABLE_BITS;

  function ln(a: bigint): bigint {
    if (a <= 0n) throw new NoValueError("the logarithm of a number that is not positive");
    const doublings = BigInt(a.toString(2).length - 1) - bits;
    const mantissa = a >> doublings;
    const steps = mantissa >> stepShift;
    // ln(m/t) = 2·atanh((m − t)/(m + t))
    const z = div(mantissa - (steps << stepShift), mantissa + (steps << stepShift));
    const zSquared = mul(z, z);
    let series = 0n;
    for (let power = z, odd = 1n; power > 0n; power = mul(power, zSquared), odd += 2n) series += power / odd;
    return doublings * lnTwo() + lnOfSteps(steps) + 2n * series;
  }

  function exp(a: bigint): bigint {
    const doublings = a / lnTwo() - (a < 0n ? 1n : 0n);
    const reduced = a - doublings * lnTwo();
    const steps = reduced >> stepShift;
    const rest = reduced - (steps << stepShift);
    let series = 0n;
    for (let term = one, k = 1n; term > 0n; term = mul(term, rest) / k++) series += term;
    return mul(expOfSteps(steps), series) << doublings;
  }

  function pow(base: bigint, exponent: Rational): bigint {
    if (base > 0n) return exp((ln(base) * numeratorOf(exponent)) / exponent.d);
    return of(slow.toRational(slow.pow(slow.of(ratio(base, one)), exponent)));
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
    sqrt: (a) => pow(a, ratio(1, 2)),
    pow,
    compare: (a, b) => (a < b ? -1 : a > b ? 1 : 0),
    isFinite: () => true,
    toRational: (a) => decimalRatio((a * tenTo(places) + (one >> 1n)) >> bits, places),
    toNumber: (a) => (bits < 900n ? Number(a) / Number(one) : toDouble(decimalRatio((a * tenTo(300)) >> bits, 300))),
  };
}
