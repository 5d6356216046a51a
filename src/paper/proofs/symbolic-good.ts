/** Goods whose numbers are symbols, for running the literal equations as algebra. */

import { formatQuotient, type Quotient } from "../../arithmetic/quotient.js";
import type { ProofStep } from "../../claims/claim.js";
import { goodOfAnySize, goodOfSize } from "../../mechanism/algebra/symbols.js";
import { type GoodView, inPaperLetters } from "../good-view.js";
import type { Reading } from "../reading.js";

export const paperGoodOfSize = (reading: Reading, size: number): GoodView<Quotient> =>
  inPaperLetters(reading, goodOfSize(size));

export const paperGoodOfAnySize = (reading: Reading): GoodView<Quotient, string> =>
  inPaperLetters(reading, goodOfAnySize());

/** The step "this is identically zero", decided by expanding it. */
export function vanishes(statement: string, value: Quotient): ProofStep {
  return value.numerator.size === 0
    ? { statement, status: "checked" }
    : { statement, status: "failed", remainder: formatQuotient(value) };
}
