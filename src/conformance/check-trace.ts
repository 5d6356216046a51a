/** Finds the first step of a recorded run that departs from the equations. */

import { unlessInterrupted } from "../arithmetic/interruption.js";
import type { RecordedStep } from "../input/trace.js";
import { mapTable } from "../market/market.js";
import { type Case, mapMemory, type Profile, type State } from "../market/state.js";
import { resultOf } from "../search/merge.js";
import type { Report, Witness } from "../search/result.js";
import { emptyTally } from "../search/tally.js";
import { causeOfOne } from "./causes.js";
import { checkReport } from "./check.js";
import { stepComparer } from "./compare-step.js";
import { explainer } from "./diagnose.js";
import type { Fault } from "./fault.js";
import { type Account, accountOfMistakes, witnessOfFault } from "./findings.js";
import { CONFORMS_STEP, CONFORMS_TAXES, type Probe } from "./probes.js";
import type { Judging } from "./reference.js";
import { firstNotFinite, sizeFault, startFault, taxFault } from "./trace-faults.js";
import { type SizingOptions, withSizes } from "./trace-sizes.js";

export interface TraceOptions extends SizingOptions {
  readonly name: string;
  readonly signal?: AbortSignal;
}

/** One step is little to go on, so a mistake is named only if no other explains it as well. */
function loneExplanation(subject: Case, judging: Judging, step: Profile): Account | undefined {
  const sample = { subject, result: { step } };
  const { explains } = explainer("step", judging);
  if (explains([], sample)) return undefined;
  const matches = judging.reference.mistakes.step.filter((mistake) => explains([mistake], sample));
  const [first] = matches;
  return first && (matches.length === 1 || first.isReading) ? accountOfMistakes(CONFORMS_STEP, [first]) : undefined;
}

export async function checkTrace(steps: AsyncIterable<RecordedStep>, options: TraceOptions): Promise<Report> {
  const { market, reference, signal } = options;
  const { digits } = options.allowance;
  // The state that a step is judged from was rounded too, and the equations magnify that.
  const allowance = { ...options.allowance, inputs: digits && 10 ** (2 - digits) };
  const judging = { reference, allowance };
  const compareStep = stepComparer(judging, market);
  const counts = new Map<Probe, number>([
    [CONFORMS_TAXES, 0],
    [CONFORMS_STEP, 0],
  ]);
  let departure: Witness | undefined;
  let previous: State | undefined;
  let wasCutShort = false;

  for await (const { recorded, theta, kappa, nextTheta, isDetermined } of withSizes(steps, { ...options, allowance })) {
    const { n, label, first, tables } = recorded;
    const tested = (probe: Probe, subject: Case, fault: Fault | undefined, step?: Profile): boolean => {
      counts.set(probe, (counts.get(probe) ?? 0) + 1);
      if (!fault) return true;
      const observed = `Step ${label} (${first.source.place(first.node, "").replace(/, column.*/, "")}) is the first that departs from the equations. ${fault.observed}`;
      const numbers =
        fault.kind === "not-a-number"
          ? []
          : [...Object.values(tables), recorded.tax].flat(2).flatMap((cell) => cell?.number() ?? []);
      const account = (step && loneExplanation(subject, judging, step)) ?? causeOfOne(fault, numbers, allowance);
      departure = witnessOfFault(probe, options, subject, { ...fault, observed }, account);
      return false;
    };
    const before = previous && { market, state: { ...previous, nextTheta: theta } };
    const notFinite = firstNotFinite(market, tables);
    if (signal?.aborted || (before && notFinite && !tested(CONFORMS_STEP, before, notFinite))) break;
    const { x, p, ...memory } = mapMemory(tables, (table) => mapTable(table, (cell) => cell.number()));
    const here = { market, state: { n, theta, kappa, nextTheta, x, p, memory } };
    const sizes = sizeFault(here.state, previous, judging);
    const judged = unlessInterrupted(() => [
      sizes ?? (before ? compareStep(before, here.state) : startFault(here, judging, isDetermined)),
    ]);
    wasCutShort = !judged;
    if (!judged) break;
    const [fault] = judged;
    if ((before || fault) && !tested(CONFORMS_STEP, before ?? here, fault, before && !sizes ? here.state : undefined))
      break;
    const hasTaxes = isDetermined && recorded.tax.some((cells) => cells.some(Boolean));
    if (
      hasTaxes &&
      !tested(
        CONFORMS_TAXES,
        here,
        firstNotFinite(market, { tax: recorded.tax }) ?? taxFault(here, judging, recorded.tax),
      )
    )
      break;
    previous = here.state;
  }

  const stopped = wasCutShort || signal?.aborted ? "it was interrupted" : undefined;
  const probes = [...counts.keys()].filter((probe) => counts.get(probe) || probe === CONFORMS_STEP);
  const results = probes.map((probe) => {
    const cases = counts.get(probe) ?? 0;
    const witnesses = departure?.claim === probe.id ? [departure] : [];
    const result = resultOf(
      probe.id,
      reference.mechanism.name,
      { ...emptyTally(), cases, requested: cases, generated: cases, violations: witnesses.length },
      { witnesses },
    );
    // A trace is checked whole, not sampled, so a short one is no less conclusive.
    return departure || stopped || cases === 0
      ? { ...result, verdict: witnesses.length > 0 ? ("refuted" as const) : ("inconclusive" as const) }
      : { ...result, verdict: "unrefuted" as const };
  });
  return checkReport(options.name, 0, probes, results, options, stopped);
}
