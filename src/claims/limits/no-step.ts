/** A run that cannot go on, because its step or its memory divides by zero where every tax has a value. */

import { ifExact } from "../../arithmetic/field.js";
import { onceEach } from "../../arithmetic/once.js";
import { isPositive, ONE, ZERO } from "../../arithmetic/rational.js";
import type { Case } from "../../market/state.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { evaluatorOf } from "../../mechanism/statement.js";
import { termArithmetic } from "../../mechanism/taxes.js";
import { viewOf, withAlikeMerged } from "../../mechanism/view.js";
import { type Violation, violated } from "../claim.js";
import { stepHasValue } from "../proofs/divisors.js";
import { taxableGoodsOf } from "../proofs/goods.js";
import { isComplete, proofOf } from "../proofs/steps.js";
import { exactRun } from "../support/exact-run.js";
import { derivation } from "../support/work.js";

export const NO_STEP = { "step-undefined": "the run cannot go on, since a step divides by zero" };

const STEPS_TRIED = 12;

const hasEveryStep = onceEach((mechanism: Mechanism): boolean =>
  isComplete(proofOf("", () => taxableGoodsOf(mechanism).map(stepHasValue))),
);

export function undefinedStep(subject: Case, mechanism: Mechanism): Violation | undefined {
  if (hasEveryStep(mechanism)) return undefined;
  const { market } = subject;
  const { step, memory } = mechanism.definition;
  const evaluate = evaluatorOf(mechanism.definition);
  const moving = [...(step ? [step] : []), ...memory.map(({ next }) => next)];
  for (const state of exactRun(subject, mechanism, STEPS_TRIED)) {
    for (const [good, { name, capacity, members }] of market.goods.entries()) {
      // No divisor holds an agent's variable, so one agent and one choice can stand for all.
      const view = withAlikeMerged(viewOf(termArithmetic, market, state, good), [[...members.keys()]]);
      const terms = moving.filter(({ syntax }) => !ifExact(() => evaluate(syntax, view, 0, { y: ZERO, q: ZERO })));
      if (terms.length === 0 || !isPositive(capacity) || !ifExact(() => mechanism.goodTaxes(market, state, good)))
        continue;
      return violated("step-undefined", ONE, () => ({
        state,
        sentence: `At step ${state.n}, with ${members.length} agents on ${name}, every tax has a value, but there is no next step: a divisor is zero in ${terms.map(({ path }) => path.join(".")).join(" and ")}.`,
        work: [
          derivation(
            "The formulas that have no value",
            terms.map(({ path, text }) => [`${path.join(".")}: ${text}`, "a divisor is 0"] as const),
          ),
        ],
        python: `require(feasible(start), "the start is feasible")\ns = run_to(${state.n})\ntry:\n    step_cost(s, ${good}, 0, F(0), F(0)), next_memory(s, ${good}, 0, F(0), F(0))\n    defined = True\nexcept ZeroDivisionError:\n    defined = False\nrequire(not defined, "the step divides by zero")`,
      }));
    }
  }
  return undefined;
}
