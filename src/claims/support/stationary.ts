import { formatBriefly } from "../../arithmetic/number-text.js";
import { onceEach } from "../../arithmetic/once.js";
import type { Draw } from "../../generators/draw.js";
import { drawSmallProbe, type ProbeRound, probedCases } from "../../generators/probes.js";
import { drawStationaryCandidate, stationaryMarkets } from "../../generators/stationary.js";
import { drawCandidateAt } from "../../generators/stationary-probes.js";
import type { Case } from "../../market/state.js";
import { isAtRest } from "../../mechanism/history.js";
import { bestDeviations, stationarityOf } from "../../mechanism/judge/stationarity.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { subsidiesGoOutside } from "../../mechanism/taxes.js";
import { type Claim, OUTSIDE, type Outcome, type Suspect, undecided, violated, type WorkTable } from "../claim.js";
import { proveEqualBids } from "../proofs/stationary.js";
import { isComplete } from "../proofs/steps.js";
import { isTaxable } from "./pairs.js";
import { perCase } from "./per-case.js";

const standingOf = perCase(stationarityOf);

/** Half are aimed by the definition. The rest have more goods, kinds of agent and utilities, and now and then a crowd. */
function drawResting(draw: Draw, mechanism: Mechanism): Case {
  if (draw.oneIn(2)) {
    const probe = drawSmallProbe(draw, { mechanism, at: "tax", isLevel: !draw.oneIn(4), isPlain: draw.oneIn(4) });
    return drawCandidateAt(draw, mechanism, probe);
  }
  const crowd = draw.oneIn(8) && ({ agents: [13, 40], goods: [1, 1] } as const);
  return drawStationaryCandidate(draw, mechanism, { ...stationaryMarkets(mechanism), ...crowd }, true);
}

const LARGE_ROUNDS: readonly ProbeRound[] = [
  [120, [3, 12]],
  [320, [13, 300]],
  [80, [301, 2500]],
];

/** More aimed candidates, for a claim that is not proved. */
const restingSuspects = onceEach((mechanism: Mechanism): Suspect[] => {
  const areBidsEqual = isComplete(proveEqualBids(mechanism, "at rest"));
  return probedCases(
    [[areBidsEqual ? 1200 : 2400], ...LARGE_ROUNDS],
    (draw) => ({ mechanism, at: "tax", isLevel: areBidsEqual || draw.oneIn(3) }),
    drawCandidateAt,
  );
});

/** What the claims about stationary profiles at rest have in common. */
export const AT_REST = {
  source: "stationary profiles at rest",
  hypotheses:
    "Profiles at rest, where each memory variable equals its start formula, that the judge has proved stationary with the memory held fixed. Any subsidy goes to an agent outside its good.",
  role: "main",
  // Most changes to a stationary profile unsettle it, so a small witness has to start small.
  isTypical: ({ market }) => market.agents.length <= 5,
  cases: { id: "resting-candidates", subject: "state", runs: 600, batch: 100, draw: drawResting },
  suspects: restingSuspects,
} satisfies Partial<Claim>;

/** The outcome; if it is a violation, with a hypothesis for its script to confirm first, and tables that show it. */
function withEvidence(outcome: Outcome, hypothesis: string, tables = (): WorkTable[] => []): Outcome {
  if (outcome.kind !== "violated") return outcome;
  return violated(outcome.failure, outcome.amount, () => {
    const { sentence, work, python } = outcome.explain();
    return { sentence, work: [...work, ...tables()], python: `${hypothesis}\n${python}` };
  });
}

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
    return withEvidence(outcome, "require_stationary(state)", () => [deviationTable(subject, mechanism)]);
  };
}

/** Restricts a check to profiles at rest. */
export const atRest =
  (check: Claim["check"]): Claim["check"] =>
  (subject, mechanism, ...rest) =>
    isAtRest(mechanism, subject)
      ? withEvidence(check(subject, mechanism, ...rest), "require_at_start(state)")
      : OUTSIDE;
