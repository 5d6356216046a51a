/** The proofs of a report. Steps that several begin with stand once, and so does each textbook fact. */

import type { ClaimResult, Report } from "../search/result.js";
import { anchorOf, type Block, heading, listBlock, paragraph } from "./blocks.js";
import { capitalised, sentences } from "./wording.js";

const STEP_LABELS = {
  checked: "Machine-checked",
  cited: "Follows",
  failed: "Fails",
  inapplicable: "Not shown for this mechanism, so this proof does not apply",
  argued: "Argued in docs/claims.md, not machine-checked",
};

const factsIn = ({ results }: Report): string[] => [
  ...new Set(results.flatMap(({ proof }) => proof?.steps.flatMap(({ cites = [] }) => cites) ?? [])),
];

export function factBlocks(report: Report): Block[] {
  const facts = factsIn(report).map((fact, at) => `[${at + 1}] ${capitalised(fact)}.`);
  return facts.length > 0 ? [heading(2, "Textbook facts taken as known"), ...listBlock(facts)] : [];
}

function itemsOf({ proof }: ClaimResult, facts: readonly string[]): string[] {
  const steps = proof?.steps ?? [];
  // One remainder makes the point; the larger N only repeat it at length.
  const shown = [steps.find(({ remainder }) => remainder), steps.findLast(({ remainder }) => remainder)];
  return steps.map((step) =>
    sentences(
      `${STEP_LABELS[step.status]}. ${step.statement}.`,
      !!step.cites?.length && `By ${step.cites.map((fact) => `[${facts.indexOf(fact) + 1}]`).join(", ")}.`,
      shown.includes(step) && `What remains: ${step.remainder}`,
    ),
  );
}

export function proofWriter(report: Report): (result: ClaimResult) => Block[] {
  const facts = factsIn(report);
  const written: { earlier: ClaimResult; items: string[] }[] = [];
  return (result) => {
    if (!result.proof) return [];
    const own = itemsOf(result, facts);
    const sharedWith = (items: string[]): number =>
      [...own, undefined].findIndex((item, at) => !item || item !== items[at]);
    const [nearest] = written.toSorted((a, b) => sharedWith(b.items) - sharedWith(a.items));
    written.push({ earlier: result, items: own });
    const scope = paragraph(`${capitalised(result.proof.scope)}.`, "The proof's scope");
    const shared = nearest ? sharedWith(nearest.items) : 0;
    if (shared < 2) return [...scope, ...listBlock(own)];
    const { earlier } = nearest;
    return [
      ...scope,
      ...paragraph(
        `As for ${earlier.claim} (${earlier.reading}).`,
        shared === own.length ? "Its steps" : `Its first ${shared} steps`,
        anchorOf(earlier),
      ),
      ...listBlock(own.slice(shared)),
    ];
  };
}
