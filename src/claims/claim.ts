import type { Rational } from "../arithmetic/rational.js";
import type { Draw } from "../generators/draw.js";
import { withDefinedMemory } from "../generators/states.js";
import type { Case, State } from "../market/state.js";
import { UndefinedTermError } from "../mechanism/algebra/expansion.js";
import type { Mechanism } from "../mechanism/mechanism.js";

/** Arithmetic to follow by hand. `marked` is the row and column of the offending number. */
export interface WorkTable {
  title: string;
  columns: string[];
  rows: string[][];
  marked?: [number, number];
}

export interface Explanation {
  /** What happened, with the numbers. */
  readonly sentence: string;
  readonly work: WorkTable[];
  /** The state at which the violation shows, if the dynamics had to run to it. */
  readonly state?: State;
  /** Python that re-derives the violation with the functions of report/python-library.ts. */
  readonly python: string;
}

/** Figures measured on one case; reports give their spread. Those that are not finite are left out. */
export type Measures = Readonly<Record<string, number>>;

/** Established in exact or outward-rounded arithmetic. */
export interface Violation {
  readonly kind: "violated";
  /** A key of the claim's `failures`. The minimiser keeps it the same. */
  readonly failure: string;
  /** How large the violation is; positive. */
  readonly amount: Rational;
  readonly explain: () => Explanation;
}

export type Outcome =
  | { readonly kind: "outside" }
  | { readonly kind: "undecided"; readonly why: string; readonly measures?: Measures }
  | { readonly kind: "holds"; readonly measures?: Measures }
  | Violation;

/** The case does not meet the claim's hypotheses. */
export const OUTSIDE: Outcome = { kind: "outside" };
export const HOLDS: Outcome = { kind: "holds" };
export const undecided = (why: string): Outcome => ({ kind: "undecided", why });
/** Why a case is undecided, where it proves nothing but tells against the claim. A few such stand in the way of a pass. */
export const ADVERSE = "the run stalled short of the optimum, or kept swinging";
export const violated = (failure: string, amount: Rational, explain: () => Explanation): Violation => ({
  kind: "violated",
  failure,
  amount: amount.abs(),
  explain,
});

/** The outcome, with more for its script to confirm if it is a violation. */
export function withPython(outcome: Outcome, further: string): Outcome {
  if (outcome.kind !== "violated") return outcome;
  const explain = (): Explanation => {
    const explanation = outcome.explain();
    return { ...explanation, python: `${explanation.python}\n${further}` };
  };
  return { ...outcome, explain };
}

/** Where a claim's cases come from. Claims with the same source see the same cases, and share the work on them. */
export interface CaseSource<M extends Mechanism = Mechanism> {
  readonly id: string;
  /** Whether a check reads the case's state, or runs the dynamics from the market's start. */
  readonly subject: "state" | "run";
  /** The number of cases when the user names none. */
  readonly runs: number;
  /** Cases are drawn in batches of this size, each from its own seed. */
  readonly batch: number;
  readonly draw: (draw: Draw, mechanism: M) => Case;
  readonly extraClasses?: (subject: Case) => readonly string[];
  /** All that its cases and their checks read of a mechanism. Mends that leave this alone share their work. */
  readonly reads?: (mechanism: M) => string;
  /** If present, the end of each batch is spent on variations of its highest-scoring case. */
  readonly score?: (subject: Case, mechanism: M) => number;
}

export const builderOf = (source: CaseSource, mechanism: Mechanism): ((draw: Draw) => Case) =>
  withDefinedMemory((draw) => source.draw(draw, mechanism));

export interface ProofStep {
  statement: string;
  /**
   * `cited`: it follows from the steps before it and the facts in `cites`. `argued`: it is in docs/claims.md, and no
   * machine has checked it. `failed`: it does not hold, and the claim needs it. `inapplicable`: it was not shown for this
   * mechanism, which says nothing against the claim.
   */
  status: "checked" | "cited" | "argued" | "failed" | "inapplicable";
  /** What is left of an identity that fails, or the value whose sign is not known. */
  remainder?: string;
  cites?: string[];
}

/** A claim is `proved` only if every step is `checked` or `cited`. */
export interface Proof {
  scope: string;
  steps: ProofStep[];
  /** The algebra of the checked steps, as an SMT-LIB script. */
  smt?: string;
}

/** Builds a case at which a failed proof says that the claim may fail, if that case is legal. */
export type Suspect = () => Case | undefined;

/** A change to a claim that might make it true. */
export interface Amendment<M extends Mechanism = Mechanism> {
  readonly id: string;
  readonly text: string;
  readonly kind: "misprint" | "argument" | "hypothesis";
  readonly apply: (claim: Claim<M>) => Claim<M>;
}

export interface Claim<M extends Mechanism = Mechanism> {
  readonly id: string;
  /** Where it is claimed. */
  readonly source: string;
  /** What is claimed, in plain words: a clause that can follow "The claim is that". */
  readonly statement: string;
  readonly tex: string;
  /** Which cases count, and how loose text was read. */
  readonly hypotheses: string;
  /** `main` claims are results that the paper states; `step`s are lines of its proofs; `variant`s are our mendings. */
  readonly role: "main" | "step" | "variant";
  /** The ways in which it can fail, each with a title; the most telling first. */
  readonly failures: Readonly<Record<string, string>>;
  /** The claims that the paper's proof uses, in the order in which it uses them. */
  readonly restsOn?: readonly string[];
  /** Those that replace the check come before those that add a hypothesis. */
  readonly amendments?: readonly Amendment<M>[];
  /** The cases that the author most plainly meant. A witness is one of them if the search finds any. */
  readonly isTypical?: (subject: Case, mechanism: M) => boolean;
  readonly cases: CaseSource<M>;
  /** With `onlyViolations`, it may call a case that is no violation "outside" and spare the work of finding out.
   * If that names a way of failing, the same goes for a violation of any other kind. */
  readonly check: (subject: Case, mechanism: M, onlyViolations?: boolean | string) => Outcome;
  /** A long run in doubles, for a case that `check` leaves undecided. It can support the claim, never refute it. */
  readonly scout?: (subject: Case, mechanism: M) => Exclude<Outcome, Violation>;
  /** Why no case could refute it under this mechanism, if so. Then only a proof counts, for a verdict or a mend. */
  readonly irrefutable?: (mechanism: M) => string | undefined;
  readonly prove?: (mechanism: M) => Proof;
  /** Where to look for a witness if a step of the proof fails; always in the same order. */
  readonly suspects?: (mechanism: M) => Iterable<Suspect>;
}

/** `check`, with a case on which the mechanism has no value put outside the claim. `tax-defined` is about those. */
export function checkCase(
  claim: Claim,
  subject: Case,
  mechanism: Mechanism,
  onlyViolations?: boolean | string,
): Outcome {
  try {
    return claim.check(subject, mechanism, onlyViolations);
  } catch (error) {
    if (error instanceof UndefinedTermError) return OUTSIDE;
    throw error;
  }
}

export function judge(claim: Claim, subject: Case, mechanism: Mechanism): Outcome {
  const outcome = checkCase(claim, subject, mechanism);
  return outcome.kind === "undecided" && claim.scout ? claim.scout(subject, mechanism) : outcome;
}
