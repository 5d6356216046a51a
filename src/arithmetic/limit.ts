/**
 * A formula that is 0/0 or 0·∞ on the boundary of its box takes its limit there. The limit is taken along one line from
 * inside: for a concave function every such line gives the same value, and a finite limit of gradients is the slope of a
 * plane that lies above the whole function (Rockafellar, Convex Analysis, Theorems 7.5 and 24.4).
 */
import { compile, type Expression } from "./expression.js";
import { type Analytic, absOf, ifExact, isNumber, NoValueError, type Real } from "./field.js";
import type { Interval, intervals } from "./interval.js";
import { type Differentiated, differentiate } from "./jet.js";
import { isNegative, isPositive, isZero, roundingSlack } from "./rational.js";
import { type Series, type SeriesArithmetic, seriesOver } from "./series.js";

/** An arithmetic that knows the signs of its numbers: a `Real`, or `intervals`. */
export type Signed<T> = Real<T> | (Analytic<T> & typeof intervals);

const signOfInterval = ({ low, high }: Interval): number =>
  isPositive(low) ? 1 : isNegative(high) ? -1 : isZero(low) && isZero(high) ? 0 : Number.NaN;

const signIn = <T>(base: Signed<T>): ((a: T) => number) =>
  "compare" in base ? (a) => base.compare(a, base.zero) : (a) => signOfInterval(a as Interval);

/** In a rounded arithmetic, terms that should cancel leave a trace, which would then lead the series. */
function withCleanSums<T>(base: Signed<T>): Analytic<T> {
  if (!("compare" in base)) return base;
  const slack = roundingSlack(base);
  const add = (a: T, b: T): T => {
    const sum = base.add(a, b);
    return base.compare(absOf(base, sum), base.mul(slack, absOf(base, b))) < 0 ? base.zero : sum;
  };
  return { ...base, add };
}

/** The result of `plain` if it is sound; else that of `nearby` on a line from inside the box, if it has one. */
function orLimit<T, R, Extra>(
  base: Signed<T>,
  plain: (at: readonly T[], extra?: Extra) => R,
  isSound: (result: R) => boolean,
  nearby: (series: SeriesArithmetic<T>, line: readonly Series<T>[], extra?: Extra) => R,
): (at: readonly T[], extra?: Extra) => R {
  const limitAt = (at: readonly T[], extra?: Extra): R => {
    const [signOf, series] = [signIn(base), seriesOver(withCleanSums(base), signIn(base))];
    const line = (retreat: (y: T) => T): Series<T>[] =>
      at.map((y) => series.line(y, signOf(y) === 0 ? base.one : retreat(y)));
    const along = (retreat: (y: T) => T): R => nearby(series, line(retreat), extra);
    // Moving only the demands that are zero keeps the series short, but may run along a wall that has no values.
    return ifExact(() => along(() => base.zero)) ?? along(base.neg);
  };
  return (at, extra) => {
    let result: R;
    try {
      result = plain(at, extra);
    } catch (error) {
      if (error instanceof NoValueError) return limitAt(at, extra);
      throw error;
    }
    return isSound(result) ? result : (ifExact(() => limitAt(at, extra)) ?? result);
  };
}

const isNumberIn = <T>(base: Signed<T>): ((a: T) => boolean) =>
  "compare" in base ? (a) => isNumber(base, a) : () => true;

/** `compile`, with limits on the boundary. */
export function compileWithLimits<T>(base: Signed<T>, expression: Expression): (at: readonly T[]) => T {
  return orLimit(base, compile<T>(base, expression), isNumberIn(base), (series, line) =>
    series.limit(compile(series, expression)(line)),
  );
}

/** `differentiate` or a stand-in for it, with limits on the boundary. */
export function differentiateWithLimits<T>(
  base: Signed<T>,
  expression: Expression,
  order: 1 | 2,
  plain: Differentiated<T> = differentiate<T>(base, expression, order),
): Differentiated<T> {
  const exists = isNumberIn(base);
  return orLimit(
    base,
    plain,
    ({ value, gradient, hessian }) =>
      exists(value) && gradient.every(exists) && (order === 1 || hessian.every((row) => row.every(exists))),
    (series, line, frozen?: (index: number) => boolean) => {
      const { value, gradient, hessian } = differentiate(series, expression, order)(line, frozen);
      const limits = (row: readonly Series<T>[]): T[] => row.map(series.limit);
      return { value: series.limit(value), gradient: limits(gradient), hessian: hessian.map(limits) };
    },
  );
}
