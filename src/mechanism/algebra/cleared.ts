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

export type ClearedKernel<Result = Cleared> = (
  parameters: Readonly<Record<Exclude<Parameter, "N">, Rational>>,
  columns: readonly Column[],
) => Result;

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

const joined = (program: Program, groups: readonly Group[], { add, mul } = longArithmetic(program)): string =>
  groups
    .map(({ long, short }) => mul(long(), short))
    .sort((a, b) => a.stage - b.stage)
    .reduce(add, program.field.zero).name;

/** A kernel's own lines: before its loop over the agents, in it, and after it. */
type Writer = (program: Program, value: Quotient, variables: readonly string[]) => [string, string, string];

const writeValues: Writer = (program, value, variables) => {
  const { one } = program.field;
  const denominator = timesFactors(quotients.one.numerator, value.denominator);
  const [above, below] = writeGroups(program, variables, [value.numerator, denominator]);
  // One or two groups, as in an average, are worth a gcd: without what their long factors share, the tops are short.
  const isFew = above.length <= 2;
  const [first = one, second = first] = above.map(({ long }) => long());
  const atEachStep = (text: string): Register => program.define(text, STAGE.step);
  const shared = first === second ? first.name : `gcd(${first.name}, ${second.name})`;
  const scale = isFew ? atEachStep(`${shared} || 1n`) : one;
  const shortened = ({ long, short }: Group): Group => ({
    long: () => atEachStep(`${long().name} / ${scale.name}`),
    short,
  });
  return [
    "const tops = new Array(size);",
    `tops[i] = ${isFew ? joined(program, above.map(shortened), program.field) : joined(program, above)};`,
    `const scale = ${scale.name}, bottom = ${joined(program, below)};
    return bottom > 0n ? { tops, scale, bottom } : { tops: tops.map((top) => -top), scale, bottom: -bottom };`,
  ];
};

/** Whether the agents' values cancel within each group. Their sum is then zero, whatever the long factors are. */
const writeCancelling: Writer = (program, { numerator }, variables) => {
  const [groups] = writeGroups(program, variables, [numerator]);
  return [
    groups.map((_, at) => `let sum${at} = 0n;`).join(" "),
    groups.map(({ short }, at) => `sum${at} += ${short.name};`).join(" "),
    `return ${["true", ...groups.map((_, at) => `sum${at} === 0n`)].join(" && ")};`,
  ];
};

/** For a number of agents, a kernel for each value. It throws `UndefinedTermError` where a divisor is zero. */
type Kernels<Result> = (size: number) => ClearedKernel<Result>[];

const compilerOf = <Result>(write: Writer): ((expansion: Expansion, variables: readonly string[]) => Kernels<Result>) =>
  onceEach(({ values, divisors }: Expansion, variables: readonly string[]) => {
    const compiled = values.map((value) => {
      const program = new Program(true);
      const guards = divisors.map(({ polynomial }) =>
        joined(program, writeGroups(program, variables, [polynomial])[0]),
      );
      const [before, inside, after] = write(program, value, variables);
      const forSize = functionOf<(numbers: bigint[], N: bigint, tools: typeof TOOLS) => ClearedKernel<Result>>(
        `numbers, N, { ${Object.keys(TOOLS)} }`,
        `const size = Number(N);
        ${program.source(STAGE.fixed)}
        return (parameters, columns) => {
          ${openingOf(program.source(STAGE.step), variables)}
          ${program.source(STAGE.step)}
          ${guards.map((divisor) => `if (${divisor} === 0n) undefinedTerm();`).join(" ")}
          ${before}
          for (let i = 0; i < size; i++) {
            ${program.source(STAGE.agent)}
            ${inside}
          }
          ${after}
        };`,
      );
      return forSize.bind(undefined, program.numbers.map(numeratorOf));
    });
    return (size: number) => compiled.map((forSize) => forSize(BigInt(size), TOOLS));
  });

const [compileValues, compileCancelling] = [compilerOf<Cleared>(writeValues), compilerOf<boolean>(writeCancelling)];

/** A member's tax, with its third of any subsidy. */
function shareOf(algebra: Algebra, size: number): Expansion {
  if (size !== 3) return algebra("tax", size);
  const [tax, subsidy] = [algebra("tax", size), algebra("subsidy", size)];
  const third = quotients.div(subsidy.values[0], quotients.integer(size));
  return { values: [quotients.add(tax.values[0], third)], divisors: [...tax.divisors, ...subsidy.divisors] };
}

function bySize<Result>(kernels: Kernels<Result>): Kernels<Result> {
  const known: ClearedKernel<Result>[][] = [];
  return (size) => {
    known[size] ??= kernels(size);
    return known[size];
  };
}

/** The columns are those of x, p and the memory; `start` has only the first two, and `next` has y and q too. */
export const clearedKernelsOf = onceEach((algebra: Algebra, variables: readonly string[]) => {
  const kernelsOf = (form: Form, columns = variables): Kernels<Cleared> =>
    bySize((size) => compileValues(algebra(form, size), columns)(size));
  return {
    tax: kernelsOf("tax"),
    penalty: kernelsOf("penalty"),
    subsidy: kernelsOf("subsidy"),
    start: kernelsOf("start", ["x", "p"]),
    next: kernelsOf("next", [...variables, "y", "q"]),
    cancels: bySize((size) => compileCancelling(shareOf(algebra, size), variables)(size)),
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
