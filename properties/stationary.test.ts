/** The search for stationary profiles is told nothing of these mechanisms. What each must show is argued beside it. */

import { expect, test } from "vitest";
import { intervals, point } from "../src/arithmetic/interval.js";
import { isPositive, rationals, total } from "../src/arithmetic/rational.js";
import { builderOf, checkCase } from "../src/claims/claim.js";
import { individualRationality } from "../src/claims/individual-rationality.js";
import { isComplete } from "../src/claims/proofs/steps.js";
import { stationaryOptimal } from "../src/claims/stationary-optimal.js";
import { optimalityOf } from "../src/claims/support/optimality.js";
import { anyMarket, QUADRATIC_FAMILIES } from "../src/generators/markets.js";
import { probedCases } from "../src/generators/probes.js";
import { drawCase, FEASIBLE_LOADS } from "../src/generators/states.js";
import { drawStationaryCandidate } from "../src/generators/stationary.js";
import { drawCandidateAt } from "../src/generators/stationary-probes.js";
import { leastCurvature } from "../src/generators/stationary-utilities.js";
import { isStrictlyConcave } from "../src/market/families.js";
import { bundleOf, everyTerm, withCell } from "../src/market/market.js";
import { multiplierBracket } from "../src/market/optimum/multiplier-bracket.js";
import { utilityFunction } from "../src/market/utility.js";
import { followsFromPast, isAtRest, stateAfter } from "../src/mechanism/history.js";
import { choicesAgainst, ownCostsOf } from "../src/mechanism/judge/stationarity.js";
import { literalOf, mechanismOf, taxesOf } from "../src/mechanism/mechanism.js";
import { minimise } from "../src/minimiser/minimise.js";
import { drawBatch } from "../src/search/batch.js";
import {
  claimById,
  column,
  exact,
  forAll,
  formulaMarket,
  fourAgents,
  intended,
  marketOf,
  printed,
  redesigned,
  repaired,
} from "./support/cases.js";

const ours = redesigned.definition.document;
const papers = intended.definition.document;
const variant = (terms, rest = {}) =>
  mechanismOf({
    ...ours,
    let: { ...ours.let, "lead[i]": "last[i] - all(j, last[j])/N" },
    tax: { ...ours.tax, ...terms },
    ...rest,
  });
const clearingAt = (excess) => variant({ "cross term": `-(p[i] - othersBid[i])*(${excess}) / gamma` });
const memoryless = (rest) =>
  mechanismOf({
    name: "memoryless",
    let: { X: "all(j, x[j])", "rate[i]": "others(j, p[j]) / (N - 1)", "gap[i]": "p[i] - rate[i]" },
    tax: `rate[i]*x[i] + ${rest}`,
  });
const FROM_NINE = "(N-3)*(N-4)*(N-5)*(N-6)*(N-7)*(N-8)";

function* casesOf({ cases: source }, mechanism, seed, runs = source.runs) {
  for (let batch = 0; batch * source.batch < runs; batch++)
    for (const { value } of Array.from(
      drawBatch(source, builderOf(source, mechanism), {
        seed,
        batch,
        size: Math.min(runs, source.batch),
      }),
      (build) => build(),
    ))
      yield value;
}

const firstThatFails = (claim, mechanism, failure, cases) => {
  for (const subject of cases)
    if (subject && checkCase(claim, subject, mechanism, true).failure === failure) return subject;
};

function* built(suspects) {
  for (const build of suspects) yield build();
}

/** As a default audit looks for one. */
const witnessAgainst = (claim, mechanism, failure, seed = 1) =>
  firstThatFails(claim, mechanism, failure, casesOf(claim, mechanism, seed)) ??
  firstThatFails(claim, mechanism, failure, built(claim.suspects?.(mechanism) ?? []));

