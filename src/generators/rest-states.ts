/** Messages that a step repeats, solved exactly from the step's own first-order conditions, one good at a time. */

import { clip } from "../arithmetic/field.js";
import { weightsFor } from "../arithmetic/linear-system.js";
import { isPositive, isZero, ONE, type Rational, rationals, tenTo, ZERO } from "../arithmetic/rational.js";
import type { Quadratic } from "../market/families.js";
import type { Market } from "../market/market.js";
import { waterLevel } from "../market/optimum/water-level.js";
import { type StepSizes, within } from "../market/state.js";
import type { Form } from "../mechanism/algebra/expansion.js";
import { kernelOf } from "../mechanism/algebra/kernel.js";
import type { Derived } from "../mechanism/mechanism.js";
import { COST_KEYS, marginalTax, type Offer } from "../mechanism/response/offer.js";
import { constantsOf } from "../mechanism/view.js";

const { add, sub, mul } = rationals;

export interface Sent {
  readonly x: readonly Rational[];
  readonly p: readonly Rational[];
}

export interface Rest extends Sent {
  /** What the next message would cost each agent there. */
  readonly offers: readonly Offer<Rational>[];
}

/** What a solver may move: each demand, all bids together, each bid, or the memory from its start. */
export const MOVES = ["demands", "level", "bids", "memory"] as const;

export interface RestOptions {
  /** In order of preference. */
  readonly moves: readonly (typeof MOVES)[number][];
  /** Whether a bid at 0 or M must be on the point of leaving. A small bias shows only there. */
  readonly isTight?: boolean;
  /** Without them any demand will do, since utilities can be fitted to it. */
  readonly utilities?: readonly Quadratic[];
}

/** A number in [0, high], and the slope of the cost in it. */
interface Condition {
  readonly value: Rational;
  readonly high: Rational;
  readonly slope: Rational;
}

const isHeld = ({ value, high, slope }: Condition): boolean => (isPositive(slope) ? isZero(value) : value.equals(high));
const isMet = (condition: Condition): boolean =>
  within(condition.value, condition.high) && (isZero(condition.slope) || isHeld(condition));

/** One round solves conditions that are affine in what moves; a second, those that become so once the first has moved. */
const ROUNDS = 2;
/** Conditions that are not affine multiply the digits, and no exact root comes of it. */
const LARGEST_DENOMINATOR = tenTo(80);

export type RestSolver = (guess: Sent, options: RestOptions) => Rest | undefined;

