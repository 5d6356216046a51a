import { InputError } from "../market/input-error.js";
import { suggestName } from "../market/nearest-name.js";
import { BUDGET_IDENTITIES } from "./appendix/budget-identities.js";
import { equation33 } from "./appendix/equation-33.js";
import { equation34 } from "./appendix/equation-34.js";
import { equation57 } from "./appendix/equation-57.js";
import { equation70 } from "./appendix/equation-70.js";
import { lemma6 } from "./appendix/lemma-6.js";
import { lemma7 } from "./appendix/lemma-7.js";
import { lemma8 } from "./appendix/lemma-8.js";
import { budgetBalance } from "./budget-balance.js";
import { budgetBalanceEveryStep } from "./budget-balance-every-step.js";
import type { Claim } from "./claim.js";
import { convergence } from "./convergence.js";
import { convergenceRegular } from "./convergence-regular.js";
import { equalPrices } from "./equal-prices.js";
import { individualRationality } from "./individual-rationality.js";
import { limitKkt } from "./limit-kkt.js";
import { marginalPrice, marginalPriceWithCorners } from "./marginal-price.js";
import { equation23, rebateIndependence } from "./rebate-independence.js";
import { slackness, slacknessWithCorners } from "./slackness.js";
import { taxDefined } from "./tax-defined.js";

/** Every claim, in the order of the reports. The command line, replay and the property tests all read this list. */
export const CLAIMS: readonly Claim[] = [
  taxDefined,
  budgetBalance,
  budgetBalanceEveryStep,
  rebateIndependence,
  equalPrices,
  slackness,
  marginalPrice,
  individualRationality,
  limitKkt,
  convergence,
  convergenceRegular,
  equation23,
  equation33,
  equation34,
  ...BUDGET_IDENTITIES,
  lemma6,
  equation57,
  lemma7,
  equation70,
  lemma8,
  slacknessWithCorners,
  marginalPriceWithCorners,
];

export function claimById(id: string): Claim {
  const claim = CLAIMS.find((candidate) => candidate.id === id);
  if (!claim)
    throw new InputError(
      `Unknown claim "${id}". ${suggestName(
        id,
        CLAIMS.map((known) => known.id),
      )}`,
    );
  return claim;
}
