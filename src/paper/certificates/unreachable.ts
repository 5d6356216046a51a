/** Finite evidence of where a run cannot settle, wherever it does go. docs/claims.md has the argument behind each. */

import { formatInterval } from "../../arithmetic/interval.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { isPositive, type Rational } from "../../arithmetic/rational.js";
import { type Violation, violated, type WorkTable } from "../../claims/claim.js";
import { derivation, memberName, tuple } from "../../claims/support/work.js";
import { isStrictlyConcave } from "../../market/families.js";
import type { Market } from "../../market/market.js";
import { type Bracket, multiplierBracket } from "../../market/optimum/multiplier-bracket.js";
import type { Case } from "../../market/state.js";
import type { PaperMechanism } from "../mechanism.js";
import { bidsComeLoose } from "../reading.js";
import { type Repulsion, repulsionCertificate } from "./repulsion.js";

export const REPULSION_FAILURES = {
  "optimum-repels": "the optimum repels once κ is large",
  "multiplier-above-m": "the multiplier is above every legal bid",
};

export const JUMP_FAILURES = { "bids-keep-jumping": "the bids keep jumping, so the ratio has no bound" };

const netGain = ({ crossGain, curvatureLoss }: Repulsion): Rational => crossGain.sub(curvatureLoss);

export const pythonOptimum = (good: number, { x, multiplier }: Bracket): string =>
  `optimum, price = [${x.map((demand) => `F("${demand.toFraction()}")`).join(", ")}], F("${multiplier.low.toFraction()}")\nrequire_optimum(${good}, optimum, price)`;

const pythonRepulsion = (good: number, bracket: Bracket, { slot, delta }: Repulsion): string =>
  `${pythonOptimum(good, bracket)}\nrequire_repulsion(${good}, ${slot}, optimum[${slot}], price, F("${delta.toFraction()}"))`;

const gainTable = ({ x, multiplier }: Bracket, repulsion: Repulsion): WorkTable =>
  derivation("The gain from leaving the optimum", [
    ["optimum x*", tuple(x)],
    ["multiplier λ", formatInterval(multiplier)],
    ["move δ", repulsion.delta],
    ["gained on the cross term, at least: λ·M·δ/(2γ)", repulsion.crossGain],
    ["lost to curvature, at most: δ·|U′(x* ± δ) − λ|", repulsion.curvatureLoss],
    ["net gain as κ → ∞, at least", netGain(repulsion)],
  ]);

const gainSentence = (market: Market, good: number, { multiplier }: Bracket, repulsion: Repulsion): string =>
  `Near the optimum of ${market.goods[good].name} (λ = ${formatInterval(multiplier)}, γ = ${formatBriefly(market.parameters.gamma)}), ${memberName(market, good, repulsion.slot)} gains at least ${formatBriefly(netGain(repulsion))} − M²/κ by bidding 0 or M and moving its demand ${formatBriefly(repulsion.delta)} away from ${formatInterval(repulsion.demand)}.`;

/** Proof that x and w cannot tend to the optimum and its multipliers. */
export function unreachableOptimum({ market }: Case, { reading }: PaperMechanism): Violation | undefined {
  const { maxPrice } = market.parameters;
  for (const [good, { name }] of market.goods.entries()) {
    const bracket = multiplierBracket(market, good);
    if (!bracket) continue;
    const { multiplier, x } = bracket;
    if (multiplier.low.gt(maxPrice)) {
      return violated("multiplier-above-m", multiplier.low.sub(maxPrice), () => ({
        sentence: `The multiplier of ${name} is ${formatInterval(multiplier)}, but w averages bids that never exceed M = ${formatBriefly(maxPrice)}.`,
        work: [
          derivation("The price that is needed", [
            ["optimum x*", tuple(x)],
            ["multiplier λ", formatInterval(multiplier)],
            ["λ − M, at least", multiplier.low.sub(maxPrice)],
          ]),
        ],
        python: `${pythonOptimum(good, bracket)}\nrequire(price > M, "no average of legal bids reaches the multiplier")`,
      }));
    }
    const repulsion = bidsComeLoose(reading) ? repulsionCertificate(market, good, bracket) : undefined;
    if (!repulsion) continue;
    const enough = maxPrice.mul(maxPrice).div(netGain(repulsion));
    return violated("optimum-repels", netGain(repulsion), () => ({
      sentence: `${gainSentence(market, good, bracket, repulsion)} That is positive for every κ above ${formatBriefly(enough)}, and κ grows without bound, so the run cannot settle there.`,
      work: [gainTable(bracket, repulsion)],
      python: pythonRepulsion(good, bracket, repulsion),
    }));
  }
  return undefined;
}

/** Proof that (48) has no bound: calm bids draw w to the multiplier, and there the optimum repels. */
export function endlessJumps({ market }: Case, { reading }: PaperMechanism): Violation | undefined {
  if (!bidsComeLoose(reading)) return undefined;
  for (const good of market.goods.keys()) {
    const bracket = market.start.p[good].every(isPositive) ? multiplierBracket(market, good) : undefined;
    if (!bracket?.terms.every(isStrictlyConcave) || !bracket.multiplier.high.lt(market.parameters.maxPrice)) continue;
    const repulsion = repulsionCertificate(market, good, bracket);
    if (!repulsion) continue;
    return violated("bids-keep-jumping", netGain(repulsion), () => ({
      sentence: `A bound would leave nearly every step without a jump in the bids. The utilities are strictly concave, the opening bids positive and λ below M, so such steps would draw w to λ again and again. But there the bids jump. ${gainSentence(market, good, bracket, repulsion)}`,
      work: [gainTable(bracket, repulsion)],
      python: `${pythonRepulsion(good, bracket, repulsion)}\nrequire(min(b[${good}]) > 0 and min(start["p"][${good}]) > 0 and price < M, "steps without a jump draw w to the multiplier")`,
    }));
  }
  return undefined;
}
