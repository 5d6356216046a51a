/** What the readers refuse for its size. docs/markets.md lists these, with those on numbers and on precision. */
export const MAX_MARKET_BYTES = 20_000_000;
export const MAX_REPORT_BYTES = 200_000_000;
export const MAX_PAIRS = 100_000;
export const MAX_FORMULA_LENGTH = 10_000;
export const MAX_DEPTH = 200;
/** The largest constant exponent in a formula. */
export const MAX_POWER = 1000;
/** Second derivatives are dense in the goods that one formula couples. */
export const MAX_COUPLED_GOODS = 32;
/** The values that YAML aliases may add: more than the largest legal market has. */
export const MAX_ALIASED_VALUES = 2_000_000;
