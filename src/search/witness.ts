/** From a violation to the record that reports and files hold. */
import { createHash } from "node:crypto";
import { ifExact } from "../arithmetic/field.js";
import { formatRational } from "../arithmetic/number-text.js";
import { rationals } from "../arithmetic/rational.js";
import type { Claim, Violation } from "../claims/claim.js";
import { type Draw, replayTape } from "../generators/draw.js";
import { marketDocument, stateDocument } from "../market/document.js";
import { solveOptimum } from "../market/optimum/optimum.js";
import { type Case, scheduleOf } from "../market/state.js";
import { literalMechanism, type Mechanism } from "../mechanism/mechanism.js";
import { repulsionThreshold } from "../paper/certificates/threshold.js";
import { readingName } from "../paper/reading.js";
import type { Lead } from "./batch.js";
import { minimise, shrinkDrawn } from "./minimise.js";
import type { ClaimInfo, ClaimResult, Counterexample, Witness } from "./result.js";
import { sensitivityOf } from "./sensitivity.js";
import { FORMAT_VERSION } from "./version.js";

export const contentHash = (content: unknown): string =>
  createHash("sha256").update(JSON.stringify(content)).digest("hex");

/** A name made from what the case is, so that the same case is never saved twice. */
export function fileOf({ claim, reading, failure, market, state }: Counterexample): string {
  const label = [claim, reading, failure].map((part) => part.replace(/[^\w+=-]+/g, "-").slice(0, 60)).join(".");
  return `counterexamples/${label}.${contentHash([claim, reading, failure, market, state]).slice(0, 10)}.json`;
}

export const claimInfo = ({
  id,
  source,
  statement,
  tex,
  hypotheses,
  role,
  failures,
  restsOn = [],
}: Claim): ClaimInfo => ({
  id,
  source,
  statement,
  tex,
  hypotheses,
  role,
  failures: Object.keys(failures),
  restsOn: [...restsOn],
});

export const minimalWitnesses = ({
  counterexample,
  otherCounterexamples,
}: Pick<ClaimResult, "counterexample" | "otherCounterexamples">): Witness[] =>
  counterexample ? [counterexample, ...otherCounterexamples] : [];

/** Python needs the step sizes of the few exact steps that a witness takes. */
const THETAS_KEPT = 8;

export function witnessOf(
  claim: Claim,
  subject: Case,
  mechanism: Mechanism,
  violation: Violation,
  rank: readonly number[],
  inFull: boolean,
): Witness {
  const { market } = subject;
  const { sentence, work, state = subject.state, python } = violation.explain();
  const counterexample: Counterexample = {
    formatVersion: FORMAT_VERSION,
    claim: claim.id,
    reading: readingName(mechanism.reading),
    failure: violation.failure,
    title: claim.failures[violation.failure],
    claimed: `${claim.role === "variant" ? "The mended claim is" : "The paper claims"} that ${claim.statement}.`,
    observed: sentence,
    amount: formatRational(violation.amount),
    market: marketDocument(market),
    state: stateDocument(market, state),
    work: inFull ? work : [],
  };
  const witness = {
    file: fileOf(counterexample),
    ...counterexample,
    rank: [...rank],
    sensitivity: sensitivityOf(claim, subject, mechanism),
  };
  const threshold =
    violation.failure === "optimum-repels"
      ? repulsionThreshold(mechanism.reading, market, solveOptimum(market))
      : undefined;
  if (!inFull) return { ...witness, threshold };
  const schedule = scheduleOf(rationals, market);
  const thetas = () =>
    Array.from({ length: Math.min(THETAS_KEPT, state.n + 3) }, (_, at) => formatRational(schedule(at + 1)));
  return {
    ...witness,
    threshold,
    python: { check: python, thetas: claim.cases.subject === "run" ? ifExact(thetas) : undefined },
  };
}

export type Treatment = "minimise" | "minimise-briefly" | "keep";

const BRIEF_ATTEMPTS = 60;

/** Rebuilds a lead's case, minimises it if asked, and confirms it by the literal equations. */
export async function examine(claim: Claim, mechanism: Mechanism, lead: Lead, treatment: Treatment): Promise<Witness> {
  const { reading } = mechanism;
  const build = (draw: Draw): Case => claim.cases.draw(draw, reading);
  const drawn = replayTape(build, lead.tape);
  const staysTypical = claim.isTypical?.(drawn.value);
  const stillFails = (candidate: Case): boolean => {
    if (staysTypical && !claim.isTypical?.(candidate)) return false;
    const outcome = claim.check(candidate, mechanism, true);
    return outcome.kind === "violated" && outcome.failure === lead.failure;
  };
  let subject = treatment === "minimise" ? await shrinkDrawn(build, drawn, stillFails) : drawn.value;
  if (treatment !== "keep") {
    const attempts = treatment === "minimise" ? undefined : BRIEF_ATTEMPTS;
    subject = await minimise(subject, { reading, subject: claim.cases.subject, stillFails, attempts });
  }
  const confirmed = claim.check(subject, {
    ...literalMechanism(reading, mechanism.equations),
    stepper: mechanism.stepper,
  });
  if (confirmed.kind !== "violated" || confirmed.failure !== lead.failure) {
    throw new Error(`the literal equations do not confirm a violation of ${claim.id} that the fast path found`);
  }
  return witnessOf(claim, subject, mechanism, confirmed, lead.rank, treatment !== "keep");
}
