/** The short note: what a referee would send to an editor, made from a report's data. */

import type { ClaimResult, Report, Witness } from "../search/result.js";
import { minimalWitnesses } from "../search/witness.js";
import { anchorOf, type Block, heading, paragraph, proseTable, tableBlock } from "./blocks.js";
import { caseTables } from "./case-tables.js";
import { briefMend, describeBreak } from "./causes.js";
import { markdownOf } from "./markdown.js";
import type { Illustrator } from "./plots/illustrator.js";
import { type Audited, plottedMarket, type Subject } from "./presentation.js";
import { answeredIn, answersOf, keepsPromises } from "./promises.js";
import { capitalised, counted, describeRun, describeSize, faultsIn, replayCommand, sentences } from "./wording.js";

const MOST_WORDS = 2000;
const MOST_FAULTS = 4;
/** A case with more rows than this is not one to follow by hand; the full report has it. */
const MOST_ROWS = 16;

const NOTATION =
  "An agent's message is a demand x and a bid p for each good. A good has the capacity c, and X is the total demand for it; M is the highest legal bid, θ the step size, and λ the good's multiplier at the optimum.";
const KEPT =
  "Its budget balance and individual rationality are proved, and so is the convergence of its demands to an optimum, within the scope below.";

const resultsOf = ({ results }: Report, { reading }: Subject): ClaimResult[] =>
  results.filter((result) => result.reading === reading);

function erratum({ report, lead }: Audited): Block[] {
  const corrections = report.results.flatMap(({ mend }) => [
    ...(mend?.cause === "misprint" ? mend.smallest.flat() : []),
    ...(mend?.behindMisprint?.changes ?? []),
  ]);
  const found = lead?.origin?.erratum.filter(({ mend }) => corrections.some((change) => change.includes(mend))) ?? [];
  const rows = found.map(({ where, printed, meant }) => [where, printed, meant]);
  return proseTable("Erratum", ["where", "what is printed", "what is meant"], rows);
}

interface Shown {
  readonly witness: Witness;
  readonly explanation?: string;
  readonly fromOptimum?: boolean;
}

/** One witness for each way of failing. Of a publication, only the faults that no correction or hypothesis removes, if it has any. */
function faultsOf(report: Report, subject: Subject): Shown[] {
  const results = resultsOf(report, subject);
  const witnesses = results.flatMap(minimalWitnesses);
  const known = (subject.origin?.faults ?? []).flatMap(({ failure, claim, ...shown }) => {
    const alike = witnesses.filter((witness) => witness.failure === failure);
    const witness = alike.find((each) => each.claim === claim) ?? alike[0];
    return witness ? [{ witness, ...shown }] : [];
  });
  const firsts = [...results.flatMap((result) => minimalWitnesses(result).slice(0, 1)), ...witnesses];
  const distinct = firsts.filter(({ failure }, at) => firsts.findIndex((each) => each.failure === failure) === at);
  return (known.length > 0 ? known : distinct.map((witness) => ({ witness }))).slice(0, MOST_FAULTS);
}

function worked(report: Report, { witness, explanation }: Shown, inFull: boolean): Block[] {
  const tables = [...caseTables(witness), ...witness.work.filter(({ marked }) => marked).slice(0, 1)];
  const isSmall = inFull && tables.every(({ rows, columns }) => Math.max(rows.length, columns.length) <= MOST_ROWS);
  return [
    heading(3, capitalised(witness.title)),
    ...paragraph(explanation ?? witness.claimed),
    ...(isSmall ? tables.map(tableBlock) : paragraph(`The full report has this market of ${describeSize(witness)}.`)),
    ...paragraph(witness.observed, "The result", anchorOf(witness)),
    { kind: "command", text: replayCommand(report, witness) },
  ];
}

/** The claims that fail for a lesser reason than a fault, and where the proof of a convergence breaks. */
function lesserFindings(report: Report, lead: Subject): Block[] {
  const results = resultsOf(report, lead);
  const rows = results.flatMap(({ claim, mend }) => {
    const info = report.claims.find(({ id }) => id === claim);
    return info && mend?.cause === "missing hypothesis" ? [[`${info.source}: ${info.statement}`, briefMend(mend)]] : [];
  });
  const broken = results.find(({ claim }) => claim === "convergence");
  const where = broken && describeBreak(report, broken);
  const mend = broken?.mend?.smallest.length ? ` No counterexample remains if ${briefMend(broken.mend)}.` : "";
  return [
    ...proseTable("Claims that lack a hypothesis", ["claim", "no counterexample remains if"], rows),
    ...paragraph(where && where + mend, "Convergence", broken && anchorOf(broken)),
  ];
}

const meaning = ({ reading, target }: Subject): string | undefined =>
  target.presentation && `"${reading}" is ${target.presentation.meaning}.`;

function answerBlocks(report: Report, { reading, target }: Subject): Block[] {
  const answers = answersOf(report, reading);
  const caveat = answers.some(({ verdict }) => verdict === "refuted") && target.presentation?.caveat;
  return [{ kind: "answers", answers }, ...paragraph(caveat)];
}

