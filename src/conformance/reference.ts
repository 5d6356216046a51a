import { DEFAULT_PRECISION } from "../arithmetic/precision.js";
import { marketDocument, namedValues, stateDocument, tableDocument } from "../market/document.js";
import type { Case } from "../market/state.js";
import { preciseStep } from "../mechanism/dynamics.js";
import { taxesOf } from "../mechanism/mechanism.js";
import { paperMechanism } from "../paper/mechanism.js";
import { type Reading, readingName } from "../paper/reading.js";
import type { Op } from "./candidate.js";
import type { Request, StepReply, TaxesReply } from "./protocol.js";

const reversed = <V>(record: Record<string, V>): Record<string, V> =>
  Object.fromEntries(Object.entries(record).reverse());

/**
 * For a case whose utilities are all given as family terms. Only names connect the parts of a request, so at even
 * steps each agent's goods, and the state's agents, come in reverse: code that goes by position is then wrong.
 */
export function requestOf(op: Op, reading: Reading, { market, state }: Case): Omit<Request, "id"> {
  const { start: _, ...document } = marketDocument(market);
  const written = stateDocument(market, state) as Request["state"];
  const request = { op, reading: readingName(reading), market: document as Request["market"], state: written };
  if (state.n % 2 === 1) return request;
  const agents = request.market.agents.map((agent) => ({ ...agent, goods: agent.goods.toReversed() }));
  return {
    ...request,
    market: { ...request.market, agents },
    state: { ...written, x: reversed(written.x), p: reversed(written.p), w: reversed(written.w) },
  };
}

/** Taxes exactly; a step exactly where it is rational, and otherwise to 50 digits. */
export function referenceReply(op: Op, reading: Reading, { market, state }: Case): TaxesReply | StepReply {
  if (op === "taxes") return { taxes: namedValues(market.agents, taxesOf(paperMechanism(reading), market, state)) };
  const {
    x,
    p,
    memory: { w },
  } = preciseStep(paperMechanism(reading), market, state, DEFAULT_PRECISION);
  return { x: tableDocument(market, x), p: tableDocument(market, p), w: tableDocument(market, w) };
}
