/** The saved formats. Types, the readers' checks and the JSON Schemas all come from these definitions. */

import { z } from "zod";
import { exactSchema, marketDocumentSchema, pastSchema, stateSchema } from "../market/document-schema.js";
import { definitionSchema } from "../mechanism/definition/schema.js";

const count = z.int().nonnegative();
const counts = z.record(z.string(), count);
const workTable = z.object({
  title: z.string(),
  columns: z.array(z.string()),
  rows: z.array(z.array(z.string())),
  marked: z.tuple([count, count]).optional().describe("The row and column of the offending number"),
});

const loosening = {
  tolerance: z.number().optional().describe("The relative error that an implementation was allowed"),
  digits: count.optional().describe("The digits to which it was allowed to round"),
};

export const counterexampleSchema = z.object({
  formatVersion: z.literal(1),
  claim: z.string(),
  reading: z.string(),
  definition: definitionSchema.optional().describe("The mechanism, unless it is a built-in reading"),
  failure: z.string().describe("Which of the claim's ways of failing this is"),
  title: z.string(),
  claimed: z.string().describe("What should have happened"),
  observed: z.string().describe("What happened instead"),
  amount: exactSchema.optional().describe("The size of the violation"),
  diagnosis: z.string().optional().describe("A reading or a known mistake that gives the same results"),
  cause: z
    .enum([
      "wrong-equation",
      "rounding",
      "single-precision",
      "small-errors",
      "stopped-early",
      "local-maximum",
      "extreme-scale",
      "key-order",
      "earlier-request",
      "names",
    ])
    .optional()
    .describe("Why an implementation's reply is wrong"),
  ...loosening,
  exact: z.boolean().optional().describe("Whether an implementation's taxes were allowed no tolerance"),
  ofImplementation: z
    .boolean()
    .optional()
    .describe("Whether the case is about an implementation, which replay then needs"),
  market: marketDocumentSchema,
  state: stateSchema,
  past: pastSchema.optional(),
  work: z.array(workTable),
});

const sensitivity = z.object({
  trend: z.enum(["stays", "grows", "fades", "goes", "unknown"]),
  exponent: z.number().optional().describe("The amount varies as this power of the factor"),
  trials: z.array(
    z.object({
      factor: z.string(),
      outcome: z.enum(["violated", "holds", "outside", "undecided"]),
      amount: z.string().optional(),
    }),
  ),
});

const witness = counterexampleSchema.extend({
  file: z
    .string()
    .regex(/^counterexamples\/[\w.+=-]+\.json$/)
    .describe("Relative to the report's folder"),
  rank: z.array(z.number()).describe("Of several shards' witnesses, the least is the unsharded run's"),
  sensitivity: sensitivity.optional().describe("The same case with the mechanism's constants pushed by each factor"),
  threshold: z.record(z.string(), z.number().nullable()).optional().describe("Where along a run the failure sets in"),
  python: z.object({ check: z.string(), thetas: z.array(exactSchema).optional() }).optional(),
});

const proof = z.object({
  scope: z.string(),
  steps: z.array(
    z.object({
      statement: z.string(),
      status: z.enum(["checked", "failed", "argued", "cited", "inapplicable"]),
      remainder: z.string().optional(),
      cites: z.array(z.string()).optional().describe("The textbook facts that the step takes as known"),
    }),
  ),
  smt: z.string().optional().describe("The algebra of the checked steps as SMT-LIB; each check must be unsat"),
});

const cause = z.enum(["misprint", "slip in a proof", "missing hypothesis", "fault of the mechanism", "undetermined"]);

const mend = z.object({
  cause,
  smallest: z
    .array(z.array(z.string()))
    .describe("Each smallest set of changes under which no counterexample was found"),
  unsupported: z
    .array(z.string())
    .optional()
    .describe("A set that spares the mechanism and leaves no counterexample, but too few cases in favour"),
  untestable: z
    .object({ changes: z.array(z.string()), why: z.string() })
    .optional()
    .describe("A set under which no case could refute the claim, and no proof is complete"),
  behindMisprint: z
    .object({ changes: z.array(z.string()), cause })
    .optional()
    .describe("The corrections that remove the first counterexample, and the cause of those that then remain"),
  cases: count.describe("The cases drawn for each set"),
});

const result = z.object({
  claim: z.string(),
  reading: z.string(),
  verdict: z.enum(["proved", "unrefuted", "refuted", "inconclusive"]),
  cases: count.describe("Cases that met the hypotheses and were decided"),
  requested: count,
  generated: count,
  violations: count,
  undecided: counts.describe("Cases that met the hypotheses but were not decided, by reason"),
  classes: counts.describe("The decided cases, by kind"),
  measures: z.record(z.string(), counts).describe("For each figure, how often it had each value, to two digits"),
  counterexample: witness.optional(),
  otherCounterexamples: z.array(witness).describe("One for each further way in which the claim fails"),
  worstCase: witness.optional(),
  proof: proof.optional(),
  mend: mend.optional(),
  irrefutable: z.string().optional().describe("Why no case could have refuted the claim"),
  note: z.string().optional(),
});

const claimInfo = z.object({
  id: z.string(),
  source: z.string(),
  statement: z.string(),
  tex: z.string(),
  hypotheses: z.string(),
  role: z.enum(["main", "step", "variant"]),
  failures: z.array(z.string()),
  restsOn: z.array(z.string()),
});

export const reportSchema = z.object({
  formatVersion: z.literal(1),
  command: z.enum(["audit", "check"]),
  version: z.string().describe("Of mechcheck"),
  seed: z.int(),
  runs: count.optional(),
  shard: z.object({ index: z.int().positive(), count: z.int().positive() }).optional(),
  partial: z.boolean().describe("Whether the run ended before all the cases asked for were tried"),
  stopped: z.string().optional().describe("Why, if so"),
  implementation: z
    .object({
      name: z.string(),
      replayWith: z.array(z.string()),
      ...loosening,
      loosened: z.string().optional().describe("The same, in words"),
    })
    .optional(),
  mechanisms: z
    .array(z.object({ reading: z.string(), definition: definitionSchema.optional() }))
    .optional()
    .describe("The readings that came from files"),
  claims: z.array(claimInfo),
  results: z.array(result),
  corpus: z
    .array(z.object({ file: z.string(), claim: z.string(), reading: z.string(), status: z.enum(["fails", "fixed"]) }))
    .optional(),
});

export type Counterexample = z.infer<typeof counterexampleSchema>;
export type Witness = z.infer<typeof witness>;
export type Sensitivity = z.infer<typeof sensitivity>;
export type Mend = z.infer<typeof mend>;
export type ClaimResult = z.infer<typeof result>;
export type Verdict = ClaimResult["verdict"];
export type ClaimInfo = z.infer<typeof claimInfo>;
export type Report = z.infer<typeof reportSchema>;
