import { closest, distance } from "fastest-levenshtein";
import { InputError } from "./input-error.js";

/** The candidate that `typed` is most likely a slip for, if any is near. */
export function nearestName(typed: string, candidates: readonly string[]): string | undefined {
  if (candidates.length === 0) return undefined;
  const wanted = typed.slice(0, 100).toLowerCase();
  const lowered = candidates.map((candidate) => candidate.toLowerCase());
  const best = closest(wanted, lowered);
  if (distance(wanted, best) <= Math.max(2, wanted.length / 3)) return candidates[lowered.indexOf(best)];
  return wanted.length < 3 ? undefined : candidates.find((_, at) => lowered[at].includes(wanted));
}

/** The end of a message about an unknown name: the nearest one, or else the choices. */
export function suggestName(typed: string, candidates: readonly string[]): string {
  const nearest = nearestName(typed, candidates);
  if (nearest !== undefined) return `Did you mean "${nearest}"?`;
  return `Choose from: ${candidates.slice(0, 40).join(", ")}${candidates.length > 40 ? ", …" : "."}`;
}

export function oneOf<Name extends string>(what: string, typed: string, names: readonly Name[]): Name {
  const found = names.find((name) => name === typed);
  if (found === undefined) throw new InputError(`Unknown ${what} "${typed}". ${suggestName(typed, names)}`);
  return found;
}
