import { closest, distance } from "fastest-levenshtein";
import { InputError } from "./input-error.js";

/** A name that differs in these is another name, and no slip: log2 and log, x1 and x3, minPrice and maxPrice. */
const distinctions = (name: string): string => `${name.match(/\d+|^min|^max/g) ?? ""}`;
const lettersOf = (name: string): string => [...new Set(name)].sort().join("");

/** The candidate that `typed` is most likely a slip for, if any is near. */
export function nearestName(typed: string, candidates: readonly string[]): string | undefined {
  const wanted = typed.slice(0, 100).toLowerCase();
  const alike = candidates.filter((candidate) => distinctions(candidate.toLowerCase()) === distinctions(wanted));
  if (alike.length === 0) return undefined;
  const lowered = alike.map((candidate) => candidate.toLowerCase());
  const best = closest(wanted, lowered);
  // Any short name is within two edits of any other, so there only swapped or doubled letters count.
  const allowed = Math.max(wanted.length / 3, lettersOf(wanted) === lettersOf(best) ? 2 : 0);
  if (distance(wanted, best) <= allowed) return alike[lowered.indexOf(best)];
  return wanted.length < 3 ? undefined : alike.find((_, at) => lowered[at].includes(wanted));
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
