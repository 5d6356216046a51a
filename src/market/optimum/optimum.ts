/** The central problem (1). Taxes sum to zero there, so it is the sum of utilities that is maximised. */
import { type Decimal, decimals } from "../../arithmetic/decimal.js";
import { doubles } from "../../arithmetic/double.js";
import { largestOf, type Real, sumOf } from "../../arithmetic/field.js";
import { type Float, formatFloating } from "../../arithmetic/floating-point.js";
import { roundToDigits } from "../../arithmetic/number-text.js";
import { DEFAULT_PRECISION } from "../../arithmetic/precision.js";
import { isPositive, isZero, maxOf, type Rational, total } from "../../arithmetic/rational.js";
import { hasInfiniteSlopeAtZero } from "../families.js";
import { groupBy, linkedGroups } from "../groups.js";
import { InputError } from "../input-error.js";
import { bundleOf, mapTable, type PlacedBlock, placedBlocks, type Roster, type Table, tabulate } from "../market.js";
import { utilityFunction } from "../utility.js";
import { kktResiduals, marginalUtilities, type Residuals } from "./kkt.js";
import { linkedOptimum } from "./leftovers.js";
import { waterLevel } from "./water-level.js";

export interface Optimum {
  readonly allocation: Table<Rational>;
  /** The least multiplier of each good; null where none is finite. */
  readonly multipliers: readonly (Rational | null)[];
  readonly welfare: Rational;
  /** Those of the allocation and multipliers above, as rounded. */
  readonly residuals: Residuals<Decimal>;
}

/** Demands such as a/λ − 1/b cancel across the scales 10⁻⁶ to 10⁹. */
const GUARD_DIGITS = 30;

/** The Newton system is dense in the goods that utilities link together. */
const MAX_LINKED_GOODS = 100;

interface Solution {
  readonly x: Decimal[][];
  readonly multipliers: Decimal[];
  /** Marginal utilities that the interior-point method found, for bundles at which the formula has none. */
  readonly limitSlopes: (Decimal | undefined)[][];
}

function solveSeparable(
  real: Real<Decimal>,
  roster: Roster,
  good: number,
  blocks: readonly PlacedBlock[],
  into: Solution,
): void {
  const terms = blocks.flatMap(({ block }) => block.curve ?? []);
  const capacity = real.of(roster.goods[good].capacity);
  const rough = waterLevel(doubles, terms, capacity.toNumber()).multiplier * (1 - 1e-11);
  const guess = rough > 0 && Number.isFinite(rough) ? real.ofNumber(rough) : undefined;
  const { x, multiplier } = waterLevel(real, terms, capacity, guess);
  const noise = capacity.times(`1e-${real.digits - GUARD_DIGITS / 3}`);
  into.x[good] = x.map((demand, slot) =>
    demand.lt(noise) && !hasInfiniteSlopeAtZero(terms[slot]) ? real.zero : demand,
  );
  into.multipliers[good] = multiplier;
}

function solveLinked(
  real: Real<Decimal>,
  roster: Roster,
  goods: readonly number[],
  blocks: readonly PlacedBlock[],
  precision: number,
  into: Solution,
): void {
  const names = goods
    .slice(0, 5)
    .map((good) => `"${roster.goods[good].name}"`)
    .join(", ");
  if (goods.length > MAX_LINKED_GOODS) {
    throw new InputError(
      `utilities link ${goods.length} goods together (${names}, …); the limit is ${MAX_LINKED_GOODS}`,
    );
  }
  const cells: PlacedBlock["cells"][number][] = [];
  const numbered = blocks.map(({ block, cells: own }) => ({
    expression: block.expression,
    variables: own.map((cell) => (goods.includes(cell.good) ? cells.push(cell) - 1 : -1)),
  }));
  const capacities = goods.map((good) => roster.goods[good].capacity);
  const optimum = linkedOptimum(
    { capacities, goodOf: cells.map(({ good }) => goods.indexOf(good)), blocks: numbered },
    precision + 3,
  );
  if (!optimum) {
    throw new InputError(
      `no optimum could be certified for ${names}. Check that every utility of these goods is concave, differentiable and finite for demands between 0 and the capacity.`,
    );
  }
  const decimal = (value: Float): Decimal => real.zero.plus(formatFloating(value));
  cells.forEach(({ good, slot }, variable) => {
    const slope = optimum.limitSlopes[variable];
    into.x[good][slot] = decimal(optimum.x[variable]);
    into.limitSlopes[good][slot] = slope && decimal(slope);
  });
  for (const [index, good] of goods.entries()) into.multipliers[good] = decimal(optimum.multipliers[index]);
}

/** Rounds a good's demands, taking any excess that the rounding makes from the largest, so that they stay feasible. */
function roundWithin(demands: readonly Rational[], capacity: Rational, precision: number): Rational[] {
  const rounded = demands.map((demand) => roundToDigits(demand, precision));
  const excess = total(rounded).sub(capacity);
  if (!isPositive(excess)) return rounded;
  const largest = rounded.reduce(maxOf);
  return rounded.with(rounded.indexOf(largest), largest.sub(excess));
}

export function solveOptimum(roster: Roster, precision: number = DEFAULT_PRECISION): Optimum {
  const real = decimals(precision + GUARD_DIGITS);
  const available = (good: number): boolean => !isZero(roster.goods[good].capacity);
  const goodsOf = ({ cells }: PlacedBlock): number[] => cells.map(({ good }) => good).filter(available);
  const blocks = placedBlocks(roster);
  const blocksByGood = groupBy(blocks, (block) => goodsOf(block)[0]);
  const solution: Solution = {
    x: tabulate(roster, () => real.zero),
    multipliers: roster.goods.map(() => real.zero),
    limitSlopes: tabulate(roster, () => undefined),
  };
  for (const goods of linkedGroups(roster.goods.length, blocks.map(goodsOf))) {
    const linked = goods.flatMap((good) => blocksByGood.get(good) ?? []);
    if (linked.length === 0) continue;
    if (linked.every(({ block }) => block.curve)) solveSeparable(real, roster, goods[0], linked, solution);
    else solveLinked(real, roster, goods, linked, precision, solution);
  }

  const rounded = (value: Decimal): Rational => roundToDigits(real.toRational(value), precision);
  const allocation = solution.x.map((demands, good) =>
    roundWithin(demands.map(real.toRational), roster.goods[good].capacity, precision),
  );
  const x = mapTable(allocation, (demand) => real.of(demand));
  const slopes = mapTable(
    marginalUtilities(real, roster)(x),
    (slope, good, slot) => solution.limitSlopes[good][slot] ?? slope,
  );
  const multipliers = solution.multipliers.map((multiplier, good) => {
    const least = available(good) ? multiplier : largestOf(real, slopes[good]);
    return least.isFinite() ? rounded(least) : null;
  });
  const utilities = roster.agents.map((agent) => utilityFunction(real, agent.utility)(bundleOf(agent, x)));
  const unbounded = utilities.findIndex((utility) => !utility.isFinite());
  if (unbounded >= 0) {
    throw new InputError(
      `the utility of "${roster.agents[unbounded].name}" has no finite value at any feasible allocation`,
    );
  }
  const prices = multipliers.map((multiplier) => (multiplier ? real.of(multiplier) : real.zero));
  return {
    allocation,
    multipliers,
    welfare: rounded(sumOf(real, utilities)),
    residuals: kktResiduals(real, roster, x, slopes, prices),
  };
}
