/** The goods that a proof must cover, with symbols for their numbers, and what is known of those symbols. */
import { type Circuit, circuits, distribute, named, productOf } from "../../arithmetic/circuit.js";
import { sumOf } from "../../arithmetic/field.js";
import { LARGEST_SPECIAL_SIZE } from "../../mechanism/algebra/expansion.js";
import { SELF, sumSymbol, variableSymbol } from "../../mechanism/algebra/symbols.js";
import { type Definition, termsOfDefinition } from "../../mechanism/definition/definition.js";
import { LETTERS, PARAMETERS, type Parameter, partsOf } from "../../mechanism/definition/syntax.js";
import type { Derived } from "../../mechanism/mechanism.js";
import { isTaxableSize } from "../../mechanism/taxes.js";
import { type View, withOwnMessage } from "../../mechanism/view.js";

const { add, sub, div, one, zero, integer } = circuits;

export type Symbolic = View<Circuit, string>;

export interface Good {
  readonly mechanism: Derived;
  /** The number of agents; unless `isExact`, the least of all those that N stands for. */
  readonly size: number;
  readonly isExact: boolean;
  /** Agent i's variables are symbols of their own, and the power sums leave it out. */
  readonly view: Symbolic;
}

export const labelOf = ({ size, isExact }: Good): string => (isExact ? `N = ${size}` : `Every N ≥ ${size}`);

/** The sum of `goodOfAnySize`, with nothing cancelled. */
function powerSums(N: Circuit, withoutSelf: boolean): Symbolic["sum"] {
  let depth = 0;
  return (except, summand) => {
    const index = `j${depth++}`;
    const suffix = variableSymbol("", index);
    const terms = distribute(summand(index), (name) => name.endsWith(suffix)).map(([monomial, coefficient]) => {
      const factors = monomial.map((name) => name.slice(0, -suffix.length));
      const count = withoutSelf ? sub(N, one) : N;
      return productOf(coefficient, factors.length > 0 ? named(sumSymbol(factors, withoutSelf)) : count);
    });
    if (withoutSelf && !except.includes(SELF)) terms.push(summand(SELF));
    const left = except.filter((j) => !withoutSelf || j !== SELF).map((j) => summand(j));
    depth--;
    return sub(sumOf(circuits, terms), sumOf(circuits, left));
  };
}

export function viewOfSize({ schedule }: Definition, size: number | "any", withoutSelf = true): Symbolic {
  const parameters = Object.fromEntries(PARAMETERS.map((name) => [name, named(LETTERS[name])]));
  const { N, theta, nextTheta, ...rest } = parameters as Record<Parameter, Circuit>;
  const agents = size === "any" ? [] : [SELF, "j", "k", "r"].slice(0, size);
  const each: Symbolic["sum"] = (except, summand) =>
    agents.reduce((sum, j) => (except.includes(j) ? sum : add(sum, summand(j))), zero);
  return {
    ...rest,
    field: circuits,
    N: size === "any" ? N : integer(size),
    theta,
    nextTheta: schedule === "constant" ? theta : nextTheta,
    value: (name, j) => named(variableSymbol(name, j)),
    sum: size === "any" ? powerSums(N, withoutSelf) : each,
  };
}

/** Three agents have formulas of their own. Four are apart only if some sum is then empty, and so divides by nothing. */
export function goodsOf(mechanism: Derived): Good[] {
  const hasEmptySum = termsOfDefinition(mechanism.definition).some(({ syntax }) =>
    partsOf(syntax).some((part) => part.kind === "sum" && part.except.length >= LARGEST_SPECIAL_SIZE),
  );
  return (hasEmptySum ? [3, 4, 5] : [3, 4]).map((size, at, sizes) => {
    const isExact = at < sizes.length - 1;
    return { mechanism, size, isExact, view: viewOfSize(mechanism.definition, isExact ? size : "any") };
  });
}

/** Every claim but `tax-defined` leaves out a size at which the tax has no value. */
export const taxableGoodsOf = (mechanism: Derived): Good[] =>
  goodsOf(mechanism).filter(({ size, isExact }) => !isExact || isTaxableSize(mechanism, size));

export const sizesOf = (goods: readonly Good[]): string => `any number of goods, each with N ≥ ${goods[0].size} agents`;

export const [Y, Q] = ["y", "q"];

export const taxOf = ({ mechanism, size }: Good, view: Symbolic, i: string = SELF): Circuit =>
  sumOf(circuits, mechanism.statement.tax(view, i, size === 3));

export const subsidyOf = ({ mechanism, size }: Good, view: Symbolic): Circuit | undefined =>
  size === 3 ? mechanism.statement.subsidy?.(view) : undefined;

/** Agent i sends y and q, and all else stays as it was. */
export const deviating = (view: Symbolic): Symbolic => withOwnMessage(view, SELF, named(Y), named(Q));

export const totalOf = (view: Symbolic, name: string): Circuit => view.sum([], (j) => view.value(name, j));
export const excessOf = (view: Symbolic): Circuit => sub(totalOf(view, "x"), view.c);
export const othersMeanOf = (view: Symbolic, name: string): Circuit =>
  div(
    view.sum([SELF], (j) => view.value(name, j)),
    sub(view.N, one),
  );

/** The same good, with all agents' values of these variables equal. */
export const levelled = (view: Symbolic, ...names: readonly string[]): Symbolic => ({
  ...view,
  value: (name, j) => (names.includes(name) ? named(variableSymbol(name, "")) : view.value(name, j)),
});

function withMemory({ mechanism }: Good, view: Symbolic, memoryOf: (j: string) => Circuit[]): Symbolic {
  const names = mechanism.definition.memory.map(({ name }) => name);
  return {
    ...view,
    value: (name, j) => (names.includes(name) ? memoryOf(j)[names.indexOf(name)] : view.value(name, j)),
  };
}

/** Step 1, the only one at which a memory starts. */
export const atFirstStep = (view: Symbolic): Symbolic => ({ ...view, kappa: view.theta });

export const atRest = (good: Good, view: Symbolic): Symbolic =>
  withMemory(good, view, (j) => good.mechanism.statement.start(view, j));

/** The step before, with new symbols for its variables. */
export const earlier = ({ mechanism }: Good, view: Symbolic): Symbolic => ({
  ...view,
  theta: mechanism.definition.schedule === "constant" ? view.theta : named("θ⁻"),
  kappa: sub(view.kappa, view.theta),
  nextTheta: view.theta,
  value: (name, j) => view.value(`${name}⁻`, j),
});

/** The view's messages, with the memory that they leave if they follow the state `before`. */
export const following = (good: Good, before: Symbolic, view: Symbolic): Symbolic =>
  withMemory(good, view, (j) =>
    good.mechanism.statement.next(before, j, { y: view.value("x", j), q: view.value("p", j) }),
  );

/** What agent i pays in a step for the demand Y and the bid Q. */
export const costOf = (good: Good, view: Symbolic): Circuit =>
  good.mechanism.statement.step?.(view, SELF, { y: named(Y), q: named(Q) }) ?? taxOf(good, deviating(view));
