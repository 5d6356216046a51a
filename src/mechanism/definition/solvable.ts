/** The checks of a definition that need its formulas multiplied out. */
import { type Field, sumOf } from "../../arithmetic/field.js";
import { termsOf } from "../../arithmetic/polynomial.js";
import { type Quotient, quotients } from "../../arithmetic/quotient.js";
import { tenTo } from "../../arithmetic/rational.js";
import { CHOICE, expand, LARGEST_SPECIAL_SIZE } from "../algebra/expansion.js";
import { SELF } from "../algebra/symbols.js";
import { evaluatorOf } from "../statement.js";
import { withOwnMessage } from "../view.js";
import { type Definition, DefinitionError, type Term, termsOfDefinition } from "./definition.js";
import { LIMITS } from "./limits.js";

/** Products of monomials, in all; this bounds the time that any file can take to read. */
const MOST_WORK = 100 * LIMITS.monomials;

/** Symbolic arithmetic that gives up on what is too large. */
function boundedQuotients(refuse: (problem: string) => never): Field<Quotient> {
  const tooLarge = (what: string): never => refuse(`multiplied out, it is over the limit of ${what}`);
  const largestNumber = tenTo(LIMITS.digits);
  let work = 0;
  const bounded =
    (operation: Field<Quotient>["add"], cost: (a: Quotient, b: Quotient) => number): Field<Quotient>["add"] =>
    (a, b) => {
      work += cost(a, b);
      if (work > MOST_WORK) tooLarge(`${LIMITS.monomials} monomials`);
      const result = operation(a, b);
      if (result.numerator.size > LIMITS.monomials) tooLarge(`${LIMITS.monomials} monomials`);
      for (const [{ length }, { n, d }] of termsOf(result.numerator)) {
        if (length + result.denominator.length > LIMITS.degree) tooLarge(`degree ${LIMITS.degree}`);
        if (n > largestNumber || d > largestNumber) tooLarge(`${LIMITS.digits} digits in a number`);
      }
      return result;
    };
  const product = (a: Quotient, b: Quotient): number => a.numerator.size * b.numerator.size;
  /** Each numerator is multiplied by the factors that only the other's denominator has. */
  const overCommon = (a: Quotient, b: Quotient): number =>
    [a, b].reduce((cost, { numerator, denominator }, at) => {
      const missing = [b, a][at].denominator.filter(({ name }) => !denominator.some((own) => own.name === name));
      return cost + missing.reduce((size, { polynomial }) => size * polynomial.size, numerator.size) / 8;
    }, 0);
  const { add, sub, mul, div } = quotients;
  return {
    ...quotients,
    add: bounded(add, overCommon),
    sub: bounded(sub, overCommon),
    mul: bounded(mul, product),
    div: bounded(div, product),
  };
}

/** Any number of agents, and the two that may have formulas of their own. */
const SIZES = [undefined, 3, LARGEST_SPECIAL_SIZE];

const degreeInChoice = ({ numerator }: Quotient): number =>
  Math.max(
    0,
    ...termsOf(numerator).map(([monomial]) => monomial.filter((name) => name === "y" || name === "q").length),
  );

/** Refuses a definition that is too large, that can never start, or whose best responses are no quadratic problems. */
export function requireSolvable(definition: Definition): void {
  const { tax, threeTax, subsidy, penalty, step } = definition;
  const evaluate = evaluatorOf(definition);
  let path: readonly string[] = [];
  const field = boundedQuotients((problem) => {
    throw new DefinitionError(path, problem);
  });

  /** The terms' values. With `sent`, y and q stand for the agent's own message. */
  const valuesOf = (terms: readonly Term[], sent: boolean, size?: number): readonly Quotient[] =>
    expand(
      (view) => {
        const seen = sent ? withOwnMessage(view, SELF, CHOICE.y, CHOICE.q) : view;
        return terms.map((term) => {
          path = term.path;
          return evaluate(term.syntax, seen, SELF, CHOICE);
        });
      },
      { withoutSelf: true, size, field },
    ).values;

  function requireQuadratic(terms: readonly Term[], sent: boolean, size?: number): void {
    const values = valuesOf(terms, sent, size);
    if (degreeInChoice(sumOf(field, values)) <= 2) return;
    const at = values.findIndex((value) => degreeInChoice(value) > 2);
    const message = sent ? "the agent's own demand and bid" : "y and q";
    const problem = `it has degree ${degreeInChoice(values[at])} in ${message} together, and may have at most 2`;
    throw new DefinitionError(terms[at].path, problem);
  }

  function requireStart({ path, syntax }: Term): void {
    const failsAt = (size?: number): boolean =>
      expand(
        (view) => {
          const nextTheta = definition.schedule === "constant" ? view.theta : view.nextTheta;
          return [evaluate(syntax, { ...view, kappa: view.theta, nextTheta }, SELF)];
        },
        { withoutSelf: true, size, field },
      ).divisors.some(({ polynomial }) => polynomial.size === 0);
    if (SIZES.every(failsAt))
      throw new DefinitionError(path, "it divides by zero at step 1 of every market, so no run can start");
  }

  valuesOf(termsOfDefinition(definition), false);
  for (const { start } of definition.memory) requireStart(start);
  requireQuadratic(tax, true);
  requireQuadratic(tax, true, LARGEST_SPECIAL_SIZE);
  requireQuadratic(threeTax, true, 3);
  if (subsidy) requireQuadratic([subsidy], true, 3);
  for (const size of SIZES) {
    if (penalty) requireQuadratic([penalty], true, size);
    if (step) requireQuadratic([step], false, size);
  }
}
