import { optimumClasses } from "../../generators/classes.js";
import { drawLimitRun } from "../../generators/limit-runs.js";
import type { CaseSource } from "../claim.js";

/** The three claims about limits share these, and so the work on each run. */
export const LIMIT_RUNS: CaseSource = {
  id: "limit-runs",
  subject: "run",
  runs: 120,
  batch: 20,
  draw: drawLimitRun,
  extraClasses: optimumClasses,
};
