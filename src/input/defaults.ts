/** Parameters that suit a market's scale, and the paper's assumptions that the mechanism needs but problem (1) does not. */

import { decimals } from "../arithmetic/decimal.js";
import { constant, formatFormula } from "../arithmetic/expression.js";
import { decimalExponent, formatBriefly } from "../arithmetic/number-text.js";
import { isPositive, maxOf, minOf, ONE, powerOfTen, type Rational, total, ZERO } from "../arithmetic/rational.js";
import { InputError } from "../market/input-error.js";
import { everyTerm, type Market, mapTable, type Roster, tabulate } from "../market/market.js";
import { marginalUtilities } from "../market/optimum/kkt.js";
import { type Optimum, solveOptimum } from "../market/optimum/optimum.js";
import { variablesOf } from "../market/recognise.js";
import { harmonicSchedule } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { suitableTheta, withConstantTheta } from "../mechanism/step-size.js";
import { goodWithoutTax } from "../mechanism/taxes.js";
import type { WrittenMarket } from "./market.js";
import { requireFalling } from "./schedule.js";
import { quoted } from "./spot.js";

const real = decimals(12);

/** The least of 1, 2 or 5 times a power of ten that is at least the value. */
function roundUp(value: Rational): Rational {
  if (!isPositive(value)) return ONE;
  const decade = powerOfTen(decimalExponent(value));
  return decade.mul([1, 2, 5].find((factor) => decade.mul(factor).gte(value)) ?? 10);
}

/** Twice the steepest marginal utility at an even split. For separable utilities no multiplier is above that slope. */
function suitableMaxPrice(market: WrittenMarket): Rational {
  const { goods } = market;
  const even = tabulate(market, (good) => real.of(goods[good].capacity.div(goods[good].members.length)));
  const marginals = marginalUtilities(real, market)(even).flat();
  const slopes = marginals.filter(real.isFinite).map(real.toRational);
  const multipliers = everyTerm(market, () => true)
    ? []
    : solveOptimum(market, 5).multipliers.map((multiplier) => multiplier ?? ZERO);
  const bids = market.start.p.flat().map((bid) => bid ?? ZERO);
  return roundUp(bids.reduce(maxOf, [...slopes, ...multipliers].reduce(maxOf, ZERO).mul(2)));
}

export interface Completed {
  readonly market: Market;
  /** The defaults that were taken, such as "gamma = 100". */
  readonly assumed: readonly string[];
}

/** A constant θ is fitted to the market only if its optimum is given; elsewhere a state brings its own. */
export function withDefaults(written: WrittenMarket, mechanism: Mechanism, optimum?: Optimum): Completed {
  const given = written.parameters;
  const isConstant = mechanism.definition.schedule === "constant";
  if (given.theta && !isConstant && variablesOf(given.theta.expression).size === 0) requireFalling(given.theta);
  const capacities = written.goods.map(({ capacity }) => capacity);
  const maxPrice = given.maxPrice ?? suitableMaxPrice(written);
  const parameters = {
    // With γ² = 100·M·c the optimum stays fixed until κ is in the hundreds, at any scale.
    gamma: given.gamma ?? roundUp(real.toRational(real.sqrt(real.of(maxPrice.mul(capacities.reduce(maxOf))))).mul(10)),
    // The penalty, about 1/(2ε), is then thousands of times all that the market is worth.
    epsilon: given.epsilon ?? minOf(powerOfTen(-6), powerOfTen(-4).div(roundUp(maxPrice.mul(total(capacities))))),
    maxPrice,
    theta: given.theta ?? (isConstant ? { expression: constant(1) } : harmonicSchedule()),
  };
  const openingBid = maxPrice.div(10);
  const start = { x: written.start.x, p: mapTable(written.start.p, (bid) => bid ?? openingBid) };
  const plain = { goods: written.goods, agents: written.agents, parameters, start };
  const market =
    isConstant && optimum && !given.theta ? withConstantTheta(plain, suitableTheta(mechanism, plain, optimum)) : plain;
  const assumed = [
    ...(["gamma", "epsilon", "maxPrice"] as const)
      .filter((name) => !given[name])
      .map((name) => `${name} = ${formatBriefly(parameters[name])}`),
    ...(given.theta ? [] : [`theta = ${formatFormula(market.parameters.theta, ["n"])}`]),
    ...(written.start.p.some((bids) => bids.includes(undefined))
      ? [`opening bids = ${formatBriefly(openingBid)}`]
      : []),
  ];
  return { market, assumed };
}

/** Refuses a market on which the mechanism's taxes have no value. */
export function requireTaxable(file: string, market: Roster, mechanism: Mechanism): void {
  const small = market.goods.find(({ members }) => members.length < 3);
  if (small) {
    const { name, members } = small;
    throw new InputError(
      `${file}: the good ${quoted(name)} has ${members.length} agent${members.length === 1 ? "" : "s"}, but the mechanism assumes at least three on every good. "mechcheck solve" still serves this market.`,
    );
  }
  const good = goodWithoutTax(mechanism, market);
  if (good !== undefined) {
    throw new InputError(
      `${file}: the good ${quoted(market.goods[good].name)} has ${market.goods[good].members.length} agents, for which the tax of ${quoted(mechanism.name)} divides by zero, as in 0/0, so it has no value.${mechanism.identity.definition ? "" : ' Use the reading "intended".'}`,
    );
  }
}
