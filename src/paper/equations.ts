/**
 * Equations (2)–(12) and (16) of "Market Mechanisms with Non-Price-Taking Agents", symbol for symbol, with nothing
 * simplified. (3) is in market/state.ts, (13) and (14) in mechanism/taxes.ts, (15) in mechanism/dynamics.ts.
 */
import { type Field, sumOf } from "../arithmetic/field.js";
import type { GoodView } from "./good-view.js";

/** |A_l| − k */
export const sizeLess = <T, I>(g: GoodView<T, I>, k: number): T => g.field.sub(g.N, g.field.integer(k));

/** Σ_{j≠i} Σ_{k≠i,j} */
export const sumOverPairs = <T, I>(g: GoodView<T, I>, i: I, summand: (j: I, k: I) => T): T =>
  g.sum([i], (j) => g.sum([i, j], (k) => summand(j, k)));

/** Σ_{j≠i} Σ_{k≠i,j} Σ_{r≠i,j,k} */
export const sumOverTriples = <T, I>(g: GoodView<T, I>, i: I, summand: (j: I, k: I, r: I) => T): T =>
  sumOverPairs(g, i, (j, k) => g.sum([i, j, k], (r) => summand(j, k, r)));

export const productIn =
  <T>(field: Field<T>) =>
  (...factors: T[]): T =>
    factors.reduce((product, factor) => field.mul(product, factor));

/** (4), one step at a time: w^(n+1) = (κ^(n)·w^(n) + θ^(n+1)·p^(n+1)) / κ^(n+1), with κ^(n+1) from (3). */
export function nextAverageBid<T>({ add, mul, div }: Field<T>, kappa: T, w: T, nextTheta: T, nextBid: T): T {
  return div(add(mul(kappa, w), mul(nextTheta, nextBid)), add(kappa, nextTheta));
}

/** (5): p̄_l */
export const meanBid = <T, I>(g: GoodView<T, I>): T => g.field.div(g.sum([], g.p), g.N);

/** (6): p_{−i,l} */
export const othersMeanBid = <T, I>(g: GoodView<T, I>, i: I): T => g.field.div(g.sum([i], g.p), sizeLess(g, 1));

/**
 * (7): w_l^(n), from θ^(1..n) and p̄^(1..n). It lags one step, so it needs p̄^(0), which does not exist: p̄^(1) stands
 * in for it.
 */
export function laggedAverageBid<T>(field: Field<T>, thetas: readonly T[], meanBids: readonly T[]): T {
  const weighted = thetas.map((theta, k) => field.mul(theta, meanBids[Math.max(0, k - 1)]));
  return field.div(sumOf(field, weighted), sumOf(field, thetas));
}

/** (8): w_{−i,l}, the price that agent i pays. As printed, the summand is w_i. */
export function unitPrice<T, I>(g: GoodView<T, I>, i: I): T {
  const summand = (j: I): T => g.w(g.reading.average === "own" ? i : j);
  return g.field.div(g.sum([i], summand), sizeLess(g, 1));
}

/** (9): E_{−i,l} */
export const othersExcess = <T, I>(g: GoodView<T, I>, i: I): T => g.field.sub(g.sum([i], g.x), g.c);

/** (10): E_{i,l} */
export const scaledExcess = <T, I>(g: GoodView<T, I>, i: I): T => g.field.sub(g.field.mul(sizeLess(g, 1), g.x(i)), g.c);

/**
 * The first three terms of (16), for a message (x, p) that agent i considers. The mean bid p̄ stays that of the
 * profile. Its fourth term, φ, does not depend on the message.
 */
export function messageTerms<T, I>(g: GoodView<T, I>, i: I, x: T, p: T): T[] {
  const { add, sub, div, neg } = g.field;
  const product = productIn(g.field);
  const w = unitPrice(g, i);
  const gap = sub(p, meanBid(g));
  return [
    product(w, x),
    product(g.weight, gap, gap),
    neg(product(w, sub(p, othersMeanBid(g, i)), div(sub(add(x, g.sum([i], g.x)), g.c), g.gamma))),
  ];
}

/** The first three terms of (2): those of (16), at the message that the agent did send. */
export const ownTerms = <T, I>(g: GoodView<T, I>, i: I): T[] => messageTerms(g, i, g.x(i), g.p(i));

/** The fourth term of (2), where the paper's 1{A} is 1 − ε if A holds and 0 if not. */
export function penalty<T>(
  { zero, one, sub, mul, div }: Field<T>,
  epsilon: T,
  demands: boolean,
  overCapacity: boolean,
): T {
  const indicator = (holds: boolean): T => (holds ? sub(one, epsilon) : zero);
  const both = mul(indicator(demands), indicator(overCapacity));
  return div(both, sub(one, both));
}

/** (11): the nine terms of φ_{i,l}, in the paper's order, each with its sign. With three agents, two are 0/0. */
export function rebateTerms<T, I>(g: GoodView<T, I>, i: I): T[] {
  const { add, div, neg, integer } = g.field;
  const { N, gamma, weight, x, p, w } = g;
  const product = productIn(g.field);
  const [N1, N2, N3] = [sizeLess(g, 1), sizeLess(g, 2), sizeLess(g, 3)];
  const E = (j: I): T => scaledExcess(g, j);
  const pairs = (summand: (j: I, k: I) => T): T => sumOverPairs(g, i, summand);
  const triples = (summand: (j: I, k: I, r: I) => T): T => sumOverTriples(g, i, summand);
  const gapFactor = div(weight, product(N, N));

  // biome-ignore format: one line for each term of the equation
  return [
    neg(product(gapFactor, add(product(N1, g.sum([i], (j) => product(p(j), p(j)))), product(g.sum([i], p), g.sum([i], p))))),
    product(gapFactor, div(product(integer(2), N1, pairs((j, k) => product(p(j), p(k)))), N2)),
    neg(div(pairs((j, k) => product(x(j), w(k))), product(N2, N1))),
    div(pairs((j, k) => product(p(j), x(j), w(k))), product(gamma, N2, N1)),
    neg(div(triples((j, k, r) => product(p(k), x(j), w(r))), product(N1, N1, gamma, N3))),
    neg(div(product(unitPrice(g, i), othersMeanBid(g, i), othersExcess(g, i)), gamma)),
    div(pairs((j, k) => product(p(k), E(j), w(j))), product(N1, N1, gamma, N2)),
    neg(div(pairs((j, k) => product(p(k), x(j), w(k))), product(N1, N1, gamma, N2))),
    div(triples((j, k, r) => product(p(r), E(j), w(k))), product(N1, N1, gamma, N3)),
  ];
}

/** (12): Q, with its free index i summed over the good's three agents. */
export function subsidy<T, I>(g: GoodView<T, I>): T {
  const { add, sub, div, neg } = g.field;
  const product = productIn(g.field);
  return g.sum([], (i) => {
    const w = unitPrice(g, i);
    const gap = sub(g.p(i), meanBid(g));
    const excess = div(sub(add(g.x(i), g.sum([i], g.x)), g.c), g.gamma);
    const payment = sub(neg(product(w, g.x(i))), product(g.weight, gap, gap));
    return add(payment, product(w, sub(g.p(i), othersMeanBid(g, i)), excess));
  });
}

/** The equations that taxes are made of. Tests swap one for a faulty copy, to see each check fail. */
export interface Equations {
  readonly ownTerms: typeof ownTerms;
  readonly rebateTerms: typeof rebateTerms;
  readonly subsidy: typeof subsidy;
}

export const PAPER_EQUATIONS: Equations = { ownTerms, rebateTerms, subsidy };
