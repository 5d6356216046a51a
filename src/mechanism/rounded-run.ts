import { decimals } from "../arithmetic/decimal.js";
import type { Real } from "../arithmetic/field.js";
import { fixedPoint } from "../arithmetic/fixed-point.js";
import { floatingPoint } from "../arithmetic/floating-point.js";
import { checkpoint } from "../arithmetic/interruption.js";
import { decimalExponent, roundToDigits } from "../arithmetic/number-text.js";
import { isZero, type Rational } from "../arithmetic/rational.js";
import { asQuadratic, type CurveTerm } from "../market/families.js";
import { type Market, placedBlocks } from "../market/market.js";
import { type State, scheduleOf } from "../market/state.js";
import { exactState, trajectory } from "./dynamics.js";
import { stateAfter } from "./history.js";
import type { Mechanism } from "./mechanism.js";

const GUARD_DIGITS = 5;
/** Room below the market's smallest number, for bids and step sizes that shrink along a run. */
const SPARE_DECADES = 12;
const MOST_HEADROOM = 70;

/**
 * The decimal places that fixed point needs, beyond the digits asked for, to stand in for floating point on this market;
 * nothing where it cannot. Marginal utilities of the other families can fall below any fixed unit.
 */
export function fixedPointHeadroom(market: Market): number | undefined {
  const terms = placedBlocks(market).map(({ block }) => block.curve);
  const isTame = (term?: CurveTerm): term is CurveTerm =>
    term !== undefined &&
    (term.family === "log" || (term.family === "fair" && term.b.equals(1)) || asQuadratic(term) !== undefined);
  if (!terms.every(isTame)) return undefined;
  const { gamma, maxPrice } = market.parameters;
  const rough = decimals(5);
  const numbers = [
    gamma,
    maxPrice,
    rough.toRational(scheduleOf(rough, market)(1)),
    ...market.goods.map(({ capacity }) => capacity),
    ...market.start.p.flat(),
    ...terms.flatMap(({ a, b }) => [a, b]),
  ];
  const decades = numbers.reduce(
    (most, value) => (isZero(value) ? most : Math.max(most, Math.abs(decimalExponent(value)))),
    0,
  );
  // A step multiplies and divides up to four such numbers.
  const headroom = SPARE_DECADES + 4 * decades;
  return headroom <= MOST_HEADROOM ? headroom : undefined;
}

function* statesIn<T>(real: Real<T>, mechanism: Mechanism, market: Market, digits: number): Generator<State> {
  function toRational(value: T): Rational {
    checkpoint();
    return roundToDigits(real.toRational(value), digits);
  }
  const rounding = { ...real, toRational };
  for (const state of trajectory(real, mechanism, market)) {
    const exact = exactState(rounding, market, state);
    // The start is known exactly; rounding it could tip a full good over its capacity.
    yield state.n === 1 ? stateAfter(mechanism, market, [], { ...exact, ...market.start }) : exact;
  }
}

/** Calls `use` with the arithmetic that runs this market at so many digits: fixed point where that will do. */
export function withRunArithmetic<R>(market: Market, digits: number, use: <T>(real: Real<T>) => R): R {
  const headroom = fixedPointHeadroom(market);
  return headroom === undefined
    ? use(floatingPoint(digits + GUARD_DIGITS))
    : use(fixedPoint(digits + GUARD_DIGITS, headroom));
}

/** The run at so many significant digits, each state given as exact numbers. */
export const roundedRun = (mechanism: Mechanism, market: Market, digits: number): Generator<State> =>
  withRunArithmetic(market, digits, (real) => statesIn(real, mechanism, market, digits));
