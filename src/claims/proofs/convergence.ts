/**
 * That the demands tend to an optimum, where the step is a proximal primal–dual method: the bids follow the excess
 * demand, and each demand answers an extrapolated price at a cost for moving. docs/redesigned.md has the argument.
 */
import { type Circuit, circuitOf, circuits, expanded, named, productOf, slopeOf } from "../../arithmetic/circuit.js";
import { sumOf } from "../../arithmetic/field.js";
import { variablesIn } from "../../arithmetic/polynomial.js";
import { SELF, variableSymbol } from "../../mechanism/algebra/symbols.js";
import { CONSTANTS, LETTERS } from "../../mechanism/definition/syntax.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import type { Proof } from "../claim.js";
import { stepHasValue } from "./divisors.js";
import {
  costOf,
  earlier,
  excessOf,
  following,
  type Good,
  levelled,
  Q,
  sizesOf,
  taxableGoodsOf,
  totalOf,
  Y,
} from "./goods.js";
import { pricesThatClear } from "./stationary.js";
import { cited, coefficientOf, condition, forEach, identity, proofOf, type Steps, shown, sign } from "./steps.js";

const { add, sub, mul, div, neg, integer } = circuits;
const times = (factor: number, ...rest: Circuit[]): Circuit => productOf(integer(factor), ...rest);
const square = (value: Circuit): Circuit => mul(value, value);

/** Whether the value is the same for every agent of the good, at every step. */
function isConstant({ mechanism }: Good, value: Circuit): boolean {
  const fixed = [...CONSTANTS, ...(mechanism.definition.schedule === "constant" ? (["theta"] as const) : [])];
  const { numerator, denominator } = expanded(value);
  return [numerator, ...denominator.map(({ polynomial }) => polynomial)].every((polynomial) =>
    [...variablesIn(polynomial)].every((name) => fixed.some((parameter) => LETTERS[parameter] === name)),
  );
}

/** At any state at all. Gives σ. */
function* bidSteps(good: Good): Steps<Circuit> {
  const { view } = good;
  const slope = slopeOf(costOf(good, view), Q);
  const bend = coefficientOf(slope, Q);
  yield sign(good, `the step's cost has the curvature A = ${shown(bend)} > 0 in the bid`, bend, ">");
  const sigma = circuitOf(expanded(div(neg(coefficientOf(slope, variableSymbol("x"))), bend)));
  const target = add(div(totalOf(view, "p"), view.N), mul(sigma, excessOf(view)));
  yield identity(
    "whatever the demand, its slope in the bid is A·(q − p̄ − σ·(X − c))",
    slope,
    mul(bend, sub(named(Q), target)),
  );
  yield condition(`σ = ${shown(sigma)} is the same for all agents and steps`, isConstant(good, sigma));
  yield sign(good, "σ is positive", sigma, ">");
  return sigma;
}

