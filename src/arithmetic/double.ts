import type { Real } from "./field.js";
import { fromDouble, type Rational, toDouble } from "./rational.js";

/** A long run raises to the same few exponents again and again, and converting one costs more than the power. */
const exponents = new WeakMap<Rational, number>();

function exponentOf(exponent: Rational): number {
  let value = exponents.get(exponent);
  if (value === undefined) {
    value = toDouble(exponent);
    exponents.set(exponent, value);
  }
  return value;
}

/** Machine doubles. They may scout; no refutation rests on them. */
export const doubles: Real<number> = {
  digits: 16,
  zero: 0,
  one: 1,
  integer: (value) => value,
  of: toDouble,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  neg: (a) => 0 - a,
  ln: Math.log,
  exp: Math.exp,
  atan: Math.atan,
  sqrt: Math.sqrt,
  pow: (base, exponent) => base ** exponentOf(exponent),
  compare: (a, b) => (a === b ? 0 : Math.sign(a - b)),
  isFinite: Number.isFinite,
  ofNumber: (value) => value,
  toRational: fromDouble,
  toNumber: (a) => a,
};

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
