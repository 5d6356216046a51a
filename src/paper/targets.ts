/** The built-in readings as targets of the audit, and the way to any target from its identity. */

import type { Claim } from "../claims/claim.js";
import { generalTarget, type Target } from "../claims/target.js";
import { InputError } from "../market/input-error.js";
import { oneOf } from "../market/nearest-name.js";
import { solveOptimum } from "../market/optimum/optimum.js";
import type { DefinitionDocument } from "../mechanism/definition/document.js";
import { type Identity, type Mechanism, mechanismOf } from "../mechanism/mechanism.js";
import type { PresentedFinder, PresentedTarget } from "../report/presentation.js";
import { repulsionThreshold } from "./certificates/threshold.js";
import { PAPER_CLAIMS } from "./claims/index.js";
import { literalMechanism, type PaperMechanism, paperMechanism } from "./mechanism.js";
import { presentationOf, REDESIGNED } from "./presentation.js";
import { pythonOfReading } from "./python.js";
import {
  describeSwitch,
  PRESET_NAMES,
  parseReading,
  READINGS,
  type Reading,
  SWITCH_NAMES,
  type SwitchName,
} from "./reading.js";
import redesigned from "./redesigned.json" with { type: "json" };
import { sensitivityOf } from "./sensitivity.js";

/** Those of the default audit. The last is our own mechanism, and no reading of the paper's equations. */
export const BUILT_IN_READINGS: readonly string[] = [...PRESET_NAMES, redesigned.name];

/** The switches that can be moved toward `repaired`. Those that `intended` sets are what the author evidently meant. */
function mendsOf(reading: Reading): Target["mends"] {
  const { intended, repaired } = READINGS;
  const isSettled = (name: SwitchName): boolean =>
    reading[name] === repaired[name] || (reading[name] !== intended[name] && reading[name] !== READINGS.printed[name]);
  return {
    alterations: SWITCH_NAMES.filter((name) => !isSettled(name)).map((name) => ({
      id: name,
      text: describeSwitch(name, repaired[name]),
      kind: intended[name] === repaired[name] ? "misprint" : "redesign",
    })),
    altered: (ids) =>
      paperMechanism({ ...reading, ...Object.fromEntries(ids.map((name) => [name, repaired[name as SwitchName]])) }),
  };
}

function paperTarget(reading: Reading): PresentedTarget {
  const mechanism = paperMechanism(reading);
  return {
    mechanism,
    literal: literalMechanism(reading),
    // The search hands these claims only this target's mechanisms, each of which is a reading.
    claims: PAPER_CLAIMS as unknown as readonly Claim[],
    claimant: ({ id, role }) =>
      role === "variant" ? "The mended claim is" : `The paper ${id === "stationary-optimal" ? "suggests" : "claims"}`,
    mends: mendsOf(reading),
    presentation: presentationOf(reading),
    python: pythonOfReading(reading),
    measure: (claim, subject, { failure }) => ({
      sensitivity: sensitivityOf(claim, subject, mechanism),
      threshold:
        failure === "optimum-repels"
          ? repulsionThreshold(reading, subject.market, solveOptimum(subject.market))
          : undefined,
    }),
  };
}

function newTarget({ reading, definition }: Identity): PresentedTarget {
  if (definition) return generalTarget(mechanismOf(definition));
  const [preset, ...switches] = reading.split("+");
  if (oneOf("reading", preset, BUILT_IN_READINGS) !== redesigned.name) return paperTarget(parseReading(reading));
  if (switches.length > 0)
    throw new InputError(
      `The reading "${preset}" has no switches. To change it, start from: mechcheck show --reading ${preset}`,
    );
  const target = generalTarget({ ...mechanismOf(redesigned as DefinitionDocument), identity: { reading } });
  return { ...target, presentation: REDESIGNED };
}

const known = new Map<string, PresentedTarget>();
const MOST_KNOWN = 200;

export const findTarget: PresentedFinder = (identity) => {
  const key = JSON.stringify([identity.reading, identity.definition]);
  const target = known.get(key) ?? newTarget(identity);
  if (known.size >= MOST_KNOWN) known.clear();
  known.set(key, target);
  return target;
};

/** The switches of a mechanism that is a reading of the paper. */
export const readingOf = (mechanism: Mechanism): Reading | undefined => (mechanism as Partial<PaperMechanism>).reading;
