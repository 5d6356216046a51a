/**
 * The market format, for editors. The reader itself is market.ts. A property in properties/readers.test.ts holds the two
 * equal, but for what a schema cannot see: whether names match, what a formula means, and the size of a quoted number.
 */
import { z } from "zod";
import { FAMILIES, type FamilyName } from "../market/families.js";
import { TYPOGRAPHIC_MINUS } from "./written-number.js";

const MINUS = `[${TYPOGRAPHIC_MINUS.source.slice(1, -1)}-]`;
const DECIMAL = String.raw`\s*(?:\+|${MINUS})?[.,]?[0-9][0-9.,\s'’]*(?:[eE](?:\+|${MINUS})?[0-9]+)?\s*`;
const ZERO = "[^1-9eE/]*(?:[eE/].*)?$";
const NEGATIVE = String.raw`\s*${MINUS}[0.,]*[1-9](?!.*/\s*${MINUS})`;

/** A number, or one in quotes whose text passes the lookaheads. */
const numeric = (id: string, bare: z.ZodType, lookaheads = ""): z.ZodType =>
  z
    .union([bare, z.string().regex(new RegExp(`^${lookaheads}${DECIMAL}(?:/${DECIMAL})?$`))])
    .meta({ id, description: "Read exactly as written: 0.1, 1e-30, 3/7" });

const ABOVE_ZERO = `(?!${NEGATIVE})(?!${ZERO})`;
const number = numeric("number", z.number());
const zero = numeric("zero", z.literal(0), `(?=${ZERO})`);
const notNegative = numeric("notNegative", z.number().min(0), `(?!${NEGATIVE})`);
const positive = numeric("positive", z.number().gt(0), ABOVE_ZERO);

const text = z.string().regex(/\S/);
const name = z.union([text, z.number(), z.boolean()]).meta({ id: "name" });
const formula = z.union([text, z.number()]);
const table = z.record(z.string(), z.record(z.string(), notNegative)).describe("{ agent: { good: number } }");

const COEFFICIENTS: Record<FamilyName, { a: z.ZodType; b: z.ZodType }> = {
  linear: { a: number, b: zero.nullish() },
  quadratic: { a: number, b: notNegative },
  log: { a: notNegative, b: notNegative },
  exponential: { a: notNegative, b: notNegative },
  power: { a: notNegative, b: numeric("upToOne", z.number().gt(0).max(1), ABOVE_ZERO) },
  isoelastic: { a: notNegative, b: notNegative },
};

const terms = Object.entries(COEFFICIENTS).map(([family, coefficients]) => {
  const anyCase = family.replace(/./g, (letter) => `[${letter}${letter.toUpperCase()}]`);
  return z
    .strictObject({
      family: z.union([z.literal(family), z.string().regex(new RegExp(String.raw`^\s*${anyCase}\s*$`))]),
      ...coefficients,
    })
    .describe(FAMILIES[family as FamilyName].formula);
});

const requested = z.array(name).meta({ uniqueItems: true });

export const marketSchema = z.strictObject({
  $schema: z.unknown().optional(),
  formatVersion: numeric("version", z.literal(1), ABOVE_ZERO).nullish(),
  description: z.unknown().optional(),
  goods: z
    .array(
      z.strictObject({
        name,
        capacity: notNegative,
        recipient: name.nullish().describe("Who receives Q if the good has three agents"),
      }),
    )
    .min(1),
  agents: z
    .array(
      z.union([
        z.strictObject({ name, goods: requested, utility: formula.describe("A concave formula in the agent's goods") }),
        z.strictObject({
          name,
          goods: requested.nullish(),
          utility: z
            .record(z.string(), z.union([...terms, formula]))
            .describe("For each good, a family term or a formula in x"),
        }),
      ]),
    )
    .min(1),
  parameters: z
    .strictObject({
      gamma: positive.nullish(),
      epsilon: numeric("belowOne", z.number().gt(0).lt(1), ABOVE_ZERO).nullish(),
      maxPrice: positive.nullish().describe("M, the highest legal bid"),
      theta: formula.nullish().describe("The step size, as a formula in n; or a number, for a constant schedule"),
    })
    .nullish(),
  start: z.strictObject({ x: table.nullish(), p: table.nullish() }).nullish(),
});
