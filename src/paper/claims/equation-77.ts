import { formatBriefly } from "../../arithmetic/number-text.js";
import { isZero, ZERO } from "../../arithmetic/rational.js";
import { type Claim, violated } from "../../claims/claim.js";
import { largestBy } from "../../claims/support/pairs.js";
import { derivation, memberName } from "../../claims/support/work.js";
import { othersExcess } from "../equations.js";
import { exactView } from "../good-view.js";
import type { PaperMechanism } from "../mechanism.js";
import { atLimitProfiles, EXACT_OPTIMA, LIMIT_HYPOTHESES } from "./limit-profile.js";

function checkEquation77(withOwnDemand: boolean): Claim<PaperMechanism>["check"] {
  return atLimitProfiles((limit, mechanism, good, price) => {
    const g = exactView(limit, mechanism, good);
    const worst = largestBy(
      limit.state.x[good].map((demand, slot) => {
        const excess = othersExcess(g, slot).add(withOwnDemand ? demand : ZERO);
        return { slot, demand, excess, amount: price.mul(excess).div(g.gamma) };
      }),
    );
    if (!worst || isZero(worst.amount)) return undefined;
    const { slot, demand, excess, amount } = worst;
    return violated("product-not-zero", amount, () => ({
      sentence: `There, for ${memberName(limit.market, good, slot)}, the product in (77) is ${formatBriefly(amount)}. Its sum leaves out the agent's own demand, ${formatBriefly(demand)}, which both Υ and (76) have.`,
      work: [
        derivation("The product in (77)", [
          ["w", price],
          ["the others' demand − c", excess],
          ["their product, over γ", amount],
        ]),
      ],
      python: `product = price * others_excess(state, l, ${slot}) / gamma\nrequire(product != 0, f"the product in (77) is {product}")`,
    }));
  });
}

export const equation77: Claim<PaperMechanism> = {
  id: "equation-77",
  source: "(77), in the proof of Theorem 4",
  statement: "at the limit, the price times the others' excess demand is zero",
  tex: String.raw`w^*_l\, \frac{\sum_{j \ne i} x^*_{j,l} - c_l}{\gamma} = 0`,
  hypotheses: LIMIT_HYPOTHESES,
  role: "step",
  failures: { "product-not-zero": "the sum omits the agent's own demand" },
  amendments: [
    {
      id: "own-demand",
      text: "the sum in (77) includes the agent's own demand, which makes it (76)",
      kind: "misprint",
      apply: (claim) => ({ ...claim, check: checkEquation77(true) }),
    },
  ],
  cases: EXACT_OPTIMA,
  check: checkEquation77(false),
};
