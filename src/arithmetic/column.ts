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
 * What was made from a cleared form keeps it in a private field, which no copy, comparison or serialisation sees. A
 * WeakMap would do the same, at more than the cost of clearing a list again.
 */
class Known extends (Borrowed as unknown as new (object: object) => object) {
  readonly #form: unknown;

  constructor(values: object, form: unknown) {
    super(values);
    this.#form = form;
  }

  static formOf(values: readonly Rational[]): Cleared | undefined;
  static formOf(tables: Tables): Deferred | undefined;
  static formOf(values: object): unknown {
    return #form in values ? values.#form : undefined;
  }
}

/** The values, which `form` must equal, and which must never be changed in place. */
export function withClearedForm(values: readonly Rational[], form: Cleared): readonly Rational[] {
  new Known(values, form);
  return values;
}

type Tables = Readonly<Record<string, readonly (readonly Rational[])[]>>;
type Deferred = Record<string, { readonly forms: readonly Cleared[]; values?: Tables[string] }>;

/** Objects with the same getters share a shape in V8. */
const getters = new Map<string, PropertyDescriptor>();

/** Named lists of columns, whose fractions are made when they are first read: exact taxes need none. */
export function tablesFrom(deferred: Deferred): Tables {
  const tables = {};
  new Known(tables, deferred);
  for (const name in deferred) Object.defineProperty(tables, name, getters.get(name) ?? getterOf(name));
  return tables;
}

function getterOf(name: string): PropertyDescriptor {
  function get(this: Tables): Tables[string] {
    const table = (Known.formOf(this) as Deferred)[name];
    table.values ??= table.forms.map(valuesOf);
    return table.values;
  }
  return getters.set(name, { enumerable: true, get }).get(name) as PropertyDescriptor;
}

export const clearedIn = (tables: Tables, name: string, column: number): Cleared =>
  Known.formOf(tables)?.[name].forms[column] ?? cleared(tables[name][column]);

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

/** The sign of the values' sum less the bound, with nothing reduced. */
export function compareTotal(values: readonly Rational[], bound: Rational): number {
  const { tops, scale, bottom } = cleared(values);
  let sum = 0n;
  for (let at = 0; at < tops.length; at++) sum += tops[at];
  const excess = sum * scale * bound.d - bound.s * bound.n * bottom;
  return excess > 0n ? 1 : excess < 0n ? -1 : 0;
}
