import { expect, test } from "vitest";
import {
  column,
  exact,
  formulaMarket,
  fourAgents,
  marketOf,
  startOf,
  stateOf,
} from "../../properties/support/cases.js";
import { NoValueError } from "../arithmetic/field.js";
import { formatRational } from "../arithmetic/number-text.js";
import { rationals } from "../arithmetic/rational.js";
import { recipientOf } from "../market/market.js";
import { stepperFor, trajectory } from "../mechanism/dynamics.js";
import { laggedAverageBid } from "./equations.js";
import { literalMechanism, paperMechanism } from "./mechanism.js";
import { parseReading, READINGS, readingName } from "./reading.js";

// The figures in this file were worked out apart from this code, in exact arithmetic.
const texts = (table) => table.flat().map(formatRational);

function stateAt(market, reading, n) {
  for (const state of trajectory(rationals, paperMechanism(reading), market)) if (state.n === n) return state;
}

test("as printed, one bidder leaves the taxes 109/100 out of balance", () => {
  const lone = column(1, 0, 0, 0);
  expect(formatRational(literalMechanism(READINGS.printed).budget(fourAgents(), stateOf(lone, lone, lone)))).toBe(
    "1.09",
  );
  expect(formatRational(literalMechanism(READINGS.intended).budget(fourAgents(), stateOf(lone, lone, lone)))).toBe("0");
});

test("the first step leaves the feasible set, and four penalties are kept", () => {
  const market = fourAgents();
  const budget = literalMechanism(READINGS.intended).budget(market, stateAt(market, READINGS.intended, 2));
  expect(budget.sub(exact("1999997.0000005")).abs().lt(exact("1e-9"))).toBe(true);
});

test("zero bids never move, and neither do bids at too low an M", () => {
  expect(texts(stateAt(fourAgents({}, { p: startOf(0, 0, 0, 0) }), READINGS.intended, 4).x)).toEqual([
    "4",
    "5",
    "6",
    "7",
  ]);
  expect(
    texts(
      stateAt(fourAgents({ maxPrice: 1 }, { x: startOf(1, 2, 3, 4), p: startOf(1, 1, 1, 1) }), READINGS.intended, 4).x,
    ),
  ).toEqual(["3", "4", "5", "6"]);
});

test("the optimum is a fixed point at κ = 2222; at 2223 everyone jumps by 0.21", () => {
  const next = (kappa) =>
    stepperFor(
      rationals,
      paperMechanism(READINGS.intended),
      fourAgents(),
    )(stateOf(column(1, 2, 3, 4), column(3, 3, 3, 3), column(3, 3, 3, 3), kappa));
  expect(texts(next(2222).x)).toEqual(["1", "2", "3", "4"]);
  expect(texts(next(2223).x)).toEqual(["1.21", "2.21", "3.21", "4.21"]);
});

test("with three agents, (11) as printed has no value", () => {
  const market = marketOf(formulaMarket({ g: 1 }, ["g", "g", "g"]));
  expect(() => literalMechanism(READINGS.printed).budget(market, stateAt(market, READINGS.printed, 1))).toThrow(
    NoValueError,
  );
});

test("Q goes to the agent named, else the first outsider, else the first member", () => {
  const document = formulaMarket({ g: 1, h: 1 }, ["g + h", "h", "g + h", "g + h"]);
  expect([0, 1].map((good) => recipientOf(marketOf(document), good))).toEqual([1, 0]);
  document.goods[0].recipient = "a4";
  expect(recipientOf(marketOf(document), 0)).toBe(3);
});

test("(7) lags by a step, with the first mean bid for step 0", () => {
  // (1·6 + 1/2·6 + 1/3·12) / (11/6)
  expect(formatRational(laggedAverageBid(rationals, ["1", "1/2", "1/3"].map(exact), [6, 12, 99].map(exact)))).toBe(
    "78/11",
  );
});

test("each switch can be set alone, and a mistyped name gets the nearest", () => {
  expect(parseReading("printed+average=others")).toEqual({ ...READINGS.printed, average: "others" });
  expect(readingName(parseReading("intended+weight=theta+penalty=waived"))).toBe("repaired");
  expect(() => parseReading("intnded")).toThrow('Did you mean "intended"?');
  expect(() => parseReading("intended+penalty=off")).toThrow("charged, waived");
});
