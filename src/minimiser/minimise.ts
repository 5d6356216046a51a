import { onceEach } from "../arithmetic/once.js";
import type { Rational } from "../arithmetic/rational.js";
import type { Case } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { CROWD_PASSES, PASSES, type Pass } from "./passes/index.js";
import { dropAgents } from "./passes/structure.js";
import { type Margins, marginsOf, refitted } from "./refit.js";
import { resettled, roundEverything } from "./resettle.js";
import { caseOf, type Sheet, sheetOf } from "./sheet.js";
import { compareKeys, simplicityKey } from "./simplicity.js";
import { smallestProfiles, smallestSheets } from "./smallest.js";

/** Whether a case meets the hypotheses and fails in the same way as the one found. */
export type StillFails = (subject: Case) => boolean | Promise<boolean>;

export interface Minimising {
  readonly mechanism: Mechanism;
  /** Whether the failure is in the state, or in the run from the market's start. */
  readonly subject: "state" | "run";
  readonly stillFails: StillFails;
  /** The most cases to try. A count, unlike a time limit, gives the same result on every machine. */
  readonly attempts?: number;
}

const DEFAULT_ATTEMPTS = 4000;
/** Of those, the edits after which the bids are solved for again. */
const MOST_RESETTLED = 600;

/** A case, with its place in the order of `simplicityKey`. */
export interface Measured {
  readonly found: Case;
  readonly sheet: Sheet;
  readonly key: readonly number[];
  /** The cases already proposed on the way here, which need no second try. */
  readonly tried: Set<string>;
}

export function startOf(found: Case, tried = new Set<string>()): Measured {
  const sheet = sheetOf(found);
  return { found, sheet, key: simplicityKey(sheet), tried };
}

export const TABLE_PASS: Pass = { propose: smallestSheets };

/** The table's cases are built once for a mechanism, so that claims also share their work on them. */
const tableOf = (subject: Minimising["subject"]) =>
  onceEach((mechanism: Mechanism) =>
    smallestSheets()
      .flatMap((sheet) => caseOf(sheet, mechanism, subject) ?? [])
      .map((found) => startOf(found)),
  );
const TABLES = { state: tableOf("state"), run: tableOf("run") };

/** The legal cases, each simpler than `from`, that one pass proposes. */
export function* proposals(
  from: Measured,
  { propose, refits, resettles }: Pass,
  { mechanism, subject }: Pick<Minimising, "mechanism" | "subject">,
): Generator<Measured> {
  function built(proposal: Sheet): Measured | undefined {
    const candidate = compareKeys(simplicityKey(proposal), from.key) < 0 && caseOf(proposal, mechanism, subject);
    // A state is rebuilt from its market and its history, so the order is applied to what was really built.
    const next = candidate ? startOf(candidate, from.tried) : undefined;
    if (!next || compareKeys(next.key, from.key) >= 0) return undefined;
    const { parameters, sizes, goods } = next.sheet;
    const numbers = [parameters.gamma, parameters.maxPrice, sizes.theta, ...goods.map(({ capacity }) => capacity)];
    const fingerprint = `${next.key} ${numbers.map((number) => number.toFraction())}`;
    return from.tried.size < from.tried.add(fingerprint).size ? next : undefined;
  }

  if (propose === smallestSheets) {
    for (const entry of TABLES[subject](mechanism))
      if (compareKeys(entry.key, from.key) < 0) yield { ...entry, tried: from.tried };
    return;
  }
  const form = subject === "run" ? "step" : "ownTax";
  let margins: Margins | undefined;
  function refit(sheet: Sheet, found: Case): Sheet | undefined {
    margins ??= marginsOf(from.sheet, from.found, mechanism, form);
    return refitted(sheet, marginsOf(sheet, found, mechanism, form), margins);
  }

  for (const proposal of propose(from.sheet)) {
    if (resettles) {
      if (compareKeys(simplicityKey(proposal), from.key) >= 0) continue;
      for (const sheet of resettled(proposal, mechanism, refit)) yield* [built(sheet) ?? []].flat();
      continue;
    }
    const next = built(proposal);
    if (next) yield next;
    const shifted = next && (refits === true || refits === subject) && refit(next.sheet, next.found);
    const again = shifted && built(shifted);
    if (again) yield again;
  }
}

/** A witness with only such numbers is left as it is, to spare the solver. */
const isShort = ({ n, d }: Rational): boolean => n <= 1000n && d <= 1000n;

function needsSolver({ market, state }: Case): boolean {
  const { gamma, maxPrice } = market.parameters;
  return ![gamma, maxPrice, state.theta, ...state.x.flat(), ...state.p.flat()].every(isShort);
}

/** The simplest case that the passes reach from a failing one. */
export async function minimise(found: Case, options: Minimising, passes: readonly Pass[] = PASSES): Promise<Case> {
  const { stillFails, attempts = DEFAULT_ATTEMPTS } = options;
  let best = startOf(found);
  let left = attempts;

  async function takeFirst(pass: Pass): Promise<boolean> {
    for (const next of left > 0 ? proposals(best, pass, options) : []) {
      if (left-- <= 0) break;
      if (!(await stillFails(next.found))) continue;
      best = next;
      return true;
    }
    return false;
  }

  const isThorough = attempts >= DEFAULT_ATTEMPTS;
  let solvesLeft = isThorough && options.subject === "state" ? MOST_RESETTLED : 0;
  const solving = ({ propose }: Pass): Pass => ({
    resettles: true,
    *propose(sheet) {
      for (const proposal of propose(sheet)) if (solvesLeft-- > 0) yield proposal;
    },
  });

  if (isThorough) await takeFirst(TABLE_PASS);
  for (let improved = true; improved; ) {
    improved = false;
    for (const pass of passes) while (await takeFirst(pass)) improved = true;
    for (const pass of [
      { propose: smallestProfiles },
      { propose: dropAgents },
      { propose: roundEverything },
      ...PASSES,
    ])
      if (!improved && solvesLeft > 0 && needsSolver(best.found)) improved = await takeFirst(solving(pass));
  }
  return best.found;
}

/** Markets are drawn with at most so many agents, unless a proof or a formula asks for more. */
const LARGEST_USUAL = 12;
/** Past this, only the passes for a crowd are affordable. */
export const MOST_AGENTS_ONE_BY_ONE = 150;
/** The agents of all the crowds that are tried. */
const CROWD_WORK = 300_000;

/** A large market with fewer agents, fewer kinds of them and rounder numbers, in a time linear in its size. */
export async function minimiseCrowd(found: Case, options: Minimising): Promise<Case> {
  const { length } = found.market.agents;
  const attempts = Math.min(DEFAULT_ATTEMPTS / 4, Math.ceil(CROWD_WORK / length));
  return length > LARGEST_USUAL ? await minimise(found, { ...options, attempts }, CROWD_PASSES) : found;
}
