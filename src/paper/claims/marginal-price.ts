import { formatBriefly } from "../../arithmetic/number-text.js";
import { isNegative, isZero, type Rational } from "../../arithmetic/rational.js";
import { type Claim, HOLDS, undecided, violated } from "../../claims/claim.js";
import { formatSlope, gapToPrice, marginalsOf } from "../../claims/support/marginals.js";
import { largestBy, pairsOf } from "../../claims/support/pairs.js";
import { atStationaryProfiles, STATIONARY_HYPOTHESES } from "../../claims/support/stationary.js";
import { derivation, memberName } from "../../claims/support/work.js";
import { unitPrice } from "../equations.js";
import { STATIONARY_CANDIDATES } from "../generators/sources.js";
import { exactView } from "../good-view.js";
import { INTERIOR_DEMANDS } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";
import { proveMarginalPrice } from "../proofs/lemma-1.js";

const INSIDE_FAILURES = { blocked: "an agent wants more, and only the penalty stops it" };
const ALL_FAILURES = { ...INSIDE_FAILURES, corner: "an agent rests at a demand of 0 or c" };

function checkMarginalPrice(withCorners: boolean): Claim<PaperMechanism>["check"] {
  return atStationaryProfiles((subject, mechanism) => {
    const { market, state } = subject;
    const slopes = marginalsOf(subject);
    const pairs = pairsOf(market).map(({ good, slot }) => {
      const price = unitPrice(exactView(subject, mechanism, good), slot);
      return { good, slot, price, gap: gapToPrice(slopes[good][slot], price) };
    });
    const atCorner = (good: number, slot: number, gap: Rational): boolean =>
      isNegative(gap) ? isZero(state.x[good][slot]) : state.x[good][slot].equals(market.goods[good].capacity);
    const gaps = pairs.flatMap(({ gap, ...pair }) =>
      gap && !isZero(gap) ? [{ ...pair, amount: gap, corner: atCorner(pair.good, pair.slot, gap) }] : [],
    );
    const worst = largestBy(gaps.filter(({ corner }) => !corner)) ?? (withCorners ? undefined : largestBy(gaps));
    if (!worst)
      return pairs.every(({ gap }) => gap) ? HOLDS : undecided("a marginal utility could not be told from its price");
    const { good, slot, price, amount, corner } = worst;
    const slope = formatSlope(slopes[good][slot]);
    const demand = `state["x"][${good}][${slot}]`;
    return violated(corner ? "corner" : "blocked", amount, () => ({
      sentence: `Nobody gains by deviating, yet ${memberName(market, good, slot)}, with ${formatBriefly(state.x[good][slot])} of ${market.goods[good].name}, has marginal utility ${slope} and pays the price ${formatBriefly(price)}.`,
      work: [
        derivation("The two sides of (21)", [
          ["U′(x)", slope],
          ["w₋ᵢ", price],
          ["difference", amount],
        ]),
      ],
      python: `gap = slope(${good}, ${slot}, ${demand}) - unit_price(state, ${good}, ${slot})\nrequire(${corner ? "gap != 0" : `(gap > 0 and ${demand} < c[${good}]) or (gap < 0 and ${demand} > 0)`}, f"marginal utility and price differ by {gap}")`,
    }));
  });
}

export const marginalPriceWithCorners: Claim<PaperMechanism> = {
  id: "marginal-price-with-corners",
  source: "Lemma 1, (21), with corner conditions added",
  statement: "at rest, each agent's marginal utility equals its price, unless its demand is stuck at 0 or c",
  tex: String.raw`\frac{\partial U_i}{\partial x_{i,l}} - w^*_{-i,l} \begin{cases} \le 0 & x^*_{i,l} = 0 \\ = 0 & 0 < x^*_{i,l} < c_l \\ \ge 0 & x^*_{i,l} = c_l \end{cases}`,
  hypotheses: STATIONARY_HYPOTHESES,
  role: "variant",
  failures: INSIDE_FAILURES,
  cases: STATIONARY_CANDIDATES,
  check: checkMarginalPrice(true),
  prove: proveMarginalPrice,
};

export const marginalPrice: Claim<PaperMechanism> = {
  ...marginalPriceWithCorners,
  id: "marginal-price",
  source: "Lemma 1, (21)",
  statement: "when nobody wants to change their message, each agent's marginal utility equals its price",
  tex: String.raw`\left.\frac{\partial U_i}{\partial x_{i,l}}\right|_{\mathbf m^*} = w^*_{-i,l}`,
  role: "main",
  failures: ALL_FAILURES,
  restsOn: ["equation-23", "equal-prices"],
  amendments: [
    {
      id: "corners",
      text: "(21) is an inequality where the demand is 0 or c",
      kind: "hypothesis",
      apply: () => marginalPriceWithCorners,
    },
    INTERIOR_DEMANDS,
  ],
  check: checkMarginalPrice(false),
  prove: undefined,
};
