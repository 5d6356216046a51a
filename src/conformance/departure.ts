/**
 * A step is judged one quantity at a time, each against the implementation's own earlier ones: the demand by its
 * payoff, so that any tied maximiser passes; the bid as the best for that demand; the memory from that message.
 */

import { clip, type Real } from "../arithmetic/field.js";
import { compileWithLimits } from "../arithmetic/limit.js";
import { fromDouble, type Rational, toDouble } from "../arithmetic/rational.js";
import { pairsOf } from "../claims/support/pairs.js";
import { asQuadratic } from "../market/families.js";
import { type Market, mapTable, type PlacedBlock, type Table } from "../market/market.js";
import { type Case, type Memory, mapState, type Profile, type State } from "../market/state.js";
import { maximisedBlocks, memoryBy, offersAt, stepperFor } from "../mechanism/dynamics.js";
import { bestBid, costOf, leastTax, mapOffer, type Offer } from "../mechanism/response/offer.js";
import { type Allowance, DOUBLE_SLACK, epsilonOf, lastPlace, slackOf } from "./allowance.js";
import type { Inaccuracy } from "./fault.js";
import type { Judging } from "./reference.js";
import { type GoodSizes, sizesOfCase } from "./sizes.js";

export interface Departure {
  /** "x", "p", or a memory variable. */
  readonly name: string;
  readonly good: number;
  readonly slot: number;
  readonly expected: Rational;
  readonly error: Inaccuracy;
  /** The payoff that the choice gives up. */
  readonly shortfall?: number;
}

/** A search on payoffs finds a maximiser to about the square root of their rounding. */
const SEARCH_SLACK = 1e-7;
/** A choice may also be anywhere that its payoff is this many times closer to the best than the tolerance. */
const FLATNESS = 100;
/** `inputs` is twenty roundings of a number, and a quarter of it covers a product of five. */
const TILT_SHARE = 0.25;
/** The shares of the capacity within which a peak is looked for: an optimiser may stop short of it, and it may be narrow. */
const PEAK_WIDTHS = [1e-2, 1e-3, 1e-4, 1e-6];

/** NaN, which an overflow may leave, is beyond any limit. */
const isBeyond = (error: number, limit: number): boolean => !(error <= limit);
const shareOf = (error: number, whole: number): number => (error <= 0 ? 0 : whole > 0 ? error / whole : 1);

type Block<T> = PlacedBlock & { readonly utility: (demands: readonly T[]) => T };

/** One block's part of a step: what it faced, the best demands, and the implementation's messages. */
interface Facing<T> {
  readonly placed: Block<T>;
  readonly offers: readonly Offer<T>[];
  readonly costs: readonly ReturnType<GoodSizes["cost"]>[];
  /** How far the rounding of a trace's state can have moved the cost's slope in each demand, at a given bid. */
  readonly tilts: () => readonly number[];
  readonly best: readonly T[];
  readonly demands: readonly Rational[];
  readonly bids: readonly Rational[];
}

const distanceIn = <T>({ sub, toNumber }: Real<T>, a: T, b: T): number => Math.abs(toNumber(sub(a, b)));
const shifted = <T>({ add, of }: Real<T>, value: T, by: number): T =>
  by === 0 ? value : add(value, of(fromDouble(by)));

