import type { CaseSource } from "../../claims/claim.js";
import { optimumClasses } from "../../generators/classes.js";
import { drawLongRun, drawRegularRun } from "../../generators/runs.js";
import { drawStationaryCandidate, stationaryMarkets } from "../../generators/stationary.js";
import { lastResidual } from "../certificates/trends.js";
import type { PaperMechanism } from "../mechanism.js";
import { bidsComeLoose } from "../reading.js";
import { drawCyclingRun } from "./cycles.js";

export const STATIONARY_CANDIDATES: CaseSource<PaperMechanism> = {
  id: "stationary-candidates",
  subject: "state",
  runs: 200,
  batch: 50,
  draw: (draw, mechanism) => drawStationaryCandidate(draw, mechanism, stationaryMarkets(mechanism), draw.oneIn(3)),
};

export const LONG_RUNS: CaseSource<PaperMechanism> = {
  id: "long-runs",
  subject: "run",
  runs: 60,
  batch: 20,
  draw: drawLongRun,
  extraClasses: optimumClasses,
};

export const REGULAR_RUNS: CaseSource<PaperMechanism> = {
  id: "regular-runs",
  subject: "run",
  runs: 60,
  batch: 20,
  draw: (draw, mechanism) =>
    (bidsComeLoose(mechanism.reading) && draw.oneIn(5) ? drawCyclingRun : drawRegularRun)(draw, mechanism),
  extraClasses: optimumClasses,
  score: lastResidual,
};
