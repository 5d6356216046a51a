import { Decimal } from "decimal.js";
import { decimalToRational, rationalToDecimal } from "./decimal.js";
import { type Analytic, absOf, InexactError, NoValueError } from "./field.js";
import { EXPONENT_LIMIT, floatingPoint, formatFloating, parseFloating } from "./floating-point.js";
import { formatBriefly } from "./number-text.js";
import {
  constantsBy,
  exactPower,
  isNegative,
  isPositive,
  isZero,
  maxOf,
  minOf,
  ONE,
  powerOfTen,
  type Rational,
  ratio,
  rationals,
  ZERO,
} from "./rational.js";

/** An enclosure: the true value lies in [low, high]. The ends are equal wherever the value is known exactly. */
export interface Interval {
  readonly low: Rational;
  readonly high: Rational;
}

export const point = (value: Rational): Interval => ({ low: value, high: value });
export const isPoint = (a: Interval): boolean => a.low === a.high || a.low.equals(a.high);
export const midpoint = (a: Interval): Rational => (isPoint(a) ? a.low : rationals.add(a.low, a.high).div(2));

export function formatInterval(a: Interval): string {
  const text = formatBriefly(midpoint(a));
  return isPoint(a) || text.startsWith("≈") ? text : `≈${text}`;
}

const ENCLOSURE_DIGITS = 30;
const Down = Decimal.clone({ defaults: true, precision: ENCLOSURE_DIGITS, rounding: Decimal.ROUND_FLOOR });
const Up = Decimal.clone({ defaults: true, precision: ENCLOSURE_DIGITS, rounding: Decimal.ROUND_CEIL });

/** Its functions are right to its digits, which are many more than the margin needs. */
const wide = floatingPoint(ENCLOSURE_DIGITS + 15);
const MARGIN = parseFloating(`1e-${ENCLOSURE_DIGITS + 10}`);

function encloseIncreasing(name: "ln" | "exp" | "atan" | "sqrt", a: Interval): Interval {
  function end(Toward: Decimal.Constructor, value: Rational, widen: typeof wide.add): Rational {
    const result = wide[name](parseFloating(rationalToDecimal(Toward, value).toExponential()));
    const widened = name === "exp" && isZero(value) ? result : widen(result, wide.mul(absOf(wide, result), MARGIN));
    const rounded = new Toward(formatFloating(widened)).toSignificantDigits();
    // An end too small to convert would become zero, on whichever side of the true value that is.
    const isOutward = rounded.isPositive() === (Toward === Up);
    return isOutward && rounded.e < -EXPONENT_LIMIT
      ? powerOfTen(-EXPONENT_LIMIT).mul(rounded.s)
      : decimalToRational(rounded);
  }
  return { low: end(Down, a.low, wide.sub), high: end(Up, a.high, wide.add) };
}

function mul(a: Interval, b: Interval): Interval {
  if (a.low === a.high && b.low === b.high) return point(rationals.mul(a.low, b.low));
  const corners = [
    rationals.mul(a.low, b.low),
    rationals.mul(a.low, b.high),
    rationals.mul(a.high, b.low),
    rationals.mul(a.high, b.high),
  ];
  return { low: corners.reduce(minOf), high: corners.reduce(maxOf) };
}

function div(a: Interval, b: Interval): Interval {
  if (!isPositive(b.low) && !isNegative(b.high)) throw new NoValueError("division by zero");
  return mul(a, b.low === b.high ? point(b.low.inverse()) : { low: b.high.inverse(), high: b.low.inverse() });
}

function ln(a: Interval): Interval {
  if (!isPositive(a.low)) throw new NoValueError("the logarithm of a number that is not positive");
  return encloseIncreasing("ln", a);
}

/** Past this, the ends of an exponential would be fractions with thousands of digits. */
const LARGEST_ARGUMENT = ratio(2000);

function exp(a: Interval): Interval {
  if (a.high.gt(LARGEST_ARGUMENT)) throw new InexactError("an exponential is too large to enclose");
  const least = LARGEST_ARGUMENT.neg();
  const enclosure = encloseIncreasing("exp", { low: maxOf(a.low, least), high: maxOf(a.high, least) });
  return a.low.lt(least) ? { low: ZERO, high: enclosure.high } : enclosure;
}

function powerOfPoint(base: Rational, exponent: Rational): Interval {
  const exact = exactPower(base, exponent);
  if (exact) return point(exact);
  if (exponent.d === 2n) return pow(encloseIncreasing("sqrt", point(base)), exponent.mul(2));
  const magnitude = exp(mul(ln(point(base.abs())), point(exponent)));
  return isNegative(base) && exponent.n % 2n === 1n ? neg(magnitude) : magnitude;
}

function pow(base: Interval, exponent: Rational): Interval {
  if (isZero(exponent)) return point(ONE);
  if (isPoint(base)) return powerOfPoint(base.low, exponent);
  // A power is monotone on each side of zero, so its range is that of the ends, and of zero if that lies between.
  const ends = isNegative(base.low) && isPositive(base.high) ? [base.low, ZERO, base.high] : [base.low, base.high];
  const values = ends.map((end) => powerOfPoint(end, exponent));
  return { low: values.map((v) => v.low).reduce(minOf), high: values.map((v) => v.high).reduce(maxOf) };
}

function neg(a: Interval): Interval {
  return a.low === a.high ? point(a.low.neg()) : { low: a.high.neg(), high: a.low.neg() };
}

function add(a: Interval, b: Interval): Interval {
  if (a.low === a.high && b.low === b.high) return point(rationals.add(a.low, b.low));
  return { low: rationals.add(a.low, b.low), high: rationals.add(a.high, b.high) };
}

/** Outward-rounded arithmetic: exact in + − × ÷ and in rational powers, and enclosing elsewhere. */
export const intervals: Analytic<Interval> = {
  ...constantsBy(point),
  add,
  sub: (a, b) => add(a, neg(b)),
  mul,
  div,
  neg,
  ln,
  exp,
  atan: (a) => encloseIncreasing("atan", a),
  sqrt: (a) => pow(a, ratio(1, 2)),
  pow,
};