/** By the taxes themselves, and so apart from the judge and the generator, which share their coefficients. */
function expectNoGain({ market, state }, mechanism) {
  const payoff = (agent, at) => {
    const { utility } = market.agents[agent];
    const worth = utilityFunction(intervals, utility)(bundleOf(market.agents[agent], at.x).map(point));
    return intervals.sub(worth, point(taxesOf(mechanism, market, at)[agent]));
  };
  const near = (value, high) => [
    exact(0),
    high,
    value,
    value.mul(exact("0.999999999")),
    value.add(high.sub(value).div(1e9)),
  ];
  const [{ members, capacity }] = market.goods;
  for (const [slot, agent] of members.slice(0, 3).entries()) {
    const sent = payoff(agent, state).high;
    for (const y of near(state.x[0][slot], capacity))
      for (const q of near(state.p[0][slot], market.parameters.maxPrice)) {
        const moved = { ...state, x: withCell(state.x, 0, slot, y), p: withCell(state.p, 0, slot, q) };
        expect(payoff(agent, moved).low.lte(sent)).toBe(true);
      }
  }
}

// biome-ignore format: one row for each fault
test.each([
  // At zero bids, an agent who values nothing has nothing to pay a fee from.
  ["a transfer of 1,000", "worse-off", variant({ fee: "-1000*lead[i]" })],
  ["a transfer of 10⁻⁶", "worse-off", variant({ fee: "-1e-6*lead[i]" })],
  ["a fee from nine agents on", "worse-off", variant({ fee: `1e-6*${FROM_NINE}` })],
  ["a fee from 21 agents on", "worse-off", variant({ fee: "1e-6*(N - 20)" })],
  // At x = 0 and p = (1, 0, 0), the two who bid nothing are each paid c/(4γ), and the subsidy's recipient pays that.
  ["a subsidy that a lone bidder turns into a charge", "worse-off", mechanismOf({ ...papers, let: { ...papers.let, "own[i]": "unitPrice[i]*(x[i] - (p[i] - othersBid[i])*(X - c)/gamma)" } })],
  ["a rebate that is wrong only at unequal bids", "worse-off", mechanismOf({ ...papers, tax: { ...papers.tax, φ9: papers.tax.φ9.replace("p[r]", "p[i]") } })],
  // With a small γ, x = (3c/4, 0, 0, 0) and p = (0, M, M, M) is stationary, and the last three each pay about c·M²/(12γ).
  ["a rebate that holds bids at opposite ends", "worse-off", mechanismOf({ ...papers, tax: { ...papers.tax, φ5: papers.tax.φ5.replace("p[k]", "p[i]") } })],
  // One who takes all bids 0 to avoid the fee, and pays for the gap to the others' bids.
  ["a fee on x·p among three", "worse-off", variant({}, { three: { tax: { ...ours.tax, fee: "1e-6*x[i]*p[i]" } } })],
  ["a fee at x = c and p = M alone", "worse-off", variant({ fee: "1e-6*(w[i]*last[i] - 0.999999*M*c)" })],
  ["a fee in a narrow band of γ", "worse-off", variant({ fee: "1e-6*(0.01 - (gamma - 7.3)^2)" })],
  ["a fee from step 12 on", "worse-off", variant({ fee: "1e-6*(kappa - 11.5*theta)" })],
  ["a fee after step 1", "worse-off", variant({ fee: "1e-6*(kappa - theta)" })],
  ["a fee at a small γ", "worse-off", variant({ fee: "1e-6*(0.001 - gamma)" })],
  ["a subsidy that is a charge", "worse-off", variant({}, { three: { tax: ours.tax, subsidy: "1e-6*all(j, x[j])" } })],
  // One who takes all at a price equal to its linear utility has no surplus, and gets no rebate.
  ["a transfer in proportion to the price", "worse-off", variant({ fee: "1e-6*w[i]*lead[i]" })],
  // Bids of M no longer hold back agents who value a unit just below M.
  ["a price that is 10⁻⁶ too low", "over-capacity", variant({ payment: "0.999999*unitPrice[i]*x[i]" })],
  ["a capacity that is 10⁻⁶ too large", "over-capacity", clearingAt("all(j, last[j]) - 1.000001*c")],
  ["a capacity that is 10⁻⁶ too small", "unused", clearingAt("all(j, last[j]) - 0.999999*c")],
  ["a capacity that is off from nine agents on", "over-capacity", clearingAt(`all(j, last[j]) - c - 1e-9*${FROM_NINE}`)],
  ["a capacity that is irrational", "over-capacity", clearingAt("all(j, last[j])^2 - 1.000001*c^2")],
  ["a load that is irrational but at the ends of [0, M]", "over-capacity", clearingAt("all(j, last[j])^2 - c^2 - 1e-6*w[i]*(M - w[i])")],
  ["bids that stall at M/3", "unused", clearingAt("(w[i] - M/3)^2*(all(j, last[j]) - c)")],
  ["a reversed cross term", "over-capacity", clearingAt("c - all(j, last[j])")],
  // A factor that vanishes stalls the bids, whatever the load.
  ["bids that stall at M", "unused", clearingAt("(M - unitPrice[i])*(all(j, last[j]) - c)")],
  ["bids that stall without demand", "unused", clearingAt("last[i]*(all(j, last[j]) - c)")],
  // Unequal bids give the agents unequal prices.
  ["bids that follow the demands", "misallocated", variant({ "price gap": "(p[i] - meanBid - 1e-6*lead[i])^2 / theta" })],
  ["bidders who flee each other", "misallocated", memoryless("-gap[i]^2 - gap[i]*(X - c)/gamma")],
  ["a penalty of 10⁻⁶", "misallocated", variant({}, { penalty: "1e-6" })],
  // At zero bids, the square pays an agent to use up spare capacity.
  ["a squared excess, after Hurwicz", "unwanted", memoryless("(gap[i] - (X - c)/gamma)^2")],
])("%s shows as %s", (_, failure, mechanism) => {
  const claim = failure === "worse-off" ? individualRationality : stationaryOptimal;
  const subject = witnessAgainst(claim, mechanism, failure);
  expect(checkCase(claim, subject, literalOf(mechanism))).toMatchObject({ failure });
  expect(followsFromPast(mechanism, subject)).toBe(true);
  expectNoGain(subject, mechanism);
});

