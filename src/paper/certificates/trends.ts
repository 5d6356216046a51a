/** What a long run in doubles shows. It can count toward "unrefuted"; it refutes nothing. */

import { doubles } from "../../arithmetic/double.js";
import { sumOf } from "../../arithmetic/field.js";
import { toDouble } from "../../arithmetic/rational.js";
import type { Measures, Outcome, Violation } from "../../claims/claim.js";
import { perCase } from "../../claims/support/per-case.js";
import { type Market, tabulate } from "../../market/market.js";
import { relativeResidual } from "../../market/optimum/kkt.js";
import type { Case } from "../../market/state.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { UncertifiedError } from "../../mechanism/response/formula-response.js";
import { scoutOf } from "../../mechanism/scout.js";

/** The three windows end at these steps, and each begins at a quarter of its end. */
const WINDOW_ENDS = [256, 1024, 4096];
/** A figure "keeps falling" if each window's largest value is at most this share of the last's, or is negligible. */
const FALL = 0.75;
const NEGLIGIBLE = 1e-9;
/** The residual is sampled at this many steps of each window, with an odd stride, since errors often alternate. */
const SAMPLES = 64;

export const TREND_RULE = `A run of ${WINDOW_ENDS.at(-1)} steps in doubles counts in favour if the largest value in each of the windows that end at steps ${WINDOW_ENDS.join(", ")} is at most ${FALL} of that in the one before`;

/** What one window of the run shows; all but κ are relative to c and M. */
export interface Window {
  /** The largest KKT residual, at the prices w. */
  readonly residual: number;
  /** The largest |w_i − w_l| of (64). */
  readonly disagreement: number;
  /** The left side of (48), at the window's end. */
  readonly jumps: number;
  readonly kappa: number;
}

const mean = (values: readonly number[]): number => sumOf(doubles, values) / values.length;

function* scoutWindows({ market }: Case, mechanism: Mechanism): Generator<Window, void> {
  const scout = scoutOf(mechanism, market);
  const residualOf = relativeResidual(market, "w");
  const maxPrice = toDouble(market.parameters.maxPrice);
  let state = scout.state();
  const meanBids = state.p.map(mean);
  // κ·w_l of (7), and the sum in (48); both take the mean bid of step 1 for that of step 0.
  const lagged = meanBids.map((bid) => state.theta * bid);
  const squaredJumps = tabulate(market, (good, slot) => (state.p[good][slot] - meanBids[good]) ** 2);
  for (const end of WINDOW_ENDS) {
    const stride = Math.floor((end * 0.75) / SAMPLES) | 1;
    let [residual, disagreement] = [0, 0];
    while (state.n < end) {
      scout.advance(1);
      state = scout.state();
      const sampled = state.n > end / 4 && state.n % stride === 0;
      for (let good = 0; good < meanBids.length; good++) {
        const bids = state.p[good];
        lagged[good] += state.theta * meanBids[good];
        let sum = 0;
        for (let slot = 0; slot < bids.length; slot++) {
          squaredJumps[good][slot] += (bids[slot] - meanBids[good]) ** 2;
          sum += bids[slot];
          if (sampled)
            disagreement = Math.max(disagreement, Math.abs(state.memory.w[good][slot] - lagged[good] / state.kappa));
        }
        meanBids[good] = sum / bids.length;
      }
      if (sampled) residual = Math.max(residual, residualOf(state));
    }
    const jumps = Math.max(...squaredJumps.flat()) / (maxPrice * maxPrice * state.kappa);
    yield { residual, disagreement: disagreement / maxPrice, jumps, kappa: state.kappa };
  }
}

/** The run's windows, each computed when first asked for; nothing from the step at which it could not be certified. */
const windowsOf = perCase((subject, mechanism): ((index: number) => Window | undefined) => {
  const run = scoutWindows(subject, mechanism);
  const made: (Window | undefined)[] = [];
  return (index) => {
    try {
      while (made.length <= index) made.push(run.next().value ?? undefined);
    } catch (error) {
      if (!(error instanceof UncertifiedError)) throw error;
    }
    return made[index];
  };
});

type Improves = (before: Window, after: Window) => boolean;

/** Follows the run while each window improves on the last. Gives the last two that it saw. */
function follow(
  subject: Case,
  mechanism: Mechanism,
  improves: Improves,
): { before: Window; after: Window; improved: boolean } | undefined {
  const windowAt = windowsOf(subject, mechanism);
  for (let index = 1; ; index++) {
    const [before, after] = [windowAt(index - 1), windowAt(index)];
    if (!before || !after) return undefined;
    const improved = improves(before, after);
    if (!improved || index === WINDOW_ENDS.length - 1) return { before, after, improved };
  }
}

export const falls =
  (figure: keyof Window): Improves =>
  (before, after) =>
    after[figure] <= NEGLIGIBLE || (Number.isFinite(after[figure]) && after[figure] <= FALL * before[figure]);

export const lastResidual = (subject: Case, mechanism: Mechanism): number =>
  follow(subject, mechanism, falls("residual"))?.after.residual ?? 0;

/** A scout from a test of successive windows. A run that fails the test is undecided. */
export function scoutFor(
  improves: Improves,
  why: string,
  measure: (before: Window, after: Window, subject: Case) => Measures,
): (subject: Case, mechanism: Mechanism) => Exclude<Outcome, Violation> {
  return (subject, mechanism) => {
    const trend = follow(subject, mechanism, improves);
    if (!trend) return { kind: "undecided", why: "a best response could not be certified within a long run's budget" };
    const measures = measure(trend.before, trend.after, subject);
    return trend.improved ? { kind: "holds", measures } : { kind: "undecided", why, measures };
  };
}

function familyOf({ agents }: Market): string {
  const families = new Set(
    agents.flatMap(({ utility }) =>
      utility.kind === "formula" ? ["coupled"] : utility.terms.map(({ family }) => family),
    ),
  );
  return families.has("coupled") ? "coupled" : families.size === 1 ? [...families][0] : "mixed";
}

export const scoutResidual = scoutFor(
  falls("residual"),
  "the run was still moving, and its residual was not falling steadily",
  (before, { residual: last, kappa }, { market }) => {
    const exponent = last > NEGLIGIBLE ? Math.log(last / before.residual) / Math.log(kappa / before.kappa) : Number.NaN;
    return {
      "relative KKT residual in the last window": last,
      "exponent of κ in the residual": exponent,
      [`exponent, ${familyOf(market)} utilities`]: exponent,
    };
  },
);
