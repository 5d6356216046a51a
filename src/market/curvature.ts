import { compile, type Expression, operandsOf } from "../arithmetic/expression.js";
import { ifExact } from "../arithmetic/field.js";
import { type Interval, intervals, isPoint, point } from "../arithmetic/interval.js";
import { differentiate } from "../arithmetic/jet.js";
import { factorSymmetric } from "../arithmetic/linear-system.js";
import { isNegative, isPositive, isZero, type Rational, ratio } from "../arithmetic/rational.js";
import { summandsOf, sumOfSummands, variablesOf } from "./recognise.js";

const SHARES = [ratio(3, 4), ratio(1, 2), ratio(1, 8), ratio(1, 128)];

function floorFromHessian(expression: Expression, box: readonly Interval[]): Rational[] | undefined {
  const isFixed = (index: number): boolean => isPoint(box[index]);
  const hessian = ifExact(() => differentiate(intervals, expression, 2)(box, isFixed).hessian);
  if (!hessian) return undefined;
  const diagonal = hessian.map((row, index) => row[index].high.neg());
  if (diagonal.some(isNegative)) return undefined;
  const free = [...box.keys()].filter((index) => !isFixed(index));
  const isDiagonal = free.every((i) =>
    free.every((j) => i === j || (isZero(hessian[i][j].low) && isZero(hessian[i][j].high))),
  );
  if (isDiagonal) return diagonal;
  const share = SHARES.find((candidate) => {
    const rest = free.map((i) =>
      free.map((j) => (i === j ? point(diagonal[i].sub(diagonal[i].mul(candidate))) : intervals.neg(hessian[i][j]))),
    );
    return factorSymmetric(intervals, rest, (pivot) => isPositive(pivot.low)) !== undefined;
  });
  return share && diagonal.map((entry) => entry.mul(share));
}

type Shape = "affine" | "concave" | "convex" | "unknown";

const FLIPPED: Record<Shape, Shape> = { affine: "affine", concave: "convex", convex: "concave", unknown: "unknown" };

/** What the composition rules for convex functions say about one summand, wherever it has a value. */
function shapeOfPart(part: Expression): Shape {
  if (part.op === "variable" || variablesOf(part).size === 0) return "affine";
  if ("left" in part) {
    // An irrational factor, such as the 1/ln 2 of log2, counts by its sign.
    const isLeading = part.op === "mul" && variablesOf(part.left).size === 0;
    const [scale, rest] = isLeading ? [part.left, part.right] : [part.right, part.left];
    const value = variablesOf(scale).size === 0 ? ifExact(() => compile(intervals, scale)([])) : undefined;
    if (value && isPositive(value.low)) return shapeOf(rest);
    return value && isNegative(value.high) ? FLIPPED[shapeOf(rest)] : "unknown";
  }
  const inner = shapeOf(operandsOf(part)[0]);
  if (part.op === "exp") return inner === "affine" || inner === "convex" ? "convex" : "unknown";
  // The arctangent is concave only to the right of zero.
  if (part.op === "atan") return "unknown";
  const isRoot = part.op !== "pow" || (isPositive(part.exponent) && part.exponent.lt(1));
  if (isRoot) return inner === "affine" || inner === "concave" ? "concave" : "unknown";
  // A fractional power has no value left of zero, and an even one is convex on both sides.
  const isConvexPower = part.exponent.d !== 1n || (isPositive(part.exponent) && part.exponent.n % 2n === 0n);
  return inner === "affine" && isConvexPower ? "convex" : "unknown";
}

export function shapeOf(expression: Expression): Shape {
  return summandsOf(expression)
    .map(({ factor, part }) => (isNegative(factor) ? FLIPPED[shapeOfPart(part)] : shapeOfPart(part)))
    .reduce<Shape>(
      (sum, next) => (sum === "affine" || sum === next ? next : next === "affine" ? sum : "unknown"),
      "affine",
    );
}

/**
 * Numbers m ≥ 0 with −∇²U ⪰ diag(m) on the whole box, proved in interval arithmetic; nothing where the proof fails.
 * They bound U from above: U(y) ≤ U(t) + ∇U(t)·(y − t) − Σ m·(y − t)²/2.
 */
export function curvatureFloor(expression: Expression, box: readonly Interval[]): Rational[] | undefined {
  // A coupling that is concave by its shape only adds curvature, and leaving it out spares its wide enclosure.
  const summands = summandsOf(expression);
  const rest = summands.filter(
    (summand) => variablesOf(summand.part).size < 2 || shapeOf(sumOfSummands([summand])) !== "concave",
  );
  const withoutCouplings = rest.length < summands.length ? floorFromHessian(sumOfSummands(rest), box) : undefined;
  return withoutCouplings?.every(isPositive)
    ? withoutCouplings
    : (floorFromHessian(expression, box) ?? withoutCouplings);
}
