/** One stage of a primal–dual interior-point method for problem (1): Newton's method on a logarithmic barrier. */
import { type Decimal, decimals, roughLog } from "../../arithmetic/decimal.js";
import type { Expression } from "../../arithmetic/expression.js";
import { type Real, sumOf } from "../../arithmetic/field.js";
import { type Derivatives, differentiate } from "../../arithmetic/jet.js";
import { factorSymmetric } from "../../arithmetic/linear-system.js";
import type { Rational } from "../../arithmetic/rational.js";

/** Problem (1) for goods that utilities link together, with the pairs of positive capacity numbered as variables. */
export interface LinkedProblem {
  readonly capacities: readonly Rational[];
  /** The good of each variable. */
  readonly goodOf: readonly number[];
  /** Each block's variables, with −1 for a good of capacity zero. */
  readonly blocks: readonly { readonly expression: Expression; readonly variables: readonly number[] }[];
}

/** Demands x, multipliers z of x ≥ 0, and multipliers of the capacities; all strictly positive. */
export interface Iterate {
  readonly x: readonly Decimal[];
  readonly z: readonly Decimal[];
  readonly prices: readonly Decimal[];
}

/** The most digits at which decimal.js takes logarithms. Only the linear algebra may need more. */
const MOST_FUNCTION_DIGITS = 980;

/** The problem at one precision. */
export interface Stage {
  readonly real: Real<Decimal>;
  readonly problem: LinkedProblem;
  readonly evaluate: (x: readonly Decimal[]) => Derivatives<Decimal>[];
  readonly totals: (perVariable: readonly Decimal[]) => Decimal[];
  readonly slacks: (x: readonly Decimal[]) => Decimal[];
}

export function stageOf(problem: LinkedProblem, digits: number): Stage {
  const real = decimals(digits);
  const inner = digits > MOST_FUNCTION_DIGITS ? decimals(MOST_FUNCTION_DIGITS) : real;
  const functions = problem.blocks.map(({ expression }) => differentiate(inner, expression, 2));
  const capacities = problem.capacities.map(real.of);
  const totals: Stage["totals"] = (perVariable) => {
    const sums = capacities.map(() => real.zero);
    for (const [variable, good] of problem.goodOf.entries()) sums[good] = sums[good].plus(perVariable[variable]);
    return sums;
  };
  return {
    real,
    problem,
    totals,
    evaluate: (x) =>
      problem.blocks.map(({ variables }, block) =>
        functions[block](
          variables.map((variable) => inner.zero.plus(x[variable] ?? 0)),
          (index) => variables[index] < 0,
        ),
      ),
    slacks: (x) => totals(x).map((sum, good) => capacities[good].minus(sum)),
  };
}

/** Picks one number for each variable out of its block's derivatives. */
export function perVariable(
  { problem }: Stage,
  blocks: readonly Derivatives<Decimal>[],
  pick: (derivatives: Derivatives<Decimal>, index: number) => Decimal,
): Decimal[] {
  const values: Decimal[] = [];
  problem.blocks.forEach(({ variables }, block) => {
    for (const [index, variable] of variables.entries())
      if (variable >= 0) values[variable] = pick(blocks[block], index);
  });
  return values;
}

const isPositive = (pivot: Decimal): boolean => pivot.gt(0);

/**
 * Solves K·dx + Aᵀ·λ⁺ = force, with K = −∇²W + z/x. K is block-diagonal, so only the system for the new prices λ⁺,
 * one row a good, is dense.
 */
function newtonDirection(
  { real, problem }: Stage,
  { x, z, prices }: Iterate,
  blocks: readonly Derivatives<Decimal>[],
  force: readonly Decimal[],
  slacks: readonly Decimal[],
  mu: Decimal,
): { dx: Decimal[]; nextPrices: Decimal[] } | undefined {
  const schur = prices.map((price, row) =>
    prices.map((_, column) => (row === column ? slacks[row].div(price) : real.zero)),
  );
  const rhs = prices.map((price) => mu.div(price));
  const solvers = [];
  for (const [block, { variables: all }] of problem.blocks.entries()) {
    const live = [...all.keys()].filter((index) => all[index] >= 0);
    const variables = live.map((index) => all[index]);
    const goods = variables.map((variable) => problem.goodOf[variable]);
    const matrix = live.map((i) =>
      live.map((j) => (i === j ? z[all[i]].div(x[all[i]]) : real.zero).minus(blocks[block].hessian[i][j])),
    );
    const solve = factorSymmetric(real, matrix, isPositive);
    if (!solve) return undefined;
    for (const [row, value] of solve(variables.map((variable) => force[variable])).entries())
      rhs[goods[row]] = rhs[goods[row]].plus(value);
    for (const [column, other] of goods.entries()) {
      const inverse = solve(goods.map((_, row) => (row === column ? real.one : real.zero)));
      for (const [row, good] of goods.entries()) schur[good][other] = schur[good][other].plus(inverse[row]);
    }
    solvers.push({ variables, solve });
  }
  const nextPrices = factorSymmetric(real, schur, isPositive)?.(rhs);
  if (!nextPrices) return undefined;
  const dx: Decimal[] = [];
  for (const { variables, solve } of solvers) {
    const moves = solve(variables.map((variable) => force[variable].minus(nextPrices[problem.goodOf[variable]])));
    for (const [row, variable] of variables.entries()) dx[variable] = moves[row];
  }
  return { dx, nextPrices };
}

