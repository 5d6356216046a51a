import { Decimal } from "decimal.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decimals, decimalToRational, roughLog } from "./decimal.js";
import { fixedPoint } from "./fixed-point.js";
import { floatingPoint, formatFloating, parseFloating } from "./floating-point.js";
import { intervals, isPoint, point } from "./interval.js";
import { powerOfTen, ratio } from "./rational.js";

const Wide = Decimal.clone({ precision: 120 });
const wide = ({ s, n, d }) => new Wide(`${s * n}`).div(`${d}`);
const amount = fc
  .tuple(fc.integer({ min: 1, max: 99_999 }), fc.integer({ min: 1, max: 9999 }))
  .map(([n, d]) => ratio(n, d * 10));
const exponent = fc.tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: 1, max: 7 })).map(([n, d]) => ratio(n, d));

/** decimal.js's series is slow near 1, and each halving of the angle moves away from there. */
const halvedAtan = (x, halvings = 8) =>
  halvings === 0 ? x.atan() : halvedAtan(x.div(x.times(x).plus(1).sqrt().plus(1)), halvings - 1).times(2);

/** Each function in the arithmetic under test, with its value at 120 digits. */
const functionsAt = (arithmetic, x, e) =>
  [
    [arithmetic.ln(arithmetic.of(x)), wide(x).ln()],
    [arithmetic.atan(arithmetic.of(x.mul(e))), halvedAtan(wide(x.mul(e)))],
    [arithmetic.sqrt(arithmetic.of(x)), wide(x).sqrt()],
    [arithmetic.exp(arithmetic.of(e.mul(3))), wide(e.mul(3)).exp()],
    [arithmetic.pow(arithmetic.of(x), e), wide(x).pow(wide(e))],
  ].map(([ours, truth]) => [ours, decimalToRational(truth)]);

test("intervals contain the true value, and are narrow", () => {
  fc.assert(
    fc.property(amount, exponent, (x, e) => {
      for (const [{ low, high }, truth] of functionsAt(intervals, x, e)) {
        const dust = truth.abs().mul(powerOfTen(-110));
        expect(low.lte(truth.add(dust)) && truth.sub(dust).lte(high)).toBe(true);
        expect(high.sub(low).lte(truth.abs().add(1).mul(powerOfTen(-25)))).toBe(true);
      }
    }),
    { seed: 1 },
  );
});

test("intervals contain values that are too small for a decimal to convert", () => {
  const tiny = powerOfTen(-9001);
  const root = intervals.sqrt(point(tiny));
  expect(root.low.pow(2).lte(tiny) && root.high.pow(2).gte(tiny)).toBe(true);
  expect(intervals.atan(point(tiny.neg())).low.lte(tiny.neg())).toBe(true);
});

test("intervals stay points where the value is rational, and cover zero for an even power", () => {
  expect(isPoint(intervals.pow(point(ratio(9, 4)), ratio(3, 2)))).toBe(true);
  const { low, high } = intervals.pow({ low: ratio(-1), high: ratio(2) }, ratio(2));
  expect([low.valueOf(), high.valueOf()]).toEqual([0, 4]);
});

test.each([
  ["fixed point", fixedPoint(50, 40)],
  ["floating point", floatingPoint(52)],
  ["decimals", decimals(58)],
])("%s keeps fifty digits", (_, real) => {
  fc.assert(
    fc.property(amount, exponent, (x, e) => {
      for (const [ours, truth] of functionsAt(real, x, e))
        expect(
          real
            .toRational(ours)
            .sub(truth)
            .abs()
            .lte(truth.abs().add(powerOfTen(-35)).mul(powerOfTen(-50))),
        ).toBe(true);
    }),
    { seed: 1 },
  );
});

test.each(["1e-300", "0.9999999", "1.00000000000000000001", "1", "7e400", "123456.789"])(
  "decimals keep their relative precision at %s",
  (text) => {
    const real = decimals(50);
    const [x, truth] = [real.zero.plus(text), new Wide(text)];
    const pairs = [
      [real.ln(x), truth.ln()],
      [real.atan(x.neg()), halvedAtan(truth.neg())],
      [real.pow(x, ratio(-3, 7)), truth.pow(new Wide(-3).div(7))],
      [real.exp(x.neg()), truth.neg().exp()],
    ];
    for (const [ours, theirs] of pairs) expect(ours.toString()).toBe(theirs.toSignificantDigits(50).toString());
  },
);

test.each([5, 50, 400])(
  "floating point at %i digits agrees with decimal.js, at any scale and at 0, ∞ and NaN",
  (digits) => {
    const [real, Theirs] = [floatingPoint(digits), Decimal.clone({ precision: digits + 20 })];
    const number = fc.oneof(
      fc.constantFrom("0", "1", "-1", "Infinity", "-Infinity", "NaN"),
      fc
        .tuple(
          fc.bigInt(-(10n ** BigInt(digits)), 10n ** BigInt(digits)),
          fc.integer({ min: -2 * digits, max: digits }),
        )
        .map(([units, decade]) => `${units}e${decade}`),
    );
    fc.assert(
      fc.property(number, number, (first, second) => {
        const [x, y] = [new Theirs(first), new Theirs(second)];
        const [a, b] = [x, y].map((value) => parseFloating(value.toExponential()));
        expect(real.compare(a, b)).toBe(x.cmp(y));
        for (const [ours, truth] of [
          [real.add(a, b), x.plus(y)],
          [real.sub(a, b), x.minus(y)],
          [real.mul(a, b), x.times(y)],
          [real.div(a, b), x.div(y)],
          [real.sqrt(a), x.sqrt()],
          [real.pow(a, ratio(3)), x.pow(3)],
        ]) {
          const found = new Theirs(formatFloating(ours));
          if (truth.isFinite())
            expect(
              found
                .minus(truth)
                .abs()
                .lte(truth.abs().times(`1e-${digits}`)),
            ).toBe(true);
          else expect(`${found}`).toBe(`${truth}`);
        }
      }),
      { seed: 1, numRuns: 200 },
    );
  },
);

test("the rough logarithm is right where the digits round up to the next decade", () => {
  expect(roughLog(new Wide("0.99999999999999999999999"))).toBeCloseTo(0, 12);
  expect(roughLog(new Wide("1e1000000"))).toBeCloseTo(1e6 * Math.LN10, 3);
});
