import fc from "fast-check";
import Fraction from "fraction.js";
import { expect, test } from "vitest";
import { cleared, compareTotal, fittedTo, valuesOf } from "./column.js";
import { InexactError, NoValueError } from "./field.js";
import { decimalRatio, exactPower, fromDouble, ratio, rationals, ratioOver, toDouble, total } from "./rational.js";

const whole = fc.oneof(...[1000n, 2n ** 33n, 2n ** 55n, 10n ** 40n].map((most) => fc.bigInt(-most, most)));
const positive = whole.map((value) => (value < 0n ? -value : value) + 1n);
const fraction = fc.tuple(whole, positive).map(([n, d]) => new Fraction(n, d));
const parts = ({ s, n, d }) => [s * n, d];
const SEEDED = { seed: 1, numRuns: 500 };

test("the quick operations give what fraction.js gives, in lowest terms", () => {
  fc.assert(
    fc.property(fraction, fraction, fraction, (a, b, c) => {
      for (const op of ["add", "sub", "mul"]) expect(parts(rationals[op](a, b))).toEqual(parts(a[op](b)));
      if (b.n !== 0n) expect(parts(rationals.div(a, b))).toEqual(parts(a.div(b)));
      expect(parts(rationals.mul(a.mul(c).pow(9), ratio(c.d ** 9n)))).toEqual(parts(a.mul(c.s * c.n).pow(9)));
      expect(parts(total([a, b, c]))).toEqual(parts(a.add(b).add(c)));
      expect(rationals.sub(a, a).equals(0)).toBe(true);
    }),
    SEEDED,
  );
});

test("so do the constructors that skip its gcd", () => {
  fc.assert(
    fc.property(whole, fc.array(positive, { maxLength: 4 }), fc.nat(30), (n, factors, places) => {
      expect(parts(ratioOver(n, factors))).toEqual(
        parts(
          new Fraction(
            n,
            factors.reduce((a, b) => a * b, 1n),
          ),
        ),
      );
      expect(parts(decimalRatio(n * 50n, places))).toEqual(parts(new Fraction(n * 50n, 10n ** BigInt(places))));
    }),
    SEEDED,
  );
});

test("a cleared column keeps its values, in any unit, and knows their total", () => {
  fc.assert(
    fc.property(fc.array(fraction, { maxLength: 4 }), fraction, fraction, (some, factor, other) => {
      const values = some.map((value) => value.mul(factor));
      const fitted = fittedTo(cleared(values), other);
      expect(other.mul(fitted.bottom).div(fitted.scale).d).toBe(1n);
      const again = valuesOf(fitted);
      expect(again).toStrictEqual(values);
      const sum = values.reduce((a, b) => a.add(b), ratio(0));
      for (const list of [values, again])
        expect([compareTotal(list, other), compareTotal(list, sum)]).toEqual([sum.compare(other), 0]);
      expect(compareTotal([...again, ratio(1)], sum)).toBe(1);
    }),
    SEEDED,
  );
});

test("doubles convert exactly, and back", () => {
  expect(parts(fromDouble(0.1))).toEqual([3602879701896397n, 2n ** 55n]);
  for (const value of [0, 1e-9, -999999.99, 1e300, 3e-300]) expect(toDouble(fromDouble(value))).toBe(value);
  expect(toDouble(ratio(10n ** 400n + 1n, 3n * 10n ** 400n))).toBeCloseTo(1 / 3, 15);
});

test("powers are exact or refused", () => {
  expect(parts(exactPower(ratio(8, 27), ratio(-2, 3)))).toEqual([9n, 4n]);
  expect(exactPower(ratio(9), ratio(387420489))).toBeUndefined();
  expect(() => rationals.sqrt(ratio(2))).toThrow(InexactError);
  expect(() => rationals.div(ratio(0), ratio(0))).toThrow(NoValueError);
});
