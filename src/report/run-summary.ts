/** The answers that `run` gives, as a JSON document and as blocks of text. */

import { unlessInterrupted } from "../arithmetic/interruption.js";
import { formatRational, roundToDigits } from "../arithmetic/number-text.js";
import { isNegative, isZero, maxOf, type Rational, ZERO } from "../arithmetic/rational.js";
import { generalWarnings } from "../claims/run-warnings.js";
import { marketDocument, namedValues, stateDocument } from "../market/document.js";
import { type Market, mapTable } from "../market/market.js";
import { relativeResidual } from "../market/optimum/kkt.js";
import type { Optimum } from "../market/optimum/optimum.js";
import { type State, tableNamed } from "../market/state.js";
import { bestDeviations } from "../mechanism/judge/stationarity.js";
import { type Mechanism, taxesOf } from "../mechanism/mechanism.js";
import { type RunWatch, residualsAt, type Standing, type StepSet, standingsAt } from "../mechanism/run-watch.js";
import { FORMAT_VERSION } from "../search/version.js";
import { type Block, paragraph, tableBlock } from "./blocks.js";
import { describeResiduals, optimumDocument, residualsDocument, shortNumber } from "./optimum.js";
import type { Presentation } from "./presentation.js";
import { counted, roughly, sentences } from "./wording.js";

export interface FinishedRun {
  readonly market: Market;
  readonly mechanism: Mechanism;
  readonly presentation?: Presentation;
  readonly optimum: Optimum;
  readonly state: State;
  readonly watch: RunWatch;
  readonly precision: number;
  /** Why the run ended before its last step, if it did. */
  readonly stopped?: string;
}

/** The warnings may take some thirty steps' work, and the deviations take a search for each agent. */
const MOST_PAIRS_EXAMINED = 200;
const CONVERGED = 1e-9;
const MOST_ROWS = 60;

type Trend = "converged" | "falling" | "not-falling" | "too-short";

/** With the answer to "Did it converge?". */
function trendOf({ market, mechanism, watch, state: { n } }: FinishedRun): [Trend, string] {
  const [before, last = Number.NaN] = [watch.residualBetween(n / 16, n / 4), watch.residualBetween(n / 4, n)];
  const residual = `The largest KKT residual, relative to c and M, was ${roughly(last)} over the last three quarters of the run`;
  if (last < CONVERGED) return ["converged", `Yes, so far. ${residual}.`];
  const boxed = relativeResidual(market, mechanism.definition.price, { boxed: true });
  const late = watch.snapshots.filter(({ state }) => state.n > n / 4);
  const cornered = "one agent takes a whole good, whose price stays below the multiplier of (1)";
  if (n >= 16 && last >= CONVERGED && late.every(({ state }) => boxed(state) < CONVERGED))
    return ["not-falling", `No, though its demands are optimal: ${cornered}. ${residual}.`];
  if (before === undefined || n < 16)
    return ["too-short", `No, and the run is too short to show a trend. ${residual}.`];
  const earlier = `${roughly(before)} before`;
  if (last < 0.75 * before) return ["falling", `Not yet, but it is coming closer. ${residual}, down from ${earlier}.`];
  return ["not-falling", `No. ${residual}, against ${earlier}. A finite run cannot show that it never will.`];
}

function describeSteps({ count, last, ranges }: StepSet): string {
  const shown = ranges.slice(0, 8);
  const listed = shown.map(([from, to]) => (from === to ? `${from}` : `${from}–${to}`)).join(", ");
  return `at ${counted(count, "step")}: ${listed}${shown.at(-1)?.[1] === last ? "" : `, … and last at ${last}`}`;
}

function table(title: string, columns: string[], rows: string[][]): Block {
  const cut = rows.length > MOST_ROWS ? ` (the first ${MOST_ROWS} rows of ${rows.length})` : "";
  return tableBlock({ title: title + cut, columns, rows: rows.slice(0, MOST_ROWS) });
}

const listed = (names: readonly string[]): string =>
  names.slice(0, 10).join(", ") + (names.length > 10 ? ` and ${names.length - 10} more` : "");

/** The part of the document that takes no computing, and from which the rest can be worked out. */
export const runRecord = ({ market, mechanism, state, precision, stopped }: FinishedRun): object => ({
  formatVersion: FORMAT_VERSION,
  ...mechanism.identity,
  precision,
  partial: stopped !== undefined,
  stopped,
  market: marketDocument(market),
  state: stateDocument(market, state),
});

type Summary = { document: object; blocks: Block[]; notes: string[]; warnings: string[] };

