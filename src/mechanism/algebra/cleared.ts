/**
 * An expansion's exact value for every agent of a good, in O(N). All denominators are cleared first, so the loops
 * multiply BigInts and never take a gcd.
 */

import { type Cleared, cleared, fittedTo } from "../../arithmetic/column.js";
import { onceEach } from "../../arithmetic/once.js";
import { type Quotient, quotients, timesFactors } from "../../arithmetic/quotient.js";
import { gcd, numeratorOf, type Rational } from "../../arithmetic/rational.js";
import type { Market } from "../../market/market.js";
import type { StepSizes } from "../../market/state.js";
import type { Parameter } from "../definition/syntax.js";
import { type Algebra, type Expansion, type Form, UndefinedTermError } from "./expansion.js";
import { functionOf, Program, type Register, STAGE } from "./program.js";
import { type Group, longArithmetic, writeGroups } from "./units.js";

/** A column is cleared only if a kernel reads it. */
export type Column = Cleared | readonly Rational[];

export type ClearedKernel = (
  parameters: Readonly<Record<Exclude<Parameter, "N">, Rational>>,
  columns: readonly Column[],
) => Cleared;

/** What a kernel's text is given. */
const TOOLS = {
  gcd,
  fittedTo,
  times: (a: bigint, b: bigint): bigint => a * b,
  plus: (a: bigint, b: bigint): bigint => a + b,
  clear: (column: Column): Cleared => (Array.isArray(column) ? cleared(column) : (column as Cleared)),
  undefinedTerm: (): never => {
    throw new UndefinedTermError();
  },
};

/** The lines that give a kernel's text what it reads of the columns. The demands are the first. */
function openingOf(text: string, variables: readonly string[]): string {
  const hasCapacity = text.includes("capacity");
  const lines = [...variables.keys()].flatMap((at) => {
    const isFitted = hasCapacity && at === 0;
    if (!isFitted && !text.includes(`cleared${at}.`)) return [];
    const form = isFitted ? "fittedTo(clear(columns[0]), parameters.c)" : `clear(columns[${at}])`;
    return [`const cleared${at} = ${form}, column${at} = cleared${at}.tops;`];
  });
  const capacity = "const capacity = (parameters.c.n * cleared0.bottom) / (parameters.c.d * cleared0.scale);";
  return [...lines, hasCapacity ? capacity : ""].join("\n");
}

function compileValue(value: Quotient, divisors: Expansion["divisors"], variables: readonly string[]) {
  const program = new Program(true);
  const { zero, one } = program.field;
  const joined = (groups: readonly Group[], { add, mul } = longArithmetic(program)): string =>
    groups
      .map(({ long, short }) => mul(long, short))
      .sort((a, b) => a.stage - b.stage)
      .reduce(add, zero).name;

  const guards = divisors.map(({ polynomial }) => `${joined(writeGroups(program, variables, [polynomial])[0])} === 0n`);
  const denominator = timesFactors(quotients.one.numerator, value.denominator);
  const [above, below] = writeGroups(program, variables, [value.numerator, denominator]);
  // One or two groups, as in an average, are worth a gcd: without what their long factors share, the tops are short.
  const isFew = above.length <= 2;
  const [first = one, second = first] = above.map(({ long }) => long);
  const atEachStep = (text: string): Register => program.define(text, STAGE.step);
  const shared = first === second ? first.name : `gcd(${first.name}, ${second.name})`;
  const scale = isFew ? atEachStep(`${shared} || 1n`) : one;
  const shortened = ({ long, short }: Group): Group => ({ long: atEachStep(`${long.name} / ${scale.name}`), short });
  const top = isFew ? joined(above.map(shortened), program.field) : joined(above);
  const bottom = joined(below);
  const forSize = functionOf<(numbers: bigint[], N: bigint, tools: typeof TOOLS) => ClearedKernel>(
    `numbers, N, { ${Object.keys(TOOLS)} }`,
    `const size = Number(N);
    ${program.source(STAGE.fixed)}
    return (parameters, columns) => {
      ${openingOf(program.source(STAGE.step), variables)}
      ${program.source(STAGE.step)}
      if (${["false", ...guards].join(" || ")}) undefinedTerm();
      const tops = new Array(size);
      for (let i = 0; i < size; i++) {
        ${program.source(STAGE.agent)}
        tops[i] = ${top};
      }
      const scale = ${scale.name}, bottom = ${bottom};
      return bottom > 0n ? { tops, scale, bottom } : { tops: tops.map((top) => -top), scale, bottom: -bottom };
    };`,
  );
  return { forSize, numbers: program.numbers.map(numeratorOf) };
}

const compile = onceEach(({ values, divisors }: Expansion, variables: readonly string[]) =>
  values.map((value) => compileValue(value, divisors, variables)),
);

/** For a number of agents, a kernel for each value of a form. It throws `UndefinedTermError` where a divisor is zero. */
type Kernels = (size: number) => ClearedKernel[];

/** The columns are those of x, p and the memory; `start` has only the first two, and `next` has y and q too. */
export const clearedKernelsOf = onceEach((algebra: Algebra, variables: readonly string[]) => {
  const kernelsOf = (form: Form, columns = variables): Kernels => {
    const bySize: ClearedKernel[][] = [];
    return (size) => {
      bySize[size] ??= compile(algebra(form, size), columns).map(({ forSize, numbers }) =>
        forSize(numbers, BigInt(size), TOOLS),
      );
      return bySize[size];
    };
  };
  return {
    tax: kernelsOf("tax"),
    penalty: kernelsOf("penalty"),
    subsidy: kernelsOf("subsidy"),
    start: kernelsOf("start", ["x", "p"]),
    next: kernelsOf("next", [...variables, "y", "q"]),
  };
});

export function exactParameters(
  { goods, parameters }: Market,
  sizes: StepSizes,
  good: number,
): Parameters<ClearedKernel>[0] {
  const { gamma, epsilon, maxPrice } = parameters;
  const { theta, kappa, nextTheta } = sizes;
  return { c: goods[good].capacity, gamma, epsilon, M: maxPrice, theta, kappa, nextTheta };
}
