/** Numbers as people and spreadsheets write them. */
import { NumberTextError, parseRational } from "../arithmetic/number-text.js";
import type { Rational } from "../arithmetic/rational.js";

/** The decimal mark that a file's other numbers have shown it to use. With "both", some have a comma, but 1.234 is one and a bit. */
export type DecimalMark = "." | "," | "both" | "unknown";

export const TYPOGRAPHIC_MINUS = /[−–—‐‑‒﹣－]/g;

/** East Asian keyboards type digits and signs at full width. */
export const narrowed = (text: string): string => text.replace(/[！-～]/g, (wide) => wide.normalize("NFKC"));

const PLAIN = /^-?\d+$|^-?0\.\d+$|^-?\d+\.(?:\d{1,2}|\d{4,})$/;
/** 1,234 or 1.234: a thousand and more, or one and a bit. */
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^([+-]?[1-9]\d{0,2})((?:([.,\s'’])\d{3})(?:\3\d{3})*)(?:([.,])(\d+))?$/;

/** The marks that some of the texts use beyond doubt. */
export function decimalMarkOf(texts: readonly string[]): DecimalMark {
  const tokens = texts.flatMap((text) => text.match(/\d[\d.,]*\d/g) ?? []).filter((token) => !EITHER.test(token));
  const [point, comma] = [/^[\d,]*\.\d+$/, /^[\d.]*,\d+$/].map((pattern) =>
    tokens.some((token) => pattern.test(token)),
  );
  return point ? (comma ? "both" : ".") : comma ? "," : "unknown";
}

/** The text with a decimal point and no grouping. What could be read in two ways is refused. */
function plainNumber(written: string, mark: DecimalMark): string {
  const text = narrowed(written).trim().replace(TYPOGRAPHIC_MINUS, "-");
  if (EITHER.test(text)) {
    if (text.includes(",") === (mark === ",")) return text.replace(",", ".");
    throw new NumberTextError(
      `"${text}" is ambiguous: write ${text.replace(/[.,]/, "")}, or ${mark === "," ? text.replace(".", ",") : text.replace(",", ".")}`,
    );
  }
  const [, head, groups, separator, decimal, fraction] = GROUPED.exec(text) ?? [];
  if (head && separator !== decimal) return head + groups.replace(/\D/g, "") + (fraction ? `.${fraction}` : "");
  if (text.includes("/") && text.includes(",")) return text;
  return /^[+-]?\d*,\d+(?:[eE][+-]?\d+)?$/.test(text) ? text.replace(",", ".") : text;
}

/** Throws `NumberTextError`, to which the caller adds the place. */
export const readNumber = (text: string, mark: DecimalMark = "unknown"): Rational =>
  parseRational(PLAIN.test(text) ? text : plainNumber(text, mark));
