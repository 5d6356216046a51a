import { formatBriefly } from "../../arithmetic/number-text.js";
import { isPositive, type Rational, ZERO } from "../../arithmetic/rational.js";
import { type Claim, violated } from "../../claims/claim.js";
import { largestBy } from "../../claims/support/pairs.js";
import { derivation, memberName } from "../../claims/support/work.js";
import type { Case } from "../../market/state.js";
import { payeesOf } from "../../mechanism/taxes.js";
import { OUTSIDE_RECIPIENT } from "../hypotheses.js";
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

export const stationaryLimit: Claim<PaperMechanism> = {
  id: "stationary-limit",
  source: "Theorem 4, its stationary profile",
  statement: "at the optimum, with every bid at the multiplier, nobody gains by changing their bid alone",
  tex: String.raw`t_i(\mathbf x^*, \boldsymbol\lambda) \le t_i(\mathbf x^*, (q, \boldsymbol\lambda_{-i})) \quad \forall q \in [0, M]`,
  hypotheses: `${LIMIT_HYPOTHESES} Q goes to any agent. Only the part of (17) that holds the demands fixed is tested.`,
  role: "main",
  failures: { "bid-gains": "the limit is no stationary profile" },
  restsOn: ["rebate-independence"],
  amendments: [OUTSIDE_RECIPIENT],
  cases: EXACT_OPTIMA,
  check: atLimitProfiles((limit, mechanism, good, price) => {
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
  }),
};
