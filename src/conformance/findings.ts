/** From an implementation's failing cases to one minimal witness for each of its faults, with its cause. */
import { formatRational } from "../arithmetic/number-text.js";
import { toDouble } from "../arithmetic/rational.js";
import { marketDocument, stateDocument } from "../market/document.js";
import { groupBy } from "../market/groups.js";
import { zeroTable } from "../market/market.js";
import { type Case, mapMemory, tablesOf } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { minimise } from "../minimiser/minimise.js";
import type { Counterexample, Witness } from "../search/result.js";
import { FORMAT_VERSION } from "../search/version.js";
import { fileOf } from "../search/witness.js";
import type { Allowance } from "./allowance.js";
import { type Cause, causesBySize, describeSpread, visibleRounding } from "./causes.js";
import { circumstanceOf, dependsOnHistory, HISTORY, type Test } from "./circumstances.js";
import { diagnose, explainer, hasNumbers, type Sample, workOf } from "./diagnose.js";
import type { Fault } from "./fault.js";
import type { Mistake } from "./mistakes/variant.js";
import { askingOf, type Probe, rejudged, type Trial } from "./probes.js";
import { withDecimalMemory } from "./questions.js";
import type { Judging } from "./reference.js";
import { rangesOf } from "./sizes.js";

/** What is known of a fault beyond its one case. */
export interface Account {
  readonly failure?: string;
  readonly title?: string;
  readonly cause?: Counterexample["cause"];
  readonly diagnosis?: string;
  readonly remarks?: readonly string[];
}

export function witnessOfFault(
  probe: Probe,
  { reference, allowance }: Judging,
  subject: Case,
  fault: Fault,
  { failure = fault.kind, title = fault.title, cause, diagnosis, remarks = [] }: Account = {},
): Witness {
  const counterexample: Counterexample = {
    formatVersion: FORMAT_VERSION,
    claim: probe.id,
    ...reference.mechanism.identity,
    failure,
    title,
    claimed: `The implementation was checked on whether ${probe.statement}.`,
    observed: [fault.observed, ...remarks].filter(Boolean).join("\n"),
    amount: fault.amount && formatRational(fault.amount),
    diagnosis,
    cause,
    exact: allowance.exact ?? false,
    tolerance: allowance.tolerance,
    digits: allowance.digits,
    ofImplementation: true,
    market: marketDocument(subject.market),
    state: stateDocument(subject.market, fault.state ?? subject.state),
    work: fault.work(),
  };
  return { file: fileOf(counterexample), ...counterexample, rank: [] };
}

export const accountOfMistakes = (probe: Probe, mistakes: readonly Mistake[]): Account => ({
  failure: mistakes[0].id,
  cause: "wrong-equation",
  diagnosis: `${probe.diagnoses === "step" ? "This step is" : "These taxes are"} what you get when ${mistakes.map(({ says }) => says).join(", and also ")}.`,
});

export const accountOfCause = ({ id, title, text }: Cause): Account => ({
  failure: id,
  title,
  cause: id,
  diagnosis: text,
});

/** One fault: the cases that show it, told apart from those of the others. */
interface Suspect {
  readonly shows: (sample: Sample) => boolean;
  readonly account: (smallest: Sample) => Account;
}

const MOST_UNEXPLAINED_KINDS = 6;

const WRONG_EQUATION: Account = {
  cause: "wrong-equation",
  remarks: ["The size and pattern of the errors point to a wrong equation. Compare the terms below with your own."],
};

