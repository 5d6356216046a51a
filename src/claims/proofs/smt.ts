/** A proof's algebra as SMT-LIB. Sums are distributed and divisors cleared; all cancelling is left to the solver. */
import { type Circuit, circuits, factorsOf, productOf } from "../../arithmetic/circuit.js";
import { isNegative, isZero } from "../../arithmetic/rational.js";
import { LETTERS } from "../../mechanism/definition/syntax.js";

/** That the value stands in this relation to zero. */
export interface Goal {
  readonly value: Circuit;
  readonly relation: "=" | ">" | ">=" | "distinct";
}

export interface Obligation {
  readonly goals: readonly Goal[];
  /** In SMT-LIB. */
  readonly given?: string;
  readonly isNotNegative?: (symbol: string) => boolean;
}

/** `top` and the factors of `bottom` divide by nothing. */
interface Cleared {
  readonly top: Circuit;
  readonly bottom: readonly Circuit[];
}

const without = (factors: readonly Circuit[], taken: readonly Circuit[]): readonly Circuit[] =>
  taken.reduce((rest, factor) => (rest.includes(factor) ? rest.toSpliced(rest.indexOf(factor), 1) : rest), factors);

function clearer(): (circuit: Circuit) => Cleared {
  const known = new Map<Circuit, Cleared>();
  function join(kind: "add" | "sub" | "mul" | "div", a: Cleared, b: Cleared): Cleared {
    if (kind === "mul") return { top: productOf(a.top, b.top), bottom: [...a.bottom, ...b.bottom] };
    if (kind === "div") return { top: productOf(a.top, ...b.bottom), bottom: [...a.bottom, ...factorsOf(b.top)] };
    const [forA, forB] = [without(b.bottom, a.bottom), without(a.bottom, b.bottom)];
    const top = circuits[kind](productOf(a.top, ...forA), productOf(b.top, ...forB));
    return { top, bottom: [...a.bottom, ...forA] };
  }
  return function clear(circuit: Circuit): Cleared {
    if (!("left" in circuit)) return { top: circuit, bottom: [] };
    const cleared = known.get(circuit) ?? join(circuit.kind, clear(circuit.left), clear(circuit.right));
    known.set(circuit, cleared);
    return cleared;
  };
}

const OPERATORS = { add: "+", sub: "-", mul: "*", div: "/" };
const quoted = (name: string): string => (/^[A-Za-z]$/.test(name) ? name : `|${name}|`);

/** Each check asks for a case against one step, so a solver must answer "unsat" to all. */
export function smtScript(steps: readonly { statement: string; obligation: Obligation }[]): string {
  const clear = clearer();
  const uses = new Map<Circuit, number>();
  const symbols = new Set(Object.values(LETTERS));
  function count(circuit: Circuit): void {
    uses.set(circuit, (uses.get(circuit) ?? 0) + 1);
    if (circuit.kind === "symbol") symbols.add(circuit.name);
    if ("left" in circuit && uses.get(circuit) === 1) for (const part of [circuit.left, circuit.right]) count(part);
  }
  const tops = steps.map(({ obligation }) =>
    obligation.goals.map(({ value, relation }) => {
      const { top, bottom } = clear(value);
      return relation.startsWith(">") ? productOf(top, ...bottom) : top;
    }),
  );
  for (const top of tops.flat()) count(top);

  const names = new Map<Circuit, string>();
  const lines = [...symbols].map((name) => `(declare-const ${quoted(name)} Real)`);
  /** With `within`, as arguments of that operation, into which a part used only here is merged. */
  function write(circuit: Circuit, within?: Circuit["kind"]): string {
    if (circuit.kind === "symbol") return quoted(circuit.name);
    if (circuit.kind === "number") {
      const { n, d } = circuit.value;
      const size = d === 1n ? `${n}` : `(/ ${n} ${d})`;
      return isNegative(circuit.value) ? `(- ${size})` : size;
    }
    const name = names.get(circuit);
    if (name) return name;
    const { kind, left, right } = circuit;
    const isNegation = kind === "sub" && left.kind === "number" && isZero(left.value);
    const parts = isNegation ? write(right) : `${write(left, kind)} ${write(right, kind === "sub" ? undefined : kind)}`;
    const text = `(${OPERATORS[kind]} ${parts})`;
    if (uses.get(circuit) === 1 || !("left" in left || "left" in right))
      return within === kind && !isNegation ? parts : text;
    names.set(circuit, `t${names.size}`);
    lines.push(`(define-fun ${names.get(circuit)} () Real ${text})`);
    return write(circuit);
  }

  for (const [at, { statement, obligation }] of steps.entries()) {
    const { goals, given, isNotNegative } = obligation;
    const claimed = goals.map(({ relation }, goal) => `(${relation} ${write(tops[at][goal])} 0)`);
    const signs = [...symbols].filter((name) => isNotNegative?.(name)).map((name) => ` (>= ${quoted(name)} 0)`);
    lines.push(
      `; ${statement}`,
      `(push 1)${given ? ` (assert (and ${given}${signs.join("")}))` : ""}`,
      `(assert (not ${claimed.length > 1 ? `(and ${claimed.join(" ")})` : claimed[0]}))`,
      "(check-sat) (pop 1)",
    );
  }
  return `${lines.join("\n")}\n`;
}
