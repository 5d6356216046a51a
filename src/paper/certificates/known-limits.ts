/** Runs whose limit is known exactly, from finite evidence. docs/claims.md has the argument behind each. */

import { formatBriefly } from "../../arithmetic/number-text.js";
import { isPositive, isZero, type Rational, total, ZERO } from "../../arithmetic/rational.js";
import { HOLDS, type Outcome, type Violation, violated } from "../../claims/claim.js";
import { exactRun } from "../../claims/support/exact-run.js";
import { formatSlope, gapToPrice, marginalsOf } from "../../claims/support/marginals.js";
import { largestBy, pairsOf } from "../../claims/support/pairs.js";
import { perCase } from "../../claims/support/per-case.js";
import { derivation, memberName, tuple } from "../../claims/support/work.js";
import { type Case, excessDemand, type State } from "../../market/state.js";
import { sameTable } from "../../mechanism/history.js";
import { standingAgainst } from "../../mechanism/judge/stationarity.js";
import { othersExcess, othersMeanBid, unitPrice } from "../equations.js";
import { exactView } from "../good-view.js";
import { allLevel, hasPositiveOpeningBids } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";

export const REST_FAILURES = {
  "rests-over-capacity": "the run comes to rest over capacity",
  "demand-stays-zero": "every demand is zero from step 2 on",
  "rests-at-wrong-price": "the run comes to rest at a price that is no multiplier",
};

/** Whether anyone could gain in (15) and (16) if the squared price gap cost nothing, as in the limit κ → ∞. */
const standingWithFreeBids = (subject: Case, mechanism: PaperMechanism): ReturnType<typeof standingAgainst> =>
  standingAgainst(subject, (good) =>
    subject.state.x[good].map((_, slot) => {
      const g = exactView(subject, mechanism, good);
      const pull = unitPrice(g, slot).div(g.gamma);
      const y = unitPrice(g, slot).add(pull.mul(othersMeanBid(g, slot)));
      return { cost: { yy: ZERO, yq: pull.neg(), qq: ZERO, y, q: pull.mul(othersExcess(g, slot)).neg() } };
    }),
  );

const LAST_STEP_TO_REST = 4;

/** A state of the run that is its own successor at every later step, whatever κ and θ become. */
function restingState(subject: Case, mechanism: PaperMechanism): State | undefined {
  const opening = subject.market.start.p;
  if (mechanism.reading.utility !== "chosen" || !allLevel(opening)) return undefined;
  let previous: State | undefined;
  for (const state of exactRun(subject, mechanism, LAST_STEP_TO_REST + 1)) {
    if (!sameTable(state.p, opening)) return undefined;
    if (previous && sameTable(state.x, previous.x)) {
      return standingWithFreeBids({ ...subject, state: previous }, mechanism) === "no-gain" ? previous : undefined;
    }
    previous = state;
  }
  return undefined;
}

