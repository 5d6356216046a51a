/**
 * A step is judged one quantity at a time, each against the implementation's own earlier ones: the demand by its
 * payoff, so that any tied maximiser passes; the bid as the best for that demand; w by (4) from that bid.
 */

import { decimals } from "../arithmetic/decimal.js";
import { doubles } from "../arithmetic/double.js";
import { compile } from "../arithmetic/expression.js";
import { clip, type Real, sumOf } from "../arithmetic/field.js";
import { formatBriefly, roundToDigits } from "../arithmetic/number-text.js";
import { fromDouble, type Rational, rationals, toDouble } from "../arithmetic/rational.js";
import type { WorkTable } from "../claims/claim.js";
import { pairsOf } from "../claims/support/pairs.js";
import { memberName } from "../claims/support/work.js";
import { asQuadratic } from "../market/families.js";
import type { Market } from "../market/market.js";
import { type Case, mapState, type Profile, type State, tableNamed } from "../market/state.js";
import { maximisedBlocks, preciseStep, stepperFor } from "../mechanism/dynamics.js";
import { messageTerms, nextAverageBid } from "../paper/equations.js";
import { viewOfGood } from "../paper/good-view.js";
import { paperMechanism } from "../paper/mechanism.js";
import { bestBid, bidRate, leastTax, mapOffer, type Offer, paperOffersAt } from "../paper/mistakes/paper-offer.js";
import type { Reading } from "../paper/reading.js";
import { comparison, DOUBLE_SLACK } from "./compare-taxes.js";
import type { Fault } from "./fault.js";

interface Departure {
  readonly name: "x" | "p" | "w";
  readonly good: number;
  readonly slot: number;
  readonly expected: Rational;
}

/** A numerical search finds a maximiser to about the square root of the rounding in its payoff. */
const SEARCH_SLACK = 1e-7;

/** The size of the terms of (16), for any message. */
function taxSize({ price, capacity, maxPrice, othersExcess, gamma, gapDivisor, meanBid }: Offer<number>): number {
  return (
    price * capacity +
    (price * maxPrice * (2 * capacity + Math.abs(othersExcess))) / gamma +
    (meanBid * meanBid) / gapDivisor
  );
}

function departureFinder<T>(
  real: Real<T>,
  reading: Reading,
  market: Market,
  slack: number,
): (state: State, actual: Profile) => Departure | undefined {
  const { of, sub, toNumber } = real;
  const step = stepperFor(real, paperMechanism(reading), market);
  const offersOf = paperOffersAt(real, reading, market);
  const blocks = maximisedBlocks(paperMechanism(reading), market).map(({ block, cells }) => ({
    cells,
    utility: compile(real, block.expression),
    // a·ln(1 + b·x) and its kin lose a·2⁻⁵³ however small x is.
    noise: block.term && !asQuadratic(block.term) ? toDouble(block.term.a) : 0,
  }));
  const distance = (a: T, b: T): number => Math.abs(toNumber(sub(a, b)));

  return (exactState, actual) => {
    const state = mapState(exactState, of);
    const [expected, offers] = [step(state), offersOf(state)];
    for (const { cells, utility, noise } of blocks) {
      const own = cells.map(({ good, slot }) => offers[good][slot]);
      const rough = own.map((offer) => mapOffer(offer, toNumber));
      const given = cells.map(({ good, slot }) => of(actual.x[good][slot]));
      const legal = given.map((y, at) => clip(real, y, real.zero, own[at].capacity));
      const best = cells.map(({ good, slot }) => expected.x[good][slot]);
      const payoff = (at: readonly T[]): T =>
        sub(
          utility(at),
          sumOf(
            real,
            at.map((y, index) => leastTax(real, own[index], y)),
          ),
        );
      const apart = (others: readonly T[]): number =>
        given.findIndex((y, at) => !(distance(y, others[at]) <= 100 * slack * rough[at].capacity));
      const size = (): number => Math.abs(toNumber(utility(best))) + noise + sumOf(doubles, rough.map(taxSize));
      const ties = (): boolean => apart(legal) < 0 && toNumber(sub(payoff(best), payoff(legal))) <= slack * size();
      if (apart(best) >= 0 && !ties())
        return { name: "x", ...cells[apart(best)], expected: real.toRational(best[apart(best)]) };

      for (const [at, { good, slot }] of cells.entries()) {
        const { maxPrice, capacity, othersExcess } = rough[at];
        const [bid, rightBid] = [of(actual.p[good][slot]), bestBid(real, own[at], legal[at])];
        const allowed =
          Math.max(SEARCH_SLACK, slack) * maxPrice +
          slack * bidRate(doubles, rough[at]) * (2 * capacity + Math.abs(othersExcess));
        const illegal = distance(bid, clip(real, bid, real.zero, own[at].maxPrice)) > slack * maxPrice;
        if (illegal || !(distance(bid, rightBid) <= allowed))
          return { name: "p", good, slot, expected: real.toRational(rightBid) };
        const average = nextAverageBid(real, state.kappa, state.memory.w[good][slot], state.nextTheta, bid);
        if (!(distance(of(actual.memory.w[good][slot]), average) <= slack * maxPrice))
          return { name: "w", good, slot, expected: real.toRational(average) };
      }
    }
    return undefined;
  };
}

