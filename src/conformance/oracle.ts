/** The reference implementation's side of the line protocol. */

import { NoValueError } from "../arithmetic/field.js";
import { requireTaxable, withDefaults } from "../input/defaults.js";
import { readMarket } from "../input/market.js";
import { readState } from "../input/state.js";
import { parseJson } from "../input/tree.js";
import { InputError } from "../market/input-error.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { UncertifiedError } from "../mechanism/response/formula-response.js";
import { OPS, UTILITY_KINDS } from "./candidate.js";
import { isRecord } from "./habits.js";
import { PROTOCOL_VERSION } from "./protocol.js";
import { referenceReply } from "./reference.js";

const PLACE = "the request";

/** The mechanism for the reading that a request names, if it names one. */
export type MechanismFinder = (reading: string | undefined) => Mechanism;

function bodyFor(line: string, find: MechanismFinder): object {
  const request = parseJson(PLACE, line);
  const name = request.field("op").text();
  if (name === "hello")
    return { protocol: PROTOCOL_VERSION, name: "mechcheck oracle", ops: OPS, families: UTILITY_KINDS };
  const op =
    OPS.find((known) => known === name) ??
    request.field("op").fail(`unknown op "${name}"; there are hello, taxes and step`);
  const mechanism = find(request.optional("reading")?.text());
  const written = readMarket(request.field("market"));
  requireTaxable(PLACE, written, mechanism);
  const { market } = withDefaults(written, mechanism);
  return referenceReply(op, mechanism, {
    market,
    state: readState(request.field("state"), market, mechanism.definition),
  });
}

/** The id with its JSON type, which the exact parser does not keep; null if the line has none. */
function idOf(line: string): unknown {
  try {
    const request: unknown = JSON.parse(line);
    return (isRecord(request) ? request.id : undefined) ?? null;
  } catch {
    return null;
  }
}

/** The reply to one line. A bad request gets an error reply, and the oracle goes on. */
export function answerLine(line: string, find: MechanismFinder): string {
  try {
    return JSON.stringify({ id: idOf(line), ...bodyFor(line, find) });
  } catch (error) {
    if (![InputError, UncertifiedError, NoValueError].some((kind) => error instanceof kind)) throw error;
    return JSON.stringify({ id: idOf(line), error: (error as Error).message });
  }
}
