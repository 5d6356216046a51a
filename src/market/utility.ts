import { compile, type Expression, expressions, type Formula, variable } from "../arithmetic/expression.js";
import { sumOf } from "../arithmetic/field.js";
import { compileWithLimits, type Signed } from "../arithmetic/limit.js";
import { curveOf, type FamilyTerm } from "./families.js";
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
}

export const termExpression = (term: FamilyTerm, position: number): Expression =>
  curveOf(expressions, term).value(variable(position));

function formulaBlocks(expression: Expression, goodCount: number): Block[] {
  const summands = summandsOf(expression).map((summand) => ({ ...summand, uses: [...variablesOf(summand.part)] }));
  const byFirstVariable = groupBy(summands, ({ uses }) => uses[0]);
  return linkedGroups(
    goodCount,
    summands.map(({ uses }) => uses),
  ).map((positions) => {
    const renumbered: Expression[] = [];
    for (const [index, position] of positions.entries()) renumbered[position] = variable(index);
    const sum = sumOfSummands(positions.flatMap((position) => byFirstVariable.get(position) ?? []));
    const local = compile(expressions, sum)(renumbered);
    return { positions, expression: local, term: positions.length === 1 ? recogniseTerm(local) : undefined };
  });
}

const familyBlock = (term: FamilyTerm, position: number): Block => ({
  positions: [position],
  term,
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
  return (bundle) =>
    sumOf(
      arithmetic,
      curves.map((curve, position) => curve.value(bundle[position])),
    );
}
