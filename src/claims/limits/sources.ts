import { optimumClasses } from "../../generators/classes.js";
import { drawSlowingRun, drawSteadyRun } from "../../generators/limit-runs.js";
import { slowsDown } from "../../mechanism/dependence.js";
import type { CaseSource } from "../claim.js";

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
