import { ifExact } from "../arithmetic/field.js";
import { formatBriefly } from "../arithmetic/number-text.js";
import { isZero } from "../arithmetic/rational.js";
import { isFeasible } from "../market/state.js";
import { type Claim, HOLDS, OUTSIDE, violated } from "./claim.js";
import { imbalancedStates, proveBalance } from "./proofs/balance.js";
import { isTaxable } from "./support/pairs.js";
import { FEASIBLE_STATES } from "./support/sources.js";
import { taxTables } from "./support/work.js";

export const budgetBalance: Claim = {
  id: "budget-balance",
  source: "feasible profiles",
  statement: "the taxes sum to zero whenever demand is within capacity",
  tex: String.raw`\sum_{i \in \mathcal A_l} x_{i,l} \le c_l \;\;\forall l \;\Rightarrow\; \sum_i t_i = 0`,
  hypotheses: "Any feasible profile that some history of bids produces. The sum must be an exact zero.",
  role: "main",
  failures: {
    imbalance: "the taxes do not sum to zero, however large γ is",
    "imbalance-over-gamma": "the taxes are off by a multiple of 1/γ",
  },
  cases: FEASIBLE_STATES,
  check: (subject, mechanism) => {
    const { market, state } = subject;
    if (!isTaxable(subject, mechanism) || !isFeasible(market, state.x)) return OUTSIDE;
    const budget = mechanism.budget(market, state);
    if (isZero(budget)) return HOLDS;
    // Doubling γ halves a multiple of 1/γ.
    const doubled = { ...market, parameters: { ...market.parameters, gamma: market.parameters.gamma.mul(2) } };
    const fades = ifExact(() => mechanism.budget(doubled, state))
      ?.mul(2)
      .equals(budget);
    return violated(fades ? "imbalance-over-gamma" : "imbalance", budget, () => ({
      sentence: `At step ${state.n}, with demand within capacity, the taxes sum to ${formatBriefly(budget)}.`,
      work: taxTables(subject, mechanism),
      python:
        'require(feasible(state), "demand is within capacity")\nrequire(budget(state) != 0, "the taxes do not sum to zero")',
    }));
  },
  prove: proveBalance,
  suspects: imbalancedStates,
};
