import type Fraction from "fraction.js";

/**
 * The arithmetic that an equation is written over. Members never use `this`, so callers may destructure them.
 */
export interface Field<T> {
  readonly zero: T;
  readonly one: T;
  readonly integer: (value: number) => T;
  readonly of: (value: Fraction) => T;
  readonly add: (a: T, b: T) => T;
  readonly sub: (a: T, b: T) => T;
  readonly mul: (a: T, b: T) => T;
  readonly div: (a: T, b: T) => T;
  readonly neg: (a: T) => T;
}

/** A field with the functions that utilities and step sizes are made of. */
export interface Analytic<T> extends Field<T> {
  readonly ln: (a: T) => T;
  readonly exp: (a: T) => T;
  readonly atan: (a: T) => T;
  readonly sqrt: (a: T) => T;
  readonly pow: (base: T, exponent: Fraction) => T;
}

/** Numbers that can be compared: what the dynamics run in. */
export interface Real<T> extends Analytic<T> {
  /** Significant decimal digits carried; Infinity where nothing is rounded. */
  readonly digits: number;
  readonly compare: (a: T, b: T) => number;
  readonly isFinite: (a: T) => boolean;
  /** The double's value, to its own precision at least. */
  readonly ofNumber: (value: number) => T;
  readonly toRational: (a: T) => Fraction;
  readonly toNumber: (a: T) => number;
}

/** An exact arithmetic was asked for a value that does not exist, such as 0/0 or ln 0. */
export class NoValueError extends Error {}

/** An exact arithmetic was asked for a value that it cannot hold, such as ln 2. */
export class InexactError extends Error {}

/** The result of `compute`, or undefined where it needs a number that the exact arithmetic cannot hold. */
export function ifExact<R>(compute: () => R): R | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof InexactError || error instanceof NoValueError) return undefined;
    throw error;
  }
}

export function sumOf<T>(field: Field<T>, values: readonly T[]): T {
  let total = field.zero;
  for (const value of values) total = field.add(total, value);
  return total;
}

export const isNumber = <T>(real: Real<T>, value: T): boolean => !Number.isNaN(real.compare(value, real.zero));

export function absOf<T>(real: Real<T>, value: T): T {
  return real.compare(value, real.zero) < 0 ? real.neg(value) : value;
}

export function largestOf<T>(real: Real<T>, values: readonly T[], floor: T = real.zero): T {
  return values.reduce((largest, value) => (real.compare(value, largest) > 0 ? value : largest), floor);
}

export function clip<T>(real: Real<T>, value: T, low: T, high: T): T {
  if (real.compare(value, low) < 0) return low;
  return real.compare(value, high) > 0 ? high : value;
}
