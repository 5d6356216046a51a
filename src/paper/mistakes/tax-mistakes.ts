import { doubles } from "../../arithmetic/double.js";
import { toDouble } from "../../arithmetic/rational.js";
import { recipientOf } from "../../market/market.js";
import { meanBid, othersExcess, othersMeanBid, ownTerms, penalty, sumOverPairs, unitPrice } from "../equations.js";
import { type Mistake, mistake, type View } from "./model.js";

const ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];

const ownTerm = (
  id: string,
  says: string,
  at: number,
  change: (value: number, g: View, i: number) => number,
): Mistake =>
  mistake(id, says, ({ own }) => ({
    own: (g, i) => own(g, i).map((value, index) => (index === at ? change(value, g, i) : value)),
  }));

const rebateTerm = (
  id: string,
  says: string,
  at: readonly number[],
  change: (value: number, g: View, i: number) => number,
): Mistake =>
  mistake(id, says, ({ rebate }) => ({
    rebate: (g, i) => rebate(g, i).map((value, index) => (at.includes(index) ? change(value, g, i) : value)),
  }));

const crossTerm = (g: View, i: number, gap: number, excess: number): number =>
  (-unitPrice(g, i) * gap * excess) / g.gamma;
const excessOf = (g: View, i: number): number => g.x(i) + othersExcess(g, i);
const fullPenalty = (epsilon: number): number => penalty(doubles, epsilon, true, true);

const OWN_TERMS: readonly Mistake[] = [
  ownTerm(
    "pays-own-bid",
    "the payment in (2) is at the agent's own bid p, not at w₋ᵢ",
    0,
    (_, g, i) => g.p(i) * g.x(i),
  ),
  ownTerm(
    "pays-others-bid",
    "the payment in (2) is at the others' mean bid (6), not at w₋ᵢ",
    0,
    (_, g, i) => othersMeanBid(g, i) * g.x(i),
  ),
  ownTerm(
    "payment-over-n",
    "the payment in (2) divides (8) by N, not N − 1",
    0,
    (value, g) => (value * (g.N - 1)) / g.N,
  ),
  ownTerm(
    "gap-not-squared",
    "the price gap in (2) is not squared",
    1,
    (_, g, i) => g.weight * Math.abs(g.p(i) - meanBid(g)),
  ),
  ownTerm(
    "gap-from-others",
    "the price gap in (2) is taken from the others' mean (6), not the mean (5)",
    1,
    (_, g, i) => g.weight * (g.p(i) - othersMeanBid(g, i)) ** 2,
  ),
  ownTerm(
    "gap-times-kappa",
    "the price gap in (2) is multiplied by κ, not divided",
    1,
    (value, g) => value / g.weight ** 2,
  ),
  ownTerm("cross-sign", "the cross term of (2) is added, not subtracted", 2, (value) => -value),
  ownTerm("cross-without-gamma", "the cross term of (2) is not divided by γ", 2, (value, g) => value * g.gamma),
  ownTerm("cross-from-mean", "the cross term of (2) uses the mean bid (5), not the others' mean (6)", 2, (_, g, i) =>
    crossTerm(g, i, g.p(i) - meanBid(g), excessOf(g, i)),
  ),
  ownTerm(
    "cross-without-own-demand",
    "the cross term of (2) leaves the agent's own demand out of the total",
    2,
    (_, g, i) => crossTerm(g, i, g.p(i) - othersMeanBid(g, i), othersExcess(g, i)),
  ),
  ownTerm(
    "cross-only-over-capacity",
    "the cross term of (2) counts excess demand only when it is positive",
    2,
    (value, g, i) => (excessOf(g, i) > 0 ? value : 0),
  ),
];

const REBATE: readonly Mistake[] = [
  ...ORDINALS.map((ordinal, at) =>
    rebateTerm(`rebate-sign-${at + 1}`, `the ${ordinal} term of (11) has the wrong sign`, [at], (value) => -value),
  ),
  ...ORDINALS.map((ordinal, at) =>
    rebateTerm(`rebate-omits-${at + 1}`, `the ${ordinal} term of (11) is left out`, [at], () => 0),
  ),
  rebateTerm("rebate-omitted", "φ of (11) is left out", [...ORDINALS.keys()], () => 0),
  rebateTerm(
    "unordered-pairs",
    "the second term of (11) counts each pair j, k once, not in both orders",
    [1],
    (value) => value / 2,
  ),
  rebateTerm(
    "triples-over-n-2",
    "the triple sums of (11) are divided by N − 2, not N − 3",
    [4, 8],
    (value, g) => (value * (g.N - 3)) / (g.N - 2),
  ),
  rebateTerm("n-1-not-squared", "(N − 1)² in (11) has lost its square", [4, 6, 7, 8], (value, g) => value * (g.N - 1)),
  rebateTerm(
    "pairs-include-equal",
    "the third term of (11) lets k equal j",
    [2],
    (value, g, i) => value - g.sum([i], (j) => g.x(j) * g.w(j)) / ((g.N - 1) * (g.N - 2)),
  ),
  rebateTerm(
    "seventh-term-index",
    "the seventh term of (11) has w_k for w_j",
    [6],
    (_, g, i) =>
      sumOverPairs(g, i, (j, k) => g.p(k) * ((g.N - 1) * g.x(j) - g.c) * g.w(k)) /
      ((g.N - 1) ** 2 * g.gamma * (g.N - 2)),
  ),
  mistake("excess-10-times-n", "(10) multiplies the demand by N, not N − 1", ({ rebate }) => ({
    rebate: (g, i) => {
      const stretched = rebate({ ...g, x: (j) => (g.x(j) * g.N) / (g.N - 1) }, i);
      return rebate(g, i).map((value, at) => (at === 6 || at === 8 ? stretched[at] : value));
    },
  })),
  mistake("rebate-from-five-agents", "φ is left out for goods of four agents too", ({ rebate }) => ({
    rebate: (g, i) => (g.N > 4 ? rebate(g, i) : []),
  })),
];

