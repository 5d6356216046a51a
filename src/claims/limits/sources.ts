import { onceEach } from "../../arithmetic/once.js";
import { optimumClasses } from "../../generators/classes.js";
import { drawSlowingRun, drawSteadyRun } from "../../generators/limit-runs.js";
import { probedCases } from "../../generators/probes.js";
import { drawRestAt } from "../../generators/resting-runs.js";
import { slowsDown } from "../../mechanism/dependence.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import type { CaseSource, Suspect } from "../claim.js";

/** The three claims about limits share these, and so the work on each run. */
export const LIMIT_RUNS: CaseSource = {
  id: "limit-runs",
  subject: "run",
  runs: 180,
  batch: 10,
  draw: (draw, mechanism) => (slowsDown(mechanism) ? drawSlowingRun : drawSteadyRun)(draw, mechanism),
  extraClasses: optimumClasses,
  // The penalty moves no run.
  reads: ({ definition: { document } }) => JSON.stringify({ ...document, name: "", penalty: "" }),
};

/** Runs from rest states that are aimed by the step's formulas, for a claim that is not proved. */
export const probedRuns = onceEach((mechanism: Mechanism): Suspect[] =>
  probedCases(
    [[400], [60, [3, 12]], [20, [13, 64]]],
    (draw) => ({ mechanism, at: "step", isLevel: !draw.oneIn(6) }),
    drawRestAt,
  ),
);
