import { formatBriefly } from "../../arithmetic/number-text.js";
import { isPositive, minOf, type Rational, rationals, ZERO } from "../../arithmetic/rational.js";
import { type Claim, OUTSIDE, type Violation, violated } from "../../claims/claim.js";
import { largestBy } from "../../claims/support/pairs.js";
import { derivation, memberName } from "../../claims/support/work.js";
import { asQuadratic, curveOf } from "../../market/families.js";
import { termOf, withCell } from "../../market/market.js";
import type { Case } from "../../market/state.js";
import { payeesOf } from "../../mechanism/taxes.js";
import { hasStrictTerms, OUTSIDE_RECIPIENT } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";
import { atLimitProfiles, EXACT_OPTIMA, LIMIT_HYPOTHESES } from "./limit-profile.js";

/** The most that an agent saves by changing its bid alone from `price`, at which all bid; its tax is a parabola in it. */
function bestBid({ market, state }: Case, mechanism: PaperMechanism, good: number, price: Rational) {
  const { maxPrice } = market.parameters;
  const taxesAt = (p: readonly Rational[]): Rational[] => {
    const { members, subsidy } = mechanism.goodTaxes(market, { ...state, p: state.p.with(good, p) }, good);
    const recipient = market.goods[good].members.indexOf(payeesOf(mechanism.definition, market, good)[0]);
    return members.map((tax, slot) => (slot === recipient ? tax.add(subsidy) : tax));
  };
  const bids = state.p[good];
  const moves = taxesAt(bids).flatMap((paid, slot) => {
    const [down, up] = [price.sub(1), price.add(1)].map((bid) => paid.sub(taxesAt(bids.with(slot, bid))[slot]));
    const [slope, bend] = [up.sub(down).div(2), up.add(down).div(2)];
    const vertex = bend.lt(ZERO) ? [price.sub(slope.div(bend).div(2))] : [];
    return [ZERO, maxPrice, ...vertex.filter((bid) => isPositive(bid) && bid.lt(maxPrice))].map((bid) => {
      const move = bid.sub(price);
      return { slot, bid, paid, amount: move.mul(slope.add(bend.mul(move))) };
    });
  });
  return largestBy(moves.filter(({ amount }) => isPositive(amount)));
}

function bidGains(limit: Case, mechanism: PaperMechanism, good: number, price: Rational): Violation | undefined {
  const move = bestBid(limit, mechanism, good, price);
  if (!move) return undefined;
  const { market } = limit;
  const { slot, bid, paid, amount } = move;
  const { members } = market.goods[good];
  const receivesQ = members.length === 3 && payeesOf(mechanism.definition, market, good)[0] === members[slot];
  return violated("bid-gains", amount, () => ({
    sentence: `With every bid at λ, ${memberName(market, good, slot)} gains ${formatBriefly(amount)} by bidding ${formatBriefly(bid)}.${receivesQ ? " It is paid the others' price gaps through Q, and its own bid widens them." : ""}`,
    work: [
      derivation("The agent's tax for this good, with any Q", [
        ["bidding λ", paid],
        [`bidding ${formatBriefly(bid)}`, paid.sub(amount)],
        ["gain", amount],
      ]),
    ],
    python: [
      `moved = with_message(state, l, ${slot}, optimum[${slot}], F("${bid.toFraction()}"))`,
      `gain = agent_tax(state, ${members[slot]}) - agent_tax(moved, ${members[slot]})`,
      'require(gain > 0, f"another bid gains {gain}, so the profile is not stationary")',
    ].join("\n"),
  }));
}

