import { NoValueError } from "../arithmetic/field.js";
import { formatBriefly } from "../arithmetic/number-text.js";
import { onceEach } from "../arithmetic/once.js";
import { DEFAULT_PRECISION } from "../arithmetic/precision.js";
import { isPositive, isZero, total } from "../arithmetic/rational.js";
import { isQuadraticMarket } from "../market/market.js";
import { type Case, excessDemand } from "../market/state.js";
import { UndefinedTermError } from "../mechanism/algebra/expansion.js";
import { degreeIn } from "../mechanism/dependence.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { UncertifiedError } from "../mechanism/response/formula-response.js";
import { roundedRun } from "../mechanism/rounded-run.js";
import { type Claim, HOLDS, OUTSIDE, type Outcome, undecided, violated } from "./claim.js";
import { imbalancedRuns, proveBalanceEverywhere } from "./proofs/balance.js";
import { exactRun, hasOverflowed, isRunnable } from "./support/exact-run.js";
import { pairsOf, penaltyOf } from "./support/pairs.js";
import { SHORT_RUNS } from "./support/sources.js";
import { taxTables } from "./support/work.js";

const LEAST_STEPS = 6;
/** Most runs that fail do so at once, and two exact steps cost less than any rounded run. */
const STEPS_TRIED_EXACTLY = 2;

/** A value takes a step to pass through each memory variable, and a term of degree d in them or κ can be zero at d steps. */
const lastStepOf = onceEach((mechanism: Mechanism): number => {
  const remembered = mechanism.definition.memory.map(({ name }) => name);
  return Math.max(LEAST_STEPS, 1 + remembered.length + degreeIn(mechanism, [...remembered, "kappa"]));
});

/** The first imbalance of the run with no rounding. Rounding alone could tip a total over capacity. */
function exactImbalance(subject: Case, mechanism: Mechanism, lastStep: number): Outcome | undefined {
  const { market } = subject;
  for (const state of exactRun(subject, mechanism, lastStep)) {
    const budget = mechanism.budget(market, state);
    if (isZero(budget)) continue;
    const reached = { market, state };
    const penalties = total(pairsOf(market).map((pair) => penaltyOf(reached, mechanism, pair)));
    return violated(isZero(penalties) ? "imbalance" : "penalty-kept", budget, () => {
      const over = market.goods.findIndex((_, good) => isPositive(excessDemand(market, state.x, good)));
      const cause = isZero(penalties)
        ? ""
        : ` The agents ask for ${formatBriefly(total(state.x[over]))} units of ${market.goods[over].name}, whose capacity is ${formatBriefly(market.goods[over].capacity)}, and nobody is refunded the ${formatBriefly(penalties)} that they pay in penalties.`;
      return {
        state,
        sentence: `At step ${state.n} of a run from a feasible start, the taxes sum to ${formatBriefly(budget)}.${cause}`,
        work: taxTables(reached, mechanism),
        python: `require(feasible(state), "the start is feasible")\n${state.n > 1 ? `state = run_to(${state.n})\n` : ""}require(budget(state) != 0, "the taxes do not sum to zero")`,
      };
    });
  }
  return undefined;
}

function firstRoundedImbalance({ market }: Case, mechanism: Mechanism): number | undefined {
  for (const state of roundedRun(mechanism, market, DEFAULT_PRECISION)) {
    if (!isZero(mechanism.budget(market, state))) return state.n;
    if (state.n === lastStepOf(mechanism)) break;
    if (hasOverflowed(state)) throw new NoValueError("the memory is out of range");
  }
  return undefined;
}

export const budgetBalanceEveryStep: Claim = {
  id: "budget-balance-every-step",
  source: "along a run",
  statement: "the taxes sum to zero at every step that the mechanism takes",
  tex: String.raw`\sum_i t_i^{(n)} = 0 \quad \text{for } n = 1, 2, \dots`,
  hypotheses: `The first ${LEAST_STEPS} steps from any feasible start, or more if the memory or κ could hide a term for longer, at ${DEFAULT_PRECISION} digits, with each rounded state's taxes summed exactly. An imbalance counts only if the run repeats it with no rounding.`,
  role: "main",
  failures: {
    imbalance: "the taxes do not sum to zero, penalties apart",
    "penalty-kept": "the over-capacity penalty is refunded to nobody",
  },
  restsOn: ["budget-balance"],
  cases: SHORT_RUNS,
  check: (subject, mechanism, onlyViolations) => {
    if (!isRunnable(subject, mechanism)) return OUTSIDE;
    // Only an exact run can refute, and with other utilities it ends within a step or two.
    if (onlyViolations && !isQuadraticMarket(subject.market))
      return exactImbalance(subject, mechanism, lastStepOf(mechanism)) ?? OUTSIDE;
    const early = exactImbalance(subject, mechanism, STEPS_TRIED_EXACTLY);
    if (early) return early;
    try {
      const step = firstRoundedImbalance(subject, mechanism);
      if (step === undefined) return HOLDS;
      return (
        exactImbalance(subject, mechanism, step) ??
        undecided("a rounded run was out of balance, but could not be repeated exactly")
      );
    } catch (error) {
      if (error instanceof UncertifiedError) return undecided("a best response could not be certified");
      if (error instanceof NoValueError && !(error instanceof UndefinedTermError))
        return undecided("a number of the run went out of range");
      throw error;
    }
  },
  prove: proveBalanceEverywhere,
  suspects: imbalancedRuns,
};
