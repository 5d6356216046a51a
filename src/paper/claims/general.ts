/** The claims that any mechanism can be asked, as the paper makes them: where it does, and what its proofs use. */

import { budgetBalance } from "../../claims/budget-balance.js";
import { budgetBalanceEveryStep } from "../../claims/budget-balance-every-step.js";
import type { Claim } from "../../claims/claim.js";
import { taxDefined } from "../../claims/tax-defined.js";
import { FOUR_AGENTS } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";

/** A general claim's amendments, if it had any, would know nothing of the paper. */
const ofPaper = ({ amendments: _, ...claim }: Claim): Claim<PaperMechanism> => claim;

export const paperTaxDefined: Claim<PaperMechanism> = {
  ...ofPaper(taxDefined),
  source: "(2), (11), footnote 1",
  amendments: [FOUR_AGENTS],
};

export const paperBudgetBalance: Claim<PaperMechanism> = {
  ...ofPaper(budgetBalance),
  source: "Theorem 3",
  restsOn: ["equation-38", "equation-39", "equation-40", "equation-41", "equation-42", "equation-44"],
};

export const paperBudgetBalanceEveryStep: Claim<PaperMechanism> = {
  ...ofPaper(budgetBalanceEveryStep),
  source: "(P1), Theorem 3, along (15)",
};
