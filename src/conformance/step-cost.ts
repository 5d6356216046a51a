import { sumOf } from "../arithmetic/field.js";
import type { Choice, Statement } from "../mechanism/statement.js";
import { type View, withOwnMessage } from "../mechanism/view.js";

/** What a step takes from the agent's utility: the `step` formula, or else the tax with this as its message. */
export const stepCost = <T, I>(
  { step, tax }: Statement,
  view: View<T, I>,
  i: I,
  choice: Choice<T>,
  three: boolean,
): T => (step ? step(view, i, choice) : sumOf(view.field, tax(withOwnMessage(view, i, choice.y, choice.q), i, three)));
