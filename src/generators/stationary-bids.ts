/**
 * Moves one good's messages to where each bid is best for its demand. Utilities can be fitted to any demands, but they
 * do not enter these conditions, so the messages themselves have to meet them.
 */

import { clip } from "../arithmetic/field.js";
import { weightsFor } from "../arithmetic/linear-system.js";
import { isNegative, isPositive, isZero, ONE, type Rational, rationals, tenTo, ZERO } from "../arithmetic/rational.js";
import { addCosts, type OwnCost } from "../mechanism/judge/stationarity.js";
import { bestBid, type Cost, costOf } from "../mechanism/response/offer.js";

const { add, sub, mul } = rationals;

type Variable = "x" | "p";

/** A demand and a bid for each kind of agent. Agents of one kind send the same message, and formulas treat them alike. */
export type KindMessages = Readonly<Record<Variable, readonly Rational[]>>;

export interface BidProblem {
  /** c and M */
  readonly highest: Readonly<Record<Variable, Rational>>;
  /** Each kind's tax as a function of its own message, near the one that it sends. */
  readonly costsAt: (messages: KindMessages) => readonly Cost<Rational>[];
}

/** What may move, in order of preference. */
export type Freedom = readonly Variable[];

interface Unknown {
  readonly variable: Variable;
  readonly kind: number;
}

export const costInForce = ({ cost, penalty }: OwnCost, demand: Rational): Cost<Rational> =>
  penalty?.edge.lt(demand) ? addCosts(cost, penalty.cost) : cost;

/** The slope of each kind's tax in its own bid. */
const bidSlopes = (costs: readonly Cost<Rational>[], { x, p }: KindMessages): Rational[] =>
  costs.map(({ yq, qq, q }, kind) => add(add(mul(yq, x[kind]), mul(add(qq, qq), p[kind])), q));

const MOST_ROUNDS = 5;
/** Where the conditions are not affine, each round multiplies the digits, and no exact root comes of it. */
const LARGEST_DENOMINATOR = tenTo(80);

/**
 * Legal messages that meet the conditions exactly, if a few rounds find some. Each round solves the linearised
 * conditions, which is exact where they are affine in what moves. A bid that is pressed against 0 or M is left there, and
 * a demand that has run into 0 or c moves no more. Where they have no solution, bids go to the end that they lean to.
 */
export function settleBids(
  { highest, costsAt }: BidProblem,
  start: KindMessages,
  freedom: Freedom,
): KindMessages | undefined {
  const kinds = [...start.x.keys()];
  const spent = new Set<number>();
  let at = start;
  for (let round = 0; ; round++) {
    const { x, p } = at;
    const costs = costsAt(at);
    const better = costs.map((cost, kind) => {
      const bid = bestBid(rationals, { ...cost, capacity: highest.x, maxPrice: highest.p }, x[kind]);
      const taxAt = (q: Rational): Rational => costOf(rationals, cost, x[kind], q);
      return bid.equals(p[kind]) || taxAt(bid).equals(taxAt(p[kind])) ? undefined : bid;
    });
    if (better.every((bid) => !bid)) return at;
    if (round === MOST_ROUNDS || [...x, ...p].some(({ d }) => d > LARGEST_DENOMINATOR)) return undefined;

    const slopes = bidSlopes(costs, at);
    const isPressed = (kind: number): boolean =>
      isPositive(slopes[kind]) ? isZero(p[kind]) : isNegative(slopes[kind]) && p[kind].equals(highest.p);
    // A tax that is concave in the bid is least at an end, never where its slope is zero.
    const loose = kinds.filter((kind) => !isNegative(costs[kind].qq) && !isPressed(kind));
    const movable = { p: loose, x: kinds.filter((kind) => !spent.has(kind)).sort((a, b) => x[b].compare(x[a])) };
    const unknowns = freedom.flatMap((variable) => movable[variable].map((kind): Unknown => ({ variable, kind })));
    // A step is measured in units of c or M, so that a secant over one unit serves as the column.
    const moved = (from: KindMessages, { variable, kind }: Unknown, units: Rational): KindMessages => ({
      ...from,
      [variable]: from[variable].with(kind, add(from[variable][kind], mul(units, highest[variable]))),
    });
    const columns = unknowns.map((unknown) => () => {
      const probe = moved(at, unknown, ONE);
      const there = bidSlopes(costsAt(probe), probe);
      return loose.map((kind) => sub(there[kind], slopes[kind]));
    });
    const weights =
      loose.some((kind) => better[kind]) &&
      weightsFor(
        loose.map((kind) => slopes[kind].neg()),
        columns,
      );
    if (!weights) {
      // Bidders who flee each other's bids would only change places if they moved together.
      const first = better.findIndex((bid) => bid);
      const moves = (kind: number): boolean => kind === first || !isNegative(costs[kind].qq);
      at = {
        x,
        p: p.map((bid, kind) => (better[kind] && moves(kind) ? (better[kind].gt(bid) ? highest.p : ZERO) : bid)),
      };
      continue;
    }
    const free = unknowns.reduce((from, unknown, index) => moved(from, unknown, weights[index]), at);
    const legal = (variable: Variable): Rational[] =>
      free[variable].map((value) => clip(rationals, value, ZERO, highest[variable]));
    at = { x: legal("x"), p: legal("p") };
    for (const kind of kinds) if (!at.x[kind].equals(free.x[kind])) spent.add(kind);
  }
}
