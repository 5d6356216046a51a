/** A state carries its own step sizes. A reader expects the market beside it to name the same. */

import { constant, expressions, type Formula, variable } from "../arithmetic/expression.js";
import { isNegative, isZero, type Rational } from "../arithmetic/rational.js";
import type { Case } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { caseOf, sheetOf } from "./sheet.js";

/** θ = scale/(n + shift) */
function shiftedHarmonic(scale: Rational, shift: Rational): Formula {
  const { add, sub, div } = expressions;
  const steps = isZero(shift) ? variable(0) : (isNegative(shift) ? sub : add)(variable(0), constant(shift.abs()));
  return { expression: div(constant(scale), steps) };
}

/**
 * The case in a market whose schedule has the first two step sizes of its history: with the later sizes from that schedule
 * too, and then with them as they are.
 */
export function withOwnSchedule(found: Case, mechanism: Mechanism): Case[] {
  const sheet = sheetOf(found);
  const { earlier, theta, nextTheta, n } = sheet.sizes;
  const under = (schedule: Formula, sizes = sheet.sizes): Case | never[] =>
    caseOf({ ...sheet, sizes, parameters: { ...sheet.parameters, theta: schedule } }, mechanism, "state") ?? [];
  if (!earlier) return [];
  if (mechanism.definition.schedule === "constant") return [under({ expression: constant(theta) })].flat();
  const [first, second] = [...earlier, theta, nextTheta];
  const shift = second.div(first.sub(second)).sub(1);
  const scale = first.mul(shift.add(1));
  const at = (step: number): Rational => scale.div(shift.add(step));
  const sizes = { ...sheet.sizes, earlier: earlier.map((_, step) => at(step + 1)), theta: at(n), nextTheta: at(n + 1) };
  return [sizes, sheet.sizes].flatMap((each) => under(shiftedHarmonic(scale, shift), each));
}
