/** Why the jumps of the bids die out where the bids do not come loose. docs/claims.md has the two arguments. */

import { type Circuit, circuits, named, productOf as product } from "../../arithmetic/circuit.js";
import type { Proof, ProofStep } from "../../claims/claim.js";
import { type Symbolic, viewOfSize } from "../../claims/proofs/goods.js";
import { cited, condition, identity, proofOf } from "../../claims/proofs/steps.js";
import { meanBid, othersExcess, othersMeanBid, unitPrice } from "../equations.js";
import { type GoodView, inPaperLetters } from "../good-view.js";
import type { PaperMechanism } from "../mechanism.js";

const { add, sub, div, zero, integer } = circuits;
const [y, q] = [named("y"), named("q")];

/** What the mechanism's own step charges agent i for a demand and a bid. */
const stepTax =
  ({ statement }: PaperMechanism, view: Symbolic) =>
  (demand: Circuit, bid: Circuit): Circuit =>
    statement.step?.(view, "i", { y: demand, q: bid }) ?? zero;

const argued = (statement: string): ProofStep => ({ statement, status: "argued" });

function averaging({ definition, statement }: PaperMechanism, g: GoodView<Circuit, string>): ProofStep[] {
  const { kappa, nextTheta } = g;
  const [[start], [next]] = [statement.start(g, "i"), statement.next(g, "i", { y, q })];
  return [
    condition("The schedule is that of (3)", definition.schedule === "falling"),
    identity("w starts at the bid", start, g.p("i")),
    identity(
      "(κ + θ′)·w′ = κ·w + θ′·q",
      product(add(kappa, nextTheta), next),
      add(product(kappa, g.w("i")), product(nextTheta, q)),
    ),
    cited("So w is the θ-weighted mean of the bids, and lies in [0, M]", "induction", "extremes"),
  ];
}

function boundedByTheta(mechanism: PaperMechanism, g: GoodView<Circuit, string>): ProofStep[] {
  const taxOf = stepTax(mechanism, g);
  const jump = sub(q, meanBid(g));
  const pull = div(product(g.theta, unitPrice(g, "i"), add(y, othersExcess(g, "i"))), g.gamma);
  const saving = sub(taxOf(y, meanBid(g)), taxOf(y, q));
  const squares = add(product(sub(pull, jump), sub(pull, jump)), product(integer(2), g.theta, saving));
  return [
    identity(
      "For the jump d = q − p̄, and k = θ·w₋ᵢ·(y + E)/γ: k² − d² = (k − d)² + 2θ·(the tax that q saves against p̄)",
      sub(sub(product(pull, pull), product(jump, jump)), squares),
    ),
    cited(
      "p̄ is a legal bid, so the best bid saves at least zero. Hence |d| ≤ |k| ≤ θ·M·N·c/γ, and both d and d²/θ tend to zero",
      "extremes",
    ),
  ];
}

function onlyFalling(mechanism: PaperMechanism, g: GoodView<Circuit, string>): ProofStep[] {
  const taxOf = stepTax(mechanism, g);
  const idleTaxOf = stepTax(mechanism, { ...g, value: (name, j) => (name === "x" ? zero : g.value(name, j)) });
  const [jump, w] = [sub(q, meanBid(g)), unitPrice(g, "i")];
  const unitCost = div(product(w, add(sub(g.gamma, q), othersMeanBid(g, "i"))), g.gamma);
  const jumpCost = add(product(g.weight, jump, jump), div(product(jump, w, g.c), g.gamma));
  return [
    identity(
      "A demand y adds y·w₋ᵢ·(γ − q + p₋ᵢ)/γ to the tax",
      sub(sub(taxOf(y, q), taxOf(zero, q)), product(y, unitCost)),
    ),
    identity(
      "With no demand, the jump d = q − p̄ adds d²/κ + d·w₋ᵢ·c/γ to the tax",
      sub(sub(idleTaxOf(zero, q), idleTaxOf(zero, meanBid(g))), jumpCost),
    ),
    argued("The utility is a constant and M < γ, so every demand is zero from step 2; after that no jump is upward"),
    argued(
      "The mean bid only falls, so all later jumps together come to at most N·M. So d tends to zero, and Σd² is finite",
    ),
  ];
}

export const proveSmallJumps =
  (conclusion: string) =>
  (mechanism: PaperMechanism): Proof => {
    const { reading, definition } = mechanism;
    const g = inPaperLetters(reading, viewOfSize(definition, "any"));
    const ignoresUtility = reading.utility === "old" && reading.weight === "kappa";
    return proofOf(ignoresUtility ? "every run with M < γ" : "every run", () => [
      ...averaging(mechanism, g),
      ...(ignoresUtility ? onlyFalling : boundedByTheta)(mechanism, g),
      cited(conclusion, "toeplitz"),
    ]);
  };
