import { formatBriefly } from "../../arithmetic/number-text.js";
import { type Rational, rationals, ZERO } from "../../arithmetic/rational.js";
import { type Claim, HOLDS, OUTSIDE, type Violation, violated } from "../../claims/claim.js";
import { isTaxable, type Pair, pairsOf } from "../../claims/support/pairs.js";
import { derivation, memberName } from "../../claims/support/work.js";
import { withCell } from "../../market/market.js";
import type { Case } from "../../market/state.js";
import { hasSubsidy } from "../../mechanism/taxes.js";
import { nextAverageBid } from "../equations.js";
import { SINGLE_GOODS, TAXABLE_STATES } from "../generators/sources.js";
import { rebatesOf, receivesQ } from "../good-view.js";
import { OUTSIDE_RECIPIENT } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";
import { proveRebateIndependence } from "../proofs/lemma-1.js";

/** The case after one agent sends another message. (4) is linear, so its w moves by what (4) makes of the bid's change. */
function afterMessage({ market, state }: Case, { good, slot }: Pair, demand: Rational, bid: Rational): Case {
  const { x, p, memory, kappa, theta } = state;
  const shift = nextAverageBid(rationals, kappa.sub(theta), ZERO, theta, bid.sub(p[good][slot]));
  const w = withCell(memory.w, good, slot, memory.w[good][slot].add(shift));
  return {
    market,
    state: { ...state, x: withCell(x, good, slot, demand), p: withCell(p, good, slot, bid), memory: { w } },
  };
}

/** The first of a few other messages that moves the pair's φ, or the Q of its good. */
function movedPart(
  subject: Case,
  mechanism: PaperMechanism,
  { good, slot }: Pair,
  part: "φ" | "Q",
): Violation | undefined {
  const { market, state } = subject;
  const { capacity, name } = market.goods[good];
  const { maxPrice } = market.parameters;
  const valueAt = (at: Case): Rational =>
    part === "Q" ? mechanism.goodTaxes(market, at.state, good).subsidy : rebatesOf(at, mechanism, good)(slot);
  const before = valueAt(subject);
  for (const [demand, bid] of [
    [capacity, ZERO],
    [ZERO, maxPrice],
    [capacity.div(3), maxPrice.div(2)],
  ]) {
    const after = valueAt(afterMessage(subject, { good, slot }, demand, bid));
    if (after.equals(before)) continue;
    const message = (x: Rational, p: Rational): string => `x = ${formatBriefly(x)}, p = ${formatBriefly(p)}`;
    const [sent, other] = [message(state.x[good][slot], state.p[good][slot]), message(demand, bid)];
    const call = (at: string): string =>
      part === "Q" ? `subsidy(${at}, ${good})` : `sum(rebate_terms(${at}, ${good}, ${slot}))`;
    return violated(part === "Q" ? "subsidy-moves" : "rebate-moves", after.sub(before), () => ({
      sentence: `When ${memberName(market, good, slot)} alone changes its message for ${name} from ${sent} to ${other}, the ${part} that it receives goes from ${formatBriefly(before)} to ${formatBriefly(after)}.`,
      work: [
        derivation(`${part} under the two messages`, [
          [`${part} at ${sent}`, before],
          [`${part} at ${other}`, after],
          ["change", after.sub(before)],
        ]),
      ],
      python: [
        ...(part === "Q" ? [`require(recipient[${good}] == members[${good}][${slot}], "this agent receives Q")`] : []),
        `changed = with_message(state, ${good}, ${slot}, F("${demand.toFraction()}"), F("${bid.toFraction()}"), w_follows=True)`,
        `before, after = ${call("state")}, ${call("changed")}`,
        'require(before != after, f"its own message moves it from {before} to {after}")',
      ].join("\n"),
    }));
  }
  return undefined;
}

function checkIndependence(withSubsidy: boolean): Claim<PaperMechanism>["check"] {
  return (subject, mechanism) => {
    const { market } = subject;
    if (!isTaxable(subject, mechanism)) return OUTSIDE;
    if (!withSubsidy && market.goods.every(({ members }) => members.length === 3)) return OUTSIDE;
    for (const pair of pairsOf(market)) {
      const hasQ = hasSubsidy(mechanism.definition, market, pair.good);
      if (hasQ && !(withSubsidy && receivesQ(market, mechanism, pair))) continue;
      const violation = movedPart(subject, mechanism, pair, hasQ ? "Q" : "φ");
      if (violation) return violation;
    }
    return HOLDS;
  };
}

export const rebateIndependence: Claim<PaperMechanism> = {
  id: "rebate-independence",
  source: "(23), and the remark on Q after (14)",
  statement: "no agent can change the rebate φ or the subsidy Q that it receives",
  tex: String.raw`\frac{\partial \phi_{i,l}}{\partial x_{i,l}} = \frac{\partial \phi_{i,l}}{\partial p_{i,l}} = 0, \qquad \frac{\partial Q_l}{\partial \mathbf m_{k_l}} = 0`,
  hypotheses:
    "Any legal profile. Each agent in turn tries other messages, and its w follows its bid through (4). The text has the recipient of Q among the good's three agents, but Remark 2 shares Q among the others, so that may be a misprint; a market of three agents has no others.",
  role: "main",
  failures: {
    "rebate-moves": "an agent's own bid moves its rebate",
    "subsidy-moves": "the recipient's own message moves Q",
  },
  amendments: [OUTSIDE_RECIPIENT],
  cases: TAXABLE_STATES,
  check: checkIndependence(true),
};

/** The proof of Lemma 1 uses only the half about φ. */
export const equation23: Claim<PaperMechanism> = {
  ...rebateIndependence,
  id: "equation-23",
  source: "(23), in the proof of Lemma 1",
  statement: "no agent can change its own rebate φ",
  tex: String.raw`\frac{\partial \phi_{i,l}}{\partial x_{i,l}} = \frac{\partial \phi_{i,l}}{\partial p_{i,l}} = 0`,
  hypotheses:
    "Any legal profile. Each agent in turn tries other messages, and its w follows its bid through (4). With w held fixed, as it is in the claims about stationary profiles, φ does not move.",
  role: "step",
  failures: { "rebate-moves": rebateIndependence.failures["rebate-moves"] },
  amendments: [],
  cases: SINGLE_GOODS,
  check: checkIndependence(false),
  prove: proveRebateIndependence,
};
