import type { Case } from "../../market/state.js";
import type { Mechanism } from "../../mechanism/mechanism.js";

/** Remembers a costly result for as long as its case lives, so that claims with one source compute it once. */
export function perCase<R>(
  compute: (subject: Case, mechanism: Mechanism) => R,
): (subject: Case, mechanism: Mechanism) => R {
  const known = new WeakMap<Case, { mechanism: Mechanism; result: R }>();
  return (subject, mechanism) => {
    const entry = known.get(subject);
    if (entry?.mechanism === mechanism) return entry.result;
    const result = compute(subject, mechanism);
    known.set(subject, { mechanism, result });
    return result;
  };
}
