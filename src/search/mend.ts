/** What would mend a refuted claim: the smallest sets of alterations and amendments under which it survives a search. */

import { type Amendment, builderOf, type CaseSource, type Claim, checkCase } from "../claims/claim.js";
import { isComplete } from "../claims/proofs/steps.js";
import type { Alteration, Target } from "../claims/target.js";
import type { Drawn } from "../generators/draw.js";
import type { Case } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { drawBatch } from "./batch.js";
import type { Mend } from "./result.js";
import { isConclusive, LEAST_CASES } from "./tally.js";

type Change = Alteration | Amendment;

function* subsets<T>(items: readonly T[], size: number): Iterable<T[]> {
  if (size === 0) yield [];
  else
    for (const [at, item] of items.entries())
      for (const rest of subsets(items.slice(at + 1), size - 1)) yield [item, ...rest];
}

/** One mechanism's cases, drawn as they are needed. Claims that share them also share the judges' work on them. */
interface Trial {
  readonly mechanism: Mechanism;
  readonly caseAt: (index: number) => Case;
}

export function trialsFor(source: CaseSource, seed: number): (mechanism: Mechanism) => Trial {
  const known = new Map<string, Trial>();
  return (mechanism) => {
    const batches: (() => Drawn<Case>)[][] = [];
    const key = source.reads?.(mechanism) ?? mechanism.name;
    const caseAt = (index: number): Case => {
      const batch = Math.floor(index / source.batch);
      batches[batch] ??= [...drawBatch(source, builderOf(source, mechanism), { seed, batch, size: source.batch })];
      return batches[batch][index % source.batch]().value;
    };
    const trial = known.get(key) ?? { mechanism, caseAt };
    known.set(key, trial);
    return trial;
  };
}

/** Long runs stop once the undecided lead those in favour by this many. */
const HOPELESS_LEAD = 8;

/** A set is `unsupported` if it leaves no counterexample, but too few cases in favour; `untestable` if it could leave none. */
type Fate = "falls" | "unsupported" | "untestable" | "survives";

const fateOf = (supported: boolean): Fate => (supported ? "survives" : "unsupported");

/** `culprits` are the cases that sank earlier sets, with their places. Those go first, since most sets fall to the same few. */
function tryOut(claim: Claim, { mechanism, caseAt }: Trial, cases: number, culprits: Map<Case, number>): Fate {
  if (claim.irrefutable?.(mechanism)) return isComplete(claim.prove?.(mechanism)) ? "survives" : "untestable";
  const open: Case[] = [];
  let decided = 0;
  const suspects = new Set(culprits.values());
  for (const [at, index] of [...new Set([...suspects, ...Array(cases).keys()])].entries()) {
    // A proof costs less than the rest of the cases, and says more.
    if (at === suspects.size && at > 0 && isComplete(claim.prove?.(mechanism))) return "survives";
    const outcome = checkCase(claim, caseAt(index), mechanism, decided >= LEAST_CASES && decided >= open.length);
    if (outcome.kind === "violated") {
      culprits.set(caseAt(index), index);
      return "falls";
    }
    if (outcome.kind === "holds") decided++;
    if (outcome.kind === "undecided") open.push(caseAt(index));
  }
  if (!claim.scout) return fateOf(isConclusive({ cases: decided, undecided: { open: open.length } }));
  // A long run cannot refute, so only as many are made as it takes to tell whether runs support the claim.
  let [inFavour, undecided] = [0, 0];
  for (const subject of open) {
    if (inFavour >= LEAST_CASES / 2 && inFavour >= undecided) return "survives";
    if (undecided - inFavour >= HOPELESS_LEAD) return "unsupported";
    const { kind } = claim.scout(subject, mechanism);
    if (kind === "holds") inFavour++;
    if (kind === "undecided") undecided++;
  }
  return fateOf(isConclusive({ cases: decided + inFavour, undecided: { undecided } }));
}

/** The most forgiving first. */
const CAUSES = [
  ["misprint", "misprint"],
  ["argument", "slip in a proof"],
  ["hypothesis", "missing hypothesis"],
  ["redesign", "fault of the mechanism"],
] as const satisfies readonly [Change["kind"], Mend["cause"]][];

const gravityOf = (set: readonly Change[]): number =>
  Math.max(...set.map((change) => CAUSES.findIndex(([kind]) => kind === change.kind)));

