/** Explains an implementation's wrong numbers as the reference plus mistakes from the catalogue. */

import { toDouble } from "../arithmetic/rational.js";
import { pairsOf } from "../claims/support/pairs.js";
import { type Case, mapState, tableNamed } from "../market/state.js";
import { catalogueFor } from "../paper/mistakes/catalogue.js";
import { correctModel, type Mistake, modelStep, modelTaxes } from "../paper/mistakes/model.js";
import type { Reading } from "../paper/reading.js";
import type { Op } from "./candidate.js";
import { agentTolerances } from "./compare-taxes.js";
import type { Result } from "./probes.js";

export interface Sample {
  readonly subject: Case;
  readonly result: Result;
}

export const hasNumbers = ({ result }: Sample): boolean => result.taxes !== undefined || result.step !== undefined;

const STEP_CLOSENESS = 1e-6;

/** Whether the reference with these mistakes gives the implementation's numbers on this case. */
export function explains(
  mistakes: readonly Mistake[],
  reading: Reading,
  { subject, result: { taxes, step } }: Sample,
): boolean {
  const { market } = subject;
  const model = mistakes.reduce((next, { apply }) => apply(next), correctModel(reading));
  const state = mapState(subject.state, toDouble);
  if (taxes) {
    const tolerances = [reading, model.reading].map((each) => agentTolerances(subject, each));
    return modelTaxes(model, market, state).every(
      (tax, agent) =>
        Math.abs(tax - toDouble(taxes[agent])) <= tolerances[0][agent] + tolerances[1][agent] + 1e-12 * Math.abs(tax),
    );
  }
  if (!step) return false;
  const modelled = modelStep(model, market, state);
  return pairsOf(market).every(({ good, slot }) =>
    (["x", "p", "w"] as const).every((name) => {
      const range = toDouble(name === "x" ? market.goods[good].capacity : market.parameters.maxPrice);
      const value = tableNamed(modelled, name)[good][slot];
      return (
        Math.abs(value - toDouble(tableNamed(step, name)[good][slot])) <= STEP_CLOSENESS * (range + Math.abs(value))
      );
    }),
  );
}

/** The literal equations cost N⁴ for a good of N agents. */
export const workOf = ({ subject }: Sample): number =>
  subject.market.goods.reduce((work, { members }) => work + members.length ** 4, 0);

const SAMPLES_TRIED = 16;
/** One or two matches can be chance, above all at corners. */
const CONVINCING = 3;
const MOST_MISTAKES = 4;
/** Pairs of mistakes are many, so they are tried only on a case about this small. */
const PAIR_WORK = 3000;

/**
 * The mistakes that account for the wrong results, found one at a time: each must explain cases that those before it
 * leave unexplained, and spoil none. Two that both show in every case explain nothing alone, so pairs are tried too.
 */
export function diagnose(op: Op, reading: Reading, samples: readonly Sample[]): Mistake[] {
  const ordered = samples.filter(hasNumbers).sort((a, b) => workOf(a) - workOf(b));
  const found: Mistake[] = [];
  let open = ordered.filter((sample) => sample.result.fault && !explains([], reading, sample));
  while (open.length > 0 && found.length < MOST_MISTAKES) {
    const wrong = open.slice(0, SAMPLES_TRIED);
    const settled = ordered.filter((sample) => !open.includes(sample) && explains(found, reading, sample));
    const fits = (added: readonly Mistake[], sample: Sample): boolean =>
      explains([...found, ...added], reading, sample);
    const best = (sets: readonly Mistake[][]): Mistake[] | undefined =>
      sets
        .map((set) => ({ set, score: wrong.filter((sample) => fits(set, sample)).length }))
        .filter(({ score }) => score >= Math.min(CONVINCING, wrong.length))
        .sort((a, b) => b.score - a.score)
        .find(({ set }) => settled.every((sample) => fits(set, sample)))?.set;
    const rest = catalogueFor(op, reading).filter(({ id }) => !found.some((known) => known.id === id));
    const pairs = (): Mistake[][] => {
      const probes = wrong.slice(0, 2).filter((sample) => workOf(sample) <= PAIR_WORK);
      return rest
        .flatMap((first, at) => rest.slice(at + 1).map((second) => [first, second]))
        .filter((pair) => probes.some((sample) => fits(pair, sample)));
    };
    const single = best(rest.map((each) => [each]));
    const added = single ?? best(pairs());
    if (!added) break;
    found.push(...added);
    open = open.filter((sample) => !explains(found, reading, sample));
  }
  return found;
}
