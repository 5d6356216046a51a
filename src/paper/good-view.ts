import type { Field } from "../arithmetic/field.js";
import { type Rational, rationals, total } from "../arithmetic/rational.js";
import { type Pair, penaltyOf } from "../claims/support/pairs.js";
import type { Market } from "../market/market.js";
import type { Case, State } from "../market/state.js";
import { hasSubsidy, payeesOf } from "../mechanism/taxes.js";
import { type View, viewOf } from "../mechanism/view.js";
import type { PaperMechanism } from "./mechanism.js";
import type { Reading } from "./reading.js";

/** One good l at one step n, in the paper's letters. N is |A_l|, and `sum` runs over A_l. */
export interface GoodView<T, I = number> extends View<T, I> {
  readonly reading: Reading;
  /** The weight of the squared price gap: 1/κ^(n) in the paper. */
  readonly weight: T;
  readonly x: (i: I) => T;
  readonly p: (i: I) => T;
  readonly w: (i: I) => T;
}

export function inPaperLetters<T, I>(reading: Reading, view: View<T, I>): GoodView<T, I> {
  const [x, p, w] = ["x", "p", "w"].map((name) => (i: I) => view.value(name, i));
  return { ...view, reading, weight: view.field.div(view.field.one, view[reading.weight]), x, p, w };
}

export const viewOfGood = <T>(
  field: Field<T>,
  reading: Reading,
  market: Market,
  state: State<T>,
  good: number,
): GoodView<T> => inPaperLetters(reading, viewOf(field, market, state, good));

export const exactView = ({ market, state }: Case, { reading }: PaperMechanism, good: number): GoodView<Rational> =>
  viewOfGood(rationals, reading, market, state, good);

/** φ of each agent of a good: what is left of its tax after the terms that it controls. */
export function rebatesOf(subject: Case, mechanism: PaperMechanism, good: number): (slot: number) => Rational {
  const taxes = mechanism.goodTaxes(subject.market, subject.state, good).members;
  const g = exactView(subject, mechanism, good);
  return (slot) =>
    taxes[slot].sub(total(mechanism.equations.ownTerms(g, slot))).sub(penaltyOf(subject, mechanism, { good, slot }));
}

export const receivesQ = (market: Market, { definition }: PaperMechanism, { good, slot }: Pair): boolean =>
  hasSubsidy(definition, market, good) && payeesOf(definition, market, good).includes(market.goods[good].members[slot]);
