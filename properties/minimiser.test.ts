import { expect, test } from "vitest";
import { formatRational } from "../src/arithmetic/number-text.js";
import { rationals } from "../src/arithmetic/rational.js";
import { checkCase } from "../src/claims/claim.js";
import { stationaryOptimal } from "../src/claims/stationary-optimal.js";
import { claimOf, generalTarget } from "../src/claims/target.js";
import { sampleDrawn } from "../src/generators/draw.js";
import { anyMarket } from "../src/generators/markets.js";
import { ALL_LOADS, caseAfter, drawCase } from "../src/generators/states.js";
import { scheduleOf } from "../src/market/state.js";
import { followsFromPast } from "../src/mechanism/history.js";
import { mechanismOf } from "../src/mechanism/mechanism.js";
import { hasten } from "../src/minimiser/hasten.js";
import { minimise, minimiseCrowd } from "../src/minimiser/minimise.js";
import { withOwnSchedule } from "../src/minimiser/schedule.js";
import { caseOf, mapCells } from "../src/minimiser/sheet.js";
import { smallestSheets } from "../src/minimiser/smallest.js";
import { runBatch } from "../src/search/batch.js";
import { firstOfEach } from "../src/search/merge.js";
import { examine } from "../src/search/witness.js";
import { claimById, exact, intended, redesigned, targetOf } from "./support/cases.js";

async function witnessFrom(id, reading, seed, failure) {
  const [claim, target] = [claimById(id), targetOf(reading)];
  const [{ leads }] = runBatch([claim], target.mechanism, { seed, batch: 0, size: 40 });
  return examine(claim, target, firstOfEach([failure], leads)[0], "minimise");
}

const numbersIn = (value) => (typeof value === "object" ? Object.values(value).flatMap(numbersIn) : [value]);

