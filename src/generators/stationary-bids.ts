/**
 * Moves one good's messages to where each bid is best for its demand. Utilities can be fitted to any demands, but they
 * do not enter these conditions, so the messages themselves have to meet them.
 */

import { clip } from "../arithmetic/field.js";
import { weightsFor } from "../arithmetic/linear-system.js";
import { isNegative, isPositive, isZero, type Rational, rationals, tenTo, ZERO } from "../arithmetic/rational.js";
import { bestBid, type Cost, costOf } from "../mechanism/response/offer.js";
import type { KindMessages } from "./openings.js";

const { add, sub, mul } = rationals;

/** Conditions with no rational root in the messages are often affine in a parameter, so those may be unknowns too. */
export interface Unknowns extends KindMessages {
  /** M, and any others; all positive. */
  readonly parameters: readonly Rational[];
}

/** What may move, in order of preference. */
export type Freedom = readonly (keyof Unknowns)[];

/** The slope of each kind's tax in its own bid. */
const bidSlopes = (costs: readonly Cost<Rational>[], { x, p }: KindMessages): Rational[] =>
  costs.map(({ yq, qq, q }, kind) => add(add(mul(yq, x[kind]), mul(add(qq, qq), p[kind])), q));

const MOST_ROUNDS = 5;
const LARGEST_DENOMINATOR = tenTo(80);

/**
 * Whether a few rounds find legal values that meet the conditions exactly. If so, the last that `costsAt` was given are
 * those; it gives each kind's tax as a function of its own message, near the one that it sends.
 *
 * Each round solves the linearised conditions, which is exact where they are affine in what moves. A bid that is
 * pressed against 0 or M is left there, and a demand that has run into 0 or c moves no more. Where they have no
 * solution, bids go to the end that they lean to.
 */
export function settlesBids(
  costsAt: (at: Unknowns) => readonly Cost<Rational>[],
  capacity: Rational,
  start: Unknowns,
  freedom: Freedom,
): boolean {
  const kinds = [...start.x.keys()];
  const spent = new Set<number>();
  let at = start;
  let solved: number[] = [];
  for (let round = 0; at.parameters.every(isPositive); round++) {
    const { x, p, parameters } = at;
    const [maxPrice] = parameters;
    const costs = costsAt(at);
    const better = costs.map((cost, kind) => {
      const bid = bestBid(rationals, { ...cost, capacity, maxPrice }, x[kind]);
      const taxAt = (q: Rational): Rational => costOf(rationals, cost, x[kind], q);
      return bid.equals(p[kind]) || taxAt(bid).equals(taxAt(p[kind])) ? undefined : bid;
    });
    if (better.every((bid) => !bid)) return true;
    const slopes = bidSlopes(costs, at);
    // Where the conditions are not affine, each round multiplies the digits, and no exact root comes of it.
    const isLong = [...x, ...p, ...parameters].some(({ d }) => d > LARGEST_DENOMINATOR);
    if (round === MOST_ROUNDS || isLong || solved.some((kind) => !isZero(slopes[kind]))) break;

    const isPressed = (kind: number): boolean =>
      isPositive(slopes[kind]) ? isZero(p[kind]) : isNegative(slopes[kind]) && p[kind].equals(maxPrice);
    // A tax that is concave in the bid is least at an end, never where its slope is zero.
    const loose = kinds.filter((kind) => !isNegative(costs[kind].qq) && !isPressed(kind));
    const movable = {
      x: kinds.filter((kind) => !spent.has(kind)).sort((a, b) => x[b].compare(x[a])),
      p: loose,
      parameters: [...parameters.keys()],
    };
    // A move is measured in units of c, M or the parameter, so that a secant over one unit serves as the column.
    const moves = freedom.flatMap((name) =>
      movable[name].map((index) => (from: Unknowns, units = rationals.one): Unknowns => {
        const unit = { x: capacity, p: maxPrice, parameters: parameters[index] }[name];
        return { ...from, [name]: from[name].with(index, add(from[name][index], mul(units, unit))) };
      }),
    );
    const columns = moves.map((move) => () => {
      const there = bidSlopes(costsAt(move(at)), move(at));
      return loose.map((kind) => sub(slopes[kind], there[kind]));
    });
    const target = loose.map((kind) => slopes[kind]);
    const weights = loose.some((kind) => better[kind]) && weightsFor(target, columns);
    if (!weights) {
      // Bidders who flee each other's bids would only change places if they moved together.
      const first = better.findIndex((bid) => bid);
      const jumps = (kind: number): boolean => kind === first || !isNegative(costs[kind].qq);
      const jumped = p.map((bid, kind) =>
        better[kind] && jumps(kind) ? (better[kind].gt(bid) ? maxPrice : ZERO) : bid,
      );
      [at, solved] = [{ ...at, p: jumped }, []];
      continue;
    }
    const free = moves.reduce((from, move, index) => move(from, weights[index]), at);
    at = {
      ...free,
      x: free.x.map((demand) => clip(rationals, demand, ZERO, capacity)),
      p: free.p.map((bid) => clip(rationals, bid, ZERO, free.parameters[0])),
    };
    for (const kind of kinds) if (at.x[kind] !== free.x[kind]) spent.add(kind);
    solved = kinds.every((kind) => at.x[kind] === free.x[kind] && at.p[kind] === free.p[kind]) ? loose : [];
  }
  return false;
}
