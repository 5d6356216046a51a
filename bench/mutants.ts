/** The share of the example definitions' mutants that the search refutes, and those that survive. docs/search.md has the rule. */
import { builderOf, type Claim, checkCase } from "../src/claims/claim.js";
import { GENERAL_CLAIMS } from "../src/claims/index.js";
import { isComplete } from "../src/claims/proofs/steps.js";
import { readMechanismFile } from "../src/input/mechanism-file.js";
import type { Case } from "../src/market/state.js";
import type { Definition, Term } from "../src/mechanism/definition/definition.js";
import { requireSolvable } from "../src/mechanism/definition/solvable.js";
import { partsOf } from "../src/mechanism/definition/syntax.js";
import { literalOf, type Mechanism, mechanismOf } from "../src/mechanism/mechanism.js";
import { attemptProof, caseOfLead } from "../src/search/attempt.js";
import { drawBatch } from "../src/search/batch.js";
import { MUTATIONS, type Mutant, mutantsOf } from "./mutations.js";

const EXAMPLES = ["redesigned", "intended"];
const SEED = 1;

const FATES = ["refuted", "proved", "open"] as const;
type Fate = (typeof FATES)[number];

/** By the claim's proof, and the cases that a default audit tries, up to the first that the literal equations confirm. */
function fateOf(claim: Claim, mechanism: Mechanism): Fate {
  const refutes = (subject: Case): boolean =>
    checkCase(claim, subject, mechanism, true).kind === "violated" &&
    checkCase(claim, subject, literalOf(mechanism)).kind === "violated";
  const { proof, leads } = attemptProof(claim, mechanism);
  const { runs, batch: size } = claim.cases;
  // A proved claim still gets a few cases, since a counterexample to it would expose the prover.
  const most = isComplete(proof) ? Math.ceil(runs / 100) : runs;
  for (let batch = 0; batch * size < most; batch++) {
    const plan = { seed: SEED, batch, size: Math.min(size, most - batch * size) };
    for (const build of drawBatch(claim.cases, builderOf(claim.cases, mechanism), plan)) {
      if (!refutes(build().value)) continue;
      if (isComplete(proof)) throw new Error(`${claim.id} is both proved and refuted under ${mechanism.name}.`);
      return "refuted";
    }
  }
  if (leads.some((lead) => refutes(caseOfLead(claim, mechanism, lead)))) return "refuted";
  return isComplete(proof) ? "proved" : "open";
}

const uses = (definition: Definition, term: Term | undefined, changed: Term): boolean =>
  term === changed ||
  (term !== undefined &&
    partsOf(term.syntax).some(
      (part) => part.kind === "let" && uses(definition, definition.lets.get(part.name), changed),
    ));

/** Whether the claim reads the formula at all. One that does not has the original's verdict. */
function reads({ id, cases }: Claim, definition: Definition, changed: Term): boolean {
  const { tax, threeTax, subsidy, penalty, step, memory } = definition;
  const [taxes, moves] = [[...tax, ...threeTax, subsidy, penalty], step ? [step] : [...tax, ...threeTax]];
  const own = cases.subject === "state" ? taxes : id.startsWith("budget") ? [...taxes, ...moves] : moves;
  const remembered = memory.flatMap(({ start, next }) => [start, next]);
  return [...own, ...remembered].some((term) => uses(definition, term, changed));
}

/** Most mutants upset the budget, and that shows at the first case. */
const CLAIMS = GENERAL_CLAIMS.toSorted((a, b) => Number(b.id === "budget-balance") - Number(a.id === "budget-balance"));

/** With the claim that refutes it, or those that are left open. */
function fateOfMutant({ document, term }: Mutant, original: Definition, kept: readonly Claim[]): [Fate, string[]] {
  const mutant = mechanismOf(document);
  requireSolvable(mutant.definition);
  const open: string[] = [];
  for (const claim of kept.filter((each) => reads(each, original, term))) {
    const fate = fateOf(claim, mutant);
    if (fate === "refuted") return [fate, [claim.id]];
    if (fate === "open") open.push(claim.id);
  }
  return [open.length > 0 ? "open" : "proved", open];
}

/** With MUTANTS set to a regular expression, only those whose label matches it are tried, and the refuted are listed too. */
export async function mutantTable(): Promise<void> {
  const only = process.env.MUTANTS;
  for (const name of EXAMPLES) {
    const original = mechanismOf(await readMechanismFile(`fixtures/mechanisms/${name}.yaml`));
    const mutants = mutantsOf(original.definition).filter(({ label }) => new RegExp(only ?? "").test(label));
    if (mutants.length === 0) continue;
    const kept = CLAIMS.filter((claim) => fateOf(claim, original) === "proved");
    console.log(`\n${name} itself is proved to keep ${kept.map(({ id }) => id).join(", ")}.\n`);
    const fates = mutants.map((mutant) => {
      const [fate, ids] = fateOfMutant(mutant, original.definition, kept);
      if (only || fate !== "refuted") console.log(`- ${[fate, ...ids].join(" ")}: ${mutant.label}`);
      return fate;
    });
    console.log(
      `\n| ${name} | mutants | ${FATES.join(" | ")} | share refuted |\n|${" --- |".repeat(FATES.length + 3)}`,
    );
    for (const kind of [...MUTATIONS, "all"]) {
      const own = fates.filter((_, at) => kind === "all" || mutants[at].kind === kind);
      const counts = FATES.map((fate) => own.filter((each) => each === fate).length);
      const share = (100 * counts[0]) / Math.max(1, own.length);
      console.log(`| ${[kind, own.length, ...counts, `${share.toFixed(0)}%`].join(" | ")} |`);
    }
  }
}
