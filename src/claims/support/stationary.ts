import { formatBriefly } from "../../arithmetic/number-text.js";
import type { Case } from "../../market/state.js";
import { bestDeviations, stationarityOf } from "../../mechanism/judge/stationarity.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { subsidiesGoOutside } from "../../mechanism/taxes.js";
import { type Claim, OUTSIDE, undecided, type WorkTable } from "../claim.js";
import { isTaxable } from "./pairs.js";
import { perCase } from "./per-case.js";

const standingOf = perCase(stationarityOf);

export const STATIONARY_HYPOTHESES =
  "Profiles that the judge of (17) has proved stationary, with w and κ held fixed, in markets where each Q goes to an agent outside its good.";

function deviationTable(subject: Case, mechanism: Mechanism): WorkTable {
  return {
    title: "Why the profile is stationary: the most that each agent can gain in (17)",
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
    if (outcome.kind !== "violated") return outcome;
    return {
      ...outcome,
      explain: () => {
        const { sentence, work, python } = outcome.explain();
        return {
          sentence,
          work: [...work, deviationTable(subject, mechanism)],
          python: `require_stationary(state)\n${python}`,
        };
      },
    };
  };
}
