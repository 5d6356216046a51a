/** One stage of a primal–dual interior-point method for problem (1): Newton's method on a logarithmic barrier. */
import { absOf, type Real, sumOf } from "../../arithmetic/field.js";
import type { Derivatives } from "../../arithmetic/jet.js";
import { factorSymmetric } from "../../arithmetic/linear-system.js";
import { roundingSlack } from "../../arithmetic/rational.js";
import { perVariable, type Stage } from "./stage.js";

/** Demands x, multipliers z of x ≥ 0, and multipliers of the capacities; all strictly positive. */
export interface Iterate<T> {
  readonly x: readonly T[];
  readonly z: readonly T[];
  readonly prices: readonly T[];
}

/**
 * Solves K·dx + Aᵀ·λ⁺ = force, with K = −∇²W + z/x. K is block-diagonal, so only the system for the new prices λ⁺,
 * one row a good, is dense.
 */
function newtonDirection<T>(
  { real, problem }: Stage<T>,
  { x, z, prices }: Iterate<T>,
  blocks: readonly Derivatives<T>[],
  force: readonly T[],
  slacks: readonly T[],
  mu: T,
): { dx: T[]; nextPrices: T[] } | undefined {
  const { zero, one, add, sub, div, compare } = real;
  const isPositive = (pivot: T): boolean => compare(pivot, zero) > 0;
  const schur = prices.map((price, row) =>
    prices.map((_, column) => (row === column ? div(slacks[row], price) : zero)),
  );
  const rhs = prices.map((price) => div(mu, price));
  const solvers = [];
  for (const [block, { variables: all }] of problem.blocks.entries()) {
    const live = [...all.keys()].filter((index) => all[index] >= 0);
    const variables = live.map((index) => all[index]);
    const goods = variables.map((variable) => problem.goodOf[variable]);
    const matrix = live.map((i) =>
      live.map((j) => sub(i === j ? div(z[all[i]], x[all[i]]) : zero, blocks[block].hessian[i][j])),
    );
    const solve = factorSymmetric(real, matrix, isPositive);
    if (!solve) return undefined;
    for (const [row, value] of solve(variables.map((variable) => force[variable])).entries())
      rhs[goods[row]] = add(rhs[goods[row]], value);
    for (const [column, other] of goods.entries()) {
      const inverse = solve(goods.map((_, row) => (row === column ? one : zero)));
      for (const [row, good] of goods.entries()) schur[good][other] = add(schur[good][other], inverse[row]);
    }
    solvers.push({ variables, solve });
  }
  const nextPrices = factorSymmetric(real, schur, isPositive)?.(rhs);
  if (!nextPrices) return undefined;
  const dx: T[] = [];
  for (const { variables, solve } of solvers) {
    const moves = solve(variables.map((variable) => sub(force[variable], nextPrices[problem.goodOf[variable]])));
    for (const [row, variable] of variables.entries()) dx[variable] = moves[row];
  }
  return { dx, nextPrices };
}

/** The largest share of the moves, at most 1, that leaves each value at least `keep` times itself. */
function safeShare<T>(
  { zero, one, sub, mul, div, compare }: Real<T>,
  values: readonly T[],
  moves: readonly T[],
  keep: T,
): T {
  const loss = sub(keep, one);
  return moves.reduce((share, move, index) => {
    const room = compare(move, zero) < 0 ? div(mul(loss, values[index]), move) : one;
    return compare(room, share) < 0 ? room : share;
  }, one);
}

const MAX_NEWTON_STEPS = 200;

/**
 * Moves near the maximum of W + μ·Σ ln x + μ·Σ ln(c − X). `shrink` is the factor by which μ has just fallen, and so by
 * which a vanishing variable may fall in one step. It goes on until Newton's decrement is below `closeness`·μ; `steps`
 * counts those that it took to get below μ.
 */