export function summariseRun(run: FinishedRun): Summary {
  const { market, mechanism, optimum, state, watch, precision, stopped } = run;
  const { price } = mechanism.definition;
  const taxes = taxesOf(mechanism, market, state);
  const standings = standingsAt(market, state, taxes, precision);
  const residuals = residualsAt(market, state, price, precision);
  const [convergence, verdict] = trendOf(run);
  const isSmall = state.x.flat().length <= MOST_PAIRS_EXAMINED;
  const deviations = isSmall ? unlessInterrupted(() => bestDeviations({ market, state }, mechanism)) : undefined;
  const converged = convergence === "converged";
  const facts = { market, state, optimum, firstTheta: watch.snapshots[0].state.theta, converged };
  const warned = run.presentation?.warn?.(facts, isSmall) ?? { traps: generalWarnings(facts, mechanism.definition) };
  const warnings = warned.traps.map(({ message }) => message);
  const distance = mapTable(state.x, (demand, good, slot) => demand.sub(optimum.allocation[good][slot]).abs())
    .flat()
    .reduce(maxOf, ZERO);
  const namesWhere = (test: (standing: Standing) => boolean): string[] =>
    market.agents.filter((_, agent) => test(standings[agent])).map(({ name }) => name);
  const worseOff = namesWhere(({ payoff }) => payoff !== undefined && isNegative(payoff));
  const unjudged = listed(namesWhere(({ payoff }) => payoff === undefined));
  const shifted = listed(namesWhere(({ atZero }) => atZero !== undefined && !isZero(atZero)));
  const notes = [
    shifted && `U(0) is not zero for ${shifted}; it is shifted to zero in the payoffs.`,
    unjudged && `U(0) is not finite for ${unjudged}, so individual rationality is left out there.`,
  ].filter(Boolean);

  const rounded = (value: Rational | undefined, digits = precision): string | null =>
    value ? formatRational(roundToDigits(value, digits)) : null;
  const perAgent = <V>(value: (agent: number) => V): Record<string, V> =>
    Object.fromEntries(market.agents.map(({ name }, agent) => [name, value(agent)]));
  const document = {
    ...runRecord(run),
    taxes: namedValues(market.agents, taxes),
    optimum: optimumDocument(market, optimum),
    kkt: residualsDocument(residuals, precision),
    convergence,
    distance: rounded(distance),
    budgetOff: watch.budgetOff,
    overCapacity: watch.overCapacity,
    withinRounding: watch.withinRounding,
    payoffs: perAgent((agent) => rounded(standings[agent].payoff)),
    wouldStayOut: worseOff,
    deviations:
      deviations &&
      perAgent((agent) => {
        const { gain, mostGain, messages } = deviations[agent];
        const named = market.agents[agent].goods.map((good, at) => [
          market.goods[good].name,
          { x: rounded(messages[at].demand), p: rounded(messages[at].bid) },
        ]);
        return { gain: rounded(gain, 9), certified: mostGain !== undefined, message: Object.fromEntries(named) };
      }),
    ...warned,
    notes,
  };

  const short = (value: Rational | null | undefined): string => (value ? shortNumber(value, 7) : "–");
  const gainText = (agent: number): string =>
    deviations ? `${deviations[agent].mostGain ? "" : "at least "}${short(deviations[agent].gain)}` : "–";
  const { budgetOff, overCapacity, withinRounding } = watch;
  const answers = {
    PARTIAL: stopped && `The run ended at step ${state.n}: ${stopped}.`,
    "Did it converge?": verdict,
    "How far is it from the optimum?": `At step ${state.n} no demand is more than ${shortNumber(distance, 3)} from the optimum found. KKT residuals: ${describeResiduals(residualsDocument(residuals, 3))}.`,
    "When was the budget off?":
      budgetOff.count === 0
        ? "Never: the taxes summed to zero at every step."
        : `The taxes failed to sum to zero ${describeSteps(budgetOff)}; by up to ${shortNumber(watch.largestImbalance, 7)}.`,
    "When was capacity exceeded?": sentences(
      overCapacity.count === 0 ? "Never." : `Demand was over capacity ${describeSteps(overCapacity)}.`,
      withinRounding.count > 0 &&
        `Demand was over by no more than rounding, which proves nothing, ${describeSteps(withinRounding)}.`,
    ),
    "Would anyone rather stay out?": `${worseOff.length > 0 ? `Yes, at the last step: ${listed(worseOff)}` : "Not at the last step"}${unjudged && ` (not judged: ${unjudged})`}. Individual rationality is promised only at stationary profiles.`,
  };
  const paid = market.agents.map(({ name }, at) => [name, short(taxes[at]), short(standings[at].payoff), gainText(at)]);
  const prices = [...new Set(["p", price])];
  const tables = [state.x, optimum.allocation, ...prices.map((name) => tableNamed(state, name))];
  const held = market.agents.flatMap(({ name, goods, slots }) =>
    goods.map((good, at) => {
      const values = [...tables.map((each) => each[good][slots[at]]), optimum.multipliers[good]];
      return [name, market.goods[good].name, ...values.map(short)];
    }),
  );
  const blocks = [
    ...Object.entries(answers).flatMap(([question, answer]) => paragraph(answer, question)),
    table("Who pays what, at the last step", ["agent", "tax", "payoff", "gain from deviating"], paid),
    table("The last step against the optimum", ["agent", "good", "x", "x*", ...prices, "λ"], held),
    ...warnings.flatMap((message) => paragraph(message, "Warning")),
  ];
  return { document, blocks, notes, warnings };
}
