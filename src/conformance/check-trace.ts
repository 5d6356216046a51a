/** Finds the first step of a recorded run that departs from the equations. */

import { formatBriefly } from "../arithmetic/number-text.js";
import { fromDouble, isNegative, isZero, type Rational, toDouble, ZERO } from "../arithmetic/rational.js";
import { pairsOf } from "../claims/support/pairs.js";
import { memberName, taxTable } from "../claims/support/work.js";
import type { Spot } from "../input/spot.js";
import type { RecordedStep } from "../input/trace.js";
import { everyTerm, type Market, mapTable, type Table } from "../market/market.js";
import { type Case, excessDemand, type Profile, type State } from "../market/state.js";
import { quickTaxes } from "../mechanism/taxes.js";
import { literalMechanism, paperMechanism } from "../paper/mechanism.js";
import { catalogueFor } from "../paper/mistakes/catalogue.js";
import { type Reading, readingName } from "../paper/reading.js";
import { resultOf } from "../search/merge.js";
import type { Report, Witness } from "../search/result.js";
import { emptyTally } from "../search/tally.js";
import { checkReport } from "./check.js";
import { stepComparer } from "./compare-step.js";
import { DOUBLE_SLACK, fineOf, fineTolerance, goodTolerances } from "./compare-taxes.js";
import { explains } from "./diagnose.js";
import type { Fault } from "./fault.js";
import { diagnosisText, witnessOfFault } from "./findings.js";
import { CONFORMS_STEP, CONFORMS_TAXES, type Probe } from "./probes.js";
import { isOnEdge } from "./questions.js";

export interface TraceOptions {
  readonly name: string;
  readonly market: Market;
  readonly reading: Reading;
  readonly exact: boolean;
  /** The significant digits to which the trace was rounded, if fewer than a double's. */
  readonly digits?: number;
  readonly signal?: AbortSignal;
}

const NOT_FINITE = /^\s*[+-]?(?:nan|inf|infinity)\s*$/i;
/** Tables of the literal equations, and models, are only for goods that a person could follow. */
const MOST_EXPLAINED_MEMBERS = 20;

const plainFault = (kind: string, title: string, observed: string): Fault => ({
  kind,
  title,
  observed,
  work: () => [],
});

function firstNotFinite(market: Market, tables: Record<string, Table<Spot | undefined>>): Fault | undefined {
  for (const [name, table] of Object.entries(tables)) {
    const pair = pairsOf(market).find(({ good, slot }) => NOT_FINITE.test(table[good][slot]?.text() ?? ""));
    if (!pair) continue;
    const { good, slot } = pair;
    return plainFault(
      "not-a-number",
      "a value is no finite number",
      `The ${name} of ${memberName(market, good, slot)} for ${market.goods[good].name} is ${table[good][slot]?.text()}.`,
    );
  }
  return undefined;
}

function startFault({ market, state }: Case, slack: number): Fault | undefined {
  const maxPrice = toDouble(market.parameters.maxPrice);
  const outside = (value: Rational, high: number): boolean => isNegative(value) || toDouble(value) > high * (1 + slack);
  for (const { good, slot } of pairsOf(market)) {
    const [x, p, w] = [state.x[good][slot], state.p[good][slot], state.memory.w[good][slot]];
    const who = `${memberName(market, good, slot)} for ${market.goods[good].name}`;
    if (outside(x, toDouble(market.goods[good].capacity)) || outside(p, maxPrice) || outside(w, maxPrice)) {
      return plainFault(
        "illegal-start",
        "a message is out of bounds",
        `The message of ${who}, x = ${formatBriefly(x)}, p = ${formatBriefly(p)}, w = ${formatBriefly(w)}, is outside [0, c] × [0, M].`,
      );
    }
    if (state.n === 1 && Math.abs(toDouble(w.sub(p))) > slack * maxPrice) {
      return plainFault(
        "wrong-average",
        "w does not follow (4)",
        `The first w of ${who} should be its bid, ${formatBriefly(p)}, and is ${formatBriefly(w)}.`,
      );
    }
  }
  return undefined;
}

function sizeFault(state: State, previous: State | undefined, slack: number): Fault | undefined {
  const expected = previous ? previous.kappa.add(state.theta) : state.n === 1 ? state.theta : state.kappa;
  if (Math.abs(toDouble(state.kappa.sub(expected).div(expected))) > slack) {
    return plainFault(
      "wrong-kappa",
      "κ is not the sum of the θ's",
      `κ should be ${formatBriefly(expected)} by (3), and is ${formatBriefly(state.kappa)}.`,
    );
  }
  if (!previous || toDouble(state.theta.div(previous.theta)) <= 1 + slack) return undefined;
  return plainFault(
    "wrong-theta",
    "θ does not fall",
    `θ rises from ${formatBriefly(previous.theta)} to ${formatBriefly(state.theta)}, against (3).`,
  );
}

