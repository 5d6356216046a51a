/**
 * Proof that a step would be the same at every later θ, κ and θ′. Those are θ/(1 + u), κ + k and θ′/(1 + v) for some
 * u, k, v ≥ 0, so each quotient of the step is Σ m·P / Σ m·D, over the monomials m in u, k and v. What holds for each
 * monomial apart holds for them all. docs/limits.md has the argument.
 */

import { sumOf } from "../../arithmetic/field.js";
import { onceEach } from "../../arithmetic/once.js";
import { collect, evaluatePolynomial, type Polynomial, variablesIn } from "../../arithmetic/polynomial.js";
import { type Quotient, quotients, symbol, timesFactors, whole } from "../../arithmetic/quotient.js";
import { isNegative, isZero, type Rational, rationals } from "../../arithmetic/rational.js";
import type { Market } from "../../market/market.js";
import { type Profile, type State, tableNamed } from "../../market/state.js";
import type { Expansion } from "../../mechanism/algebra/expansion.js";
import { kernelOf } from "../../mechanism/algebra/kernel.js";
import { LETTERS } from "../../mechanism/definition/syntax.js";
import { changingSizes } from "../../mechanism/dependence.js";
import { maximisedMarket } from "../../mechanism/dynamics.js";
import { standingAgainst } from "../../mechanism/judge/stationarity.js";
import type { Derived } from "../../mechanism/mechanism.js";
import { COST_KEYS } from "../../mechanism/response/offer.js";
import { constantsOf } from "../../mechanism/view.js";

const UNKNOWNS = { theta: "u", kappa: "k", nextTheta: "v" } as const;

/** A denominator and its numerators, a row of their coefficients for each monomial. The first row is the present step. */
interface Spread extends Expansion {
  readonly monomials: readonly string[];
}