function choiceDeparture<T>(real: Real<T>, allowance: Allowance, facing: Facing<T>): Departure | undefined {
  const { zero, of, sub, toNumber, compare } = real;
  const { placed, offers, costs, tilts, best, demands, bids } = facing;
  const { block, cells, utility } = placed;
  const { tolerance = 0, inputs = 0 } = allowance;
  const flatLimit = Math.max(tolerance, FLATNESS * DOUBLE_SLACK);
  const limit = Math.max(flatLimit, inputs);
  const distance = (a: T, b: T): number => distanceIn(real, a, b);
  const rough = offers.map((offer) => mapOffer(offer, toNumber));
  const [given, rounding] = [demands.map(of), demands.map((y) => lastPlace(y, allowance))];
  const moved = (by: (at: number) => number): T[] =>
    given.map((y, at) => clip(real, shifted(real, y, by(at)), zero, offers[at].capacity));
  const legal = moved(() => 0);
  /** The demands that the written ones may have been rounded from. */
  const nearby = [legal, ...(rounding.some(Boolean) ? [1, -1] : []).map((side) => moved((at) => side * rounding[at]))];
  const payoff = (at: readonly T[]): T =>
    at.reduce((left, y, index) => sub(left, leastTax(real, offers[index], y)), utility(at));
  // a·ln(1 + b·x) and its kin lose a·2⁻⁵³ however small x is.
  const noise = block.term && !asQuadratic(block.term) ? toDouble(block.term.a) : 0;
  const flatly = (shortfall: number): number =>
    FLATNESS *
    shareOf(
      shortfall,
      costs.reduce((size, { terms }) => size + terms, Math.abs(toNumber(utility(best))) + noise),
    );
  const gapsTo = (others: readonly T[]): number[] =>
    given.map((y, at) => shareOf(distance(y, others[at]) - rounding[at], rough[at].capacity));
  /** Where the cost hardly bends in the bid, the best bid magnifies the rounding of its slope. */
  const bidDoubt = (at: number): number => {
    const { capacity, yq, qq, q } = rough[at];
    const slope = Math.max(costs[at].bidSlope, Math.abs(q) + 2 * Math.abs(yq) * capacity);
    return qq > 0 ? (Math.max(DOUBLE_SLACK, inputs, 10 * epsilonOf(allowance)) * slope) / (2 * qq) : 0;
  };
  /** The payoff that a demand may give up, if it was the best for the state before that was rounded. */
  const lostToInputs = (): number =>
    tilts().reduce((lost, tilt, at) => {
      const { maxPrice, yq, qq } = rough[at];
      const byBid = Math.abs(yq) * (qq > 0 ? Math.min(maxPrice, TILT_SHARE * bidDoubt(at)) : maxPrice);
      return lost + (tilt + byBid) * distance(legal[at], best[at]);
    }, 0);

  function ofDemand(): Departure | undefined {
    const gaps = gapsTo(best);
    const relative = Math.max(...gaps);
    if (!isBeyond(relative, limit)) return undefined;
    const illegal = Math.max(...gapsTo(legal));
    const shortfall = Math.min(...nearby.map((at) => toNumber(sub(payoff(best), payoff(at)))));
    const needs = Math.min(relative, Math.max(illegal, flatly(shortfall)));
    const unexplained = inputs > 0 ? shortfall - lostToInputs() : shortfall;
    if (!isBeyond(illegal, limit) && !isBeyond(flatly(unexplained), flatLimit)) return undefined;
    const falls = (index: number, by: number): boolean =>
      compare(payoff(moved((at) => (at === index ? by * rough[at].capacity : 0))), payoff(legal)) <= 0;
    const isPeak = (width: number): boolean => cells.every((_, index) => falls(index, width) && falls(index, -width));
    const local = relative > 2 * PEAK_WIDTHS[0] && illegal <= limit && PEAK_WIDTHS.some(isPeak);
    const at = Math.max(0, gaps.indexOf(relative));
    const error = { relative, needs, tooLarge: compare(given[at], best[at]) > 0, chosen: true, local };
    return { name: "x", ...cells[at], expected: real.toRational(best[at]), error, shortfall };
  }

  function ofBid(at: number): Departure | undefined {
    const [offer, { maxPrice, qq }] = [offers[at], rough[at]];
    const [bid, bidRounding] = [of(bids[at]), lastPlace(bids[at], allowance)];
    const [right, ...others] = nearby.map((each) => bestBid(real, offer, each[at]));
    const legalBid = clip(real, bid, zero, offer.maxPrice);
    const spread = Math.max(0, ...others.map((other) => distance(other, right)));
    const illegal = shareOf(distance(bid, legalBid) - bidRounding, maxPrice);
    const off = shareOf(distance(bid, right) - bidRounding - spread - bidDoubt(at), maxPrice);
    const isLegal = !isBeyond(illegal, slackOf(allowance));
    if (isLegal && !isBeyond(off, Math.max(SEARCH_SLACK, slackOf(allowance)))) return undefined;
    const shortfall = toNumber(sub(costOf(real, offer, legal[at], legalBid), leastTax(real, offer, legal[at])));
    const needs = Math.max(illegal, Math.min(off, flatly(shortfall)));
    // Bids can tie only where the cost is not convex in them; but an optimiser cannot tell a near tie from one.
    const tie = qq <= 0 ? Math.max(flatLimit, FLATNESS * inputs) : flatLimit;
    if (isLegal && (tolerance > 0 || qq <= 0) && !isBeyond(flatly(shortfall), tie)) return undefined;
    const error = { relative: Math.max(off, illegal), needs, tooLarge: compare(bid, right) > 0, chosen: true };
    return { name: "p", ...cells[at], expected: real.toRational(right), error, shortfall };
  }

  return cells.reduce((found, _, at) => found ?? ofBid(at), ofDemand());
}

