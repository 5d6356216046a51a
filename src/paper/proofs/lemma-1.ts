/** The parts of Lemma 1 that are true, and the line (23) of its proof. They speak of the paper's w and φ. */
import { circuits, named } from "../../arithmetic/circuit.js";
import { sumOf } from "../../arithmetic/field.js";
import type { Proof } from "../../claims/claim.js";
import { type Symbolic, subsidyOf, taxableGoodsOf, taxOf } from "../../claims/proofs/goods.js";
import { demandSlope, equalBids, noPenalty, proveAtStationary, pullOf } from "../../claims/proofs/stationary.js";
import { cited, forEach, identity, proofOf, type Steps } from "../../claims/proofs/steps.js";
import { SELF } from "../../mechanism/algebra/symbols.js";
import { unitPrice } from "../equations.js";
import { inPaperLetters } from "../good-view.js";
import type { PaperMechanism } from "../mechanism.js";

const { sub, div } = circuits;

export const proveSlackness = (mechanism: PaperMechanism): Proof =>
  proveAtStationary(mechanism, "reachable", function* (profiles): Steps {
    yield* equalBids(profiles);
    yield* forEach(profiles.goods, function* (good): Steps {
      const view = profiles.viewOf(good, "any");
      const g = inPaperLetters(mechanism.reading, view);
      const price = (j: string) => unitPrice(g, j);
      yield identity("k is w₋ᵢ/γ", pullOf(good, view), div(price(SELF), view.gamma));
      yield identity("the w₋ᵢ's have the same sum as the w's", g.sum([], price), g.sum([], g.w));
    });
    yield cited(
      "If X ≠ c, and the common bid can move in the direction of X − c, then every k is zero; so is the sum of the w's, and so is each",
      "first-order",
    );
  });

export const proveMarginalPrice = (mechanism: PaperMechanism): Proof =>
  proveAtStationary(mechanism, "reachable", function* (profiles): Steps {
    yield* noPenalty(profiles);
    yield* equalBids(profiles);
    yield* forEach(profiles.goods, function* (good): Steps {
      const view = profiles.viewOf(good, "equal");
      const price = unitPrice(inPaperLetters(mechanism.reading, view), SELF);
      yield identity("at equal bids the marginal tax is w₋ᵢ", demandSlope(good, view), price);
    });
    yield cited("So U′ is at most w₋ᵢ unless the demand is c, and at least w₋ᵢ unless it is 0", "first-order");
  });

export function proveRebateIndependence(mechanism: PaperMechanism): Proof {
  const goods = taxableGoodsOf(mechanism).filter((good) => !subsidyOf(good, good.view));
  return proofOf("every profile of every good that has a φ", () =>
    forEach(goods, function* (good): Steps {
      const rebateAt = (view: Symbolic) =>
        sub(
          taxOf(good, view),
          sumOf(circuits, mechanism.equations.ownTerms(inPaperLetters(mechanism.reading, view), SELF)),
        );
      const { view } = good;
      const moved: Symbolic = { ...view, value: (name, j) => (j === SELF ? named(`${name}′`) : view.value(name, j)) };
      yield identity(
        "φ stays the same when the agent's own x, p and w take any other values",
        rebateAt(moved),
        rebateAt(view),
      );
    }),
  );
}