test.each([
  ["1e-6*(N/160 - 1)", 161],
  ["1e-6*(N^2 - 20*45*4)", 61],
  ["1e-6*(0.5 - (N - 77)^2)", 77],
])("the fee %s shows at the least N at which it is positive", (fee, size) => {
  const mechanism = variant({ fee });
  const cases = probedCases([[200, [13, 300]]], () => ({ mechanism, at: "tax", isLevel: true }), drawCandidateAt);
  const found = firstThatFails(individualRationality, mechanism, "worse-off", built(cases));
  expect(found.market.agents).toHaveLength(size);
});

test("a witness that had to be solved for ends with short numbers", async () => {
  const mechanism = mechanismOf({ ...papers, tax: { ...papers.tax, φ9: papers.tax.φ9.replace("p[r]", "p[i]") } });
  const stillFails = (subject) => checkCase(individualRationality, subject, mechanism, true).kind === "violated";
  const found = witnessAgainst(individualRationality, mechanism, "worse-off");
  const { market, state } = await minimise(found, { mechanism, subject: "state", stillFails });
  for (const { n, d } of [market.parameters.gamma, state.theta, ...state.x[0], ...state.p[0]])
    expect(n < 1e8 && d < 1e8).toBe(true);
});

// In each, bids agree, clear the market or sit at an end, and set one price a unit, which is at least the common bid.
test.each([
  ["a price that is 10⁻⁶ too high for all alike", variant({ payment: "1.000001*unitPrice[i]*x[i]" })],
  [
    "a memory that counts the steps",
    variant({}, { memory: { ...ours.memory, steps: { start: "0", next: "steps[i] + 1" } } }),
  ],
  ["no memory", memoryless("gap[i]^2 - gap[i]*(X - c)*(1 + rate[i]^2)/gamma")],
])("a sound mechanism with %s is tried on many profiles, and stands", (_, mechanism) => {
  const cases = [...casesOf(stationaryOptimal, mechanism, 1, 60)];
  for (const claim of [individualRationality, stationaryOptimal]) {
    const kinds = cases
      .map((subject) => checkCase(claim, subject, mechanism).kind)
      .filter((kind) => kind !== "outside");
    expect(new Set(kinds)).toEqual(new Set(["holds"]));
    expect(kinds.length).toBeGreaterThan(25);
  }
});

