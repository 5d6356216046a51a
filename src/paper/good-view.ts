import type { Field } from "../arithmetic/field.js";
import type { Rational } from "../arithmetic/rational.js";
import { rationals, total } from "../arithmetic/rational.js";
import type { Pair } from "../claims/support/pairs.js";
import { penaltyOf } from "../claims/support/pairs.js";
import type { Market } from "../market/market.js";
import type { Case, State } from "../market/state.js";
import type { View } from "../mechanism/view.js";
import { viewOf } from "../mechanism/view.js";
import type { PaperMechanism } from "./mechanism.js";
import type { Reading } from "./reading.js";
/** One good l at one step n, in the paper's letters: everything that the symbols of (2)–(16) refer to. */
export interface GoodView<T, I = number> {
  readonly field: Field<T>;
  readonly reading: Reading;
  /** |A_l| */
  readonly N: T;
  readonly c: T;
  readonly gamma: T;
  /** The weight of the squared price gap: 1/κ^(n) in the paper. */
  readonly weight: T;
  readonly x: (i: I) => T;
  readonly p: (i: I) => T;
  readonly w: (i: I) => T;
  /** Σ over the agents j of A_l, other than the given ones, which are distinct. */
  readonly sum: (except: readonly I[], summand: (j: I) => T) => T;
}

/** What the squared price gap is divided by under this reading. */
export const gapDivisor = <T>(reading: Reading, state: Pick<State<T>, "theta" | "kappa">): T => state[reading.weight];

export function inPaperLetters<T, I>(reading: Reading, view: View<T, I>): GoodView<T, I> {
  const { field, N, c, gamma, sum, value } = view;
  const weight = field.div(field.one, gapDivisor(reading, view));
  return {
    field,
    reading,
    N,
    c,
    gamma,
    weight,
    sum,
    x: (i) => value("x", i),
    p: (i) => value("p", i),
    w: (i) => value("w", i),
  };
}

export const viewOfGood = <T>(
  field: Field<T>,
  reading: Reading,
  market: Market,
  state: State<T>,
  good: number,
): GoodView<T> => inPaperLetters(reading, viewOf(field, market, state, good));

/** The same good after agent i alone changes its message; w and κ stay as they were. */
export function withMessage<T>(view: GoodView<T>, i: number, demand: T, bid: T): GoodView<T> {
  return { ...view, x: (j) => (j === i ? demand : view.x(j)), p: (j) => (j === i ? bid : view.p(j)) };
}

export const exactView = ({ market, state }: Case, { reading }: PaperMechanism, good: number): GoodView<Rational> =>
  viewOfGood(rationals, reading, market, state, good);

/** φ of one pair: what is left of its tax after the terms that it controls. */
export function rebateOf(subject: Case, mechanism: PaperMechanism, pair: Pair, tax: Rational): Rational {
  const own = total(mechanism.equations.ownTerms(exactView(subject, mechanism, pair.good), pair.slot));
  return tax.sub(own).sub(penaltyOf(subject, mechanism, pair));
}
