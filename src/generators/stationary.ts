/**
 * Candidates for stationary profiles of any mechanism. Random profiles never are stationary, so messages are drawn
 * first, moved to meet the definition's conditions on bids, and given utilities that fit. Nothing here is trusted: the
 * judge confirms or rejects each candidate.
 */

import { ONE, powerOfTen } from "../arithmetic/rational.js";
import { NO_UTILITY } from "../market/families.js";
import type { Parameters } from "../market/market.js";
import type { Case, Messages } from "../market/state.js";
import type { Utility } from "../market/utility.js";
import { isAtRest } from "../mechanism/history.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { hasSubsidy } from "../mechanism/taxes.js";
import type { Draw } from "./draw.js";
import {
  anyMarket,
  drawFrame,
  drawParameters,
  type Frame,
  type MarketOptions,
  marketOf,
  QUADRATIC_FAMILIES,
  rosterOf,
  withOutsideRecipients,
} from "./markets.js";
import { caseAfter, drawMoment } from "./states.js";
import { drawGoodPlan, type GoodPlan, type Setting } from "./stationary-good.js";
import { fitCoupled, fitTerm, flattestTerm } from "./stationary-utilities.js";

/** The markets of the claims about stationary profiles: any subsidy goes to an agent outside its good. */
export const stationaryMarkets = (mechanism: Mechanism): MarketOptions =>
  mechanism.definition.subsidy ? withOutsideRecipients(anyMarket(mechanism)) : anyMarket(mechanism);

/** Taxes are set good by good, so most faults show in a small market, where the judge is quick. A subsidy needs two goods. */
function drawSmaller(draw: Draw, options: MarketOptions): MarketOptions {
  const upTo = ([least, most]: readonly [number, number], limit: number): [number, number] => [
    least,
    Math.max(least, Math.min(most, limit)),
  ];
  const [few, one, [, two]] = [upTo(options.agents, 5), upTo(options.goods, 1), upTo(options.goods, 2)];
  if (draw.integer(1, 5) <= 3) return { ...options, agents: few, goods: one };
  return { ...options, ...draw.pick<Partial<MarketOptions>>([{ goods: one }, { agents: few, goods: [two, two] }, {}]) };
}

/** A subsidy needs a good of three agents and another for its recipient, which few frames have by chance. */
function drawSubsidised(draw: Draw, options: MarketOptions): Frame {
  for (let tries = 1; ; tries++) {
    const frame = drawFrame(draw, { ...options, agents: [4, 5], goods: [2, 2] });
    if (tries === 4 || frame.layout.goods.some(({ members }) => members.length === 3)) return frame;
  }
}

const allowsSubsidy = ({ threes, agents, goods }: MarketOptions): boolean =>
  threes === "outside-recipient" && agents[0] <= 4 && agents[1] >= 5 && goods[0] <= 2 && goods[1] >= 2;

/** Now and then a good of three agents gets a twin, so that one recipient has several subsidies. */
function drawTwinned(draw: Draw, frame: Frame, options: MarketOptions): Frame {
  const { layout, scales, quantities, capacityTicks } = frame;
  const three = layout.goods.findIndex(({ members }) => members.length === 3);
  if (three < 0 || layout.agentCount === 3 || layout.goods.length >= options.goods[1] || !draw.oneIn(2)) return frame;
  const twinned = <T>(list: readonly T[]): T[] => [...list, list[three]];
  return {
    ...frame,
    layout: { ...layout, goods: twinned(layout.goods) },
    scales: twinned(scales),
    quantities: twinned(quantities),
    capacityTicks: twinned(capacityTicks),
  };
}

/** Powers of ten for γ. The terms that it divides may ask for curvature, and so for surplus, unless it is large. */
const GAMMA_SHIFTS = { lean: [6, 12, 3, 18, 9, 0, -6], other: [0, 3, 6, 0, -3, -9] };