function kktAtRest(subject: Case): Outcome | undefined {
  const { market, state } = subject;
  const goods = [...market.goods.keys()].filter((good) => !isZero(market.goods[good].capacity));
  const report = (
    failure: string,
    good: number,
    amount: Rational,
    finding: string,
    last: [string, Rational | string][],
    python: string,
  ): Violation =>
    violated(failure, amount, () => ({
      state,
      sentence: `From step ${state.n} on nothing moves, for any later κ: the demands for ${market.goods[good].name} stay at ${tuple(state.x[good])} and the price at ${formatBriefly(state.memory.w[good][0])}. ${finding}`,
      work: [
        derivation("The state at rest", [
          ["bids p, and their averages w", tuple(state.p[good])],
          ["demands x", tuple(state.x[good])],
          ["capacity c", market.goods[good].capacity],
          ...last,
        ]),
      ],
      python: `state = run_to(${state.n})\nrequire_at_rest(state)\n${python}`,
    }));

  const over = largestBy(
    goods
      .map((good) => ({ good, amount: excessDemand(market, state.x, good) }))
      .filter(({ amount }) => isPositive(amount)),
  );
  if (over) {
    const { good, amount } = over;
    const finding = `That is ${formatBriefly(total(state.x[good]))} units of a capacity of ${formatBriefly(market.goods[good].capacity)}.`;
    return report(
      "rests-over-capacity",
      good,
      amount,
      finding,
      [["X − c, which must not be positive", amount]],
      `require(excess(state, ${good}) > 0, "demand exceeds capacity for ever")`,
    );
  }
  const slack = goods.find((good) => !isZero(state.memory.w[good][0].mul(excessDemand(market, state.x, good))));
  if (slack !== undefined) {
    const amount = state.memory.w[slack][0].mul(excessDemand(market, state.x, slack));
    const python = `require(state["w"][${slack}][0] * excess(state, ${slack}) != 0, "(76) fails for ever")`;
    return report(
      "rests-at-wrong-price",
      slack,
      amount,
      "Capacity is left unused at a positive price, against (76).",
      [["w·(X − c)", amount]],
      python,
    );
  }
  const slopes = marginalsOf(subject);
  const gaps = pairsOf(market)
    .filter(({ good }) => goods.includes(good))
    .map(({ good, slot }) => {
      const gap = gapToPrice(slopes[good][slot], state.memory.w[good][slot]);
      return { good, slot, amount: gap && !isPositive(gap) && isZero(state.x[good][slot]) ? ZERO : gap };
    });
  const worst = largestBy(
    gaps.flatMap(({ amount, ...pair }) => (amount && !isZero(amount) ? [{ ...pair, amount }] : [])),
  );
  if (!worst) return gaps.every(({ amount }) => amount) ? HOLDS : undefined;
  const { good, slot, amount } = worst;
  const slope = formatSlope(slopes[good][slot]);
  const finding = `The marginal utility of ${memberName(market, good, slot)} is ${slope}, against (75).`;
  const python = `gap = slope(${good}, ${slot}, state["x"][${good}][${slot}]) - state["w"][${good}][${slot}]\nrequire(gap > 0 or (gap < 0 and state["x"][${good}][${slot}] > 0), "(75) fails for ever")`;
  return report(
    "rests-at-wrong-price",
    good,
    amount,
    finding,
    [
      ["U′(x)", slope],
      ["U′(x) − w", amount],
    ],
    python,
  );
}

/** With U at the old demand and M < γ, a unit of demand always raises the tax while w is positive, so nobody asks for one. */
function demandStaysZero(subject: Case, { reading }: PaperMechanism): Violation | undefined {
  const { market, state } = subject;
  const { gamma, maxPrice } = market.parameters;
  if (reading.utility !== "old" || maxPrice.gte(gamma) || !hasPositiveOpeningBids(market)) return undefined;
  const slopes = marginalsOf({ market, state: { ...state, x: state.x.map((demands) => demands.map(() => ZERO)) } });
  const wanting = pairsOf(market).find(
    ({ good, slot }) =>
      isPositive(market.goods[good].capacity) && isPositive(gapToPrice(slopes[good][slot], ZERO) ?? ZERO),
  );
  if (!wanting) return undefined;
  const { good, slot } = wanting;
  const { name, capacity } = market.goods[good];
  const slope = formatSlope(slopes[good][slot]);
  return violated("demand-stays-zero", capacity, () => ({
    sentence: `With the utility in (15) fixed at the old demand, asking for anything only costs, so every demand is 0 from step 2 on. Yet ${name} has capacity ${formatBriefly(capacity)}, and ${memberName(market, good, slot)} values its first unit at ${slope}.`,
    work: [
      derivation("Why demand stays at zero, and why that is no optimum", [
        ["least tax on a unit, over w: 1 − M/γ", gamma.sub(maxPrice).div(gamma)],
        ["unused capacity, so λ = 0 by (76)", capacity],
        ["U′(0), which (75) needs to be at most λ", slope],
      ]),
    ],
    python: [
      'require(UTILITY == "old" and M < gamma and min(map(min, start["p"])) > 0, "in (16) a unit of demand costs w*(1 - (p - p_others)/gamma) > 0, and brings nothing")',
      `require(c[${good}] > 0 and slope(${good}, ${slot}, 0) > 0, "zero demand leaves wanted capacity unused")`,
    ].join("\n"),
  }));
}

/** Where the run's limit is known exactly: whether it is a KKT point. */
export const knownLimit = perCase((subject, mechanism: PaperMechanism): Outcome | undefined => {
  const state = restingState(subject, mechanism);
  return state ? kktAtRest({ ...subject, state }) : demandStaysZero(subject, mechanism);
});
