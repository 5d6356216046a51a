/** Mistakes that no formula holds, and that a program can make with any mechanism. */
import { doubles } from "../../arithmetic/double.js";
import { asQuadratic, type FamilyTerm } from "../../market/families.js";
import { recipientOf } from "../../market/market.js";
import type { Definition } from "../../mechanism/definition/definition.js";
import { bestBid, type Message, type Offer } from "../../mechanism/response/offer.js";
import type { Op } from "../candidate.js";
import { type Chooser, type Mistake, mistake, type Seen, type Setting } from "./variant.js";

export const misread = (id: string, says: string, change: (setting: Setting, inMemory: boolean) => Seen): Mistake =>
  mistake(id, says, ({ seen }) => ({
    seen: (setting, inMemory) => ({ ...seen?.(setting, inMemory), ...change(setting, inMemory) }),
  }));

const SYMBOLS: readonly Mistake[] = [
  misread("n-counts-all-agents", "N counts all the market's agents, not those of the good", ({ market }) => ({
    N: market.agents.length,
  })),
  misread("first-capacity", "every good has the first good's capacity", ({ market }) => ({
    c: doubles.of(market.goods[0].capacity),
  })),
  misread("twelve-agents-at-most", "sums over a good's agents stop after the twelfth", ({ market, good }) => ({
    members: Math.min(12, market.goods[good].members.length),
  })),
];

const fined = (
  id: string,
  says: string,
  change: (amount: number, demand: number, excess: number) => [number, number, number],
): Mistake => mistake(id, says, ({ penalty }) => ({ penalty: (...given) => penalty(...change(...given)) }));

const PENALTY: readonly Mistake[] = [
  fined(
    "penalty-ignores-tiny-demand",
    "the penalty is waived for a demand below a fixed tolerance",
    (amount, x, excess) => [amount, x - 1e-9, excess],
  ),
  fined("penalty-capped", "the penalty is capped at 10⁹", (amount, x, excess) => [Math.min(1e9, amount), x, excess]),
  fined("penalty-at-capacity", "the penalty is charged at X = c too, and not only at X > c", (amount, x, excess) => [
    amount,
    x,
    excess || 1,
  ]),
  fined("penalty-without-demand", "the penalty is charged to agents with x = 0 too", (amount, _, excess) => [
    amount,
    1,
    excess,
  ]),
  fined(
    "penalty-with-tolerance",
    "the penalty is waived for an excess below a fixed tolerance",
    (amount, x, excess) => [amount, x, excess - 1e-9],
  ),
  fined(
    "penalty-on-others-excess",
    "the penalty tests the others' excess, without the agent's own demand",
    (amount, x, excess) => [amount, x, excess - x],
  ),
];

const REFUND = mistake("subsidy-refunds-penalty", "Q also refunds the penalties", ({ subsidy }) => ({
  subsidy: (amount, penalties) => subsidy(amount, penalties) - penalties,
}));

const SUBSIDY: readonly Mistake[] = [
  mistake("recipient-ignored", 'the good\'s "recipient" is ignored', () => ({
    payees: (_, market, good) => [
      recipientOf({ ...market, goods: market.goods.map((each) => ({ ...each, recipient: undefined })) }, good),
    ],
  })),
  mistake("recipient-inside", "Q goes by default to the good's first agent, even where there is an outsider", () => ({
    payees: (_, { goods }, good) => [goods[good].recipient ?? goods[good].members[0]],
  })),
  mistake(
    "recipient-by-name",
    "the default recipient is the first outsider by name, not in the file's order",
    ({ payees }) => ({
      payees: (definition, market, good) => {
        const { agents, goods } = market;
        const outsiders = [...agents.keys()].filter((agent) => !goods[good].members.includes(agent));
        const [first] = outsiders.sort((a, b) => (agents[a].name < agents[b].name ? -1 : 1));
        return goods[good].recipient === undefined && first !== undefined ? [first] : payees(definition, market, good);
      },
    }),
  ),
  mistake("subsidy-shared", "Q is shared among the good's three agents", () => ({
    payees: (_, { goods }, good) => goods[good].members,
  })),
  mistake("subsidy-overwritten", "an agent who receives several Q's keeps only the last", () => ({
    subsidise: (_, share) => share,
  })),
];

