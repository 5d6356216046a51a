/**
 * The legal values of the parameters, written in slack symbols that are only known not to be negative. A sign that holds
 * for all such slack holds at every reachable state; and each root in the slack is a place to look for a witness.
 */
import { type Circuit, circuitOf, circuits, expanded, named } from "../../arithmetic/circuit.js";
import type { Quotient } from "../../arithmetic/quotient.js";
import { type Sign, signOf } from "../../arithmetic/sign.js";
import type { Good } from "./goods.js";

const { add, mul, div, one, integer } = circuits;

export const MOMENTS = ["first", "later"] as const;
export type Moment = (typeof MOMENTS)[number];

/** What to put for each parameter. κ = θ at step 1; later it is 2θ or more, and more if θ falls. */
export const inSlack =
  ({ size }: Good, moment: Moment) =>
  (name: string): Circuit => {
    const slack = named(`${name}₊`);
    if (name === "N") return add(integer(size), slack);
    if (name === "ε") return div(one, add(one, slack));
    if (name === "θ′") return div(named("θ"), add(one, slack));
    if (name === "κ") return moment === "first" ? named("θ") : mul(named("θ"), add(integer(2), slack));
    return named(name);
  };

/** `known` names the agents' variables that are not negative. */
export const signOfSymbols =
  ({ mechanism }: Good, known: readonly string[]) =>
  (name: string): Sign => {
    if (name === "κ₊") return mechanism.definition.schedule === "constant" ? "not negative" : "positive";
    if (["γ", "M", "θ", "ε₊", "θ′₊"].includes(name)) return "positive";
    const isKnown = name === "c" || name === "N₊" || known.some((variable) => name.startsWith(`${variable}[`));
    return isKnown ? "not negative" : "unknown";
  };

export function signAt(good: Good, moment: Moment, value: Quotient, known: readonly string[] = []): Sign {
  const { numerator, denominator } = expanded(circuitOf(value, inSlack(good, moment)));
  const signs = signOfSymbols(good, known);
  const hasPositiveDivisors = denominator.every(({ polynomial }) => signOf(polynomial, signs) === "positive");
  return hasPositiveDivisors ? signOf(numerator, signs) : "unknown";
}

/** The same ranges for a solver, as they are defined and with no slack. */
export function rangesInSmt({ mechanism, size }: Good): string {
  const later = mechanism.definition.schedule === "constant" ? ">=" : ">";
  return `(>= N ${size}) (>= c 0) (> |γ| 0) (> M 0) (< 0 |ε| 1) (< 0 |θ′| |θ|) (or (= |κ| |θ|) (${later} |κ| (* 2 |θ|)))`;
}
