/** Warnings for the known ways in which a run of the paper's mechanism misleads or cannot succeed. */

import { unlessInterrupted } from "../arithmetic/interruption.js";
import { toDouble } from "../arithmetic/rational.js";
import { ifCertified } from "../claims/limits/orbit.js";
import { isTooSlow, multiplierWarnings, type RunFacts, type Warning, zeroBidWarnings } from "../claims/run-warnings.js";
import { counted, roughly } from "../report/wording.js";
import { repulsionThreshold, type Threshold } from "./certificates/threshold.js";
import type { Reading } from "./reading.js";

export function describeThreshold({ kappa, log10Step, remainingError }: Threshold): string {
  const step =
    log10Step === null
      ? "only beyond step 10^(10^15)"
      : `at about step ${log10Step < 7 ? Math.ceil(10 ** log10Step - 0.01).toLocaleString("en") : `10^${roughly(log10Step)}`}`;
  const when =
    kappa === 0
      ? "The optimum is a fixed point at no κ."
      : `The optimum stops being a fixed point at κ ≈ ${kappa}, which this schedule reaches ${step}.`;
  return `${when} Well past that, demands stay up to ${roughly(remainingError)} away from it.`;
}

export function trapsOf(
  reading: Reading,
  run: RunFacts,
  isSmall: boolean,
): { threshold?: Threshold; traps: Warning[] } {
  const { market, state, optimum, firstTheta } = run;
  const threshold = isSmall
    ? ifCertified(() => unlessInterrupted(() => repulsionThreshold(reading, market, optimum)))
    : undefined;
  const traps: Warning[] = [];
  if (reading.utility === "old") {
    traps.push({
      trap: "constant-utility",
      message:
        'As printed, (15) holds the utility constant, so demand ignores it. The reading "intended" corrects that.',
    });
  }
  traps.push(...zeroBidWarnings(market, () => true, "zero bids never move"), ...multiplierWarnings(market, optimum));
  const kappa = toDouble(state.kappa);
  if (threshold) {
    const where = kappa > threshold.kappa ? "is past that point" : "has not got there yet";
    traps.push({
      trap: "optimum-repels",
      message: `With the weight 1/κ the optimum repels in the end. ${describeThreshold(threshold)} This run, at κ = ${roughly(kappa)}, ${where}.`,
    });
  }
  if (isTooSlow(run)) {
    const message = `The step size is too slow to show anything: after ${counted(state.n - 1, "step")} κ is only ${roughly(kappa)}, so the opening bids still make up ${roughly((100 * firstTheta) / kappa)}% of w. Try --theta "n^(-1/10)", or more --steps.`;
    traps.push({ trap: "slow-step-size", message });
  }
  return { threshold, traps };
}