/** The largest share of the moves, at most 1, that leaves each value at least `keep` times itself. */
function safeShare(
  { one }: Real<Decimal>,
  values: readonly Decimal[],
  moves: readonly Decimal[],
  keep: Decimal,
): Decimal {
  return moves.reduce((share, move, index) => {
    const room = move.lt(0) ? keep.minus(1).times(values[index]).div(move) : one;
    return room.lt(share) ? room : share;
  }, one);
}

const MAX_NEWTON_STEPS = 200;
const MAX_HALVINGS = 200;

/**
 * Moves near the maximum of W + μ·Σ ln x + μ·Σ ln(c − X). `shrink` is the factor by which μ has just fallen, and so by
 * which a vanishing variable may fall in one step.
 */
export function centre(
  stage: Stage,
  start: Iterate,
  mu: Decimal,
  shrink: Decimal,
): { iterate: Iterate; steps: number } | undefined {
  const { real, problem } = stage;
  const welfare = (blocks: readonly Derivatives<Decimal>[]): Decimal =>
    sumOf(
      real,
      blocks.map(({ value }) => value),
    );
  const moved = (values: readonly Decimal[], moves: readonly Decimal[], share: Decimal): Decimal[] =>
    values.map((value, index) => value.plus(share.times(moves[index])));
  const keep = shrink.div(10);
  let iterate = start;
  let blocks = stage.evaluate(start.x);
  for (let steps = 0; steps < MAX_NEWTON_STEPS; steps++) {
    const { x, z, prices } = iterate;
    const slacks = stage.slacks(x);
    const force = perVariable(stage, blocks, ({ gradient }, index) => gradient[index]).map((slope, j) =>
      mu.div(x[j]).plus(slope),
    );
    const direction = newtonDirection(stage, iterate, blocks, force, slacks, mu);
    if (!direction) return undefined;
    const { dx, nextPrices } = direction;
    const decrement = sumOf(
      real,
      dx.map((move, j) => move.times(force[j].minus(mu.div(slacks[problem.goodOf[j]])))),
    );
    const [primal, dual] = [
      [...x, ...slacks],
      [...z, ...prices],
    ];
    if (steps > 0 && decrement.lt(mu) && primal.every((value, k) => value.times(dual[k]).lt(mu.times(10))))
      return { iterate, steps };

    const primalMoves = [...dx, ...stage.totals(dx).map(real.neg)];
    const before = welfare(blocks);
    let share = safeShare(real, primal, primalMoves, keep);
    for (let halvings = 0; ; halvings++, share = share.div(2)) {
      if (halvings === MAX_HALVINGS) return undefined;
      blocks = stage.evaluate(moved(x, dx, share));
      const barrier = moved(primal, primalMoves, share).reduce(
        (sum, value, k) => sum + roughLog(value.div(primal[k])),
        0,
      );
      const gain = welfare(blocks).minus(before).plus(mu.times(barrier));
      if (gain.isFinite() && (decrement.lt(mu.div(1000)) || gain.gte(share.times(decrement).div(10_000)))) break;
    }
    const dz = z.map((value, j) => mu.minus(value.times(dx[j])).div(x[j]).minus(value));
    const dPrices = nextPrices.map((price, good) => price.minus(prices[good]));
    const dualShare = safeShare(real, dual, [...dz, ...dPrices], keep);
    iterate = { x: moved(x, dx, share), z: moved(z, dz, dualShare), prices: moved(prices, dPrices, dualShare) };
  }
  return undefined;
}
