/** Each special arithmetic beside the general one that it stands in for, on the work that it is kept for. */

import type { Decimal } from "decimal.js";
import { decimals } from "../src/arithmetic/decimal.js";
import { doubles } from "../src/arithmetic/double.js";
import { differentiateInDoubles } from "../src/arithmetic/double-jet.js";
import type { Expression } from "../src/arithmetic/expression.js";
import type { Real } from "../src/arithmetic/field.js";
import { fixedPoint } from "../src/arithmetic/fixed-point.js";
import { type Float, floatingPoint } from "../src/arithmetic/floating-point.js";
import { type Differentiated, differentiate } from "../src/arithmetic/jet.js";
import { type Rational, ratio, rationals, toDouble } from "../src/arithmetic/rational.js";
import { parseFormula } from "../src/input/formula.js";
import { trajectory } from "../src/mechanism/dynamics.js";
import { climber } from "../src/mechanism/response/ascent.js";
import { mapOffer } from "../src/mechanism/response/offer.js";
import { objectiveOf, savingOf } from "../src/mechanism/response/payoff.js";
import { refiner } from "../src/mechanism/response/refine.js";
import { fixedPointHeadroom } from "../src/mechanism/rounded-run.js";
import { paperMechanism } from "../src/paper/mechanism.js";
import { READINGS } from "../src/paper/reading.js";
import { benchMarket } from "./markets.js";
import { figure, report, requireSame, secondsOf } from "./measure.js";

/** Less than this is not worth a second arithmetic. */
const LEAST_GAIN = 1.5;
/** Those of a run at 50 digits. */
const DIGITS = 55;

/** Some work, which ends in a number. */
type Work = () => number;

function compare(work: string, special: Work, generalName: string, general: Work): void {
  requireSame(special(), general());
  const rounds = Array.from({ length: 7 }, () => [special, general].map(secondsOf));
  const [ours, theirs] = [0, 1].map((side) => Math.min(...rounds.map((round) => round[side])));
  const times = [`${figure(1000 * ours)} ms`, `${generalName}, ${figure(1000 * theirs)} ms`] as const;
  report(work, ...times, `${figure(theirs / ours)}×`, `${LEAST_GAIN}×`, theirs / ours >= LEAST_GAIN);
}

const market = benchMarket("quadratic");

const stepsIn =
  <T>(real: Real<T>): Work =>
  () => {
    const states = trajectory(real, paperMechanism(READINGS.intended), market);
    for (let step = 0; step < 200; step++) states.next();
    return real.toNumber(states.next().value.x[0][7]);
  };

const functionsBy =
  ({ ln, exp }: Pick<Real<Decimal>, "ln" | "exp">): Work =>
  () => {
    let value = decimals(DIGITS).of(ratio(22, 7));
    for (let step = 0; step < 50; step++) value = exp(ln(value.plus(step)));
    return value.toNumber();
  };

const hessiansBy =
  (derivatives: Differentiated<number>): Work =>
  () => {
    let sum = 0;
    for (let step = 1; step <= 2000; step++) sum += derivatives([step / 100, 2, 3]).hessian[0][1];
    return sum;
  };

const fractionsBy =
  ({ add, mul }: Pick<Real<Rational>, "add" | "mul">): Work =>
  () => {
    const terms = Array.from({ length: 30 }, (_, at) => ratio(at + 3, 7 * at + 11));
    return terms.reduce((sum, x) => sum + toDouble(terms.reduce((value, term) => add(mul(value, x), term))), 0);
  };

/** Two ways to take one best response from doubles to full precision. Both end in the digits that doubles lack. */
function refinements(expression: Expression): [refined: Work, climbed: Work] {
  const real = floatingPoint(DIGITS);
  const offer = { yy: 0.5, yq: -1, qq: 1, y: 1, q: -1, capacity: 10, maxPrice: 10 };
  const [low, high, start] = [0, 10, 1].map((y) => [y, y, y]);
  const savings = high.map(() => savingOf(doubles, offer));
  const rough = objectiveOf(doubles, differentiateInDoubles(expression, 3), savings);
  const seed = climber(doubles, false).climb(rough, { low, high }, start);
  const offers = high.map(() => mapOffer(offer, real.ofNumber));
  const exactSavings = offers.map((each) => savingOf(real, each));
  const objective = objectiveOf(real, differentiate(real, expression, 2), exactSavings);
  const box = { low: low.map(real.ofNumber), high: high.map(real.ofNumber) };
  const from = seed.at.map(real.ofNumber);
  const [refine, { climb }] = [refiner(real, expression, 3), climber(real, false)];
  const repeated =
    (finish: () => readonly Float[] | undefined): Work =>
    () => {
      const [[demand] = []] = Array.from({ length: 50 }, finish);
      return toDouble(
        real
          .toRational(demand)
          .mul(10n ** 30n)
          .mod(1),
      );
    };
  return [repeated(() => refine(offers, high, seed)), repeated(() => climb(objective, box, from).at)];
}

export function specialArithmetics(): void {
  const floating = stepsIn(floatingPoint(DIGITS));
  compare("floating point on BigInts: 200 steps", floating, "decimal.js", stepsIn(decimals(DIGITS)));
  const fixed = stepsIn(fixedPoint(DIGITS, fixedPointHeadroom(market) ?? 0));
  compare("fixed point: 200 steps", fixed, "floating point on BigInts", floating);
  const own = functionsBy({ ln: (a) => a.ln(), exp: (a) => a.exp() });
  compare("ln and exp in fixed point: 50 of each", functionsBy(decimals(DIGITS)), "decimal.js", own);
  const names = new Map(["a", "b", "c"].map((name, at) => [name, at]));
  const { expression } = parseFormula("3*ln(1 + a + 2*b) + a^0.3*b^0.2*c^0.4 - exp(-c)", names);
  const [flat, general] = [differentiateInDoubles(expression, 3), differentiate(doubles, expression, 2)];
  compare("jets in doubles: 2,000 Hessians", hessiansBy(flat), "general jets", hessiansBy(general));
  const [refined, climbed] = refinements(expression);
  compare("Hessians kept in doubles: 50 best responses", refined, "Newton's method at full precision", climbed);
  const plain = fractionsBy({ add: (a, b) => a.add(b), mul: (a, b) => a.mul(b) });
  compare("fractions with Lehmer's gcd: 30 polynomials", fractionsBy(rationals), "fraction.js", plain);
}
