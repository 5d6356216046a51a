/** What a step depends on, read off the expansions of `step` and `next`. */

import { onceEach } from "../arithmetic/once.js";
import { termsOf } from "../arithmetic/polynomial.js";
import { lowestTerms, type Quotient } from "../arithmetic/quotient.js";
import type { Market } from "../market/market.js";
import { LARGEST_SPECIAL_SIZE } from "./algebra/expansion.js";
import { namesOf } from "./algebra/symbols.js";
import { STEP_SIZES } from "./definition/syntax.js";
import type { Derived } from "./mechanism.js";
import { COST_KEYS } from "./response/offer.js";

/** A quotient by the names of its variables and parameters. */
interface Shape {
  readonly monomials: readonly (readonly string[])[];
  readonly names: ReadonlySet<string>;
}

const shapeOf = onceEach((value: Quotient): Shape => {
  const { numerator, denominator } = lowestTerms(value);
  const [monomials, ...divisors] = [numerator, ...denominator.map(({ polynomial }) => polynomial)].map((polynomial) =>
    termsOf(polynomial).map(([monomial]) => monomial.flatMap(namesOf)),
  );
  return { monomials, names: new Set([monomials, ...divisors].flat(2)) };
});

/** The coefficients of a step's cost, in the order of `COST_KEYS`, and the `next` of each named memory variable. */
function shapesOf({ algebra, definition }: Derived, size: number, names: readonly string[]): Shape[] {
  const remembered = algebra("next", size).values.filter((_, at) => names.includes(definition.memory[at].name));
  return [...algebra("step", size).values.slice(0, COST_KEYS.length), ...remembered].map(shapeOf);
}

const isRead = (mechanism: Derived, market: Market, names: readonly string[], name: string): boolean =>
  market.goods.some(({ members }) => shapesOf(mechanism, members.length, names).some((own) => own.names.has(name)));

/** x, p, the variables `wanted`, and all that their next values depend on. The rest of the memory may do as it likes. */
export function closedVariables(mechanism: Derived, market: Market, wanted: readonly string[] = []): string[] {
  const names = mechanism.definition.variables.filter(
    (name, at) => at < 2 || wanted.includes(name) || isRead(mechanism, market, wanted, name),
  );
  return names.every((name, at) => at < 2 || wanted.includes(name)) ? names : closedVariables(mechanism, market, names);
}

/** The step sizes that change along a run. */
export const changingSizes = ({ definition }: Derived): readonly (typeof STEP_SIZES)[number][] =>
  definition.schedule === "constant" ? ["kappa"] : STEP_SIZES;

/** Whether one map takes these variables from each step to the next, whatever the step's number. */
export const isAutonomous = (mechanism: Derived, market: Market, names: readonly string[]): boolean =>
  !changingSizes(mechanism).some((size) => isRead(mechanism, market, names, size));

/** Whether θ falls, and the step or the memory of a large good reads it. */
export const slowsDown = (mechanism: Derived): boolean =>
  mechanism.definition.schedule === "falling" &&
  shapesOf(mechanism, LARGEST_SPECIAL_SIZE + 1, mechanism.definition.variables).some(
    ({ names }) => names.has("theta") || names.has("nextTheta"),
  );

/** Whether the variables `moving` leave the cost's curvature alone, and enter its slopes and the memory `names` affinely. */
export const isAffineIn = (
  mechanism: Derived,
  market: Market,
  names: readonly string[],
  moving: readonly string[],
): boolean =>
  market.goods.every(({ members }) =>
    shapesOf(mechanism, members.length, names).every(({ monomials }, at) =>
      monomials.every(
        (monomial) => monomial.filter((name) => moving.includes(name)).length <= (at < COST_KEYS.indexOf("y") ? 0 : 1),
      ),
    ),
  );

/** The highest degree in these names of any term of a tax or of the memory's `next`, whatever the size of the good. */
export function degreeIn({ algebra }: Derived, names: readonly string[]): number {
  const values = (["tax", "penalty", "subsidy", "next"] as const).flatMap((form) =>
    [3, LARGEST_SPECIAL_SIZE + 1].flatMap((size) => algebra(form, size).values),
  );
  const monomials = values.flatMap((value) => shapeOf(value).monomials);
  return monomials.reduce(
    (most, monomial) => Math.max(most, monomial.filter((name) => names.includes(name)).length),
    0,
  );
}
