/** An expansion's values for every agent of a good, in O(N), in any arithmetic. */

import type { Field } from "../../arithmetic/field.js";
import { onceEach } from "../../arithmetic/once.js";
import { collect, type Polynomial, termsOf } from "../../arithmetic/polynomial.js";
import { lowestTerms, type Quotient } from "../../arithmetic/quotient.js";
import type { StepSizes } from "../../market/state.js";
import { CONSTANTS } from "../definition/syntax.js";
import type { Constants } from "../view.js";
import { type Expansion, UndefinedTermError } from "./expansion.js";
import { functionOf, Program, type Register, STAGE } from "./program.js";
import { meaningOf } from "./symbols.js";

/** Writes quotients into a program that has `constants`, `sizes`, and a column for each of the named variables. */
export function quotientWriter(program: Program, variables: readonly string[]): (value: Quotient) => Register {
  const { field } = program;

  function registerOf(text: string): Register {
    const meaning = meaningOf(text);
    if (meaning.kind !== "parameter") return program.ofAgents(meaning, variables);
    const isFixed = CONSTANTS.some((name) => name === meaning.name);
    return program.define(`${isFixed ? "constants" : "sizes"}.${meaning.name}`, isFixed ? STAGE.fixed : STAGE.step);
  }

  const plain = (polynomial: Polynomial): Register =>
    program.horner(
      termsOf(polynomial).map(([monomial, coefficient]) => [monomial, field.of(coefficient)]),
      registerOf,
    );

  // Each monomial in the agents' variables gets its own coefficient in lowest terms, so no huge factor is multiplied in
  // only to be divided out again.
  return ({ numerator, denominator }) =>
    program.horner(
      collect(numerator, (name) => meaningOf(name).kind !== "parameter").map(([monomial, top]) => {
        const reduced = lowestTerms({ numerator: top, denominator });
        const divisors = reduced.denominator
          .map(({ polynomial }) => plain(polynomial))
          .sort((a, b) => a.stage - b.stage);
        return [monomial, divisors.reduce(field.div, plain(reduced.numerator))];
      }),
      registerOf,
    );
}

/** Lines that throw if a divisor is zero, by way of the program's `requireValue`. They come before any division. */
export function writeGuards(program: Program, { divisors }: Expansion, write: (value: Quotient) => Register): void {
  for (const { polynomial } of divisors) {
    const { name, stage } = write({ numerator: polynomial, denominator: [] });
    program.define(`guard ${name}`, stage, () => `requireValue(${name});`);
  }
}

/** The columns are those of x, p and the memory, and then any of y and q. The result is `[agent][value]`. */
export type Kernel<T> = (sizes: StepSizes<T>, columns: readonly (readonly T[])[]) => T[][];

type Compiled = <T>(
  field: Field<T>,
  numbers: T[],
  constants: Constants<T>,
  requireValue: (value: T) => void,
) => Kernel<T>;

const columnNames = (count: number): string => Array.from({ length: count }, (_, at) => `column${at}`).join(", ");

const compile = onceEach((expansion: Expansion, variables: readonly string[], count: number) => {
  const program = new Program(false);
  const columns = [...variables, "y", "q"];
  const write = quotientWriter(program, columns);
  writeGuards(program, expansion, write);
  const results = expansion.values.slice(0, count).map((value) => write(value).name);
  const run = functionOf<Compiled>(
    "field, numbers, constants, requireValue",
    `const { add, sub, mul, div } = field;
    ${program.source(STAGE.fixed)}
    return (sizes, [${columnNames(columns.length)}]) => {
      const size = column0.length;
      ${program.source(STAGE.step)}
      const results = [];
      for (let i = 0; i < size; i++) {
        ${program.source(STAGE.agent)}
        results.push([${results.join(", ")}]);
      }
      return results;
    };`,
  );
  return { run, numbers: program.numbers };
});

/** The kernel of the expansion's first `count` values. It throws `UndefinedTermError` where a divisor is zero. */
export function kernelOf<T>(
  real: Field<T> & { readonly compare: (a: T, b: T) => number },
  expansion: Expansion,
  variables: readonly string[],
  constants: Constants<T>,
  count: number = expansion.values.length,
): Kernel<T> {
  const { run, numbers } = compile(expansion, variables, count);
  return run(real, numbers.map(real.of), constants, (divisor) => {
    if (real.compare(divisor, real.zero) === 0) throw new UndefinedTermError();
  });
}
