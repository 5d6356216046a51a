/** Explains an implementation's wrong numbers as the reference plus mistakes from the catalogue. */
import { NoValueError } from "../arithmetic/field.js";
import { type Rational, toDouble } from "../arithmetic/rational.js";
import { pairsOf } from "../claims/support/pairs.js";
import { InputError } from "../market/input-error.js";
import { everyTerm } from "../market/market.js";
import { type Case, mapState, tableNamed, tablesOf } from "../market/state.js";
import { lastPlace } from "./allowance.js";
import type { Op } from "./candidate.js";
import { isSmall, taxTolerances } from "./compare-taxes.js";
import { type Mistake, type Model, modelOf, stepBy, taxesBy } from "./mistakes/variant.js";
import type { Result } from "./probes.js";
import type { Judging } from "./reference.js";
import { rangesOf } from "./sizes.js";

export interface Sample {
  readonly subject: Case;
  readonly result: Result;
  /** How long the implementation took. */
  readonly seconds?: number;
}

export const hasNumbers = ({ result }: Sample): boolean => result.taxes !== undefined || result.step !== undefined;

export const numbersOf = ({ result: { taxes = [], step } }: Sample): Rational[] => [
  ...taxes,
  ...(step ? tablesOf(step).flatMap(([, table]) => table.flat()) : []),
];

const STEP_CLOSENESS = 1e-6;

function reproduces(
  model: Model,
  { reference, allowance }: Judging,
  { subject, result: { taxes, step } }: Sample,
): boolean {
  const { market } = subject;
  const state = mapState(subject.state, toDouble);
  if (taxes) {
    const modelled = taxesBy(model, market, state);
    const tolerances = taxTolerances(subject, model.mechanism, allowance, taxes);
    return modelled.every((tax, agent) => Math.abs(tax - toDouble(taxes[agent])) <= 2 * tolerances[agent]);
  }
  if (!step || !everyTerm(market, () => true)) return false;
  const ranges = rangesOf(reference.mechanism, subject);
  const closeness = Math.max(STEP_CLOSENESS, allowance.tolerance ?? 0, allowance.inputs ?? 0);
  return tablesOf(stepBy(model, market, state)).every(([name, table], at) =>
    pairsOf(market).every(({ good, slot }) => {
      const [value, given] = [table[good][slot], tableNamed(step, name)[good][slot]];
      return (
        Math.abs(value - toDouble(given)) <=
        closeness * (ranges[good][at] + Math.abs(value)) + lastPlace(given, allowance)
      );
    }),
  );
}

/** Whether the reference with these mistakes gives the implementation's numbers on this case. */
export type Explains = (mistakes: readonly Mistake[], sample: Sample) => boolean;

/** Builds each model once, and tries it on each case once. */
export function explainer(op: Op, judging: Judging): Explains {
  const { mechanism, mistakes: catalogue } = judging.reference;
  const known = new Map<string, { model?: Model; fits: WeakMap<Case, boolean> }>();
  return (mistakes, sample) => {
    // The catalogue's order is the order in which edits can be made one after another.
    const ordered = catalogue[op].filter((mistake) => mistakes.includes(mistake));
    const key = ordered.map(({ id }) => id).join();
    const entry = known.get(key) ?? { fits: new WeakMap() };
    known.set(key, entry);
    try {
      entry.model ??= modelOf(mechanism, ordered);
      const fits =
        entry.fits.get(sample.subject) ?? (isSmall(sample.subject.market) && reproduces(entry.model, judging, sample));
      entry.fits.set(sample.subject, fits);
      return fits;
    } catch (error) {
      // An edit may leave a formula that the format refuses, or that divides by zero.
      if (error instanceof InputError || error instanceof NoValueError) return false;
      throw error;
    }
  };
}

/** Literal equations may cost N⁴ for a good of N agents, and any good costs something. */
export const workOf = ({ subject }: Sample): number =>
  subject.market.goods.reduce((work, { members }) => work + members.length ** 4 + 1000, 0);

const SAMPLES_TRIED = 16;
/** One or two matches can be chance, above all at corners. */
const CONVINCING = 3;
const MOST_MISTAKES = 4;
/** Pairs of mistakes are many, so they are tried only on a case about this small, and only so many of them. */
const PAIR_WORK = 5000;
const MOST_PAIRS = 3000;

/**
 * The mistakes that account for the wrong results, found one at a time: each must explain cases that those before it
 * leave unexplained, and spoil none. Two that both show in every case explain nothing alone, so pairs are tried too.
 */
export function diagnose(catalogue: readonly Mistake[], explains: Explains, samples: readonly Sample[]): Mistake[] {
  const ordered = samples.filter(hasNumbers).sort((a, b) => workOf(a) - workOf(b));
  const found: Mistake[] = [];
  const isModelled = ({ subject, result }: Sample): boolean =>
    isSmall(subject.market) && (!result.step || everyTerm(subject.market, () => true));
  let open = ordered.filter((sample) => sample.result.fault && isModelled(sample) && !explains([], sample));
  while (open.length > 0 && found.length < MOST_MISTAKES) {
    const wrong = open.slice(0, SAMPLES_TRIED);
    const fits = (added: readonly Mistake[], sample: Sample): boolean => explains([...found, ...added], sample);
    const best = (sets: readonly Mistake[][]): Mistake[] | undefined =>
      sets
        .map((set) => ({ set, score: wrong.filter((sample) => fits(set, sample)).length }))
        .filter(({ score }) => score >= Math.min(CONVINCING, wrong.length))
        .sort((a, b) => b.score - a.score)
        .find(({ set }) => ordered.every((sample) => open.includes(sample) || fits(set, sample) || !fits([], sample)))
        ?.set;
    const rest = catalogue.filter((mistake) => !found.includes(mistake));
    const pairs = (): Mistake[][] => {
      const probes = wrong.slice(0, 2).filter((sample) => workOf(sample) <= PAIR_WORK);
      return rest
        .flatMap((first, at) => rest.slice(at + 1).map((second) => [first, second]))
        .slice(0, MOST_PAIRS)
        .filter((pair) => probes.some((sample) => fits(pair, sample)));
    };
    const added = best(rest.map((each) => [each])) ?? best(pairs());
    if (!added) break;
    found.push(...added);
    open = open.filter((sample) => !explains(found, sample));
  }
  return found;
}
