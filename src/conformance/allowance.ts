/** How far an implementation's numbers may be from the right ones. */
import { decimalExponent } from "../arithmetic/number-text.js";
import { isZero, powerOfTen, type Rational } from "../arithmetic/rational.js";

export interface Allowance {
  /** Whether taxes are allowed no error at all. */
  readonly exact?: boolean;
  /** The relative error of the arithmetic or the optimiser, where it is more than that of doubles. */
  readonly tolerance?: number;
  /** The significant digits, or decimal places, to which the numbers were rounded when they were written. */
  readonly digits?: number;
  /** The relative rounding of the state itself, which a trace has and a request has not. */
  readonly inputs?: number;
}

/** The error allowed by default, as a share of the terms that cancel: some 10⁴ roundings of a double. */
export const DOUBLE_SLACK = 1e-12;
export const SINGLE_EPSILON = 2 ** -23;

export const slackOf = ({ tolerance = 0, inputs = 0 }: Allowance): number => Math.max(DOUBLE_SLACK, tolerance, inputs);

/** The spacing of the numbers in the coarsest arithmetic that could meet the tolerance: doubles, singles, or between. */
export const epsilonOf = ({ tolerance = 0 }: Allowance): number =>
  tolerance <= DOUBLE_SLACK ? Number.EPSILON : Math.min(SINGLE_EPSILON, tolerance / 50);

/** One unit in the last place that this number can have kept. Decimal places count only if it has no more of them. */
export function lastPlace(value: Rational, { digits }: Allowance): number {
  if (digits === undefined) return 0;
  const significant = isZero(value) ? 0 : 10 ** (decimalExponent(value) + 1 - digits);
  return Math.max(significant, value.mul(powerOfTen(digits)).d === 1n ? 10 ** -digits : 0);
}

/** Why these do not go together, if they do not. `name` spells an option as its user does. */
export function problemWith(
  { exact, tolerance, digits }: Allowance,
  name: (option: string) => string,
): string | undefined {
  if (tolerance !== undefined && !(typeof tolerance === "number" && tolerance >= DOUBLE_SLACK && tolerance < 1))
    return `${name("tolerance")} is a relative error from the default of 1e-12 to below 1, such as 1e-4; not ${tolerance}.`;
  if (digits !== undefined && !(Number.isInteger(digits) && digits >= 1 && digits <= 1000))
    return `${name("digits")} must be a whole number from 1 to 1000, not ${digits}.`;
  if (exact && tolerance !== undefined)
    return `${name("exact")} allows no error, and ${name("tolerance")} allows some. Give one of them.`;
  return undefined;
}

export const toleranceText = (tolerance: number): string => tolerance.toExponential();

/** The words that stand beside each verdict of a loosened check. */
export function describeLoosening({ tolerance, digits }: Allowance): string | undefined {
  const parts = [
    tolerance !== undefined && `a relative error of ${toleranceText(tolerance)} (--tolerance)`,
    digits !== undefined && `rounding to ${digits} digits (--digits)`,
  ].filter(Boolean);
  return parts.length > 0 ? `LOOSENED: this check allows ${parts.join(" and ")}, so smaller faults pass.` : undefined;
}
