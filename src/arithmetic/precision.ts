/** Significant digits of the dynamics and of the solver. */
export const DEFAULT_PRECISION = 50;
/** The solver works at up to thirteen times the digits asked for, and its time grows faster than their square. */
export const MAX_PRECISION = 900;
