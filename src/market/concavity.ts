/** Looks for proof that a formula is not a concave utility on its box. */
import { decimals } from "../arithmetic/decimal.js";
import { doubles } from "../arithmetic/double.js";
import { differentiateInDoubles } from "../arithmetic/double-jet.js";
import { compile, type Expression } from "../arithmetic/expression.js";
import { type Analytic, ifExact } from "../arithmetic/field.js";
import { type Interval, intervals, point } from "../arithmetic/interval.js";
import { differentiate } from "../arithmetic/jet.js";
import { compileWithLimits } from "../arithmetic/limit.js";
import { factorSymmetric } from "../arithmetic/linear-system.js";
import { roundToDigits } from "../arithmetic/number-text.js";
import {
  constantsBy,
  fromDouble,
  isNegative,
  isZero,
  type Rational,
  ratio,
  toDouble,
  ZERO,
} from "../arithmetic/rational.js";
import { shapeOf } from "./curvature.js";

export type Flaw =
  /** U at the midpoint is below the mean of U at the two points, in outward-rounded arithmetic. */
  | {
      readonly kind: "not-concave";
      readonly first: Rational[];
      readonly second: Rational[];
      readonly chord: Interval;
      readonly middle: Interval;
    }
  | { readonly kind: "no-value"; readonly at: Rational[] };

const SAMPLES = 160;
const MAX_PIECES = 80;

/** Evenly spread points of the open unit cube, by an additive recurrence; some are pressed toward its faces. */
function sampleShares(sample: number, dimension: number): number[] {
  return Array.from({ length: dimension }, (_, axis) => {
    const share = 0.001 + 0.998 * ((0.5 + sample * Math.sqrt(2 + axis * (axis + 3.1))) % 1);
    return [share, share, share ** 8, 1 - share ** 4 / 2 - 1e-9][(sample + (sample % 8 < 4 ? 0 : axis)) % 4];
  });
}

type Range = readonly [low: number, high: number];

const spanOf = (...values: number[]): Range => [Math.min(...values), Math.max(...values)];
const exactly = (value: number): Range => [value, value];
const hasZero = ([low, high]: Range): boolean => low < 0 && high > 0;
const increasing =
  (apply: (y: number) => number) =>
  ([low, high]: Range): Range => [apply(low), apply(high)];

/** Intervals of doubles, not rounded outward: they only say where to look. NaN stands for any value. */
const ranges: Analytic<Range> = {
  ...constantsBy((value) => exactly(toDouble(value))),
  add: (a, b) => [a[0] + b[0], a[1] + b[1]],
  sub: (a, b) => [a[0] - b[1], a[1] - b[0]],
  mul: (a, b) => spanOf(a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]),
  div: (a, b) => (b[0] > 0 || b[1] < 0 ? ranges.mul(a, [1 / b[1], 1 / b[0]]) : exactly(Number.NaN)),
  neg: (a) => [-a[1], -a[0]],
  ln: increasing(Math.log),
  exp: increasing(Math.exp),
  atan: increasing(Math.atan),
  sqrt: increasing(Math.sqrt),
  pow: (a, exponent) => {
    if (hasZero(a) && isNegative(exponent)) return exactly(Number.NaN);
    return spanOf(...(hasZero(a) ? [...a, 0] : a).map((end) => doubles.pow(end, exponent)));
  },
};

/** Points of (0, c) around which interval arithmetic cannot show concavity: where a narrow bump could hide. */
function doubtfulPoints(expression: Expression, capacity: number): number[][] {
  const enclose = differentiate(ranges, expression, 2);
  const pieces: Range[] = [[0, capacity]];
  for (let tried = 0; tried < MAX_PIECES && pieces.length > 0; tried++) {
    const [[low, high]] = pieces.splice(0, 1);
    const isConcave = enclose([[low, high]]).hessian[0][0][1] <= 0;
    if (!isConcave) pieces.push([low, (low + high) / 2], [(low + high) / 2, high]);
  }
  return pieces.map(([low, high]) => [(low + high) / 2]);
}

