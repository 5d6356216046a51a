/** A value for each agent of a good, as small whole numbers times one fraction. */

import { commonDenominator, gcd, type Rational, ratioOver } from "./rational.js";

/** The values are `tops[i]·scale/bottom`. The scale and the bottom are positive. */
export interface Cleared {
  readonly tops: readonly bigint[];
  readonly scale: bigint;
  readonly bottom: bigint;
}

/** The greatest common divisor of the numerators; 1 if all are zero. */
function commonFactor(values: readonly Rational[]): bigint {
  let common = 0n;
  for (const { n } of values) {
    if (common === 0n) common = n;
    else if (n % common !== 0n) common = gcd(n, common);
  }
  return common === 0n ? 1n : common;
}

/** As a base class, it lends `this` to the object that it is given. */
function Borrowed(object: object): object {
  return object;
}

/**
 * A list that was made from its cleared form keeps it in a private field, which no copy, comparison or serialisation
 * sees. A WeakMap would do the same, at more than the cost of clearing the list again.
 */
class Known extends (Borrowed as unknown as new (object: object) => object) {
  readonly #form: Cleared;

  constructor(values: readonly Rational[], form: Cleared) {
    super(values);
    this.#form = form;
  }

  static formOf(values: object): Cleared | undefined {
    return #form in values ? values.#form : undefined;
  }
}

/** The values, which `form` must equal, and which must never be changed in place. */
export function withClearedForm(values: readonly Rational[], form: Cleared): readonly Rational[] {
  new Known(values, form);
  return values;
}

/** What the values share goes into the scale, so that the tops are as short in millions or millionths as in units. */
export const cleared = (values: readonly Rational[]): Cleared => Known.formOf(values) ?? clearAfresh(values);

function clearAfresh(values: readonly Rational[]): Cleared {
  const scale = commonFactor(values);
  const bottom = commonDenominator(values);
  const tops = new Array<bigint>(values.length);
  for (let at = 0; at < values.length; at++) {
    const { s, n, d } = values[at];
    tops[at] = s * (n / scale) * (bottom / d);
  }
  return { tops, scale, bottom };
}

/** The same values, in a unit of which `other` is a whole multiple too. */
export function fittedTo(form: Cleared, other: Rational): Cleared {
  const [count, parts] = [other.n * form.bottom, other.d * form.scale];
  if (count % parts === 0n) return form;
  const finer = parts / gcd(count, parts);
  return { tops: form.tops.map((top) => top * finer), scale: form.scale, bottom: form.bottom * finer };
}

export const lowest = (top: bigint, bottom: bigint): Rational => ratioOver(top, [bottom]);

export function valuesOf({ tops, scale, bottom }: Cleared): readonly Rational[] {
  const common = gcd(scale, bottom);
  const form = { tops, scale: scale / common, bottom: bottom / common };
  const values = new Array<Rational>(tops.length);
  for (let at = 0; at < tops.length; at++) values[at] = lowest(tops[at] * form.scale, form.bottom);
  return withClearedForm(values, form);
}

export function sumOfTops({ tops }: Cleared): bigint {
  let sum = 0n;
  for (let at = 0; at < tops.length; at++) sum += tops[at];
  return sum;
}

/** The sign of the values' sum less the bound, with nothing reduced. */
export function compareTotal(values: readonly Rational[], bound: Rational): number {
  const { tops, scale, bottom } = cleared(values);
  // Not `sumOfTops`: the long sums that pass through it would keep these short ones out of machine words.
  let sum = 0n;
  for (let at = 0; at < tops.length; at++) sum += tops[at];
  const excess = sum * scale * bound.d - bound.s * bound.n * bottom;
  return excess > 0n ? 1 : excess < 0n ? -1 : 0;
}
