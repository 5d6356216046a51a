/** The shape of a mechanism file. The JSON Schema comes from this; a property holds the reader to it. */

import { z } from "zod";
import { type DefinitionDocument, PAYEES, SCHEDULES, UTILITIES } from "./document.js";

const formula = z.union([z.string(), z.number()]);
const tax = z.union([formula, z.record(z.string(), formula)]).describe("A formula, or named terms that add up");

export const definitionSchema = z.strictObject({
  $schema: z.string().optional(),
  formatVersion: z.literal(1).optional(),
  name: z.string().min(1).optional().describe("What reports give as the reading; by default the file's name"),
  description: z.string().optional(),
  schedule: z.enum(SCHEDULES).optional().describe("falling: θ falls to zero. constant: every step has the θ of step 1"),
  utility: z
    .enum(UTILITIES)
    .optional()
    .describe("Whether a step takes the utility at the demand chosen, or at the old one"),
  price: z.string().optional().describe("The variable that should tend to the multiplier; by default p"),
  memory: z
    .record(z.string(), z.strictObject({ start: formula, next: formula }))
    .optional()
    .describe("Further variables for each agent and good"),
  let: z.record(z.string(), formula).optional().describe("Named formulas; name[i] has a value for each agent"),
  tax,
  penalty: formula.optional().describe("Added to the tax of each agent with x > 0, when X > c"),
  three: z
    .strictObject({
      tax: tax.optional(),
      subsidy: formula.optional().describe("Added to the recipient's tax"),
      to: z
        .enum(PAYEES)
        .optional()
        .describe("outsiders: the subsidy is split equally among the agents outside the good"),
    })
    .optional()
    .describe("For a good with three agents"),
  step: formula.optional().describe("What agent i takes from its utility when it chooses its next demand y and bid q"),
}) as unknown as z.ZodType<DefinitionDocument>;
