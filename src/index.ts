/** The library: checking an implementation from one's own tests. Everything else is the command line's. */
import { problemWith } from "./conformance/allowance.js";
import { localCandidate } from "./conformance/candidate.js";
import { check } from "./conformance/check.js";
import { GROUND, MAX_SIZE } from "./conformance/ladder.js";
import { probeById } from "./conformance/probes.js";
import type { Implementation } from "./conformance/protocol.js";
import { readDefinition, readMechanismFile } from "./input/mechanism-file.js";
import { parseJson } from "./input/tree.js";
import { InputError } from "./market/input-error.js";
import { oneOf } from "./market/nearest-name.js";
import type { DefinitionDocument } from "./mechanism/definition/definition.js";
import type { Identity } from "./mechanism/mechanism.js";
import { referenceFor } from "./paper/mistakes/catalogue.js";
import { findTarget } from "./paper/targets.js";
import { forTerminal } from "./report/escape.js";
import { witnessLines } from "./report/terminal.js";
import { minimalWitnesses } from "./search/witness.js";

export type { Implementation, ProfileReply, Request, StepReply, TaxesReply } from "./conformance/protocol.js";

export interface CheckOptions {
  /** "printed", "intended" (the default) or "repaired", optionally with switches: "intended+penalty=waived". */
  reading?: string;
  /** In place of a reading: a definition, or the path of a mechanism file. */
  mechanism?: DefinitionDocument | string;
  /** The default is 1. */
  seed?: number;
  /** Cases for each op; the default is 300. */
  runs?: number;
  /** Allow no tolerance on taxes. */
  exact?: boolean;
  /** Allow this relative error, as for single precision or a numerical optimiser. */
  tolerance?: number;
  /** The digits, significant or decimal, to which the replies are rounded. */
  digits?: number;
  /** Grow markets to this many agents and goods. By default they follow `runs`, as far as speed allows. */
  maxSize?: number;
  /** Test these on the implementation's own taxes and steps, instead of its conformance. */
  claims?: readonly ("budget-balance" | "budget-balance-every-step")[];
}

const CHECK_OPTIONS = ["reading", "mechanism", "seed", "runs", "exact", "tolerance", "digits", "maxSize", "claims"];

async function identityOf({ reading, mechanism }: CheckOptions): Promise<Identity> {
  if (mechanism === undefined) return { reading: reading ?? "intended" };
  if (reading !== undefined) throw new InputError("Give either reading or mechanism, not both.");
  const definition =
    typeof mechanism === "string"
      ? await readMechanismFile(mechanism)
      : readDefinition(parseJson("mechanism", JSON.stringify(mechanism)));
  return { reading: definition.name ?? "", definition };
}

/** Resolves if the implementation passes. Otherwise rejects with an error whose message has each fault's minimal case. */
export async function assertConforms(implementation: Implementation, options: CheckOptions = {}): Promise<void> {
  const { seed = 1, runs, exact, tolerance, digits, maxSize, claims } = options;
  for (const key of Object.keys(options)) oneOf("option", key, CHECK_OPTIONS);
  const allowance = { exact, tolerance, digits };
  const problem = problemWith(allowance, String);
  if (problem) throw new InputError(problem);
  if (maxSize !== undefined && !(Number.isInteger(maxSize) && maxSize >= GROUND && maxSize <= MAX_SIZE))
    throw new InputError(`maxSize must be a whole number from ${GROUND} to ${MAX_SIZE}, not ${maxSize}.`);
  if (runs !== undefined && !(Number.isSafeInteger(runs) && runs > 0))
    throw new InputError(`runs must be a whole number of at least 1, not ${runs}.`);
  if (claims?.length === 0) throw new InputError("claims is empty, so nothing would be checked.");
  const { report } = await check({
    candidate: localCandidate(implementation),
    reference: referenceFor(findTarget(await identityOf(options)).mechanism),
    seed,
    runs,
    allowance,
    maxSize,
    probes: claims?.map(probeById),
  });
  const faults = report.results.flatMap(minimalWitnesses);
  if (faults.length > 0)
    throw new Error(
      forTerminal(
        [
          `mechcheck found the implementation wrong (seed ${seed}). ${report.implementation?.loosened ?? ""}`.trim(),
          ...faults.flatMap((fault) => ["", ...witnessLines(fault)]),
        ].join("\n"),
      ),
    );
}
