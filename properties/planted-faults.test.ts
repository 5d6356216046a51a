/** A property that cannot fail shows nothing. Each claim that survives is run here against a mechanism with a fault. */

import { expect, test } from "vitest";
import { checkCase } from "../src/claims/claim.js";
import { sampleDrawn } from "../src/generators/draw.js";
import { mapTable } from "../src/market/market.js";
import { mechanismOf } from "../src/mechanism/mechanism.js";
import { ownTerms, PAPER_EQUATIONS, rebateTerms, subsidy } from "../src/paper/equations.js";
import { literalMechanism } from "../src/paper/mechanism.js";
import { READINGS } from "../src/paper/reading.js";
import { claimById, repaired } from "./support/cases.js";

const faulty = (equations) => literalMechanism(READINGS.repaired, { ...PAPER_EQUATIONS, ...equations });
const changing = (terms, at, change) => (g, i) =>
  terms(g, i).map((term, index) => (index === at ? change(term, g, i) : term));
const flipped = (term, g) => g.field.neg(term);
const flippedRebate = (at) => faulty({ rebateTerms: changing(rebateTerms, at, flipped) });

const edited = (change) => {
  const { document } = repaired.definition;
  return {
    ...mechanismOf({ ...document, ...change(document) }),
    reading: repaired.reading,
    equations: PAPER_EQUATIONS,
  };
};
const remembering = (next) => edited(() => ({ memory: { w: { start: "p[i]", next } } }));

const FAULTS = [
  [
    "tax-defined",
    "a division by N − 4",
    faulty({
      rebateTerms: changing(rebateTerms, 0, (term, g) => g.field.div(term, g.field.sub(g.N, g.field.integer(4)))),
    }),
  ],
  ["budget-balance", "a wrong sign in (11)", flippedRebate(6)],
  ["budget-balance", "Q unpaid", faulty({ subsidy: (g) => g.field.zero })],
  ["budget-balance-every-step", "a wrong sign in (11)", flippedRebate(3)],
  [
    "rebate-independence",
    "the agent's own demand in φ",
    faulty({
      rebateTerms: changing(rebateTerms, 2, (term, g, i) => g.field.add(term, g.x(i))),
      subsidy: (g) => g.field.zero,
    }),
  ],
  ["equal-prices", "no price gap", faulty({ ownTerms: changing(ownTerms, 1, (_, g) => g.field.zero) })],
  ["slackness-with-corners", "the cross term reversed", faulty({ ownTerms: changing(ownTerms, 2, flipped) })],
  ["individual-rationality", "the rebate charged instead of paid", flippedRebate(2)],
  [
    "equation-23",
    "the agent's own bid in φ",
    faulty({ rebateTerms: changing(rebateTerms, 0, (term, g, i) => g.field.add(term, g.p(i))) }),
  ],
  ["equation-34", "a wrong sign in (11)", flippedRebate(2)],
  ["equation-44", "a wrong sign in (11)", flippedRebate(8)],
  ["theorem-2", "the rebate charged instead of paid", flippedRebate(2)],
  ["lemma-6", "bids that never move", edited(({ step }) => ({ step: `${step} + 1e30*(q - p[i])^2` }))],
];

const casesOf = (id, count, mechanism = repaired) =>
  sampleDrawn((draw) => claimById(id).cases.draw(draw, mechanism), 1, count).map(({ value }) => value);

test.each(FAULTS)("%s fails on %s", (id, _, mechanism) => {
  expect(
    casesOf(id, 1500).some((subject) => checkCase(claimById(id), subject, mechanism, true).kind === "violated"),
  ).toBe(true);
});

test("marginal-price-with-corners fails on a payment of half the price", () => {
  // The candidates are fitted to the true price, so the w's are doubled to make the halved payment meet it.
  const halved = faulty({ ownTerms: changing(ownTerms, 0, (term, g) => g.field.div(term, g.field.integer(2))) });
  const doubled = casesOf("marginal-price", 200).map(({ market, state }) => ({
    market,
    state: { ...state, memory: { w: mapTable(state.memory.w, (w) => w.mul(2)) } },
  }));
  expect(
    doubled.some((subject) => claimById("marginal-price-with-corners").check(subject, halved).kind === "violated"),
  ).toBe(true);
});

test.each([
  ["convergence-regular", "demands that never move", edited(({ step }) => ({ step: `${step} + 1e30*(y - x[i])^2` }))],
  ["lemma-7", "bids that flee the mean", edited(() => ({ step: "unitPrice[i]*y + (q - M + meanBid)^2" }))],
  ["lemma-8", "averages that never move", remembering("w[i]")],
])("long runs stop supporting %s on %s", (id, _, mechanism) => {
  const inFavour = (each) =>
    casesOf(id, 12).filter((subject) => claimById(id).scout(subject, each).kind === "holds").length;
  expect(inFavour(faulty({}))).toBeGreaterThan(6);
  expect(inFavour(mechanism)).toBeLessThan(2);
});

const failedSteps = (id, mechanism) =>
  claimById(id)
    .prove(mechanism)
    .steps.filter(({ status }) => status === "failed")
    .map(({ statement }) => statement);

test.each([0, 1, 2, 3, 4, 5, 6, 7, 8])(
  "a wrong sign in term %i of (11), counting from 0, breaks the proof for every N",
  (at) => {
    expect(failedSteps("budget-balance", flippedRebate(at))).toHaveLength(6);
    expect(failedSteps("individual-rationality", flippedRebate(at))).toHaveLength(1);
  },
);

test("a wrong sign in Q breaks the proof for three agents", () => {
  expect(failedSteps("budget-balance", faulty({ subsidy: (g) => g.field.neg(subsidy(g)) }))).toEqual([
    expect.stringContaining("N = 3"),
  ]);
});

test("as printed, the proof shows its remainder", () => {
  const [step] = claimById("equation-38").prove(literalMechanism(READINGS.printed)).steps;
  // Σ w_i·x_i − (Σx·Σw − Σ w_i·x_i)/(N − 1)
  expect(step.remainder).toBe("(N·Σ(w*x) − Σw·Σx) / ((N−1))");
});

test("where the penalty is charged, it alone breaks the proof for every step", () => {
  expect(failedSteps("budget-balance-every-step", literalMechanism(READINGS.intended))).toEqual([
    expect.stringContaining("No penalty"),
  ]);
});
