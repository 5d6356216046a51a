/** One reading of Υ, and of the factor before it, for every line of the proof from (47) to (58). */

import { ifExact } from "../../arithmetic/field.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { type Rational, rationals, total } from "../../arithmetic/rational.js";
import { type Claim, HOLDS, OUTSIDE, undecided, violated } from "../../claims/claim.js";
import { exactRun, isRunnable } from "../../claims/support/exact-run.js";
import { perCase } from "../../claims/support/per-case.js";
import { bundleOf, type Market, type Table } from "../../market/market.js";
import type { State } from "../../market/state.js";
import { utilityFunction } from "../../market/utility.js";
import { messageTerms } from "../equations.js";
import { exactView, rebateOf } from "../good-view.js";
import type { PaperMechanism } from "../mechanism.js";
import type { Reading } from "../reading.js";

export const UPSILON_READING =
  "Υ at t is the payoff by which (15) chose the bid of step t + 1, without the price gap. Only that bid varies: frozen are the others' messages, w and φ at step t, and the agent's own demand at the one chosen. The utility is at the demand at which (15) takes it. Its factor is κ^(t+1), as printed; where the weight is 1/θ, it is the θ^(t) by which (15) divides.";

/** The factor of Υ at the step from `state` to `next`. */
export const factorOf = ({ weight }: Reading, state: State, next: State): Rational =>
  weight === "kappa" ? next.kappa : state.theta;

/** The same in Python, for the states `now` and `after`. */
export const PYTHON_FACTOR = '(after["kappa"] if WEIGHT == "kappa" else now["theta"])';

type Upsilon = (bids: Table<Rational>) => Rational;

/** Each agent's Υ of (46). It throws where a utility is irrational. */
function upsilonsOf(market: Market, mechanism: PaperMechanism, state: State, next: State): Upsilon[] {
  const subject = { market, state };
  const taxes = market.goods.map((_, good) => mechanism.goodTaxes(market, state, good).members);
  const valued = mechanism.reading.utility === "old" ? state.x : next.x;
  return market.agents.map((agent) => {
    const places = agent.goods.map((good, at) => ({ good, slot: agent.slots[at] }));
    const rebates = places.map((pair) => rebateOf(subject, mechanism, pair, taxes[pair.good][pair.slot]));
    const fixed = utilityFunction(rationals, agent.utility)(bundleOf(agent, valued)).sub(total(rebates));
    return (bids) =>
      places.reduce((sum, { good, slot }) => {
        const g = exactView(subject, mechanism, good);
        const [payment, , cross] = messageTerms(g, slot, next.x[good][slot], bids[good][slot]);
        return sum.sub(payment).sub(cross);
      }, fixed);
  });
}

/** The first n at which a sum over t holds two different Υ's. */
const STEP = 3;

/** The term for t = 0 has no step behind it, so it is given just what the proof needs: θ^(1), and the last Υ. */
const termsOf = perCase((subject, mechanism: PaperMechanism) => {
  const states = [...exactRun(subject, mechanism, STEP)];
  const steps = states.slice(1).map((next, t) => [states[t], next] as const);
  const upsilons = ifExact(() => steps.map((step) => upsilonsOf(subject.market, mechanism, ...step)));
  if (!upsilons || states.length < STEP) return undefined;
  const factors = [states[0].theta, ...steps.map((step) => factorOf(mechanism.reading, ...step))];
  return { states, factors, upsilons: [upsilons[STEP - 2], ...upsilons] };
});

const PYTHON_TERMS = `history = [run_to(n) for n in range(1, ${STEP + 1})]
factors = [history[0]["theta"]] + [${PYTHON_FACTOR} for now, after in zip(history, history[1:])]

def upsilon_at(t, agent, bids):  # t = 0 has no step, and takes the last
    s, after = history[(t or ${STEP - 1}) - 1], history[t or ${STEP - 1}]
    unvalued = F(0)
    for l, i in places(agent):
        if UTILITY == "old":
            unvalued += utility(l, i, after["x"][l][i]) - utility(l, i, s["x"][l][i])
        s = with_message(s, l, i, after["x"][l][i], s["p"][l][i])
    return upsilon(s, agent, bids) - unvalued
`;