function drawWideParameters(draw: Draw, frame: Frame, isLean: boolean): Parameters {
  const drawn = drawParameters(draw, frame);
  return {
    ...drawn,
    gamma: drawn.gamma.mul(powerOfTen(draw.pick(GAMMA_SHIFTS[isLean ? "lean" : "other"]))),
    epsilon: draw.oneIn(4) ? ONE.sub(drawn.epsilon) : drawn.epsilon,
  };
}

function drawPlans(draw: Draw, setting: Setting): GoodPlan[] {
  const { market, mechanism, isLean } = setting;
  const subsidised = market.goods.findIndex((_, good) => hasSubsidy(mechanism.definition, market, good));
  const hushes = isLean && !draw.oneIn(4);
  return market.goods.map((_, good) => drawGoodPlan(draw, setting, good, hushes && good !== Math.max(0, subsidised)));
}

/**
 * A case within `options`, with the past that produces it; often stationary, and if `atRest`, at rest. Quadratic terms
 * stand in where no other family fits.
 */
export function drawStationaryCandidate(
  draw: Draw,
  mechanism: Mechanism,
  options: MarketOptions,
  atRest: boolean,
): Case {
  const isSubsidised = atRest && allowsSubsidy(options) && draw.oneIn(3);
  const single = isSubsidised ? drawSubsidised(draw, options) : drawFrame(draw, drawSmaller(draw, options));
  const frame = drawTwinned(draw, single, options);
  // Away from rest, a loss has to meet a history that shows it as well.
  const isLean = !draw.oneIn(atRest ? 2 : 3);
  const parameters = drawWideParameters(draw, frame, isLean);
  const blank = rosterOf(frame, (goods) => ({ kind: "families", terms: goods.map(() => NO_UTILITY) }));
  const history = atRest ? "repeated" : draw.oneIn(isLean ? 16 : 2) ? "level" : "scattered";
  let moment = drawMoment(draw, mechanism, frame.scales[0].binary);
  const plansNow = (): GoodPlan[] =>
    drawPlans(draw, { mechanism, frame, market: marketOf(blank, parameters), moment, history, isLean });
  let plans = plansNow();
  // Repeating a message need not leave the memory at its start, but step 1 is always at rest.
  if (atRest && moment.earlier.length > 0 && !plans.every(({ alone }) => isAtRest(mechanism, alone))) {
    moment = { ...moment, earlier: [] };
    plans = plansNow();
  }

  const allowed = options.families.filter((family) => !options.strictly || family !== "linear");
  // One linear utility sets a floor under the multiplier, so many markets have none.
  const plain = draw.oneIn(3) ? QUADRATIC_FAMILIES : ["quadratic"];
  const quadratic = allowed.filter((family) => plain.includes(family));
  const families = quadratic.length === 0 || draw.oneIn(3) ? allowed : quadratic;
  const isFlat = isLean && allowed.includes("linear");
  let couples = !isFlat && options.couplings.includes("quadratic-form") && draw.oneIn(2);
  const roster = rosterOf(frame, (goods, agent): Utility => {
    const needs = goods.map((good, at) => plans[good].needs[blank.agents[agent].slots[at]]);
    if (couples && goods.length > 1) {
      couples = false;
      return fitCoupled(draw, needs);
    }
    return {
      kind: "families",
      terms: needs.map((need) => (isFlat ? flattestTerm(need) : fitTerm(draw, draw.pick(families), need))),
    };
  });

  const joined = (steps: readonly Messages[]): Messages => ({
    x: steps.flatMap(({ x }) => x),
    p: steps.flatMap(({ p }) => p),
  });
  const { earlier, theta, nextTheta } = moment;
  const past = earlier.map((size, step) => ({
    ...joined(plans.flatMap(({ alone }) => alone.past?.[step] ?? [])),
    theta: size,
  }));
  return caseAfter(mechanism, marketOf(roster, parameters), past, {
    ...joined(plans.map(({ alone }) => alone.state)),
    theta,
    nextTheta,
  });
}
