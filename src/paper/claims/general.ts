/** The general claims about taxes and stationary profiles, as the paper makes them: where it does, and what its proofs use. */

import { budgetBalance } from "../../claims/budget-balance.js";
import { budgetBalanceEveryStep } from "../../claims/budget-balance-every-step.js";
import type { Claim } from "../../claims/claim.js";
import { checkPayoffs, individualRationality } from "../../claims/individual-rationality.js";
import { proveRationality } from "../../claims/proofs/stationary.js";
import { stationaryOptimal } from "../../claims/stationary-optimal.js";
import { taxDefined } from "../../claims/tax-defined.js";
import { STATIONARY_CANDIDATES } from "../generators/sources.js";
import { allLevel, EFFICIENT, FOUR_AGENTS, INTERIOR_BIDS, STATIONARY_HYPOTHESES } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";

export const paperTaxDefined: Claim<PaperMechanism> = {
  ...taxDefined,
  source: "(2), (11), footnote 1",
  amendments: [FOUR_AGENTS],
};

export const paperBudgetBalance: Claim<PaperMechanism> = {
  ...budgetBalance,
  source: "Theorem 3",
  restsOn: ["equation-38", "equation-39", "equation-40", "equation-41", "equation-42", "equation-44"],
  amendments: [],
};

export const paperBudgetBalanceEveryStep: Claim<PaperMechanism> = {
  ...budgetBalanceEveryStep,
  source: "(P1), Theorem 3, along (15)",
  amendments: [],
};

export const paperRationality: Claim<PaperMechanism> = {
  ...individualRationality,
  source: "Definition 3",
  hypotheses: `${STATIONARY_HYPOTHESES} Definition 3 asks this of every stationary profile, so all count; Theorem 2 speaks only of those where the w's agree.`,
  restsOn: ["equal-prices", "equation-34", "equation-33"],
  amendments: [EFFICIENT],
  cases: STATIONARY_CANDIDATES,
  suspects: undefined,
  check: checkPayoffs(({ state }) =>
    allLevel(state.memory.w)
      ? ""
      : " The w's differ here, so this is outside Theorem 2 as stated, though within Definition 3.",
  ),
  prove: (mechanism) => proveRationality(mechanism, "reachable"),
};

export const theorem2: Claim<PaperMechanism> = {
  ...EFFICIENT.apply(paperRationality),
  id: "theorem-2",
  source: "Theorem 2",
  statement: "at an efficient stationary profile, nobody is worse off than by staying out",
  hypotheses: `${STATIONARY_HYPOTHESES} Only efficient ones count: by (22), those where the w's on each good agree.`,
  amendments: [],
  prove: (mechanism) => proveRationality(mechanism, "level"),
};

/** At rest, (20) and (21) are the conditions (75) and (76) for an optimum. */
export const paperStationaryOptimal: Claim<PaperMechanism> = {
  ...stationaryOptimal,
  source: "(P2), read with Lemma 1",
  hypotheses: `${STATIONARY_HYPOTHESES} The profile is at rest, with w = p, and each good has a multiplier below M. The paper does not state this as a result: (P2) calls an optimal allocation an efficient stationary profile, and for demands within capacity (20) and (21) would imply it.`,
  restsOn: ["equal-prices", "slackness", "marginal-price"],
  amendments: [INTERIOR_BIDS],
  cases: STATIONARY_CANDIDATES,
  suspects: undefined,
};
