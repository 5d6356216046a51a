import { expect, test } from "vitest";
import { formatRational } from "../src/arithmetic/number-text.js";
import { sampleDrawn } from "../src/generators/draw.js";
import { anyMarket } from "../src/generators/markets.js";
import { ALL_LOADS, drawCase } from "../src/generators/states.js";
import { minimise } from "../src/minimiser/minimise.js";
import { paperMechanism } from "../src/paper/mechanism.js";
import { READINGS } from "../src/paper/reading.js";
import { runBatch } from "../src/search/batch.js";
import { firstOfEach } from "../src/search/merge.js";
import { examine } from "../src/search/witness.js";
import { claimById, intended, targetOf } from "./support/cases.js";

async function witnessFrom(id, reading, seed, failure) {
  const [claim, target] = [claimById(id), targetOf(reading)];
  const [{ leads }] = runBatch([claim], target.mechanism, { seed, batch: 0, size: 40 });
  return examine(claim, target, firstOfEach([failure], leads)[0], "minimise");
}

const numbersIn = (value) => (typeof value === "object" ? Object.values(value).flatMap(numbersIn) : [value]);

test("budget balance as printed comes down to one good, four agents and 0s and 1s, the same from every seed", async () => {
  const witnesses = await Promise.all(
    [1, 2, 3, 4, 5, 6, 7, 8].map((seed) => witnessFrom("budget-balance", "printed", seed, "imbalance")),
  );
  expect(new Set(witnesses.map(({ file }) => file)).size).toBe(1);
  const [{ market, state }] = witnesses;
  expect([market.goods.length, market.agents.length, state.n]).toEqual([1, 4, 1]);
  expect(new Set(numbersIn([state.x, state.p, state.w, market.goods[0].capacity, market.parameters.gamma]))).toEqual(
    new Set(["0", "1"]),
  );
});

test.each([
  ["slackness", "intended", "spare-capacity"],
  ["marginal-price", "intended", "blocked"],
  ["convergence-regular", "intended", "optimum-repels"],
])("%s under %s keeps its failure, and ends with short numbers", async (id, reading, failure) => {
  for (const seed of [1, 2, 3]) {
    const { market, state, ...witness } = await witnessFrom(id, reading, seed, failure);
    expect(witness.failure).toBe(failure);
    expect(market.agents.length).toBeLessThanOrEqual(5);
    expect(
      Math.max(
        ...numbersIn([
          state.x,
          state.p,
          state.w,
          market.agents.map(({ utility }) => Object.values(utility).map(({ a }) => a)),
        ]).map((text) => text.length),
      ),
    ).toBeLessThanOrEqual(4);
  }
});

test("a failure that needs six agents and a large bid keeps exactly those", async () => {
  const stillFails = ({ state }) => state.p.some((bids) => bids.length >= 6 && bids.some((bid) => bid.gte(2)));
  const build = (draw) =>
    drawCase(draw, paperMechanism(READINGS.intended), anyMarket(paperMechanism(READINGS.intended)), ALL_LOADS);
  const drawn = sampleDrawn(build, 1, 50).find(({ value }) => stillFails(value) && value.market.goods.length > 1);
  const { state } = await minimise(drawn.value, { mechanism: intended, subject: "state", stillFails });
  expect(state.p.map((bids) => bids.map(formatRational))).toEqual([["2", "0", "0", "0", "0", "0"]]);
});
