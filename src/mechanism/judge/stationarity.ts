/** The judge of (17): can any agent gain by changing its own message alone? */

import { isPositive, maxOf, type Rational, rationals, total, ZERO } from "../../arithmetic/rational.js";
import { type Case, excessDemand } from "../../market/state.js";
import { blocksOf } from "../../market/utility.js";
import type { Form } from "../algebra/expansion.js";
import { formAt } from "../dynamics.js";
import type { Derived } from "../mechanism.js";
import { COST_KEYS, type Cost, costOf, type Message } from "../response/offer.js";
import { hasSubsidy, payeesOf } from "../taxes.js";
import { bestDeviation, type Choice, type Deviation, type Goal } from "./deviation.js";
import { bidRulesOf } from "./tax-form.js";

type ChoiceOf = (good: number, slot: number) => Choice;

/** What a pair pays, as a function of its own message, up to a constant. */
export interface OwnCost {
  readonly cost: Cost<Rational>;
  /** Charged, with its constant `level`, on top of that for demands above `edge`. */
  readonly penalty?: { readonly cost: Cost<Rational>; readonly level: Rational; readonly edge: Rational };
}

const costFrom = ([yy, yq, qq, y, q]: readonly Rational[]): Cost<Rational> => ({ yy, yq, qq, y, q });
const addCosts = (a: Cost<Rational>, b: Cost<Rational>): Cost<Rational> =>
  costFrom(COST_KEYS.map((key) => rationals.add(a[key], b[key])));

export const costInForce = ({ cost, penalty }: OwnCost, demand: Rational): Cost<Rational> =>
  penalty?.edge.lt(demand) ? addCosts(cost, penalty.cost) : cost;

/** The whole tax of each agent of a good, with the memory and the step sizes held fixed, as (17) has it. */
export function ownCostsOf({ market, state }: Case, mechanism: Derived, good: number): OwnCost[] {
  const { definition } = mechanism;
  const valuesOf = (form: Form): Rational[][] => formAt(rationals, mechanism, form, market, good)(state);
  const { members } = market.goods[good];
  const payees = hasSubsidy(definition, market, good) ? payeesOf(definition, market, good) : [];
  const penalties = definition.penalty && valuesOf("ownPenalty");
  const excess = excessDemand(market, state.x, good);
  return valuesOf("ownTax").map((values, slot) => ({
    // An agent of the good who receives its subsidy receives all of it.
    cost: payees.includes(members[slot])
      ? addCosts(costFrom(values), costFrom(valuesOf("ownSubsidy")[slot]))
      : costFrom(values),
    penalty: penalties && {
      cost: costFrom(penalties[slot]),
      level: penalties[slot][COST_KEYS.length],
      edge: maxOf(ZERO, state.x[good][slot].sub(excess)),
    },
  }));
}

export function choicesAgainst({ market, state }: Case, costsOf: (good: number) => readonly OwnCost[]): ChoiceOf {
  const { maxPrice } = market.parameters;
  const known: (readonly OwnCost[])[] = [];
  return (good, slot) => {
    known[good] ??= costsOf(good);
    const { cost, penalty } = known[good][slot];
    const [demand, bid] = [state.x[good][slot], state.p[good][slot]];
    const fine =
      penalty && demand.gt(penalty.edge) ? costOf(rationals, penalty.cost, demand, bid).add(penalty.level) : ZERO;
    const paid = costOf(rationals, cost, demand, bid).add(fine);
    const { capacity } = market.goods[good];
    const penalised = penalty?.edge.lt(capacity)
      ? { edge: penalty.edge, rules: bidRulesOf(addCosts(cost, penalty.cost), paid.sub(penalty.level), maxPrice) }
      : undefined;
    return { sent: { demand, bid }, capacity, form: { rules: bidRulesOf(cost, paid, maxPrice), penalised } };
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
export function bestDeviations(subject: Case, mechanism: Derived): Deviation[] {
  const choiceOf = choicesAgainst(subject, (good) => ownCostsOf(subject, mechanism, good));
  return subject.market.agents.map((_, agent) => agentDeviation(subject, agent, choiceOf, "size"));
}

/** Each is proved, in exact or outward-rounded arithmetic, except the last. */
export type Standing = "no-gain" | "gain" | "uncertified";

/** Whether any agent gains by leaving the state's message, if these are its costs. */
export function standingAgainst(subject: Case, costsOf: (good: number) => readonly OwnCost[]): Standing {
  const choiceOf = choicesAgainst(subject, costsOf);
  let standing: Standing = "no-gain";
  for (const agent of subject.market.agents.keys()) {
    const { gain, mostGain } = agentDeviation(subject, agent, choiceOf, "sign");
    if (isPositive(gain)) return "gain";
    if (!mostGain || isPositive(mostGain)) standing = "uncertified";
  }
  return standing;
}

/** "no-gain" means that the profile is stationary. */
export const stationarityOf = (subject: Case, mechanism: Derived): Standing =>
  standingAgainst(subject, (good) => ownCostsOf(subject, mechanism, good));
