import { expect, test } from "vitest";
import { parseSchedule, requireFalling } from "./schedule.js";

test.each(["1/n", "n^(-1/10)", "3/(n + 10)", "1/log(n + 1)", "1/((n + 1)*log(n + 1))", "log(1 + 1/n)"])(
  "the step size %s meets (3)",
  (text) => expect(parseSchedule(text).text).toBe(text),
);

test.each([
  ["0.1", "does not fall"],
  ["n", "does not fall"],
  ["1/n^2", "stays bounded"],
  ["n^-1.01", "stays bounded"],
  ["2^-n", "stays bounded"],
  ["1 + 1/n", "does not tend to zero"],
  ["1/(n - 1)", "not a positive number"],
  ["1/n - 0.001", "not a positive number"],
])("the step size %s breaks (3)", (text, cause) => expect(() => requireFalling(parseSchedule(text))).toThrow(cause));
