/** The judge of (17): can any agent gain by changing its own message alone? */
import { isPositive, maxOf, type Rational, rationals, total, ZERO } from "../../arithmetic/rational.js";
import { recipientOf } from "../../market/market.js";
import type { Case } from "../../market/state.js";
import { blocksOf } from "../../market/utility.js";
import { messageTerms, othersExcess } from "../../paper/equations.js";
import { type GoodView, viewOfGood, withMessage } from "../../paper/good-view.js";
import { chargedPenalty, usesSubsidy } from "../../paper/literal-taxes.js";
import type { Mechanism } from "../mechanism.js";
import type { Message } from "../response/offer.js";
import { bestDeviation, type Choice, type Deviation, type Goal } from "./deviation.js";
import { bidRulesOf } from "./tax-form.js";

type ChoiceOf = (good: number, slot: number) => Choice;

function choiceUnder(
  { market }: Case,
  g: GoodView<Rational>,
  slot: number,
  tax: (demand: Rational, bid: Rational) => Rational,
  fine: Rational,
): Choice {
  const sent = { demand: g.x(slot), bid: g.p(slot) };
  const edge = maxOf(ZERO, othersExcess(g, slot).neg());
  const rules = bidRulesOf(tax, tax(sent.demand, sent.bid), market.parameters.maxPrice);
  return { sent, capacity: g.c, form: { rules, edge, penalty: fine, penaltyPaid: sent.demand.gt(edge) ? fine : ZERO } };
}

/**
 * The good as agent i's own terms see it. They use the others only through plain sums of x, p and w, so one stand-in
 * with the others' means, counted N − 1 times, gives the same values in O(1).
 */
function seenBy(g: GoodView<Rational>, i: number): GoodView<Rational> {
  const others = g.N.sub(1);
  const [x, p, w] = [g.x, g.p, g.w].map((column) => {
    const mean = g.sum([i], column).div(others);
    return (j: number): Rational => (j === i ? column(i) : mean);
  });
  const sum: GoodView<Rational>["sum"] = (except, summand) => {
    const rest = summand(-1).mul(others);
    return except.includes(i) ? rest : rest.add(summand(i));
  };
  return { ...g, x, p, w, sum };
}

/** The tax of (2), (13) and (14), with w and κ held fixed. φ sums over the others only, so it drops out of a gain. */
function choicesOfStationarity(subject: Case, { reading, equations }: Mechanism): ChoiceOf {
  const { market, state } = subject;
  const fine = chargedPenalty(rationals, reading, {
    epsilon: market.parameters.epsilon,
    demands: true,
    overCapacity: true,
  });
  return (good, slot) => {
    const g = viewOfGood(rationals, reading, market, state, good);
    const receivesQ =
      usesSubsidy(reading, market, good) && recipientOf(market, good) === market.goods[good].members[slot];
    const own = seenBy(g, slot);
    const tax = (demand: Rational, bid: Rational): Rational =>
      total(equations.ownTerms(withMessage(own, slot, demand, bid), slot)).add(
        receivesQ ? equations.subsidy(withMessage(g, slot, demand, bid)) : ZERO,
      );
    return choiceUnder(subject, own, slot, tax, fine);
  };
}

function agentDeviation({ market }: Case, agent: number, choiceOf: ChoiceOf, goal: Goal): Deviation {
  const { utility, goods, slots } = market.agents[agent];
  const messages: Message<Rational>[] = [];
  const parts = blocksOf(utility, goods.length).map((block) => {
    const part = bestDeviation(
      block,
      block.positions.map((at) => choiceOf(goods[at], slots[at])),
      goal,
    );
    for (const [index, at] of block.positions.entries()) messages[at] = part.messages[index];
    return part;
  });
  const bounds = parts.flatMap(({ mostGain }) => mostGain ?? []);
  return {
    messages,
    gain: total(parts.map(({ gain }) => gain)),
    mostGain: bounds.length === parts.length ? total(bounds) : undefined,
  };
}

/** Each agent's best deviation, with its messages in the order of its goods. */
export function bestDeviations(subject: Case, mechanism: Mechanism): Deviation[] {
  const choiceOf = choicesOfStationarity(subject, mechanism);
  return subject.market.agents.map((_, agent) => agentDeviation(subject, agent, choiceOf, "size"));
}

/** Each is proved, in exact or outward-rounded arithmetic, except the last. */
export type Standing = "no-gain" | "gain" | "uncertified";

function standingUnder(subject: Case, choiceOf: ChoiceOf): Standing {
  let standing: Standing = "no-gain";
  for (const agent of subject.market.agents.keys()) {
    const { gain, mostGain } = agentDeviation(subject, agent, choiceOf, "sign");
    if (isPositive(gain)) return "gain";
    if (!mostGain || isPositive(mostGain)) standing = "uncertified";
  }
  return standing;
}

/** "no-gain" means that the profile is stationary. */
export const stationarityOf = (subject: Case, mechanism: Mechanism): Standing =>
  standingUnder(subject, choicesOfStationarity(subject, mechanism));

/** Whether anyone could gain in (15) and (16) if the squared price gap cost nothing, as in the limit κ → ∞. */
export function standingWithFreeBids(subject: Case, { reading }: Mechanism): Standing {
  return standingUnder(subject, (good, slot) => {
    const g = { ...viewOfGood(rationals, reading, subject.market, subject.state, good), weight: ZERO };
    return choiceUnder(subject, g, slot, (demand, bid) => total(messageTerms(g, slot, demand, bid)), ZERO);
  });
}
