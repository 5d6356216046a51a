import { expect, test } from "vitest";
import { formatQuotient, quotients, symbol } from "./quotient.js";

const { add, sub, mul, div, integer, one } = quotients;
const [N, x] = [symbol("N"), symbol("x")];
const less = (k) => sub(N, integer(k));

test("partial fractions cancel", () => {
  const difference = sub(div(one, less(2)), div(one, less(1)));
  expect(formatQuotient(difference)).toBe("(1) / ((N−1)·(N−2))");
  expect(sub(difference, div(one, mul(less(1), less(2)))).numerator.size).toBe(0);
});

test("common factors are removed, and others kept", () => {
  expect(formatQuotient(div(sub(mul(N, N), one), less(1)))).toBe("1 + N");
  expect(formatQuotient(div(add(x, N), mul(N, N)))).toBe("(N + x) / (N^2)");
});

test("it divides by any polynomial but zero", () => {
  expect(() => div(one, sub(x, x))).toThrow("division by zero");
  expect(sub(add(div(x, add(x, N)), div(add(N, N), mul(integer(2), add(N, x)))), one).numerator.size).toBe(0);
});
