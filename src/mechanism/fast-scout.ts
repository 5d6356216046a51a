/**
 * The dynamics in plain doubles, updated in place. Quadratic utilities, and other family terms while the payoff is
 * concave, are solved here; the rest goes to the general best response. A property holds it equal to `scoutWith`.
 */
import { doubles } from "../arithmetic/double.js";
import { toDouble } from "../arithmetic/rational.js";
import { asQuadratic, type Curve, curvatureAt, curveOf } from "../market/families.js";
import { type Market, type PlacedBlock, tabulate } from "../market/market.js";
import { summandsOf } from "../market/recognise.js";
import { firstState, scheduleOf } from "../market/state.js";
import { generalOffer, type Offer } from "../paper/mistakes/paper-offer.js";
import type { Reading } from "../paper/reading.js";
import { type Decision, decisionFor, maximisedBlocks } from "./dynamics.js";
import type { Scout } from "./scout.js";

/** A run in which coupled utilities need more branch-and-bound boxes than this is given up as uncertified. */
const BOXES_PER_RUN = 400;
const TIE_SLACK = 1e-14;
const NEWTON_STEPS = 12;

/** One good's columns. */
interface Lane {
  readonly capacity: number;
  readonly x: number[];
  readonly p: number[];
  readonly w: number[];
  /** a·x − b·x²/2; NaN for any other utility. */
  readonly a: Float64Array;
  readonly b: Float64Array;
  /** For the other family terms: the curve, and its curvature at c, which is its least. */
  readonly curves: readonly (Curve<number> | undefined)[];
  readonly leastBend: Float64Array;
  /** The offers that this step leaves to the general best response. */
  readonly deferred: (Offer<number> | undefined)[];
}

/**
 * The numbers of the step and the pair at hand. At demand y the unclipped best bid is bidAtZero + rate·y, and with
 * the bid q a unit costs cost − pull·q. They are fields, so that no double is boxed to be passed to a function.
 */
class Scratch {
  gamma = 0.5;
  maxPrice = 0.5;
  gapDivisor = 0.5;
  theta = 0.5;
  kappa = 0.5;
  nextTheta = 0.5;
  meanBid = 0.5;
  othersExcess = 0.5;
  othersBid = 0.5;
  price = 0.5;
  cost = 0.5;
  pull = 0.5;
  rate = 0.5;
  bidAtZero = 0.5;
  demand = 0.5;
  deferrals = 0;
  ownAverage = false;
}

const clamp = (value: number, high: number): number => (value < 0 ? 0 : value > high ? high : value);

/** The payoff is convex where the bid is not clipped, so the maximum is at an end, or at the peak for a bid of 0 or M. */
function chooseAmongPeaks({ a, b, capacity }: Lane, i: number, s: Scratch): void {
  let best = 0;
  let bestSize = 0;
  for (let candidate = 0; candidate < 4; candidate++) {
    const peak = (a[i] - s.cost + (candidate === 2 ? s.pull * s.maxPrice : 0)) / b[i];
    const y = candidate === 0 ? 0 : candidate === 3 ? capacity : peak;
    if (candidate > 0 && candidate < 3 && !(peak > 0 && peak < capacity)) continue;
    const bid = clamp(s.bidAtZero + s.rate * y, s.maxPrice);
    const utility = (a[i] - 0.5 * b[i] * y) * y;
    const tax =
      s.price * y - s.pull * (bid - s.othersBid) * (y + s.othersExcess) + (bid - s.meanBid) ** 2 / s.gapDivisor;
    const size = Math.abs(utility) + Math.abs(tax);
    if (candidate > 0 && utility - tax - best <= TIE_SLACK * (size + bestSize)) continue;
    best = utility - tax;
    bestSize = size;
    s.demand = y;
  }
}

/** Newton's method from the last demand, for a payoff that is concave. False if it has not come to rest. */
function climbCurve({ slope, curvature }: Curve<number>, { x, capacity }: Lane, i: number, s: Scratch): boolean {
  let y = x[i];
  for (let steps = 0; steps < NEWTON_STEPS; steps++) {
    const free = s.bidAtZero + s.rate * y;
    const bid = clamp(free, s.maxPrice);
    const marginal = slope(y);
    const surplus = marginal - s.cost + s.pull * bid;
    const next =
      y === 0 && surplus <= 0
        ? 0
        : clamp(y + surplus / (curvature(y, marginal) - (bid === free ? s.pull * s.rate : 0)), capacity);
    // The error after a step is about the square of the step.
    if (Math.abs(next - y) <= 1e-8 * next) {
      s.demand = next;
      return true;
    }
    y = next;
  }
  return false;
}

