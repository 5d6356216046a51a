/** The profile at which Theorem 4 has the run end, with every bid and w at the multiplier: (77), and whether it is stationary. */

import { isPoint } from "../../arithmetic/interval.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { isPositive, isZero, minOf, type Rational, rationals, ZERO } from "../../arithmetic/rational.js";
import { type Claim, HOLDS, OUTSIDE, type Violation, violated } from "../../claims/claim.js";
import { isRunnable } from "../../claims/support/exact-run.js";
import { largestBy } from "../../claims/support/pairs.js";
import { derivation, memberName, tuple } from "../../claims/support/work.js";
import { asQuadratic, curveOf, type FamilyTerm } from "../../market/families.js";
import { everyTerm, quadraticOf, withCell } from "../../market/market.js";
import { multiplierBracket } from "../../market/optimum/multiplier-bracket.js";
import type { Case, State, StepSizes } from "../../market/state.js";
import { ownCostsOf } from "../../mechanism/judge/stationarity.js";
import { bestBid, costOf } from "../../mechanism/response/offer.js";
import { pythonOptimum } from "../certificates/repulsion.js";
import { othersExcess } from "../equations.js";
import { EXACT_OPTIMA } from "../generators/sources.js";
import { exactView, receivesQ } from "../good-view.js";
import { OUTSIDE_RECIPIENT, restated } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";

const LIMIT_HYPOTHESES =
  "Goods with quadratic utilities and a multiplier λ in (0, M], at the optimum, with every bid and w at λ. If the messages have a limit then the bids tend to that of w, so this is the limit that Theorem 4 claims.";

type LimitCheck = (limit: Case, mechanism: PaperMechanism, good: number, price: Rational) => Violation | undefined;

/** A check of each good in turn, at its limit. In the Python, `l` is the good and `state` has that limit. */
function atLimitProfiles(check: LimitCheck): Claim<PaperMechanism>["check"] {
  return (subject, mechanism) => {
    if (!isRunnable(subject, mechanism)) return OUTSIDE;
    const { market, state: first } = subject;
    let outcome = OUTSIDE;
    for (const [good, { name }] of market.goods.entries()) {
      const bracket = multiplierBracket(market, good);
      if (!bracket || !isPoint(bracket.multiplier)) continue;
      const [x, price] = [bracket.x, bracket.multiplier.low];
      if (!isPositive(price) || price.gt(market.parameters.maxPrice)) continue;
      const p = first.p.with(good, new Array<Rational>(x.length).fill(price));
      const state = { ...first, x: first.x.with(good, x), p, memory: { w: p } };
      const violation = check({ market, state }, mechanism, good, price);
      outcome = HOLDS;
      if (!violation) continue;
      return violated(violation.failure, violation.amount, () => {
        const { sentence, work, python } = violation.explain();
        return {
          state,
          sentence: `The optimum of ${name} is ${tuple(x)}, with λ = ${formatBriefly(price)}. ${sentence}`,
          work,
          python: `${pythonOptimum(good, bracket)}\nl, prices = ${good}, [price] * len(optimum)\nstate["x"][l], state["p"][l], state["w"][l] = optimum, prices, prices\n${python}`,
        };
      });
    }
    return outcome;
  };
}

function checkEquation77(withOwnDemand: boolean): Claim<PaperMechanism>["check"] {
  return atLimitProfiles((limit, mechanism, good, price) => {
    const g = exactView(limit, mechanism, good);
    const worst = largestBy(
      limit.state.x[good].map((demand, slot) => {
        const excess = othersExcess(g, slot).add(withOwnDemand ? demand : ZERO);
        return { slot, demand, excess, amount: price.mul(excess).div(g.gamma) };
      }),
    );
    if (!worst || isZero(worst.amount)) return undefined;
    const { slot, demand, excess, amount } = worst;
    return violated("product-not-zero", amount, () => ({
      sentence: `There, for ${memberName(limit.market, good, slot)}, the product in (77) is ${formatBriefly(amount)}. Its sum leaves out the agent's own demand, ${formatBriefly(demand)}, which both Υ and (76) have.`,
      work: [
        derivation("The product in (77)", [
          ["w", price],
          ["the others' demand − c", excess],
          ["their product, over γ", amount],
        ]),
      ],
      python: `product = price * others_excess(state, l, ${slot}) / gamma\nrequire(product != 0, f"the product in (77) is {product}")`,
    }));
  });
}

