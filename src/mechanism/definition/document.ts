/** A mechanism as a file holds it. */

export const SCHEDULES = ["falling", "constant"] as const;
export const UTILITIES = ["chosen", "old"] as const;
export const PAYEES = ["recipient", "outsiders"] as const;

/** One formula, or named terms that add up. */
export type TaxDocument = string | Record<string, string>;

/** The keys are explained in docs/mechanisms.md. */
export interface DefinitionDocument {
  name?: string;
  description?: string;
  schedule?: (typeof SCHEDULES)[number];
  utility?: (typeof UTILITIES)[number];
  price?: string;
  memory?: Record<string, { start: string; next: string }>;
  let?: Record<string, string>;
  tax: TaxDocument;
  penalty?: string;
  three?: { tax?: TaxDocument; subsidy?: string; to?: (typeof PAYEES)[number] };
  step?: string;
}
