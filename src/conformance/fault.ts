import type { Rational } from "../arithmetic/rational.js";
import type { WorkTable } from "../claims/claim.js";
import type { State } from "../market/state.js";

/** How far off a number is. */
export interface Inaccuracy {
  /** As a share of its range, or of the terms that cancel in it. */
  readonly relative: number;
  /** The least --tolerance that accepts it. */
  readonly needs: number;
  readonly tooLarge: boolean;
  /** Whether it is a demand or a bid, which an optimiser may have chosen. */
  readonly chosen?: boolean;
  /** Whether it is a demand at a peak of the payoff, other than the highest. */
  readonly local?: boolean;
}

/** Something that an implementation got wrong on one case. */
export interface Fault {
  /** Faults of one kind are taken to have one cause, unless the catalogue tells them apart. */
  readonly kind: string;
  readonly title: string;
  readonly observed: string;
  readonly amount?: Rational;
  readonly error?: Inaccuracy;
  readonly work: () => WorkTable[];
  /** The state at which it shows, if the implementation had to be run to it. */
  readonly state?: State;
}