/** Finds messages near a guess at which every first-order condition is met, corners included, and no memory moves. */
export function restSolver(mechanism: Derived, market: Market, good: number, sizes: StepSizes): RestSolver {
  const { variables, memory: remembered } = mechanism.definition;
  const { capacity, members } = market.goods[good];
  const { maxPrice } = market.parameters;
  const [size, slots] = [members.length, [...members.keys()]];
  const constants = constantsOf(rationals, market, good);
  const kernel = (form: Form, count?: number) =>
    kernelOf(rationals, mechanism.algebra(form, size), variables, constants, count);
  const [startOf, costOf, nextOf] = [kernel("start"), kernel("step", COST_KEYS.length), kernel("next")];

  /** A point is the demands, the bids, and how far each memory variable is from its start. */
  function conditionsAt(at: readonly Rational[], { utilities }: RestOptions): { rest: Rest; conditions: Condition[] } {
    const [x, p, ...shifts] = variables.map((_, column) => at.slice(column * size, (column + 1) * size));
    const start = startOf(sizes, [x, p]);
    const memory = shifts.map((column, name) => column.map((shift, slot) => add(start[slot][name], shift)));
    const offers = costOf(sizes, [x, p, ...memory]).map(([yy, yq, qq, y, q]) => ({
      yy,
      yq,
      qq,
      y,
      q,
      capacity,
      maxPrice,
    }));
    const next = nextOf(sizes, [x, p, ...memory, x, p]);
    const demands = offers.map((offer, i) => {
      const wanted = utilities && sub(utilities[i].a, mul(utilities[i].b, x[i]));
      return {
        value: x[i],
        high: capacity,
        slope: wanted ? sub(marginalTax(rationals, offer, x[i], p[i]), wanted) : ZERO,
      };
    });
    const bids = offers.map(({ yq, qq, q }, i) => {
      return { value: p[i], high: maxPrice, slope: add(add(mul(yq, x[i]), mul(add(qq, qq), p[i])), q) };
    });
    // The memory has no bounds, so it counts as strictly inside some.
    const drifts = memory.flatMap((column, name) =>
      column.map((value, i) => ({ value: ONE, high: add(ONE, ONE), slope: sub(next[i][name], value) })),
    );
    return { rest: { x, p, offers }, conditions: [...demands, ...bids, ...drifts] };
  }

  return ({ x, p }, options) => {
    let at = [...x, ...p, ...remembered.flatMap(() => slots.map(() => ZERO))];
    for (let round = 0; ; round++) {
      const { rest, conditions } = conditionsAt(at, options);
      const isAtEnd = ({ value, high }: Condition): boolean => isZero(value) || value.equals(high);
      const rows = [...conditions.keys()].filter(
        (row) => !isAtEnd(conditions[row]) || !isMet(conditions[row]) || (options.isTight && row >= size),
      );
      if (rows.every((row) => isZero(conditions[row].slope))) return conditions.every(isMet) ? rest : undefined;
      const loose = rows.filter((row) => !isAtEnd(conditions[row]) || !isMet(conditions[row]));
      const [demands, bids] = [0, 1].map((column) => loose.filter((row) => Math.floor(row / size) === column));
      const each = (cells: readonly number[]): number[][] => cells.map((cell) => [cell]);
      const groups = {
        demands: each(demands),
        level: [bids],
        bids: each(bids),
        memory: each(loose.filter((row) => row >= 2 * size)),
      };
      const isHopeful = round < ROUNDS && at.every(({ d }) => d <= LARGEST_DENOMINATOR);
      const moves = isHopeful ? options.moves.flatMap((name) => groups[name]) : [];
      const moved = (from: Rational[], cells: readonly number[], by: Rational): Rational[] =>
        from.map((value, cell) => (cells.includes(cell) ? add(value, by) : value));
      const weights = weightsFor(
        rows.map((row) => conditions[row].slope.neg()),
        moves.map((cells) => () => {
          const there = conditionsAt(moved(at, cells, ONE), options).conditions;
          return rows.map((row) => sub(there[row].slope, conditions[row].slope));
        }),
      );
      if (!weights) return undefined;
      at = moves.reduce((from, cells, move) => moved(from, cells, weights[move]), at);
    }
  };
}

/**
 * Where a good with given utilities may rest: everyone bids one price and buys what it wants at it. The prices are those
 * at which some agent's demand meets a bound, the multiplier, and the ends of [0, M].
 */
export function guessesFor(utilities: readonly Quadratic[], capacity: Rational, maxPrice: Rational): Sent[] {
  const optimum = waterLevel(
    rationals,
    utilities.map((own) => ({ family: "quadratic", ...own })),
    capacity,
  );
  const kinks = utilities.flatMap(({ a, b }) => [a, sub(a, mul(b, capacity))]);
  const prices = [optimum.multiplier, ZERO, maxPrice, ...kinks].filter(
    (price, at, all) => within(price, maxPrice) && all.findIndex((other) => other.equals(price)) === at,
  );
  const demandAt = ({ a, b }: Quadratic, price: Rational): Rational =>
    isZero(b) ? (a.gt(price) ? capacity : ZERO) : clip(rationals, a.sub(price).div(b), ZERO, capacity);
  return prices.map((price) => ({
    x:
      price === optimum.multiplier && optimum.x.every((own) => own.lte(capacity))
        ? optimum.x
        : utilities.map((own) => demandAt(own, price)),
    p: utilities.map(() => price),
  }));
}
