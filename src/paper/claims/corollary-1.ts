import type { Claim } from "../../claims/claim.js";
import { proveSmallJumps } from "../certificates/small-jumps.js";
import type { PaperMechanism } from "../mechanism.js";
import { lemma8 } from "./lemma-8.js";

/** In the certificate against Lemma 8 each w has a limit, and the limits differ, so it serves here too. */
export const corollary1: Claim<PaperMechanism> = {
  ...lemma8,
  id: "corollary-1",
  source: "Corollary 1",
  statement: "if one agent's average bid has a limit, every other's has the same",
  tex: String.raw`w_{i,l}^{(n)} \to w^*_{i,l} \;\Rightarrow\; w_{j,l}^{(n)} \to w^*_{i,l}`,
  restsOn: ["lemma-8"],
  prove: proveSmallJumps("Each w_i − w_l is the θ-weighted mean of the jumps, so the w's have the same limits"),
};
