import { constant, type Expression, expressions, type Formula, variable } from "../arithmetic/expression.js";
import { sumOf } from "../arithmetic/field.js";
import { ONE, ratio, ZERO } from "../arithmetic/rational.js";
import type { FamilyName, FamilyTerm } from "../market/families.js";
import { termExpression, type Utility } from "../market/utility.js";
import type { Draw } from "./draw.js";
import { gridOf, TICKS_PER_UNIT } from "./grid.js";

/** The decades of a good's quantities and of the market's prices. */
export interface Scale {
  readonly quantity: number;
  readonly price: number;
  readonly binary: boolean;
}

const POWERS = [2, 1, 3].map((quarters) => ratio(quarters, 4));
const ELASTICITIES = [4, 1, 6, 3].map((halves) => ratio(halves, 2));

/** A term whose marginal utility is a few price units over demands of a few quantity units. */
export function drawTerm(
  draw: Draw,
  family: FamilyName,
  { quantity, price, binary }: Scale,
  strictly: boolean,
): FamilyTerm {
  const height = strictly ? draw.integer(2 * TICKS_PER_UNIT, 9 * TICKS_PER_UNIT) : draw.integer(0, 12 * TICKS_PER_UNIT);
  switch (family) {
    case "linear":
      return { family, a: gridOf(price, binary).at(height), b: ZERO };
    case "quadratic":
      return {
        family,
        a: gridOf(price, binary).at(height),
        b: gridOf(price - quantity, binary).at(draw.integer(strictly ? 4 : 1, 16)),
      };
    case "log":
      return {
        family,
        a: gridOf(price + quantity, binary).at(height + 1),
        b: gridOf(-quantity, binary).at(draw.integer(2, 8)),
      };
    case "exponential":
      return {
        family,
        a: gridOf(price + quantity, binary).at(2 * height + 1),
        b: gridOf(-quantity, binary).at(draw.integer(1, 4)),
      };
    case "power": {
      const b = draw.pick(POWERS);
      return { family, a: gridOf(price + Math.round(quantity * (1 - b.valueOf())), binary).at(height + 1), b };
    }
    case "isoelastic": {
      const b = draw.pick(ELASTICITIES);
      return { family, a: gridOf(price + Math.round(Math.max(0, quantity) * b.valueOf()), binary).at(height + 1), b };
    }
  }
}

const { add, mul, neg, ln, exp, pow, one, sub } = expressions;

export const COUPLINGS = ["quadratic-form", "weighted-sum", "cobb-douglas", "ces"] as const;
export type Coupling = (typeof COUPLINGS)[number];

/** A concave function of two demands, each measured in its good's unit, that is zero at zero. */
export function drawCoupling(draw: Draw, kind: Coupling, first: Expression, second: Expression): Expression {
  const weighted = (a: Expression, b: Expression): Expression =>
    add(mul(constant(ratio(draw.integer(1, 4), 8)), a), mul(constant(ratio(draw.integer(1, 4), 8)), b));
  switch (kind) {
    case "quadratic-form":
      return neg(pow(weighted(first, second), ratio(2)));
    case "weighted-sum":
      return draw.oneIn(2) ? sub(one, exp(neg(weighted(first, second)))) : ln(add(one, weighted(first, second)));
    case "cobb-douglas":
      return mul(pow(first, ratio(draw.integer(1, 2), 4)), pow(second, ratio(draw.integer(1, 2), 4)));
    case "ces":
      return pow(weighted(expressions.sqrt(first), expressions.sqrt(second)), ratio(draw.integer(3, 4), 2));
  }
}

/** The demand in the agent's good at `position`, in units of that good. */
export function demandInUnits(position: number, { quantity, binary }: Scale): Expression {
  const { unit } = gridOf(-quantity, binary);
  return unit.equals(ONE) ? variable(position) : mul(constant(unit), variable(position));
}

/** The coupling in money: one price unit for each quantity unit. */
export const couplingWorth = (coupling: Expression, { quantity, price, binary }: Scale): Expression =>
  mul(constant(gridOf(price + quantity, binary).unit), coupling);

/** Its formula is written out when it is first read, which a claim about taxes never does. */
class CoupledFormula implements Formula {
  private written: Expression | undefined;

  constructor(
    private readonly terms: readonly FamilyTerm[],
    private readonly coupling: Expression,
    private readonly scale: Scale,
  ) {}

  get expression(): Expression {
    this.written ??= add(sumOf(expressions, this.terms.map(termExpression)), couplingWorth(this.coupling, this.scale));
    return this.written;
  }
}

export const utilityWithCoupling = (terms: readonly FamilyTerm[], coupling: Expression, scale: Scale): Utility => ({
  kind: "formula",
  formula: new CoupledFormula(terms, coupling, scale),
});
