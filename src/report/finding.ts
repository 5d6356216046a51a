/** The evidence for each result. What serves several results stands once, and the later ones refer to it. */

import { groupBy } from "../market/groups.js";
import type { ClaimResult, Witness } from "../search/result.js";
import type { Counts } from "../search/tally.js";
import { minimalWitnesses } from "../search/witness.js";
import { asFor, type Block, heading, paragraph, tableBlock, texBlock } from "./blocks.js";
import { caseTables } from "./case-tables.js";
import { type Audited, subjectOf } from "./presentation.js";
import { proofWriter } from "./proof-steps.js";
import { type Script, scriptFileOf } from "./python-script.js";
import { capitalised, describeCases, describeSize, replayCommand, roughly, rowsByClaim } from "./wording.js";

export type Scripts = ReadonlyMap<Witness, Script>;

const remarksOn = (audited: Audited, witness: Witness): Block[] =>
  subjectOf(audited, witness.reading)?.target.presentation?.remarks?.(witness) ?? [];

function commandsFor({ report }: Audited, witness: Witness, script?: Script): Block[] {
  const python = typeof script === "string" ? `\npython3 ${scriptFileOf(witness)}` : "";
  return [
    { kind: "command", text: replayCommand(report, witness) + python },
    ...paragraph(typeof script === "object" && `${capitalised(script.lack)}.`, "It can have no Python script"),
  ];
}

function witnessWriter(audited: Audited, scripts: Scripts): (witness: Witness) => Block[] {
  const keyOf = ({ failure, market, state, past, observed, work, diagnosis }: Witness): string =>
    JSON.stringify([failure, market, state, past, observed, work, diagnosis]);
  const groups = [...groupBy(audited.report.results.flatMap(minimalWitnesses), keyOf).values()];
  return (witness) => {
    const at = groups.findIndex((group) => group.includes(witness));
    const [first] = groups[at];
    const [name, anchor] = [`Counterexample ${at + 1}`, `counterexample-${at + 1}`];
    const remarks = remarksOn(audited, witness);
    const commands = commandsFor(audited, witness, scripts.get(witness));
    if (first !== witness) {
      const earlier = JSON.stringify(remarksOn(audited, first));
      return [
        ...paragraph(`${capitalised(witness.title)}.`, `${name}, above`, anchor),
        ...remarks.filter((remark) => !earlier.includes(JSON.stringify(remark))),
        ...commands,
      ];
    }
    const served = rowsByClaim(groups[at]).map((row) => row.join(" under "));
    return [
      heading(4, `${name}: ${witness.title}`, anchor),
      ...paragraph(`${witness.claimed} ${witness.observed}`),
      ...paragraph(groups[at].length > 1 && `${served.join("; ")}.`, "It refutes"),
      ...paragraph(witness.diagnosis, "Diagnosis"),
      ...[...caseTables(witness), ...witness.work].map(tableBlock),
      { kind: "dynamics", witness },
      ...remarks,
      ...commands,
    ];
  };
}

/** The results are one claim's. A kind has a count for each of them, or one if they agree. */
function describeClasses(results: readonly ClaimResult[]): string {
  const names = [...new Set(results.flatMap(({ classes }) => Object.keys(classes)))].sort();
  const countsOf = (name: string): string[] => results.map(({ classes }) => (classes[name] ?? 0).toLocaleString("en"));
  const brief = (counts: string[]): string => (new Set(counts).size === 1 ? counts[0] : counts.join("/"));
  return names.map((name) => `${name} (${brief(countsOf(name))})`).join(", ");
}

const MEASURED = "Measured on long runs in doubles";

function measuresTable({ measures }: ClaimResult): Block[] {
  const row = ([name, histogram]: [string, Counts]): string[] => {
    const values = Object.entries(histogram).flatMap(([value, count]) => Array<number>(count).fill(Number(value)));
    values.sort((a, b) => a - b);
    const figures = [0, (values.length - 1) >> 1, -1].map((at) => roughly(values.at(at) ?? Number.NaN));
    return [name, `${values.length}`, ...figures];
  };
  const rows = Object.entries(measures).map(row);
  return rows.length > 0
    ? [tableBlock({ title: MEASURED, columns: ["figure", "runs", "least", "median", "largest"], rows })]
    : [];
}

export function findingBlocks(audited: Audited, scripts: Scripts): Block[] {
  const { claims, results } = audited.report;
  const witnessBlocks = witnessWriter(audited, scripts);
  const proofBlocks = proofWriter(audited.report);
  const firstWith = new Map<string, ClaimResult>();
  function once(result: ClaimResult, label: string, blocks: Block[]): Block[] {
    const first = firstWith.get(JSON.stringify(blocks));
    if (first && blocks.length > 0) return asFor(first, label);
    firstWith.set(JSON.stringify(blocks), result);
    return blocks;
  }
  function worstBlocks(result: ClaimResult, worst: Witness): Block[] {
    const label = "The worst case found";
    const found = paragraph(`A market of ${describeSize(worst)}. ${worst.observed}`, label);
    return [...once(result, label, [...found, ...remarksOn(audited, worst)]), ...commandsFor(audited, worst)];
  }
  const findingOf = (result: ClaimResult): Block => ({
    kind: "finding",
    result,
    blocks: [
      ...minimalWitnesses(result).flatMap(witnessBlocks),
      ...(result.worstCase ? worstBlocks(result, result.worstCase) : []),
      ...proofBlocks(result),
      ...paragraph(describeCases(result), "Cases"),
      ...once(result, MEASURED, measuresTable(result)),
    ],
  });
  return [...groupBy(results, ({ claim }) => claim)].flatMap(([claim, own]) => {
    const { statement = claim, tex = "", hypotheses, source = "" } = claims.find(({ id }) => id === claim) ?? {};
    const label = `Kinds of case decided (${own.map(({ reading }) => reading).join("/")})`;
    return [
      heading(2, capitalised(statement)),
      ...(tex ? [texBlock(tex)] : []),
      ...paragraph(hypotheses, capitalised(source)),
      ...once(own[0], label, paragraph(describeClasses(own), label)),
      ...own.map(findingOf),
    ];
  });
}