function stepLane(lane: Lane, s: Scratch): void {
  const { capacity, x, p, w, a, b } = lane;
  const { maxPrice, gapDivisor, ownAverage } = s;
  const size = x.length;
  let allX = 0;
  let allP = 0;
  let allW = 0;
  for (let i = 0; i < size; i++) {
    allX += x[i];
    allP += p[i];
    allW += w[i];
  }
  const meanBid = allP / size;
  const perOther = 1 / (size - 1);
  const perGamma = 1 / s.gamma;
  const share = s.nextTheta / (s.kappa + s.nextTheta);
  for (let i = 0; i < size; i++) {
    const price = ownAverage ? w[i] : (allW - w[i]) * perOther;
    const othersBid = (allP - p[i]) * perOther;
    const othersExcess = allX - x[i] - capacity;
    const pull = price * perGamma;
    const rate = 0.5 * pull * gapDivisor;
    const cost = price + pull * othersBid;
    const bidAtZero = meanBid + rate * othersExcess;
    const bend = b[i] - pull * rate;
    let demand = 0;
    if (bend > 0) {
      // The payoff is concave: if the free maximiser's bid is not legal, the best bid is the nearest that is.
      demand = clamp((a[i] - cost + pull * bidAtZero) / bend, capacity);
      const free = bidAtZero + rate * demand;
      if (free < 0 || free > maxPrice) demand = clamp((a[i] - cost + pull * clamp(free, maxPrice)) / b[i], capacity);
    } else {
      s.meanBid = meanBid;
      s.othersExcess = othersExcess;
      s.othersBid = othersBid;
      s.price = price;
      s.cost = cost;
      s.pull = pull;
      s.rate = rate;
      s.bidAtZero = bidAtZero;
      const curve = lane.curves[i];
      if (bend <= 0) chooseAmongPeaks(lane, i, s);
      else if (!curve || !(lane.leastBend[i] > pull * rate) || !climbCurve(curve, lane, i, s)) {
        lane.deferred[i] = { price, meanBid, othersBid, othersExcess, gapDivisor, capacity, gamma: s.gamma, maxPrice };
        s.deferrals++;
        continue;
      }
      demand = s.demand;
    }
    x[i] = demand;
    p[i] = clamp(bidAtZero + rate * demand, maxPrice);
    w[i] += share * (p[i] - w[i]);
  }
}

function settleDeferred(lanes: readonly Lane[], decisions: readonly Decision<number>[], s: Scratch): void {
  const share = s.nextTheta / (s.kappa + s.nextTheta);
  for (const { cells, respond } of decisions) {
    if (!lanes[cells[0].good].deferred[cells[0].slot]) continue;
    // The cells of a coupled block are always deferred together.
    respond(cells.map(({ good, slot }) => generalOffer(doubles, lanes[good].deferred[slot] as Offer<number>))).forEach(
      ({ demand, bid }, index) => {
        const { good, slot } = cells[index];
        const { x, p, w, deferred } = lanes[good];
        x[slot] = demand;
        p[slot] = bid;
        w[slot] += share * (bid - w[slot]);
        deferred[slot] = undefined;
      },
    );
  }
  s.deferrals = 0;
}

/** θ = scale·n^exponent, as nearly every schedule is; otherwise NaN. */
function powerLawOf({ parameters }: Market): { scale: number; exponent: number } {
  const [{ factor, part }, ...others] = summandsOf(parameters.theta.expression);
  const isPower = others.length === 0 && part.op === "pow" && part.base.op === "variable";
  return { scale: toDouble(factor), exponent: isPower ? toDouble(part.exponent) : Number.NaN };
}

export function fastScout(reading: Reading, market: Market): Scout {
  const first = firstState(doubles, market);
  const blocks = maximisedBlocks(reading, market);
  const terms = tabulate<PlacedBlock["block"]["term"]>(market, () => undefined);
  for (const { block, cells } of blocks) terms[cells[0].good][cells[0].slot] = block.term;
  const budget = { left: BOXES_PER_RUN };
  const decisions = blocks
    .filter(({ block }) => !block.term || !asQuadratic(block.term))
    .map((placed) => decisionFor(doubles, market, placed, budget));
  const lanes = market.goods.map(({ capacity }, good): Lane => {
    const quadratics = terms[good].map((term) => term && asQuadratic(term));
    const curves = terms[good].map((term) => term && curveOf(doubles, term));
    return {
      capacity: toDouble(capacity),
      x: doubleArray(first.x[good]),
      p: doubleArray(first.p[good]),
      w: doubleArray(first.w[good]),
      a: Float64Array.from(quadratics, (quadratic) => (quadratic ? toDouble(quadratic.a) : Number.NaN)),
      b: Float64Array.from(quadratics, (quadratic) => (quadratic ? toDouble(quadratic.b) : Number.NaN)),
      curves,
      leastBend: Float64Array.from(curves, (curve) => (curve ? curvatureAt(curve, toDouble(capacity)) : 0)),
      deferred: curves.map(() => undefined),
    };
  });
  const [x, p, w] = [lanes.map((lane) => lane.x), lanes.map((lane) => lane.p), lanes.map((lane) => lane.w)];
  const schedule = scheduleOf(doubles, market);
  const { scale, exponent } = powerLawOf(market);
  const s = Object.assign(new Scratch(), {
    gamma: toDouble(market.parameters.gamma),
    maxPrice: toDouble(market.parameters.maxPrice),
    ownAverage: reading.average === "own",
    theta: first.theta,
    kappa: first.kappa,
    nextTheta: first.nextTheta,
  });
  const byKappa = reading.weight === "kappa";
  let n = 1;
  return {
    state: () => ({ n, theta: s.theta, kappa: s.kappa, nextTheta: s.nextTheta, x, p, w }),
    advance: (steps) => {
      for (let taken = 0; taken < steps; taken++) {
        s.gapDivisor = byKappa ? s.kappa : s.theta;
        for (let good = 0; good < lanes.length; good++) stepLane(lanes[good], s);
        if (s.deferrals > 0) settleDeferred(lanes, decisions, s);
        n++;
        s.theta = s.nextTheta;
        s.kappa += s.theta;
        s.nextTheta = exponent === -1 ? scale / (n + 1) : exponent < 0 ? scale * (n + 1) ** exponent : schedule(n + 1);
      }
    },
  };
}

/** A copy that V8 stores as unboxed doubles, whatever the values and wherever they came from. */
function doubleArray(values: readonly number[]): number[] {
  const copy = [0.5];
  for (let at = 0; at < values.length; at++) copy[at] = values[at];
  return copy;
}
