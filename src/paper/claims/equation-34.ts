import { sumOf } from "../../arithmetic/field.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { isZero } from "../../arithmetic/rational.js";
import { type Claim, HOLDS, OUTSIDE, violated } from "../../claims/claim.js";
import { derivation, memberName } from "../../claims/support/work.js";
import { sizeLess } from "../equations.js";
import { STATIONARY_CANDIDATES } from "../generators/sources.js";
import type { GoodView } from "../good-view.js";
import { exactView, rebateOf } from "../good-view.js";
import { isLevel } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";
import { proveSidesEqual } from "../proofs/identity.js";

/** (34) with (35): −w·x₋ᵢ */
function claimedRebate<T, I>(g: GoodView<T, I>, i: I): T {
  const { mul, div, neg } = g.field;
  return neg(mul(g.w(i), div(g.sum([i], g.x), sizeLess(g, 1))));
}

export const equation34: Claim<PaperMechanism> = {
  id: "equation-34",
  source: "(34), in the proof of Theorem 2",
  statement: "when bids and their averages agree, the rebate is the price times the others' mean demand",
  tex: String.raw`\phi^*_{i,l} = -w^*_l\, x^*_{-i,l}`,
  hypotheses: "Any good with at least four agents, equal bids and equal w's, as at an efficient stationary profile.",
  role: "step",
  failures: { "sides-differ": "the two sides differ" },
  cases: STATIONARY_CANDIDATES,
  check: (subject, mechanism) => {
    const { market, state } = subject;
    const goods = [...market.goods.keys()].filter(
      (good) => state.p[good].length > 3 && isLevel(state.p[good]) && isLevel(state.memory.w[good]),
    );
    if (goods.length === 0) return OUTSIDE;
    for (const good of goods) {
      for (const [slot, tax] of mechanism.goodTaxes(market, state, good).members.entries()) {
        const rebate = rebateOf(subject, mechanism, { good, slot }, tax);
        const claimed = claimedRebate(exactView(subject, mechanism, good), slot);
        if (isZero(rebate.sub(claimed))) continue;
        return violated("sides-differ", rebate.sub(claimed), () => ({
          sentence: `The rebate of ${memberName(market, good, slot)} is ${formatBriefly(rebate)} by (11), and ${formatBriefly(claimed)} by (34).`,
          work: [
            derivation("The two sides of (34)", [
              ["φ", rebate],
              ["−w·x₋ᵢ", claimed],
              ["difference", rebate.sub(claimed)],
            ]),
          ],
          python: `x, w = state["x"][${good}], state["w"][${good}]\nrequire(sum(rebate_terms(state, ${good}, ${slot})) != -w[0] * (sum(x) - x[${slot}]) / (len(x) - 1), "the sides differ")`,
        }));
      }
    }
    return HOLDS;
  },
  prove: (mechanism) =>
    proveSidesEqual(
      mechanism,
      "Every N ≥ 4, at equal bids and equal w's",
      (g) => [sumOf(g.field, mechanism.equations.rebateTerms(g, "i")), claimedRebate(g, "i")],
      ["p", "w"],
    ),
};
