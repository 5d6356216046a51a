/** Explains an implementation's wrong numbers as the reference plus mistakes from the catalogue. */
import { NoValueError } from "../arithmetic/field.js";
import { type Rational, toDouble } from "../arithmetic/rational.js";
import { pairsOf } from "../claims/support/pairs.js";
import { InputError } from "../market/input-error.js";
import { everyTerm } from "../market/market.js";
import { type Case, mapState, tablesOf } from "../market/state.js";
import { lastPlace } from "./allowance.js";
import type { Op } from "./candidate.js";
import { agentLeeways, isSmall, taxTolerances } from "./compare-taxes.js";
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

/** Whether the catalogue can be tried on this case in reasonable time. */
const isModelled = ({ subject: { market }, result }: Sample): boolean =>
  isSmall(market) && (result.taxes !== undefined || (result.step !== undefined && everyTerm(market, () => true)));

/** A number, and how far rounding may have moved it. */
interface Rough {
  readonly value: number;
  readonly near: number;
}

/** What the model gives, in the order of `numbersOf`. A mistake may make a tax's terms far larger, and their rounding too. */
function numbersBy(model: Model, { allowance }: Judging, { subject, result }: Sample): Rough[] {
  const [{ market }, state] = [subject, mapState(subject.state, toDouble)];
  if (!result.taxes)
    return tablesOf(stepBy(model, market, state)).flatMap(([, table]) =>
      table.flat().map((value) => ({ value, near: 0 })),
    );
  const leeways = agentLeeways(subject, model.mechanism, allowance);
  return taxesBy(model, market, state).map((value, agent) => ({ value, near: leeways[agent].allowed }));
}

/** The implementation's numbers. */
function targetsOf({ reference: { mechanism }, allowance }: Judging, sample: Sample): Rough[] {
  const { subject, result } = sample;
  const closeness = Math.max(STEP_CLOSENESS, allowance.tolerance ?? 0, allowance.inputs ?? 0);
  const ranges = result.step && rangesOf(mechanism, subject);
  const sizes = ranges
    ? mechanism.definition.variables.flatMap((_, at) =>
        pairsOf(subject.market).map(({ good }) => closeness * ranges[good][at]),
      )
    : taxTolerances(subject, mechanism, allowance, result.taxes ?? []);
  return numbersOf(sample).map((number, at) => {
    const value = toDouble(number);
    return {
      value,
      near: sizes[at] + (ranges ? closeness * Math.abs(value) + lastPlace(number, allowance) : 0),
    };
  });
}

export interface Explainer {
  /** Whether the reference with these mistakes gives the implementation's numbers on this case. */
  readonly explains: (mistakes: readonly Mistake[], sample: Sample) => boolean;
  /** Whether one more mistake changes any number on this case. */
  readonly matters: (mistakes: readonly Mistake[], added: Mistake, sample: Sample) => boolean;
}

/** Builds each model once, and runs it on each case once. */
export function explainer(op: Op, judging: Judging): Explainer {
  const { mechanism, mistakes: catalogue } = judging.reference;
  const models = new Map<string, { model?: Model; numbers: WeakMap<Case, Rough[]> }>();
  const targets = new WeakMap<Case, Rough[]>();

  function modelled(mistakes: readonly Mistake[], sample: Sample): Rough[] | undefined {
    // The catalogue's order is the order in which edits can be made one after another.
    const ordered = catalogue[op].filter((mistake) => mistakes.includes(mistake));
    const key = ordered.map(({ id }) => id).join();
    const entry = models.get(key) ?? { numbers: new WeakMap() };
    models.set(key, entry);
    try {
      entry.model ??= modelOf(mechanism, ordered);
      if (!entry.numbers.has(sample.subject))
        entry.numbers.set(sample.subject, numbersBy(entry.model, judging, sample));
      return entry.numbers.get(sample.subject);
    } catch (error) {
      // An edit may leave a formula that the format refuses, or that divides by zero.
      if (error instanceof InputError || error instanceof NoValueError) return undefined;
      throw error;
    }
  }

  return {
    explains: (mistakes, sample) => {
      const numbers = isModelled(sample) && modelled(mistakes, sample);
      if (!numbers) return false;
      const wanted = targets.get(sample.subject) ?? targetsOf(judging, sample);
      targets.set(sample.subject, wanted);
      return wanted.every(({ value, near }, at) => Math.abs(numbers[at].value - value) <= near + numbers[at].near);
    },
    matters: (mistakes, added, sample) => {
      const before = modelled(mistakes, sample);
      return modelled([...mistakes, added], sample)?.some(({ value }, at) => value !== before?.[at].value) ?? false;
    },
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
export function diagnose(
  catalogue: readonly Mistake[],
  { explains, matters }: Explainer,
  samples: readonly Sample[],
): Mistake[] {
  const ordered = samples.filter(hasNumbers).sort((a, b) => workOf(a) - workOf(b));
  const found: Mistake[] = [];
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
    const pairs = (): Mistake[][] =>
      wrong
        .slice(0, 2)
        .filter((sample) => workOf(sample) <= PAIR_WORK)
        .flatMap((sample) => {
          const showing = rest.filter((mistake) => matters(found, mistake, sample));
          const all = showing.flatMap((first, at) => showing.slice(at + 1).map((second) => [first, second]));
          return all.slice(0, MOST_PAIRS).filter((pair) => fits(pair, sample));
        });
    const added = best(rest.map((each) => [each])) ?? best(pairs());
    if (!added) break;
    found.push(...added);
    open = open.filter((sample) => !explains(found, sample));
  }
  return found;
}