/** With the weight 1/κ, a holder that bids 0 and gives up δ is paid λ²·δ/γ by the cross term, for a gap that becomes free. */
function retreatGains(
  { market, state }: Case,
  mechanism: PaperMechanism,
  good: number,
  price: Rational,
): Violation | undefined {
  const slot = state.x[good].findIndex(isPositive);
  const term = termOf(market, good, slot);
  const curvature = term && asQuadratic(term)?.b;
  if (!term || !curvature) return undefined;
  const held = state.x[good][slot];
  const demand = held.sub(minOf(held, price.mul(price).div(market.parameters.gamma.mul(curvature))));
  const moved = { ...state, x: withCell(state.x, good, slot, demand), p: withCell(state.p, good, slot, ZERO) };
  const { value } = curveOf(rationals, term);
  const [first, atLargerKappa, atSmallerTheta] = [{}, { kappa: state.kappa.mul(2) }, { theta: state.theta.div(2) }].map(
    (sizes) => {
      const [before, after] = [state, moved].map(
        (each) => mechanism.goodTaxes(market, { ...each, ...sizes }, good).members[slot],
      );
      return value(demand).sub(value(held)).add(before).sub(after);
    },
  );
  // The tax is affine in 1/κ and 1/θ. So the agent gains gain − gap/κ, unless a cost in 1/θ swamps that.
  const gain = atLargerKappa.mul(2).sub(first);
  const gap = gain.sub(first).mul(state.kappa);
  if (!isPositive(gain) || atSmallerTheta.lt(first)) return undefined;
  const agent = market.goods[good].members[slot];
  return violated("retreat-gains", gain, () => ({
    sentence: `With every bid at λ, ${memberName(market, good, slot)} gains ${formatBriefly(gain)} − ${formatBriefly(gap)}/κ by bidding 0 and asking for ${formatBriefly(demand)}. That is positive for every κ above ${formatBriefly(gap.div(gain))}, and κ grows without bound.`,
    work: [
      derivation("The gain from bidding 0 and asking for less", [
        ["demand given up", held.sub(demand)],
        ["utility lost", value(held).sub(value(demand))],
        ["price gap, times κ", gap],
        ["net gain as κ → ∞", gain],
      ]),
    ],
    python: [
      `i, y = ${slot}, F("${demand.toFraction()}")`,
      `gain = lambda s: utility(l, i, y) - utility(l, i, optimum[i]) + agent_tax(s, ${agent}) - agent_tax(with_message(s, l, i, y, 0), ${agent})`,
      'late = 2 * gain({**state, "kappa": F(2)}) - gain({**state, "kappa": F(1)})  # the tax is affine in 1/kappa',
      'require(WEIGHT == "kappa" and 0 <= y < optimum[i] and late > 0, f"as kappa grows, the gain from this message tends to {late}")',
    ].join("\n"),
  }));
}

const checkLimit = atLimitProfiles((...limit) => bidGains(...limit) ?? retreatGains(...limit));

export const stationaryLimit: Claim<PaperMechanism> = {
  id: "stationary-limit",
  source: "Theorem 4, its stationary profile",
  statement: "at the optimum, with every bid at the multiplier, nobody gains by another message late in the run",
  tex: String.raw`U_i(\mathbf x^*_i) - t_i(\mathbf x^*, \boldsymbol\lambda) \ge U_i(\mathbf y) - t_i((\mathbf y, \mathbf x^*_{-i}), (\mathbf q, \boldsymbol\lambda_{-i}))`,
  hypotheses: `${LIMIT_HYPOTHESES} The utilities are strictly concave, and Q goes to any agent. Only a gain that lasts for every late step refutes. Tried are every other bid and a bid of 0 with a smaller demand.`,
  role: "main",
  failures: {
    "bid-gains": "another bid pays, so the limit is no stationary profile",
    "retreat-gains": "once κ is large, bidding 0 and asking for less pays",
  },
  restsOn: ["rebate-independence"],
  amendments: [OUTSIDE_RECIPIENT],
  cases: EXACT_OPTIMA,
  check: (subject, mechanism) => (hasStrictTerms(subject) ? checkLimit(subject, mechanism) : OUTSIDE),
};
