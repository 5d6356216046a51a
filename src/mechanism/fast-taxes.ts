/**
 * The taxes of one good in O(N), exactly. The double and triple sums of (11) reduce to eight power sums, and all
 * denominators are cleared first, so the loops multiply BigInts and never take a gcd. A property holds this equal to
 * `literalGoodTaxes`.
 */
import { NoValueError } from "../arithmetic/field.js";
import { roundQuotient } from "../arithmetic/number-text.js";
import {
  commonDenominator,
  numeratorOver,
  type Rational,
  ratio,
  rationals,
  ratioOver,
  ZERO,
} from "../arithmetic/rational.js";
import type { Market } from "../market/market.js";
import type { State } from "../market/state.js";
import { penalty } from "../paper/equations.js";
import { gapDivisor } from "../paper/good-view.js";
import { type GoodTaxes, usesSubsidy } from "../paper/literal-taxes.js";
import type { Reading } from "../paper/reading.js";

/** Each member's tax without the penalty, and Q, as numerators over one denominator. */
interface ClearedTaxes {
  readonly numerators: bigint[];
  readonly subsidy: bigint;
  readonly denominator: bigint;
  /** Their product is the denominator. */
  readonly factors: readonly bigint[];
  readonly penalised: boolean;
}

function clearedTaxes(reading: Reading, market: Market, state: State, good: number): ClearedTaxes {
  const size = market.goods[good].members.length;
  const subsidised = usesSubsidy(reading, market, good);
  if (size <= 3 && !subsidised) throw new NoValueError("division by zero");

  const { capacity } = market.goods[good];
  const dx = commonDenominator(state.x[good], capacity.d);
  const dp = commonDenominator(state.p[good]);
  const dw = commonDenominator(state.w[good]);
  const c = numeratorOver(capacity, dx);
  const xs = state.x[good].map((value) => numeratorOver(value, dx));
  const ps = state.p[good].map((value) => numeratorOver(value, dp));
  const ws = state.w[good].map((value) => numeratorOver(value, dw));

  let [allX, allP, allW, allPP, allXW, allPX, allPW, allPXW] = [0n, 0n, 0n, 0n, 0n, 0n, 0n, 0n];
  for (let i = 0; i < size; i++) {
    const px = ps[i] * xs[i];
    allX += xs[i];
    allP += ps[i];
    allW += ws[i];
    allPP += ps[i] * ps[i];
    allXW += xs[i] * ws[i];
    allPX += px;
    allPW += ps[i] * ws[i];
    allPXW += px * ws[i];
  }

  const N = BigInt(size);
  const [N1, N2] = [N - 1n, N - 2n];
  // N − 3 divides only terms of φ, which a subsidised good leaves out.
  const N3 = subsidised ? 1n : N - 3n;
  const N2N3 = N2 * N3;
  const { gamma } = market.parameters;
  const divisor = gapDivisor(reading, state);

  // The terms fall into three groups by their denominators: payments, squared gaps, and those divided by γ.
  const paymentBottom = dx * dw * N1 * N2;
  const gapBottom = dp * dp * N * N * N2 * divisor.n;
  const crossBottom = dx * dp * dw * N1 * N1 * N2N3 * gamma.n;
  const denominator = crossBottom * dp * N * N * divisor.n;
  const paymentFactor = denominator / paymentBottom;
  const gapFactor = (denominator / gapBottom) * divisor.d;
  const crossFactor = (denominator / crossBottom) * gamma.d;
  const excess = allX - c;

  const numerators: bigint[] = [];
  let subsidy = 0n;
  for (let i = 0; i < size; i++) {
    const x = xs[i];
    const p = ps[i];
    const w = ws[i];
    // From here on, capitals are sums over the others, and V is (N − 1)·w₋ᵢ of (8).
    const W = allW - w;
    const V = reading.average === "own" ? N1 * w : W;
    const spread = N * p - allP;
    let payment = V * x * N2;
    let gap = spread * spread * N2;
    let cross = -V * spread * excess * N2N3;
    if (!subsidised) {
      const px = p * x;
      const X = allX - x;
      const P = allP - p;
      const PP = allPP - p * p;
      const XW = allXW - x * w;
      const PW = allPW - p * w;
      const PXW = allPXW - px * w;
      // Sums over distinct j, k, r, by inclusion and exclusion: pxj_wk is Σ p_j·x_j·w_k, and so on.
      const pxj_wk = (allPX - px) * W - PXW;
      const xwj_pk = XW * P - PXW;
      const pwj_xk = PW * X - PXW;
      const pj_wk = P * W - PW;
      const pj_xk_wr = P * X * W - PXW - pxj_wk - xwj_pk - pwj_xk;
      const squareOfSum = P * P;
      payment -= X * W - XW;
      gap += 2n * N1 * (squareOfSum - PP) - N2 * (N1 * PP + squareOfSum);
      cross +=
        N3 * (N1 * (pxj_wk + xwj_pk) - pwj_xk - c * pj_wk) + // terms 4, 7 and 8
        N2 * N2 * pj_xk_wr - // term 5, and term 9 without its c
        N2N3 * (V * P * (X - c) + c * pj_wk); // term 6, and the c of term 9
    }
    const numerator = payment * paymentFactor + gap * gapFactor + cross * crossFactor;
    numerators.push(numerator);
    if (subsidised) subsidy -= numerator;
  }
  const factors = [dx, dp, dp, dw, N1 * N1 * N2N3, N * N, gamma.n, divisor.n];
  return { numerators, subsidy, denominator, factors, penalised: reading.penalty === "charged" && excess > 0n };
}

const fullPenalty = (market: Market): Rational => penalty(rationals, market.parameters.epsilon, true, true);

/** Exact, unless `digits` is given: rounding to so many spares the reduction to lowest terms. */
export function fastGoodTaxes(
  reading: Reading,
  market: Market,
  state: State,
  good: number,
  digits?: number,
): GoodTaxes {
  const { numerators, subsidy, denominator, factors, penalised } = clearedTaxes(reading, market, state, good);
  const fine = penalised ? fullPenalty(market) : undefined;
  const quotient = (numerator: bigint, further = 1n): Rational =>
    digits === undefined
      ? ratioOver(numerator, further === 1n ? factors : [...factors, further])
      : roundQuotient(numerator, denominator * further, digits);
  const members = numerators.map((numerator, slot) =>
    fine && state.x[good][slot].n !== 0n
      ? quotient(numerator * fine.d + fine.n * denominator, fine.d)
      : quotient(numerator),
  );
  return { members, subsidy: quotient(subsidy) };
}

/** The sum of all taxes. Every member's tax is computed; only their reduction to lowest terms is saved. */
export function fastBudget(reading: Reading, market: Market, state: State): Rational {
  let budget = ZERO;
  for (let good = 0; good < market.goods.length; good++) {
    const { numerators, subsidy, denominator, penalised } = clearedTaxes(reading, market, state, good);
    let sum = subsidy;
    for (const numerator of numerators) sum += numerator;
    if (sum !== 0n) budget = budget.add(ratio(sum, denominator));
    if (penalised) budget = budget.add(fullPenalty(market).mul(state.x[good].filter(({ n }) => n !== 0n).length));
  }
  return budget;
}
