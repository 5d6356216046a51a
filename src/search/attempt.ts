/** A claim's proof, and the lead that it leaves if it fails. */
import { ifExact } from "../arithmetic/field.js";
import { formatRational } from "../arithmetic/number-text.js";
import { builderOf, type Claim, checkCase, type Proof } from "../claims/claim.js";
import { isComplete } from "../claims/proofs/steps.js";
import { replayTape } from "../generators/draw.js";
import type { Case } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { CORPUS_TIER, type Lead } from "./batch.js";

export interface Attempt {
  readonly proof?: Proof;
  readonly leads: Lead[];
}

/** A suspect ranks after every drawn case. It depends on no seed or batch, so every shard has the same lead, and they merge to one. */
const RANK: Lead["rank"] = [CORPUS_TIER - 1, Number.MAX_SAFE_INTEGER];

function firstViolated(claim: Claim, mechanism: Mechanism): Lead[] {
  let suspect = 0;
  for (const build of claim.suspects?.(mechanism) ?? []) {
    const subject = ifExact(build);
    const outcome = subject && checkCase(claim, subject, mechanism, true);
    if (outcome?.kind === "violated")
      return [{ failure: outcome.failure, tape: [], suspect, amount: formatRational(outcome.amount), rank: RANK }];
    suspect++;
  }
  return [];
}

export function attemptProof(claim: Claim, mechanism: Mechanism): Attempt {
  const proof = claim.prove?.(mechanism);
  return { proof, leads: (!isComplete(proof) && ifExact(() => firstViolated(claim, mechanism))) || [] };
}

export function caseOfLead(claim: Claim, mechanism: Mechanism, { tape, suspect }: Lead): Case {
  let skipped = 0;
  for (const build of suspect === undefined ? [] : (claim.suspects?.(mechanism) ?? []))
    if (skipped++ === suspect) return build() as Case;
  return replayTape(builderOf(claim.cases, mechanism), tape).value;
}
