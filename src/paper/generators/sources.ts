import type { CaseSource } from "../../claims/claim.js";
import { LIMIT_RUNS } from "../../claims/limits/sources.js";
import { earlyResidual } from "../../claims/limits/trend.js";
import { optimumClasses } from "../../generators/classes.js";
import { drawRegularLimitRun, drawSmoothRun } from "../../generators/limit-runs.js";
import { anyMarket, type MarketOptions, QUADRATIC_FAMILIES } from "../../generators/markets.js";
import { drawRegularRun, drawRun } from "../../generators/runs.js";
import { ALL_LOADS, drawCase } from "../../generators/states.js";
import { drawStationaryCandidate, stationaryMarkets } from "../../generators/stationary.js";
import type { PaperMechanism } from "../mechanism.js";
import { bidsComeLoose, readingName } from "../reading.js";
import { drawCyclingRun } from "./cycles.js";

export const TAXABLE_STATES: CaseSource<PaperMechanism> = {
  id: "taxable-states",
  subject: "state",
  runs: 100,
  batch: 50,
  draw: (draw, mechanism) => drawCase(draw, mechanism, anyMarket(mechanism), ALL_LOADS),
};

/** The identities are about one good with a φ, and their literal triple sums are costly. */
export const SINGLE_GOODS: CaseSource<PaperMechanism> = {
  id: "single-goods",
  subject: "state",
  runs: 40,
  batch: 20,
  draw: (draw, mechanism) =>
    drawCase(draw, mechanism, { ...anyMarket(mechanism), agents: [4, 6], goods: [1, 1], threes: "never" }, ALL_LOADS),
};

/** Markets in which a step of the dynamics is rational, so that an identity along it can be tested exactly; small, since fractions grow. */
const quadraticMarket = (mechanism: PaperMechanism): MarketOptions => ({
  ...anyMarket(mechanism),
  agents: [3, 6],
  goods: [1, 2],
  families: QUADRATIC_FAMILIES,
  couplings: [],
});

export const EXACT_RUNS: CaseSource<PaperMechanism> = {
  id: "exact-runs",
  subject: "run",
  runs: 40,
  batch: 20,
  draw: (draw, mechanism) => drawRun(draw, mechanism, quadraticMarket(mechanism), true),
};

export const STATIONARY_CANDIDATES: CaseSource<PaperMechanism> = {
  id: "stationary-candidates",
  subject: "state",
  runs: 200,
  batch: 50,
  draw: (draw, mechanism) => drawStationaryCandidate(draw, mechanism, stationaryMarkets(mechanism), draw.oneIn(3)),
  // (17) has no part in how a step takes the utility.
  reads: ({ reading }) => readingName({ ...reading, utility: "chosen" }),
};

/** Fewer than for a file, since each set of mends is tried on them all. */
export const LONG_RUNS: CaseSource<PaperMechanism> = { ...LIMIT_RUNS, runs: 120 };

export const REGULAR_LIMIT_RUNS: CaseSource<PaperMechanism> = {
  ...LIMIT_RUNS,
  id: "regular-limit-runs",
  runs: 60,
  draw: drawRegularLimitRun,
  score: earlyResidual,
};

export const REGULAR_RUNS: CaseSource<PaperMechanism> = {
  id: "regular-runs",
  subject: "run",
  runs: 60,
  batch: 20,
  draw: (draw, mechanism) =>
    (bidsComeLoose(mechanism.reading) && draw.oneIn(5) ? drawCyclingRun : drawSmoothRun)(draw, mechanism),
  extraClasses: optimumClasses,
};

/** Markets whose optimum is rational and, nearly always, has a multiplier below M. */
export const EXACT_OPTIMA: CaseSource<PaperMechanism> = {
  id: "exact-optima",
  subject: "run",
  runs: 80,
  batch: 40,
  draw: (draw, mechanism) =>
    drawRegularRun(draw, mechanism, { ...quadraticMarket(mechanism), families: ["quadratic"], strictly: true }),
};
