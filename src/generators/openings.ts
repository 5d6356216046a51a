/** The messages from which a stationary profile or a rest state is sought. Faults gather at corners, and just beside them. */

import type { Field } from "../arithmetic/field.js";
import { ONE, powerOfTen, type Rational, ratio, ZERO } from "../arithmetic/rational.js";
import type { Draw } from "./draw.js";

/** A demand and a bid for each kind of agent. Agents of one kind send the same message, and formulas treat them alike. */
export type KindMessages<T = Rational> = Readonly<Record<"x" | "p", readonly T[]>>;

/** In shares, so that any one number can change while the others stay at their corners. */
export interface Opening<T = Rational> {
  /** X/c */
  readonly load: T;
  /** For each kind but the last, its share of what the kinds before it have left of X. */
  readonly shares: readonly T[];
  /** p/M for each kind, or one for all. */
  readonly bids: readonly T[];
}

/** With no demand and no bids, a good adds nothing to anyone's surplus. */
export const QUIET: Opening = { load: ZERO, shares: [], bids: [ZERO] };

const HAIRS = [-2, -6, -15].map(powerOfTen);
const drawFraction = (draw: Draw): Rational => ratio(draw.integer(1, 15), 16);

/** One agent takes all at a price, which leaves a rebate nothing to work with. */
export const drawUncushioned = (draw: Draw): Opening => ({ load: ONE, shares: [], bids: [drawFraction(draw)] });

/**
 * With a common bid, many are full, as a sound market is; the rest lean to an end of [0, M], where faulty bids stall.
 * Terms that vanish at equal bids show most where the bids are far apart, and that may be at any load.
 */
export function drawOpening(draw: Draw, kinds: number, areBidsLevel: boolean): Opening {
  const [hair, fraction] = [draw.pick(HAIRS), drawFraction(draw)];
  const [under, over] = [ONE.sub(hair), ONE.add(hair)];
  const drawAmong = (...corners: readonly Rational[]): Rational =>
    draw.oneIn(4) ? drawFraction(draw) : draw.pick(corners);
  const loads = [fraction, ONE.sub(fraction.pow(2)), ONE.add(fraction.pow(2)), ZERO];
  const load = draw.pick(areBidsLevel ? [ONE, ONE, ONE, ONE, under, over, fraction.add(1), ...loads] : loads);
  const isCornered = !draw.oneIn(4);
  const shares = Array.from({ length: kinds - 1 }, (_, kind) =>
    isCornered ? drawAmong(ONE, ONE, ONE, under, ZERO) : drawFraction(draw).mul(2, kinds - kind),
  );
  if (areBidsLevel) {
    const bid = load === ONE ? drawAmong(fraction, fraction, ZERO, ONE, hair) : drawAmong(ZERO, ZERO, ONE);
    return { load, shares, bids: [bid] };
  }
  const first = draw.pick([ZERO, ONE]);
  return { load, shares, bids: [first, ...shares.map(() => drawAmong(ONE.sub(first)))] };
}

/** `counts` are those of the kinds. What `least` keeps a kind from holding goes to the kinds after it. */
export function messagesOf<T>(
  { sub, mul, div, one }: Field<T>,
  { load, shares, bids }: Opening<T>,
  counts: readonly T[],
  { c, M }: Readonly<Record<"c" | "M", T>>,
  least: (a: T, b: T) => T,
): KindMessages<T> {
  let left = mul(load, c);
  const x = counts.map((count, kind) => {
    const demand = least(div(mul(left, shares[kind] ?? one), count), c);
    left = sub(left, mul(demand, count));
    return demand;
  });
  return { x, p: counts.map((_, kind) => mul(bids[kind] ?? bids[0], M)) };
}
