/** Checks of what a caller hands to the library. */

import { readDefinition } from "../input/mechanism-file.js";
import type { Spot } from "../input/spot.js";
import { parseJson } from "../input/tree.js";
import { InputError } from "../market/input-error.js";
import { oneOf } from "../market/nearest-name.js";
import type { DefinitionDocument } from "../mechanism/definition/document.js";
import type { Identity } from "../mechanism/mechanism.js";
import type { MechanismChoice } from "./types.js";

export const spotOf = (what: string, value: unknown): Spot => parseJson(what, JSON.stringify(value) ?? "null");

/** A property calls `mechanism(definition)` for every case, and checking a definition takes far longer than using it. */
const checked = new Map<string, DefinitionDocument>();
const MOST_CHECKED = 100;

export function identityOf(choice: MechanismChoice = "intended"): Identity {
  const isPath = typeof choice === "string" && /\.(?:ya?ml|json)$/i.test(choice);
  if (isPath || choice instanceof Promise)
    throw new InputError(
      "A mechanism is a reading's name or a definition. For a file, use `await loadMechanism(path)`.",
    );
  if (typeof choice === "string") return { reading: choice };
  const text = JSON.stringify(choice);
  const definition = checked.get(text) ?? readDefinition(spotOf("the mechanism", choice));
  if (checked.size >= MOST_CHECKED) checked.clear();
  checked.set(text, definition);
  return { reading: definition.name ?? "", definition };
}

export function chosenIn<Choice>({ reading, mechanism }: { reading?: Choice; mechanism?: Choice }): Choice | undefined {
  if (reading !== undefined && mechanism !== undefined)
    throw new InputError("Give either reading or mechanism, not both.");
  return mechanism ?? reading;
}

/** A misspelt option would otherwise be replaced by its default in silence. */
export function requireKnown(options: object, names: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    throw new InputError(`The options must be an object, not ${JSON.stringify(options)}.`);
  for (const key of Object.keys(options)) oneOf("option", key, names);
}

export function requireWhole(
  name: string,
  value: number | undefined,
  least: number,
  most = Number.MAX_SAFE_INTEGER,
): void {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return;
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new InputError(`${name} must be a whole number ${range}, not ${JSON.stringify(value)}.`);
}

export function requireFlag(name: string, value: boolean | undefined): void {
  if (value !== undefined && typeof value !== "boolean")
    throw new InputError(`${name} must be true or false, not ${JSON.stringify(value)}.`);
}

export function requireClaims(claims: readonly string[] | undefined): void {
  if (claims === undefined) return;
  if (!Array.isArray(claims)) throw new InputError('claims must be a list such as ["budget-balance"].');
  if (claims.length === 0) throw new InputError("claims is empty, so nothing would be checked.");
}