const KINDS = {
  x: { kind: "wrong-demand", title: "the demand is not a maximiser of (15)", noun: "next demand" },
  p: { kind: "wrong-bid", title: "the bid is not the best for its demand", noun: "next bid" },
  w: { kind: "wrong-average", title: "w does not follow (4)", noun: "next w" },
};

const SHOWN_DIGITS = 20;

function stepWork(
  { market, state }: Case,
  reading: Reading,
  actual: Profile,
  { name, good, slot, expected: right }: Departure,
): WorkTable[] {
  const expected = preciseStep(paperMechanism(reading), market, state, SHOWN_DIGITS);
  const pairs = pairsOf(market).filter((pair) => pair.good === good);
  const rows = (["x", "p", "w"] as const).flatMap((key) =>
    pairs.map(
      (pair) =>
        [
          `${key} of ${memberName(market, good, pair.slot)}`,
          key === name && pair.slot === slot ? right : tableNamed(expected, key)[good][pair.slot],
          tableNamed(actual, key)[good][pair.slot],
        ] as const,
    ),
  );
  const offer = paperOffersAt(rationals, reading, market)(state)[good][slot];
  const g = viewOfGood(rationals, reading, market, state, good);
  const { block, cells } = maximisedBlocks(paperMechanism(reading), market).filter((placed) =>
    placed.cells.some((cell) => cell.good === good && cell.slot === slot),
  )[0];
  const columns = [expected, actual].map(({ x, p }) => {
    const utility = compile(doubles, block.expression)(cells.map((cell) => toDouble(x[cell.good][cell.slot])));
    const values = [
      offer.price,
      offer.meanBid,
      offer.othersBid,
      offer.othersExcess,
      x[good][slot],
      p[good][slot],
      ...messageTerms(g, slot, x[good][slot], p[good][slot]),
    ];
    return [
      ...values.map(formatBriefly),
      Number.isFinite(utility) ? formatBriefly(roundToDigits(fromDouble(utility), 12)) : "no value",
    ];
  });
  const labels = [
    "w₋ᵢ, (8)",
    "mean bid, (5)",
    "others' mean bid, (6)",
    "E₋ᵢ, (9)",
    "demand",
    "bid",
    "payment",
    "price gap",
    "cross term",
    "utility in (15)",
  ];
  return [
    comparison(
      `Step ${state.n + 1} on ${market.goods[good].name}`,
      "quantity",
      rows,
      ["x", "p", "w"].indexOf(name) * pairs.length + slot,
    ),
    {
      title: `(15) and (16) for ${memberName(market, good, slot)}, term by term`,
      columns: ["term", "expected", "actual"],
      rows: labels.map((label, at) => [label, columns[0][at], columns[1][at]]),
    },
  ];
}

/** `slack` is the relative rounding to allow for. Doubles clear most steps; whatever they doubt is judged at 50 digits. */
export function stepComparer(
  reading: Reading,
  market: Market,
  slack: number = DOUBLE_SLACK,
): (state: State, actual: Profile) => Fault | undefined {
  const quick = departureFinder(doubles, reading, market, slack);
  let careful: typeof quick | undefined;
  return (state, actual) => {
    if (!quick(state, actual)) return undefined;
    careful ??= departureFinder(decimals(), reading, market, slack);
    const found = careful(state, actual);
    if (!found) return undefined;
    const departure = { ...found, expected: roundToDigits(found.expected, SHOWN_DIGITS) };
    const { name, good, slot, expected } = departure;
    const { kind, title, noun } = KINDS[name];
    const value = tableNamed(actual, name)[good][slot];
    return {
      kind,
      title,
      observed: `The ${noun} of ${memberName(market, good, slot)} for ${market.goods[good].name} should be ${formatBriefly(expected)}, and is ${formatBriefly(value)}.`,
      amount: value.sub(expected).abs(),
      work: () => stepWork({ market, state }, reading, actual, departure),
    };
  };
}
