/** What `check` can test of an implementation: conformance to the equations, or budget balance on its own terms. */

import { doubles } from "../arithmetic/double.js";
import { sumOf } from "../arithmetic/field.js";
import { formatBriefly, roundToDigits } from "../arithmetic/number-text.js";
import { isZero, maxOf, minOf, type Rational, toDouble, total, ZERO } from "../arithmetic/rational.js";
import { budgetBalance } from "../claims/budget-balance.js";
import { budgetBalanceEveryStep } from "../claims/budget-balance-every-step.js";
import type { CaseSource } from "../claims/claim.js";
import { derivation } from "../claims/support/work.js";
import type { Draw } from "../generators/draw.js";
import { caseAtStart, drawRun } from "../generators/runs.js";
import { FEASIBLE_LOADS } from "../generators/states.js";
import type { FamilyName } from "../market/families.js";
import { InputError } from "../market/input-error.js";
import { mapTable } from "../market/market.js";
import { suggestName } from "../market/nearest-name.js";
import { type Case, isFeasible, type Profile, type State } from "../market/state.js";
import { paperMechanism } from "../paper/mechanism.js";
import type { Reading } from "../paper/reading.js";
import type { ClaimInfo } from "../search/result.js";
import type { Candidate, Op } from "./candidate.js";
import { stepComparer } from "./compare-step.js";
import { agentTolerances, compareTaxes, DOUBLE_SLACK } from "./compare-taxes.js";
import type { Fault } from "./fault.js";
import { askableMarket, drawQuestion, isOnEdge } from "./questions.js";
import { requestOf } from "./reference.js";
import { type Read, readStep, readTaxes } from "./replies.js";

export interface Trial {
  readonly candidate: Candidate;
  readonly reading: Reading;
  /** Whether taxes are allowed no tolerance. */
  readonly exact: boolean;
}

/** What came of one case. The implementation's numbers are kept, where it gave any, for the diagnosis. */
export interface Result {
  readonly fault?: Fault;
  readonly taxes?: readonly Rational[];
  readonly step?: Profile;
  readonly outside?: true;
}

export interface Probe extends Pick<ClaimInfo, "id" | "source" | "statement" | "tex" | "hypotheses"> {
  readonly ops: readonly Op[];
  /** The op whose catalogue of mistakes can explain its faults. */
  readonly diagnoses?: Op;
  readonly subject: CaseSource["subject"];
  readonly runs: number;
  readonly draw: (draw: Draw, reading: Reading, families: readonly FamilyName[]) => Case;
  readonly test: (trial: Trial, subject: Case) => Promise<Result>;
}

const askTaxes = async ({ candidate, reading }: Trial, subject: Case): Promise<Read<Rational[]>> =>
  readTaxes(await candidate.ask(requestOf("taxes", reading, subject)), subject.market);

const askStep = async ({ candidate, reading }: Trial, subject: Case): Promise<Read<Profile>> =>
  readStep(await candidate.ask(requestOf("step", reading, subject)), subject.market);

export const CONFORMS_TAXES: Probe = {
  id: "conforms-taxes",
  source: "(2), (11)–(14)",
  statement: "its taxes are those of the equations",
  tex: String.raw`t_i = \sum_{l \in \mathcal L_i} t_{i,l} + \sum_{l:\, k_l = i} Q_l`,
  hypotheses: "The tolerance is what doubles may lose on the terms that cancel; with --exact there is none.",
  ops: ["taxes"],
  diagnoses: "taxes",
  subject: "state",
  runs: 300,
  draw: (draw, reading, families) => drawQuestion(draw, reading, families),
  test: async (trial, subject) => {
    const { values, fault } = await askTaxes(trial, subject);
    return values ? { taxes: values, fault: compareTaxes(subject, trial.reading, values, trial.exact) } : { fault };
  },
};

export const CONFORMS_STEP: Probe = {
  ...CONFORMS_TAXES,
  id: "conforms-step",
  source: "(4), (15), (16)",
  statement: "its next step is that of the equations",
  tex: String.raw`(\mathbf x_i^{(n+1)}, \mathbf p_i^{(n+1)}) = \arg\max \Big\{ U_i(\mathbf x_i) - \sum_{l \in \mathcal L_i} t^{(n)}_{i,l} \Big\}`,
  hypotheses: "Any demand whose payoff ties with the best, to the rounding of doubles, is accepted.",
  ops: ["step"],
  diagnoses: "step",
  test: async (trial, subject) => {
    const { values, fault } = await askStep(trial, subject);
    return values
      ? { step: values, fault: stepComparer(trial.reading, subject.market)(subject.state, values) }
      : { fault };
  },
};

