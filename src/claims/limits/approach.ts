/**
 * Proof that a run tends to a rest state or a cycle that it never reaches, or swings for ever. While the same messages are at the same
 * bounds, an affine step makes the run obey a linear recurrence. A few exact steps give the recurrence, and it gives
 * the limit, and shows that those messages stay at those bounds and no others come to one.
 */

import { weightsFor } from "../../arithmetic/linear-system.js";
import { isPositive, isZero, type Rational, rationals } from "../../arithmetic/rational.js";
import { type Market, mapTable, quadraticOf, type Table } from "../../market/market.js";
import { type State, tableNamed } from "../../market/state.js";
import { isAffineIn } from "../../mechanism/dependence.js";
import { maximisedMarket, offersAt } from "../../mechanism/dynamics.js";
import { sameTable } from "../../mechanism/history.js";
import type { Derived } from "../../mechanism/mechanism.js";
import { marginalTax, type Offer } from "../../mechanism/response/offer.js";
import { pairsOf } from "../support/pairs.js";
import { staysDefined } from "./for-ever.js";
import { dot, type Recurrence, recurrenceOf } from "./recurrence.js";

/** Fractions grow with each term of the recurrence. Each curvature in the market adds a term or more. */
const MOST_WEIGHTS = 7;
const MOST_CURVATURES = 4;

/** The run's states from the first that the proof is about; nothing once it can no longer be followed exactly. */
export type Tail = (index: number) => State | undefined;

export interface Approach {
  readonly kind: "approached" | "swing";
  readonly weights: readonly Rational[];
  /** The limit of each step of the period; or three steps of a swing, in which all that ever varies does. */
  readonly states: readonly State[];
}

/** The weights by which a period's change, with the state after it, follows from those of the periods before. */
function weightsOf(tail: Tail, period: number, names: readonly string[]): Rational[] | undefined {
  const numbersAt = (turn: number): Rational[] =>
    Array.from({ length: period + 1 }, (_, phase) =>
      names.map((name) => tableNamed(tail(turn * period + phase) as State, name)),
    ).flat(3);
  const changes: Rational[][] = [];
  // Most of the numbers follow from a few. Only those that some weights have got wrong are solved for.
  const rows: number[] = [];
  while (changes.length <= MOST_WEIGHTS && tail((changes.length + 2) * period)) {
    const before = numbersAt(changes.length);
    const change = numbersAt(changes.length + 1).map((value, at) => rationals.sub(value, before[at]));
    for (;;) {
      const [target, ...columns] = [change, ...changes].map((each) => () => rows.map((row) => each[row]));
      const weights = weightsFor(target(), columns);
      if (!weights) break;
      const wrong = change.findIndex(
        (value, row) =>
          !value.equals(
            dot(
              weights,
              changes.map((each) => each[row]),
            ),
          ),
      );
      if (wrong < 0) return weights;
      rows.push(wrong);
    }
    changes.push(change);
  }
  return undefined;
}

/** Whether a demand or a bid meets its first-order condition at every turn: it stays free, or held at one end. */
function staysBest(
  { staysPositive }: Recurrence,
  values: readonly Rational[],
  slopes: readonly Rational[],
  high: Rational,
  isBent: boolean,
): boolean {
  const room = values.map((value) => high.sub(value));
  if (isZero(high)) return true;
  if (isBent && slopes.every(isZero)) return staysPositive(values, false) && staysPositive(room, false);
  if (values.every(isZero)) return staysPositive(slopes, !isBent);
  return room.every(isZero) && staysPositive(slopes.map(rationals.neg), !isBent);
}

/** Whether each message of one step of the period is the only maximiser at every turn, given those of the first turns. */
function stayBest(recurrence: Recurrence, market: Market, offers: Table<Offer<Rational>>[], sent: State[]): boolean {
  return pairsOf(market).every(({ good, slot }) => {
    const { a, b } = quadraticOf(market, good, slot);
    const own = offers.map((table) => table[good][slot]);
    const [y, q] = [sent.map(({ x }) => x[good][slot]), sent.map(({ p }) => p[good][slot])];
    const { yy, yq, qq, capacity, maxPrice } = own[0];
    const [bendY, bendQ] = [yy.mul(2).add(b), qq.mul(2)];
    const isConcave = isZero(yq) ? bendY.gte(0) && bendQ.gte(0) : bendQ.gt(0) && bendY.mul(bendQ).gt(yq.mul(yq));
    const slopesY = own.map((offer, j) => marginalTax(rationals, offer, y[j], q[j]).sub(a).add(b.mul(y[j])));
    const slopesQ = own.map((offer, j) => offer.q.add(yq.mul(y[j])).add(bendQ.mul(q[j])));
    return (
      isConcave &&
      staysBest(recurrence, y, slopesY, capacity, isPositive(bendY)) &&
      staysBest(recurrence, q, slopesQ, maxPrice, isPositive(bendQ))
    );
  });
}

/** For a market of quadratic utilities, and variables whose step is autonomous. */
export function approachOf(
  mechanism: Derived,
  market: Market,
  tail: Tail,
  period: number,
  names: readonly string[],
): Approach | undefined {
  const curvatures = pairsOf(market).map(
    ({ good, slot }) => `${good} ${quadraticOf(market, good, slot).b.toFraction()}`,
  );
  const weights = new Set(curvatures).size <= MOST_CURVATURES ? weightsOf(tail, period, names) : undefined;
  const recurrence = weights && recurrenceOf(weights);
  if (!recurrence || (recurrence.swings && period > 1)) return undefined;
  const phases = Array.from({ length: period + 1 }, (_, phase) =>
    Array.from({ length: weights.length + 1 }, (_, turn) => tail(turn * period + phase) as State),
  );
  const moving = names.filter((name) =>
    phases.some((turns) => turns.some((state) => !sameTable(tableNamed(state, name), tableNamed(turns[0], name)))),
  );
  const offersOf = offersAt(rationals, mechanism, market);
  const maximised = maximisedMarket(mechanism.definition.utility, market);
  const isProved =
    isAffineIn(mechanism, market, names, moving) &&
    staysDefined(mechanism, { market, state: phases[0][0], after: phases[1][0] }) &&
    phases.slice(1).every((sent, phase) => stayBest(recurrence, maximised, phases[phase].map(offersOf), sent));
  if (!isProved) return undefined;
  if (recurrence.swings) return { kind: "swing", weights, states: phases[0].slice(-3) };
  const states = phases.slice(0, -1).map((turns) => {
    const limitOf = (name: string): Table<Rational> =>
      mapTable(tableNamed(turns[0], name), (_, good, slot) =>
        recurrence.limit(turns.map((state) => tableNamed(state, name)[good][slot])),
      );
    const { x, p, ...memory } = Object.fromEntries(names.map((name) => [name, limitOf(name)]));
    return { ...turns[0], x, p, memory: { ...turns[0].memory, ...memory } };
  });
  return { kind: "approached", weights, states };
}
