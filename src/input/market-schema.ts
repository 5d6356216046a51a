/** The market format, for editors. The reader itself is market.ts; a property holds the two in agreement. */
import { z } from "zod";
import { FAMILIES, FAMILY_NAMES } from "../market/families.js";

const number = z.union([z.number(), z.string()]).describe("Read exactly as written: 0.1, 1e-30, 3/7");
const name = z.union([z.string().min(1), z.number()]);
const table = z.record(z.string(), z.record(z.string(), number)).describe("{ agent: { good: number } }");
const formula = z.union([z.string(), z.number()]);

const term = z.strictObject({
  family: z
    .enum(FAMILY_NAMES)
    .describe(FAMILY_NAMES.map((family) => `${family}: ${FAMILIES[family].formula}`).join("; ")),
  a: number,
  b: number.optional(),
});

export const marketSchema = z.strictObject({
  $schema: z.string().optional(),
  formatVersion: z.literal(1).optional(),
  description: z.string().optional(),
  goods: z
    .array(
      z.strictObject({
        name,
        capacity: number,
        recipient: name.optional().describe("Who receives Q if the good has three agents"),
      }),
    )
    .min(1),
  agents: z
    .array(
      z.strictObject({
        name,
        goods: z.array(name).optional().describe("May be left out where the utility is given good by good"),
        utility: z
          .union([formula, z.record(z.string(), z.union([term, formula]))])
          .describe("A concave formula in the agent's goods; or, for each good, a family term or a formula in x"),
      }),
    )
    .min(1),
  parameters: z
    .strictObject({
      gamma: number.optional(),
      epsilon: number.optional(),
      maxPrice: number.optional().describe("M, the highest legal bid"),
      theta: z.string().optional().describe("The step size, as a formula in n"),
    })
    .optional(),
  start: z.strictObject({ x: table.optional(), p: table.optional() }).optional(),
});
