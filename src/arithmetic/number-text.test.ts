import fc from "fast-check";
import { expect, test } from "vitest";
import { formatBriefly, formatRational, parseRational, roundToDigits } from "./number-text.js";
import { ratio } from "./rational.js";

test.each([
  ["0.1", "0.1"],
  ["1e-30", `0.${"0".repeat(29)}1`],
  ["-3/7", "-3/7"],
  ["+.50", "0.5"],
  ["12E2", "1200"],
  ["1.5/4", "0.375"],
  ["0.12345678901234567890123456789", "0.12345678901234567890123456789"],
])("%s is read exactly", (text, written) => expect(formatRational(parseRational(text))).toBe(written));

test.each(["", ".", "1/0", "NaN", "0x10", "1e999999999", "1 2", "1/2/3"])("%j is refused", (text) =>
  expect(() => parseRational(text)).toThrow(),
);

test("every number survives being written and read", () => {
  fc.assert(
    fc.property(fc.bigInt(), fc.nat(200), fc.nat(200), fc.constantFrom(1n, 3n), (n, twos, fives, odd) => {
      const value = ratio(n, 2n ** BigInt(twos) * 5n ** BigInt(fives) * odd);
      expect(parseRational(formatRational(value)).equals(value)).toBe(true);
      if (odd === 1n) expect(formatRational(value)).not.toContain("/");
    }),
    { seed: 1 },
  );
});

test.each([
  ["2/3", 3, "0.667"],
  ["-9995", 3, "-10000"],
  ["1e-400", 2, "1e-400"],
  ["0.99999999999999999999", 25, "0.99999999999999999999"],
  ["0.99999999999999999994", 19, "0.9999999999999999999"],
])("%s to %i digits is %s", (text, digits, rounded) =>
  expect(roundToDigits(parseRational(text), digits).equals(parseRational(rounded))).toBe(true),
);

test("a shortened number says that it is", () => {
  expect(formatBriefly(ratio(10n ** 30n + 1n, 3n * 10n ** 30n))).toBe("≈0.333333");
  expect(formatBriefly(parseRational("1e-40"))).toBe("1e-40");
});
