/** The parts of a document, which Markdown and HTML each render in their own way. All text in them is plain. */

import type { WorkTable } from "../claims/claim.js";
import type { ClaimResult, Verdict, Witness } from "../search/result.js";

export interface Answer {
  readonly question: string;
  /** Absent if the claim was not audited. */
  readonly verdict?: Verdict;
  readonly short: string;
  readonly detail: string;
  readonly anchor?: string;
}

/** A heading's `anchor` names it on the page; a text's `link` leads to one. */
export type Block =
  | { readonly kind: "heading"; readonly text: string; readonly level: number; readonly anchor?: string }
  | { readonly kind: "text"; readonly text: string; readonly label?: string; readonly link?: string }
  | { readonly kind: "list"; readonly items: readonly string[] }
  | { readonly kind: "table"; readonly table: WorkTable; readonly isProse?: boolean }
  | { readonly kind: "command"; readonly text: string }
  | { readonly kind: "tex"; readonly tex: string }
  | { readonly kind: "answers"; readonly answers: readonly Answer[] }
  | { readonly kind: "figure"; readonly file: string; readonly caption: string; readonly svg: string }
  | { readonly kind: "dynamics"; readonly witness: Witness }
  | { readonly kind: "finding"; readonly result: ClaimResult; readonly blocks: readonly Block[] };

export function heading(level: number, text: string, anchor?: string): Block {
  return { kind: "heading", level, text, anchor };
}

/** Nothing, if there is no text. */
export const paragraph = (text: string | undefined | false, label?: string, link?: string): Block[] =>
  text ? [{ kind: "text", label, text, link }] : [];

export const listBlock = (items: readonly string[]): Block[] => (items.length > 0 ? [{ kind: "list", items }] : []);
export const tableBlock = (table: WorkTable): Block => ({ kind: "table", table });
export const texBlock = (tex: string): Block => ({ kind: "tex", tex });

/** A table of words under its heading; nothing, if it has no rows. */
export const proseTable = (title: string, columns: string[], rows: string[][]): Block[] =>
  rows.length > 0 ? [heading(2, title), { kind: "table", table: { title: "", columns, rows }, isProse: true }] : [];

/** Distinct names give distinct anchors, in whatever script they are written. */
export const anchorOf = ({ claim, reading }: { claim: string; reading: string }): string =>
  `${claim}--${reading}`.replace(/[^a-zA-Z\d-]/g, (character) => `_${character.charCodeAt(0).toString(16)}`);

/** In place of what an earlier result has already said. */
export const asFor = (earlier: ClaimResult, label: string): Block[] =>
  paragraph(`As for ${earlier.claim} (${earlier.reading}).`, label, anchorOf(earlier));
