import type { Case } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import type { Pass } from "./passes/index.js";
import { PASSES } from "./passes/index.js";
import type { Margins } from "./refit.js";
import { marginsOf, refitted } from "./refit.js";
import { caseOf, type Sheet, sheetOf } from "./sheet.js";
import { compareKeys, simplicityKey } from "./simplicity.js";
import { smallestSheets } from "./smallest.js";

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

/**
 * Yields ever simpler cases to try, and is told of each whether it still fails. Returns the simplest that did, by
 * `simplicityKey`.
 */
export function* simplerCases(
  found: Case,
  { mechanism, subject, attempts = DEFAULT_ATTEMPTS }: Omit<Minimising, "stillFails">,
): Generator<Case, Case, boolean> {
  const measured = (candidate: Case): { found: Case; sheet: Sheet; key: number[]; margins?: Margins } => {
    const sheet = sheetOf(candidate);
    return { found: candidate, sheet, key: simplicityKey(sheet) };
  };
  let best = measured(found);
  let left = attempts;
  const tried = new Set<string>();

  /** Whether the proposal, or its refitted form, became the best. */
  function* attempt(proposal: Sheet, refits: boolean): Generator<Case, boolean, boolean> {
    if (compareKeys(simplicityKey(proposal), best.key) >= 0) return false;
    const candidate = caseOf(proposal, mechanism, subject);
    if (!candidate) return false;
    // A state is rebuilt from its market and its history, so the order is applied to what was really built.
    const next = measured(candidate);
    const { gamma, maxPrice } = next.sheet.parameters;
    const numbers = [gamma, maxPrice, candidate.state.theta, ...next.sheet.goods.map(({ capacity }) => capacity)];
    const fingerprint = `${next.key} ${numbers.map((number) => number.toFraction())}`;
    if (compareKeys(next.key, best.key) >= 0 || tried.has(fingerprint)) return false;
    tried.add(fingerprint);
    left--;
    if (yield candidate) {
      best = next;
      return true;
    }
    if (!refits) return false;
    best.margins ??= marginsOf(best.sheet, best.found, mechanism);
    const shifted = refitted(next.sheet, marginsOf(next.sheet, candidate, mechanism), best.margins);
    return shifted !== undefined && (yield* attempt(shifted, false));
  }

  function* takeFirst({ propose, refits }: Pass): Generator<Case, boolean, boolean> {
    for (const proposal of propose(best.sheet)) {
      if (left <= 0) break;
      if (yield* attempt(proposal, refits ?? false)) return true;
    }
    return false;
  }

  if (attempts >= DEFAULT_ATTEMPTS) yield* takeFirst({ propose: smallestSheets });
  for (let improved = true; improved; ) {
    improved = false;
    for (const pass of PASSES) while (yield* takeFirst(pass)) improved = true;
  }
  return best.found;
}

/** The simplest case that the passes reach from a failing one. */
export async function minimise(found: Case, options: Minimising): Promise<Case> {
  const cases = simplerCases(found, options);
  for (let next = cases.next(false); ; next = cases.next(await options.stillFails(next.value))) {
    if (next.done) return next.value;
  }
}
