import { expect, test } from "vitest";
import { alignedRows } from "./text-table.js";

test.each([
  ["κ = −1", 6],
  ["東京電力", 8],
  ["ﾃﾞﾝｷ", 4],
  ["한글", 4],
  ["한글".normalize("NFD"), 4],
  ["Zoë".normalize("NFD"), 3],
  ["ผู้ซื้อ", 3],
  ["𝑥", 1],
  ["⚡", 2],
  ["☀\ufe0f", 2],
  ["🇯🇵", 2],
  ["👩🏽\u200d🌾", 2],
])("%s takes %i columns of a table", (name, columns) => {
  expect(
    alignedRows([
      [name, "1"],
      ["-".repeat(10), "2"],
    ])[0],
  ).toBe(`${name}${" ".repeat(12 - columns)}1`);
  expect(
    alignedRows([
      [name, "1"],
      ["", "2"],
    ])[1],
  ).toBe(`${" ".repeat(columns + 2)}2`);
});
