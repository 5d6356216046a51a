import { anyMarket } from "../../generators/markets.js";
import { drawRun } from "../../generators/runs.js";
import { ALL_LOADS, drawCase, FEASIBLE_LOADS } from "../../generators/states.js";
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
  // A smaller one would be over in a few times what it takes to hand it to a thread.
  batch: 4000,
  draw: (draw, mechanism) => drawCase(draw, mechanism, anyMarket(mechanism), FEASIBLE_LOADS),
};

export const SHORT_RUNS: CaseSource = {
  id: "short-runs",
  subject: "run",
  runs: 40,
  batch: 10,
  draw: (draw, mechanism) => drawRun(draw, mechanism, anyMarket(mechanism), false),
};