function spreadOf(mechanism: Derived, polynomials: readonly Polynomial[]): Spread {
  const { add, mul, div, one } = quotients;
  function later(name: string): Quotient {
    const size = changingSizes(mechanism).find((each) => LETTERS[each] === name);
    if (!size) return symbol(name);
    const unknown = symbol(UNKNOWNS[size]);
    return size === "kappa" ? add(symbol(name), unknown) : div(symbol(name), add(one, unknown));
  }
  // Marked and added up, all come over one denominator. Without it their ratios are as they were.
  const marked = polynomials.map((each, at) => mul(symbol(`#${at}`), evaluatePolynomial(quotients, each, later)));
  const parts = collect(sumOf(quotients, marked).numerator, (name) => /^(#\d+|[ukv])$/.test(name));
  const known = new Map(parts.map(([monomial, part]) => [monomial.join(""), whole(part)]));
  const monomials = [...new Set(["", ...parts.map(([monomial]) => monomial.slice(1).join(""))])].sort();
  const values = monomials.flatMap((each) => polynomials.map((_, at) => known.get(`#${at}${each}`) ?? quotients.zero));
  return { monomials, values, divisors: [] };
}

const withDenominator = (values: readonly Quotient[]): Polynomial[] => [
  timesFactors(quotients.one.numerator, values[0].denominator),
  ...values.map(({ numerator }) => numerator),
];

/** Expansions are shared between mechanisms, so each has its spreads for either schedule. */
const spreadsOf = onceEach((_: Expansion) => new Map<string, Spread[]>());

function spreads(mechanism: Derived, form: "step" | "next", size: number, part: "values" | "divisors"): Spread[] {
  const expansion = mechanism.algebra(form, size);
  const [known, key] = [spreadsOf(expansion), `${part} ${mechanism.definition.schedule}`];
  const groups = (): Polynomial[][] => {
    const { values, divisors } = expansion;
    const changes = (each: Polynomial): boolean =>
      changingSizes(mechanism).some((name) => variablesIn(each).has(LETTERS[name]));
    if (part === "divisors") return divisors.flatMap(({ polynomial }) => (changes(polynomial) ? [[polynomial]] : []));
    return (form === "step" ? [values.slice(0, COST_KEYS.length)] : values.map((value) => [value])).map(
      withDenominator,
    );
  };
  const made = known.get(key) ?? groups().map((group) => spreadOf(mechanism, group));
  known.set(key, made);
  return made;
}

/** One step of an exact run. */
export interface Step {
  readonly market: Market;
  readonly state: State;
  readonly after: Profile;
}

/** `[slot][row][column]`, divided by the present denominator. */
function rowsAt(mechanism: Derived, { market, state, after }: Step, good: number, spread: Spread): Rational[][][] {
  const { variables } = mechanism.definition;
  const columns = [...variables.map((name) => tableNamed(state, name)[good]), after.x[good], after.p[good]];
  const width = spread.values.length / spread.monomials.length;
  return kernelOf(
    rationals,
    spread,
    variables,
    constantsOf(rationals, market, good),
  )(state, columns).map((values) =>
    spread.monomials.map((_, row) => values.slice(row * width, (row + 1) * width).map((value) => value.div(values[0]))),
  );
}

const everyGood = ({ goods }: Market, test: (good: number, size: number) => boolean): boolean =>
  goods.every(({ members }, good) => test(good, members.length));

/** Whether no divisor of the step or the memory can ever be zero: each has coefficients of one sign. */
export const staysDefined = (mechanism: Derived, step: Step): boolean =>
  everyGood(step.market, (good, size) =>
    [...spreads(mechanism, "step", size, "divisors"), ...spreads(mechanism, "next", size, "divisors")].every((spread) =>
      rowsAt(mechanism, step, good, spread)[0].every(([coefficient]) => !isNegative(coefficient)),
    ),
  );

const remembersAlike = (mechanism: Derived, step: Step, names: readonly string[]): boolean =>
  everyGood(step.market, (good, size) =>
    spreads(mechanism, "next", size, "values").every(
      (spread, at) =>
        spread.monomials.length === 1 ||
        !names.includes(mechanism.definition.memory[at].name) ||
        rowsAt(mechanism, step, good, spread).every((rows) =>
          rows.every(([bottom, top]) => top.equals(bottom.mul(rows[0][1]))),
        ),
    ),
  );

/**
 * A later payoff is a positive multiple of the present one plus multiples of the D·U − P. If the messages chosen
 * maximise each of those, every later maximiser is a present one too, so the rule for ties picks them again.
 */
function choosesAlike(mechanism: Derived, step: Step): boolean {
  const { market, state, after } = step;
  const own = market.goods.map(({ members }) => spreads(mechanism, "step", members.length, "values")[0]);
  if (own.every(({ monomials }) => monomials.length === 1)) return true;
  const goods = own.map((spread, good) => rowsAt(mechanism, step, good, spread));
  // A utility may couple goods, so their rows must have the same weights.
  const weights = goods.map(([rows], good) => `${own[good].monomials} ${rows.map(([bottom]) => bottom.toFraction())}`);
  if (new Set(weights).size > 1) return false;
  return goods[0][0].every(([bottom], row) => {
    if (row === 0) return true;
    const utility = isZero(bottom) ? "old" : mechanism.definition.utility;
    const sent = { market: maximisedMarket(utility, market), state: { ...state, ...after } };
    const standing = standingAgainst(sent, (good) =>
      goods[good].map((rows) => {
        const [, yy, yq, qq, y, q] = isZero(bottom) ? rows[row] : rows[row].map((value) => value.div(bottom));
        return { cost: { yy, yq, qq, y, q } };
      }),
    );
    return standing === "no-gain";
  });
}

/** Whether the variables `names`, whenever they have these values again, will be followed by the same again. */
export const repeatsForEver = (mechanism: Derived, step: Step, names: readonly string[]): boolean =>
  staysDefined(mechanism, step) && remembersAlike(mechanism, step, names) && choosesAlike(mechanism, step);
