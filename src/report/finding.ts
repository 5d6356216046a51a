/** What a report says about one result, as blocks that Markdown and HTML each render in their own way. */
import type { WorkTable } from "../claims/claim.js";
import { findTarget } from "../paper/targets.js";
import type { ClaimResult, Report, Witness } from "../search/result.js";
import { minimalWitnesses } from "../search/witness.js";
import { scriptFileOf } from "./python-script.js";
import {
  capitalised,
  describeBreak,
  describeCases,
  describeClasses,
  describeMend,
  describeSensitivity,
  describeSize,
  describeThreshold,
  marketTable,
  measuresTable,
  replayCommand,
} from "./wording.js";

export type Block =
  | { readonly kind: "heading"; readonly text: string }
  | { readonly kind: "text"; readonly text: string; readonly label?: string }
  | { readonly kind: "list"; readonly items: readonly string[] }
  | { readonly kind: "table"; readonly table: WorkTable }
  | { readonly kind: "command"; readonly text: string }
  | { readonly kind: "dynamics"; readonly witness: Witness };

const labelled = (label: string | undefined, text: string | undefined): Block[] =>
  text ? [{ kind: "text", label, text }] : [];

function aftermath(report: Report, witness: Witness): Block[] {
  const { sensitivity, threshold } = witness;
  const script = scriptFileOf(witness, findTarget(witness));
  return [
    ...labelled("A larger γ, a smaller ε", sensitivity && describeSensitivity(sensitivity)),
    ...labelled("When it shows", threshold && describeThreshold(threshold)),
    { kind: "command", text: replayCommand(report, witness) + (script ? `\npython3 ${script}` : "") },
  ];
}

function witnessBlocks(report: Report, witness: Witness): Block[] {
  return [
    { kind: "heading", text: `Counterexample: ${witness.title}` },
    ...labelled(undefined, `${witness.claimed} ${witness.observed}`),
    ...labelled("Diagnosis", witness.diagnosis),
    ...[marketTable(witness), ...witness.work].map((table): Block => ({ kind: "table", table })),
    { kind: "dynamics", witness },
    ...aftermath(report, witness),
  ];
}

const STEP_LABELS = {
  checked: "Machine-checked",
  cited: "Follows",
  failed: "Fails",
  inapplicable: "Not shown for this mechanism, so this proof does not apply",
  argued: "Argued in docs/claims.md, not machine-checked",
};

function proofBlocks({ proof }: ClaimResult): Block[] {
  if (!proof) return [];
  // One remainder makes the point; the larger N only repeat it at length.
  const shown = [proof.steps.find(({ remainder }) => remainder), proof.steps.findLast(({ remainder }) => remainder)];
  const items = proof.steps.map(
    (step) =>
      `${STEP_LABELS[step.status]}. ${step.statement}.${step.cites?.length ? ` Cited: ${step.cites.join("; ")}.` : ""}${shown.includes(step) ? ` What remains: ${step.remainder}` : ""}`,
  );
  return [
    { kind: "heading", text: "Proof" },
    ...labelled("Scope", `${capitalised(proof.scope)}.`),
    { kind: "list", items },
  ];
}

export function findingBlocks(report: Report, result: ClaimResult): Block[] {
  const { mend, worstCase } = result;
  const measures = measuresTable(result);
  return [
    ...minimalWitnesses(result).flatMap((witness) => witnessBlocks(report, witness)),
    ...(worstCase
      ? [
          { kind: "heading", text: "The worst case found" } as const,
          ...labelled(undefined, `A market of ${describeSize(worstCase)}. ${worstCase.observed}`),
          ...aftermath(report, worstCase),
        ]
      : []),
    ...proofBlocks(result),
    ...(result.counterexample || result.proof ? [{ kind: "heading", text: "The search" } as const] : []),
    ...labelled("Cases", describeCases(result)),
    ...labelled("Kinds of case decided", describeClasses(result)),
    ...(measures ? [{ kind: "table", table: measures } as const] : []),
    ...labelled("The paper's proof", describeBreak(report, result)),
    ...labelled(mend && `What would mend it (${mend.cause})`, mend && describeMend(mend)),
  ];
}
