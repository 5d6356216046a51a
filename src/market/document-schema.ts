/** The saved forms of markets and states. */

import { z } from "zod";
import type { MarketDocument, StateDocument } from "./document.js";

export const exactSchema = z.string().describe("An exact decimal, or a/b");
const table = z.record(z.string(), z.record(z.string(), exactSchema)).describe("{ agent: { good: number } }");

export const marketDocumentSchema = z.object({
  goods: z.array(z.object({ name: z.string(), capacity: exactSchema, recipient: z.string().optional() })),
  agents: z.array(
    z.object({
      name: z.string(),
      goods: z.array(z.string()),
      utility: z.union([
        z.string(),
        z.record(z.string(), z.object({ family: z.string(), a: exactSchema, b: exactSchema.optional() })),
      ]),
    }),
  ),
  parameters: z.object({ gamma: exactSchema, epsilon: exactSchema, maxPrice: exactSchema, theta: z.string() }),
  start: z.object({ x: table, p: table }),
}) as z.ZodType<MarketDocument>;

export const stateSchema = z
  .object({
    n: z.int().positive(),
    theta: exactSchema,
    kappa: exactSchema,
    nextTheta: exactSchema,
    x: table,
    p: table,
  })
  .catchall(table)
  .describe("Beside x and p, a table for each memory variable") as unknown as z.ZodType<StateDocument>;

export const pastSchema = z
  .array(z.object({ theta: exactSchema, x: table, p: table }))
  .describe("Legal messages at the earlier steps, which produce the state");
