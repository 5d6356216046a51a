/** That no formula divides by zero; and where one may, the cases to try. */
import { type Circuit, circuitOf, circuits, expanded, factorsOf, named } from "../../arithmetic/circuit.js";
import { ifExact } from "../../arithmetic/field.js";
import { type Polynomial, variablesIn } from "../../arithmetic/polynomial.js";
import { factorise, quotients, whole } from "../../arithmetic/quotient.js";
import { ONE, type Rational, ratio } from "../../arithmetic/rational.js";
import { rationalRoots } from "../../arithmetic/roots.js";
import { SELF } from "../../mechanism/algebra/symbols.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import type { Proof, Suspect } from "../claim.js";
import { costOf, type Good, goodsOf, Q, type Symbolic, sizesOf, subsidyOf, taxOf, Y } from "./goods.js";
import { inSlack, MOMENTS, type Moment, rangesInSmt, signAt } from "./ranges.js";
import { decisive, forEach, proofOf, type Step, stepOf } from "./steps.js";
import { stateAtSlack } from "./suspects.js";

/** Each factor of all that the formulas divide by, whether or not it cancels. */
function divisorsOf({ view }: Good, formulas: (view: Symbolic) => unknown): Circuit[] {
  const divisors = new Set<Circuit>();
  const div = (a: Circuit, b: Circuit): Circuit => {
    for (const factor of factorsOf(b)) if (factor.kind !== "number" || factor.value.n === 0n) divisors.add(factor);
    return circuits.div(a, b);
  };
  formulas({ ...view, field: { ...circuits, div } });
  return [...divisors];
}

/** A divisor that itself has no value counts as zero. */
const numeratorOf = (divisor: Circuit): Polynomial => ifExact(() => expanded(divisor).numerator) ?? new Map();

const hasSign = (good: Good, polynomial: Polynomial): boolean =>
  MOMENTS.every((moment) =>
    [whole(polynomial), quotients.neg(whole(polynomial))].some((side) => signAt(good, moment, side) === "positive"),
  );

/** As 2N − 9 does, which changes its sign between two whole numbers. */
const missesEveryN = ({ size }: Good, polynomial: Polynomial): boolean =>
  [...variablesIn(polynomial)].every((name) => name === "N") &&
  (rationalRoots(polynomial)?.every((root) => root.d !== 1n || root.lt(size)) ?? false);

const isNeverZero = (good: Good, polynomial: Polynomial): boolean =>
  polynomial.size > 0 &&
  (hasSign(good, polynomial) ||
    factorise(polynomial).factors.every(
      (each) => hasSign(good, each.polynomial) || missesEveryN(good, each.polynomial),
    ));

export function neverZero(good: Good, what: string, divisors: readonly Circuit[]): Step {
  const doubtful = divisors.find((divisor) => !isNeverZero(good, numeratorOf(divisor)));
  const statement = `no divisor of ${what} is ever zero`;
  if (doubtful) return stepOf(statement, { goals: [] }, circuitOf(whole(numeratorOf(doubtful))));
  const names = new Set(divisors.flatMap((each) => factorise(numeratorOf(each)).factors.map(({ name }) => name)));
  if (names.size === 0) return { statement, status: "checked" };
  const countsN = divisors.some((divisor) => !hasSign(good, numeratorOf(divisor)));
  return stepOf(`${statement}; their factors are ${[...names].join(", ")}`, {
    goals: divisors.map((value) => ({ value, relation: "distinct" })),
    given: `${rangesInSmt(good)}${countsN ? " (is_int N)" : ""}`,
  });
}

const taxDivisors = (good: Good): Circuit[] => divisorsOf(good, (view) => [taxOf(good, view), subsidyOf(good, view)]);

/** No good is over a capacity of zero, so the penalty may divide by c. */
const penaltyDivisors = (good: Good): Circuit[] =>
  divisorsOf(good, (view) => good.mechanism.statement.penalty?.(view, SELF)).filter((each) => each !== good.view.c);

const allDivisors = (good: Good): Circuit[] => [...new Set([...taxDivisors(good), ...penaltyDivisors(good)])];

export function proveTaxDefined(mechanism: Mechanism): Proof {
  const goods = goodsOf(mechanism);
  return proofOf(`${sizesOf(goods)}; any c ≥ 0, any legal γ, ε and M, and any step of any schedule`, () =>
    forEach(goods, (good) => [decisive(neverZero(good, "the tax", allDivisors(good)))]),
  );
}

/** A doubt counts against a run only if it is not the tax's own, which `tax-defined` reports, nor a capacity of zero. */
export function stepHasValue(good: Good): Step {
  const { start, next } = good.mechanism.statement;
  const choice = { y: named(Y), q: named(Q) };
  const divisors = divisorsOf(good, (view) => [costOf(good, view), start(view, SELF), next(view, SELF, choice)]);
  const step = neverZero(good, "the step or the memory", divisors);
  if (step.status === "checked") return step;
  const excused = [good.view.c, ...taxDivisors(good)];
  return divisors.every((each) => excused.includes(each) || isNeverZero(good, numeratorOf(each)))
    ? step
    : decisive(step);
}

/** What the other symbols are held at while a root is sought in one. */
const TRIAL_VALUES = [1, 2, 0, 3, 4, 5, 7, 10, 1000].map((value) => ratio(value)).concat(ratio(1, 2), ratio(1, 1000));
const MOST_TRIALS = 400;

/** Values of the slack at which the polynomial is zero. */
function* zerosOf(polynomial: Polynomial): Generator<ReadonlyMap<string, Rational>> {
  const names = [...variablesIn(polynomial)];
  if (polynomial.size === 0) yield new Map();
  for (let trial = 0; trial < Math.min(MOST_TRIALS, TRIAL_VALUES.length ** (names.length - 1)); trial++) {
    for (const unknown of names) {
      const digit = (at: number): number => Math.floor(trial / TRIAL_VALUES.length ** at) % TRIAL_VALUES.length;
      const held = new Map(names.filter((name) => name !== unknown).map((name, at) => [name, TRIAL_VALUES[digit(at)]]));
      const put = (name: string): Circuit => {
        const value = held.get(name);
        return value ? circuits.of(value) : named(name);
      };
      const { numerator } = expanded(circuitOf(whole(polynomial), put));
      for (const root of numerator.size === 0 ? [ONE] : (rationalRoots(numerator) ?? []))
        yield new Map([...held, [unknown, root]]);
    }
  }
}

export function* zeroDivisorSuspects(mechanism: Mechanism): Generator<Suspect> {
  for (const good of goodsOf(mechanism)) {
    for (const polynomial of allDivisors(good).map(numeratorOf)) {
      const moments: readonly Moment[] = isNeverZero(good, polynomial) ? [] : MOMENTS;
      for (const moment of moments)
        for (const slack of zerosOf(expanded(circuitOf(whole(polynomial), inSlack(good, moment))).numerator))
          yield () => stateAtSlack(mechanism, good, moment, slack);
    }
  }
}