test.each([
  // Asking for nothing at the others' mean bid costs −M/2 times their mean demand, and then 0.001 more.
  ["", true],
  [" + 0.001", false],
])("with a posted price%s, rationality is proved at any bids: %s", (fee, isProved) => {
  const mechanism = mechanismOf({ tax: `M/2*(x[i] - others(j, x[j])/(N - 1))${fee}` });
  expect(isComplete(individualRationality.prove(mechanism))).toBe(isProved);
});

test("a tax that never has a value puts each candidate outside", () => {
  const mechanism = variant({ fee: "1/(kappa - kappa)" });
  for (const subject of casesOf(stationaryOptimal, mechanism, 1, 5))
    expect(checkCase(individualRationality, subject, mechanism).kind).toBe("outside");
});

test.each([
  ["individual-rationality", "worse-off", printed],
  ["stationary-optimal", "misallocated", intended],
  ["stationary-optimal", "over-capacity", repaired],
  ["slackness", "over-capacity", repaired],
  ["marginal-price", "corner", intended],
])("the paper's %s fails as %s from any seed", (id, failure, mechanism) => {
  for (const seed of [2, 3, 4]) expect(witnessAgainst(claimById(id), mechanism, failure, seed)).toBeDefined();
});

test("candidates keep within their options, and are at rest when asked to be", () => {
  const options = { ...anyMarket(intended), agents: [6, 7], goods: [2, 2], couplings: [], strictly: true };
  forAll(
    (draw) => drawStationaryCandidate(draw, intended, options, true),
    20,
    (subject) => {
      expect([6, 7]).toContain(subject.market.agents.length);
      expect(subject.market.goods).toHaveLength(2);
      expect(everyTerm(subject.market, isStrictlyConcave) && isAtRest(intended, subject)).toBe(true);
    },
  );
});

const resting = (mechanism, market, x, bid, theta = exact(1)) => ({
  market,
  state: stateAfter(mechanism, market, [], {
    x: column(...x),
    p: column(...x.map(() => bid)),
    theta,
    nextTheta: theta.div(2),
  }),
});

test("the least curvature at the example's optimum is what bidding up the cross term gains", () => {
  // A move by d, with the best bid, saves κ·(N/(N − 1))²·w²·d²/(4γ²), and so b = 2·(16/9)·9/(4·10⁴).
  const subject = resting(intended, fourAgents(), [1, 2, 3, 4], 3);
  const choice = choicesAgainst(subject, (good) => ownCostsOf(subject, intended, good))(0, 1);
  expect(leastCurvature(choice, exact(3))).toEqual(exact("0.0008"));
});

test.each([
  ["3.000001", "violated"],
  ["3", "outside"],
])("with M = %s and the multiplier 3, the blocked split is %s", (maxPrice, kind) => {
  const subject = resting(intended, fourAgents({ maxPrice }), [2, 2, 3, 3], 1);
  expect(stationaryOptimal.check(subject, intended).kind).toBe(kind);
});

test("a utility that is negative at zero makes nobody worse off", () => {
  const market = marketOf(
    formulaMarket(
      { g: 10 },
      [4, 5, 6, 7].map((a) => `${a}*g - g^2/2 - 100`),
      { parameters: { maxPrice: 10 } },
    ),
  );
  expect(individualRationality.check(resting(redesigned, market, [1, 2, 3, 4], 3), redesigned).kind).toBe("holds");
});

test("demands are judged optimal just where their welfare is that of the optimum", () => {
  const options = { ...anyMarket(redesigned), agents: [3, 5], goods: [1, 1], families: QUADRATIC_FAMILIES };
  forAll(
    (draw) => drawCase(draw, redesigned, options, FEASIBLE_LOADS),
    100,
    ({ market, state }) => {
      const best = multiplierBracket(market, 0)?.x ?? state.x[0];
      const welfare = (x) =>
        total(market.agents.map(({ utility }, at) => utilityFunction(rationals, utility)([x[at]])));
      expect(optimalityOf({ market, state: { ...state, x: [best] } })).toBe("optimal");
      const falls = isPositive(welfare(best).sub(welfare(state.x[0])));
      expect(optimalityOf({ market, state })).toEqual(
        falls ? expect.objectContaining({ failure: expect.any(String) }) : "optimal",
      );
    },
  );
});
