import { budgetBalance } from "../../claims/budget-balance.js";
import { budgetBalanceEveryStep } from "../../claims/budget-balance-every-step.js";
import type { Claim } from "../../claims/claim.js";
import { convergence } from "../../claims/convergence.js";
import { individualRationality } from "../../claims/individual-rationality.js";
import { limitKkt } from "../../claims/limit-kkt.js";
import { taxDefined } from "../../claims/tax-defined.js";
import { InputError } from "../../market/input-error.js";
import { suggestName } from "../../market/nearest-name.js";
import { BUDGET_IDENTITIES } from "./budget-identities.js";
import { convergenceRegular } from "./convergence-regular.js";
import { corollary1 } from "./corollary-1.js";
import { equalPrices } from "./equal-prices.js";
import { equation33 } from "./equation-33.js";
import { equation34 } from "./equation-34.js";
import { equation56 } from "./equation-56.js";
import { equation57 } from "./equation-57.js";
import { equation62 } from "./equation-62.js";
import { equation70 } from "./equation-70.js";
import { equation77 } from "./equation-77.js";
import { lemma6 } from "./lemma-6.js";
import { lemma7 } from "./lemma-7.js";
import { lemma8 } from "./lemma-8.js";
import { marginalPrice, marginalPriceWithCorners } from "./marginal-price.js";
import { equation23, rebateIndependence } from "./rebate-independence.js";
import { slackness, slacknessWithCorners } from "./slackness.js";
import { stationaryLimit } from "./stationary-limit.js";
import { theorem2 } from "./theorem-2.js";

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
  theorem2,
  limitKkt,
  convergence,
  convergenceRegular,
  stationaryLimit,
  equation23,
  equation33,
  equation34,
  ...BUDGET_IDENTITIES,
  lemma6,
  equation56,
  equation57,
  equation62,
  lemma7,
  equation70,
  lemma8,
  corollary1,
  equation77,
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
