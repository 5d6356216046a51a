/** A mechanism's formulas multiplied out, in agent i's variables and the good's power sums. */

import { type Field, NoValueError, sumOf } from "../../arithmetic/field.js";
import { onceEach } from "../../arithmetic/once.js";
import { collect, evaluatePolynomial, variablesIn } from "../../arithmetic/polynomial.js";
import { type Factor, factorise, type Quotient, quotients, symbol } from "../../arithmetic/quotient.js";
import { isZero, ratio, rationals } from "../../arithmetic/rational.js";
import { LIMITS } from "../definition/limits.js";
import type { Choice, Part, Statement } from "../statement.js";
import { type View, withOwnMessage } from "../view.js";
import { goodOfAnySize, SELF, type SymbolicOptions } from "./symbols.js";

export interface Expansion {
  readonly values: readonly Quotient[];
  /** Everything that the formulas divide by, whether or not it cancels. They have a value just where none is zero. */
  readonly divisors: readonly Factor[];
}

/** A formula of the mechanism divides by zero here. */
export class UndefinedTermError extends NoValueError {
  constructor() {
    super("division by zero");
  }
}

const ZERO_DIVISOR: Factor = { name: "0", polynomial: quotients.zero.numerator };

/** Runs formulas on symbols, and notes their divisors. */
export function expand(
  formulas: (view: View<Quotient, string>) => readonly Quotient[],
  { field = quotients, ...options }: SymbolicOptions,
): Expansion {
  const divisors = new Map<string, Factor>();
  const div: Field<Quotient>["div"] = (a, b) => {
    const isNothing = b.numerator.size === 0;
    for (const factor of isNothing ? [ZERO_DIVISOR] : factorise(b.numerator).factors) divisors.set(factor.name, factor);
    return isNothing ? field.zero : field.div(a, b);
  };
  return {
    values: formulas(goodOfAnySize({ ...options, field: { ...field, div } })),
    divisors: [...divisors.values()],
  };
}

/** The coefficients of y², y·q, q², y and q, as in `Cost`, and then what is left. */
export function coefficientsOf({ numerator, denominator }: Quotient): Quotient[] {
  const groups = collect(numerator, (name) => name === "y" || name === "q");
  return ["yy", "qy", "qq", "y", "q", ""].map((powers) => ({
    numerator: groups.find(([monomial]) => monomial.join("") === powers)?.[1] ?? new Map(),
    denominator,
  }));
}

export const CHOICE: Choice<Quotient> = { y: symbol("y"), q: symbol("q") };

type Formulas = (statement: Statement, view: View<Quotient, string>, three: boolean) => Quotient[];

const tax: Formulas = (statement, view, three) => [sumOf(view.field, statement.tax(view, SELF, three))];
const penalty: Formulas = (statement, view) => [statement.penalty?.(view, SELF) ?? view.field.zero];
const subsidy: Formulas = (statement, view) => [statement.subsidy?.(view) ?? view.field.zero];
const inOwnMessage =
  (formulas: Formulas): Formulas =>
  (statement, view, three) =>
    coefficientsOf(formulas(statement, withOwnMessage(view, SELF, CHOICE.y, CHOICE.q), three)[0]);
const step: Formulas = (statement, view, three) =>
  statement.step ? coefficientsOf(statement.step(view, SELF, CHOICE)) : inOwnMessage(tax)(statement, view, three);

/**
 * What can be expanded. The first three are in sums over all agents, and have one value. The rest are in sums over the
 * others; `step` and the `own…` have the six values of `coefficientsOf`, the last two a value for each memory variable.
 */
const FORMS = {
  tax: ["tax", false, tax],
  penalty: ["penalty", false, penalty],
  subsidy: ["subsidy", false, subsidy],
  ownTax: ["tax", true, inOwnMessage(tax)],
  ownPenalty: ["penalty", true, inOwnMessage(penalty)],
  ownSubsidy: ["subsidy", true, inOwnMessage(subsidy)],
  step: ["step", true, step],
  start: ["start", true, (statement, view) => statement.start(view, SELF)],
  next: ["next", true, (statement, view) => statement.next(view, SELF, CHOICE)],
} as const satisfies Record<string, readonly [Part, boolean, Formulas]>;

export type Form = keyof typeof FORMS;

/** Up to this N a sum may be empty, so each size is expanded apart. One expansion serves all larger goods. */
export const LARGEST_SPECIAL_SIZE = LIMITS.sumDepth;

/** `size` may be Infinity, for the expansion with N a symbol. */
export type Algebra = (form: Form, size: number) => Expansion;

const shared = new Map<string, Expansion>();
const MOST_SHARED = 2000;

/** Expands each form when it is first asked for. */
export function algebraOf(statement: Statement): Algebra {
  const known = Object.fromEntries(Object.keys(FORMS).map((form): [string, Expansion[]] => [form, []]));
  return (form, size) => {
    const slot = Math.min(size, LARGEST_SPECIAL_SIZE + 1);
    const found = known[form][slot];
    if (found) return found;
    const [part, withoutSelf, formulas] = FORMS[form];
    const key = statement.textOf && `${form} ${slot} ${statement.textOf(part)}`;
    const options = { withoutSelf, size: size > LARGEST_SPECIAL_SIZE ? undefined : size };
    const expansion = (key && shared.get(key)) || expand((view) => formulas(statement, view, size === 3), options);
    if (shared.size >= MOST_SHARED) shared.clear();
    if (key) shared.set(key, expansion);
    known[form][slot] = expansion;
    return expansion;
  };
}

const failingSizes = onceEach((_: Expansion) => new Map<number, boolean>());

/** Whether the expansion divides by zero for this many agents, whatever the other parameters are. */
export function failsAtSize(expansion: Expansion, size: number): boolean {
  const known = failingSizes(expansion);
  let fails = known.get(size);
  if (fails === undefined) {
    fails = expansion.divisors.some(
      ({ polynomial }) =>
        [...variablesIn(polynomial)].every((name) => name === "N") &&
        isZero(evaluatePolynomial(rationals, polynomial, () => ratio(size))),
    );
    known.set(size, fails);
  }
  return fails;
}
