/** Finds the first step of a recorded run that departs from the equations. */

import { doubles } from "../arithmetic/double.js";
import { ifExact } from "../arithmetic/field.js";
import { unlessInterrupted } from "../arithmetic/interruption.js";
import { roundToDigits } from "../arithmetic/number-text.js";
import { fromDouble, type Rational, rationals, ZERO } from "../arithmetic/rational.js";
import type { RecordedStep } from "../input/trace.js";
import { type Market, mapTable } from "../market/market.js";
import { type Case, mapMemory, type Profile, type State } from "../market/state.js";
import { stepSizesOf } from "../mechanism/dynamics.js";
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

export interface TraceOptions extends Judging {
  readonly name: string;
  readonly market: Market;
  readonly signal?: AbortSignal;
  /** Told, once, that the trace leaves θ to the market's schedule. */
  readonly onSchedule?: () => void;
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

const SIZE_DIGITS = 30;
/** κ before a trace that starts later than this is not summed. */
const LATEST_START = 10 ** 7;

/** θ and κ of a step: as recorded, else from the market's schedule and the step before. */
function stepSizer({
  market,
  reference,
  onSchedule,
}: TraceOptions): (step: RecordedStep, previous?: State) => [Rational, Rational] {
  const [exact, rough] = [
    ifExact(() => stepSizesOf(rationals, reference.mechanism, market)),
    stepSizesOf(doubles, reference.mechanism, market),
  ];
  let isExact = true;
  const scheduled = (n: number): Rational => {
    const theta = isExact ? ifExact(() => exact?.(n)) : undefined;
    isExact = theta !== undefined;
    return theta ?? fromDouble(rough(n));
  };
  const sumBefore = ({ n, first }: RecordedStep): Rational => {
    if (n > LATEST_START) first.fail(`a trace that starts after step ${LATEST_START} needs a column "kappa"`);
    let sum = 0;
    for (let step = n - 1; step >= 1; step--) sum += rough(step);
    return n === 1 ? ZERO : fromDouble(sum);
  };
  return (step, previous) => {
    if (!step.theta && !previous) onSchedule?.();
    const theta = step.theta?.positive("theta") ?? scheduled(step.n);
    const summed = (): Rational => (previous?.kappa ?? sumBefore(step)).add(theta);
    const kappa = step.kappa?.positive("kappa") ?? summed();
    return [theta, step.kappa || kappa.d < 10n ** 30n ? kappa : roundToDigits(kappa, SIZE_DIGITS)];
  };
}

export async function checkTrace(steps: AsyncIterable<RecordedStep>, options: TraceOptions): Promise<Report> {
  const { market, reference, signal } = options;
  const { digits } = options.allowance;
  // The state that a step is judged from was rounded too, and the equations magnify that.
  const allowance = { ...options.allowance, inputs: digits && 10 ** (2 - digits) };
  const judging = { reference, allowance };
  const [compareStep, sizesOf] = [stepComparer(judging, market), stepSizer(options)];
  const counts = new Map<Probe, number>([
    [CONFORMS_TAXES, 0],
    [CONFORMS_STEP, 0],
  ]);
  let departure: Witness | undefined;
  let previous: State | undefined;
  let wasCutShort = false;

  for await (const recorded of steps) {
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
    const [theta, kappa] = sizesOf(recorded, previous);
    const before = previous && { market, state: { ...previous, nextTheta: theta } };
    const notFinite = firstNotFinite(market, tables);
    if (signal?.aborted || (before && notFinite && !tested(CONFORMS_STEP, before, notFinite))) break;
    const { x, p, ...memory } = mapMemory(tables, (table) => mapTable(table, (cell) => cell.number()));
    const nextTheta = reference.mechanism.definition.schedule === "constant" ? theta : theta.div(2);
    const here = { market, state: { n, theta, kappa, nextTheta, x, p, memory } };
    const sizes = sizeFault(here.state, previous, judging);
    const judged = unlessInterrupted(() => [
      sizes ?? (before ? compareStep(before, here.state) : startFault(here, judging)),
    ]);
    wasCutShort = !judged;
    if (!judged) break;
    const [fault] = judged;
    if ((before || fault) && !tested(CONFORMS_STEP, before ?? here, fault, before && !sizes ? here.state : undefined))
      break;
    const hasTaxes = recorded.tax.some((cells) => cells.some(Boolean));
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
