import { compile, type Expression, expressions, type Formula, variable } from "../arithmetic/expression.js";
import { compileWithLimits, type Signed } from "../arithmetic/limit.js";
import { asQuadratic, type CurveTerm, curveOf, type FairTerm, type FamilyTerm } from "./families.js";
import { groupBy, linkedGroups } from "./groups.js";
import { recogniseTerm, summandsOf, sumOfSummands, variablesOf } from "./recognise.js";

/** U_i. Terms and formula variables follow the order of the agent's goods. */
export type Utility =
  | { readonly kind: "families"; readonly terms: readonly FamilyTerm[] }
  | { readonly kind: "formula"; readonly formula: Formula };

/** A part of a utility that couples some goods and no others. Up to a constant, the utility is the sum of its blocks. */
export interface Block {
  /** Places among the agent's goods. The expression's variables follow this list. */
  readonly positions: readonly number[];
  readonly expression: Expression;
  /** The block as a member of a family, where it is one. */
  readonly term?: FamilyTerm;
  /** That term, or else the block as a fair one: what has a best response and an optimum in closed form. */
  readonly curve?: CurveTerm;
}

export const termExpression = (term: FamilyTerm, position: number): Expression =>
  curveOf(expressions, term).value(variable(position));

/** Moved left by one, a fair term is a logarithm or an isoelastic term. */
function recogniseFair(expression: Expression): FairTerm | undefined {
  const moved = recogniseTerm(compile(expressions, expression)([expressions.add(expressions.one, variable(0))]));
  if (!moved || asQuadratic(moved)) return undefined;
  const isFair = moved.family === "log" ? moved.b.equals(1) : moved.family === "isoelastic" && moved.b.gt(1);
  return isFair ? { ...moved, family: "fair" } : undefined;
}

function formulaBlocks(expression: Expression, goodCount: number): Block[] {
  const summands = summandsOf(expression).map((summand) => ({ ...summand, uses: [...variablesOf(summand.part)] }));
  const byFirstVariable = groupBy(summands, ({ uses }) => uses[0]);
  const links = summands.map(({ uses }) => uses);
  return linkedGroups(goodCount, links).map((positions) => {
    const renumbered: Expression[] = [];
    for (const [index, position] of positions.entries()) renumbered[position] = variable(index);
    const sum = sumOfSummands(positions.flatMap((position) => byFirstVariable.get(position) ?? []));
    const local = compile(expressions, sum)(renumbered);
    if (positions.length > 1) return { positions, expression: local };
    const term = recogniseTerm(local);
    return { positions, expression: local, term, curve: term ?? recogniseFair(local) };
  });
}

const familyBlock = (term: FamilyTerm, position: number): Block => ({
  positions: [position],
  term,
  curve: term,
  get expression(): Expression {
    return termExpression(term, 0);
  },
});

const knownBlocks = new WeakMap<Utility, readonly Block[]>();

export function blocksOf(utility: Utility, goodCount: number): readonly Block[] {
  if (utility.kind === "families") return utility.terms.map(familyBlock);
  const blocks = knownBlocks.get(utility) ?? formulaBlocks(utility.formula.expression, goodCount);
  knownBlocks.set(utility, blocks);
  return blocks;
}

/** U_i as written, as a function of the agent's bundle. A formula's U(0) need not be zero. */
export function utilityFunction<T>(arithmetic: Signed<T>, utility: Utility): (bundle: readonly T[]) => T {
  if (utility.kind === "formula") return compileWithLimits(arithmetic, utility.formula.expression);
  const curves = utility.terms.map((term) => curveOf<T>(arithmetic, term));
  return (bundle) => curves.reduce((sum, { value }, at) => arithmetic.add(sum, value(bundle[at])), arithmetic.zero);
}
