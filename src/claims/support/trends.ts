/** What a long run in doubles shows. It can count toward "unrefuted"; it refutes nothing. */
import { relativeResidual } from "../../analysis/kkt.js";
import { doubles } from "../../arithmetic/double.js";
import { sumOf } from "../../arithmetic/field.js";
import { toDouble } from "../../arithmetic/rational.js";
import { type Market, tabulate } from "../../market/market.js";
import type { Case } from "../../market/state.js";
import { UncertifiedError } from "../../mechanism/formula-response.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import type { Measures, Outcome, Violation } from "../claim.js";
import { perCase } from "./per-case.js";

/** The three windows end at these steps, and each begins at a quarter of its end. */
const WINDOW_ENDS = [256, 1024, 4096];
/** A figure "keeps falling" if each window's largest value is at most this share of the last's, or is negligible. */
const FALL = 0.75;
const NEGLIGIBLE = 1e-9;
/** The residual is sampled at this many steps of each window, with an odd stride, since errors often alternate. */
const SAMPLES = 64;

export const TREND_RULE = `A run of ${WINDOW_ENDS.at(-1)} steps in doubles counts in favour if the largest value in each of the windows that end at steps ${WINDOW_ENDS.join(", ")} is at most ${FALL} of that in the one before`;

/** The largest value of each figure in each window; all are relative to c and M. */
export interface Trends {
  /** The largest KKT residual, at the prices w. */
  readonly residual: readonly number[];
  /** |w_i − w_l| of (64). */
  readonly disagreement: readonly number[];
  /** The left side of (48), at the window's end. */
  readonly jumps: readonly number[];
  readonly kappa: readonly number[];
}

const mean = (values: readonly number[]): number => sumOf(doubles, values) / values.length;

function scoutTrends({ market }: Case, mechanism: Mechanism): Trends {
  const scout = mechanism.scout(market);
  const residualOf = relativeResidual(market);
  const maxPrice = toDouble(market.parameters.maxPrice);
  let state = scout.state();
  const meanBids = state.p.map(mean);
  // κ·w_l of (7), and the sum in (48); both take the mean bid of step 1 for that of step 0.
  const lagged = meanBids.map((bid) => state.theta * bid);
  const squaredJumps = tabulate(market, (good, slot) => (state.p[good][slot] - meanBids[good]) ** 2);
  const windows = WINDOW_ENDS.map((end) => {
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
            disagreement = Math.max(disagreement, Math.abs(state.w[good][slot] - lagged[good] / state.kappa));
        }
        meanBids[good] = sum / bids.length;
      }
      if (sampled) residual = Math.max(residual, residualOf(state));
    }
    const jumps = Math.max(...squaredJumps.flat()) / (maxPrice * maxPrice * state.kappa);
    return { residual, disagreement: disagreement / maxPrice, jumps, kappa: state.kappa };
  });
  const series = (name: keyof Trends): number[] => windows.map((window) => window[name]);
  return {
    residual: series("residual"),
    disagreement: series("disagreement"),
    jumps: series("jumps"),
    kappa: series("kappa"),
  };
}

/** Nothing if some best response could not be certified. */
export const trendsOf = perCase((subject, mechanism): Trends | undefined => {
  try {
    return scoutTrends(subject, mechanism);
  } catch (error) {
    if (error instanceof UncertifiedError) return undefined;
    throw error;
  }
});

export const keepsFalling = (values: readonly number[]): boolean =>
  values.every(
    (value, at) => at === 0 || value <= NEGLIGIBLE || (Number.isFinite(value) && value <= FALL * values[at - 1]),
  );

/** A scout from a test of the trends. A run that fails the test is undecided. */
export function scoutFor(
  supports: (trends: Trends) => boolean,
  why: string,
  measure: (trends: Trends, subject: Case) => Measures,
): (subject: Case, mechanism: Mechanism) => Exclude<Outcome, Violation> {
  return (subject, mechanism) => {
    const trends = trendsOf(subject, mechanism);
    if (!trends) return { kind: "undecided", why: "a best response could not be certified" };
    const measures = measure(trends, subject);
    return supports(trends) ? { kind: "holds", measures } : { kind: "undecided", why, measures };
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
  ({ residual }) => keepsFalling(residual),
  "the run was still moving, and its residual was not falling steadily",
  ({ residual: [, before, last], kappa }, { market }) => {
    const exponent = last > NEGLIGIBLE ? Math.log(last / before) / Math.log(kappa[2] / kappa[1]) : Number.NaN;
    return {
      "relative KKT residual in the last window": last,
      "exponent of κ in the residual": exponent,
      [`exponent, ${familyOf(market)} utilities`]: exponent,
    };
  },
);