/** A sum Σ_t factor·Υ^(t)(bids at t)/κ^(n), which the proof replaces by one Υ at the bids `last`. */
export interface Replacement {
  readonly agents: readonly number[];
  readonly bidsAt: (t: number) => Table<Rational>;
  readonly last: Table<Rational>;
  /** Which sum this is: "for a1". */
  readonly which: string;
  /** Python that defines `who`, `bids_at(t)` and `last`. */
  readonly python: string;
}

export interface Averaging {
  readonly replacements: (market: Market, states: readonly State[]) => Replacement[];
  /** Whether the proof may not put the one Υ for the sum; and that relation, in Python. */
  readonly fails: (sum: Rational, one: Rational) => boolean;
  readonly relation: "<" | "!=";
}

export const AVERAGING_HYPOTHESES = `Step n = ${STEP} of runs with quadratic utilities, exactly. ${UPSILON_READING} Υ without a step is the last one. So is that of t = 0, with the factor θ^(1), which favours the proof.`;

export function checkAveraging({ replacements, fails, relation }: Averaging): Claim<PaperMechanism>["check"] {
  return (subject, mechanism) => {
    if (!isRunnable(subject, mechanism)) return OUTSIDE;
    const terms = termsOf(subject, mechanism);
    if (!terms) return undecided("the first steps are not rational");
    const { states, factors, upsilons } = terms;
    const state = states[STEP - 1];
    const weights = factors.map((factor) => factor.div(state.kappa));
    let outcome = HOLDS;
    for (const { agents, bidsAt, last, which, python } of replacements(subject.market, states)) {
      const value = (t: number, bids: Table<Rational>): Rational => total(agents.map((i) => upsilons[t][i](bids)));
      const [values, one] = [states.map((_, t) => value(t, bidsAt(t))), value(0, last)];
      const sum = total(values.map((each, t) => weights[t].mul(each)));
      if (!fails(sum, one)) continue;
      // With the weights of (4) in their place, no choice of index is to blame.
      const fairSum = total(values.map((each, t) => states[t].theta.mul(each))).div(state.kappa);
      const moves = fails(fairSum, one);
      if (!moves && mechanism.reading.weight === "theta") {
        outcome = undecided("it failed only through the index of θ, which is our choice");
        continue;
      }
      return violated("sides-differ", sum.sub(one), () => ({
        state,
        sentence: `At n = ${STEP}, ${which}, the weighted sum of the Υ's is ${formatBriefly(sum)}, and the proof puts ${formatBriefly(one)} for it. ${
          moves
            ? `Υ is another function at each step, so no index mends this: with the weights θ^(t+1)/κ^(n) of (4) it is ${formatBriefly(fairSum)}.`
            : `The weights that Lemma 6 gives sum to ${formatBriefly(total(weights))}, not 1.`
        }`,
        work: [
          {
            title: "The terms of the sum, over κ^(n)",
            columns: ["t", "weight", "Υ at t", "product"],
            rows: [
              ...values.map((each, t) => [`${t}`, ...[weights[t], each, weights[t].mul(each)].map(formatBriefly)]),
              ["sum", formatBriefly(total(weights)), "", formatBriefly(sum)],
              ["put for it", "", "", formatBriefly(one)],
            ],
            marked: [STEP + 1, 3],
          },
        ],
        python: [
          PYTHON_TERMS,
          python,
          "one = sum(upsilon_at(0, agent, last) for agent in who)",
          `for weights in [factors${moves ? ', [s["theta"] for s in history]' : ""}]:`,
          `    total = sum(weights[t] * upsilon_at(t, agent, bids_at(t)) for t in range(${STEP}) for agent in who) / history[-1]["kappa"]`,
          `    require(total ${relation} one, f"the sum is {total}, and the proof puts {one} for it")`,
        ].join("\n"),
      }));
    }
    return outcome;
  };
}
