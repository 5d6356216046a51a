/** The unit of search: one batch of cases from one source, under one reading, judged by every claim that shares it. */

import { formatRational } from "../arithmetic/number-text.js";
import type { Rational } from "../arithmetic/rational.js";
import { builderOf, type CaseSource, type Claim, checkCase, judge, type Outcome } from "../claims/claim.js";
import { classesOf } from "../generators/classes.js";
import { type Draw, type Drawn, deriveSeed, replayTape, sampleLazily } from "../generators/draw.js";
import { marketDocument, stateDocument } from "../market/document.js";
import { isQuadraticMarket } from "../market/market.js";
import type { Case } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { compareKeys } from "../minimiser/simplicity.js";
import { type Observation, observationOf } from "./observation.js";
import { emptyTally, record, type Tally } from "./tally.js";

export interface BatchPlan {
  readonly seed: number;
  readonly batch: number;
  /** At most the source's batch size; less for a run's last batch. */
  readonly size: number;
}

/** A violation, by the choices that rebuild its case. */
export interface Lead {
  readonly failure: string;
  readonly tape: readonly number[];
  /** For a case that was not drawn: its place among the claim's suspects. */
  readonly suspect?: number;
  readonly amount: string;
  /** Quadratic markets come first, since their witnesses need only fractions; then typical ones; then the earliest. */
  readonly rank: [number, number];
}

const tierOf = (claim: Claim, subject: Case, mechanism: Mechanism): number =>
  (isQuadraticMarket(subject.market) ? 0 : 2) + (claim.isTypical?.(subject, mechanism) === false ? 1 : 0);
/** After every generated case's, so that a corpus changes no witness that the search finds itself. */
export const CORPUS_TIER = 4;

export interface BatchResult {
  readonly tally: Tally;
  /** For each way of failing, the case of least rank and the case of largest amount. */
  readonly leads: Lead[];
  readonly observations: Observation[];
  readonly irrefutable?: string;
}

/** A sample keeps the cases built from it. Small ones let each be collected while it is still young. */
const SAMPLE_SIZE = 25;

/** A batch's choices do not depend on the reading, the claims or the shard. */
export function* drawBatch(
  source: CaseSource,
  build: (draw: Draw) => Case,
  { seed, batch, size }: BatchPlan,
): Generator<() => Drawn<Case>> {
  for (let from = 0; from < size; from += SAMPLE_SIZE)
    yield* sampleLazily(build, deriveSeed(seed, source.id, batch, from), Math.min(SAMPLE_SIZE, size - from));
}

const STEERED_SHARE = 0.2;
const CHOICES_VARIED = 3;

/** The batch's cases. Where the source has a score, the last are variations on the highest-scoring case so far. */
function* casesOf(source: CaseSource, mechanism: Mechanism, plan: BatchPlan): Iterable<Drawn<Case>> {
  const build = builderOf(source, mechanism);
  const firstSteered = source.score ? source.batch * (1 - STEERED_SHARE) : plan.size;
  let leader: { tape: readonly number[]; score: number } | undefined;
  let index = -1;
  for (const fresh of drawBatch(source, build, plan)) {
    index++;
    let drawn = fresh();
    if (leader && index >= firstSteered) {
      const tape = [...leader.tape];
      for (let change = 0; change < CHOICES_VARIED; change++) {
        const random = Math.abs(deriveSeed(plan.seed, plan.batch, index, change, "steer"));
        tape[random % tape.length] = random >> 12;
      }
      drawn = replayTape(build, tape);
    }
    yield drawn;
    const score = source.score?.(drawn.value, mechanism);
    if (score !== undefined && (!leader || score > leader.score)) leader = { tape: drawn.tape, score };
  }
}

interface Found extends Omit<Lead, "amount"> {
  readonly amount: Rational;
}

/** Runs one batch. The claims all have the same source; the results are in their order. */
export function runBatch(
  claims: readonly Claim[],
  mechanism: Mechanism,
  plan: BatchPlan,
  observe = false,
): BatchResult[] {
  const source = claims[0].cases;
  const accounts = claims.map(() => ({
    tally: emptyTally(),
    first: new Map<string, Found>(),
    worst: new Map<string, Found>(),
    observations: [] as Observation[],
  }));
  let index = plan.batch * source.batch;
  for (const { value: subject, tape } of casesOf(source, mechanism, plan)) {
    let known: string[] | undefined;
    const classes = (): string[] => {
      known ??= source.extraClasses
        ? [...new Set([...classesOf(subject), ...source.extraClasses(subject)])]
        : classesOf(subject);
      return known;
    };
    claims.forEach((claim, at) => {
      const { tally, first, worst, observations } = accounts[at];
      // Long runs only count in favour, so they are spared once the batch has refuted the claim, unless they steer it.
      const outcome: Outcome = (first.size > 0 && !source.score ? checkCase : judge)(claim, subject, mechanism);
      record(tally, outcome, classes);
      if (observe) {
        const documents = {
          market: marketDocument(subject.market),
          state: stateDocument(subject.market, subject.state),
        };
        observations.push(observationOf(claim.id, mechanism.name, documents, outcome, classes()));
      }
      if (outcome.kind !== "violated") return;
      const { failure, amount } = outcome;
      const found: Found = { failure, amount, tape, rank: [tierOf(claim, subject, mechanism), index] };
      if (compareKeys(found.rank, first.get(failure)?.rank ?? [CORPUS_TIER]) < 0) first.set(failure, found);
      if (!worst.get(failure)?.amount.gte(amount)) worst.set(failure, found);
    });
    index++;
  }
  return accounts.map(({ tally, first, worst, observations }, at) => ({
    irrefutable: claims[at].irrefutable?.(mechanism),
    tally,
    observations,
    leads: [...first.values(), ...worst.values()].map((found) => ({ ...found, amount: formatRational(found.amount) })),
  }));
}
