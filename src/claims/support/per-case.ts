import type { Case } from "../../market/state.js";
import type { Mechanism } from "../../mechanism/mechanism.js";

/** Remembers a costly result for as long as its case lives, so that claims with one source compute it once. */
export function perCase<R, M extends Mechanism = Mechanism>(
  compute: (subject: Case, mechanism: M) => R,
): (subject: Case, mechanism: M) => R {
  const byMechanism = new WeakMap<Mechanism, WeakMap<Case, { result: R }>>();
  return (subject, mechanism) => {
    const known = byMechanism.get(mechanism) ?? new WeakMap<Case, { result: R }>();
    const entry = known.get(subject) ?? { result: compute(subject, mechanism) };
    byMechanism.set(mechanism, known.set(subject, entry));
    return entry.result;
  };
}
