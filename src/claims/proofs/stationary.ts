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
  Y,
} from "./goods.js";
import { cited, coefficientOf, firstComplete, forEach, identity, proofOf, type Steps, shown, sign } from "./steps.js";

const { add, sub, mul, neg, zero } = circuits;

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
  readonly viewOf: (good: Good, bids: "any" | "equal") => Symbolic;
}

export function proveAtStationary(mechanism: Mechanism, memory: Memory, steps: (profiles: Profiles) => Steps): Proof {
  const { variables, subsidy } = mechanism.definition;
  const goods = taxableGoodsOf(mechanism);
  const remembered = variables.slice(2);
  const known = memory === "at rest" ? variables.slice(0, 2) : [...variables];
  function viewOf(good: Good, bids: "any" | "equal"): Symbolic {
    const view = bids === "equal" ? levelled(good.view, "p") : good.view;
    return memory === "at rest" ? atRest(good, view) : memory === "level" ? levelled(view, ...remembered) : view;
  }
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

export function* equalBids({ mechanism, goods, known, viewOf }: Profiles, pull: ">" | ">=" = ">="): Steps {
  yield* forEach(goods, function* (good): Steps {
    const view = viewOf(good, "any");
    const penalty = mechanism.statement.penalty?.(deviating(view), SELF);
    if (penalty) yield identity("the penalty does not depend on the agent's own bid", slopeOf(penalty, Q));
    const k = pullOf(good, view);
    const spring = add(bidSlope(good, view), mul(k, excessOf(view)));
    const a = coefficientOf(spring, variableSymbol("p"));
    const gap = sub(view.value("p", SELF), othersMeanOf(view, "p"));
    yield identity(
      "the tax's slope in the agent's own bid is a·(p − the others' mean) − k·(X − c)",
      spring,
      mul(a, gap),
    );
    yield sign(good, `a = ${shown(a)} is positive`, a, ">", known);
    yield sign(good, `k = ${shown(k)} is ${pull === ">" ? "positive" : "not negative"}`, k, pull, known);
  });
  yield cited(
    "So the bids are equal. Were they not, the lowest bidder would gain by bidding more if X ≥ c, and the highest by bidding less if X ≤ c",
    "extremes",
    "first-order",
  );
}

export const proveEqualBids = (mechanism: Mechanism, memory: Memory): Proof =>
  proveAtStationary(mechanism, memory, (profiles) => equalBids(profiles));

export function* noPenalty({ mechanism: { statement }, goods, viewOf }: Profiles): Steps {
  yield* forEach(goods, function* (good): Steps {
    const penalty = statement.penalty?.(deviating(viewOf(good, "equal")), SELF);
    if (penalty) yield identity("no penalty is charged", penalty);
  });
}

function* subsidiesArePaid({ goods, known, viewOf }: Profiles, bids: "any" | "equal"): Steps {
  yield* forEach(goods, function* (good): Steps {
    const subsidy = subsidyOf(good, viewOf(good, bids));
    if (subsidy) yield sign(good, `at ${bids} bids the subsidy is paid, and not charged`, neg(subsidy), ">=", known);
  });
}

function* byOptingOut({ goods, known, viewOf }: Profiles, bids: "any" | "equal"): Steps {
  yield* forEach(goods, function* (good): Steps {
    const view = viewOf(good, bids);
    const bid = bids === "equal" ? view.value("p", SELF) : othersMeanOf(view, "p");
    const tax = taxOf(good, withOwnMessage(view, SELF, zero, bid));
    yield sign(
      good,
      `asking for nothing at ${bids === "equal" ? "the common" : "the others' mean"} bid costs ${shown(tax)}, which is at most zero`,
      neg(tax),
      ">=",
      known,
    );
  });
  yield cited("That message pays no penalty, so it earns at least U(0); and the message sent earns no less");
}

/** Where leaving has a cost of its own. */
function* byMarginalTax(profiles: Profiles): Steps {
  yield* noPenalty(profiles);
  yield* forEach(profiles.goods, function* (good): Steps {
    const view = profiles.viewOf(good, "equal");
    const margin = sub(mul(view.value("x", SELF), demandSlope(good, view)), taxOf(good, view));
    yield sign(
      good,
      `at equal bids, x times the marginal tax exceeds the tax by ${shown(margin)} ≥ 0`,
      margin,
      ">=",
      profiles.known,
    );
  });
  yield cited(
    "No agent gains by scaling its demands down, so U(x) − U(0) is at least x times the marginal tax, and so at least the tax",
    "first-order",
    "tangent",
  );
}

export const proveRationality = (mechanism: Mechanism, memory: Memory = "at rest"): Proof =>
  firstComplete(
    (
      [
        [byOptingOut, "equal"],
        [byMarginalTax, "equal"],
        [byOptingOut, "any"],
      ] as const
    ).map(
      ([way, bids]) =>
        () =>
          proveAtStationary(mechanism, memory, function* (profiles): Steps {
            if (bids === "equal") yield* equalBids(profiles);
            yield* subsidiesArePaid(profiles, bids);
            yield* way(profiles, bids);
          }),
    ),
  );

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