export function centre<T>(
  stage: Stage<T>,
  start: Iterate<T>,
  mu: T,
  shrink: T,
  closeness: T,
): { iterate: Iterate<T>; steps: number } | undefined {
  const { real, problem } = stage;
  const { add, sub, mul, div, neg, compare, integer } = real;
  const sum = <Item>(items: readonly Item[], term: (item: Item, index: number) => T): T => sumOf(real, items.map(term));
  const moved = (values: readonly T[], moves: readonly T[], share: T): T[] =>
    values.map((value, index) => add(value, share === real.one ? moves[index] : mul(share, moves[index])));
  const forceAt = (x: readonly T[], blocks: readonly Derivatives<T>[]): T[] =>
    perVariable(problem, blocks, ({ gradient }, index) => gradient[index]).map((slope, j) => add(slope, div(mu, x[j])));
  function slopeAlong(dx: readonly T[], force: readonly T[], slacks: readonly T[]): T {
    const pressures = slacks.map((slack) => div(mu, slack));
    return sum(dx, (move, j) => mul(move, sub(force[j], pressures[problem.goodOf[j]])));
  }
  const [keep, tenMu] = [div(shrink, integer(10)), mul(mu, integer(10))];
  let [iterate, farSteps] = [start, 1];
  let blocks = stage.evaluate(start.x);
  for (let steps = 0; steps < MAX_NEWTON_STEPS; steps++) {
    const { x, z, prices } = iterate;
    const slacks = stage.slacks(x);
    const force = forceAt(x, blocks);
    const primal = [...x, ...slacks];
    const dual = [...z, ...prices];
    if (slacks.some((slack) => compare(slack, real.zero) <= 0)) return undefined;
    const isBalanced = steps > 0 && primal.every((value, k) => compare(mul(value, dual[k]), tenMu) < 0);
    const isWithin = (decrement: T, share: T): boolean => isBalanced && compare(decrement, mul(share, mu)) < 0;
    if (isBalanced) {
      // Leaving out the utilities' curvature overstates the decrement, and spares the Newton system.
      const misses = [
        ...force.map((push, j) => sub(push, prices[problem.goodOf[j]])),
        ...slacks.map((slack, good) => sub(div(mu, slack), prices[good])),
      ];
      const most = sum(misses, (miss, k) => div(mul(mul(miss, miss), primal[k]), dual[k]));
      if (isWithin(most, closeness)) return { iterate, steps: farSteps };
    }
    const direction = newtonDirection(stage, iterate, blocks, force, slacks, mu);
    if (!direction) return undefined;
    const { dx, nextPrices } = direction;
    const decrement = slopeAlong(dx, force, slacks);
    if (!real.isFinite(decrement)) return undefined;
    if (isWithin(decrement, closeness)) return { iterate, steps: farSteps };
    if (!isWithin(decrement, real.one)) farSteps = steps + 1;

    const primalMoves = [...dx, ...stage.totals(dx).map(neg)];
    const before = blocks;
    const size = sum(before, ({ value }) => absOf(real, value));
    const noise = mul(roundingSlack(real), size);
    let share = safeShare(real, primal, primalMoves, keep);
    for (let halvings = 0; ; halvings++, share = div(share, integer(2))) {
      if (halvings > 3 * Math.min(real.digits, 66)) return undefined;
      const next = moved(x, dx, share);
      blocks = stage.evaluate(next);
      const barrier = primal.reduce(
        (total, value, k) => total + stage.roughLog(add(real.one, div(mul(share, primalMoves[k]), value))),
        0,
      );
      const welfare = sum(blocks, ({ value }, block) => sub(value, before[block].value));
      const gain = add(welfare, mul(mu, real.ofNumber(barrier)));
      if (!real.isFinite(gain)) continue;
      if (compare(decrement, div(mu, integer(1000))) < 0) break;
      // Where the utilities have gone flat, rounding hides the gain, and the slope at the far end tells.
      const rise =
        compare(mul(share, decrement), noise) > 0
          ? gain
          : mul(share, add(decrement, slopeAlong(dx, forceAt(next, blocks), stage.slacks(next))));
      if (compare(rise, div(mul(share, decrement), integer(10_000))) >= 0) break;
    }
    const dz = z.map((value, j) => sub(div(sub(mu, mul(value, dx[j])), x[j]), value));
    const dPrices = nextPrices.map((price, good) => sub(price, prices[good]));
    const dualShare = safeShare(real, dual, [...dz, ...dPrices], keep);
    iterate = { x: moved(x, dx, share), z: moved(z, dz, dualShare), prices: moved(prices, dPrices, dualShare) };
  }
  return undefined;
}
