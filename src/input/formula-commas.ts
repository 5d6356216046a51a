/** Tells the commas that part a function's arguments from decimal commas. */
import { FUNCTIONS } from "./formula-functions.js";
import type { DecimalMark } from "./written-number.js";

interface Bracket {
  /** The numbers of arguments that its function takes. */
  readonly counts: readonly number[];
  /** Commas between digits, which may be decimal. */
  readonly tight: number[];
  parted: boolean;
}

export interface Commas {
  /** The formula with ";" for each comma that parts arguments, or may. */
  readonly text: string;
  /** The places of those that may as well be decimal: `likely` if only the file's other numbers could say so. */
  readonly doubts: { readonly at: number; readonly likely: boolean }[];
}

const PIECES = /`[^`]*`|([\p{L}_][\p{L}\p{M}\p{N}_]*)(\s*\()?|(\d[\d.]*(?:,\d[\d.]*)*)|[(),;]/gu;
/** Digits and marks that can be one number: 1,5 and 1,234.5 and 1.234,5, but not 1.5,2. */
const ONE_NUMBER = /^(?:[\d,]+|\d{1,3}(?:,\d{3})+\.\d+|\d{1,3}(?:\.\d{3})+,\d+)$/;

const USUAL_BASE = /^(?:2|10)(?!\d)/;

export function partArguments(formula: string, mark: DecimalMark = "unknown"): Commas {
  const doubts: Commas["doubts"] = [];
  if (!formula.includes(",")) return { text: formula, doubts };
  const characters = formula.split("");
  const open: Bracket[] = [];

  function close({ counts, tight, parted }: Bracket, end: number): void {
    const at = tight.at(-1);
    if (at === undefined || parted) return;
    const [before, after] = [formula.slice(0, at), formula.slice(at + 1, end).trim()];
    if (!counts.includes(1)) {
      if (tight.length > 1) doubts.push({ at, likely: false });
    } else if (mark !== "," && /\(\s*(?:2|10)$/.test(before) && /^1\s*\+/.test(after)) {
      // Julia puts the base first: log(2,1+x).
      doubts.push({ at, likely: false });
    } else if (/^(?:0\d*|1)$/.test(after) || /[^\d\s.*/^+\-()e]/.test(after)) return;
    // A base would leave nothing of log(x*0,5).
    else if (/[(*/^]\s*0$/.test(before)) return;
    else if (/^\d+$/.test(after)) {
      // Nobody adds 0, or multiplies by 1 and takes base 5; and 1,500 may be a thousand and a half.
      const isIdle = /[+-]\s*0$/.test(before) || (/[(*/^]\s*1$/.test(before) && !USUAL_BASE.test(after));
      doubts.push({ at, likely: after.length !== 3 && !isIdle });
    } else if (mark === ",") return;
    else doubts.push({ at, likely: false });
    characters[at] = ";";
  }

  for (const { 0: piece, 1: name, 2: call, 3: digits, index } of formula.matchAll(PIECES)) {
    const bracket = open.at(-1);
    if (call || piece === "(") {
      open.push({ counts: FUNCTIONS.get(name?.toLowerCase())?.counts ?? [], tight: [], parted: false });
    } else if (piece === ")") {
      if (bracket?.counts.includes(2)) close(bracket, index);
      open.pop();
    } else if (bracket?.counts.includes(2) && (digits || piece === "," || piece === ";")) {
      const places = [...piece.matchAll(/[,;]/g)].map((comma) => index + comma.index);
      if (digits && ONE_NUMBER.test(digits)) bracket.tight.push(...places);
      else for (const at of places) [characters[at], bracket.parted] = [";", true];
    }
  }
  return { text: characters.join(""), doubts };
}

/** A base other than 2 or 10 after a comma between digits, which its writer may have meant as decimals. */
export const oddBaseIn = (formula: string, mark: DecimalMark): string | undefined =>
  partArguments(formula, mark)
    .doubts.map(({ at }) => formula.slice(at + 1).split(/\D/, 1)[0])
    .find((base) => !USUAL_BASE.test(base));

/** Whether a number or a formula has a decimal comma that can be nothing else. */
export const hasDecimalComma = (text: string): boolean =>
  /(?<![\p{L}\d_.])\d+(?:\.\d{3})*,\d+(?![\d,.])/u.test(
    partArguments(text).text.replace(/`[^`]*`|(?<![\d.])[1-9]\d{0,2}(?:,\d{3})+(?!\d)/g, ""),
  );
