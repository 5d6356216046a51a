/** What `check` can test of an implementation: conformance to the equations, or budget balance on its own terms. */
import { doubles } from "../arithmetic/double.js";
import { sumOf } from "../arithmetic/field.js";
import { formatBriefly } from "../arithmetic/number-text.js";
import { isZero, maxOf, minOf, type Rational, toDouble, total, ZERO } from "../arithmetic/rational.js";
import { budgetBalance } from "../claims/budget-balance.js";
import { budgetBalanceEveryStep } from "../claims/budget-balance-every-step.js";
import type { CaseSource } from "../claims/claim.js";
import { derivation } from "../claims/support/work.js";
import type { Draw } from "../generators/draw.js";
import { caseAtStart, drawRun } from "../generators/runs.js";
import { FEASIBLE_LOADS } from "../generators/states.js";
import { InputError } from "../market/input-error.js";
import { mapTable } from "../market/market.js";
import { suggestName } from "../market/nearest-name.js";
import { type Case, isFeasible, mapMemory, type Profile, type State } from "../market/state.js";
import type { ClaimInfo } from "../search/result.js";
import { epsilonOf } from "./allowance.js";
import type { Candidate, Op } from "./candidate.js";
import { stepComparer } from "./compare-step.js";
import { compareTaxes, mayDivideByZero, taxTolerances } from "./compare-taxes.js";
import type { Sample } from "./diagnose.js";
import type { Fault } from "./fault.js";
import {
  type Asking,
  asDecimal,
  askableMarket,
  drawQuestion,
  inKnownTerms,
  isFairToAsk,
  isOfOrdinaryScale,
  isOnEdge,
  withDecimalMemory,
} from "./questions.js";
import type { Judging } from "./reference.js";
import { type Read, readStep, readTaxes } from "./replies.js";
import { requestOf } from "./requests.js";

export interface Trial extends Judging {
  readonly candidate: Candidate;
  /** Whether to keep every request in the market's order. */
  readonly inPlainOrder?: boolean;
}

export const askingOf = ({ reference, allowance, candidate }: Trial): Asking => ({
  mechanism: reference.mechanism,
  allowance,
  families: candidate.families,
});

/** What came of one case. The implementation's numbers are kept, where it gave any, for the diagnosis. */
export interface Result {
  readonly fault?: Fault;
  readonly taxes?: readonly Rational[];
  readonly step?: Profile;
  readonly outside?: true;
}

export interface Probe extends Pick<ClaimInfo, "id" | "statement" | "tex" | "hypotheses"> {
  /** Where the claim is stated. The reference says so for its own formulas. */
  readonly source?: string;
  readonly ops: readonly Op[];
  /** The op whose catalogue of mistakes can explain its faults. */
  readonly diagnoses?: Op;
  readonly subject: CaseSource["subject"];
  readonly runs: number;
  readonly draw: (draw: Draw, asking: Asking) => Case;
  readonly isFair: (subject: Case, asking: Asking) => boolean;
  readonly test: (trial: Trial, subject: Case) => Promise<Result>;
}

const askTaxes = async (
  { candidate, reference: { mechanism }, inPlainOrder }: Trial,
  subject: Case,
): Promise<Read<Rational[]>> =>
  readTaxes(await candidate.ask(requestOf("taxes", mechanism.name, subject, inPlainOrder)), subject.market);

const askStep = async (
  { candidate, reference: { mechanism }, inPlainOrder }: Trial,
  subject: Case,
): Promise<Read<Profile>> =>
  readStep(
    await candidate.ask(requestOf("step", mechanism.name, subject, inPlainOrder)),
    subject.market,
    mechanism.definition,
  );

const withoutTaxes = (subject: Case, { reference, allowance }: Judging, fault: Fault): Result =>
  mayDivideByZero(subject, reference.mechanism, allowance) ? { outside: true } : { fault };

export const CONFORMS_TAXES: Probe = {
  id: "conforms-taxes",
  statement: "its taxes are those of the equations",
  tex: String.raw`t_i = \sum_{l \in \mathcal L_i} t_{i,l} + \sum_{l:\, k_l = i} Q_l`,
  hypotheses: "The tolerance is what doubles may lose on the terms that cancel; with --exact there is none.",
  ops: ["taxes"],
  diagnoses: "taxes",
  subject: "state",
  runs: 300,
  draw: drawQuestion,
  isFair: isFairToAsk,
  test: async (trial, subject) => {
    const { values, fault } = await askTaxes(trial, subject);
    return values
      ? { taxes: values, fault: compareTaxes(subject, trial, values) }
      : withoutTaxes(subject, trial, fault);
  },
};

