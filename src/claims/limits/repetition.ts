/** Where a run in doubles seems to repeat itself. This only says which exact runs are worth making. */

import { toDouble } from "../../arithmetic/rational.js";
import { isQuadraticMarket, type Market } from "../../market/market.js";
import { tableNamed } from "../../market/state.js";
import { isAutonomous } from "../../mechanism/dependence.js";
import type { Derived } from "../../mechanism/mechanism.js";
import { scoutOf } from "../../mechanism/scout.js";
import { largest, NEGLIGIBLE, residualsFor } from "./residuals.js";

export interface Repetition {
  readonly names: readonly string[];
  readonly arrives: boolean;
  /** The step from which it holds. */
  readonly from: number;
  readonly period: number;
  /** Whether the run, if it does not arrive there, can be shown to approach it. */
  readonly mayApproach: boolean;
}

/** Other utilities soon make a run irrational, and changing step sizes soon make its fractions long. */
const STEPS_WATCHED = { autonomous: 384, quadratic: 16, other: 8 };
/** An approach takes several periods of exact steps, whose fractions grow with each. */
const LONGEST_APPROACH = { period: 24, from: 64 };
const ROUNDING = 1e-12;
/** A run that arrives closes its last gap at once; one that converges seldom gains this factor in a step. */
const SUDDEN = 1e3;
/** A run that is this many of its last steps from the optimum is not just slow in getting there. */
const STEPS_AWAY = 1e6;

/** Whether the number that moves most in five states does so as a wave of constant amplitude. */
function isPureSwing(states: readonly (readonly number[])[]): boolean {
  const changes = states[0].map((_, cell) => states.slice(1).map((state, at) => state[cell] - states[at][cell]));
  const [a, b, c, d] = changes.reduce((most, each) => (largest(each) > largest(most) ? each : most));
  // Such a wave keeps b² − a·c, which a steady drift has at zero.
  const [before, after] = [b * b - a * c, c * c - b * d];
  return before > 1e-5 * b * b && Math.abs(after - before) < 1e-7 * before;
}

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
  const look = (): number[] => ([] as number[]).concat(...columns);
  const seen = [look()];
  /** The largest relative difference between a state and the one a period later; or any that is above `enough`. */
  const gap = (at: number, period: number, enough = Number.POSITIVE_INFINITY): number => {
    const [now, later] = [seen[at], seen[at + period]];
    let most = 0;
    for (let cell = 0; cell < now.length && most <= enough; cell++)
      if (now[cell] !== later[cell])
        most = Math.max(most, Math.abs(now[cell] - later[cell]) / (Math.abs(now[cell]) + highs[cell]));
    return most;
  };

  const kind = !isQuadraticMarket(market)
    ? "other"
    : isAutonomous(mechanism, market, names)
      ? "autonomous"
      : "quadratic";
  const mayApproach = kind === "autonomous";
  // Brent's method: each state is compared with one mark, which moves up whenever the run has doubled in length.
  for (let mark = 0; seen.length <= STEPS_WATCHED[kind]; ) {
    scout.advance(1);
    const period = seen.push(look()) - 1 - mark;
    // An exact run would follow an overflow into numbers of any length.
    if (period === 1 && !seen[mark].every(Number.isFinite)) return undefined;
    if (gap(mark, period, ROUNDING) <= ROUNDING) {
      const first = seen.findIndex((_, at) => gap(at, period, ROUNDING) <= ROUNDING);
      if (first === 0 || gap(first - 1, period) > SUDDEN * gap(first, period) + 10 * ROUNDING)
        return { names, arrives: true, from: first + 1, period, mayApproach };
      break;
    }
    if (period > mark) mark += period;
  }
  if (!mayApproach || !seen[seen.length - 1].every(Number.isFinite)) return undefined;

  const last = seen.length - 1;
  const gaps = Array.from({ length: Math.min(last, LONGEST_APPROACH.period) }, (_, at) => gap(last - at - 1, at + 1));
  const swings = last > 4 && Math.min(...gaps) > NEGLIGIBLE && isPureSwing(seen.slice(-5));
  const period = swings ? 1 : 1 + gaps.findIndex((each) => each <= Math.max(NEGLIGIBLE, 10 * Math.min(...gaps)));
  const residuals = residualsFor(mechanism, market)(scout.state());
  const residual = largest(names.includes(mechanism.definition.price) ? residuals.prices : residuals.demands);
  const miss = period > 1 ? gaps[0] : residual;
  if (!swings && !(miss > Math.max(NEGLIGIBLE, STEPS_AWAY * gaps[period - 1]))) return undefined;

  const messages = 2 * market.start.x.flat().length;
  const sideOf = (at: number, cell: number): number =>
    seen[at][cell] === 0 ? 0 : seen[at][cell] === highs[cell] ? 2 : 1;
  const hasSameBounds = (at: number): boolean =>
    highs.every((_, cell) => cell >= messages || sideOf(at, cell) === sideOf(at + period, cell));
  let from = last - period + 1;
  while (from > 0 && hasSameBounds(from - 1)) from--;
  return from < LONGEST_APPROACH.from ? { names, arrives: false, from: from + 1, period, mayApproach } : undefined;
}
