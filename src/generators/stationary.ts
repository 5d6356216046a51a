/**
 * Candidates for stationary profiles of any mechanism. Random profiles never are stationary, so messages are drawn
 * first, moved to meet the definition's conditions on bids, and given utilities that fit. Nothing here is trusted: the
 * judge confirms or rejects each candidate.
 */

import { minOf, ONE, powerOfTen } from "../arithmetic/rational.js";
import { NO_UTILITY } from "../market/families.js";
import type { Parameters } from "../market/market.js";
import type { Case } from "../market/state.js";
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
import { drawOpening, drawUncushioned, type Opening, QUIET } from "./openings.js";
import { drawMoment, type Moment } from "./states.js";
import type { Freedom } from "./stationary-bids.js";
import { caseOfPlans, drawNeeds, type GoodPlan, openingMessages, planGood, type Setting } from "./stationary-good.js";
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

const FREEDOMS: readonly Freedom[] = [["x", "p"], ["p", "x"], ["p"]];
const MOST_OPENINGS = 3;

/** For each slot, its kind. The first kind has one agent; there are few kinds as a rule, to keep the equations few. */
function drawKinds(draw: Draw, size: number): number[] {
  const count = Math.min(size, draw.pick([4, 3, 5, 2, 4, 12]));
  return draw.shuffled(Array.from({ length: size }, (_, slot) => (slot < count ? slot : draw.integer(1, count - 1))));
}

/** A good is opened again if its bids do not settle. Unequal bids take long to, so few openings have them. */
function drawPlan(draw: Draw, setting: Setting, first?: Opening): GoodPlan {
  for (let tries = 1; ; tries++) {
    const opening = (tries === 1 && first) || drawOpening(draw, new Set(setting.kinds).size, !draw.oneIn(10));
    const plan = planGood(setting, openingMessages(setting, opening), [draw.pick(FREEDOMS)]);
    if (plan.costs || tries === MOST_OPENINGS) return plan;
  }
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
  const frame = drawTwinned(draw, drawFrame(draw, drawSmaller(draw, options)), options);
  // Away from rest, a loss has to meet a history that shows it as well.
  const isLean = !draw.oneIn(atRest ? 2 : 3);
  const parameters = drawWideParameters(draw, frame, isLean);
  const blank = rosterOf(frame, (goods) => ({ kind: "families", terms: goods.map(() => NO_UTILITY) }));
  const market = marketOf(blank, parameters);
  const subsidised = market.goods.findIndex((_, good) => hasSubsidy(mechanism.definition, market, good));
  const [hushes, wereBidsLevel] = [isLean && !draw.oneIn(4), draw.oneIn(isLean ? 16 : 2)];
  const plansAt = (moment: Moment): GoodPlan[] =>
    market.goods.map(({ members }, good) => {
      const setting = { mechanism, market, good, kinds: drawKinds(draw, members.length), moment };
      const past = atRest ? undefined : drawOpening(draw, new Set(setting.kinds).size, wereBidsLevel);
      const before = past && openingMessages(setting, { ...past, load: minOf(ONE, past.load) });
      const isQuiet = hushes && good !== Math.max(0, subsidised);
      const first = isQuiet ? QUIET : isLean && draw.oneIn(3) ? drawUncushioned(draw) : undefined;
      return drawPlan(draw, { ...setting, before }, first);
    });
  const moment = drawMoment(draw, mechanism, frame.scales[0].binary);
  let plans = plansAt(moment);
  // Repeating a message need not leave the memory at its start, but step 1 is always at rest.
  if (atRest && moment.earlier.length > 0 && !plans.every(({ alone }) => isAtRest(mechanism, alone)))
    plans = plansAt({ ...moment, earlier: [] });
  const needsByGood = plans.map((plan) => drawNeeds(draw, plan, isLean));

  const allowed = options.families.filter((family) => !options.strictly || family !== "linear");
  // One linear utility sets a floor under the multiplier, so many markets have none.
  const plain = draw.oneIn(3) ? QUADRATIC_FAMILIES : ["quadratic"];
  const quadratic = allowed.filter((family) => plain.includes(family));
  const families = quadratic.length === 0 || draw.oneIn(3) ? allowed : quadratic;
  const isFlat = isLean && allowed.includes("linear");
  let couples = !isFlat && options.couplings.includes("quadratic-form") && draw.oneIn(2);
  const roster = rosterOf(frame, (goods, agent): Utility => {
    const needs = goods.map((good, at) => ({
      ...needsByGood[good][blank.agents[agent].slots[at]],
      scale: frame.scales[good],
    }));
    if (couples && goods.length > 1) {
      couples = false;
      return fitCoupled(draw, needs);
    }
    return {
      kind: "families",
      terms: needs.map((need) => (isFlat ? flattestTerm(need) : fitTerm(draw, draw.pick(families), need))),
    };
  });
  return caseOfPlans(mechanism, roster, plans);
}
