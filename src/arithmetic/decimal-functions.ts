/** ln, exp and pow of decimals by way of fixed point. Edge cases, and whole powers, are left to decimal.js. */
import type { Decimal } from "decimal.js";
import type { Analytic } from "./field.js";
import { fixedFunctions } from "./fixed-functions.js";
import { numeratorOf, tenTo } from "./rational.js";

/** Arguments up to 10^12, and logarithms down to 10^−12, cost this many places; the rest keeps the last digit right. */
const RANGE_DECADES = 12;
const SPARE_PLACES = 2 * RANGE_DECADES + 8;

export function decimalFunctions(Rounded: Decimal.Constructor): Pick<Analytic<Decimal>, "ln" | "exp" | "pow"> {
  const places = Rounded.precision + SPARE_PLACES;
  const isModerate = (a: Decimal): boolean => a.isFinite() && !a.isZero() && a.e < RANGE_DECADES && a.e > -places;
  const hasLogarithm = (a: Decimal): boolean => a.isFinite() && a.gt(0) && Math.abs(a.e) < 1e9;

  /** a·10^−decades, scaled. */
  function toFixed(a: Decimal, decades: number): bigint {
    const [mantissa] = a.toExponential().split("e");
    const digits = mantissa.replace(".", "");
    const shift = a.e - decades - (digits.replace("-", "").length - 1);
    const scaled = BigInt(digits) << fixedFunctions(places).bits;
    return shift < 0 ? scaled / tenTo(-shift) : scaled * tenTo(shift);
  }

  const fromFixed = (value: bigint, decades: bigint): Decimal =>
    new Rounded(
      `${(value * tenTo(places)) >> fixedFunctions(places).bits}e${decades - BigInt(places)}`,
    ).toSignificantDigits();

  function lnOf(a: Decimal): bigint {
    const { ln, lnTen } = fixedFunctions(places);
    return ln(toFixed(a, a.e)) + BigInt(a.e) * lnTen;
  }

  function expOf(value: bigint): Decimal {
    const { exp, lnTen } = fixedFunctions(places);
    const decades = value / lnTen;
    return fromFixed(exp(value - decades * lnTen), decades);
  }

  return {
    ln: (a) => {
      const fromOne = a.minus(1);
      if (!hasLogarithm(a) || fromOne.isZero() || fromOne.e < -RANGE_DECADES) return a.ln();
      return fromFixed(lnOf(a), 0n);
    },
    exp: (a) => (isModerate(a) ? expOf(toFixed(a, 0)) : a.exp()),
    pow: (base, exponent) => {
      if (exponent.d !== 1n && hasLogarithm(base)) return expOf((lnOf(base) * numeratorOf(exponent)) / exponent.d);
      return base.pow(new Rounded(numeratorOf(exponent).toString()).div(exponent.d.toString()));
    },
  };
}
