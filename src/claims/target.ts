import { oneOf } from "../market/nearest-name.js";
import type { Case } from "../market/state.js";
import { type Identity, literalOf, type Mechanism } from "../mechanism/mechanism.js";
import type { Claim, Violation } from "./claim.js";
import { GENERAL_CLAIMS } from "./index.js";
/** A change to a mechanism itself that might mend a claim. */
export interface Alteration {
  readonly id: string;
  readonly text: string;
  readonly kind: "misprint" | "redesign";
}

/** A mechanism to be audited, with all that the search and the reports need to know of it. */
export interface Target {
  readonly mechanism: Mechanism;
  /** The same by its literal equations. Every counterexample is confirmed against it. */
  readonly literal: Mechanism;
  readonly claims: readonly Claim[];
  /** Who makes the claims, as in "The paper claims that …". */
  readonly claimant: (claim: Claim) => string;
  /** Absent where nothing is known that might mend a refuted claim. */
  readonly mends?: {
    readonly alterations: readonly Alteration[];
    readonly altered: (ids: readonly string[]) => Mechanism;
  };
  /** Python that its claims' snippets call, beyond report/python-library.ts. A function here replaces one of that name. */
  readonly python?: string;
  /** Further measurements on a witness, as fields of its record. */
  readonly measure?: (claim: Claim, subject: Case, violation: Violation) => object;
}

/** Finds the target that a flag, a saved file or another thread names. */
export type TargetFinder = (identity: Identity) => Target;

/** A mechanism that is known only by its definition. */
export function generalTarget(mechanism: Mechanism): Target {
  return { mechanism, literal: literalOf(mechanism), claims: GENERAL_CLAIMS, claimant: () => "The claim is" };
}

export function claimOf(claims: readonly Claim[], id: string): Claim {
  const ids = claims.map((claim) => claim.id);
  return claims[ids.indexOf(oneOf("claim", id, ids))];
}
