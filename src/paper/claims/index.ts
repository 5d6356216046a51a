import type { Claim } from "../../claims/claim.js";
import type { PaperMechanism } from "../mechanism.js";
import { BUDGET_IDENTITIES } from "./budget-identities.js";
import { allocationConverges, convergence } from "./convergence.js";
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
import { paperBudgetBalance, paperBudgetBalanceEveryStep, paperTaxDefined } from "./general.js";
import { individualRationality } from "./individual-rationality.js";
import { lemma6 } from "./lemma-6.js";
import { lemma7 } from "./lemma-7.js";
import { lemma8 } from "./lemma-8.js";
import { limitKkt } from "./limit-kkt.js";
import { marginalPrice, marginalPriceWithCorners } from "./marginal-price.js";
import { equation23, rebateIndependence } from "./rebate-independence.js";
import { slackness, slacknessWithCorners } from "./slackness.js";
import { stationaryLimit } from "./stationary-limit.js";
import { paperStationaryOptimal } from "./stationary-optimal.js";
import { theorem2 } from "./theorem-2.js";

/** Every claim that a reading of the paper is asked, in the order of the reports. */
export const PAPER_CLAIMS: readonly Claim<PaperMechanism>[] = [
  paperTaxDefined,
  paperBudgetBalance,
  paperBudgetBalanceEveryStep,
  rebateIndependence,
  equalPrices,
  slackness,
  marginalPrice,
  individualRationality,
  theorem2,
  paperStationaryOptimal,
  limitKkt,
  convergence,
  convergenceRegular,
  allocationConverges,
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
