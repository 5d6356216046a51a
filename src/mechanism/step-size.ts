/** A constant θ that suits a market: a guess from its scale and curvature, and short runs in doubles around it. */

import { doubles } from "../arithmetic/double.js";
import { constant } from "../arithmetic/expression.js";
import { NoValueError, sumOf } from "../arithmetic/field.js";
import { roundToDigits } from "../arithmetic/number-text.js";
import { fromDouble, type Rational, toDouble, ZERO } from "../arithmetic/rational.js";
import { type Market, mapTable, placedBlocks } from "../market/market.js";
import { marginalUtilities, relativeResidual } from "../market/optimum/kkt.js";
import type { Optimum } from "../market/optimum/optimum.js";
import type { Mechanism } from "./mechanism.js";
import { UncertifiedError } from "./response/formula-response.js";
import { scoutOf } from "./scout.js";

/** A price that moves by a fifth of the curvature for each unit of mean excess demand settles soonest. */
const SHARE_OF_CURVATURE = 1 / 5;
/** A linear utility has no curvature; it counts as losing this share of its price over an even share of the good. */
const LEAST_BEND = 1 / 4;
/** The guess comes first, so that it wins ties. */
const FACTORS = [1, 1 / 3, 3, 1 / 10, 10, 1 / 30, 30, 1 / 100, 100, 1 / 1000];
const TRIAL_STEPS = 1000;
const STEPS_BETWEEN_LOOKS = 10;
/** The updates of a pair that all trials together may take; one by a formula counts as a hundred. */
const MOST_UPDATES = 5e6;
const SETTLED = 1e-11;

/** For each good, the curvature of its agents' total demand at the optimum, as that of one agent. */
function curvatures(market: Market, { allocation, multipliers }: Optimum): number[] {
  const marginals = marginalUtilities(doubles, market);
  const x = mapTable(allocation, toDouble);
  const slopes = marginals(x);
  const shares = market.goods.map(({ capacity, members }) => toDouble(capacity) / members.length);
  const nudged = marginals(mapTable(x, (demand, good) => demand + shares[good] / 100));
  return shares.map((share, good) => {
    const least = (LEAST_BEND * toDouble(multipliers[good] ?? ZERO)) / share;
    const bends = x[good].map((_, slot) => Math.max(least, (slopes[good][slot] - nudged[good][slot]) / (share / 100)));
    return (
      bends.length /
      sumOf(
        doubles,
        bends.map((bend) => (bend > 0 ? 1 / bend : 0)),
      )
    );
  });
}

/** The steps until the run has settled; if it does not, more than all of them, by how far it is from that. */
function delay(mechanism: Mechanism, market: Market, steps: number): number {
  const residualOf = relativeResidual(market, mechanism.definition.price, { boxed: true });
  let worst = 0;
  try {
    const scout = scoutOf(mechanism, market);
    for (let taken = 0; taken < steps; taken += STEPS_BETWEEN_LOOKS) {
      scout.advance(STEPS_BETWEEN_LOOKS);
      const residual = residualOf(scout.state());
      if (residual < SETTLED) return taken;
      if (taken >= 0.75 * steps - STEPS_BETWEEN_LOOKS) worst = Math.max(worst, residual);
    }
  } catch (error) {
    if (error instanceof UncertifiedError || error instanceof NoValueError) return Number.POSITIVE_INFINITY;
    throw error;
  }
  return Number.isNaN(worst) ? Number.POSITIVE_INFINITY : steps + Math.log(worst / SETTLED);
}

export const withConstantTheta = (market: Market, theta: Rational): Market => ({
  ...market,
  parameters: { ...market.parameters, theta: { expression: constant(theta) } },
});

export function suitableTheta(mechanism: Mechanism, market: Market, optimum: Optimum): Rational {
  // A price gap of weight 1/θ against a cross term of weight 1/γ moves the price by θ/(2γ) a unit of excess.
  const logs = curvatures(market, optimum)
    .map((bend, good) =>
      Math.log((2 * toDouble(market.parameters.gamma) * SHARE_OF_CURVATURE * bend) / market.goods[good].members.length),
    )
    .filter(Number.isFinite);
  const guess = logs.length === 0 ? 1 : Math.exp(sumOf(doubles, logs) / logs.length);
  const work = sumOf(
    doubles,
    placedBlocks(market).map(({ block, cells }) => cells.length * (block.curve ? 1 : 100)),
  );
  const steps = Math.min(TRIAL_STEPS, MOST_UPDATES / (work * FACTORS.length));
  const trials = (steps < 10 * STEPS_BETWEEN_LOOKS ? [1] : FACTORS).map((factor) =>
    roundToDigits(fromDouble(guess * factor), 2),
  );
  let best = { theta: trials[0], delay: Number.POSITIVE_INFINITY };
  for (const theta of trials.length > 1 ? trials : []) {
    // A trial that has taken as long as the best one cannot win.
    const taken = delay(mechanism, withConstantTheta(market, theta), Math.min(steps, best.delay));
    if (taken < best.delay) best = { theta, delay: taken };
  }
  return best.theta;
}
