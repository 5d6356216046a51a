import { problemWith } from "../conformance/allowance.js";
import { caveatsOf, localCandidate } from "../conformance/candidate.js";
import { check } from "../conformance/check.js";
import { GROUND, MAX_SIZE } from "../conformance/ladder.js";
import { probeById } from "../conformance/probes.js";
import type { Implementation } from "../conformance/protocol.js";
import type { Reference } from "../conformance/reference.js";
import { readMechanismFile } from "../input/mechanism-file.js";
import { InputError } from "../market/input-error.js";
import type { Identity } from "../mechanism/mechanism.js";
import { forTerminal } from "../report/escape.js";
import { witnessLines } from "../report/terminal.js";
import { minimalWitnesses } from "../search/witness.js";
import type { CheckOptions, MechanismChoice } from "./types.js";
import { chosenIn, identityOf, requireClaims, requireFlag, requireKnown, requireWhole } from "./values.js";

const CHECK_OPTIONS = ["reading", "mechanism", "seed", "runs", "exact", "tolerance", "digits", "maxSize", "claims"];

export async function checkWith(
  referenceFor: (identity: Identity) => Reference,
  implementation: Implementation,
  options: CheckOptions,
): Promise<void> {
  requireKnown(options, CHECK_OPTIONS);
  const { seed = 1, runs, exact, tolerance, digits, maxSize, claims } = options;
  const allowance = { exact, tolerance, digits };
  const problem = problemWith(allowance, String);
  if (problem) throw new InputError(problem);
  requireWhole("maxSize", maxSize, GROUND, MAX_SIZE);
  requireWhole("runs", runs, 1);
  requireFlag("exact", exact);
  const chosen = chosenIn<MechanismChoice>(options);
  const isFile = typeof chosen === "string" && chosen === options.mechanism && /\.|[\\/]/.test(chosen);
  requireClaims(claims);
  const candidate = localCandidate(implementation);
  for (const caveat of caveatsOf(candidate, exact && "exact")) process.emitWarning(caveat, "MechcheckWarning");
  const { report } = await check({
    candidate,
    reference: referenceFor(identityOf(isFile ? await readMechanismFile(chosen) : chosen)),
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