function smallestSets(changes: readonly Change[], suffices: (set: readonly Change[]) => boolean): Change[][] {
  for (let size = 1; size <= changes.length; size++) {
    const sets = [...subsets(changes, size)].filter(suffices);
    if (sets.length > 0) return sets;
  }
  return [];
}

const textsOf = (set: readonly Change[]): string[] => set.map(({ text }) => text);

/** Whether some case fails in this way. */
const failsBy = (failure: string, claim: Claim, { mechanism, caseAt }: Trial, cases: number): boolean =>
  [...Array(cases).keys()].some((index) => {
    const outcome = checkCase(claim, caseAt(index), mechanism, failure);
    return outcome.kind === "violated" && outcome.failure === failure;
  });

export function findMend(
  claim: Claim,
  { alterations, altered }: NonNullable<Target["mends"]>,
  trials: (mechanism: Mechanism) => Trial,
  cases: number,
): Mend {
  const changes: Change[] = [...alterations, ...(claim.amendments ?? [])];
  const changed = (set: readonly Change[]): [Claim, Trial] => {
    const switched = altered(set.flatMap((change) => ("apply" in change ? [] : [change.id])));
    return [set.reduce((next, change) => ("apply" in change ? change.apply(next) : next), claim), trials(switched)];
  };
  const culprits = new Map<Case, number>();
  const fates = new Map<string, Fate>();
  const fateUnder = (set: readonly Change[]): Fate => {
    const [amended, trial] = changed(set);
    const own = fates.get(`${textsOf(set)}`) ?? tryOut(amended, trial, cases, culprits);
    // Each mechanism draws cases of its own, and another's counterexample may be one that these lack.
    const sinks = (subject: Case): boolean => checkCase(amended, subject, trial.mechanism, true).kind === "violated";
    const fate = own !== "falls" && [...culprits.keys()].some(sinks) ? "falls" : own;
    fates.set(`${textsOf(set)}`, fate);
    return fate;
  };
  const smallestWith = (fate: Fate, among: readonly Change[]): Change[][] => {
    const sets = smallestSets(among, (set) => fateUnder(set) === fate);
    // A counterexample that was met after a set had passed may sink it yet.
    return sets.every((set) => fateUnder(set) === fate) ? sets : smallestWith(fate, among);
  };
  // If these cases do not refute the claim as it stands, their sparing a changed one would mean nothing.
  if (fateUnder([]) !== "falls") return { cause: "undetermined", smallest: [], cases };
  const smallest = smallestWith("survives", changes);
  // Fair to the author: the mechanism is blamed only if a counterexample outlasts everything short of changing it.
  const mild = changes.filter(({ kind }) => kind !== "redesign");
  const surviving = smallestWith("survives", mild);
  const [unsupported] = surviving.length > 0 ? [] : smallestWith("unsupported", mild);
  const [untestable] = smallest.length > 0 ? [] : smallestWith("untestable", changes);
  const sets = [...new Map([...smallest, ...surviving].map((set) => [`${textsOf(set)}`, set])).values()];
  const tried = [...sets, unsupported, untestable].filter((set) => set !== undefined);
  // A line of a proof that stays false however the mechanism is changed is no fault of the mechanism.
  const unmended = claim.role === "step" ? "slip in a proof" : "fault of the mechanism";
  const cause = tried.length > 0 ? CAUSES[Math.min(...tried.map(gravityOf))][1] : unmended;

  // A finding is filed by the counterexample that it shows first, which may be a misprint's alone.
  const misprints = cause === "misprint" ? [] : changes.filter(({ kind }) => kind === "misprint");
  const failures = misprints.length > 0 && Object.keys(claim.failures).length > 1 ? Object.keys(claim.failures) : [];
  const shown = failures.find((failure) => failsBy(failure, ...changed([]), cases));
  const removes = (set: readonly Change[]): boolean => shown !== undefined && !failsBy(shown, ...changed(set), cases);
  const [corrections] = removes(misprints) ? smallestSets(misprints, removes) : [];
  const [amended, { mechanism }] = changed(untestable ?? []);
  return {
    cause: corrections ? "misprint" : cause,
    smallest: sets.map(textsOf),
    ...(unsupported && { unsupported: textsOf(unsupported) }),
    ...(untestable && { untestable: { changes: textsOf(untestable), why: amended.irrefutable?.(mechanism) ?? "" } }),
    ...(corrections && { behindMisprint: { changes: textsOf(corrections), cause } }),
    cases,
  };
}
