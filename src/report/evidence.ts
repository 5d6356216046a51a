/** All of the full report that follows the grid of verdicts. */

import { type Block, heading, listBlock, paragraph, texBlock } from "./blocks.js";
import { breaksTable, causesTable } from "./causes.js";
import { findingBlocks, type Scripts } from "./finding.js";
import type { Audited } from "./presentation.js";
import { factBlocks } from "./proof-steps.js";
import { equationsOf } from "./tex.js";
import { describeCorpus, sentences } from "./wording.js";

/** Each mechanism's formulas. Of a further reading of the same text, only those in which it differs from the lead. */
function mechanismBlocks({ subjects, lead }: Audited): Block[] {
  if (!lead) return [];
  const ofLead = equationsOf(lead.target.mechanism.definition);
  const leftOf = (tex: string): string => tex.split(" = ")[0];
  return [
    heading(2, "What was audited"),
    ...paragraph(
      "The formulas are for agent i on one good with N agents, and the terms of a tax add up. In a step the agent chooses the demand y and the bid q that maximise its utility less the cost of that message.",
    ),
    ...[...new Set([lead, ...subjects])].flatMap(({ reading, target, origin }) => {
      const { definition } = target.mechanism;
      const known = reading !== lead.reading && origin ? ofLead : [];
      const all = equationsOf(definition);
      const dropped = known.map(leftOf).filter((left) => !all.map(leftOf).includes(left));
      return [
        heading(3, known.length > 0 ? `${reading}, where it differs from ${lead.reading}` : reading),
        ...paragraph(definition.document.description),
        ...paragraph(definition.utility === "old" && "A step takes the utility at the old demand."),
        ...all.filter((tex) => !known.includes(tex)).map(texBlock),
        ...dropped.map((left) => texBlock(`\\text{no}\\ ${left}`)),
      ];
    }),
  ];
}

export function evidenceBlocks(audited: Audited, scripts: Scripts): Block[] {
  const { report } = audited;
  const key = sentences(
    "x is an agent's demand and p its bid; other columns are what the mechanism remembers. c is a good's capacity and M the highest legal bid. The files in the commands are relative to this report's folder.",
    scripts.size > 0 && "With --python, replay prints a worst case's script too, or says why it can have none.",
  );
  return [
    ...causesTable(report),
    ...breaksTable(audited),
    ...mechanismBlocks(audited),
    ...(report.corpus?.length ? [heading(2, "The corpus"), ...listBlock(describeCorpus(report.corpus))] : []),
    ...factBlocks(report),
    heading(2, "Findings"),
    ...paragraph(key),
    ...findingBlocks(audited, scripts),
  ];
}