export const equation77: Claim<PaperMechanism> = {
  id: "equation-77",
  source: "(77), in the proof of Theorem 4",
  statement: "at the limit, the price times the others' excess demand is zero",
  tex: String.raw`w^*_l\, \frac{\sum_{j \ne i} x^*_{j,l} - c_l}{\gamma} = 0`,
  hypotheses: LIMIT_HYPOTHESES,
  role: "step",
  failures: { "product-not-zero": "the sum omits the agent's own demand" },
  amendments: [
    restated("own-demand", "misprint", "the sum in (77) includes the agent's own demand, which makes it (76)", {
      check: checkEquation77(true),
    }),
  ],
  cases: EXACT_OPTIMA,
  check: checkEquation77(false),
};

/** The most that any agent saves by changing its bid alone. */
const bidGains: LimitCheck = (limit, mechanism, good, price) => {
  const { market, state } = limit;
  const { capacity, members } = market.goods[good];
  const moves = ownCostsOf(limit, mechanism, good).map(({ cost }, slot) => {
    const demand = state.x[good][slot];
    const bid = bestBid(rationals, { ...cost, capacity, maxPrice: market.parameters.maxPrice }, demand);
    return { slot, bid, amount: costOf(rationals, cost, demand, price).sub(costOf(rationals, cost, demand, bid)) };
  });
  const move = largestBy(moves);
  if (!move || isZero(move.amount)) return undefined;
  const { slot, bid, amount } = move;
  const hasQ = receivesQ(market, mechanism, { good, slot });
  const taxes = mechanism.goodTaxes(market, state, good);
  const paid = taxes.members[slot].add(hasQ ? taxes.subsidy : ZERO);
  return violated("bid-gains", amount, () => ({
    sentence: `With every bid at λ, ${memberName(market, good, slot)} gains ${formatBriefly(amount)} by bidding ${formatBriefly(bid)}.${hasQ ? " It is paid the others' price gaps through Q, and its own bid widens them." : ""}`,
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
};

/** With the weight 1/κ, a holder that bids 0 and gives up δ is paid λ²·δ/γ by the cross term, for a gap that becomes free. */
const retreatGains: LimitCheck = ({ market, state }, mechanism, good, price) => {
  const slot = state.x[good].findIndex(isPositive);
  const { a, b } = quadraticOf(market, good, slot);
  const held = state.x[good][slot];
  const demand = held.sub(minOf(held, price.mul(price).div(market.parameters.gamma.mul(b))));
  const moved = { ...state, x: withCell(state.x, good, slot, demand), p: withCell(state.p, good, slot, ZERO) };
  const { value } = curveOf(rationals, { family: "quadratic", a, b });
  const gainAt = (sizes: Partial<StepSizes>): Rational => {
    const taxAt = (at: State): Rational => mechanism.goodTaxes(market, { ...at, ...sizes }, good).members[slot];
    return value(demand).sub(value(held)).add(taxAt(state)).sub(taxAt(moved));
  };
  // The tax is affine in 1/κ and 1/θ. So the agent gains gain − gap/κ, unless a cost in 1/θ swamps that.
  const [first, atLargerKappa] = [gainAt({}), gainAt({ kappa: state.kappa.mul(2) })];
  const gain = atLargerKappa.mul(2).sub(first);
  const gap = gain.sub(first).mul(state.kappa);
  if (!isPositive(gain) || gainAt({ theta: state.theta.div(2) }).lt(first)) return undefined;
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
};

/** The retreat is worked out for these alone, so any other utility would pass untried. */
const isStrictQuadratic = (term: FamilyTerm): boolean => isPositive(asQuadratic(term)?.b ?? ZERO);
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
  check: (subject, mechanism) =>
    everyTerm(subject.market, isStrictQuadratic) ? checkLimit(subject, mechanism) : OUTSIDE,
};
