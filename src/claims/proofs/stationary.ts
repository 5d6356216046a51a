/** What holds at a stationary profile, from the slopes of each agent's tax in its own bid and demand. */
import { type Circuit, circuits, named, productOf, slopeOf } from "../../arithmetic/circuit.js";
import { SELF, variableSymbol } from "../../mechanism/algebra/symbols.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { withOwnMessage } from "../../mechanism/view.js";
import type { Proof } from "../claim.js";
import {
  atRest,
  deviating,
  excessOf,
  type Good,
  levelled,
  othersMeanOf,
  Q,
  type Symbolic,
  sizesOf,
  subsidyOf,
  taxableGoodsOf,
  taxOf,
  totalOf,
  Y,
} from "./goods.js";
import {
  cited,
  coefficientOf,
  firstThatHolds,
  forEach,
  identity,
  proofOf,
  type Step,
  type Steps,
  shown,
  sign,
} from "./steps.js";

const { add, sub, mul, div, neg, zero, one } = circuits;

/** The memory of the profiles that a claim is about: at its start, any that a history leaves, or the same for all. */
export type Memory = "at rest" | "reachable" | "level";

const MEMORIES: Record<Memory, string> = { "at rest": " at rest", reachable: "", level: " whose memory is level" };

/** The stationary profiles of a claim, on each kind of good. Each subsidy goes to agents outside its good. */
export interface Profiles {
  readonly mechanism: Mechanism;
  readonly memory: Memory;
  readonly goods: readonly Good[];
  /** The variables that are not negative. */
  readonly known: string[];
  /** Agents who are `alike` share X equally, and their other variables are 1. */
  readonly viewOf: (good: Good, bids: "any" | "equal" | "alike") => Symbolic;
}

export function proveAtStationary(
  mechanism: Mechanism,
  memory: Memory,
  steps: (profiles: Profiles) => Iterable<Step>,
): Proof {
  const { variables, subsidy } = mechanism.definition;
  const goods = taxableGoodsOf(mechanism);
  const remembered = variables.slice(2);
  const known = memory === "at rest" ? variables.slice(0, 2) : [...variables];
  const viewOf: Profiles["viewOf"] = (good, bids) => {
    const share = div(totalOf(good.view, "x"), good.view.N);
    const alike: Symbolic = { ...good.view, value: (name) => (name === "x" ? share : one) };
    const view = { any: good.view, equal: levelled(good.view, "p"), alike }[bids];
    return memory === "at rest" ? atRest(good, view) : memory === "level" ? levelled(view, ...remembered) : view;
  };
  function* memorySigns(good: Good): Steps {
    const { start, next } = mechanism.statement;
    const choice = { y: named(variableSymbol("x", "next")), q: named(variableSymbol("p", "next")) };
    for (const [at, name] of remembered.entries()) {
      yield sign(good, `${name} starts at 0 or more`, start(good.view, SELF)[at], ">=", known);
      yield sign(good, `a step keeps ${name} at 0 or more`, next(good.view, SELF, choice)[at], ">=", known);
    }
  }
  const outside = subsidy ? ", with each subsidy paid outside its good" : "";
  return proofOf(`every stationary profile${MEMORIES[memory]}; ${sizesOf(goods)}${outside}`, function* (): Steps {
    if (known.length > 2) {
      yield* forEach(goods, memorySigns);
      yield cited("So the memory is never negative", "induction");
    }
    yield* steps({ mechanism, memory, goods, known, viewOf });
  });
}

const bidSlope = (good: Good, view: Symbolic): Circuit =>
  slopeOf(taxOf(good, withOwnMessage(view, SELF, view.value("x", SELF), named(Q))), Q, view.value("p", SELF));

export const demandSlope = (good: Good, view: Symbolic): Circuit =>
  slopeOf(taxOf(good, withOwnMessage(view, SELF, named(Y), view.value("p", SELF))), Y, view.value("x", SELF));

/** k, by which excess demand pulls a bid up. */
export const pullOf = (good: Good, view: Symbolic): Circuit =>
  neg(coefficientOf(bidSlope(good, view), variableSymbol("x")));

/** `spring` is the tax's slope in the bid, with the pull that `rest` names taken out. */
function* springIn({ mechanism, known }: Profiles, good: Good, view: Symbolic, spring: Circuit, rest: string): Steps {
  const penalty = mechanism.statement.penalty?.(deviating(view), SELF);
  if (penalty) yield identity("the penalty does not depend on the agent's own bid", slopeOf(penalty, Q));
  const a = coefficientOf(spring, variableSymbol("p"));
  const gap = sub(view.value("p", SELF), othersMeanOf(view, "p"));
  yield identity(`the tax's slope in the agent's own bid is a·(p − the others' mean) − ${rest}`, spring, mul(a, gap));
  yield sign(good, `a = ${shown(a)} is positive`, a, ">", known);
}

const bidsAreEqual = (pull: string): Step =>
  cited(
    `So the bids are equal. Were they not, the lowest bidder would gain by bidding more if ${pull} ≥ 0, and the highest by bidding less if ${pull} ≤ 0`,
    "extremes",
    "first-order",
  );

function* byExcessDemand(profiles: Profiles, good: Good, pull: ">" | ">="): Steps {
  const view = profiles.viewOf(good, "any");
  const k = pullOf(good, view);
  yield* springIn(profiles, good, view, add(bidSlope(good, view), mul(k, excessOf(view))), "k·(X − c)");
  yield sign(good, `k = ${shown(k)} is ${pull === ">" ? "positive" : "not negative"}`, k, pull, profiles.known);
  yield bidsAreEqual("X − c");
}

