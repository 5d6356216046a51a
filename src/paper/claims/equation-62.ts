import type { Claim } from "../../claims/claim.js";
import { proveSmallJumps } from "../certificates/small-jumps.js";
import { falls, scoutFor, TREND_RULE } from "../certificates/trends.js";
import type { PaperMechanism } from "../mechanism.js";
import { lemma7 } from "./lemma-7.js";

/** A ratio that has no bound does not tend to zero, so the certificate against Lemma 7 serves. */
export const equation62: Claim<PaperMechanism> = {
  ...lemma7,
  id: "equation-62",
  source: "(62), in the proof of Lemma 7",
  statement: "the squared jumps of the bids, summed and divided by κ, tend to zero",
  tex: String.raw`\lim_{n \to \infty} \frac{\sum_{t=0}^{n-1} \sum_i \sum_l |p_{i,l}^{(t+1)} - \bar p_l^{(t)}|^2}{\kappa^{(n)}} = 0`,
  hypotheses: `Runs from any feasible start, with the mean bid of step 1 standing in for step 0. Only a certificate about the whole infinite run refutes. ${TREND_RULE}, for the ratio.`,
  restsOn: [],
  scout: scoutFor(falls("jumps"), "the ratio was not falling steadily", () => ({})),
  prove: proveSmallJumps("So the squared jumps, summed and divided by κ, tend to zero"),
};
