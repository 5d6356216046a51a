/** The evidence for each result. A witness or a proof that serves several results stands once. */

import type { ClaimResult, Witness } from "../search/result.js";
import { minimalWitnesses } from "../search/witness.js";
import { anchorOf, type Block, heading, paragraph, tableBlock } from "./blocks.js";
import { caseTables } from "./case-tables.js";
import { type Audited, subjectOf } from "./presentation.js";
import { scriptFileOf } from "./python-script.js";
import { equationsOf } from "./tex.js";
import {
  capitalised,
  describeCases,
  describeClasses,
  describeMend,
  describeSize,
  measuresTable,
  replayCommand,
} from "./wording.js";

const remarksOn = (audited: Audited, witness: Witness): Block[] =>
  (subjectOf(audited, witness.reading)?.target.presentation?.remarks?.(witness) ?? []).flatMap(({ label, text }) =>
    paragraph(text, label),
  );

function commandsFor({ report, find }: Audited, witness: Witness): Block {
  const script = scriptFileOf(witness, find(witness));
  return { kind: "command", text: replayCommand(report, witness) + (script ? `\npython3 ${script}` : "") };
}

function describeServed(witnesses: readonly Witness[]): string {
  const readingsFor = (id: string): string[] =>
    witnesses.filter(({ claim }) => claim === id).map(({ reading }) => reading);
  return `${[...new Set(witnesses.map(({ claim }) => claim))].map((id) => `${id} under ${readingsFor(id).join(", ")}`).join("; ")}.`;
}

/** Gives a witness in full the first time, and a reference to that afterwards. */
function witnessWriter(audited: Audited): (witness: Witness) => Block[] {
  const keyOf = ({ failure, market, state, past, observed, work, diagnosis }: Witness): string =>
    JSON.stringify([failure, market, state, past, observed, work, diagnosis]);
  const alike = new Map<string, Witness[]>();
  for (const witness of audited.report.results.flatMap(minimalWitnesses))
    alike.set(keyOf(witness), [...(alike.get(keyOf(witness)) ?? []), witness]);
  const groups = [...alike.values()];
  return (witness) => {
    const at = groups.findIndex((group) => group.includes(witness));
    const [first] = groups[at];
    const [name, anchor] = [`Counterexample ${at + 1}`, `counterexample-${at + 1}`];
    const remarks = remarksOn(audited, witness);
    if (first !== witness) {
      const earlier = JSON.stringify(remarksOn(audited, first));
      return [
        ...paragraph(`${capitalised(witness.title)}.`, `${name}, above`, anchor),
        ...remarks.filter((remark) => !earlier.includes(JSON.stringify(remark))),
        commandsFor(audited, witness),
      ];
    }
    return [
      heading(4, `${name}: ${witness.title}`, anchor),
      ...paragraph(`${witness.claimed} ${witness.observed}`),
      ...paragraph(groups[at].length > 1 && describeServed(groups[at]), "It refutes"),
      ...paragraph(witness.diagnosis, "Diagnosis"),
      ...[...caseTables(witness), ...witness.work].map(tableBlock),
      { kind: "dynamics", witness },
      ...remarks,
      commandsFor(audited, witness),
    ];
  };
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
  const cited = [...new Set(proof.steps.flatMap(({ cites = [] }) => cites))];
  const items = proof.steps.map(
    (step) =>
      `${STEP_LABELS[step.status]}. ${step.statement}.${step.cites?.length ? ` By ${step.cites.map((fact) => `[${cited.indexOf(fact) + 1}]`).join(", ")}.` : ""}${shown.includes(step) ? ` What remains: ${step.remainder}` : ""}`,
  );
  return [
    ...paragraph(`${capitalised(proof.scope)}.`, "The proof's scope"),
    { kind: "list", items },
    ...paragraph(
      cited.length > 0 && cited.map((fact, at) => `[${at + 1}] ${capitalised(fact)}.`).join(" "),
      "Textbook facts taken as known",
    ),
  ];
}

export interface Finding {
  readonly result: ClaimResult;
  /** What the claim says, before the first of its results. */
  readonly preamble: readonly Block[];
  readonly blocks: readonly Block[];
}

export function findingsOf(audited: Audited): Finding[] {
  const { claims, results } = audited.report;
  const witnessBlocks = witnessWriter(audited);
  const proofs = results.map(({ claim, proof }) => proof && JSON.stringify([claim, proof.scope, proof.steps]));
  return results.map((result, at) => {
    const { mend, worstCase } = result;
    const info = results[at - 1]?.claim === result.claim ? undefined : claims.find(({ id }) => id === result.claim);
    const provedAlike = result.proof ? results[proofs.indexOf(proofs[at])] : result;
    const measures = measuresTable(result);
    const ofClaim = results.filter(({ claim }) => claim === result.claim);
    // The table of causes has the plain ones.
    const isQualified =
      mend && (mend.unsupported || mend.untestable || mend.behindMisprint || mend.cause === "undetermined");
    return {
      result,
      preamble: info
        ? [
            heading(2, capitalised(info.statement)),
            ...(info.tex ? [{ kind: "tex", tex: info.tex } as const] : []),
            ...paragraph(info.hypotheses, capitalised(info.source)),
            ...paragraph(
              describeClasses(ofClaim),
              `Kinds of case decided (${ofClaim.map(({ reading }) => reading).join("/")})`,
            ),
          ]
        : [],
      blocks: [
        ...minimalWitnesses(result).flatMap(witnessBlocks),
        ...(worstCase
          ? [
              ...paragraph(`A market of ${describeSize(worstCase)}. ${worstCase.observed}`, "The worst case found"),
              ...remarksOn(audited, worstCase),
              commandsFor(audited, worstCase),
            ]
          : []),
        ...(provedAlike === result
          ? proofBlocks(result)
          : paragraph(
              `Each step has the same outcome as under ${provedAlike.reading}.`,
              "The proof",
              anchorOf(provedAlike),
            )),
        ...paragraph(describeCases(result), "Cases"),

        ...(measures ? [tableBlock(measures)] : []),
        ...paragraph(isQualified && describeMend(mend), `What would mend it (${mend?.cause})`),
      ],
    };
  });
}

/** Each mechanism's formulas. Of a further reading of the same text, only those in which it differs from the lead. */
export function mechanismBlocks({ subjects, lead }: Audited): Block[] {
  if (!lead) return [];
  const ofLead = equationsOf(lead.target.mechanism.definition);
  return [
    heading(2, "What was audited"),
    ...paragraph(
      "The formulas are for agent i on one good with N agents, and the terms of a tax add up. In a step the agent chooses the demand y and the bid q that maximise its utility less the cost of that message.",
    ),
    ...[lead, ...subjects.filter((subject) => subject !== lead)].flatMap((subject) => {
      const { definition } = subject.target.mechanism;
      const isVariant = subject !== lead && subject.origin !== undefined;
      const all = equationsOf(definition);
      const leftOf = (tex: string): string => tex.split(" = ")[0];
      const dropped = isVariant ? ofLead.map(leftOf).filter((left) => !all.map(leftOf).includes(left)) : [];
      return [
        heading(3, isVariant ? `${subject.reading}, where it differs from ${lead.reading}` : subject.reading),
        ...paragraph(definition.document.description),
        ...paragraph(definition.utility === "old" && "A step takes the utility at the old demand."),
        ...[
          ...all.filter((tex) => !isVariant || !ofLead.includes(tex)),
          ...dropped.map((left) => `\\text{no}\\ ${left}`),
        ].map((tex): Block => ({ kind: "tex", tex })),
      ];
    }),
  ];
}
