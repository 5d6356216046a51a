import { decimalExponent, formatBriefly, formatRational, roundToDigits } from "../arithmetic/number-text.js";
import { powerOfTen, type Rational } from "../arithmetic/rational.js";

function formatTo(value: Rational, digits: number): string {
  if (!formatBriefly(value).startsWith("≈")) return formatBriefly(value);
  const rounded = roundToDigits(value, digits);
  const exponent = decimalExponent(rounded);
  const text =
    Math.abs(exponent) < 7
      ? formatRational(rounded)
      : `${formatRational(rounded.div(powerOfTen(exponent)))}e${exponent}`;
  return rounded.equals(value) ? text : `≈${text}`;
}

/** Two numbers for a sentence that compares them: brief, but with the digits that show them to differ. */
export function formatApart(a: Rational, b: Rational): [string, string] {
  if (a.equals(b) || a.n === 0n || b.n === 0n) return [formatBriefly(a), formatBriefly(b)];
  const digits = Math.max(6, Math.max(decimalExponent(a), decimalExponent(b)) - decimalExponent(a.sub(b)) + 2);
  return [formatTo(a, digits), formatTo(b, digits)];
}
