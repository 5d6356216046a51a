/** What an implementation is held to. */
import { DEFAULT_PRECISION } from "../arithmetic/precision.js";
import { namedValues, profileDocument } from "../market/document.js";
import type { Case } from "../market/state.js";
import { preciseStep } from "../mechanism/dynamics.js";
import { literalOf, type Mechanism, taxesOf } from "../mechanism/mechanism.js";
import type { Allowance } from "./allowance.js";
import type { Op } from "./candidate.js";
import { editsOf } from "./mistakes/edits.js";
import { structuralMistakes } from "./mistakes/structural.js";
import type { Mistake } from "./mistakes/variant.js";
import type { Reply } from "./protocol.js";

export interface Reference {
  readonly mechanism: Mechanism;
  /** The same term by term, for the tables of a finding. */
  readonly literal: Mechanism;
  /** What can explain wrong results. Of two that fit equally well, the earlier is named. */
  readonly mistakes: Readonly<Record<Op, readonly Mistake[]>>;
  /** How findings refer to each op's formulas, to one pair's tax, to what a step maximises, and to the memory's rule. */
  readonly cited: Readonly<Record<Op | "tax" | "payoff" | "memory", string>>;
  /** The `failure` of a memory variable that is wrong. */
  readonly memoryFailure: string;
}

/** What it takes to say whether numbers are right. */
export interface Judging {
  readonly reference: Reference;
  readonly allowance: Allowance;
}

/** For a mechanism that is known only by its definition. */
export function generalReference(mechanism: Mechanism): Reference {
  const { definition } = mechanism;
  const mistakesOf = (op: Op): Mistake[] => [...editsOf(definition, op), ...structuralMistakes(definition, op)];
  return {
    mechanism,
    literal: literalOf(mechanism),
    mistakes: { taxes: mistakesOf("taxes"), step: mistakesOf("step") },
    cited: { taxes: "tax", step: "step, memory", tax: "its formula", payoff: "the payoff", memory: "its formula" },
    memoryFailure: "wrong-memory",
  };
}

/** Taxes exactly; a step exactly where it is rational, and otherwise to 50 digits. */
export function referenceReply(op: Op, mechanism: Mechanism, { market, state }: Case): Reply {
  return op === "taxes"
    ? { taxes: namedValues(market.agents, taxesOf(mechanism, market, state)) }
    : profileDocument(market, preciseStep(mechanism, market, state, DEFAULT_PRECISION));
}
