import { NoValueError } from "../arithmetic/field.js";
import { ONE } from "../arithmetic/rational.js";
import { type Claim, HOLDS, violated } from "./claim.js";
import { FOUR_AGENTS } from "./support/hypotheses.js";
import { ALL_STATES } from "./support/sources.js";
import { derivation } from "./support/work.js";

export const taxDefined: Claim = {
  id: "tax-defined",
  source: "(2), (11), footnote 1",
  statement: "every agent's tax has a value whenever each good has at least three agents",
  tex: String.raw`|\mathcal A_l| > 2 \;\Rightarrow\; t_{i,l} \in \mathbb R`,
  hypotheses: "Any legal profile of any market.",
  role: "main",
  failures: { "division-by-zero": "the tax divides by zero" },
  amendments: [FOUR_AGENTS],
  cases: ALL_STATES,
  check: ({ market, state }, mechanism) => {
    for (const [good, { name, members }] of market.goods.entries()) {
      try {
        mechanism.goodTaxes(market, state, good);
      } catch (error) {
        if (!(error instanceof NoValueError)) throw error;
        return violated("division-by-zero", ONE, () => ({
          sentence: `With ${members.length} agents on ${name}, the fifth and ninth terms of (11) are an empty sum divided by N − 3 = ${members.length - 3}.`,
          work: [
            derivation("The fifth term of (11)", [
              ["agents N", `${members.length}`],
              ["sum over three distinct other agents, of whom there are two", "0"],
              ["divisor (N − 1)²·γ·(N − 3)", "0"],
              ["the term", "0/0"],
            ]),
          ],
          python: `try:\n    rebate_terms(state, ${good}, 0)\n    defined = True\nexcept ZeroDivisionError:\n    defined = False\nrequire(len(members[${good}]) > 2 and not defined, "(11) divides by zero")`,
        }));
      }
    }
    return HOLDS;
  },
};
