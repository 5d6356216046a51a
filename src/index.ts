/** The library: checking an implementation from one's own tests. Everything else is the command line's. */
import { localCandidate } from "./conformance/candidate.js";
import { check } from "./conformance/check.js";
import { probeById } from "./conformance/probes.js";
import type { Implementation } from "./conformance/protocol.js";
import { InputError } from "./market/input-error.js";
import { parseReading } from "./paper/reading.js";
import { forTerminal } from "./report/escape.js";
import { witnessLines } from "./report/terminal.js";
import { minimalWitnesses } from "./search/witness.js";

export type { Implementation, Request, StepReply, TaxesReply } from "./conformance/protocol.js";

export interface CheckOptions {
  /** "printed", "intended" (the default) or "repaired", optionally with switches: "intended+penalty=waived". */
  reading?: string;
  /** The default is 1. */
  seed?: number;
  /** Cases for each op; the default is 300. */
  runs?: number;
  /** Allow no tolerance on taxes. */
  exact?: boolean;
  /** Test these on the implementation's own taxes and steps, instead of its conformance. */
  claims?: readonly ("budget-balance" | "budget-balance-every-step")[];
}

/** Resolves if the implementation passes. Otherwise rejects with an error whose message has each fault's minimal case. */
export async function assertConforms(implementation: Implementation, options: CheckOptions = {}): Promise<void> {
  const { reading = "intended", seed = 1, runs, exact = false, claims } = options;
  if (runs !== undefined && !(Number.isSafeInteger(runs) && runs > 0))
    throw new InputError(`runs must be a whole number of at least 1, not ${runs}.`);
  if (claims?.length === 0) throw new InputError("claims is empty, so nothing would be checked.");
  const { report } = await check({
    candidate: localCandidate(implementation),
    reading: parseReading(reading),
    seed,
    runs,
    exact,
    probes: claims?.map(probeById),
  });
  const faults = report.results.flatMap(minimalWitnesses);
  if (faults.length > 0)
    throw new Error(
      forTerminal(
        [
          `mechcheck found the implementation wrong (seed ${seed}).`,
          ...faults.flatMap((fault) => ["", ...witnessLines(fault)]),
        ].join("\n"),
      ),
    );
}