/** Explanations are tried from the surest down: the look of the numbers, the catalogue, the sizes of the errors. */
function suspectsOf(probe: Probe, trial: Trial, samples: readonly Sample[]): Suspect[] {
  const { reference } = trial;
  const failing = samples.filter(({ result }) => result.fault);
  const under = (allowance: Allowance, sample: Sample): Sample => rejudged(probe, { ...trial, allowance }, sample);
  const diagnosable = probe.diagnoses && failing.some(({ result }) => result.fault?.kind !== "inexact");
  const visible = diagnosable
    ? visibleRounding(samples, trial.allowance, (allowance, sample) => !under(allowance, sample).result.fault)
    : undefined;
  const allowance = visible?.allowance ?? trial.allowance;
  /** The sample with what is left of its fault once the visible rounding is allowed for. */
  const net = (sample: Sample): Sample => (visible ? under(allowance, sample) : sample);
  const netSamples = samples.map(net);
  const op = probe.diagnoses ?? "taxes";
  const explaining = explainer(op, { reference, allowance });
  const { explains } = explaining;
  const mistakes = diagnosable ? diagnose(reference.mistakes[op], explaining, netSamples) : [];
  const isMistaken = (sample: Sample): boolean =>
    mistakes.length > 0 && sample.result.fault?.kind !== "inexact" && explains(mistakes, sample);
  const unexplained = netSamples.filter((sample) => sample.result.fault && !isMistaken(sample));
  const causes = diagnosable ? causesBySize(unexplained, samples) : [];
  const isOpen = (sample: Sample): boolean => !isMistaken(sample) && !causes.some(({ covers }) => covers(sample));
  const kinds = groupBy(unexplained.filter(isOpen), ({ result }) => result.fault?.kind);

  const beyondRounding = (shows: Suspect["shows"], account: Suspect["account"]): Suspect => ({
    shows: (sample) => {
      const left = net(sample);
      return left.result.fault !== undefined && shows(left);
    },
    account,
  });
  const without = (mistake: Mistake): Mistake[] => mistakes.filter((other) => other !== mistake);
  return [
    ...mistakes.map((mistake) =>
      beyondRounding(
        (sample) => isMistaken(sample) && !explains(without(mistake), sample),
        (smallest) => accountOfMistakes(probe, [mistake, ...(explains([mistake], smallest) ? [] : without(mistake))]),
      ),
    ),
    ...[...kinds.keys()].slice(0, MOST_UNEXPLAINED_KINDS).map((kind) =>
      beyondRounding(
        (sample) => sample.result.fault?.kind === kind && isOpen(sample),
        (smallest) => (hasNumbers(smallest) && kind !== "inexact" ? WRONG_EQUATION : {}),
      ),
    ),
    ...causes.map((cause) =>
      beyondRounding(
        (sample) => !isMistaken(sample) && (cause.shows ?? cause.covers)(sample),
        () => accountOfCause(cause),
      ),
    ),
    ...(visible
      ? [{ shows: visible.cause.shows ?? visible.cause.covers, account: () => accountOfCause(visible.cause) }]
      : []),
  ];
}

/** A state with no past may be given any memory. A witness keeps to what its formulas could make of legal messages. */
function isPlausible(mechanism: Mechanism, subject: Case): boolean {
  const { market, state, past } = subject;
  if (past) return true;
  const ranges = rangesOf(mechanism, {
    market,
    state: { ...state, memory: mapMemory(state.memory, () => zeroTable(market)) },
  });
  return tablesOf(state).every(([, table], at) =>
    table.every((own, good) => own.every((value) => Math.abs(toDouble(value)) <= ranges[good][at])),
  );
}

/** A literal implementation does about this much work in a minute. Counting work, not time, keeps the witness the same. */
const SHRINKING_WORK = 2e8;
const LEAST_ATTEMPTS = 30;
const SMALL_WORK = 2e5;

/** Once the implementation can no longer be asked, the witnesses are left as they stand. */
export async function findingsOf(
  probe: Probe,
  trial: Trial,
  samples: readonly Sample[],
  test: Test,
): Promise<Witness[]> {
  const failing = samples.filter(({ result }) => result.fault).sort((a, b) => workOf(a) - workOf(b));
  const { mechanism } = trial.reference;
  const witnesses: Witness[] = [];
  for (const { shows, account } of failing.length > 0 ? suspectsOf(probe, trial, samples) : []) {
    const showing = failing.filter(shows);
    if (showing.length === 0) continue;
    let [smallest] = showing;
    const stillFails = async (simpler: Case): Promise<boolean> => {
      const subject = withDecimalMemory(simpler);
      const sample =
        probe.isFair(subject, askingOf(trial)) && isPlausible(mechanism, subject) ? await test(subject) : undefined;
      if (!sample?.result.fault || !shows(sample)) return false;
      smallest = sample;
      return true;
    };
    const shrink = (attempts?: number): Promise<Case> =>
      minimise(smallest.subject, { mechanism, subject: probe.subject, stillFails, attempts });
    if (workOf(smallest) > SMALL_WORK)
      await shrink(Math.max(LEAST_ATTEMPTS, Math.floor(SHRINKING_WORK / workOf(smallest))));
    if (workOf(smallest) <= SMALL_WORK) await shrink();

    const { subject, result } = smallest;
    if (!result.fault) continue;
    const known = account(smallest);
    const circumstance = (await dependsOnHistory(trial, subject, samples[0].subject, test))
      ? HISTORY
      : await circumstanceOf(subject, test);
    // A fault that goes with the order or the history is none of the equations, unless the catalogue reproduced it.
    const isReproduced = known.diagnosis !== undefined && known.cause === "wrong-equation";
    const { remarks = [], ...rest } = circumstance && !isReproduced ? { cause: circumstance.id } : known;
    const all = [describeSpread(showing, samples.length), ...remarks, circumstance?.text ?? ""];
    witnesses.push(witnessOfFault(probe, trial, subject, result.fault, { ...rest, remarks: all }));
  }
  return [...new Map(witnesses.map((witness) => [witness.file, witness])).values()];
}
