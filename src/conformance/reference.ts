import { DEFAULT_PRECISION } from "../arithmetic/decimal.js";
import { marketDocument, namedValues, stateDocument, tableDocument } from "../market/document.js";
import type { Case } from "../market/state.js";
import { preciseStep } from "../mechanism/dynamics.js";
import { fastMechanism, taxesOf } from "../mechanism/mechanism.js";
import { type Reading, readingName } from "../mechanism/reading.js";
import type { Op } from "./candidate.js";
import type { Request, StepReply, TaxesReply } from "./protocol.js";

/** For a case whose utilities are all given as family terms. */
export function requestOf(op: Op, reading: Reading, { market, state }: Case): Omit<Request, "id"> {
  const { start: _, ...document } = marketDocument(market);
  return {
    op,
    reading: readingName(reading),
    market: document as Request["market"],
    state: stateDocument(market, state),
  };
}

/** Taxes exactly; a step exactly where it is rational, and otherwise to 50 digits. */
export function referenceReply(op: Op, reading: Reading, { market, state }: Case): TaxesReply | StepReply {
  if (op === "taxes") return { taxes: namedValues(market.agents, taxesOf(fastMechanism(reading), market, state)) };
  const { x, p, w } = preciseStep(reading, market, state, DEFAULT_PRECISION);
  return { x: tableDocument(market, x), p: tableDocument(market, p), w: tableDocument(market, w) };
}
