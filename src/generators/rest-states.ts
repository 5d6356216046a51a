/** Messages that a step repeats, solved exactly from the step's own first-order conditions, one good at a time. */

import { weightsFor } from "../arithmetic/linear-system.js";
import { isPositive, isZero, ONE, type Rational, rationals, tenTo, ZERO } from "../arithmetic/rational.js";
import type { Market } from "../market/market.js";
import { type StepSizes, within } from "../market/state.js";
import type { Form } from "../mechanism/algebra/expansion.js";
import { kernelOf } from "../mechanism/algebra/kernel.js";
import { closedVariables } from "../mechanism/dependence.js";
import type { Derived } from "../mechanism/mechanism.js";
import { COST_KEYS, type Offer } from "../mechanism/response/offer.js";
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

/** A number in [0, high], and the slope of the cost in it. */
interface Condition {
  readonly value: Rational;
  readonly high: Rational;
  readonly slope: Rational;
}

const isHeld = ({ value, high, slope }: Condition): boolean => (isPositive(slope) ? isZero(value) : value.equals(high));
const isMet = (condition: Condition): boolean =>
  within(condition.value, condition.high) && (isZero(condition.slope) || isHeld(condition));
const isLoose = (condition: Condition): boolean =>
  !isMet(condition) || !(isZero(condition.value) || condition.value.equals(condition.high));

/** One round solves conditions that are affine in what moves; a second, those that become so once the first has moved. */
const ROUNDS = 2;
/** Conditions that are not affine multiply the digits, and no exact root comes of it. */
const LARGEST_DENOMINATOR = tenTo(80);

/** `order` is that of preference. With `isTight`, a bid at 0 or M must be on the point of leaving: a small bias shows only there. */
type RestSolver = (guess: Sent, order: readonly (typeof MOVES)[number][], isTight?: boolean) => Rest | undefined;

/** Finds messages near a guess at which every first-order condition is met, corners included, and no memory that matters moves. */
export function restSolver(mechanism: Derived, market: Market, good: number, sizes: StepSizes): RestSolver {
  const { variables, memory: remembered, price } = mechanism.definition;
  // Other memory may be a running total, which never rests.
  const resting = closedVariables(mechanism, market, [price]);
  const { capacity, members } = market.goods[good];
  const { maxPrice } = market.parameters;
  const [size, slots] = [members.length, [...members.keys()]];
  const constants = constantsOf(rationals, market, good);
  const kernel = (form: Form, count?: number) =>
    kernelOf(rationals, mechanism.algebra(form, size), variables, constants, count);
  const [startOf, costOf, nextOf] = [kernel("start"), kernel("step", COST_KEYS.length), kernel("next")];

  /** A point is the demands, the bids, and how far each memory variable is from its start. */
  function conditionsAt(at: readonly Rational[]): { rest: Rest; conditions: Condition[] } {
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
    // Any legal demand will do, since utilities can be fitted to it.
    const demands = x.map((value) => ({ value, high: capacity, slope: ZERO }));
    const bids = offers.map(({ yq, qq, q }, i) => {
      return { value: p[i], high: maxPrice, slope: add(add(mul(yq, x[i]), mul(add(qq, qq), p[i])), q) };
    });
    // The memory has no bounds, so it counts as strictly inside some.
    const drifts = memory.flatMap((column, name) =>
      column.map((value, i) => ({
        value: ONE,
        high: add(ONE, ONE),
        slope: resting.includes(remembered[name].name) ? sub(next[i][name], value) : ZERO,
      })),
    );
    return { rest: { x, p, offers }, conditions: [...demands, ...bids, ...drifts] };
  }

  return ({ x, p }, order, isTight) => {
    let at = [...x, ...p, ...remembered.flatMap(() => slots.map(() => ZERO))];
    for (let round = 0; ; round++) {
      const { rest, conditions } = conditionsAt(at);
      const rows = [...conditions.keys()].filter((row) => isLoose(conditions[row]) || (isTight && row >= size));
      if (rows.every((row) => isZero(conditions[row].slope))) return conditions.every(isMet) ? rest : undefined;
      const loose = rows.filter((row) => isLoose(conditions[row]));
      const [demands, bids] = [0, 1].map((column) => loose.filter((row) => Math.floor(row / size) === column));
      const each = (cells: readonly number[]): number[][] => cells.map((cell) => [cell]);
      const groups = {
        demands: each(demands),
        level: [bids],
        bids: each(bids),
        memory: each(loose.filter((row) => row >= 2 * size)),
      };
      const isHopeful = round < ROUNDS && at.every(({ d }) => d <= LARGEST_DENOMINATOR);
      const moves = isHopeful ? order.flatMap((name) => groups[name]) : [];
      const moved = (from: Rational[], cells: readonly number[], by: Rational): Rational[] =>
        from.map((value, cell) => (cells.includes(cell) ? add(value, by) : value));
      const weights = weightsFor(
        rows.map((row) => conditions[row].slope.neg()),
        moves.map((cells) => () => {
          const there = conditionsAt(moved(at, cells, ONE)).conditions;
          return rows.map((row) => sub(there[row].slope, conditions[row].slope));
        }),
      );
      if (!weights) return undefined;
      at = moves.reduce((from, cells, move) => moved(from, cells, weights[move]), at);
    }
  };
}