const TOTALS: readonly Mistake[] = [
  mistake("last-good-only", "an agent's tax is only that of its last good", () => ({ charge: (_, tax) => tax })),
  mistake("eight-goods-at-most", "goods after the eighth are skipped", ({ charge }) => ({
    charge: (sum, tax, good) => (good < 8 ? charge(sum, tax, good) : sum),
  })),
];

export const withBestBid = (offer: Offer<number>, demand: number): Message<number> => ({
  demand,
  bid: bestBid(doubles, offer, demand),
});
const freeBid = ({ q, yq, qq }: Offer<number>, demand: number): number => -(q + yq * demand) / (2 * qq);

/** The demand is chosen for another offer, and the bid is the best for it. */
export const misjudged = (id: string, says: string, change: (chooser: Chooser) => Partial<Offer<number>>): Mistake =>
  mistake(id, says, ({ respond }) => ({
    respond: (chooser) =>
      withBestBid(chooser.offer, respond({ ...chooser, offer: { ...chooser.offer, ...change(chooser) } }).demand),
  }));

const misbid = (id: string, says: string, bid: (chooser: Chooser, demand: number) => number): Mistake =>
  mistake(id, says, ({ respond }) => ({
    respond: (chooser) => {
      const { demand } = respond(chooser);
      return { demand, bid: bid(chooser, demand) };
    },
  }));

const misvalued = (id: string, says: string, change: (term: FamilyTerm) => Partial<FamilyTerm>): Mistake =>
  mistake(id, says, ({ respond }) => ({
    respond: (chooser) => respond({ ...chooser, term: { ...chooser.term, ...change(chooser.term) } }),
  }));

const CHOICE: readonly Mistake[] = [
  misvalued("quadratic-without-half", "the quadratic family is a·x − b·x², without the half", ({ family, b }) =>
    family === "quadratic" ? { b: b.mul(2) } : {},
  ),
  misvalued("slope-without-b", "the derivative of the log or exponential family lacks the factor b", (term) =>
    ["log", "exponential"].includes(term.family) && !asQuadratic(term) ? { a: term.a.div(term.b) } : {},
  ),
  misbid("bid-above-m", "the bid is not held to M", ({ offer }, demand) => Math.max(0, freeBid(offer, demand))),
  misbid("bid-below-zero", "the bid is not held above 0", ({ offer }, demand) =>
    Math.min(offer.maxPrice, freeBid(offer, demand)),
  ),
  misbid("bid-from-old-demand", "the bid is the best for the old demand, not the new", ({ offer, view, i }) =>
    bestBid(doubles, offer, view.value("x", i)),
  ),
  misjudged(
    "clipped-afterwards",
    "the demand is chosen as if bids had no bounds, and the bid clipped afterwards",
    ({ offer: { yy, yq, qq, y, q } }) => ({
      yy: yy - (yq * yq) / (4 * qq),
      y: y - (yq * q) / (2 * qq),
      yq: 0,
    }),
  ),
  misjudged("demand-within-leftover", "the demand is held to what the others leave, not to [0, c]", ({ view, i }) => ({
    capacity: Math.max(0, view.c - view.sum([i], (j) => view.value("x", j))),
  })),
  misjudged("demand-above-capacity", "the demand is not held to c", ({ offer }) => ({
    capacity: 1000 * offer.capacity,
  })),
  mistake("agents-in-turn", "the agents move one after another, not all at once", () => ({ inTurn: true })),
];

export function structuralMistakes({ penalty, subsidy }: Definition, op: Op): Mistake[] {
  if (op === "step") return [...SYMBOLS, ...CHOICE];
  return [
    ...SYMBOLS,
    ...(penalty ? PENALTY : []),
    ...(penalty && subsidy ? [REFUND] : []),
    ...(subsidy ? SUBSIDY : []),
    ...TOTALS,
  ];
}