function otherReadings({ report, subjects, lead }: Audited): string {
  const sentence = (subject: Subject): string => {
    const { reading, target } = subject;
    const under = `Under "${reading}" (${target.presentation?.meaning})`;
    const results = resultsOf(report, subject);
    const answered = answersOf(report, reading);
    return answered.every(({ verdict }) => verdict)
      ? `${under} the answers are: ${answered.map(({ short }) => short.slice(0, -1).toLowerCase()).join("; ")}.`
      : `${under}, counterexamples refute ${results.filter(({ verdict }) => verdict === "refuted").length} of ${counted(results.length, "claim")} audited.`;
  };
  return sentences(...subjects.map((subject) => subject.origin && subject !== lead && sentence(subject)));
}

const caveats = ({ shard, stopped, partial }: Report): Block[] => [
  ...paragraph(partial && `${capitalised(stopped ?? "not every case was tried")}.`, "This report is partial"),
  ...paragraph(shard && "Merge the shards for the verdicts.", `This is shard ${shard?.index} of ${shard?.count}`),
];

/** `room` is how many witnesses are worked in full, and how many further mechanisms are answered for. */
function noteWithin(audited: Audited, illustrator: Illustrator | undefined, room: number): Block[] {
  const { report } = audited;
  const [lead, ...others] = answeredIn(audited);
  const closing = paragraph(
    `${describeRun(audited)} The full report has every claim, proof and counterexample. Run the commands from the report's folder.`,
  );
  if (!lead) return [heading(1, "No claim was audited"), ...caveats(report), ...closing];
  const { origin } = lead;
  const faults = faultsOf(report, lead);
  // A publication's faults end with the deepest; other witnesses begin with the most telling.
  const plotted = faults
    .filter(({ witness }) => plottedMarket(audited, witness))
    .at(faults[0]?.explanation ? -1 : 0)?.witness;
  const judged = `"${lead.reading}", is ${lead.target.presentation?.meaning}.`;
  const letters =
    origin?.notation ?? "The other letters and columns are the constants and the memory of its definition.";
  const section = heading(2, faults[0]?.explanation ? "Faults of the mechanism" : "Counterexamples");
  const refuted = resultsOf(report, lead).filter(({ verdict }) => verdict === "refuted");
  const other = (subject: Subject, at: number): Block[] => {
    const keeps = keepsPromises(report, subject.reading);
    return [
      heading(2, `${keeps ? "A mechanism that keeps the promises:" : "The mechanism"} ${subject.reading}`),
      ...paragraph(meaning(subject)),
      ...paragraph(keeps && KEPT),
      ...answerBlocks(report, subject),
      ...(at === 0 && plotted && illustrator ? illustrator.comparison(plotted, subject.target) : []),
      ...(keeps ? [] : faultsOf(report, subject).slice(0, 1)).flatMap((fault) => worked(report, fault, at < room - 2)),
    ];
  };
  return [
    heading(1, `Does ${origin ? `${origin.name}'s mechanism` : `the mechanism ${lead.reading}`} keep its promises?`),
    ...caveats(report),
    ...paragraph(origin ? `${origin.introduction} The reading judged here, ${judged}` : meaning(lead)),
    ...answerBlocks(report, lead),
    ...paragraph(otherReadings(audited)),
    ...erratum(audited),
    ...(faults.length === 0
      ? paragraph(`No claim that was audited has a counterexample under ${lead.reading}.`)
      : [section, ...paragraph(`${NOTATION} ${letters}`)]),
    ...faults.flatMap((fault, at) => [
      ...worked(report, fault, at < room),
      ...(fault.witness === plotted && illustrator ? [illustrator.run(plotted, fault.fromOptimum)] : []),
    ]),
    ...(origin && room > 1
      ? lesserFindings(report, lead)
      : paragraph(refuted.length > 0 && `${refuted.map(({ claim }) => claim).join(", ")}.`, "The claims refuted")),
    ...others.slice(0, room + 1).flatMap(other),
    ...paragraph(others.length > room + 1 && "The full report has the other mechanisms."),
    ...closing,
  ];
}

/** What the page of a check opens with, in place of an audit's note. */
function checkBlocks(report: Report): Block[] {
  const faults = faultsIn(report);
  const passed = report.results.every(({ verdict }) => verdict === "unrefuted");
  const unfaulted = passed ? "Yes, on every case tried" : "No fault was found, but too few cases were tried to say";
  const answer = faults.length > 0 ? `No: ${counted(faults.length, "fault")} found` : unfaulted;
  return [
    heading(1, `Does ${report.implementation?.name} pass?`),
    ...caveats(report),
    ...paragraph(sentences(`${answer}.`, report.implementation?.loosened)),
    ...faults.flatMap((fault) =>
      paragraph(fault.diagnosis ?? fault.observed, capitalised(fault.title), anchorOf(fault)),
    ),
  ];
}

/** The fullest note that stays under the limit. */
export function noteBlocks(audited: Audited, illustrator?: Illustrator): Block[] {
  if (audited.report.command === "check") return checkBlocks(audited.report);
  for (let room = MOST_FAULTS; ; room--) {
    const blocks = noteWithin(audited, illustrator, room);
    if (room === 0 || markdownOf(blocks).split(/\s+/).length < MOST_WORDS) return blocks;
  }
}
