import type { Outcome } from "../claims/claim.js";
import type { MarketDocument, StateDocument } from "../market/document.js";

/** One case, in the observability format that Hypothesis writes and Tyche reads. The writer adds `run_start`. */
export interface Observation extends Record<string, unknown> {
  arguments: { market: MarketDocument; state: StateDocument };
}

const STATUSES = { holds: "passed", violated: "failed", outside: "gave_up", undecided: "gave_up" };

function reasonOf(outcome: Outcome): string {
  if (outcome.kind === "violated") return outcome.failure;
  if (outcome.kind === "undecided") return outcome.why;
  return outcome.kind === "outside" ? "the hypotheses were not met" : "";
}

export function observationOf(
  claim: string,
  reading: string,
  documents: Observation["arguments"],
  outcome: Outcome,
  classes: Iterable<string>,
): Observation {
  const { agents, goods } = documents.market;
  const kinds = Object.fromEntries([...classes].map((name) => [name, "yes"]));
  const property = `${claim} (${reading})`;
  return {
    type: "test_case",
    property,
    status: STATUSES[outcome.kind],
    status_reason: reasonOf(outcome),
    // Tyche takes equal representations for duplicates, and several claims and readings are asked of one case.
    representation: JSON.stringify({ property, ...documents }),
    arguments: documents,
    how_generated: "generated",
    features: { agents: agents.length, goods: goods.length, ...kinds },
    coverage: null,
    timing: {},
    metadata: {},
  };
}