/** All the departures of a step. Where a message is wrong, the memory that follows from it may still be right. */
export function departureFinder<T>(
  real: Real<T>,
  { reference: { mechanism }, allowance }: Judging,
  market: Market,
): (subject: Case, actual: Profile) => Departure[] {
  const step = stepperFor(real, mechanism, market);
  const offersOf = offersAt(real, mechanism, market);
  const remember = memoryBy(real, mechanism, "next", market);
  const blocks = maximisedBlocks(mechanism, market).map((placed) => ({
    ...placed,
    utility: compileWithLimits(real, placed.block.expression),
  }));

  function ofMemory(state: State<T>, sizes: readonly GoodSizes[], actual: Profile): Departure[] {
    const sent = (table: Table<Rational>, unit: number): Table<T> =>
      mapTable(table, (value) => shifted(real, real.of(value), unit * lastPlace(value, allowance)));
    const after = (ofDemand: number, ofBid: number): Memory<T> =>
      remember(state, { x: sent(actual.x, ofDemand), p: sent(actual.p, ofBid) });
    const [right, ...rounded] = [after(0, 0), ...(allowance.digits ? [after(1, 0), after(0, 1)] : [])];
    return mechanism.definition.memory.flatMap(({ name }, at) =>
      pairsOf(market).flatMap(({ good, slot }) => {
        const [expected, kept] = [right[name][good][slot], actual.memory[name][good][slot]];
        const rounding = rounded.reduce(
          (sum, other) => sum + distanceIn(real, other[name][good][slot], expected),
          lastPlace(kept, allowance),
        );
        const relative = shareOf(distanceIn(real, real.of(kept), expected) - rounding, sizes[good].memory()[at]);
        if (!isBeyond(relative, slackOf(allowance))) return [];
        const error = { relative, needs: relative, tooLarge: real.compare(real.of(kept), expected) > 0 };
        return { name, good, slot, expected: real.toRational(expected), error };
      }),
    );
  }

  /** Rounding to decimal places moves a small number by more than its share, so each is made large enough to cover that. */
  function tiltsOf({ state }: Case, cells: PlacedBlock["cells"]): number[] {
    const share = TILT_SHARE * (allowance.inputs ?? 0);
    const covering = mapState(state, (value) =>
      fromDouble(Math.abs(toDouble(value)) + lastPlace(value, allowance) / share),
    );
    const sizes = sizesOfCase(mechanism, { market, state: covering });
    return cells.map(({ good }) => share * sizes[good].cost().demandSlope);
  }

  return (subject, actual) => {
    const state = mapState(subject.state, real.of);
    const [{ x }, offers, sizes] = [step(state), offersOf(state), sizesOfCase(mechanism, subject)];
    const ofChoices = blocks.flatMap((placed) => {
      const pick = <V>(table: Table<V>): V[] => placed.cells.map(({ good, slot }) => table[good][slot]);
      const costs = placed.cells.map(({ good }) => sizes[good].cost());
      const facing = {
        placed,
        costs,
        tilts: () => tiltsOf(subject, placed.cells),
        offers: pick(offers),
        best: pick(x),
        demands: pick(actual.x),
        bids: pick(actual.p),
      };
      return choiceDeparture(real, allowance, facing) ?? [];
    });
    return [...ofChoices, ...ofMemory(state, sizes, actual)];
  };
}
