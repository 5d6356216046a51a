/** The reference implementation's side of the line protocol. */

import { NoValueError } from "../arithmetic/field.js";
import { requireTaxable, withDefaults } from "../input/defaults.js";
import { readMarket } from "../input/market.js";
import { readState } from "../input/state.js";
import { parseJson } from "../input/tree.js";
import { FAMILY_NAMES } from "../market/families.js";
import { InputError } from "../market/input-error.js";
import { UncertifiedError } from "../mechanism/response/formula-response.js";
import { paperMechanism } from "../paper/mechanism.js";
import { parseReading } from "../paper/reading.js";
import { isRecord, OPS } from "./candidate.js";
import { PROTOCOL_VERSION } from "./protocol.js";
import { referenceReply } from "./reference.js";

const PLACE = "the request";

function bodyFor(line: string): object {
  const request = parseJson(PLACE, line);
  const name = request.field("op").text();
  if (name === "hello")
    return { protocol: PROTOCOL_VERSION, name: "mechcheck oracle", ops: OPS, families: FAMILY_NAMES };
  const op =
    OPS.find((known) => known === name) ??
    request.field("op").fail(`unknown op "${name}"; there are hello, taxes and step`);
  const reading = parseReading(request.optional("reading")?.text() ?? "intended");
  const written = readMarket(request.field("market"));
  requireTaxable(PLACE, written, paperMechanism(reading));
  const { market } = withDefaults(written, paperMechanism(reading));
  return referenceReply(op, reading, {
    market,
    state: readState(request.field("state"), market, paperMechanism(reading).definition),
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
export function answerLine(line: string): string {
  try {
    return JSON.stringify({ id: idOf(line), ...bodyFor(line) });
  } catch (error) {
    if (![InputError, UncertifiedError, NoValueError].some((kind) => error instanceof kind)) throw error;
    return JSON.stringify({ id: idOf(line), error: (error as Error).message });
  }
}
