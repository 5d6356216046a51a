/** Where a run in doubles seems to repeat itself. This only says which exact runs are worth making. */

import { toDouble } from "../../arithmetic/rational.js";
import { isQuadraticMarket, type Market } from "../../market/market.js";
import { tableNamed } from "../../market/state.js";
import type { Derived } from "../../mechanism/mechanism.js";
import { scoutOf } from "../../mechanism/scout.js";
import { isAutonomous } from "./dependence.js";
import { largest, NEGLIGIBLE, residualsFor } from "./residuals.js";

export interface Repetition {
  /** The step from which it holds. */
  readonly from: number;
  readonly period: number;
  /** Whether the run arrives there, or only comes ever nearer. */
  readonly isReached: boolean;
}

/** Other utilities soon make a run irrational, and changing step sizes soon make its fractions long. */
const STEPS_WATCHED = { autonomous: 64, quadratic: 12, other: 5 };
const LONGEST_PERIOD = { reached: 24, approached: 12 };
const ROUNDING = 1e-11;
/** A run that arrives closes its last gap at once; one that converges does not gain this factor in a step. */
const SUDDEN = 1e3;
const STEPS_TO_SETTLE = 1000;

/** The first repetition of the variables `names`. One that is only approached is given only if it misses the optimum. */
export function repetitionOf(mechanism: Derived, market: Market, names: readonly string[]): Repetition | undefined {
  const scout = scoutOf(mechanism, market);
  const maxPrice = toDouble(market.parameters.maxPrice);
  const columns = names.flatMap((name) => tableNamed(scout.state(), name));
  const highs = names.flatMap((name) =>
    market.goods.flatMap(({ capacity, members }) => {
      const high = name === "x" ? toDouble(capacity) : maxPrice;
      return members.map(() => (name === "x" || name === "p" ? high : Math.min(high, toDouble(capacity))));
    }),
  );
  const seen: number[][] = [];
  const look = (): void => {
    if (seen.length > 0) scout.advance(1);
    seen.push(([] as number[]).concat(...columns));
  };
  /** The largest relative difference between a state and the one a period before; or any that is above `enough`. */
  const gap = (at: number, period: number, enough = Number.POSITIVE_INFINITY): number => {
    const [now, before] = [seen[at], seen[at - period]];
    let most = 0;
    for (let cell = 0; cell < now.length && most <= enough; cell++)
      if (now[cell] !== before[cell])
        most = Math.max(most, Math.abs(now[cell] - before[cell]) / (Math.abs(now[cell]) + highs[cell]));
    return most;
  };

  const kind = !isQuadraticMarket(market)
    ? "other"
    : isAutonomous(mechanism, market, names)
      ? "autonomous"
      : "quadratic";
  for (look(); seen.length <= STEPS_WATCHED[kind]; ) {
    look();
    const at = seen.length - 1;
    for (let period = 1; period <= Math.min(at, LONGEST_PERIOD.reached); period++) {
      const last = gap(at, period, ROUNDING);
      if (last <= ROUNDING && (at === period || gap(at - 1, period) > SUDDEN * Math.max(last, ROUNDING / SUDDEN)))
        return { from: at - period + 1, period, isReached: true };
    }
  }
  if (kind !== "autonomous") return undefined;

  const watched = seen.length;
  const periods = Array.from({ length: LONGEST_PERIOD.approached }, (_, at) => at + 1);
  const hasSettled = (): boolean => periods.some((period) => gap(seen.length - 1, period) <= ROUNDING / 10);
  while (scout.state().n < STEPS_TO_SETTLE && !hasSettled()) {
    scout.advance(scout.state().n);
    for (let more = 0; more <= periods.length; more++) look();
  }
  const at = seen.length - 1;
  const residuals = residualsFor(mechanism, market)(scout.state());
  const miss = largest(names.includes(mechanism.definition.price) ? residuals.prices : residuals.demands);
  const period = periods.find(
    (each) => (each === 1 ? miss : gap(at, 1)) > Math.max(NEGLIGIBLE, SUDDEN * gap(at, each)),
  );
  if (!period) return undefined;
  const messages = 2 * market.start.x.flat().length;
  const boundsAt = (step: number): string =>
    `${seen[step].slice(0, messages).map((value, cell) => (value === 0 ? 0 : value === highs[cell] ? 2 : 1))}`;
  let from = watched - period;
  while (from > 0 && boundsAt(from - 1) === boundsAt(from - 1 + period)) from--;
  return from < watched / 2 ? { from: from + 1, period, isReached: false } : undefined;
}
