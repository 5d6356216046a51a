import { absOf, clip, largestOf, type Real } from "../../arithmetic/field.js";
import { checkpoint } from "../../arithmetic/interruption.js";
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
  /** Whether some goods were held at zero because U has no gradient there. The slopes then bound nothing. */
  readonly onFace?: boolean;
}

export type Climb<T> = (
  objective: Objective<T>,
  box: Box<T>,
  start: readonly T[],
  /** Ends the climb early. */
  enough?: (summit: Summit<T>) => boolean,
) => Summit<T>;

export const isSmooth = <T>({ isFinite: finite }: Real<T>, { value, gradient, hessian }: Derivatives<T>): boolean =>
  finite(value) && gradient.every(finite) && hessian.every((row) => row.every(finite));

/**
 * The coordinates in which a summit is level, and a solver for minus its Hessian in those. There is no solver where the
 * summit may lie on a level ridge.
 */
export function levelSystem<T>(
  real: Real<T>,
  { gradient, hessian, slopeSizes }: Payoff<T>,
  faint: T,
): { level: number[]; solve?: (slopes: readonly T[]) => T[] } {
  const { mul, neg, compare } = real;
  const level: number[] = [];
  for (let i = 0; i < gradient.length; i++)
    if (compare(absOf(real, gradient[i]), mul(faint, slopeSizes[i])) <= 0) level.push(i);
  const matrix = level.map((i) => level.map((j) => neg(hessian[i][j])));
  const isClear = (pivot: T, row: number): boolean => compare(pivot, mul(faint, absOf(real, matrix[row][row]))) > 0;
  return { level, solve: factorSymmetric(real, matrix, isClear) };
}

const MAX_STEPS = 200;
const MAX_HALVINGS = 60;
/** A demand that is still falling at this share of its range is taken as zero. */
const VANISHED = powerOfTen(-90);

/**
 * Climbs to a local maximum in a box, by Newton's method with an active set. The payoff may be flat or convex. It is
 * `steep` if it may bend without bound toward zero.
 */
export function climber<T>(real: Real<T>, steep: boolean): { climb: Climb<T>; climbOut: Climb<T> } {
  const { zero, one, add, sub, mul, div, neg, compare } = real;
  const slack = roundingSlack(real);
  const leastDamping = real.of(powerOfTen(-Math.ceil(real.digits * 0.6)));
  const [two, hundred] = [real.integer(2), real.integer(100)];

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

  /** Whether the payoff rose by a fair part of what its slope promised. Where rounding hides that, the slopes tell. */
  function rises(box: Box<T>, from: Summit<T>, { at, payoff }: Summit<T>): boolean {
    let [promised, atEnd, slopeSize, size] = [zero, zero, zero, from.payoff.valueSize];
    for (let i = 0; i < at.length; i++) {
      const move = sub(at[i], from.at[i]);
      promised = add(promised, mul(move, from.payoff.gradient[i]));
      atEnd = add(atEnd, mul(move, payoff.gradient[i]));
      slopeSize = add(slopeSize, mul(absOf(real, move), from.payoff.slopeSizes[i]));
      // ln(1 + y) is rounded at the size of 1, however small y is.
      size = add(size, mul(box.high[i], payoff.slopeSizes[i]));
    }
    const [gain, noise] = [sub(payoff.value, from.payoff.value), mul(slack, size)];
    if (compare(absOf(real, gain), noise) > 0) return compare(gain, div(absOf(real, promised), hundred)) >= 0;
    return compare(add(promised, atEnd), neg(mul(slack, slopeSize))) >= 0;
  }

  function lineSearch(
    evaluate: (at: readonly T[]) => Summit<T>,
    box: Box<T>,
    from: Summit<T>,
    move: readonly T[],
  ): Summit<T> | undefined {
    const within = (y: T, i: number): T => clip(real, y, box.low[i], box.high[i]);
    const falls = (i: number): boolean => compare(move[i], zero) < 0 && compare(box.low[i], zero) > 0;
    if (steep && move.some((step, i) => falls(i) && compare(add(from.at[i], add(step, step)), zero) < 0)) {
      // A long fall toward a steep zero is taken in 1/y, in which Newton's step is exact for a logarithm.
      const next = evaluate(
        from.at.map((y, i) => within(falls(i) ? div(y, sub(one, div(move[i], y))) : add(y, move[i]), i)),
      );
      if (isSmooth(real, next.payoff) && rises(box, from, next)) return next;
    }
    const walls = move.map((step, i) => (compare(step, zero) > 0 ? box.high[i] : box.low[i]));
    const room = move.map((step, i) => (compare(step, zero) === 0 ? two : div(sub(walls[i], from.at[i]), step)));
    let share = room.reduce((least, next) => (compare(next, least) < 0 ? next : least), one);
    for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      const next = evaluate(
        from.at.map((y, i) => (compare(room[i], share) <= 0 ? walls[i] : within(add(y, mul(share, move[i])), i))),
      );
      const smooth = isSmooth(real, next.payoff);
      if (smooth && rises(box, from, next)) return next;
      // A wall where the slope has no value is approached, not reached.
      share = !smooth && halvings === 0 ? sub(share, div(share, hundred)) : div(share, two);
    }
    return undefined;
  }

  const climb: Climb<T> = (objective, box, start, enough) => {
    const frozen = (i: number): boolean => compare(box.low[i], box.high[i]) === 0;
    function evaluate(at: readonly T[]): Summit<T> {
      checkpoint();
      return { at, payoff: objective(at, frozen), settled: false };
    }
    let current = evaluate(start);
    if (!isSmooth(real, current.payoff)) {
      // The start lies where a slope has no value: stay on that face of the box.
      const high = box.high.map((end, i) => (compare(start[i], zero) === 0 ? zero : end));
      if (high.every((end, i) => end === box.high[i] || frozen(i))) return current;
      return { ...climb(objective, { low: box.low, high }, start), onFace: true };
    }
    for (let steps = 0; steps < MAX_STEPS && !enough?.(current); steps++) {
      const { at, payoff } = current;
      const move = direction(at, payoff, box);
      if (!move) return { at, payoff, settled: true };
      const next = lineSearch(evaluate, box, current, move);
      if (!next) return current;
      if (move.every((step, i) => compare(absOf(real, step), mul(slack, at[i])) <= 0))
        return { at: next.at, payoff: next.payoff, settled: true };
      current = next;
    }
    return current;
  };

  /** A climb that may end at a steep zero, which no Newton step reaches. */
  const climbOut: Climb<T> = (objective, box, start) => {
    if (!steep) return climb(objective, box, start);
    const vanished = real.of(VANISHED);
    const low = start.map((y, i) => clip(real, mul(vanished, box.high[i]), box.low[i], y));
    const summit = climb(objective, { low, high: box.high }, start);
    if (!summit.at.some((y, i) => compare(y, box.low[i]) > 0 && compare(y, low[i]) <= 0)) return summit;
    // Goods that complement each other vanish together, though not at quite the same size.
    const small = real.sqrt(vanished);
    const cleared = summit.at.map((y, i) => (compare(y, mul(small, box.high[i])) < 0 ? box.low[i] : y));
    return climb(objective, box, cleared);
  };

  return { climb, climbOut };
}
