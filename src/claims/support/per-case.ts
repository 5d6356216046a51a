import { onceEach } from "../../arithmetic/once.js";
import type { Case } from "../../market/state.js";
import type { Mechanism } from "../../mechanism/mechanism.js";

/** Remembers a costly result for as long as its case lives, so that claims with one source compute it once. */
export function perCase<R, M extends Mechanism = Mechanism>(
  compute: (subject: Case, mechanism: M) => R,
): (subject: Case, mechanism: M) => R {
  const resultsOf = onceEach((_: Case) => new Map<M, R>());
  return (subject, mechanism) => {
    const known = resultsOf(subject);
    if (!known.has(mechanism)) known.set(mechanism, compute(subject, mechanism));
    return known.get(mechanism) as R;
  };
}
