import type { WorkTable } from "../claims/claim.js";
import { oneLine } from "./escape.js";

/** Columns padded to their widths, as plain text; colour is added last, by whoever prints it. */
export function alignedRows(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(oneLine));
  const widths: number[] = [];
  for (const row of cells)
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  return cells.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
}

export const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

export function tableLines({ title, columns, rows, marked }: WorkTable): string[] {
  const shown = rows.map((row, at) =>
    row.map((cell, column) => (marked?.[0] === at && marked[1] === column ? `${cell} ←` : cell)),
  );
  return [`${oneLine(title)}:`, ...indented(alignedRows([columns, ...shown]))];
}
