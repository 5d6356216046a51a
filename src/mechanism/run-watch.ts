/** Watches a run go by, and answers the questions that people ask of it, in memory that does not grow with its length. */

import { type Decimal, decimals } from "../arithmetic/decimal.js";
import { sumOf } from "../arithmetic/field.js";
import { isPositive, isZero, maxOf, powerOfTen, type Rational, toDouble, ZERO } from "../arithmetic/rational.js";
import { bundleOf, type Market, mapTable } from "../market/market.js";
import { kktResiduals, marginalUtilities, type Residuals, relativeResidual } from "../market/optimum/kkt.js";
import { excessDemand, mapState, type State, tableNamed } from "../market/state.js";
import { utilityFunction } from "../market/utility.js";
import type { Mechanism } from "./mechanism.js";

const RANGES_KEPT = 20;

/** The steps at which something happened: how many, and the first ranges of them. */
export class StepSet {
  count = 0;
  last = 0;
  readonly ranges: [number, number][] = [];

  add(n: number): void {
    const latest = this.ranges.at(-1);
    if (latest?.[1] === n - 1) latest[1] = n;
    else if (this.ranges.length < RANGES_KEPT) this.ranges.push([n, n]);
    this.count++;
    this.last = n;
  }
}

/** About `count` steps from 1 to `last`, evenly spread on a logarithmic axis. */
export function spreadSteps(last: number, count: number): Set<number> {
  return new Set(Array.from({ length: count + 1 }, (_, at) => Math.round(last ** (at / count))));
}

/** One sampled step, in doubles. */
export interface Snapshot {
  readonly state: State<number>;
  readonly budget: number;
  readonly residual: number;
}

/** The snapshots' values together stay under about this many, however large the market. */
const SNAPSHOT_VALUES = 400_000;

export class RunWatch {
  readonly budgetOff = new StepSet();
  readonly overCapacity = new StepSet();
  /** Steps whose excess over capacity is so small that rounding may have made it. They are in neither set above. */
  readonly withinRounding = new StepSet();
  largestImbalance: Rational = ZERO;
  readonly snapshots: Snapshot[] = [];
  private readonly sampled: Set<number>;
  private readonly residualOf: (state: State<number>) => number;
  private readonly roundings: Rational[];

  constructor(
    private readonly market: Market,
    private readonly mechanism: Mechanism,
    lastStep: number,
    precision: number,
  ) {
    const pairs = market.start.x.flat().length;
    this.sampled = spreadSteps(lastStep, Math.max(4, Math.min(400, Math.floor(SNAPSHOT_VALUES / pairs))));
    this.residualOf = relativeResidual(market, mechanism.definition.price);
    this.roundings = market.goods.map(({ capacity }) => capacity.mul(powerOfTen(1 - precision)));
  }

  see(state: State): void {
    const { market } = this;
    const budget = this.mechanism.budget(market, state);
    const excesses = market.goods.map((_, good) => excessDemand(market, state.x, good));
    const over = excesses.some((excess, good) => excess.gt(this.roundings[good]));
    const doubtful = !over && excesses.some(isPositive);
    if (over) this.overCapacity.add(state.n);
    if (doubtful) this.withinRounding.add(state.n);
    if (!doubtful && !isZero(budget)) {
      this.budgetOff.add(state.n);
      this.largestImbalance = maxOf(this.largestImbalance, budget.abs());
    }
    if (!this.sampled.has(state.n)) return;
    const rough = mapState(state, toDouble);
    this.snapshots.push({ state: rough, budget: toDouble(budget), residual: this.residualOf(rough) });
  }

  /** The largest sampled residual over the steps after `from` and up to `to`. */
  residualBetween(from: number, to: number): number | undefined {
    const inside = this.snapshots.filter(({ state: { n } }) => n > from && n <= to);
    return inside.length === 0 ? undefined : Math.max(...inside.map(({ residual }) => residual));
  }
}

/** The KKT residuals of a state, with each good's mean `price` for its multiplier. */
export function residualsAt(market: Market, state: State, price: string, precision: number): Residuals<Decimal> {
  const real = decimals(precision + 10);
  const x = mapTable(state.x, (demand) => real.of(demand));
  const prices = tableNamed(state, price).map((averages) => sumOf(real, averages.map(real.of)).div(averages.length));
  return kktResiduals(real, market, x, marginalUtilities(real, market)(x, prices), prices);
}

/** An agent's U(0), and its payoff U(x) − U(0) − t. Where U(0) has no finite value there is no payoff to compare. */
export interface Standing {
  readonly atZero?: Rational;
  readonly payoff?: Rational;
}

export function standingsAt(market: Market, state: State, taxes: readonly Rational[], precision: number): Standing[] {
  const real = decimals(precision + 10);
  return market.agents.map((agent, index) => {
    const utility = utilityFunction(real, agent.utility);
    const [atZero, here] = [utility(agent.goods.map(() => real.zero)), utility(bundleOf(agent, state.x).map(real.of))];
    if (!atZero.isFinite()) return {};
    const gain = here.minus(atZero);
    return {
      atZero: real.toRational(atZero),
      payoff: gain.isFinite() ? real.toRational(gain).sub(taxes[index]) : undefined,
    };
  });
}
