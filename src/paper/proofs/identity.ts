import type { Circuit } from "../../arithmetic/circuit.js";
import type { Proof } from "../../claims/claim.js";
import { levelled, viewOfSize } from "../../claims/proofs/goods.js";
import { decisive, identity, proofOf } from "../../claims/proofs/steps.js";
import { type GoodView, inPaperLetters } from "../good-view.js";
import type { PaperMechanism } from "../mechanism.js";

/** A line of the paper that equates two polynomials. The variables in `level` are the same for all agents. */
export const proveSidesEqual = (
  { reading, definition }: PaperMechanism,
  scope: string,
  sidesOf: (g: GoodView<Circuit, string>) => readonly Circuit[],
  level: readonly string[] = [],
): Proof =>
  proofOf(scope, () => {
    const [left, right] = sidesOf(inPaperLetters(reading, levelled(viewOfSize(definition, "any", false), ...level)));
    return [decisive(identity("With N a symbol, the two sides are the same polynomial", left, right))];
  });
