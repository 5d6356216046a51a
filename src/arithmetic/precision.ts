/** Significant digits of the dynamics and of the solver. */
export const DEFAULT_PRECISION = 50;
/** decimal.js cannot take logarithms much past 1000 digits, guard digits included. */
export const MAX_PRECISION = 900;
