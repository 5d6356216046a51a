import type { Outcome } from "../claims/claim.js";
import type { MarketDocument, StateDocument } from "../market/document.js";

/** One case, in the observability format that Hypothesis writes and Tyche reads. The writer adds `run_start`. */
export interface Observation {
  type: "test_case";
  property: string;
  status: "passed" | "failed" | "gave_up";
  status_reason: string;
  representation: string;
  arguments: { market: MarketDocument; state: StateDocument };
  how_generated: string;
  features: Record<string, string | number>;
  coverage: null;
  timing: Record<string, number>;
  metadata: Record<string, string>;
}

export function observationOf(
  claim: string,
  reading: string,
  documents: Observation["arguments"],
  outcome: Outcome,
  classes: Iterable<string>,
): Observation {
  const { market } = documents;
  const reasons = { holds: "", outside: "the hypotheses were not met" };
  const property = `${claim} (${reading})`;
  return {
    type: "test_case",
    property,
    status: outcome.kind === "holds" ? "passed" : outcome.kind === "violated" ? "failed" : "gave_up",
    status_reason:
      outcome.kind === "violated"
        ? outcome.failure
        : outcome.kind === "undecided"
          ? outcome.why
          : reasons[outcome.kind],
    // Tyche takes equal representations for duplicates, and several claims and readings are asked of one case.
    representation: JSON.stringify({ property, ...documents }),
    arguments: documents,
    how_generated: "generated",
    features: {
      agents: market.agents.length,
      goods: market.goods.length,
      ...Object.fromEntries([...classes].map((name) => [name, "yes"])),
    },
    coverage: null,
    timing: {},
    metadata: {},
  };
}