const PENALTY: readonly Mistake[] = [
  mistake(
    "penalty-ignores-tiny-demand",
    "the penalty is waived for a demand below a fixed tolerance",
    ({ penalty: fine }) => ({ penalty: (x, excess, epsilon) => fine(x - 1e-9, excess, epsilon) }),
  ),
  mistake("penalty-capped", "the penalty is capped at 10⁹", ({ penalty: fine }) => ({
    penalty: (x, excess, epsilon) => Math.min(1e9, fine(x, excess, epsilon)),
  })),
  mistake("penalty-at-capacity", "the penalty is charged at X = c too, and not only at X > c", ({ penalty: fine }) => ({
    penalty: (x, excess, epsilon) => fine(x, excess === 0 ? 1 : excess, epsilon),
  })),
  mistake("penalty-without-demand", "the penalty is charged to agents with x = 0 too", ({ penalty: fine }) => ({
    penalty: (_, excess, epsilon) => fine(1, excess, epsilon),
  })),
  mistake(
    "penalty-with-tolerance",
    "the penalty is waived for an excess below a fixed tolerance",
    ({ penalty: fine }) => ({ penalty: (x, excess, epsilon) => fine(x, excess - 1e-9, epsilon) }),
  ),
  mistake(
    "penalty-on-others-excess",
    "the penalty tests E₋ᵢ > 0, without the agent's own demand",
    ({ penalty: fine }) => ({ penalty: (x, excess, epsilon) => fine(x, excess - x, epsilon) }),
  ),
  mistake("penalty-one-indicator", "the penalty is (1 − ε)/ε, with one indicator for two", ({ penalty: fine }) => ({
    penalty: (x, excess, epsilon) => fine(x, excess, epsilon) && (1 - epsilon) / epsilon,
  })),
  mistake("penalty-approximated", "the penalty is approximated by 1/(2ε)", ({ penalty: fine }) => ({
    penalty: (x, excess, epsilon) => fine(x, excess, epsilon) && 1 / (2 * epsilon),
  })),
];

const SUBSIDY: readonly Mistake[] = [
  mistake("subsidy-omitted", "Q of (12) is never paid", () => ({ subsidy: () => 0 })),
  mistake("subsidy-sign", "Q of (12) has the wrong sign", ({ subsidy }) => ({
    subsidy: (g, setting) => -subsidy(g, setting),
  })),
  mistake("subsidy-approximated", "Q drops its cross term, as the last line of (12) does", ({ subsidy }) => ({
    subsidy: (g, setting) => subsidy(g, setting) + g.sum([], (i) => ownTerms(g, i)[2]),
  })),
  mistake("subsidy-refunds-penalty", "Q also refunds the penalties", ({ subsidy }) => ({
    subsidy: (g, setting) =>
      subsidy(g, setting) -
      g.sum([], (i) =>
        g.x(i) > 0 && excessOf(g, i) > 0 ? fullPenalty(toDouble(setting.market.parameters.epsilon)) : 0,
      ),
  })),
  mistake("recipient-ignored", 'the good\'s "recipient" is ignored', () => ({
    recipients: ({ market, good }) => [
      recipientOf({ ...market, goods: market.goods.map((each) => ({ ...each, recipient: undefined })) }, good),
    ],
  })),
  mistake("recipient-inside", "Q goes by default to the good's first agent, even where there is an outsider", () => ({
    recipients: ({ market, good }) => [market.goods[good].recipient ?? market.goods[good].members[0]],
  })),
  mistake(
    "recipient-by-name",
    "the default recipient is the first outsider by name, not in the file's order",
    ({ recipients }) => ({
      recipients: (setting) => {
        const { agents, goods } = setting.market;
        const { members, recipient } = goods[setting.good];
        const outsiders = [...agents.keys()]
          .filter((agent) => !members.includes(agent))
          .sort((a, b) => (agents[a].name < agents[b].name ? -1 : 1));
        return recipient === undefined && outsiders.length > 0 ? [outsiders[0]] : recipients(setting);
      },
    }),
  ),
  mistake("subsidy-shared", "Q is shared among the good's three agents", () => ({
    recipients: ({ market, good }) => market.goods[good].members,
  })),
  mistake("subsidy-overwritten", "an agent who receives several Q's keeps only the last", () => ({
    subsidise: (_, share) => share,
  })),
];

const TOTALS: readonly Mistake[] = [
  mistake("last-good-only", "(13) keeps only the tax of the agent's last good", () => ({ charge: (_, tax) => tax })),
  mistake("eight-goods-at-most", "goods after the eighth are skipped", ({ charge }) => ({
    charge: (sum, tax, setting) => (setting.good < 8 ? charge(sum, tax, setting) : sum),
  })),
  mistake("single-precision", "taxes are kept in single precision", ({ charge }) => ({
    charge: (sum, tax, setting) => Math.fround(charge(sum, tax, setting)),
  })),
];

export const TAX_MISTAKES: readonly Mistake[] = [...OWN_TERMS, ...REBATE, ...PENALTY, ...SUBSIDY, ...TOTALS];
