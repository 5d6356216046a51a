/** The answer to "γ is sufficiently large and ε sufficiently small": the same case, with both pushed further. */

import { formatBriefly } from "../arithmetic/number-text.js";
import { powerOfTen, toDouble } from "../arithmetic/rational.js";
import { type Claim, checkCase, type Outcome } from "../claims/claim.js";
import type { Case } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import type { Sensitivity } from "../search/result.js";

const DECADES = [3, 6, 9];
/** A + B/γ looks like B/γ while A is small beside it, so the trend is read much further out where that can be done. */
const FAR_DECADES = [27, 30];
const DECADES_APART = 3;
/** Amounts are polynomials in γ and ε, or their inverses; one that varies as a smaller power than this is levelling off. */
const LEVEL = 0.34;

export function sensitivityOf(claim: Claim, { market, state }: Case, mechanism: Mechanism): Sensitivity {
  const pushed = (decades: number): Outcome => {
    const { gamma, epsilon } = market.parameters;
    const parameters = {
      ...market.parameters,
      gamma: gamma.mul(powerOfTen(decades)),
      epsilon: epsilon.div(powerOfTen(decades)),
    };
    return checkCase(claim, { market: { ...market, parameters }, state }, mechanism);
  };
  const outcomes = DECADES.map(pushed);
  const trials = outcomes.map((outcome, at) => ({
    factor: `1e${DECADES[at]}`,
    outcome: outcome.kind,
    ...(outcome.kind === "violated" && { amount: formatBriefly(outcome.amount) }),
  }));
  const [before, last] = outcomes.slice(-2);
  if (last.kind === "undecided") return { trend: "unknown", trials };
  if (last.kind !== "violated") return { trend: "goes", trials };
  if (before.kind !== "violated") return { trend: "stays", trials };
  const [far, furthest] = FAR_DECADES.map(pushed);
  const [from, to] = far.kind === "violated" && furthest.kind === "violated" ? [far, furthest] : [before, last];
  const exponent = Math.round((100 * Math.log10(toDouble(to.amount.div(from.amount)))) / DECADES_APART) / 100;
  if (Math.abs(exponent) < LEVEL) return { trend: "stays", trials };
  return { trend: exponent < 0 ? "fades" : "grows", exponent, trials };
}

export function describeSensitivity({ trend, exponent, trials }: Sensitivity): string {
  const found = {
    stays: "It stays",
    grows: `It grows, as the factor to the power ${exponent}`,
    fades: `It remains, but shrinks as the factor to the power ${exponent}`,
    goes: "This case no longer shows it",
    unknown: "It could not be decided",
  }[trend];
  const outcomes = { holds: "holds", outside: "hypotheses not met", undecided: "undecided", violated: "violated" };
  return `${found} (${trials.map(({ outcome, amount }) => amount ?? outcomes[outcome]).join("; ")}).`;
}
