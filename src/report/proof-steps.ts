/** The proofs of a report. Steps that several begin with stand once, and so does each textbook fact. */

import type { ClaimResult, Report } from "../search/result.js";
import { asFor, type Block, heading, listBlock, paragraph } from "./blocks.js";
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
  const written = new Map<ClaimResult, string[]>();
  return (result) => {
    if (!result.proof) return [];
    const own = itemsOf(result, facts);
    const sharedWith = (other: ClaimResult): number =>
      [...own, ""].findIndex((item, at) => item !== written.get(other)?.[at]);
    const [nearest] = [...written.keys()].sort((a, b) => sharedWith(b) - sharedWith(a));
    written.set(result, own);
    const shared = nearest ? sharedWith(nearest) : 0;
    const isWhole = shared > 0 && shared === own.length && written.get(nearest)?.length === shared;
    if (isWhole && nearest.proof?.scope === result.proof.scope) return asFor(nearest, "The proof");
    const scope = paragraph(`${capitalised(result.proof.scope)}.`, "The proof's scope");
    if (shared < 2) return [...scope, ...listBlock(own)];
    return [
      ...scope,
      ...asFor(nearest, isWhole ? "Its steps" : `Its first ${shared} steps`),
      ...listBlock(own.slice(shared)),
    ];
  };
}
