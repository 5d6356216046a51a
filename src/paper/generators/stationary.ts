/**
 * Candidates for stationary profiles. Random profiles never are stationary, so the profile is drawn first and the
 * utilities are fitted to it. Nothing here is trusted: the judge confirms or rejects each candidate.
 */

import { doubles } from "../../arithmetic/double.js";
import { ifExact } from "../../arithmetic/field.js";
import { differentiate } from "../../arithmetic/jet.js";
import { decimalExponent, roundToDigits } from "../../arithmetic/number-text.js";
import {
  fromDouble,
  isPositive,
  isZero,
  maxOf,
  ONE,
  powerOfTen,
  type Rational,
  ratio,
  rationals,
  toDouble,
  total,
} from "../../arithmetic/rational.js";
import type { Draw } from "../../generators/draw.js";
import {
  anyMarket,
  drawFrame,
  drawParameters,
  type Frame,
  marketOf,
  QUADRATIC_FAMILIES,
  rosterOf,
  withOutsideRecipients,
} from "../../generators/markets.js";
import { caseAfter, drawBids, drawDemands, drawMoment, type Load } from "../../generators/states.js";
import {
  couplingWorth,
  demandInUnits,
  drawCoupling,
  drawTerm,
  type Scale,
  utilityWithCoupling,
} from "../../generators/utilities.js";
import { curveOf, type FamilyName, type FamilyTerm } from "../../market/families.js";
import type { Parameters } from "../../market/market.js";
import type { Case, StepSizes } from "../../market/state.js";
import type { Utility } from "../../market/utility.js";
import { gapDivisor } from "../good-view.js";
import type { PaperMechanism } from "../mechanism.js";
import type { Reading } from "../reading.js";

interface Scenario {
  readonly load: Load;
  readonly bids: "common" | "zero" | "highest" | "scattered";
  /** How far above its price a holder values one more unit, in ticks. */
  readonly margins: readonly number[];
  /** Whether the penalty, not the price, is what keeps demand from growing. */
  readonly needsPenalty?: boolean;
}

const SCENARIOS: readonly Scenario[] = [
  { load: "full", bids: "common", margins: [0] },
  { load: "full", bids: "common", margins: [0] },
  { load: "full", bids: "highest", margins: [0] },
  { load: "full", bids: "common", margins: [0, 1, 8], needsPenalty: true },
  { load: "full", bids: "zero", margins: [4, 16], needsPenalty: true },
  { load: "one-takes-all", bids: "common", margins: [0, 1] },
  { load: "one-takes-all", bids: "highest", margins: [0, 1] },
  { load: "spare", bids: "zero", margins: [0] },
  { load: "idle", bids: "zero", margins: [0] },
];

/** These are stationary only where the penalty is slight or waived; or, the last, if (19) is false. */
const LONG_SHOTS: readonly Scenario[] = [
  { load: "barely-over", bids: "highest", margins: [0] },
  { load: "any", bids: "highest", margins: [0] },
  { load: "full", bids: "scattered", margins: [0] },
];

interface GoodPlan {
  readonly x: Rational[];
  readonly p: Rational[];
  readonly before: Rational[];
  /** The marginal utility that would keep each agent where it is. */
  readonly slopes: Rational[];
  readonly unitPrices: Rational[];
}

/** What the goods of one candidate have in common. */
interface Style {
  readonly equalHistories: boolean;
  /** If set, one agent takes all, and this is all that it gains on a unit. */
  readonly thinMargin?: Rational;
}

function drawGoodPlan(
  draw: Draw,
  reading: Reading,
  frame: Frame,
  moment: StepSizes,
  good: number,
  { equalHistories, thinMargin }: Style,
): GoodPlan {
  const { prices, maxPriceTicks } = frame;
  const size = frame.layout.goods[good].members.length;
  const usual = SCENARIOS.filter(({ needsPenalty }) => !needsPenalty || reading.penalty === "charged");
  const scenario = draw.pick(
    thinMargin ? usual.filter(({ load }) => load === "one-takes-all") : draw.oneIn(12) ? LONG_SHOTS : usual,
  );
  const same = (ticks: number): number[] => new Array<number>(size).fill(ticks);
  const common = { common: draw.integer(1, maxPriceTicks), zero: 0, highest: maxPriceTicks, scattered: undefined }[
    scenario.bids
  ];
  const bids = common === undefined ? drawBids(draw, maxPriceTicks, size) : same(common);
  const past = equalHistories ? same(draw.integer(0, maxPriceTicks)) : drawBids(draw, maxPriceTicks, size);
  const w = bids.map((bid, slot) =>
    prices.at(past[slot]).add(prices.at(bid).sub(prices.at(past[slot])).mul(moment.theta).div(moment.kappa)),
  );
  const x = drawDemands(draw, scenario.load, frame.capacityTicks[good], size).map((ticks) =>
    frame.quantities[good].at(ticks),
  );
  const withCorners = draw.oneIn(2);
  const allW = total(w);
  const unitPrices = w.map((own) => (reading.average === "own" ? own : allW.sub(own).div(size - 1)));
  const slopes = unitPrices.map((price, slot) => {
    if (isPositive(x[slot])) return price.add(thinMargin ?? prices.at(draw.pick(scenario.margins)));
    return withCorners ? price.mul(ratio(draw.integer(0, 3), 4)) : price;
  });
  return {
    x,
    p: bids.map((ticks) => prices.at(ticks)),
    before: past.map((ticks) => prices.at(ticks)),
    slopes,
    unitPrices,
  };
}

