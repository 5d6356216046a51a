/**
 * Expansions as straight-line JavaScript, so that any mechanism runs as fast as one written by hand. The text is made
 * only of operators and numbered names: nothing that a file says, not even a number, is ever pasted into it.
 */

import type { Field } from "../../arithmetic/field.js";
import type { Monomial } from "../../arithmetic/polynomial.js";
import { ONE, type Rational, ratio, ZERO } from "../../arithmetic/rational.js";
import type { Meaning } from "./symbols.js";

/** How often a value must be computed: once for the good, once a step, for each agent, or after its choice. */
export const STAGE = { fixed: 0, step: 1, agent: 2, chosen: 3 } as const;

/** A value of the program. */
export interface Register {
  readonly name: string;
  readonly stage: number;
}

type Operation = "add" | "sub" | "mul" | "div";
const OPERATORS: Record<Operation, string> = { add: "+", sub: "-", mul: "*", div: "/" };

/** A program being written. Its arithmetic records each operation once, at the earliest stage that has its operands. */
export class Program {
  /** The program reads these from an array `numbers`, in its own arithmetic. */
  readonly numbers: Rational[] = [];
  readonly field: Field<Register>;
  private readonly lines: string[][] = Object.values(STAGE).map(() => []);
  private readonly sums: string[] = [];
  private readonly known = new Map<string, Register>();

  /** With `native`, operations are JavaScript's own; otherwise calls of `add`, `sub`, `mul` and `div`. */
  constructor(private readonly native: boolean) {
    const of = (value: Rational): Register => {
      const at = this.numbers.findIndex((number) => number.equals(value));
      return this.define(`numbers[${at < 0 ? this.numbers.push(value) - 1 : at}]`, STAGE.fixed);
    };
    const [zero, one] = [of(ZERO), of(ONE)];
    const apply = (operation: Operation, a: Register, b: Register): Register =>
      this.define(this.textOf(operation, a.name, b.name), Math.max(a.stage, b.stage));
    const mul = (a: Register, b: Register): Register =>
      a === zero || b === one ? a : b === zero || a === one ? b : apply("mul", a, b);
    this.field = {
      zero,
      one,
      of,
      integer: (value) => of(ratio(value)),
      add: (a, b) => (a === zero ? b : b === zero ? a : apply("add", a, b)),
      sub: (a, b) => (b === zero ? a : apply("sub", a, b)),
      mul,
      // A divisor that is known earlier is inverted then, since dividing is slow.
      div: (a, b) => (b === one ? a : b.stage < a.stage ? mul(a, apply("div", one, b)) : apply("div", a, b)),
      neg: (a) => (a === zero ? a : apply("sub", zero, a)),
    };
  }

  private textOf(operation: Operation, a: string, b: string): string {
    return this.native ? `${a} ${OPERATORS[operation]} ${b}` : `${operation}(${a}, ${b})`;
  }

  define(text: string, stage: number, declare = (name: string): string => `const ${name} = ${text};`): Register {
    const register = this.known.get(text) ?? { name: `r${this.known.size}`, stage };
    if (!this.known.has(text)) this.lines[stage].push(declare(register.name));
    this.known.set(text, register);
    return register;
  }

  /**
   * An agent's variable, or a power sum. The program has the named variables as `column0`, `column1`, …; if y and q are
   * not among them, it has those under their own names.
   */
  ofAgents(meaning: Exclude<Meaning, { kind: "parameter" }>, variables: readonly string[]): Register {
    const own = (name: string): Register =>
      variables.includes(name)
        ? this.define(`column${variables.indexOf(name)}[i]`, STAGE.agent)
        : this.define(name === "y" ? "y" : "q", STAGE.chosen);
    if (meaning.kind === "own") return own(meaning.name);
    const all = this.powerSum(meaning.factors.map((name) => variables.indexOf(name)));
    return meaning.withoutSelf ? this.field.sub(all, meaning.factors.map(own).reduce(this.field.mul)) : all;
  }

  private powerSum(columns: readonly number[]): Register {
    const product = columns.map((at) => `column${at}[i]`).reduce((a, b) => this.textOf("mul", a, b));
    return this.define(`Σ ${product}`, STAGE.step, (name) => {
      this.sums.push(`${name} = ${this.textOf("add", name, product)};`);
      return `let ${name} = ${this.field.zero.name}; // sum`;
    });
  }

  /** The lines of one stage. Those of a step begin with one loop over the `size` agents, for all the power sums. */
  source(stage: number): string {
    const lines = this.lines[stage];
    if (stage !== STAGE.step) return lines.join("\n");
    const isSum = (line: string): boolean => line.endsWith("// sum");
    const loop = `for (let i = 0; i < size; i++) { ${this.sums.join(" ")} }`;
    return [...lines.filter(isSum), loop, ...lines.filter((line) => !isSum(line))].join("\n");
  }

  /** Σ coefficient·monomial by Horner's rule, taking out first the latest stage, and of that the commonest variable. */
  horner(terms: readonly (readonly [Monomial, Register])[], registerOf: (variable: string) => Register): Register {
    const { zero, add, mul } = this.field;
    let [sum, rest] = [zero, terms];
    for (;;) {
      const counts = new Map<string, number>();
      for (const [monomial] of rest)
        for (const name of new Set(monomial)) counts.set(name, (counts.get(name) ?? 0) + 1);
      const [[chosen] = []] = [...counts].sort(([a, m], [b, n]) => registerOf(b).stage - registerOf(a).stage || n - m);
      if (chosen === undefined) return rest.reduce((total, [, coefficient]) => add(total, coefficient), sum);
      const { stage } = registerOf(chosen);
      if (sum !== zero && stage < sum.stage) return add(sum, this.horner(rest, registerOf));
      const having = rest.flatMap(([monomial, coefficient]) =>
        monomial.includes(chosen) ? [[monomial.toSpliced(monomial.indexOf(chosen), 1), coefficient] as const] : [],
      );
      sum = add(sum, mul(this.horner(having, registerOf), registerOf(chosen)));
      rest = rest.filter(([monomial]) => !monomial.includes(chosen));
    }
  }
}

/** The function with these parameters and this body. */
export const functionOf = <F>(parameters: string, body: string): F => new Function(parameters, body) as F;
