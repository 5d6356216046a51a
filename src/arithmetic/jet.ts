import { compile, compileTogether, type Expression, expressions, variable } from "./expression.js";
import type { Analytic } from "./field.js";
import { isZero, ONE, type Rational, ratio } from "./rational.js";

/** An absent part or entry is zero. It costs nothing, and never meets an infinite slope. */
type Part<T> = readonly (T | undefined)[] | undefined;

/** A value with its derivatives. */
interface Jet<T> {
  readonly value: T;
  readonly gradient?: Part<T>;
  /** The lower triangle, row by row. */
  readonly hessian?: Part<T>;
}

/** Forward differentiation: the chain rule in the underlying arithmetic, with no differencing and no simplifying. */
function jets<T>(base: Analytic<T>, order: 1 | 2): Analytic<Jet<T>> {
  const { add, div, neg, one } = base;
  const mul = (a: T, b: T): T => (a === one ? b : b === one ? a : base.mul(a, b));
  const each = (a: Part<T>, apply: (entry: T) => T): Part<T> =>
    a?.map((entry) => (entry === undefined ? entry : apply(entry)));
  const times = (factor: T, a: Part<T>): Part<T> => each(a, (entry) => mul(factor, entry));

  function plus(a: Part<T>, b: Part<T>): Part<T> {
    if (!a || !b) return a ?? b;
    return a.map((entry, at) => {
      const other = b[at];
      return entry === undefined || other === undefined ? (entry ?? other) : add(entry, other);
    });
  }

  function outer(a: Part<T>, b: Part<T>): Part<T> {
    if (!a || !b || order === 1) return undefined;
    const entries: (T | undefined)[] = [];
    for (const [i, row] of a.entries())
      for (const column of b.slice(0, i + 1))
        entries.push(row === undefined || column === undefined ? undefined : mul(row, column));
    return entries;
  }

  function chain(a: Jet<T>, value: T, first: () => T, second: (slope: T) => T): Jet<T> {
    if (!a.gradient) return { value };
    const slope = first();
    const gradient = times(slope, a.gradient);
    if (order === 1) return { value, gradient };
    const hessian = plus(times(slope, a.hessian), outer(times(second(slope), a.gradient), a.gradient));
    return { value, gradient, hessian };
  }

  function pow(a: Jet<T>, exponent: Rational): Jet<T> {
    if (isZero(exponent)) return { value: one };
    if (exponent.equals(ONE)) return a;
    const lower = exponent.sub(1);
    const term = (factor: Rational, power: Rational): T =>
      mul(base.of(factor), power.equals(ONE) ? a.value : base.pow(a.value, power));
    const first = (): T => term(exponent, lower);
    return chain(a, base.pow(a.value, exponent), first, () => term(exponent.mul(lower), lower.sub(1)));
  }

  function ln(a: Jet<T>): Jet<T> {
    const first = (): T => div(one, a.value);
    return chain(a, base.ln(a.value), first, (slope) => neg(mul(slope, slope)));
  }

  function exp(a: Jet<T>): Jet<T> {
    const value = base.exp(a.value);
    const itself = (): T => value;
    return chain(a, value, itself, itself);
  }

  function atan(a: Jet<T>): Jet<T> {
    const first = (): T => div(one, add(one, base.pow(a.value, ratio(2))));
    return chain(a, base.atan(a.value), first, (slope) => mul(mul(base.integer(-2), a.value), mul(slope, slope)));
  }

  const sum = (a: Jet<T>, b: Jet<T>): Jet<T> => ({
    value: add(a.value, b.value),
    gradient: plus(a.gradient, b.gradient),
    hessian: plus(a.hessian, b.hessian),
  });
  const negated = (a: Jet<T>): Jet<T> => ({
    value: neg(a.value),
    gradient: each(a.gradient, neg),
    hessian: each(a.hessian, neg),
  });
  const product = (a: Jet<T>, b: Jet<T>): Jet<T> => ({
    value: mul(a.value, b.value),
    gradient: plus(times(b.value, a.gradient), times(a.value, b.gradient)),
    hessian: plus(
      plus(times(b.value, a.hessian), times(a.value, b.hessian)),
      plus(outer(a.gradient, b.gradient), outer(b.gradient, a.gradient)),
    ),
  });
  const [half, minusOne] = [ratio(1, 2), ratio(-1)];
  return {
    zero: { value: base.zero },
    one: { value: one },
    integer: (value) => ({ value: base.integer(value) }),
    of: (value) => ({ value: base.of(value) }),
    add: sum,
    sub: (a, b) => sum(a, negated(b)),
    mul: product,
    div: (a, b) => product(a, b.gradient ? pow(b, minusOne) : { value: div(one, b.value) }),
    neg: negated,
    ln,
    exp,
    atan,
    sqrt: (a) => pow(a, half),
    pow,
  };
}

export interface Derivatives<T> {
  readonly value: T;
  readonly gradient: readonly T[];
  /** All zero where only first derivatives were asked for. */
  readonly hessian: readonly (readonly T[])[];
}

/** The variables that `frozen` picks count as constants: their derivatives are zero, even at an infinite slope. */
export type Differentiated<T> = (at: readonly T[], frozen?: (index: number) => boolean) => Derivatives<T>;

export function differentiate<T>(base: Analytic<T>, expression: Expression, order: 1 | 2): Differentiated<T> {
  const evaluate = compile(jets(base, order), expression);
  return (at, frozen) => {
    const unit = (index: number): Part<T> => at.map((_, other) => (other === index ? base.one : undefined));
    const { value, gradient, hessian } = evaluate(
      at.map((value, index) => (frozen?.(index) ? { value } : { value, gradient: unit(index) })),
    );
    const bend = (i: number, j: number): T => (j > i ? bend(j, i) : (hessian?.[(i * (i + 1)) / 2 + j] ?? base.zero));
    return {
      value,
      gradient: at.map((_, index) => gradient?.[index] ?? base.zero),
      hessian: at.map((_, row) => at.map((_, column) => bend(row, column))),
    };
  };
}

/**
 * The gradient alone. The chain rule is applied once, to the formula; what is left at each point is the arithmetic that
 * the slopes need, with shared parts done once. With `differentiate` in its place, a run of one-good formulas takes a
 * tenth longer.
 */
export function gradientOf<T>(base: Analytic<T>, expression: Expression, size: number): (at: readonly T[]) => T[] {
  const variables = Array.from({ length: size }, (_, index) => variable(index));
  return compileTogether(base, differentiate(expressions, expression, 1)(variables).gradient);
}
