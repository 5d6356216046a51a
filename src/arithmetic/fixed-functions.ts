/** ln, exp and atan on BigInts scaled by 2^bits, some twenty times faster than decimal.js's. The last 16 bits may be wrong. */
import { NoValueError } from "./field.js";

export interface FixedFunctions {
  readonly bits: bigint;
  readonly ln: (a: bigint) => bigint;
  readonly exp: (a: bigint) => bigint;
  readonly atan: (a: bigint) => bigint;
  readonly lnTen: bigint;
}

const UNRELIABLE_BITS = 16;
/** Each first moves its argument to within 1/64 of a tabulated point, so that its series ends soon. */
const TABLE_BITS = 6n;

function functionsWith(bits: bigint): FixedFunctions {
  const one = 1n << bits;
  const stepShift = bits - TABLE_BITS;
  const mul = (a: bigint, b: bigint): bigint => (a * b) >> bits;

  /** ln(a/b) = 2·atanh((a − b)/(a + b)), for a ≥ b. */
  function lnOfRatio(a: bigint, b: bigint): bigint {
    const z = ((a - b) << bits) / (a + b);
    const zSquared = mul(z, z);
    let series = 0n;
    for (let power = z, odd = 1n; power > 0n; power = mul(power, zSquared), odd += 2n) series += power / odd;
    return 2n * series;
  }

  function expSeries(a: bigint): bigint {
    let series = 0n;
    for (let term = one, k = 1n; term > 0n; term = mul(term, a) / k++) series += term;
    return series;
  }

  /** Euler's series, for a ≥ 0. Its terms are positive, and fall by a²/(1 + a²) at least. */
  function atanSeries(a: bigint): bigint {
    const first = (a << bits) / (one + mul(a, a));
    const rate = mul(a, first);
    let series = 0n;
    for (let term = first, k = 2n; term > 0n; term = (mul(term, rate) * k) / (k + 1n), k += 2n) series += term;
    return series;
  }

  const lnTwo = lnOfRatio(2n, 1n);
  const [lnTable, expTable, atanTable]: bigint[][] = [[], [], []];

  function ln(a: bigint): bigint {
    if (a <= 0n) throw new NoValueError("the logarithm of a number that is not positive");
    const doublings = BigInt(a.toString(2).length - 1) - bits;
    const mantissa = a >> doublings;
    const steps = mantissa >> stepShift;
    lnTable[Number(steps)] ??= lnOfRatio(steps, 1n << TABLE_BITS);
    return doublings * lnTwo + lnTable[Number(steps)] + lnOfRatio(mantissa, steps << stepShift);
  }

  function exp(a: bigint): bigint {
    const doublings = a / lnTwo - (a < 0n ? 1n : 0n);
    const reduced = a - doublings * lnTwo;
    const steps = reduced >> stepShift;
    expTable[Number(steps)] ??= expSeries(steps << stepShift);
    return mul(expTable[Number(steps)], expSeries(reduced - (steps << stepShift))) << doublings;
  }

  function atan(a: bigint): bigint {
    if (a < 0n) return -atan(-a);
    if (a > one) return 2n * atan(one) - atan((one << bits) / a);
    const steps = a >> stepShift;
    const near = steps << stepShift;
    atanTable[Number(steps)] ??= atanSeries(near);
    return atanTable[Number(steps)] + atanSeries(((a - near) << bits) / (one + mul(a, near)));
  }

  return { bits, ln, exp, atan, lnTen: ln(10n * one) };
}

const known = new Map<number, FixedFunctions>();

/** Functions that are right to so many decimal places. Near precisions share their tables. */
export function fixedFunctions(places: number): FixedFunctions {
  const bits = 32 * Math.ceil((places * Math.log2(10) + UNRELIABLE_BITS) / 32);
  const functions = known.get(bits) ?? functionsWith(BigInt(bits));
  known.set(bits, functions);
  return functions;
}
