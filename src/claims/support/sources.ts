import { optimumClasses } from "../../generators/classes.js";
import type { MarketOptions } from "../../generators/markets.js";
import { anyMarket, QUADRATIC_FAMILIES } from "../../generators/markets.js";
import { drawLongRun, drawRegularRun, drawRun } from "../../generators/runs.js";
import { ALL_LOADS, drawCase, FEASIBLE_LOADS } from "../../generators/states.js";
import { drawStationaryCandidate } from "../../generators/stationary.js";
import { drawCyclingRun } from "../../paper/generators/cycles.js";
import { bidsComeLoose, type Reading } from "../../paper/reading.js";
import type { CaseSource } from "../claim.js";
import { lastResidual } from "./trends.js";

/** Three-agent goods are drawn under every reading, also where their tax has no value. */
export const ALL_STATES: CaseSource = {
  id: "all-states",
  subject: "state",
  runs: 300,
  batch: 100,
  draw: (draw, reading) => drawCase(draw, { ...anyMarket(reading), threes: "any-recipient" }, ALL_LOADS),
};

export const FEASIBLE_STATES: CaseSource = {
  id: "feasible-states",
  subject: "state",
  runs: 2000,
  batch: 1000,
  draw: (draw, reading) => drawCase(draw, anyMarket(reading), FEASIBLE_LOADS),
};

export const TAXABLE_STATES: CaseSource = {
  id: "taxable-states",
  subject: "state",
  runs: 100,
  batch: 50,
  draw: (draw, reading) => drawCase(draw, anyMarket(reading), ALL_LOADS),
};

/** The identities are about one good with a φ, and their literal triple sums are costly. */
export const SINGLE_GOODS: CaseSource = {
  id: "single-goods",
  subject: "state",
  runs: 40,
  batch: 20,
  draw: (draw, reading) =>
    drawCase(draw, { ...anyMarket(reading), agents: [4, 6], goods: [1, 1], threes: "never" }, ALL_LOADS),
};

/** Markets in which a step of the dynamics is rational, so that an identity along it can be tested exactly; small, since fractions grow. */
const quadraticMarket = (reading: Reading): MarketOptions => ({
  ...anyMarket(reading),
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
  draw: (draw, reading) => drawRun(draw, quadraticMarket(reading), true),
};

export const STATIONARY_CANDIDATES: CaseSource = {
  id: "stationary-candidates",
  subject: "state",
  runs: 200,
  batch: 50,
  draw: drawStationaryCandidate,
};

export const SHORT_RUNS: CaseSource = {
  id: "short-runs",
  subject: "run",
  runs: 40,
  batch: 10,
  draw: (draw, reading) => drawRun(draw, anyMarket(reading), false),
};

export const LONG_RUNS: CaseSource = {
  id: "long-runs",
  subject: "run",
  runs: 60,
  batch: 20,
  draw: drawLongRun,
  extraClasses: optimumClasses,
};

export const REGULAR_RUNS: CaseSource = {
  id: "regular-runs",
  subject: "run",
  runs: 60,
  batch: 20,
  draw: (draw, reading) => (bidsComeLoose(reading) && draw.oneIn(5) ? drawCyclingRun : drawRegularRun)(draw, reading),
  extraClasses: optimumClasses,
  score: lastResidual,
};
