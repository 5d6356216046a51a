import { formatBriefly } from "../arithmetic/number-text.js";
import type { Market } from "../market/market.js";
import { multiplierBracket } from "../market/optimum/multiplier-bracket.js";
import { type Claim, HOLDS, OUTSIDE, undecided, violated, type WorkTable } from "./claim.js";
import { proveStationaryOptimal } from "./proofs/stationary.js";
import { hasMultipliersBelowMaxPrice, MULTIPLIERS_IN_PYTHON } from "./support/multipliers.js";
import { optimalityOf, SHORTFALLS } from "./support/optimality.js";
import { AT_REST, atRest, atStationaryProfiles } from "./support/stationary.js";
import { tuple } from "./support/work.js";

/** The optimum of each good whose utilities give one exactly. */
function optimumTables(market: Market): WorkTable[] {
  const rows = market.goods.flatMap(({ name }, good) => {
    const { x, multiplier } = multiplierBracket(market, good) ?? {};
    return x && multiplier?.low.equals(multiplier.high)
      ? [[name, tuple(x), formatBriefly(multiplier.low), formatBriefly(market.parameters.maxPrice)]]
      : [];
  });
  return rows.length > 0
    ? [{ title: "An allocation of maximal welfare", columns: ["good", "x", "multiplier", "M"], rows }]
    : [];
}

export const stationaryOptimal: Claim = {
  ...AT_REST,
  id: "stationary-optimal",
  statement: "when nobody wants to change their message, and the memory is at rest, the demands are an optimum",
  tex: String.raw`\mathbf x^* \in \operatorname*{arg\,max} \Bigl\{ \sum_i U_i(\mathbf x_i) : \mathbf x \ge 0,\ \sum_{i \in \mathcal A_l} x_{i,l} \le c_l \;\forall l \Bigr\}`,
  hypotheses: `${AT_REST.hypotheses} Each good is proved to have a multiplier below M.`,
  failures: SHORTFALLS,
  check: atRest(
    atStationaryProfiles((subject) => {
      if (!hasMultipliersBelowMaxPrice(subject.market)) return OUTSIDE;
      const standing = optimalityOf(subject);
      if (standing === "optimal") return HOLDS;
      if (standing === "unknown") return undecided("two marginal utilities could not be told apart");
      return violated(standing.failure, standing.amount, () => {
        const { sentence, work, python } = standing.explain();
        return {
          sentence: `Nobody gains by deviating, yet ${sentence}.`,
          work: [...work, ...optimumTables(subject.market)],
          python: `${MULTIPLIERS_IN_PYTHON}\n${python}`,
        };
      });
    }),
  ),
  prove: proveStationaryOptimal,
};
