/** A run that cannot go on, because its step or its memory divides by zero where every tax has a value. */

import { ifExact } from "../../arithmetic/field.js";
import { onceEach } from "../../arithmetic/once.js";
import { evaluatePolynomial } from "../../arithmetic/polynomial.js";
import { type Quotient, quotients, symbol } from "../../arithmetic/quotient.js";
import { isPositive, ONE, toDouble, ZERO } from "../../arithmetic/rational.js";
import { rationalRoots } from "../../arithmetic/roots.js";
import type { Case } from "../../market/state.js";
import { LETTERS, PARAMETERS } from "../../mechanism/definition/syntax.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { evaluatorOf } from "../../mechanism/statement.js";
import { termArithmetic } from "../../mechanism/taxes.js";
import { viewOf, withAlikeMerged } from "../../mechanism/view.js";
import { type Violation, violated } from "../claim.js";
import { stepHasValue } from "../proofs/divisors.js";
import { taxableGoodsOf } from "../proofs/goods.js";
import { isComplete, proofOf } from "../proofs/steps.js";
import { MOST_STEPS } from "../proofs/suspects.js";
import { exactRun } from "../support/exact-run.js";
import { derivation } from "../support/work.js";

export const NO_STEP = { "step-undefined": "the run cannot go on, since a step divides by zero" };

const STEPS_TRIED = 12;

const hasEveryStep = onceEach((mechanism: Mechanism): boolean =>
  isComplete(proofOf("", () => taxableGoodsOf(mechanism).map(stepHasValue))),
);

/** Under a constant schedule κ = n·θ, so the roots of the divisors say at which later steps one is zero. */
function lastStepToTry({ market, state }: Case, { definition, algebra }: Mechanism): number {
  if (definition.schedule !== "constant") return STEPS_TRIED;
  const roots = market.goods.flatMap(({ members }, good) => {
    const view = viewOf(termArithmetic, market, state, good);
    const known = new Map(PARAMETERS.map((name) => [LETTERS[name], quotients.of(view[name])]));
    known.set(LETTERS.kappa, quotients.mul(quotients.of(state.theta), symbol("n")));
    return (["step", "next"] as const)
      .flatMap((form) => algebra(form, members.length).divisors)
      .map(({ polynomial }) => evaluatePolynomial(quotients, polynomial, (name) => known.get(name) as Quotient))
      .flatMap(({ numerator }) => rationalRoots(numerator) ?? []);
  });
  return Math.max(STEPS_TRIED, ...roots.filter((root) => root.d === 1n && root.lte(MOST_STEPS)).map(toDouble));
}

export function undefinedStep(subject: Case, mechanism: Mechanism): Violation | undefined {
  if (hasEveryStep(mechanism)) return undefined;
  const { market } = subject;
  const { step, memory } = mechanism.definition;
  const evaluate = evaluatorOf(mechanism.definition);
  const moving = [...(step ? [step] : []), ...memory.map(({ next }) => next)];
  for (const state of exactRun(subject, mechanism, lastStepToTry(subject, mechanism))) {
    for (const [good, { name, capacity, members }] of market.goods.entries()) {
      // No divisor holds an agent's variable, so one agent with none but zeros can stand for all.
      const merged = withAlikeMerged(viewOf(termArithmetic, market, state, good), [[...members.keys()]]);
      const view = { ...merged, value: () => ZERO };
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
