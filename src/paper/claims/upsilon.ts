/** One reading of Υ, and of the factor before it, for the proof from (47) to (58); and its two lines that average Υ. */

import { ifExact } from "../../arithmetic/field.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { type Rational, rationals, total, ZERO } from "../../arithmetic/rational.js";
import { type Claim, HOLDS, OUTSIDE, undecided, violated } from "../../claims/claim.js";
import { exactRun, isRunnable } from "../../claims/support/exact-run.js";
import { perCase } from "../../claims/support/per-case.js";
import { bundleOf, type Market, type Table, tabulate } from "../../market/market.js";
import type { State } from "../../market/state.js";
import { utilityFunction } from "../../market/utility.js";
import { messageTerms } from "../equations.js";
import { EXACT_RUNS } from "../generators/sources.js";
import { exactView, rebatesOf } from "../good-view.js";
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
  const rebates = market.goods.map((_, good) => rebatesOf(subject, mechanism, good));
  const valued = mechanism.reading.utility === "old" ? state.x : next.x;
  return market.agents.map((agent) => {
    const utility = utilityFunction(rationals, agent.utility)(bundleOf(agent, valued));
    const fixed = utility.sub(total(agent.goods.map((good, at) => rebates[good](agent.slots[at]))));
    return (bids) =>
      agent.goods.reduce((sum, good, at) => {
        const [g, i] = [exactView(subject, mechanism, good), agent.slots[at]];
        const [payment, , cross] = messageTerms(g, i, next.x[good][i], bids[good][i]);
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
interface Replacement {
  readonly agents: readonly number[];
  readonly bidsAt: (t: number) => Table<Rational>;
  readonly last: Table<Rational>;
  /** Which sum this is: "for a1". */
  readonly which: string;
  /** Python that defines `who`, `bids_at(t)` and `last`. */
  readonly python: string;
}

const AVERAGING_HYPOTHESES = `Step n = ${STEP} of runs with quadratic utilities, exactly. ${UPSILON_READING} Υ without a step is the last one. So is that of t = 0, with the factor θ^(1), which favours the proof.`;

/** `relation` is that of the sum to the one Υ, in Python, under which the proof may not put the second for the first. */
function checkAveraging(
  relation: "<" | "!=",
  replacements: (market: Market, states: readonly State[]) => Replacement[],
): Claim<PaperMechanism>["check"] {
  const fails = (sum: Rational, one: Rational): boolean => (relation === "<" ? sum.lt(one) : !sum.equals(one));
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
      const why = moves
        ? `Υ is another function at each step, so no index mends this: with the weights θ^(t+1)/κ^(n) of (4) it is ${formatBriefly(fairSum)}.`
        : `The weights that Lemma 6 gives sum to ${formatBriefly(total(weights))}, not 1.`;
      return violated("sides-differ", sum.sub(one), () => ({
        state,
        sentence: `At n = ${STEP}, ${which}, the weighted sum of the Υ's is ${formatBriefly(sum)}, and the proof puts ${formatBriefly(one)} for it. ${why}`,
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

export const equation56: Claim<PaperMechanism> = {
  id: "equation-56",
  source: "(55) to (56), in the proof of Lemma 7",
  statement: "the weighted sum of the Υ's at a fixed bid may be replaced by κ times one Υ",
  tex: String.raw`\sum_{t=0}^{n-1} \sum_i \kappa^{(t+1)} \Upsilon_i(\mathbf p) \ge \kappa^{(n)} \sum_i \Upsilon_i(\mathbf p)`,
  hypotheses: `${AVERAGING_HYPOTHESES} The step needs only an inequality, so only that is asked, at p = 0 and p = M.`,
  role: "step",
  failures: { "sides-differ": "the sum is less than what is put for it" },
  restsOn: ["lemma-6"],
  cases: EXACT_RUNS,
  check: checkAveraging("<", (market) =>
    [ZERO, market.parameters.maxPrice].map((p) => {
      const last = tabulate(market, () => p);
      return {
        agents: [...market.agents.keys()],
        bidsAt: () => last,
        last,
        which: `over all agents and with p = ${formatBriefly(p)}`,
        python: `who, last = range(agents), [[F("${p.toFraction()}")] * len(group) for group in members]\nbids_at = lambda t: last`,
      };
    }),
  ),
};

export const equation57: Claim<PaperMechanism> = {
  ...equation56,
  id: "equation-57",
  source: "(57), in the proof of Lemma 7",
  statement: "the κ-weighted average of Υ over past bids equals Υ at the average bid w",
  tex: String.raw`\frac{\sum_{t=0}^{n-1} \kappa^{(t+1)} \Upsilon_i(\mathbf p_i^{(t+1)})}{\kappa^{(n)}} = \Upsilon_i(\mathbf w_i^{(n)})`,
  hypotheses: `${AVERAGING_HYPOTHESES} The printed κ^(n+1) is read as the factor that (56) has.`,
  failures: { "sides-differ": "the two sides differ" },
  check: checkAveraging("!=", (market, states) =>
    market.agents.map(({ name }, agent) => ({
      agents: [agent],
      bidsAt: (t) => states[t].p,
      last: states[states.length - 1].memory.w,
      which: `for ${name}`,
      python: `who, last = [${agent}], history[-1]["w"]\nbids_at = lambda t: history[t]["p"]`,
    })),
  ),
};
