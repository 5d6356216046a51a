/** A property that cannot fail shows nothing. Each claim that survives is run here against a mechanism with a fault. */
import { expect, test } from "vitest";
import { doubles } from "../src/arithmetic/double.js";
import { sampleDrawn } from "../src/generators/draw.js";
import { mapTable } from "../src/market/market.js";
import { stepperFor } from "../src/mechanism/dynamics.js";
import { literalMechanism } from "../src/mechanism/mechanism.js";
import { scoutWith } from "../src/mechanism/scout.js";
import { claimById } from "../src/paper/claims/index.js";
import { ownTerms, PAPER_EQUATIONS, rebateTerms, subsidy } from "../src/paper/equations.js";
import { READINGS } from "../src/paper/reading.js";

const faulty = (equations) => literalMechanism(READINGS.repaired, { ...PAPER_EQUATIONS, ...equations });
const changing = (terms, at, change) => (g, i) =>
  terms(g, i).map((term, index) => (index === at ? change(term, g, i) : term));
const flipped = (term, g) => g.field.neg(term);
const flippedRebate = (at) => faulty({ rebateTerms: changing(rebateTerms, at, flipped) });

function withStep(change) {
  const stepper = (real, market) => (state) =>
    change(stepperFor(real, READINGS.repaired, market)(state), state, real, market);
  return { ...faulty({}), stepper, scout: (market) => scoutWith(market, stepper(doubles, market)) };
}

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
  ["lemma-6", "bids that never move", withStep((next, state) => ({ ...next, p: state.p }))],
];

const casesOf = (id, count, reading = READINGS.repaired) =>
  sampleDrawn((draw) => claimById(id).cases.draw(draw, reading), 1, count).map(({ value }) => value);

test.each(FAULTS)("%s fails on %s", (id, _, mechanism) => {
  expect(casesOf(id, 1500).some((subject) => claimById(id).check(subject, mechanism, true).kind === "violated")).toBe(
    true,
  );
});

test("marginal-price-with-corners fails on a payment of half the price", () => {
  // The candidates are fitted to the true price, so the w's are doubled to make the halved payment meet it.
  const halved = faulty({ ownTerms: changing(ownTerms, 0, (term) => term.div(2)) });
  const doubled = casesOf("marginal-price", 200).map(({ market, state }) => ({
    market,
    state: { ...state, w: mapTable(state.w, (w) => w.mul(2)) },
  }));
  expect(
    doubled.some((subject) => claimById("marginal-price-with-corners").check(subject, halved).kind === "violated"),
  ).toBe(true);
});

test.each([
  ["convergence-regular", "demands that never move", withStep((next, state) => ({ ...next, x: state.x }))],
  [
    "lemma-7",
    "bids that grow ever wilder",
    withStep((next, { n }) => ({ ...next, p: mapTable(next.p, (bid) => bid + (n % 2) * n) })),
  ],
  [
    "lemma-8",
    "one agent whose w never moves",
    withStep((next, state) => ({
      ...next,
      w: mapTable(next.w, (w, good, slot) => (slot === 0 ? state.w[good][0] : w)),
    })),
  ],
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
  expect(step.remainder).toBe("(N·Σwx − Σw·Σx) / ((N−1))");
});

test("where the penalty is charged, it alone breaks the proof for every step", () => {
  expect(failedSteps("budget-balance-every-step", literalMechanism(READINGS.intended))).toEqual([
    expect.stringContaining("No penalty"),
  ]);
});
