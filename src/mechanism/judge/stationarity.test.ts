import { expect, test } from "vitest";
import { column, formulaMarket, fourAgents, marketOf, stateOf } from "../../../properties/support/cases.js";
import { formatRational } from "../../arithmetic/number-text.js";
import { toDouble } from "../../arithmetic/rational.js";
import { solveOptimum } from "../../market/optimum/optimum.js";
import { log10StepReaching, repulsionThreshold } from "../../paper/certificates/threshold.js";
import { paperMechanism } from "../../paper/mechanism.js";
import { READINGS } from "../../paper/reading.js";
import { bestDeviations, stationarityOf } from "./stationarity.js";

const [intended, repaired] = [paperMechanism(READINGS.intended), paperMechanism(READINGS.repaired)];
const level = (value) => column(value, value, value, value);

test("an inefficient split is stationary, but only because of the penalty", () => {
  const subject = { market: fourAgents(), state: stateOf(column(2, 2, 3, 3), level(1), level(1)) };
  expect(stationarityOf(subject, intended)).toBe("no-gain");
  expect(stationarityOf(subject, repaired)).toBe("gain");
});

test("so is spare capacity at zero bids", () => {
  const state = stateOf(column(0.5, 1.5, 2.5, 3.5), level(0), level(3.5), 2, 0.5, 2);
  expect(stationarityOf({ market: fourAgents(), state }, intended)).toBe("no-gain");
});

test("at price zero each agent's best deviation is its peak, with the gain a²/2", () => {
  const deviations = bestDeviations({ market: fourAgents(), state: stateOf(level(0), level(0), level(0)) }, intended);
  expect(deviations.map(({ messages, gain }) => [messages[0].demand, gain].map(formatRational))).toEqual([
    ["4", "8"],
    ["5", "12.5"],
    ["6", "18"],
    ["7", "24.5"],
  ]);
});

test("it certifies irrational and coupled gains to nine digits", () => {
  const parameters = { gamma: "1e30", maxPrice: 1, epsilon: 0.1 };
  const market = marketOf(
    formulaMarket({ g: 10, h: 10 }, ["4*log(1 + g)  + 0*h", "8*g^0.25*h^0.25", "3*log(1 + g + 2*h)", "0*g + 0*h"], {
      parameters,
    }),
  );
  const twice = (table) => [...table, ...table];
  const [first, second, third] = bestDeviations(
    { market, state: stateOf(twice(level(0)), twice(level(1)), twice(level(1))) },
    intended,
  );
  // At price 1: y = 3; g = h = 4; h = 5/2.
  for (const [{ gain, mostGain }, truth] of [
    [first, 4 * Math.log(4) - 3],
    [second, 8],
    [third, 3 * Math.log(6) - 2.5],
  ]) {
    expect(toDouble(gain)).toBeCloseTo(truth, 6);
    if (mostGain) expect(toDouble(mostGain)).toBeGreaterThanOrEqual(truth - 1e-12);
  }
  expect(first.mostGain && third.mostGain).toBeTruthy();
});

test("the optimum repels from κ = 2γ²/λ², which 1/n reaches at n = e^(κ − 0.5772)", () => {
  const market = fourAgents();
  const { kappa, log10Step, remainingError } = repulsionThreshold(READINGS.intended, market, solveOptimum(market));
  expect(kappa).toBeCloseTo(20_000 / 9, 1);
  expect(log10Step).toBeCloseTo((20_000 / 9 - 0.5772) / Math.LN10, 1);
  expect(remainingError).toBeCloseTo(0.34, 1);
  expect(repulsionThreshold(READINGS.repaired, market, solveOptimum(market))).toBeUndefined();
  // Σ n^(−1/2) ≈ 2√n − 1.46
  expect(log10StepReaching(fourAgents({ theta: "1/sqrt(n)" }), 2e6)).toBeCloseTo(12, 4);
});
