/** Formulas kept as they were written, with nothing multiplied out or cancelled, so that another program can do that. */
import { type Field, InexactError } from "./field.js";
import type { Monomial } from "./polynomial.js";
import { evaluateQuotient, lowestTerms, type Quotient, quotients, symbol } from "./quotient.js";
import { constantsBy, isZero, ONE, type Rational, rationals, ZERO } from "./rational.js";

type Operation = "add" | "sub" | "mul" | "div";
type Shape =
  | { readonly kind: "number"; readonly value: Rational }
  | { readonly kind: "symbol"; readonly name: string }
  | { readonly kind: Operation; readonly left: Circuit; readonly right: Circuit };

/** Parts that are written alike are one object, which is multiplied out once. */
export type Circuit = Shape & { readonly id: number; expansion?: Quotient };

/** A formula has more parts or monomials than is worth following. */
export class TooLargeError extends InexactError {}

const [MOST_KEPT, MOST_PARTS, MOST_PRODUCTS] = [50_000, 500_000, 500_000];
const known = new Map<string, Circuit>();
let made = 0;

/** Frees the table of parts if it has grown large. Circuits made before and after then share none. */
export function releaseCircuits(): void {
  if (known.size > MOST_KEPT) known.clear();
}

function interned(key: string, shape: Shape): Circuit {
  const found = known.get(key);
  if (found) return found;
  if (known.size >= MOST_PARTS) throw new TooLargeError();
  const circuit = { ...shape, id: made++ };
  known.set(key, circuit);
  return circuit;
}

const number = (value: Rational): Circuit => interned(value.toFraction(), { kind: "number", value });
export const named = (name: string): Circuit => interned(`'${name}`, { kind: "symbol", name });
const is = (circuit: Circuit, value: Rational): boolean => circuit.kind === "number" && circuit.value.equals(value);

/** Only numbers are combined, and 0 and 1 dropped. */
const operation =
  (kind: Operation) =>
  (left: Circuit, right: Circuit): Circuit => {
    const isSum = kind === "add" || kind === "sub";
    const neutral = isSum ? ZERO : ONE;
    if (is(right, neutral)) return left;
    if ((kind === "add" || kind === "mul") && is(left, neutral)) return right;
    if (!isSum && (is(left, ZERO) || (kind === "mul" && is(right, ZERO)))) return number(ZERO);
    if (left.kind === "number" && right.kind === "number" && !isZero(right.value))
      return number(rationals[kind](left.value, right.value));
    return interned(`${kind}${left.id} ${right.id}`, { kind, left, right });
  };

export const circuits: Field<Circuit> = {
  ...constantsBy(number),
  add: operation("add"),
  sub: operation("sub"),
  mul: operation("mul"),
  div: operation("div"),
  neg: (a) => circuits.sub(circuits.zero, a),
};

export const productOf = (...factors: readonly Circuit[]): Circuit =>
  factors.reduce((product, factor) => circuits.mul(product, factor), circuits.one);

/** The factors that the circuit is written as. */
export const factorsOf = (circuit: Circuit): Circuit[] =>
  circuit.kind === "mul" ? [...factorsOf(circuit.left), ...factorsOf(circuit.right)] : [circuit];

/** Multiplied out. Throws `NoValueError` if it divides by the zero polynomial. */
export function expanded(circuit: Circuit): Quotient {
  if (circuit.expansion) return circuit.expansion;
  if (circuit.kind === "number") circuit.expansion = quotients.of(circuit.value);
  else if (circuit.kind === "symbol") circuit.expansion = symbol(circuit.name);
  else {
    const [left, right] = [expanded(circuit.left), expanded(circuit.right)];
    if (circuit.kind === "mul" && left.numerator.size * right.numerator.size > MOST_PRODUCTS) throw new TooLargeError();
    circuit.expansion = quotients[circuit.kind](left, right);
  }
  return circuit.expansion;
}

/** The quotient as a circuit, with something else put for any of its symbols. */
export const circuitOf = (value: Quotient, put: (name: string) => Circuit = named): Circuit =>
  evaluateQuotient(circuits, lowestTerms(value), put);

type Groups = ReadonlyMap<string, Circuit>;

/**
 * The circuit as a sum over the monomials in the chosen symbols, each with its coefficient in the others. Products are
 * distributed only as far as that takes. No divisor may hold a chosen symbol.
 */
export function distribute(whole: Circuit, isChosen: (name: string) => boolean): [Monomial, Circuit][] {
  const seen = new Map<Circuit, Groups>();
  const monomialOf = (key: string): string[] => (key ? key.split(" ") : []);
  const isFree = (groups: Groups): boolean => groups.size === 1 && groups.has("");

  function groupsOf(circuit: Circuit): Groups {
    if (circuit.kind === "symbol" && isChosen(circuit.name)) return new Map([[circuit.name, circuits.one]]);
    if (!("left" in circuit)) return new Map([["", circuit]]);
    const [left, right] = [visit(circuit.left), visit(circuit.right)];
    if (isFree(left) && isFree(right)) return new Map([["", circuit]]);
    if (circuit.kind === "div" && !isFree(right)) throw new Error("a divisor holds an agent's variable");
    const isSum = circuit.kind === "add" || circuit.kind === "sub";
    const groups = new Map(isSum ? left : []);
    const join = circuits[circuit.kind];
    for (const [key, b] of right) {
      if (isSum) groups.set(key, join(groups.get(key) ?? circuits.zero, b));
      for (const [other, a] of isSum ? [] : left) {
        const both = [...monomialOf(other), ...monomialOf(key)].sort().join(" ");
        groups.set(both, circuits.add(groups.get(both) ?? circuits.zero, join(a, b)));
      }
    }
    return groups;
  }
  function visit(circuit: Circuit): Groups {
    const groups = seen.get(circuit) ?? groupsOf(circuit);
    seen.set(circuit, groups);
    return groups;
  }
  return [...visit(whole)].map(([key, coefficient]) => [monomialOf(key), coefficient]);
}

/** The derivative in one symbol, with `at` then put for that symbol. */
export const slopeOf = (circuit: Circuit, name: string, at: Circuit = named(name)): Circuit =>
  distribute(circuit, (other) => other === name).reduce(
    (slope, [powers, coefficient]) =>
      circuits.add(slope, productOf(circuits.integer(powers.length), coefficient, ...powers.slice(1).map(() => at))),
    circuits.zero,
  );
