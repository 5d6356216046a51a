/** Why the jumps of the bids die out where the bids do not come loose. docs/claims.md has the two arguments. */

import { sumOf } from "../../arithmetic/field.js";
import { type Quotient, quotients, symbol } from "../../arithmetic/quotient.js";
import type { Proof, ProofStep } from "../../claims/claim.js";
import { meanBid, messageTerms, othersExcess, othersMeanBid, productIn, unitPrice } from "../equations.js";
import type { GoodView } from "../good-view.js";
import type { PaperMechanism } from "../mechanism.js";
import { paperGoodOfAnySize, vanishes } from "../proofs/symbolic-good.js";
import { bidsComeLoose } from "../reading.js";

const { add, sub, div, zero, integer } = quotients;
const product = productIn(quotients);
const [y, q, theta] = ["y", "q", "θ"].map((name) => symbol(name));

type View = GoodView<Quotient, string>;

const taxOf = (g: View, demand: Quotient, bid: Quotient): Quotient =>
  sumOf(quotients, messageTerms(g, "i", demand, bid));
const argued = (statement: string): ProofStep => ({ statement, status: "argued" });

function boundedByTheta(g: View): ProofStep[] {
  const jump = sub(q, meanBid(g));
  const pull = div(product(theta, unitPrice(g, "i"), add(y, othersExcess(g, "i"))), g.gamma);
  const saving = sub(taxOf(g, y, meanBid(g)), taxOf(g, y, q));
  const squares = add(product(sub(pull, jump), sub(pull, jump)), product(integer(2), theta, saving));
  return [
    vanishes(
      "For the jump d = q − p̄, and k = θ·w₋ᵢ·(y + E)/γ: k² − d² = (k − d)² + 2θ·(the tax that q saves against p̄)",
      sub(sub(product(pull, pull), product(jump, jump)), squares),
    ),
    argued("p̄ is a legal bid, so the best bid saves at least zero, and a jump is at most |k| ≤ θ·M·N·c/γ"),
    argued("By (3), Σθ²/κ tends to zero"),
  ];
}

function onlyFalling(g: View): ProofStep[] {
  const idle = { ...g, x: () => zero };
  const [jump, w] = [sub(q, meanBid(g)), unitPrice(g, "i")];
  const unitCost = div(product(w, add(sub(g.gamma, q), othersMeanBid(g, "i"))), g.gamma);
  const jumpCost = add(product(g.weight, jump, jump), div(product(jump, w, g.c), g.gamma));
  return [
    vanishes(
      "A demand y adds y·w₋ᵢ·(γ − q + p₋ᵢ)/γ to the tax",
      sub(sub(taxOf(g, y, q), taxOf(g, zero, q)), product(y, unitCost)),
    ),
    vanishes(
      "With no demand, the jump d = q − p̄ adds d²/κ + d·w₋ᵢ·c/γ to the tax",
      sub(sub(taxOf(idle, zero, q), taxOf(idle, zero, meanBid(g))), jumpCost),
    ),
    argued("The utility is a constant and M < γ, so every demand is zero from step 2; after that no jump is upward"),
    argued("The mean bid only falls, so all later jumps together come to at most N·M"),
  ];
}

export const proveSmallJumps =
  (conclusion: string) =>
  ({ reading }: PaperMechanism): Proof => {
    const g = paperGoodOfAnySize(reading);
    const ignoresUtility = reading.utility === "old" && reading.weight === "kappa";
    return {
      scope: ignoresUtility ? "every run with M < γ" : "every run",
      steps: [...(ignoresUtility ? onlyFalling(g) : boundedByTheta(g)), argued(conclusion)],
    };
  };

export const withoutLooseBids = ({ reading }: PaperMechanism): string | undefined =>
  bidsComeLoose(reading)
    ? undefined
    : "its only certificate needs the weight 1/κ, and the utility at the demand being chosen";