export const CONFORMS_STEP: Probe = {
  ...CONFORMS_TAXES,
  id: "conforms-step",
  statement: "its next step is that of the equations",
  tex: String.raw`(\mathbf x_i^{(n+1)}, \mathbf p_i^{(n+1)}) = \arg\max \Big\{ U_i(\mathbf x_i) - \sum_{l \in \mathcal L_i} t^{(n)}_{i,l} \Big\}`,
  hypotheses: "Any demand whose payoff ties with the best, to the rounding of doubles, is accepted.",
  ops: ["step"],
  diagnoses: "step",
  draw: (draw, asking) =>
    drawQuestion(draw, asking, undefined, asking.allowance.tolerance ? { decades: { quantity: 0, price: 0 } } : {}),
  isFair: (subject, asking) =>
    isFairToAsk(subject, asking) && (!asking.allowance.tolerance || isOfOrdinaryScale(subject)),
  test: async (trial, subject) => {
    const { values, fault } = await askStep(trial, subject);
    return values ? { step: values, fault: stepComparer(trial, subject.market)(subject, values) } : { fault };
  },
};

/** The sample as it would have come out under another allowance, without asking again. */
export function rejudged(probe: Probe, trial: Trial, sample: Sample): Sample {
  const { subject, result } = sample;
  if (!result.fault) return sample;
  if (!probe.isFair(subject, askingOf(trial))) return { subject, result: { outside: true } };
  const { taxes, step } = result;
  if (taxes) return { subject, result: { taxes, fault: compareTaxes(subject, trial, taxes) } };
  if (step) return { subject, result: { step, fault: stepComparer(trial, subject.market)(subject, step) } };
  return { subject, result: probe.diagnoses === "taxes" ? withoutTaxes(subject, trial, result.fault) : result };
}

async function imbalance(trial: Trial, subject: Case): Promise<Fault | undefined> {
  const { values: taxes, fault } = await askTaxes(trial, subject);
  if (!taxes) return withoutTaxes(subject, trial, fault).fault;
  const sum = total(taxes);
  // A changed mechanism may have larger terms than the paper's, so its own taxes count among those that cancel.
  const tolerance = sumOf(doubles, taxTolerances(subject, trial.reference.mechanism, trial.allowance, taxes));
  if (isZero(sum) || (!trial.allowance.exact && Math.abs(toDouble(sum)) < tolerance)) return undefined;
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
  draw: (draw, asking) => drawQuestion(draw, asking, FEASIBLE_LOADS),
  test: async (trial, subject) =>
    isFeasible(subject.market, subject.state.x) ? { fault: await imbalance(trial, subject) } : { outside: true },
};

const LAST_STEP = 6;

function nextState({ market, state }: Case, nextTheta: Rational, { x, p, memory }: Profile): State {
  const sent = (value: Rational, high: Rational): Rational => minOf(high, maxOf(ZERO, asDecimal(value)));
  return {
    n: state.n + 1,
    theta: state.nextTheta,
    kappa: state.kappa.add(state.nextTheta),
    nextTheta: asDecimal(nextTheta),
    x: mapTable(x, (demand, good) => sent(demand, market.goods[good].capacity)),
    p: mapTable(p, (bid) => sent(bid, market.parameters.maxPrice)),
    memory: mapMemory(memory, (table) => mapTable(table, asDecimal)),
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
  draw: (draw, asking) => inKnownTerms(draw, asking, drawRun(draw, asking.mechanism, askableMarket(asking), true)),
  test: async (trial, { market }) => {
    if (!isFeasible(market, market.start.x)) return { outside: true };
    const { mechanism } = trial.reference;
    let { state } = withDecimalMemory(caseAtStart(mechanism, market));
    for (const first = state.theta; ; ) {
      const reached = { market, state };
      const fault = market.goods.some((_, good) => isOnEdge(reached, good, epsilonOf(trial.allowance)))
        ? undefined
        : await imbalance(trial, reached);
      if (fault || state.n === LAST_STEP) return { fault: fault && { ...fault, state } };
      const step = await askStep(trial, reached);
      if (!step.values) return { fault: { ...step.fault, state } };
      state = nextState(
        reached,
        mechanism.definition.schedule === "constant" ? first : first.div(state.n + 2),
        step.values,
      );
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
