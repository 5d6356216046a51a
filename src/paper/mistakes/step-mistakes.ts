import { doubles } from "../../arithmetic/double.js";
import { asQuadratic, curveOf } from "../../market/families.js";
import { type Mistake, mistake } from "./model.js";
import { bestBid, bidRate, type Message, marginalTax, type Offer } from "./paper-offer.js";

const withBid = (offer: Offer<number>, demand: number): Message<number> => ({
  demand,
  bid: bestBid(doubles, offer, demand),
});
const freeBid = (offer: Offer<number>, demand: number): number =>
  offer.meanBid + bidRate(doubles, offer) * (demand + offer.othersExcess);

const afterwards = (
  id: string,
  says: string,
  change: (message: Message<number>, offer: Offer<number>, sent: Message<number>) => Partial<Message<number>>,
): Mistake =>
  mistake(id, says, ({ respond }) => ({
    respond: (term, offer, sent) => {
      const message = respond(term, offer, sent);
      return { ...message, ...change(message, offer, sent) };
    },
  }));

const RESPONSE: readonly Mistake[] = [
  mistake(
    "mean-moves",
    "the mean bid in (16) moves with the agent's own bid, as in (17), and is not frozen",
    ({ offer }) => ({
      offer: (base, g, i) =>
        offer({ ...base, meanBid: base.othersBid, gapDivisor: base.gapDivisor * (g.N / (g.N - 1)) ** 2 }, g, i),
    }),
  ),
  mistake(
    "centre-on-others",
    "the price gap in (16) is taken from the others' mean (6), not the mean (5)",
    ({ offer }) => ({ offer: (base, g, i) => offer({ ...base, meanBid: base.othersBid }, g, i) }),
  ),
  mistake("cross-on-mean", "the cross term of (16) uses the mean bid (5), not the others' mean (6)", ({ offer }) => ({
    offer: (base, g, i) => offer({ ...base, othersBid: base.meanBid }, g, i),
  })),
  mistake("excess-keeps-old-demand", "E₋ᵢ of (9) includes the agent's own old demand", ({ offer }) => ({
    offer: (base, g, i) => offer({ ...base, othersExcess: base.othersExcess + g.x(i) }, g, i),
  })),
  mistake("price-over-n", "(8) is divided by N, not N − 1", ({ offer }) => ({
    offer: (base, g, i) => offer({ ...base, price: (base.price * (g.N - 1)) / g.N }, g, i),
  })),
  mistake("bid-without-half", "the best bid lacks the 2 in κ·w/(2γ)", ({ offer }) => ({
    offer: (base, g, i) => offer({ ...base, gapDivisor: 2 * base.gapDivisor }, g, i),
  })),
  mistake("price-taker", "the demand maximises U − w·x alone, without the cross term of (16)", ({ respond }) => ({
    respond: (term, offer, sent) => withBid(offer, respond(term, { ...offer, gamma: 1e150 }, sent).demand),
  })),
  mistake("local-maximum", "the demand is the first local maximum of (15), not the global one", () => ({
    respond: (term, offer) => {
      const rises = (y: number): boolean => curveOf(doubles, term).slope(y) > marginalTax(doubles, offer, y);
      const top = Array.from({ length: 65 }, (_, at) => (offer.capacity * at) / 64).find((y) => !rises(y));
      let [low, high] = [Math.max(0, (top ?? 0) - offer.capacity / 64), top ?? 0];
      for (let halvings = 0; halvings < 50; halvings++)
        [low, high] = rises((low + high) / 2) ? [(low + high) / 2, high] : [low, (low + high) / 2];
      return withBid(offer, top === undefined ? offer.capacity : high);
    },
  })),
  mistake("quadratic-without-half", "the quadratic family is a·x − b·x², without the half", () => ({
    term: (term) => (term.family === "quadratic" ? { ...term, b: term.b.mul(2) } : term),
  })),
  mistake("slope-without-b", "the derivative of the log or exponential family lacks the factor b", () => ({
    term: (term) =>
      ["log", "exponential"].includes(term.family) && !asQuadratic(term) ? { ...term, a: term.a.div(term.b) } : term,
  })),
];

const BOUNDS: readonly Mistake[] = [
  afterwards("bid-above-m", "the bid is not held to M", ({ demand }, offer) => ({
    bid: Math.max(0, freeBid(offer, demand)),
  })),
  afterwards("bid-below-zero", "the bid is not held above 0", ({ demand }, offer) => ({
    bid: Math.min(offer.maxPrice, freeBid(offer, demand)),
  })),
  afterwards("bid-from-old-demand", "the bid is the best for the old demand, not the new", (_, offer, sent) => ({
    bid: bestBid(doubles, offer, sent.demand),
  })),
  afterwards("demand-on-a-grid", "the demand is chosen from a grid of a thousand points", ({ demand }, offer) =>
    withBid(offer, offer.capacity && (Math.round((1000 * demand) / offer.capacity) * offer.capacity) / 1000),
  ),
  mistake(
    "clipped-afterwards",
    "the demand is chosen as if bids had no bounds, and the bid clipped afterwards",
    ({ respond }) => ({
      respond: (term, offer, sent) => {
        const lift = 2 * bidRate(doubles, offer) * (offer.capacity + Math.abs(offer.othersExcess));
        const unbounded = {
          ...offer,
          meanBid: offer.meanBid + lift,
          othersBid: offer.othersBid + lift,
          maxPrice: offer.maxPrice + 2 * lift,
        };
        return withBid(offer, respond(term, unbounded, sent).demand);
      },
    }),
  ),
  mistake("demand-within-leftover", "the demand is held to what the others leave, not to [0, c]", ({ offer }) => ({
    offer: (base, g, i) => offer({ ...base, capacity: Math.max(0, -base.othersExcess) }, g, i),
  })),
  mistake("demand-above-capacity", "the demand is not held to c", ({ offer }) => ({
    offer: (base, g, i) => offer({ ...base, capacity: 1000 * base.capacity }, g, i),
  })),
];

const UPDATES: readonly Mistake[] = [
  mistake("agents-in-turn", "the agents move one after another, not all at once", () => ({ inTurn: true })),
  mistake("average-of-old-bid", "(4) folds in the old bid, not the new", ({ average }) => ({
    average: (state, w, _, bid) => average(state, w, bid, bid),
  })),
  mistake("average-with-old-theta", "(4) weighs the new bid with θ of step n, not of step n + 1", ({ average }) => ({
    average: (state, ...rest) => average({ ...state, nextTheta: state.theta }, ...rest),
  })),
  mistake("average-over-old-kappa", "(4) divides by κ of step n, not of step n + 1", () => ({
    average: ({ kappa, nextTheta }, w, nextBid) => w + (nextTheta * nextBid) / kappa,
  })),
  mistake("average-unweighted", "w is the plain mean of the bids so far", () => ({
    average: ({ n }, w, nextBid) => (n * w + nextBid) / (n + 1),
  })),
  mistake(
    "average-assumes-harmonic",
    "the next θ is taken to be 1/(n + 1), whatever the state says",
    ({ average }) => ({ average: (state, ...rest) => average({ ...state, nextTheta: 1 / (state.n + 1) }, ...rest) }),
  ),
];

export const STEP_MISTAKES: readonly Mistake[] = [...RESPONSE, ...BOUNDS, ...UPDATES];
