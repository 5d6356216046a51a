/** From a violation to the record that reports and files hold. */

import { createHash } from "node:crypto";
import { ifExact } from "../arithmetic/field.js";
import { formatRational } from "../arithmetic/number-text.js";
import { rationals } from "../arithmetic/rational.js";
import { type Claim, checkCase, type Violation } from "../claims/claim.js";
import { MOST_STEPS } from "../claims/proofs/suspects.js";
import type { Target } from "../claims/target.js";
import { marketDocument, pastDocument, stateDocument } from "../market/document.js";
import type { Case } from "../market/state.js";
import { stepSizesOf } from "../mechanism/dynamics.js";
import { hasten } from "../minimiser/hasten.js";
import { MOST_AGENTS_ONE_BY_ONE, minimise, minimiseCrowd } from "../minimiser/minimise.js";
import { withOwnSchedule } from "../minimiser/schedule.js";
import { caseOfLead } from "./attempt.js";
import type { Lead } from "./batch.js";
import type { ClaimInfo, ClaimResult, Counterexample, Witness } from "./result.js";
import { FORMAT_VERSION } from "./version.js";

export const contentHash = (content: unknown): string =>
  createHash("sha256").update(JSON.stringify(content)).digest("hex");

/** Safe as a file's name. */
export const labelOf = (...parts: readonly string[]): string =>
  parts.map((part) => part.replace(/[^\w+=-]+/g, "-").slice(0, 60)).join(".");

/** A name made from what the case is, so that the same case is never saved twice. */
export function fileOf({ claim, reading, failure, market, state, definition }: Counterexample): string {
  const label = labelOf(claim, reading, failure);
  return `counterexamples/${label}.${contentHash([claim, reading, failure, market, state, ...(definition ? [definition] : [])]).slice(0, 10)}.json`;
}

export function claimInfo({ id, source, statement, tex, hypotheses, role, failures, restsOn = [] }: Claim): ClaimInfo {
  return { id, source, statement, tex, hypotheses, role, failures: Object.keys(failures), restsOn: [...restsOn] };
}

export const minimalWitnesses = (result: Pick<ClaimResult, "counterexample" | "otherCounterexamples">): Witness[] =>
  result.counterexample ? [result.counterexample, ...result.otherCounterexamples] : [];

/** Python needs the step sizes of the exact steps that a witness takes, and of a few after them. */
const THETAS_AHEAD = 3;

export function witnessOf(
  claim: Claim,
  subject: Case,
  target: Target,
  violation: Violation,
  rank: readonly number[],
  inFull: boolean,
): Witness {
  const { market, past } = subject;
  const { mechanism } = target;
  const { sentence, work, state = subject.state, python } = violation.explain();
  const counterexample: Counterexample = {
    formatVersion: FORMAT_VERSION,
    claim: claim.id,
    ...mechanism.identity,
    failure: violation.failure,
    title: claim.failures[violation.failure],
    claimed: `${target.claimant(claim)} that ${claim.statement}.`,
    observed: sentence,
    amount: formatRational(violation.amount),
    market: marketDocument(market),
    state: stateDocument(market, state),
    past: claim.cases.subject === "state" && past?.length ? past.map((step) => pastDocument(market, step)) : undefined,
    work: inFull ? work : [],
  };
  const measures = target.measure?.(claim, subject, violation);
  const witness = { file: fileOf(counterexample), ...counterexample, rank: [...rank], ...measures };
  if (!inFull) return witness;
  const thetas = (): string[] => {
    const schedule = stepSizesOf(rationals, mechanism, market);
    return Array.from({ length: Math.min(MOST_STEPS, state.n) + THETAS_AHEAD }, (_, at) =>
      formatRational(schedule(at + 1)),
    );
  };
  return { ...witness, python: { check: python, thetas: claim.cases.subject === "run" ? ifExact(thetas) : undefined } };
}

/** `leave` and `keep` take the case as it was found; the first without its measurements, the second without its arithmetic. */
export type Treatment = "minimise" | "leave" | "keep";

/** Rebuilds a lead's case, minimises it if asked, and confirms it by the literal equations. */
export async function examine(claim: Claim, target: Target, lead: Lead, treatment: Treatment): Promise<Witness> {
  const { mechanism } = target;
  const found = caseOfLead(claim, mechanism, lead);
  const staysTypical = claim.isTypical?.(found, mechanism);
  const stillFails = (candidate: Case): boolean => {
    if (staysTypical && !claim.isTypical?.(candidate, mechanism)) return false;
    const outcome = checkCase(claim, candidate, mechanism, lead.failure);
    return outcome.kind === "violated" && outcome.failure === lead.failure;
  };
  const stepsOf = (failing: Case): number =>
    (checkCase(claim, failing, mechanism) as Violation).explain().state?.n ?? 1;
  const options = { mechanism, subject: claim.cases.subject, stillFails };
  let subject = treatment === "minimise" ? await minimiseCrowd(found, options) : found;
  if (treatment === "minimise" && subject.market.agents.length <= MOST_AGENTS_ONE_BY_ONE) {
    subject = await minimise(subject, options);
    if (options.subject === "run") subject = await hasten(subject, options, stepsOf);
  }
  if (treatment === "minimise" && claim.cases.subject === "state")
    subject = withOwnSchedule(subject, mechanism).find(stillFails) ?? subject;
  const confirmed = checkCase(claim, subject, target.literal);
  if (confirmed.kind !== "violated" || confirmed.failure !== lead.failure) {
    throw new Error(`the literal equations do not confirm a violation of ${claim.id} that the fast path found`);
  }
  const measured = treatment === "leave" ? { ...target, measure: undefined } : target;
  return witnessOf(claim, subject, measured, confirmed, lead.rank, treatment !== "keep");
}
