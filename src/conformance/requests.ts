import { marketDocument, stateDocument } from "../market/document.js";
import type { Case } from "../market/state.js";
import type { Op } from "./candidate.js";
import { isRecord } from "./habits.js";
import type { Request } from "./protocol.js";

const mapValues = <V>(record: Record<string, V>, change: (value: V) => V): Record<string, V> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));

const reversed = <V>(record: Record<string, V>): Record<string, V> =>
  Object.fromEntries(Object.entries(record).reverse());

/** Only names connect the parts of a request, so its order changes with the step: code that goes by position is then wrong. */
export function describeOrder(n: number): string | undefined {
  if (n % 2 === 0) return "each agent's list of goods, and the agents in the state's tables, come in reverse";
  return n % 4 === 3 ? "the keys of every object come in reverse, but for the agents in x" : undefined;
}

function reversedThroughout<V>(value: V): V {
  if (Array.isArray(value)) return value.map(reversedThroughout) as V;
  return isRecord(value) ? (reversed(mapValues(value, reversedThroughout)) as V) : value;
}

export function requestOf(op: Op, reading: string, { market, state }: Case, inPlainOrder = false): Omit<Request, "id"> {
  const { start: _, ...document } = marketDocument(market);
  const written = stateDocument(market, state) as Request["state"];
  const request = { op, reading, market: document as Request["market"], state: written };
  if (inPlainOrder || !describeOrder(state.n)) return request;
  if (state.n % 2 === 1) {
    const turned = reversedThroughout(written);
    return { ...request, market: reversedThroughout(request.market), state: { ...turned, x: reversed(turned.x) } };
  }
  const agents = request.market.agents.map((agent) => ({ ...agent, goods: agent.goods.toReversed() }));
  const tables = Object.entries(written).flatMap(([key, table]) => (isRecord(table) ? [[key, reversed(table)]] : []));
  return { ...request, market: { ...request.market, agents }, state: { ...written, ...Object.fromEntries(tables) } };
}
