/** Each proof's algebra as a file for an SMT solver, which shares no code with the prover. */
import type { Report } from "../search/result.js";
import { labelOf } from "../search/witness.js";

export const proofScripts = ({ results }: Report): { file: string; text: string }[] =>
  results.flatMap(({ claim, reading, proof }) => {
    const label = labelOf(claim, reading);
    const header = `; ${label}: each check asks for a case against one step, so every answer must be unsat.`;
    return proof?.smt ? [{ file: `proofs/${label}.smt2`, text: `${header}\n${proof.smt}` }] : [];
  });
