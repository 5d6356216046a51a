import { ifExact } from "../../arithmetic/field.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { isZero, type Rational, rationals, total } from "../../arithmetic/rational.js";
import { type Claim, HOLDS, OUTSIDE, undecided, violated } from "../../claims/claim.js";
import { exactRun, isRunnable } from "../../claims/support/exact-run.js";
import { exactView, rebateOf } from "../../claims/support/pairs.js";
import { EXACT_RUNS } from "../../claims/support/sources.js";
import { derivation } from "../../claims/support/work.js";
import { bundleOf, type Table } from "../../market/market.js";
import type { Case } from "../../market/state.js";
import { utilityFunction } from "../../market/utility.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { messageTerms } from "../equations.js";
import { gapDivisor } from "../good-view.js";

const STEP = 2;

/** Υ_i of (46) at one state, as a function of the bids; nothing where the utility there is irrational. */
function upsilonOf(
  subject: Case,
  mechanism: Mechanism,
  agent: number,
  taxes: Table<Rational>,
): ((bids: Table<Rational>) => Rational) | undefined {
  const { market, state } = subject;
  const { goods, slots, utility } = market.agents[agent];
  const value = ifExact(() => utilityFunction(rationals, utility)(bundleOf(market.agents[agent], state.x)));
  const costs = goods.map((good, at) => {
    const [slot, g] = [slots[at], exactView(subject, mechanism, good)];
    const rebate = rebateOf(subject, mechanism, { good, slot }, taxes[good][slot]);
    return (bids: Table<Rational>): Rational => {
      const [payment, , cross] = messageTerms(g, slot, g.x(slot), bids[good][slot]);
      return payment.add(cross).add(rebate);
    };
  });
  return value && ((bids) => value.sub(total(costs.map((cost) => cost(bids)))));
}

export const equation57: Claim = {
  id: "equation-57",
  source: "(57), in the proof of Lemma 7",
  statement: "the κ-weighted average of Υ over past bids equals Υ at the average bid w",
  tex: String.raw`\frac{\sum_{t=0}^{n-1} \kappa^{(t+1)} \Upsilon_i(\mathbf p_i^{(t+1)})}{\kappa^{(n)}} = \Upsilon_i(\mathbf w_i^{(n)})`,
  hypotheses: `Step n = ${STEP} of runs with quadratic utilities, exactly. The printed κ^(n+1) is read as the κ^(t+1) of (56), or as θ^(t+1) where the weight is 1/θ. Υ is held at that of step n, the reading most favourable to the proof.`,
  role: "step",
  failures: { "sides-differ": "the weights do not sum to one" },
  restsOn: ["lemma-6"],
  cases: EXACT_RUNS,
  check: (subject, mechanism) => {
    if (!isRunnable(subject, mechanism)) return OUTSIDE;
    const { market } = subject;
    const states = [...exactRun(subject, mechanism, STEP)];
    const state = states[STEP - 1];
    if (!state) return undecided("the first step is not rational");
    const taxes = market.goods.map((_, good) => mechanism.goodTaxes(market, state, good).members);
    const weights = states.map((past) => gapDivisor(mechanism.reading, past).div(state.kappa));
    for (const [agent, { name }] of market.agents.entries()) {
      const upsilon = upsilonOf({ market, state }, mechanism, agent, taxes);
      if (!upsilon) return undecided("a utility is not rational");
      const [left, right] = [total(states.map((past, t) => weights[t].mul(upsilon(past.p)))), upsilon(state.w)];
      if (isZero(left.sub(right))) continue;
      return violated("sides-differ", left.sub(right), () => ({
        state,
        sentence: `At n = ${STEP} the weights of (57) sum to ${formatBriefly(total(weights))}, not 1. For ${name} its left side is ${formatBriefly(left)} and its right side ${formatBriefly(right)}.`,
        work: [
          derivation("The two sides of (57)", [
            ...states.flatMap(
              (past, t) =>
                [
                  [`weight of step ${past.n}`, weights[t]],
                  [`Υ at the bids of step ${past.n}`, upsilon(past.p)],
                ] as const,
            ),
            ["left", left],
            ["right: Υ at w", right],
            ["difference", left.sub(right)],
          ]),
        ],
        python: [
          `history = [run_to(n) for n in range(1, ${STEP + 1})]\nnow = history[-1]`,
          `left = sum(upsilon(now, ${agent}, past["p"]) / weight(past) for past in history) / now["kappa"]`,
          `right = upsilon(now, ${agent}, now["w"])`,
          'require(left != right, f"the sides are {left} and {right}")',
        ].join("\n"),
      }));
    }
    return HOLDS;
  },
};