test("by the table of 0/1 markets, budget balance as printed comes down to one good, four agents and 0s and 1s, the same from every seed", async () => {
  const witnesses = await Promise.all(
    [1, 2, 3].map((seed) => witnessFrom("budget-balance", "printed", seed, "imbalance")),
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
  for (const seed of [1, 2]) {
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

test("a profile that had to be solved for ends with three agents and short numbers, in a market with its θ", async () => {
  // Over capacity, this penalty pulls each bid down by the agent's own demand, so the bids differ.
  const mechanism = mechanismOf({ ...redesigned.definition.document, penalty: "x[i]*(p[i] - othersBid[i])" });
  const [{ leads }] = runBatch([stationaryOptimal], mechanism, { seed: 1, batch: 0, size: 100 });
  const [lead] = firstOfEach(["over-capacity"], leads);
  const { market, state } = await examine(stationaryOptimal, generalTarget(mechanism), lead, "minimise");
  expect([market.agents.length, market.parameters.theta]).toEqual([3, state.theta]);
  expect(numbersIn([state.x, state.p, market.parameters.gamma]).filter(({ length }) => length > 6)).toEqual([]);
});

test("a run that needs many steps gives way to one that can be followed by hand", async () => {
  // All three want everything at any price, and the bids creep up to M by θ·(X − c)/(2γ) = 1/100 a step.
  const claim = claimOf(targetOf("redesigned").claims, "limit-kkt");
  const sheet = smallestSheets()[0];
  const greedy = mapCells({ ...sheet, parameters: { ...sheet.parameters, gamma: exact(100) } }, (cell) => ({
    ...cell,
    term: { ...cell.term, a: exact(2) },
  }));
  const found = caseOf(greedy, redesigned, "run");
  const failure = (subject) => checkCase(claim, subject, redesigned);
  const stepsOf = (subject) => failure(subject).explain().state.n;
  const stillFails = (subject) => failure(subject).failure === "rests-over-capacity";
  expect(stepsOf(found)).toBeGreaterThan(100);
  const short = await hasten(found, { mechanism: redesigned, subject: "run", stillFails }, stepsOf);
  expect([stillFails(short), stepsOf(short) <= 6]).toEqual([true, true]);
});

test("a state's market gets a falling schedule that has the state's step sizes", () => {
  const { market, state } = caseOf(smallestSheets()[0], intended, "state");
  const found = caseAfter(intended, market, [{ ...state, theta: exact(9) }], {
    ...state,
    theta: exact(3),
    nextTheta: exact(2),
  });
  const [aligned, asFound] = withOwnSchedule(found, intended);
  // 1/θ rises by 2/9 at each step.
  expect([1, 2, 3].map(scheduleOf(rationals, aligned.market))).toEqual([9, 3, 1.8].map(exact));
  expect([aligned.state.nextTheta, asFound.state.nextTheta]).toEqual([1.8, 2].map(exact));
});

const quadraticSlope = ({ market }, least) =>
  market.agents.some(({ utility }) => utility.terms?.some(({ family, a }) => family === "quadratic" && a.gte(least)));

// Each of these needs a number above 1, a fifth agent, a second good or a later step, so the table of 0/1 markets has
// none of them. What is expected is the least case by the order of simplicity, worked out by hand.
test.each([
  [
    "six agents and a bid of 2",
    ({ state }) => state.p.some((bids) => bids.length >= 6 && bids.some((bid) => bid.gte(2))),
    { n: 1, c: ["1"], M: "2", x: ["0 0 0 0 0 0"], p: ["2 0 0 0 0 0"], a: "0 0 0 0 0 0" },
  ],
  [
    "a demand of 3",
    ({ state }) => state.x.flat().some((demand) => demand.gte(3)),
    { n: 1, c: ["3"], M: "1", x: ["3 0 0"], p: ["0 0 0"], a: "0 0 0" },
  ],
  [
    "a quadratic utility with a slope of 2",
    (subject) => quadraticSlope(subject, 2),
    { n: 1, c: ["1"], M: "1", x: ["0 0 0"], p: ["0 0 0"], a: "2 0 0" },
  ],
  [
    "an average above the bid",
    ({ state }) => state.p.some((bids, good) => bids.some((bid, slot) => state.memory.w[good][slot].gt(bid))),
    { n: 2, c: ["1"], M: "1", x: ["0 0 0"], p: ["0 0 0"], a: "0 0 0" },
  ],
])(
  "the passes bring a failure that needs %s to the same least case, from every start",
  async (_, stillFails, least) => {
    const table = smallestSheets().flatMap((sheet) => caseOf(sheet, intended, "state") ?? []);
    expect([table.length > 100, table.some(stillFails)]).toEqual([true, false]);
    const build = (draw) => drawCase(draw, intended, anyMarket(intended), ALL_LOADS);
    const found = sampleDrawn(build, 1, 80).filter(({ value }) => stillFails(value) && value.market.goods.length > 1);
    for (const { value } of [found[0], found[1], found[2]]) {
      const smallest = await minimise(value, { mechanism: intended, subject: "state", stillFails });
      const { market, state } = smallest;
      const texts = (values) => values.map(formatRational).join(" ");
      expect({
        n: state.n,
        c: market.goods.map(({ capacity }) => formatRational(capacity)),
        M: formatRational(market.parameters.maxPrice),
        x: state.x.map(texts),
        p: state.p.map(texts),
        a: texts(market.agents.map(({ utility }) => utility.terms[0].a)),
      }).toEqual(least);
      expect(followsFromPast(intended, smallest)).toBe(true);
    }
  },
);

test("a crowd is thinned to the size that its failure needs, and all but one of it left with zeros", async () => {
  const options = { ...anyMarket(intended), agents: [300, 300], goods: [1, 1], threes: "never", couplings: [] };
  const stillFails = ({ market, state }) => market.agents.length >= 173 && state.p[0].some((bid) => bid.gt(0));
  const found = sampleDrawn((draw) => drawCase(draw, intended, options, ALL_LOADS), 1, 5).find(({ value }) =>
    stillFails(value),
  );
  const { state } = await minimiseCrowd(found.value, { mechanism: intended, subject: "state", stillFails });
  expect([state.n, state.p[0].length]).toEqual([1, 173]);
  expect([...state.x[0], ...state.p[0]].map(formatRational).filter((text) => text !== "0")).toEqual(["1"]);
});
