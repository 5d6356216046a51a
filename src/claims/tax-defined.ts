import { ifExact, NoValueError } from "../arithmetic/field.js";
import { isPositive, ONE } from "../arithmetic/rational.js";
import type { Market } from "../market/market.js";
import { excessDemand, type State } from "../market/state.js";
import type { Term } from "../mechanism/definition/definition.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { evaluatorOf } from "../mechanism/statement.js";
import { termArithmetic } from "../mechanism/taxes.js";
import { viewOf, withAlikeMerged } from "../mechanism/view.js";
import { type Claim, HOLDS, violated } from "./claim.js";
import { statesWithoutTax } from "./proofs/divisor-roots.js";
import { proveTaxDefined } from "./proofs/divisors.js";
import { ALL_STATES } from "./support/sources.js";
import { derivation } from "./support/work.js";

function undefinedTerms({ definition }: Mechanism, market: Market, state: State, good: number): Term[] {
  const { tax, threeTax, subsidy, penalty } = definition;
  // No divisor holds an agent's variable, so one agent can stand for all.
  const view = withAlikeMerged(viewOf(termArithmetic, market, state, good), [[...state.x[good].keys()]]);
  const evaluate = evaluatorOf(definition);
  const isOver = isPositive(excessDemand(market, state.x, good));
  return [...(state.x[good].length === 3 ? [...threeTax, subsidy] : tax), isOver ? penalty : undefined]
    .filter((term) => term !== undefined)
    .filter(({ syntax }) => ifExact(() => evaluate(syntax, view, 0)) === undefined);
}

export const taxDefined: Claim = {
  id: "tax-defined",
  source: "any profile",
  statement: "every agent's tax has a value whenever each good has at least three agents",
  tex: String.raw`|\mathcal A_l| > 2 \;\Rightarrow\; t_{i,l} \in \mathbb R`,
  hypotheses: "Any legal profile of any market.",
  role: "main",
  failures: { "division-by-zero": "the tax divides by zero" },
  cases: ALL_STATES,
  check: ({ market, state }, mechanism) => {
    for (const [good, { name, members }] of market.goods.entries()) {
      try {
        mechanism.goodTaxes(market, state, good);
      } catch (error) {
        if (!(error instanceof NoValueError)) throw error;
        return violated("division-by-zero", ONE, () => {
          const terms = undefinedTerms(mechanism, market, state, good);
          return {
            sentence: `With ${members.length} agents on ${name}, ${terms.map((term) => term.name).join(" and ")} divide${terms.length === 1 ? "s" : ""} by zero.`,
            work: [
              derivation("The terms that have no value", [
                ["agents N", `${members.length}`],
                ...terms.map(({ name: term, text }) => [`${term}: ${text}`, "a divisor is 0"] as const),
              ]),
            ],
            python: `try:\n    [tax(state, ${good}, i) for i in others(${good})], subsidy(state, ${good})\n    defined = True\nexcept ZeroDivisionError:\n    defined = False\nrequire(len(members[${good}]) > 2 and not defined, "the tax divides by zero")`,
          };
        });
      }
    }
    return HOLDS;
  },
  prove: proveTaxDefined,
  suspects: statesWithoutTax,
};
