import { onceEach } from "../../arithmetic/once.js";
import { drawAlikeAt } from "../../generators/alike-runs.js";
import { optimumClasses } from "../../generators/classes.js";
import type { Draw } from "../../generators/draw.js";
import { drawSlowingRun, drawSteadyRun } from "../../generators/limit-runs.js";
import { type Aim, probedCases } from "../../generators/probes.js";
import { drawRestAt } from "../../generators/resting-runs.js";
import { slowsDown } from "../../mechanism/dependence.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import type { CaseSource, Suspect } from "../claim.js";
import { runsWithoutStep } from "../proofs/divisor-roots.js";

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

const probedRuns = onceEach((mechanism: Mechanism): Suspect[] => {
  const aimOf = (draw: Draw): Omit<Aim, "isPlain"> => ({ mechanism, at: "step", isLevel: !draw.oneIn(6) });
  return [
    ...probedCases([[400], [60, [3, 12]], [20, [13, 64]], [12, [65, 300]]], aimOf, drawRestAt),
    ...(slowsDown(mechanism) ? [] : probedCases([[120]], aimOf, drawAlikeAt)),
  ];
});

/** For a claim that is not proved: runs at the roots of the step's divisors, and then those aimed by its sums. */
export function* suspectRuns(mechanism: Mechanism): Generator<Suspect> {
  yield* runsWithoutStep(mechanism);
  yield* probedRuns(mechanism);
}
