import type { Claim } from "../../claims/claim.js";
import { checkPayoffs, individualRationality as general } from "../../claims/individual-rationality.js";
import { proveRationality } from "../../claims/proofs/stationary.js";
import { STATIONARY_HYPOTHESES } from "../../claims/support/stationary.js";
import { STATIONARY_CANDIDATES } from "../generators/sources.js";
import { allLevel, EFFICIENT } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";

export const individualRationality: Claim<PaperMechanism> = {
  ...general,
  source: "Definition 3",
  hypotheses: `${STATIONARY_HYPOTHESES} Definition 3 asks this of every stationary profile, so all count; Theorem 2 speaks only of those where the w's agree.`,
  restsOn: ["equal-prices", "equation-34", "equation-33"],
  amendments: [EFFICIENT],
  cases: STATIONARY_CANDIDATES,
  check: checkPayoffs(({ state }) =>
    allLevel(state.memory.w)
      ? ""
      : " The w's differ here, so this is outside Theorem 2 as stated, though within Definition 3.",
  ),
  prove: (mechanism) => proveRationality(mechanism, "reachable"),
};
