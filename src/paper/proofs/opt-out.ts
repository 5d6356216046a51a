import { sumOf } from "../../arithmetic/field.js";
import { type Quotient, quotients, symbol } from "../../arithmetic/quotient.js";
import type { Proof } from "../../claims/claim.js";
import { penalty, sizeLess, sumOverPairs } from "../equations.js";
import type { GoodView } from "../good-view.js";
import type { PaperMechanism } from "../mechanism.js";
import { paperGoodOfAnySize, paperGoodOfSize, vanishes } from "./symbolic-good.js";

const { add, mul, div, zero, integer } = quotients;

export const withEqualBids = <I>(g: GoodView<Quotient, I>): GoodView<Quotient, I> => ({ ...g, p: () => symbol("p") });

/** Individual rationality: an agent who asks for nothing, at the common bid, pays at most zero. */
export function proveOptOut(mechanism: PaperMechanism, averages: "any w" | "equal w's" = "any w"): Proof {
  const { reading, equations } = mechanism;
  const atRest = <I>(g: GoodView<Quotient, I>): GoodView<Quotient, I> =>
    withEqualBids(averages === "any w" ? g : { ...g, w: () => symbol("w") });
  const g = atRest(paperGoodOfAnySize(reading));
  const products = div(
    sumOverPairs(g, "i", (j, k) => mul(g.x(j), g.w(k))),
    mul(sizeLess(g, 1), sizeLess(g, 2)),
  );
  const three = atRest(paperGoodOfSize(reading, 3));
  const threeProducts = div(
    three.sum([], (j) => three.sum([j], (k) => mul(three.x(j), three.w(k)))),
    integer(2),
  );
  const optedOut = { ...g, x: (j: string): Quotient => (j === "i" ? zero : g.x(j)) };
  return {
    scope: `every N and ${averages}, at equal bids`,
    steps: [
      { statement: "At a stationary profile the bids on each good are equal", status: "argued" },
      vanishes(
        `At equal bids, for every N ≥ 4 and ${averages}: φ = −Σ x_j·w_k / ((N − 1)(N − 2)), over j ≠ k, both other than i`,
        add(sumOf(quotients, equations.rebateTerms(g, "i")), products),
      ),
      ...(reading.three !== "rebate"
        ? [
            vanishes(
              `At equal bids, for ${averages}: Q = −Σ x_j·w_k / 2, over j ≠ k`,
              add(equations.subsidy(three), threeProducts),
            ),
          ]
        : []),
      vanishes(
        "With no demand, at the common bid, the first three terms of (2) are zero",
        sumOf(quotients, equations.ownTerms(optedOut, "i")),
      ),
      vanishes("With no demand there is no penalty", penalty(quotients, symbol("ε"), false, true)),
      {
        statement: "x and w are not negative, so opting out pays at least zero; by (17), so does staying",
        status: "argued",
      },
    ],
  };
}