async function imbalance(trial: Trial, subject: Case): Promise<Fault | undefined> {
  const { values: taxes, fault } = await askTaxes(trial, subject);
  if (!taxes) return fault;
  const sum = total(taxes);
  // A changed mechanism may have larger terms than the paper's, so its own taxes count among those that cancel.
  const tolerance = sumOf(doubles, [
    ...agentTolerances(subject, trial.reading),
    ...taxes.map((tax) => DOUBLE_SLACK * Math.abs(toDouble(tax))),
  ]);
  if (isZero(sum) || (!trial.exact && Math.abs(toDouble(sum)) < tolerance)) return undefined;
  const { market, state } = subject;
  return {
    kind: "imbalance",
    title: "its taxes do not sum to zero",
    observed: `At step ${state.n}, with demand ${isFeasible(market, state.x) ? "within" : "over"} capacity, its taxes sum to ${formatBriefly(sum)}.`,
    amount: sum.abs(),
    work: () => [
      derivation("Its taxes", [...market.agents.map(({ name }, agent) => [name, taxes[agent]] as const), ["sum", sum]]),
    ],
  };
}

const BALANCES: Probe = {
  ...CONFORMS_TAXES,
  id: budgetBalance.id,
  source: budgetBalance.source,
  tex: budgetBalance.tex,
  statement: "its own taxes sum to zero whenever demand is within capacity",
  diagnoses: undefined,
  draw: (draw, reading, families) => drawQuestion(draw, reading, families, FEASIBLE_LOADS),
  test: async (trial, subject) =>
    isFeasible(subject.market, subject.state.x) ? { fault: await imbalance(trial, subject) } : { outside: true },
};

const LAST_STEP = 6;
/** Requests hold plain decimals, so step sizes and replies such as 1/3 are rounded before they are sent on. */
const SENT_DIGITS = 30;

function nextState({ market, state }: Case, first: Rational, { x, p, memory }: Profile): State {
  const sent = (value: Rational, high: Rational): Rational =>
    minOf(high, maxOf(ZERO, roundToDigits(value, SENT_DIGITS)));
  const bids = (table: Profile["p"]): Profile["p"] => mapTable(table, (bid) => sent(bid, market.parameters.maxPrice));
  return {
    n: state.n + 1,
    theta: state.nextTheta,
    kappa: state.kappa.add(state.nextTheta),
    nextTheta: roundToDigits(first.div(state.n + 2), SENT_DIGITS),
    x: mapTable(x, (demand, good) => sent(demand, market.goods[good].capacity)),
    p: bids(p),
    memory: { w: bids(memory.w) },
  };
}

const BALANCES_EVERY_STEP: Probe = {
  ...BALANCES,
  id: budgetBalanceEveryStep.id,
  source: budgetBalanceEveryStep.source,
  tex: budgetBalanceEveryStep.tex,
  statement: "its own taxes sum to zero at every step of its own dynamics",
  hypotheses: `The first ${LAST_STEP} steps from a feasible start. A step at which rounding could decide a penalty is passed over. ${CONFORMS_TAXES.hypotheses}`,
  ops: ["taxes", "step"],
  subject: "run",
  runs: 60,
  draw: (draw, reading, families) => drawRun(draw, paperMechanism(reading), askableMarket(reading, families), true),
  test: async (trial, { market }) => {
    if (!isFeasible(market, market.start.x)) return { outside: true };
    let { state } = caseAtStart(paperMechanism(trial.reading), market);
    for (const first = state.theta; ; ) {
      const reached = { market, state };
      const fault = market.goods.some((_, good) => isOnEdge(reached, good))
        ? undefined
        : await imbalance(trial, reached);
      if (fault || state.n === LAST_STEP) return { fault: fault && { ...fault, state } };
      const step = await askStep(trial, reached);
      if (!step.values) return { fault: { ...step.fault, state } };
      state = nextState(reached, first, step.values);
    }
  },
};

const PROBES: readonly Probe[] = [CONFORMS_TAXES, CONFORMS_STEP, BALANCES, BALANCES_EVERY_STEP];

export function probeById(id: string): Probe {
  const probe = PROBES.find((candidate) => candidate.id === id);
  if (!probe)
    throw new InputError(
      `The claim "${id}" cannot be tested on an implementation. ${suggestName(
        id,
        PROBES.map((known) => known.id),
      )}`,
    );
  return probe;
}