/** After any two steps with equal bids, whatever the memory was before them. */
function* demandSteps(good: Good, sigma: Circuit): Steps {
  const before = earlier(good, levelled(good.view, "p⁻"));
  const view = following(good, before, levelled(good.view, "p"));
  const [x, p, y, q] = [view.value("x", SELF), view.value("p", SELF), named(Y), named(Q)];
  const [d, a, b] = [sub(y, x), sub(q, p), sub(p, before.value("p", SELF))];
  const price = slopeOf(costOf(good, view), Y);
  const rho = coefficientOf(price, Y);
  yield identity(
    "once two steps have had equal bids, the cost's slope in the demand is p + 2b + ρ·d, for the bids' last change b and d = y − x",
    price,
    add(add(p, times(2, b)), mul(rho, d)),
  );
  yield condition(`ρ = ${shown(rho)} is the same for all agents and steps`, isConstant(good, rho));
  const s = mul(view.N, sigma);
  yield sign(good, "ρ is more than 6s, for s = N·σ", sub(rho, times(6, s)), ">");

  const errorOf = (j: string): Circuit => sub(view.value("x", j), view.value("x⋆", j));
  const moveOf = (j: string): Circuit => sub(view.value("x", j), before.value("x", j));
  const [e, u, δ] = [errorOf(SELF), sub(p, named("λ")), moveOf(SELF)];
  const [nextE, nextU] = [add(e, d), add(u, a)];
  /** (ρ − weight·s)·value²/2, and each other value squared over its multiple of s. */
  const squares = (weight: number, value: Circuit, ...others: [Circuit, number][]): Circuit =>
    sumOf(circuits, [
      div(mul(sub(rho, times(weight, s)), square(value)), integer(2)),
      ...others.map(([other, multiple]) => div(square(other), times(multiple, s))),
    ]);
  const V = (e: Circuit, u: Circuit, b: Circuit, δ: Circuit): Circuit =>
    squares(3, e, [add(u, mul(s, e)), 2], [sub(b, mul(s, e)), 1], [add(b, times(2, s, δ)), 2]);
  const R = squares(6, d, [a, 4], [add(sub(b, a), times(2, s, δ)), 2], [add(sub(times(2, b), a), times(2, s, d)), 4]);
  const I = neg(mul(sub(price, named("λ")), nextE));
  const J = (j: string): Circuit => mul(sub(errorOf(j), div(a, s)), nextU);
  const K = (j: string): Circuit => mul(sub(moveOf(j), div(sub(a, b), s)), a);
  yield identity(
    "V − V′ = R + I + J + 2K for one agent, where e = x − x*, u = p − λ, a = q − p, δ is the demand's last change, V = (ρ − 3s)·e²/2 + (u + s·e)²/(2s) + (b − s·e)²/s + (b + 2s·δ)²/(2s), R = (ρ − 6s)·d²/2 + a²/(4s) + (b − a + 2s·δ)²/(2s) + (2b − a + 2s·d)²/(4s), I = −(that slope − λ)·e′, J = (e − a/s)·u′ and K = (δ − (a − b)/s)·a",
    sub(V(e, u, b, δ), V(nextE, nextU, a, d)),
    sumOf(circuits, [R, I, J(SELF), times(2, K(SELF))]),
  );
  const [heldBack, heldBefore] = [sub(excessOf(view), div(a, sigma)), sub(excessOf(before), div(b, sigma))];
  yield identity(
    "the J's of a good sum to (X − c − a/σ)·u′ + (c − X*)·u′",
    view.sum([], J),
    add(mul(heldBack, nextU), mul(sub(view.c, totalOf(view, "x⋆")), nextU)),
  );
  yield identity(
    "its K's sum to (X − c − a/σ)·a − (X⁻ − c − b/σ)·a",
    view.sum([], K),
    mul(sub(heldBack, heldBefore), a),
  );
}

export function proveConvergence(mechanism: Mechanism): Proof {
  const { definition } = mechanism;
  const goods = taxableGoodsOf(mechanism);
  const scope = `any start, and any continuous concave utilities with a multiplier below M on each good; ${sizesOf(goods)}`;
  return proofOf(scope, function* (): Steps {
    yield* forEach(goods, (good) => [stepHasValue(good)]);
    yield condition("A step maximises the utility of the demand being chosen", definition.utility === "chosen");
    yield* forEach(goods, function* (good): Steps {
      yield* demandSteps(good, yield* bidSteps(good));
    });
    yield cited(
      "So from step 2 all bid the legal price nearest to p̄ + σ·(X − c), and from step 3 each demand is a best purchase at the price p + 2b + ρ·d",
      "first-order",
    );
    yield cited(
      "For any optimum whose multiplier is at most M, an agent's I's and a good's J's and K's have sums that are not negative. So in all, V′ ≤ V − R",
      "demand-falls",
      "nearest",
      "kkt",
    );
    yield cited(
      "V and R are sums of squares with positive weights, so d, a and b tend to zero. At a cluster point, x is each agent's best purchase at p, and p is M where X > c and 0 where X < c",
      "monotone",
      "cluster-point",
      "continuity",
    );
    yield* pricesThatClear("the cluster point");
    yield cited(
      "Take that point for x* and λ. Then V falls, and tends to zero along a subsequence, so x tends to x*",
      "monotone",
    );
  });
}