/** Any other pull will do, if it is on all agents the same way. K is read off where no agent differs from another. */
function* byCommonPull(profiles: Profiles, good: Good, isWeighted: boolean): Steps {
  const view = profiles.viewOf(good, "any");
  const K = neg(bidSlope(good, profiles.viewOf(good, "alike")));
  const pull = isWeighted ? mul(othersMeanOf(view, "p"), K) : K;
  const rest = `${isWeighted ? "the others' mean times " : ""}K, where K = ${shown(K)} is the same for all agents`;
  yield* springIn(profiles, good, view, add(bidSlope(good, view), pull), rest);
  yield bidsAreEqual("K");
}

const bidsAgree = (profiles: Profiles, good: Good): Step[] =>
  firstThatHolds(
    byExcessDemand(profiles, good, ">="),
    byCommonPull(profiles, good, false),
    byCommonPull(profiles, good, true),
  );

/** With the pull k·(X − c), for a proof that goes on to use it. */
export const equalBids = (profiles: Profiles, pull: ">" | ">=" = ">="): Steps =>
  forEach(profiles.goods, (good) => byExcessDemand(profiles, good, pull));

export const proveEqualBids = (mechanism: Mechanism, memory: Memory): Proof =>
  proveAtStationary(mechanism, memory, (profiles) => forEach(profiles.goods, (good) => bidsAgree(profiles, good)));

export const noPenalty = ({ mechanism: { statement }, goods, viewOf }: Profiles): Steps =>
  forEach(goods, function* (good): Steps {
    const penalty = statement.penalty?.(deviating(viewOf(good, "equal")), SELF);
    if (penalty) yield identity("no penalty is charged", penalty);
  });

/** That the bids are as said, that any subsidy is then paid, and that `margin` is not negative. */
function* withMargin(
  profiles: Profiles,
  good: Good,
  bids: "any" | "equal",
  marginAt: (view: Symbolic) => readonly [statement: string, margin: Circuit],
): Steps {
  if (bids === "equal") yield* bidsAgree(profiles, good);
  const [view, { known }] = [profiles.viewOf(good, bids), profiles];
  const subsidy = subsidyOf(good, view);
  if (subsidy) yield sign(good, `at ${bids} bids the subsidy is paid, and not charged`, neg(subsidy), ">=", known);
  yield sign(good, ...marginAt(view), ">=", known);
}

function* byOptingOut(profiles: Profiles): Steps {
  const leaving = (good: Good, bids: "any" | "equal"): Steps =>
    withMargin(profiles, good, bids, (view) => {
      const tax = taxOf(good, withOwnMessage(view, SELF, zero, othersMeanOf(view, "p")));
      return [`at ${bids} bids, asking for nothing at the others' mean bid costs ${shown(tax)} ≤ 0`, neg(tax)];
    });
  yield* forEach(profiles.goods, (good) => firstThatHolds(leaving(good, "equal"), leaving(good, "any")));
  yield cited("That message pays no penalty, so it earns at least U(0); and the message sent earns no less");
}

/** Where leaving has a cost of its own. */
function* byMarginalTax(profiles: Profiles): Steps {
  yield* forEach(profiles.goods, (good) =>
    withMargin(profiles, good, "equal", (view) => {
      const margin = sub(mul(view.value("x", SELF), demandSlope(good, view)), taxOf(good, view));
      return [`at equal bids, x times the marginal tax exceeds the tax by ${shown(margin)} ≥ 0`, margin];
    }),
  );
  yield* noPenalty(profiles);
  yield cited(
    "No agent gains by scaling its demands down, so U(x) − U(0) is at least x times the marginal tax, and so at least the tax",
    "first-order",
    "tangent",
  );
}

export const proveRationality = (mechanism: Mechanism, memory: Memory = "at rest"): Proof =>
  proveAtStationary(mechanism, memory, (profiles) => firstThatHolds(byOptingOut(profiles), byMarginalTax(profiles)));

/** From best purchases at prices that are M where X > c, and 0 where X < c, to an optimum. It is the same for any mechanism. */
export function* pricesThatClear(subject: string): Steps {
  const [p, multiplier, X, best, c] = ["p", "λ", "X", "X*", "c"].map((name) => named(name));
  const gap = sub(p, multiplier);
  yield identity(
    "For an optimum x* with its multiplier λ: (p − λ)·(X − X*) = (p − λ)·(X − c) + p·(c − X*) − λ·(c − X*)",
    mul(gap, sub(X, best)),
    sub(add(mul(gap, sub(X, c)), productOf(p, sub(c, best))), productOf(multiplier, sub(c, best))),
  );
  yield cited(
    `Summed over the goods, the left side is at most zero. On the right, the last term is zero, no other is negative, and the first is positive where X > c, since λ < M. So ${subject} is feasible, and is an optimum with the multiplier p`,
    "demand-falls",
    "kkt",
  );
}

export const proveStationaryOptimal = (mechanism: Mechanism): Proof =>
  proveAtStationary(mechanism, "at rest", function* (profiles): Steps {
    yield* equalBids(profiles, ">");
    yield* noPenalty(profiles);
    yield* forEach(profiles.goods, function* (good): Steps {
      const view = profiles.viewOf(good, "equal");
      yield identity("at equal bids p, the marginal tax is p", demandSlope(good, view), view.value("p", SELF));
    });
    yield cited(
      "So x is each agent's best purchase at the prices p, and p is M where X > c and 0 where X < c",
      "first-order",
    );
    yield* pricesThatClear("x");
  });
