import { decimalRatio, isNegative, isZero, numeratorOf, powerOfTen, type Rational, tenTo, ZERO } from "./rational.js";

/** Literals beyond these are refused: 1e999999999 has a billion digits as an exact number. */
export const MAX_EXPONENT = 2000;
const MAX_LITERAL_LENGTH = 5000;

export class NumberTextError extends Error {}

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

function parseDecimal(text: string, whole: string): Rational {
  const [, sign, integerPart = "", fractionPart = "", exponent = "0"] = DECIMAL.exec(text.trim()) ?? [];
  if (integerPart === "" && fractionPart === "") throw new NumberTextError(`"${whole}" is not a number`);
  if (Math.abs(Number(exponent)) > MAX_EXPONENT) {
    throw new NumberTextError(`the exponent of "${whole}" is outside the limit of ±${MAX_EXPONENT}`);
  }
  const digits = BigInt(`${sign}${integerPart}${fractionPart}`);
  return decimalRatio(digits, fractionPart.length - Number(exponent));
}

/** Reads `0.1`, `1e-30` or `3/7` exactly as written. */
export function parseRational(text: string): Rational {
  if (text.length > MAX_LITERAL_LENGTH) {
    throw new NumberTextError(`a number of ${text.length} characters is over the limit of ${MAX_LITERAL_LENGTH}`);
  }
  const slash = text.indexOf("/");
  if (slash < 0) return parseDecimal(text, text);
  const numerator = parseDecimal(text.slice(0, slash), text);
  const denominator = parseDecimal(text.slice(slash + 1), text);
  if (isZero(denominator)) throw new NumberTextError(`"${text}" divides by zero`);
  return numerator.div(denominator);
}

/** How many decimal places the value needs, if its expansion ends. */
export function decimalPlaces(value: Rational): number | undefined {
  const twos = (value.d & -value.d).toString(2).length - 1;
  const odd = value.d >> BigInt(twos);
  const fives = Math.round((odd.toString(2).length - 0.5) / Math.log2(5));
  return odd << BigInt(fives) === tenTo(fives) ? Math.max(twos, fives) : undefined;
}

/** The exact text of a number: a plain decimal where one exists, else `a/b`. */
export function formatRational(value: Rational): string {
  const places = decimalPlaces(value);
  if (places === undefined) return `${numeratorOf(value)}/${value.d}`;
  const digits = ((value.n * tenTo(places)) / value.d).toString().padStart(places + 1, "0");
  const sign = isNegative(value) ? "-" : "";
  return places === 0 ? sign + digits : `${sign}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** A fraction that need not be in lowest terms. */
type Magnitude = Pick<Rational, "n" | "d">;

/** The whole number e with 10^e ≤ |value| < 10^(e+1), for a value other than zero. */
export function decimalExponent({ n, d }: Magnitude): number {
  const rough = Math.log10(Number(n)) - Math.log10(Number(d));
  const estimate = Number.isFinite(rough) ? Math.round(rough) : n.toString().length - d.toString().length;
  const below = estimate < 0 ? n * tenTo(-estimate) < d : n < d * tenTo(estimate);
  return below ? estimate - 1 : estimate;
}

/** numerator/denominator to so many significant digits, for a positive denominator; halves go away from zero. */
export function roundQuotient(numerator: bigint, d: bigint, digits: number): Rational {
  if (numerator === 0n) return ZERO;
  const n = numerator < 0n ? -numerator : numerator;
  const places = digits - 1 - decimalExponent({ n, d });
  const [top, bottom] = places < 0 ? [n, d * tenTo(-places)] : [n * tenTo(places), d];
  const units = (2n * top + bottom) / (2n * bottom);
  return decimalRatio(numerator < 0n ? -units : units, places);
}

export const roundToDigits = (value: Rational, digits: number): Rational =>
  roundQuotient(numeratorOf(value), value.d, digits);

const LONGEST_READABLE = 24;

function formatWithin(value: Rational, digits: number): string {
  const exact = formatRational(value);
  if (exact.length <= LONGEST_READABLE && !/^-?0\.0{7}/.test(exact)) return exact;
  const rounded = roundToDigits(value, digits);
  const exponent = decimalExponent(rounded);
  const mark = rounded.equals(value) ? "" : "≈";
  if (Math.abs(exponent) < 7) return mark + formatRational(rounded);
  return `${mark}${formatRational(rounded.div(powerOfTen(exponent)))}e${exponent}`;
}

/** For sentences: the exact text where it is short, else six digits marked with ≈. */
export const formatBriefly = (value: Rational): string => formatWithin(value, 6);

/** Two numbers for a sentence that compares them: brief, but with the digits that show them to differ. */
export function formatApart(a: Rational, b: Rational): [string, string] {
  if (a.equals(b) || isZero(a) || isZero(b)) return [formatBriefly(a), formatBriefly(b)];
  const digits = Math.max(6, Math.max(decimalExponent(a), decimalExponent(b)) - decimalExponent(a.sub(b)) + 2);
  return [formatWithin(a, digits), formatWithin(b, digits)];
}
