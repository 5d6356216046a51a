import type { MarketOptions } from "../../generators/markets.js";
import { anyMarket, QUADRATIC_FAMILIES } from "../../generators/markets.js";
import { drawRun } from "../../generators/runs.js";
import { ALL_LOADS, drawCase, FEASIBLE_LOADS } from "../../generators/states.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import type { CaseSource } from "../claim.js";

/** Three-agent goods are drawn under every reading, also where their tax has no value. */
export const ALL_STATES: CaseSource = {
  id: "all-states",
  subject: "state",
  runs: 300,
  batch: 100,
  draw: (draw, mechanism) => drawCase(draw, mechanism, { ...anyMarket(mechanism), threes: "any-recipient" }, ALL_LOADS),
};

export const FEASIBLE_STATES: CaseSource = {
  id: "feasible-states",
  subject: "state",
  runs: 2000,
  batch: 1000,
  draw: (draw, mechanism) => drawCase(draw, mechanism, anyMarket(mechanism), FEASIBLE_LOADS),
};

export const TAXABLE_STATES: CaseSource = {
  id: "taxable-states",
  subject: "state",
  runs: 100,
  batch: 50,
  draw: (draw, mechanism) => drawCase(draw, mechanism, anyMarket(mechanism), ALL_LOADS),
};

/** The identities are about one good with a φ, and their literal triple sums are costly. */
export const SINGLE_GOODS: CaseSource = {
  id: "single-goods",
  subject: "state",
  runs: 40,
  batch: 20,
  draw: (draw, mechanism) =>
    drawCase(draw, mechanism, { ...anyMarket(mechanism), agents: [4, 6], goods: [1, 1], threes: "never" }, ALL_LOADS),
};

/** Markets in which a step of the dynamics is rational, so that an identity along it can be tested exactly; small, since fractions grow. */
export const quadraticMarket = (mechanism: Mechanism): MarketOptions => ({
  ...anyMarket(mechanism),
  agents: [3, 6],
  goods: [1, 2],
  families: QUADRATIC_FAMILIES,
  couplings: [],
});

export const EXACT_RUNS: CaseSource = {
  id: "exact-runs",
  subject: "run",
  runs: 40,
  batch: 20,
  draw: (draw, mechanism) => drawRun(draw, mechanism, quadraticMarket(mechanism), true),
};

export const SHORT_RUNS: CaseSource = {
  id: "short-runs",
  subject: "run",
  runs: 40,
  batch: 10,
  draw: (draw, mechanism) => drawRun(draw, mechanism, anyMarket(mechanism), false),
};
