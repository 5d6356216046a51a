import fc from "fast-check";
import type { CaseSource } from "../claims/claim.js";
import { type Draw, type Drawn, TapeArbitrary } from "../generators/draw.js";
import type { Case } from "../market/state.js";
import type { Reading } from "../paper/reading.js";
import { PASSES } from "./passes/index.js";
import { caseOf, type Sheet, sheetOf } from "./sheet.js";
import { compareKeys, simplicityKey } from "./simplicity.js";
import { smallestSheets } from "./smallest.js";

/** Whether a case meets the hypotheses and fails in the same way as the one found. */
export type StillFails = (subject: Case) => boolean | Promise<boolean>;

export interface Minimising {
  readonly reading: Reading;
  readonly subject: CaseSource["subject"];
  readonly stillFails: StillFails;
  /** The most cases to try. A count, unlike a time limit, gives the same result on every machine. */
  readonly attempts?: number;
}

const DEFAULT_ATTEMPTS = 4000;
/** fast-check's share. Its candidates are as large as the case found, so each costs many of the later ones. */
const TAPE_SHRINKS = 20;

/** fast-check's shrink, on the choices that built the case. */
export async function shrinkDrawn(
  build: (draw: Draw) => Case,
  drawn: Drawn<Case>,
  stillFails: StillFails,
): Promise<Case> {
  const property = fc.asyncProperty(
    fc.limitShrink(new TapeArbitrary(build), TAPE_SHRINKS),
    async ({ value }) => !(await stillFails(value)),
  );
  const { counterexample, errorInstance } = await fc.check(property, { examples: [[drawn]], numRuns: 1, seed: 0 });
  // fast-check takes a thrown error for a failure, and would slide to whatever caused it.
  const shrunk = counterexample?.[0].value;
  return shrunk && (errorInstance === null || (await stillFails(shrunk))) ? shrunk : drawn.value;
}

/** The simplest case, by `simplicityKey`, that the passes reach from a failing one. */
export async function minimise(
  found: Case,
  { reading, subject, stillFails, attempts = DEFAULT_ATTEMPTS }: Minimising,
): Promise<Case> {
  let best = { found, sheet: sheetOf(found), key: simplicityKey(sheetOf(found)) };
  let left = attempts;
  const tried = new Set<string>();

  async function takeFirst(proposals: Iterable<Sheet>): Promise<boolean> {
    for (const proposal of proposals) {
      if (left <= 0) break;
      if (subject === "run" && proposal.sizes.n > 1) continue;
      if (compareKeys(simplicityKey(proposal), best.key) >= 0) continue;
      const candidate = caseOf(proposal, subject);
      if (!candidate) continue;
      // A run's state is rebuilt from its market, so the order is applied to what was really built.
      const sheet = sheetOf(candidate);
      const key = simplicityKey(sheet);
      const { gamma, maxPrice } = sheet.parameters;
      const fingerprint = `${key} ${gamma.toFraction()} ${maxPrice.toFraction()} ${sheet.goods.map(({ capacity }) => capacity.toFraction())}`;
      if (compareKeys(key, best.key) >= 0 || tried.has(fingerprint)) continue;
      tried.add(fingerprint);
      left--;
      if (!(await stillFails(candidate))) continue;
      best = { found: candidate, sheet, key };
      return true;
    }
    return false;
  }

  if (attempts >= DEFAULT_ATTEMPTS) await takeFirst(smallestSheets());
  for (let improved = true; improved; ) {
    improved = false;
    for (const pass of PASSES) while (await takeFirst(pass(best.sheet, reading))) improved = true;
  }
  return best.found;
}
