import { type Decimal, decimals } from "../arithmetic/decimal.js";
import { compile, type Formula, formatFormula } from "../arithmetic/expression.js";
import { MAX_EXPONENT } from "../arithmetic/number-text.js";
import { InputError } from "../market/input-error.js";
import { variablesOf } from "../market/recognise.js";
import { parseFormula } from "./formula.js";
import { quoted } from "./spot.js";

const NEAR_STEPS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 15, 20, 30, 50, 100, 200, 500, 1e3, 1e4, 1e5, 1e6];
const FAR_STEPS = ["1e100", "1e200"];

/** Why the formula plainly breaks (3), if it does. Samples can only show a breach; they cannot rule one out. */
function breachOf({ expression }: Formula): string | undefined {
  const real = decimals(40);
  const theta = compile(real, expression);
  const at = (n: number | string): Decimal => theta([real.zero.plus(n)]);
  const summable = "its sum κ stays bounded";
  for (const n of NEAR_STEPS) {
    const [here, next] = [at(n), at(n + 1)];
    if (!here.isFinite() || here.lte(0))
      return `at n = ${n} it is ${here.toSignificantDigits(6)}, and not a positive number`;
    if (Math.abs(here.e) > MAX_EXPONENT)
      return n === 1 ? `at n = 1 it is outside the limit of 10^±${MAX_EXPONENT}` : summable;
    if (next.gte(here)) return `it does not fall from n = ${n} to n = ${n + 1}`;
  }
  const [far, farther] = FAR_STEPS.map(at);
  if (far.lt(0) || farther.lt(0)) return "it turns negative";
  // Cancellation can leave no digits this far out, as in log(1 + 1/n); then nothing is plain.
  if (!far.gt(0) || !farther.gt(0)) return at(1e12).times(1e6).lt(at(1e6).times(0.3)) ? summable : undefined;
  if (farther.gt(far.times(0.999))) return "it does not tend to zero";
  // Between these steps n·θ halves for 1/(n·ln n), whose sum diverges, and quarters for 1/(n·ln²n), whose sum does not.
  return farther.times(FAR_STEPS[1]).lt(far.times(FAR_STEPS[0]).times(0.3)) ? summable : undefined;
}

const STEP_NAME = new Map([["n", 0]]);
/** A stream of requests repeats one schedule. */
let latest: Formula | undefined;

/** Reads θ as a formula in n. Throws an error to which the caller adds the place. */
export function parseSchedule(text: string): Formula {
  if (latest?.text === text) return latest;
  const formula = parseFormula(text, STEP_NAME);
  // Whether a constant will do depends on the mechanism.
  const isLevel = variablesOf(formula.expression).size === 0 && compile(decimals(40), formula.expression)([]).gt(0);
  if (!isLevel) requireFalling(formula);
  latest = formula;
  return formula;
}

export function requireFalling(formula: Formula): void {
  const breach = breachOf(formula);
  const text = formatFormula(formula, ["n"]);
  if (breach)
    throw new InputError(
      `the step size ${quoted(text)} breaks (3): ${breach}. θ must be positive and fall to zero, with a sum that grows without bound, like 1/n.`,
    );
}
