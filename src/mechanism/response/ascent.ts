import { absOf, clip, largestOf, type Real, sumOf } from "../../arithmetic/field.js";
import type { Derivatives } from "../../arithmetic/jet.js";
import { factorSymmetric } from "../../arithmetic/linear-system.js";
import { powerOfTen, roundingSlack } from "../../arithmetic/rational.js";

/** A payoff with its derivatives, and the sizes of the terms that cancel in them, which say what is rounding. */
export interface Payoff<T> extends Derivatives<T> {
  readonly valueSize: T;
  readonly slopeSizes: readonly T[];
}

export type Objective<T> = (at: readonly T[], frozen: (index: number) => boolean) => Payoff<T>;

export interface Box<T> {
  readonly low: readonly T[];
  readonly high: readonly T[];
}

export interface Summit<T> {
  readonly at: readonly T[];
  readonly payoff: Payoff<T>;
  /** Whether Newton's method came to rest. */
  readonly settled: boolean;
}

const MAX_STEPS = 200;
const MAX_HALVINGS = 60;
/** A coordinate that has been pushed below this share of its range, toward a slope without a value, is taken as zero. */
const VANISHED = powerOfTen(-90);

/** Climbs to a local maximum in a box, by Newton's method with an active set. The payoff may be flat or convex. */
export function climber<T>(real: Real<T>): (objective: Objective<T>, box: Box<T>, start: readonly T[]) => Summit<T> {
  const { zero, one, add, sub, mul, div, neg, compare, isFinite: finite } = real;
  const slack = roundingSlack(real);
  const leastDamping = real.of(powerOfTen(-Math.ceil(real.digits * 0.6)));
  const [vanished, two, hundred] = [real.of(VANISHED), real.integer(2), real.integer(100)];
  const isSmooth = ({ value, gradient, hessian }: Payoff<T>): boolean =>
    finite(value) && gradient.every(finite) && hessian.every((row) => row.every(finite));

  /** The Newton step in the free coordinates, damped just enough to point uphill. */
  function newtonStep(
    { gradient, hessian, slopeSizes }: Payoff<T>,
    box: Box<T>,
    free: readonly number[],
  ): T[] | undefined {
    const scale = free.map((i) => add(absOf(real, hessian[i][i]), div(slopeSizes[i], sub(box.high[i], box.low[i]))));
    for (let damping = leastDamping, tries = 0; tries < 12; tries++) {
      const bend = (i: number, j: number, row: number): T =>
        i === j ? sub(mul(damping, scale[row]), hessian[i][j]) : neg(hessian[i][j]);
      const matrix = free.map((i, row) => free.map((j) => bend(i, j, row)));
      const solve = factorSymmetric(real, matrix, (pivot) => compare(pivot, zero) > 0);
      if (solve) return solve(free.map((i) => gradient[i]));
      damping = largestOf(real, [mul(damping, real.integer(10))], div(one, real.integer(10_000)));
    }
    return undefined;
  }

  /** The direction to move in, zero in coordinates that rest on a bound; nothing where the slope is only rounding. */
  function direction(at: readonly T[], payoff: Payoff<T>, box: Box<T>): T[] | undefined {
    const blocked = (i: number, move: T): boolean =>
      compare(move, zero) > 0 ? compare(at[i], box.high[i]) >= 0 : compare(at[i], box.low[i]) <= 0;
    const slopes = (i: number): boolean =>
      compare(absOf(real, payoff.gradient[i]), mul(slack, payoff.slopeSizes[i])) > 0;
    let free = [...at.keys()].filter((i) => !blocked(i, payoff.gradient[i]) && compare(payoff.slopeSizes[i], zero) > 0);
    while (free.some(slopes)) {
      const step = newtonStep(payoff, box, free);
      if (!step) return undefined;
      const stuck = free.findIndex((i, row) => blocked(i, step[row]));
      if (stuck < 0) return at.map((_, i) => step[free.indexOf(i)] ?? zero);
      free = free.toSpliced(stuck, 1);
    }
    return undefined;
  }

  function lineSearch(
    evaluate: (at: readonly T[]) => Payoff<T>,
    box: Box<T>,
    from: Summit<T>,
    move: readonly T[],
  ): Summit<T> | undefined {
    const walls = move.map((step, i) => (compare(step, zero) > 0 ? box.high[i] : box.low[i]));
    const room = move.map((step, i) => (compare(step, zero) === 0 ? two : div(sub(walls[i], from.at[i]), step)));
    let share = room.reduce((least, next) => (compare(next, least) < 0 ? next : least), one);
    const promised = sumOf(
      real,
      move.map((step, i) => mul(step, from.payoff.gradient[i])),
    );
    for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      const at = from.at.map((y, i) =>
        compare(room[i], share) <= 0 ? walls[i] : clip(real, add(y, mul(share, move[i])), box.low[i], box.high[i]),
      );
      const payoff = evaluate(at);
      const needed = sub(div(mul(share, promised), hundred), mul(slack, from.payoff.valueSize));
      const smooth = isSmooth(payoff);
      if (smooth && compare(sub(payoff.value, from.payoff.value), needed) >= 0) return { at, payoff, settled: false };
      // A wall where the slope has no value is approached, not reached.
      share = !smooth && halvings === 0 ? sub(share, div(share, hundred)) : div(share, two);
    }
    return undefined;
  }

  function climb(objective: Objective<T>, box: Box<T>, start: readonly T[]): Summit<T> {
    const evaluate = (at: readonly T[]): Payoff<T> => objective(at, (i) => compare(box.low[i], box.high[i]) === 0);
    let current: Summit<T> = { at: start, payoff: evaluate(start), settled: false };
    if (!isSmooth(current.payoff)) {
      // The start lies where a slope has no value: stay on that face of the box.
      const face = { low: box.low, high: box.high.map((high, i) => (compare(start[i], zero) === 0 ? zero : high)) };
      return face.high.some((high, i) => compare(high, box.high[i]) !== 0) ? climb(objective, face, start) : current;
    }
    for (let steps = 0; steps < MAX_STEPS; steps++) {
      const { at } = current;
      const move = direction(at, current.payoff, box);
      if (!move) return { ...current, settled: true };
      const next = lineSearch(evaluate, box, current, move);
      if (!next) return current;
      if (move.every((step, i) => compare(absOf(real, step), mul(slack, at[i])) <= 0))
        return { ...next, settled: true };
      const below = (share: T) => (y: T, i: number) =>
        compare(y, mul(share, box.high[i])) < 0 && compare(box.low[i], zero) === 0;
      if (next.at.some((y, i) => compare(y, zero) > 0 && below(vanished)(y, i))) {
        // Goods that complement each other vanish together, though not at quite the same size.
        const small = below(real.sqrt(vanished));
        const kept = (y: T, i: number): T => (small(next.at[i], i) ? zero : y);
        return climb(objective, { low: box.low, high: box.high.map(kept) }, next.at.map(kept));
      }
      current = next;
    }
    return current;
  }

  return climb;
}
