import type { Rational } from "../arithmetic/rational.js";
import type { WorkTable } from "../claims/claim.js";
import type { State } from "../market/state.js";

/** Something that an implementation got wrong on one case. */
export interface Fault {
  /** Faults of one kind are taken to have one cause, unless the catalogue tells them apart. */
  readonly kind: string;
  readonly title: string;
  readonly observed: string;
  readonly amount?: Rational;
  readonly work: () => WorkTable[];
  /** The state at which it shows, if the implementation had to be run to it. */
  readonly state?: State;
}
