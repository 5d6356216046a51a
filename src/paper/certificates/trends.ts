/** What a long run in doubles shows of Lemmas 7 and 8. It can count toward "unrefuted"; it refutes nothing. */

import { sum } from "../../arithmetic/double.js";
import { toDouble } from "../../arithmetic/rational.js";
import type { Claim, Measures } from "../../claims/claim.js";
import { onDemand } from "../../claims/limits/orbit.js";
import { NEGLIGIBLE } from "../../claims/limits/residuals.js";
import { FALL, headingOf, WINDOW_ENDS } from "../../claims/limits/trend.js";
import { perCase } from "../../claims/support/per-case.js";
import { tabulate } from "../../market/market.js";
import type { Case } from "../../market/state.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { scoutOf } from "../../mechanism/scout.js";

/** The disagreement is sampled at this many steps of each window, with an odd stride, since errors often alternate. */
const SAMPLES = 64;

export const TREND_RULE = `A run of ${WINDOW_ENDS.at(-1)} steps in doubles counts in favour if the largest value in each of the windows that end at steps ${WINDOW_ENDS.join(", ")} is at most ${FALL} of that in the one before, and they head for zero and not for a floor`;

/** What one window of the run shows; relative to M. */
interface Window {
  /** The largest |w_i − w_l| of (64). */
  readonly disagreement: number;
  /** The left side of (48), at the window's end. */
  readonly jumps: number;
}

const mean = (values: readonly number[]): number => sum(values) / values.length;

function* scoutWindows({ market }: Case, mechanism: Mechanism): Generator<Window, void> {
  const scout = scoutOf(mechanism, market);
  const maxPrice = toDouble(market.parameters.maxPrice);
  let state = scout.state();
  const meanBids = state.p.map(mean);
  // κ·w_l of (7), and the sum in (48); both take the mean bid of step 1 for that of step 0.
  const lagged = meanBids.map((bid) => state.theta * bid);
  const squaredJumps = tabulate(market, (good, slot) => (state.p[good][slot] - meanBids[good]) ** 2);
  for (const end of WINDOW_ENDS) {
    const stride = Math.floor((end * 0.75) / SAMPLES) | 1;
    let disagreement = 0;
    while (state.n < end) {
      scout.advance(1);
      state = scout.state();
      const sampled = state.n > end / 4 && state.n % stride === 0;
      for (let good = 0; good < meanBids.length; good++) {
        const bids = state.p[good];
        lagged[good] += state.theta * meanBids[good];
        for (let slot = 0; slot < bids.length; slot++) {
          squaredJumps[good][slot] += (bids[slot] - meanBids[good]) ** 2;
          if (sampled)
            disagreement = Math.max(disagreement, Math.abs(state.memory.w[good][slot] - lagged[good] / state.kappa));
        }
        meanBids[good] = mean(bids);
      }
    }
    const jumps = Math.max(...squaredJumps.flat()) / (maxPrice * maxPrice * state.kappa);
    yield { disagreement: disagreement / maxPrice, jumps };
  }
}

/** The run's windows, each computed when first asked for; nothing from the step at which it could not be certified. */
const windowsOf = perCase((subject, mechanism) => onDemand(scoutWindows(subject, mechanism)));

type Improves = (before: Window, after: Window, earlier?: Window) => boolean;

export const falls =
  (figure: keyof Window): Improves =>
  (before, after, earlier) => {
    const last = after[figure];
    const hasFloor = earlier !== undefined && headingOf(earlier[figure], before[figure], last) > last / 4;
    return last <= NEGLIGIBLE || (Number.isFinite(last) && last <= FALL * before[figure] && !hasFloor);
  };

/** A scout that follows the run while each window improves on the last. A run that fails that test is undecided. */
export const scoutFor =
  (
    improves: Improves,
    why: string,
    measure: (before: Window, after: Window) => Measures,
  ): NonNullable<Claim["scout"]> =>
  (subject, mechanism) => {
    const windowAt = windowsOf(subject, mechanism);
    for (let index = 1; ; index++) {
      const [earlier, before, after] = [index - 2, index - 1, index].map(windowAt);
      if (!before || !after)
        return { kind: "undecided", why: "a best response could not be certified within a long run's budget" };
      const measures = measure(before, after);
      if (!improves(before, after, earlier)) return { kind: "undecided", why, measures };
      if (index === WINDOW_ENDS.length - 1) return { kind: "holds", measures };
    }
  };
