/** From an implementation's failing cases to one minimal witness for each of its faults. */

import { formatRational } from "../arithmetic/number-text.js";
import { marketDocument, stateDocument } from "../market/document.js";
import { groupBy } from "../market/groups.js";
import type { Case } from "../market/state.js";
import { minimise } from "../minimiser/minimise.js";
import { paperMechanism } from "../paper/mechanism.js";
import type { Mistake } from "../paper/mistakes/model.js";
import { readingName } from "../paper/reading.js";
import type { Counterexample, Witness } from "../search/result.js";
import { FORMAT_VERSION } from "../search/version.js";
import { fileOf } from "../search/witness.js";
import { diagnose, explains, hasNumbers, type Sample, workOf } from "./diagnose.js";
import type { Fault } from "./fault.js";
import type { Probe, Trial } from "./probes.js";
import { isFairToAsk } from "./questions.js";

export function witnessOfFault(
  probe: Probe,
  { reading, exact }: Omit<Trial, "candidate">,
  subject: Case,
  fault: Fault,
  diagnosis?: { id: string; text: string },
): Witness {
  const counterexample: Counterexample = {
    formatVersion: FORMAT_VERSION,
    claim: probe.id,
    reading: readingName(reading),
    failure: diagnosis?.id ?? fault.kind,
    title: fault.title,
    claimed: `The implementation was checked on whether ${probe.statement}.`,
    observed: fault.observed,
    amount: fault.amount && formatRational(fault.amount),
    diagnosis: diagnosis?.text,
    exact,
    ofImplementation: true,
    market: marketDocument(subject.market),
    state: stateDocument(subject.market, fault.state ?? subject.state),
    work: fault.work(),
  };
  return { file: fileOf(counterexample), ...counterexample, rank: [] };
}

export const diagnosisText = (probe: Probe, mistakes: readonly Mistake[]): string =>
  `${probe.diagnoses === "step" ? "This step is" : "These taxes are"} what you get when ${mistakes.map(({ says }) => says).join(", and also ")}.`;

/** One fault: the cases that show it, told apart from those of the others. */
interface Suspect {
  readonly shows: (sample: Sample) => boolean;
  readonly mistake?: Mistake;
}

const MOST_UNEXPLAINED_KINDS = 6;

function suspectsOf(failing: readonly Sample[], mistakes: readonly Mistake[], { reading }: Trial): Suspect[] {
  const explained = (sample: Sample): boolean =>
    mistakes.length > 0 &&
    hasNumbers(sample) &&
    sample.result.fault?.kind !== "inexact" &&
    explains(mistakes, reading, sample);
  const known = mistakes.map((mistake) => ({
    mistake,
    shows: (sample: Sample) =>
      explained(sample) &&
      !explains(
        mistakes.filter((other) => other !== mistake),
        reading,
        sample,
      ),
  }));
  const kinds = [
    ...groupBy(
      failing.filter((sample) => !explained(sample)),
      ({ result }) => result.fault?.kind,
    ).keys(),
  ];
  return [
    ...known,
    ...kinds
      .slice(0, MOST_UNEXPLAINED_KINDS)
      .map((kind) => ({ shows: (sample: Sample) => sample.result.fault?.kind === kind && !explained(sample) })),
  ];
}

/** `test` gives nothing once the implementation can no longer be asked; the witnesses are then left as they stand. */
export async function findingsOf(
  probe: Probe,
  trial: Trial,
  samples: readonly Sample[],
  test: (subject: Case) => Promise<Sample | undefined>,
): Promise<Witness[]> {
  const { reading, candidate } = trial;
  const failing = samples.filter(({ result }) => result.fault).sort((a, b) => workOf(a) - workOf(b));
  const mistakes = probe.diagnoses && failing.length > 0 ? diagnose(probe.diagnoses, reading, samples) : [];
  const witnesses: Witness[] = [];
  for (const { shows, mistake } of suspectsOf(failing, mistakes, trial)) {
    let smallest = failing.find(shows);
    if (!smallest) continue;
    const stillFails = async (subject: Case): Promise<boolean> => {
      const sample = isFairToAsk(subject, reading, candidate.families) ? await test(subject) : undefined;
      if (!sample?.result.fault || !shows(sample)) return false;
      smallest = sample;
      return true;
    };
    await minimise(smallest.subject, { mechanism: paperMechanism(reading), subject: probe.subject, stillFails });
    const present =
      mistake &&
      (explains([mistake], reading, smallest)
        ? [mistake]
        : [mistake, ...mistakes.filter((other) => other !== mistake)]);
    const diagnosis = present && { id: present[0].id, text: diagnosisText(probe, present) };
    if (smallest.result.fault)
      witnesses.push(witnessOfFault(probe, trial, smallest.subject, smallest.result.fault, diagnosis));
  }
  return witnesses;
}