function taxFault(
  subject: Case,
  { reading, exact }: TraceOptions,
  recorded: Table<Spot | undefined>,
  slack: number,
): Fault | undefined {
  const { market, state } = subject;
  const tolerances = goodTolerances(subject, reading, slack);
  for (const [good, cells] of recorded.entries()) {
    const { members } = quickTaxes(paperMechanism(reading), market, state, good, exact ? undefined : 25);
    for (const [slot, cell] of cells.entries()) {
      const error = cell?.number().sub(members[slot]) ?? ZERO;
      if (isZero(error) || (!exact && Math.abs(toDouble(error)) < tolerances[good])) continue;
      // On the edge of capacity the program's own rounding decided the penalty, and either way is right.
      const fine = toDouble(fineOf(subject)) * (toDouble(excessDemand(market, state.x, good)) > 0 ? -1 : 1);
      const eitherWay =
        !exact &&
        reading.penalty === "charged" &&
        !isZero(state.x[good][slot]) &&
        isOnEdge(subject, good, fromDouble(slack));
      if (eitherWay && Math.abs(toDouble(error) - fine) < tolerances[good] + fineTolerance(subject, slack)) continue;
      return {
        kind: "wrong-taxes",
        title: "a tax is not the value of (2)",
        observed: `The tax of ${memberName(market, good, slot)} on ${market.goods[good].name} should be ${formatBriefly(members[slot])}, and is ${formatBriefly(members[slot].add(error))}.`,
        amount: error.abs(),
        work: () =>
          cells.length <= MOST_EXPLAINED_MEMBERS
            ? [{ ...taxTable(subject, literalMechanism(reading), good), marked: undefined }]
            : [],
      };
    }
  }
  return undefined;
}

/** One step is little to go on, so a mistake is named only if no other explains it as well. */
function loneExplanation(subject: Case, reading: Reading, step: Profile): { id: string; text: string } | undefined {
  if (!everyTerm(subject.market, () => true) || subject.state.x.some(({ length }) => length > MOST_EXPLAINED_MEMBERS))
    return undefined;
  if (explains([], reading, { subject, result: { step } })) return undefined;
  const matches = catalogueFor("step", reading).filter((mistake) =>
    explains([mistake], reading, { subject, result: { step } }),
  );
  const [first] = matches;
  return first && (matches.length === 1 || first.id.startsWith("reading-"))
    ? { id: first.id, text: diagnosisText(CONFORMS_STEP, [first]) }
    : undefined;
}

/** Says so if the step's numbers look rounded, which would explain a small departure. */
function roundingHint({ x, p, w }: RecordedStep, digits: number | undefined): string {
  const lengths = [x, p, w].flat(2).map(
    (cell) =>
      cell
        .text()
        .replace(/[eE].*|\D/g, "")
        .replace(/^0+/, "").length,
  );
  const most = lengths.reduce((a, b) => Math.max(a, b));
  return digits === undefined && most >= 4 && most < 14
    ? ` Its numbers have at most ${most} significant digits; if they were rounded, say so with --digits.`
    : "";
}

export async function checkTrace(steps: AsyncIterable<RecordedStep>, options: TraceOptions): Promise<Report> {
  const { market, reading, digits, signal } = options;
  const slack = Math.max(DOUBLE_SLACK, digits ? 10 ** (2 - digits) : 0);
  const compareStep = stepComparer(reading, market, slack);
  const counts = new Map<Probe, number>([
    [CONFORMS_TAXES, 0],
    [CONFORMS_STEP, 0],
  ]);
  let departure: Witness | undefined;
  let previous: State | undefined;

  for await (const recorded of steps) {
    const { n } = recorded;
    const tested = (probe: Probe, subject: Case, fault: Fault | undefined, step?: Profile): boolean => {
      counts.set(probe, (counts.get(probe) ?? 0) + 1);
      if (!fault) return true;
      const observed = `Step ${n} (${recorded.first.source.place(recorded.first.node, "").replace(/, column.*/, "")}) is the first that departs from the equations. ${fault.observed}${roundingHint(recorded, digits)}`;
      departure = witnessOfFault(
        probe,
        options,
        subject,
        { ...fault, observed },
        step && loneExplanation(subject, reading, step),
      );
      return false;
    };
    const theta = recorded.theta.positive("theta");
    const before = previous && { market, state: { ...previous, nextTheta: theta } };
    const notFinite = firstNotFinite(market, { x: recorded.x, p: recorded.p, w: recorded.w });
    if (signal?.aborted || (before && notFinite && !tested(CONFORMS_STEP, before, notFinite))) break;
    const [x, p, w] = [recorded.x, recorded.p, recorded.w].map((table) => mapTable(table, (cell) => cell.number()));
    const here = {
      market,
      state: { n, theta, kappa: recorded.kappa.positive("kappa"), nextTheta: theta.div(2), x, p, memory: { w } },
    };
    const sizes = sizeFault(here.state, previous, slack);
    const fault = sizes ?? (before ? compareStep(before.state, here.state) : startFault(here, slack));
    if ((before || fault) && !tested(CONFORMS_STEP, before ?? here, fault, before && !sizes ? here.state : undefined))
      break;
    const hasTaxes = recorded.tax.some((cells) => cells.some(Boolean));
    if (
      hasTaxes &&
      !tested(
        CONFORMS_TAXES,
        here,
        firstNotFinite(market, { tax: recorded.tax }) ?? taxFault(here, options, recorded.tax, slack),
      )
    )
      break;
    previous = here.state;
  }

  const stopped = signal?.aborted ? "it was interrupted" : undefined;
  const probes = [...counts.keys()].filter((probe) => counts.get(probe) || probe === CONFORMS_STEP);
  const results = probes.map((probe) => {
    const cases = counts.get(probe) ?? 0;
    const witnesses = departure?.claim === probe.id ? [departure] : [];
    const result = resultOf(
      probe.id,
      readingName(reading),
      { ...emptyTally(), cases, requested: cases, generated: cases, violations: witnesses.length },
      { witnesses },
    );
    // A trace is checked whole, not sampled, so a short one is no less conclusive.
    return departure || stopped || cases === 0
      ? { ...result, verdict: witnesses.length > 0 ? ("refuted" as const) : ("inconclusive" as const) }
      : { ...result, verdict: "unrefuted" as const };
  });
  return checkReport(options.name, 0, probes, results, stopped);
}
