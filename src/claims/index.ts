import { allocationConverges } from "./allocation-converges.js";
import { budgetBalance } from "./budget-balance.js";
import { budgetBalanceEveryStep } from "./budget-balance-every-step.js";
import type { Claim } from "./claim.js";
import { convergence } from "./convergence.js";
import { individualRationality } from "./individual-rationality.js";
import { limitKkt } from "./limit-kkt.js";
import { stationaryOptimal } from "./stationary-optimal.js";
import { taxDefined } from "./tax-defined.js";
/** The claims that any mechanism can be asked, in the order of the reports. */
export const GENERAL_CLAIMS: readonly Claim[] = [
  taxDefined,
  budgetBalance,
  budgetBalanceEveryStep,
  individualRationality,
  stationaryOptimal,
  limitKkt,
  convergence,
  allocationConverges,
];
