import type { Claim } from "../../claims/claim.js";
import type { PaperMechanism } from "../mechanism.js";
import { equation33 } from "./equation-33.js";
import { equation70 } from "./equation-70.js";
import {
  paperBudgetBalance,
  paperBudgetBalanceEveryStep,
  paperRationality,
  paperStationaryOptimal,
  paperTaxDefined,
  theorem2,
} from "./general.js";
import { BUDGET_IDENTITIES, equation34 } from "./identities.js";
import { equalPrices, marginalPrice, marginalPriceWithCorners, slackness, slacknessWithCorners } from "./lemma-1.js";
import { lemma6 } from "./lemma-6.js";
import { corollary1, equation62, lemma7, lemma8 } from "./lemmas-7-and-8.js";
import { equation77, stationaryLimit } from "./limit-profile.js";
import { equation23, rebateIndependence } from "./rebate-independence.js";
import { convergenceRegular, paperAllocation, paperConvergence, paperLimitKkt } from "./theorem-4.js";
import { equation56, equation57 } from "./upsilon.js";

/** Every claim that a reading of the paper is asked, in the order of the reports. */
export const PAPER_CLAIMS: readonly Claim<PaperMechanism>[] = [
  paperTaxDefined,
  paperBudgetBalance,
  paperBudgetBalanceEveryStep,
  rebateIndependence,
  equalPrices,
  slackness,
  marginalPrice,
  paperRationality,
  theorem2,
  paperStationaryOptimal,
  paperLimitKkt,
  paperConvergence,
  convergenceRegular,
  paperAllocation,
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