/** A term of the family with U′(x) = slope, or a quadratic where the family has none with rational coefficients. */
function fitTerm(
  draw: Draw,
  family: FamilyName,
  scale: Scale,
  x: Rational,
  slope: Rational,
  hasMargin: boolean,
): FamilyTerm {
  const { b } = drawTerm(draw, family, scale, true);
  if (family === "linear" && hasMargin) return { family, a: slope, b };
  if (family !== "linear" && family !== "quadratic" && isPositive(slope)) {
    const shape = { family, a: ONE, b };
    const exact = ifExact(() => curveOf(rationals, shape).slope(x));
    if (exact) return { family, a: slope.div(exact), b };
    const rough = curveOf(doubles, shape).slope(toDouble(x));
    if (hasMargin && Number.isFinite(rough) && rough > 0)
      return { family, a: roundToDigits(slope.div(fromDouble(rough)), 4), b };
  }
  const bend = drawTerm(draw, "quadratic", scale, true).b;
  return { family: "quadratic", a: slope.add(bend.mul(x)), b: bend };
}

/** A power of ten, at least as large as the value. */
const decadeAbove = (value: Rational): Rational => (isZero(value) ? ONE : powerOfTen(decimalExponent(value) + 1));

/** Most candidates get a γ at which bidding up the cross term does not pay, and a penalty that deters. */
function drawCalmParameters(draw: Draw, reading: Reading, frame: Frame, moment: StepSizes): Parameters {
  const drawn = drawParameters(draw, frame);
  if (draw.oneIn(8)) return drawn;
  const worth = frame.quantities.map((grid) => grid.at(128).mul(frame.prices.at(256))).reduce(maxOf);
  const gamma = powerOfTen(Math.ceil(decimalExponent(worth.mul(gapDivisor(reading, moment))) / 2) + draw.integer(0, 2));
  return { ...drawn, gamma, epsilon: drawn.epsilon.div(maxOf(ONE, decadeAbove(worth))) };
}

export function drawStationaryCandidate(draw: Draw, mechanism: PaperMechanism): Case {
  const { reading } = mechanism;
  const options = withOutsideRecipients(anyMarket(mechanism));
  // A loss can be hidden by any surplus. So some markets have one good, and a margin as thin as the terms in 1/γ.
  const isThin = draw.oneIn(3);
  const frame = drawFrame(draw, isThin ? { ...options, goods: [1, 1] } : options);
  const { earlier, theta, nextTheta } = drawMoment(draw, mechanism, false);
  const moment = { theta, nextTheta, kappa: total([...earlier, theta]) };
  const calm = drawCalmParameters(draw, reading, frame, moment);
  // What a holder gains by moving its bid falls as 1/γ², so a γ well above κ·c leaves even a thin margin enough.
  const parameters = isThin
    ? { ...calm, gamma: maxOf(calm.gamma, decadeAbove(frame.quantities[0].at(4000).mul(gapDivisor(reading, moment)))) }
    : calm;
  const { maxPrice, gamma } = parameters;
  const style: Style = isThin
    ? {
        equalHistories: false,
        thinMargin: maxPrice
          .mul(maxPrice)
          .div(gamma)
          .div(draw.pick([100, 1000])),
      }
    : { equalHistories: draw.oneIn(2) };
  const plans = frame.layout.goods.map((_, good) => drawGoodPlan(draw, reading, frame, moment, good, style));
  const families: readonly FamilyName[] = isThin ? ["linear"] : draw.oneIn(3) ? options.families : QUADRATIC_FAMILIES;
  let couple = draw.oneIn(8);

  const roster = rosterOf(frame, (goods, agent): Utility => {
    const cells = goods.map((good) => {
      const { x, slopes, unitPrices } = plans[good];
      const slot = frame.layout.goods[good].members.indexOf(agent);
      return {
        scale: frame.scales[good],
        x: x[slot],
        slope: slopes[slot],
        hasMargin: !slopes[slot].equals(unitPrices[slot]),
      };
    });
    if (!couple || goods.length < 2) {
      return {
        kind: "families",
        terms: cells.map(({ scale, x, slope, hasMargin }) =>
          fitTerm(draw, draw.pick(families), scale, x, slope, hasMargin),
        ),
      };
    }
    couple = false;
    const coupling = drawCoupling(
      draw,
      "quadratic-form",
      demandInUnits(0, cells[0].scale),
      demandInUnits(1, cells[1].scale),
    );
    const pull = differentiate(rationals, couplingWorth(coupling, cells[0].scale), 1)(cells.map(({ x }) => x)).gradient;
    const terms = cells.map(({ scale, x, slope }, at) =>
      fitTerm(draw, "quadratic", scale, x, slope.sub(pull[at]), false),
    );
    return utilityWithCoupling(terms, coupling, cells[0].scale);
  });

  const [x, p, before] = (["x", "p", "before"] as const).map((name) => plans.map((plan) => plan[name]));
  const past = earlier.map((size) => ({ x, p: before, theta: size }));
  return caseAfter(mechanism, marketOf(roster, parameters), past, { x, p, theta, nextTheta });
}
