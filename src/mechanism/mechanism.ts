import { doubles } from "../arithmetic/double.js";
import type { Real } from "../arithmetic/field.js";
import { type Rational, rationals, total } from "../arithmetic/rational.js";
import type { Market } from "../market/market.js";
import type { State } from "../market/state.js";
import { type Equations, PAPER_EQUATIONS } from "../paper/equations.js";
import { agentTaxes, type GoodTaxes, literalGoodTaxes } from "../paper/literal-taxes.js";
import type { Reading } from "../paper/reading.js";
import { type Stepper, stepperFor } from "./dynamics.js";
import { fastScout } from "./fast-scout.js";
import { fastBudget, fastGoodTaxes } from "./fast-taxes.js";
import { type Scout, scoutWith } from "./scout.js";

/** What a claim is checked against. Tax functions throw `NoValueError` where the reading gives a tax no value. */
export interface Mechanism {
  readonly reading: Reading;
  readonly equations: Equations;
  readonly goodTaxes: (market: Market, state: State, good: number) => GoodTaxes;
  /** The sum of all taxes. */
  readonly budget: (market: Market, state: State) => Rational;
  readonly stepper: <T>(real: Real<T>, market: Market) => Stepper<T>;
  /** Starts a run in doubles. */
  readonly scout: (market: Market) => Scout;
}

/** (13) and (14): each agent's tax. */
export function taxesOf(mechanism: Pick<Mechanism, "goodTaxes">, market: Market, state: State): Rational[] {
  return agentTaxes(
    rationals,
    market,
    market.goods.map((_, good) => mechanism.goodTaxes(market, state, good)),
  );
}

/** The mechanism by its literal equations alone. Every counterexample is confirmed against it. */
export function literalMechanism(reading: Reading, equations: Equations = PAPER_EQUATIONS): Mechanism {
  const goodTaxes: Mechanism["goodTaxes"] = (market, state, good) =>
    literalGoodTaxes(reading, market, state, good, equations);
  return {
    reading,
    equations,
    goodTaxes,
    budget: (market, state) => total(taxesOf({ goodTaxes }, market, state)),
    stepper: (real, market) => stepperFor(real, reading, market),
    scout: (market) => scoutWith(market, stepperFor(doubles, reading, market)),
  };
}

/** The same values as `literalMechanism`, by the fast paths. */
export function fastMechanism(reading: Reading): Mechanism {
  return {
    ...literalMechanism(reading),
    goodTaxes: (market, state, good) => fastGoodTaxes(reading, market, state, good),
    budget: (market, state) => fastBudget(reading, market, state),
    scout: (market) => fastScout(reading, market),
  };
}
