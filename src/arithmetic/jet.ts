import { compile, type Expression } from "./expression.js";
import type { Analytic } from "./field.js";
import { isZero, ONE, type Rational, ratio } from "./rational.js";

/** A value with its derivatives. An absent part is zero, so a constant never meets an infinite slope. */
interface Jet<T> {
  readonly value: T;
  readonly gradient?: readonly T[];
  /** Row by row. */
  readonly hessian?: readonly T[];
}

/** Forward differentiation: the chain rule in the underlying arithmetic, with no differencing and no simplifying. */
function jets<T>(base: Analytic<T>, order: 1 | 2): Analytic<Jet<T>> {
  const { add, mul, div, neg, one } = base;
  type Part = readonly T[] | undefined;
  const plus = (a: Part, b: Part): Part => (a && b ? a.map((entry, at) => add(entry, b[at])) : (a ?? b));
  const times = (factor: T, a: Part): Part => a?.map((entry) => mul(factor, entry));

  function outer(a: Part, b: Part): Part {
    if (!a || !b || order === 1) return undefined;
    const entries: T[] = [];
    for (const row of a) for (const column of b) entries.push(mul(row, column));
    return entries;
  }

  function chain(a: Jet<T>, value: T, first: () => T, second: (slope: T) => T): Jet<T> {
    if (!a.gradient) return { value };
    const slope = first();
    const gradient = times(slope, a.gradient);
    if (order === 1) return { value, gradient };
    return {
      value,
      gradient,
      hessian: plus(times(slope, a.hessian), outer(times(second(slope), a.gradient), a.gradient)),
    };
  }

  function pow(a: Jet<T>, exponent: Rational): Jet<T> {
    if (isZero(exponent)) return { value: one };
    if (exponent.equals(ONE)) return a;
    const lower = exponent.sub(1);
    const term = (factor: Rational, power: Rational): T => mul(base.of(factor), base.pow(a.value, power));
    return chain(
      a,
      base.pow(a.value, exponent),
      () => term(exponent, lower),
      () => term(exponent.mul(lower), lower.sub(1)),
    );
  }

  const sum = (a: Jet<T>, b: Jet<T>): Jet<T> => ({
    value: add(a.value, b.value),
    gradient: plus(a.gradient, b.gradient),
    hessian: plus(a.hessian, b.hessian),
  });
  const negated = (a: Jet<T>): Jet<T> => ({
    value: neg(a.value),
    gradient: a.gradient?.map((entry) => neg(entry)),
    hessian: a.hessian?.map((entry) => neg(entry)),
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
    ln: (a) =>
      chain(
        a,
        base.ln(a.value),
        () => div(one, a.value),
        (slope) => neg(mul(slope, slope)),
      ),
    exp: (a) => {
      const value = base.exp(a.value);
      return chain(
        a,
        value,
        () => value,
        () => value,
      );
    },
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
    const zeros = at.map(() => base.zero);
    const {
      value,
      gradient = zeros,
      hessian,
    } = evaluate(
      at.map((value, index) => (frozen?.(index) ? { value } : { value, gradient: zeros.with(index, base.one) })),
    );
    return {
      value,
      gradient,
      hessian: at.map((_, row) => hessian?.slice(row * at.length, (row + 1) * at.length) ?? zeros),
    };
  };
}
