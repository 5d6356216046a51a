import type { Claim } from "../../claims/claim.js";
import { individualRationality } from "../../claims/individual-rationality.js";
import { proveOptOut } from "../../claims/proofs/opt-out.js";
import { EFFICIENT } from "../../claims/support/hypotheses.js";
import { STATIONARY_HYPOTHESES } from "../../claims/support/stationary.js";

export const theorem2: Claim = {
  ...EFFICIENT.apply(individualRationality),
  id: "theorem-2",
  source: "Theorem 2",
  statement: "at an efficient stationary profile, nobody is worse off than by staying out",
  hypotheses: `${STATIONARY_HYPOTHESES} Only efficient ones count: by (22), those where the w's on each good agree.`,
  amendments: [],
  prove: (mechanism) => proveOptOut(mechanism, "equal w's"),
};
