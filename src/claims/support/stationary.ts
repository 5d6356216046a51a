import { formatBriefly } from "../../arithmetic/number-text.js";
import type { Draw } from "../../generators/draw.js";
import type { MarketOptions } from "../../generators/markets.js";
import { drawNamedSize } from "../../generators/named-sizes.js";
import { drawStationaryCandidate, stationaryMarkets } from "../../generators/stationary.js";
import type { Case } from "../../market/state.js";
import { isAtRest } from "../../mechanism/history.js";
import { bestDeviations, stationarityOf } from "../../mechanism/judge/stationarity.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { subsidiesGoOutside } from "../../mechanism/taxes.js";
import {
  type CaseSource,
  type Claim,
  type Explanation,
  OUTSIDE,
  type Outcome,
  undecided,
  type WorkTable,
} from "../claim.js";
import { isTaxable } from "./pairs.js";
import { perCase } from "./per-case.js";

const standingOf = perCase(stationarityOf);

export const STATIONARY_HYPOTHESES =
  "Profiles from which the judge has proved that no agent gains by deviating, with w and κ held fixed, in markets where each Q goes to an agent outside its good.";

export const RESTING_HYPOTHESES =
  "Profiles at rest, where each memory variable equals its start formula, that the judge has proved stationary with the memory held fixed. Any subsidy goes to an agent outside its good.";

/** A fault may need a crowd, or prices and quantities that are far apart. */
function drawScope(draw: Draw, mechanism: Mechanism): MarketOptions {
  const usual = stationaryMarkets(mechanism);
  const decades = draw.oneIn(4) ? { quantity: draw.integer(-12, 12), price: draw.integer(-12, 12) } : undefined;
  const named = drawNamedSize(draw, mechanism, { rarity: 30, most: 1001 });
  if (named.agents || !draw.oneIn(12)) return { ...usual, decades, ...named };
  const crowd = draw.oneIn(5) ? draw.integer(101, 130) : draw.integer(13, 40);
  return { ...usual, decades, agents: [crowd, crowd], goods: [1, 1] };
}

export const RESTING_CANDIDATES: CaseSource = {
  id: "resting-candidates",
  subject: "state",
  runs: 600,
  batch: 100,
  draw: (draw, mechanism) => drawStationaryCandidate(draw, mechanism, drawScope(draw, mechanism), true),
};

/** Most changes to a stationary profile unsettle it, so a small witness has to start small. */
export const hasFewAgents = ({ market }: Case): boolean => market.agents.length <= 5;

/** The outcome, with more evidence if it is a violation. */
const explainedFurther = (outcome: Outcome, extend: (explanation: Explanation) => Explanation): Outcome =>
  outcome.kind === "violated" ? { ...outcome, explain: () => extend(outcome.explain()) } : outcome;

function deviationTable(subject: Case, mechanism: Mechanism): WorkTable {
  return {
    title: "Why the profile is stationary: the most that each agent can gain by deviating",
    columns: ["agent", "largest gain"],
    rows: bestDeviations(subject, mechanism).map(({ gain, mostGain }, agent) => [
      subject.market.agents[agent].name,
      formatBriefly(mostGain ?? gain),
    ]),
  };
}

/** Restricts a check to confirmed stationary profiles, and adds the confirmation to the evidence. */
export function atStationaryProfiles<M extends Mechanism>(check: Claim<M>["check"]): Claim<M>["check"] {
  return (subject, mechanism, onlyViolations) => {
    if (!isTaxable(subject, mechanism) || !subsidiesGoOutside(mechanism.definition, subject.market)) return OUTSIDE;
    const outcome = check(subject, mechanism);
    if (outcome.kind === "outside" || (onlyViolations && outcome.kind !== "violated")) return OUTSIDE;
    const standing = standingOf(subject, mechanism);
    if (standing === "gain") return OUTSIDE;
    if (standing === "uncertified") return undecided("stationarity could be neither confirmed nor ruled out");
    return explainedFurther(outcome, ({ sentence, work, python }) => ({
      sentence,
      work: [...work, deviationTable(subject, mechanism)],
      python: `require_stationary(state)\n${python}`,
    }));
  };
}

const restsIn = perCase((subject, mechanism) => isAtRest(mechanism, subject));

/** Restricts a check to profiles at rest. */
export const atRest =
  (check: Claim["check"]): Claim["check"] =>
  (subject, mechanism, onlyViolations) =>
    restsIn(subject, mechanism)
      ? explainedFurther(check(subject, mechanism, onlyViolations), (explanation) => ({
          ...explanation,
          python: `require_at_start(state)\n${explanation.python}`,
        }))
      : OUTSIDE;
