import { formatInterval, intervals, point } from "../../arithmetic/interval.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { isNegative, isPositive, maxOf, type Rational, total, ZERO } from "../../arithmetic/rational.js";
import { type Claim, HOLDS, OUTSIDE, violated } from "../../claims/claim.js";
import { largestBy, type Pair } from "../../claims/support/pairs.js";
import { atStationaryProfiles } from "../../claims/support/stationary.js";
import { derivation, memberName } from "../../claims/support/work.js";
import type { Case } from "../../market/state.js";
import { withOwnMessage } from "../../mechanism/view.js";
import { STATIONARY_CANDIDATES } from "../generators/sources.js";
import { exactView, inPaperLetters, rebatesOf } from "../good-view.js";
import { allLevel, restated, STATIONARY_HYPOTHESES } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";

type TaxAt = (bid: Rational) => Rational;

/** For each pair with a φ, its tax as a function of its bid once it asks for nothing. */
const optOutTaxes = (subject: Case, mechanism: PaperMechanism): (Pair & { taxAt: TaxAt })[] =>
  subject.state.x.flatMap((demands, good) => {
    if (demands.length === 3) return [];
    const [g, rebateOf] = [exactView(subject, mechanism, good), rebatesOf(subject, mechanism, good)];
    return demands.map((_, slot) => {
      const rebate = rebateOf(slot);
      const optingOut = (bid: Rational) => inPaperLetters(g.reading, withOwnMessage(g, slot, ZERO, bid));
      return { good, slot, taxAt: (bid) => total(mechanism.equations.ownTerms(optingOut(bid), slot)).add(rebate) };
    });
  });

/** The larger root of the parabola through the taxes at bids 0, 1 and 2. */
function largerRoot(taxAt: TaxAt): string {
  const [t0, t1, t2] = [0, 1, 2].map((bid) => taxAt(ZERO.add(bid)));
  const a = t0.add(t2).div(2).sub(t1);
  const b = t1.sub(t0).sub(a);
  const root = intervals.sqrt(point(b.mul(b).sub(a.mul(t0).mul(4))));
  return formatInterval(intervals.div(intervals.sub(root, point(b)), point(a.mul(2))));
}

/** Checks the opt-out tax of each pair, at the bid where it is highest of those given, on efficient stationary profiles. */
function checkOptOut(
  bidsOf: (subject: Case, pair: Pair) => Rational[],
  isWrong: (tax: Rational) => boolean,
): Claim<PaperMechanism>["check"] {
  return atStationaryProfiles((subject, mechanism) => {
    const { market, state } = subject;
    const pairs = allLevel(state.memory.w) ? optOutTaxes(subject, mechanism) : [];
    if (pairs.length === 0) return OUTSIDE;
    const taxes = pairs.map((pair) => ({ ...pair, amount: bidsOf(subject, pair).map(pair.taxAt).reduce(maxOf) }));
    const worst = largestBy(taxes.filter(({ amount }) => isWrong(amount)));
    if (!worst) return HOLDS;
    const { good, slot, amount, taxAt } = worst;
    const highest = market.parameters.maxPrice;
    return violated("bid-above-m", amount, () => ({
      sentence: `The bid η that would bring the tax of ${memberName(market, good, slot)} on ${market.goods[good].name} to zero is ${largerRoot(taxAt)}, above M = ${formatBriefly(highest)}, so it is no legal message.`,
      work: [
        derivation("The opt-out bid", [
          ["highest legal bid M", highest],
          ["tax with no demand and the bid 0", taxAt(ZERO)],
          ["tax with no demand and the bid M", taxAt(highest)],
          ["η, the one positive bid at which that tax is zero", largerRoot(taxAt)],
        ]),
      ],
      python: `require(all(len(set(w)) == 1 for w in state["w"]), "the profile is efficient")\nrequire(all(tax(with_message(state, ${good}, ${slot}, 0, bid), ${good}, ${slot}) < 0 for bid in (0, M)), "the tax, convex in the bid, is negative at 0 and at M, so no legal bid makes it zero")`,
    }));
  });
}

export const equation33: Claim<PaperMechanism> = {
  id: "equation-33",
  source: "(33), in the proof of Theorem 2",
  statement: "an agent can always opt out, with no demand and a legal bid η that makes its tax zero",
  tex: String.raw`t_{i,l}(0, \eta_{i,l}) = 0, \qquad 0 \le \eta_{i,l} \le M`,
  hypotheses: `${STATIONARY_HYPOTHESES} The w's agree, and the good has a φ. The brackets of (33) do not close in the text audited, so η is read as any root of the quadratic that follows it.`,
  role: "step",
  failures: { "bid-above-m": "the opt-out bid is above M" },
  amendments: [
    restated("common-bid", "argument", "the agent opts out at the common bid instead, where its tax is at most zero", {
      check: checkOptOut(({ state }, { good, slot }) => [state.p[good][slot]], isPositive),
    }),
  ],
  cases: STATIONARY_CANDIDATES,
  check: checkOptOut(({ market }) => [ZERO, market.parameters.maxPrice], isNegative),
};
