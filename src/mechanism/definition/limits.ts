/** What a definition is refused for, by its size. docs/mechanisms.md lists these. */
export const LIMITS = {
  fileBytes: 200_000,
  formulaLength: 4000,
  /** Operators and brackets, one inside another. A flat sum of n terms counts as n. */
  nesting: 200,
  /** Sums in one formula, one inside another. */
  sumDepth: 4,
  exponent: 16,
  memoryVariables: 8,
  lets: 100,
  /** `let`s, each using the next. */
  letDepth: 12,
  taxTerms: 100,
  /** The rest are of a formula once it is multiplied out. */
  monomials: 5000,
  degree: 64,
  digits: 3000,
} as const;
