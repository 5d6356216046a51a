import type { Claim } from "../../claims/claim.js";
import { proveRationality } from "../../claims/proofs/stationary.js";
import { STATIONARY_HYPOTHESES } from "../../claims/support/stationary.js";
import { EFFICIENT } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";
import { individualRationality } from "./individual-rationality.js";

export const theorem2: Claim<PaperMechanism> = {
  ...EFFICIENT.apply(individualRationality),
  id: "theorem-2",
  source: "Theorem 2",
  statement: "at an efficient stationary profile, nobody is worse off than by staying out",
  hypotheses: `${STATIONARY_HYPOTHESES} Only efficient ones count: by (22), those where the w's on each good agree.`,
  amendments: [],
  prove: (mechanism) => proveRationality(mechanism, "level"),
};
