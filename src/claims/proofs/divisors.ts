/** That no formula divides by zero. */
import { type Circuit, circuitOf, circuits, expanded, factorsOf, named } from "../../arithmetic/circuit.js";
import { ifExact } from "../../arithmetic/field.js";
import { type Polynomial, variablesIn } from "../../arithmetic/polynomial.js";
import { type Factor, factorise, quotients, whole } from "../../arithmetic/quotient.js";
import { rationalRoots } from "../../arithmetic/roots.js";
import { SELF } from "../../mechanism/algebra/symbols.js";
import { memoryBehind } from "../../mechanism/definition/definition.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { evaluatorOf } from "../../mechanism/statement.js";
import type { Proof } from "../claim.js";
import { atFirstStep, costOf, type Good, goodsOf, Q, type Symbolic, sizesOf, subsidyOf, taxOf, Y } from "./goods.js";
import { MOMENTS, rangesInSmt, signAt } from "./ranges.js";
import { decisive, forEach, proofOf, type Step, stepOf } from "./steps.js";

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

export const taxStoppers = (good: Good): Polynomial[] =>
  allDivisors(good)
    .map(numeratorOf)
    .filter((polynomial) => !isNeverZero(good, polynomial));

const CHOICE = { y: named(Y), q: named(Q) };

/** No step, if the tax reads no memory that divides. */
function memoryHasValue(good: Good): Step[] {
  const { definition } = good.mechanism;
  const { tax, threeTax, subsidy, penalty } = definition;
  const paid = [...(good.size === 3 ? [...threeTax, subsidy] : tax), penalty].filter((term) => term !== undefined);
  const evaluate = evaluatorOf(definition);
  const divisors = divisorsOf(good, (view) =>
    memoryBehind(definition, paid).map(({ name, syntax }) =>
      evaluate(syntax, name === "start" ? atFirstStep(view) : view, SELF, CHOICE),
    ),
  );
  return divisors.length > 0 ? [neverZero(good, "the memory that the tax reads", divisors)] : [];
}

export function proveTaxDefined(mechanism: Mechanism): Proof {
  const goods = goodsOf(mechanism);
  return proofOf(`${sizesOf(goods)}; any c ≥ 0, any legal γ, ε and M, and any step of any schedule`, () =>
    forEach(goods, (good) => [neverZero(good, "the tax", allDivisors(good)), ...memoryHasValue(good)].map(decisive)),
  );
}

function runDivisors(good: Good): Circuit[] {
  const { start, next } = good.mechanism.statement;
  return divisorsOf(good, (view) => [costOf(good, view), start(atFirstStep(view), SELF), next(view, SELF, CHOICE)]);
}

/** What may vanish and stop a run: neither a factor of the tax's own divisors, which `tax-defined` reports, nor c. */
export function runStoppers(good: Good): Polynomial[] {
  const factorsIn = (divisor: Circuit): Factor[] => {
    const polynomial = numeratorOf(divisor);
    return polynomial.size > 0 ? factorise(polynomial).factors : [{ name: "0", polynomial }];
  };
  const excused = [good.view.c, ...taxDivisors(good)].flatMap(factorsIn).map(({ name }) => name);
  return runDivisors(good)
    .filter((divisor) => !isNeverZero(good, numeratorOf(divisor)))
    .flatMap(factorsIn)
    .filter(({ name, polynomial }) => !excused.includes(name) && !isNeverZero(good, polynomial))
    .map(({ polynomial }) => polynomial);
}

export function stepHasValue(good: Good): Step {
  const step = neverZero(good, "the step or the memory", runDivisors(good));
  return step.status === "checked" || runStoppers(good).length === 0 ? step : decisive(step);
}