/** A direction in which this Hessian curves upward, if it has one. */
function upwardDirection(hessian: readonly (readonly number[])[]): number[] | undefined {
  const bend = hessian.map((row) => row.map((entry) => -entry));
  const leading = (size: number): number[][] =>
    bend.slice(0, size).map((row, i) => row.slice(0, size).with(i, row[i] + 1e-9 * Math.abs(row[i]) + 1e-150));
  let failed = -1;
  factorSymmetric(doubles, leading(bend.length), (pivot, row) => {
    if (pivot < 0) failed = row;
    return pivot > 0;
  });
  if (failed < 0) return undefined;
  const head = factorSymmetric(doubles, leading(failed), () => true)?.(hessian[failed].slice(0, failed)) ?? [];
  return hessian.map((_, axis) => head[axis] ?? (axis === failed ? 1 : 0));
}

export function findFlaw(expression: Expression, capacities: readonly Rational[]): Flaw | undefined {
  const limits = capacities.map(toDouble);
  const enclose = compile(intervals, expression);
  const rough = compile(doubles, expression);
  const derivatives = differentiateInDoubles(expression, capacities.length);
  const short = (at: readonly number[], digits: number): Rational[] =>
    at.map((y) => roundToDigits(fromDouble(y), digits));

  function chordFlaw(first: Rational[], second: Rational[]): Flaw | undefined {
    if (![first, second].every((at) => at.every((y, axis) => !isNegative(y) && y.lte(capacities[axis]))))
      return undefined;
    return ifExact(() => {
      const ends = intervals.add(enclose(first.map(point)), enclose(second.map(point)));
      const chord = intervals.mul(ends, point(ratio(1, 2)));
      const middle = enclose(first.map((y, axis) => point(y.add(second[axis]).div(2))));
      return middle.high.lt(chord.low) ? { kind: "not-concave", first, second, chord, middle } : undefined;
    });
  }

  function flawNear(at: readonly number[]): Flaw | undefined {
    const direction = upwardDirection(derivatives(at, (axis) => limits[axis] === 0).hessian);
    if (!direction) return undefined;
    const reach = Math.min(
      ...direction.map((step, axis) =>
        step === 0 ? Infinity : Math.min(at[axis], limits[axis] - at[axis]) / Math.abs(step),
      ),
    );
    for (let halvings = 0; halvings < 24 && Number.isFinite(reach); halvings += 3) {
      const [first, second] = [-0.9, 0.9].map((side) =>
        at.map((y, axis) => y + (side * reach * direction[axis]) / 2 ** halvings),
      );
      const flaw = chordFlaw(short(first, 3 + halvings), short(second, 3 + halvings));
      if (flaw) return flaw;
    }
    return undefined;
  }

  if (capacities.every(isZero) || !limits.every(Number.isFinite)) return undefined;
  const points = Array.from({ length: SAMPLES }, (_, sample) =>
    sampleShares(sample, limits.length).map((share, axis) => share * limits[axis]),
  );
  // Doubles overflow where decimals do not, so they only raise the suspicion.
  const suspect = points.find((at) => !Number.isFinite(rough(at)));
  if (suspect) {
    const real = decimals(30);
    const at = short(suspect, 6);
    if (!compileWithLimits(real, expression)(at.map(real.of)).isFinite()) return { kind: "no-value", at };
  }
  if (shapeOf(expression) === "concave") return undefined;
  const origin = capacities.map(() => ZERO);
  const whole = chordFlaw(origin, [...capacities]);
  if (whole) return whole;
  const doubtful = limits.length === 1 ? doubtfulPoints(expression, limits[0]) : [];
  for (const [index, at] of [...points, ...doubtful].entries()) {
    // A kink or a pole between two samples bends no Hessian, but it shows in their chord.
    const other = points[(index + 1) % SAMPLES];
    const sag = (rough(at) + rough(other)) / 2 - rough(at.map((y, axis) => (y + other[axis]) / 2));
    const flaw =
      flawNear(at) ?? (sag > 1e-12 * Math.abs(rough(at)) ? chordFlaw(short(at, 6), short(other, 6)) : undefined);
    if (flaw) return flaw;
  }
  return undefined;
}
