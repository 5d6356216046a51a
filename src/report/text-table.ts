import { eastAsianWidth } from "get-east-asian-width";
import type { WorkTable } from "../claims/claim.js";
import { oneLine } from "./escape.js";

/** What is drawn as one wide picture: a flag, a keycap, or an emoji with its skin tone and those joined to it. */
const EMOJI = /\p{RI}{2}|(?:\p{Emoji}\ufe0f|\p{EBase}\p{EMod}|\p{EPres})(?:\u200d\p{ExtPict}(?:\ufe0f|\p{EMod})?)*/gu;
/** Marks that sit on a letter, invisible controls, and the vowel and final of a decomposed Hangul syllable. */
const NO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/gu;

/** The terminal columns that a text takes. (string-width would add 80 ms to each command, to load its segmenter.) */
function displayWidth(text: string): number {
  let width = 0;
  for (const character of text.replace(EMOJI, "  ").replace(NO_WIDTH, ""))
    width += eastAsianWidth(character.codePointAt(0) as number);
  return width;
}

/** Columns padded to their widths, as plain text; colour is added last, by whoever prints it. */
export function alignedRows(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(oneLine));
  const widths: number[] = [];
  for (const row of cells)
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, displayWidth(cell));
  return cells.map((row) =>
    row
      .map((cell, column) => cell + " ".repeat(widths[column] - displayWidth(cell)))
      .join("  ")
      .trimEnd(),
  );
}

export const wrapped = (text: string, width = 100): string[] =>
  text.match(new RegExp(`\\S.{0,${width}}(?=\\s|$)|\\S+`, "g")) ?? [];

export const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

export function tableLines({ title, columns, rows, marked }: WorkTable): string[] {
  const shown = rows.map((row, at) =>
    row.map((cell, column) => (marked?.[0] === at && marked[1] === column ? `${cell} ←` : cell)),
  );
  return [`${oneLine(title)}:`, ...indented(alignedRows([columns, ...shown]))];
}
