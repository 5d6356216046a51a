/** Each proof's algebra as a file for an SMT solver, which shares no code with the prover. */
import type { Report } from "../search/result.js";
import { labelOf } from "../search/witness.js";

/** After a push, z3 turns to its procedure for real polynomials only if it is told to. Other solvers may ignore this. */
const HINT = "(set-option :combined_solver.solver2_timeout 1)";

export const proofScripts = ({ results }: Report): { file: string; text: string }[] =>
  results.flatMap(({ claim, reading, proof }) => {
    const label = labelOf(claim, reading);
    const header = `; ${label}: each check asks for a case against one step, so every answer must be unsat.`;
    return proof?.smt ? [{ file: `proofs/${label}.smt2`, text: [header, HINT, proof.smt].join("\n") }] : [];
  });
