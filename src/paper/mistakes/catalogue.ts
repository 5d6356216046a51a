/** What `check` holds an implementation to. For a reading, that includes every known mistake and every other reading. */

import type { Op } from "../../conformance/candidate.js";
import { isRecord } from "../../conformance/habits.js";
import { edit, replacing } from "../../conformance/mistakes/edits.js";
import { structuralMistakes } from "../../conformance/mistakes/structural.js";
import { type Mistake, mistake } from "../../conformance/mistakes/variant.js";
import { generalReference, type Reference } from "../../conformance/reference.js";
import type { DefinitionDocument } from "../../mechanism/definition/document.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { definitionOfReading } from "../definition.js";
import { literalMechanism, paperMechanism } from "../mechanism.js";
import {
  describeSwitch,
  differences,
  PRESET_NAMES,
  READINGS,
  type Reading,
  type SwitchName,
  valuesOf,
} from "../reading.js";
import { readingOf } from "../targets.js";
import { stepMistakes } from "./step-mistakes.js";
import { taxMistakes } from "./tax-mistakes.js";

/** The switches that change each op's results, on the markets that `check` asks about. */
const SWITCHES_OF: Record<Op, readonly SwitchName[]> = {
  taxes: ["average", "weight", "penalty"],
  step: ["average", "utility", "weight"],
};

/** `own`, with the entries in which `before` and `after` differ taken from `after`. So two switches can both be moved. */
function patched(own: unknown, before: unknown, after: unknown): unknown {
  if (!isRecord(own) || !isRecord(before) || !isRecord(after)) return before === after ? own : after;
  return Object.fromEntries(
    Object.keys({ ...own, ...after }).map((key) => [key, patched(own[key], before[key], after[key])]),
  );
}

function otherReadings(op: Op, reading: Reading): Mistake[] {
  const differing = (other: Reading): SwitchName[] => differences(reading, other, SWITCHES_OF[op]);
  const readAs = (id: string, says: string, other: Reading): Mistake => ({
    ...mistake(id, says, ({ document }) => ({
      document: patched(document, definitionOfReading(reading), definitionOfReading(other)) as DefinitionDocument,
    })),
    isReading: true,
  });
  const singles = SWITCHES_OF[op].map((name) => {
    const [value] = valuesOf(name).filter((other) => other !== reading[name]);
    const preset = PRESET_NAMES.find((candidate) => `${differing(READINGS[candidate])}` === name);
    const says = describeSwitch(name, value) + (preset ? `, as in the reading "${preset}"` : "");
    return readAs(`reading-${name}-${value}`, says, { ...reading, [name]: value });
  });
  const presets = PRESET_NAMES.filter((name) => differing(READINGS[name]).length > 1).map((name) =>
    readAs(`reading-${name}`, `the reading is "${name}"; if that is meant, check with --reading ${name}`, {
      ...READINGS[name],
      three: reading.three,
    }),
  );
  return [...singles, ...presets];
}

const ALL_BUT_MEMORY = [["let"], ["tax"], ["step"]];

/** Mistakes in what the symbols stand for, which reach both ops. */
const SYMBOLS: readonly Mistake[] = [
  edit(
    "next-kappa",
    "the price gap is weighted with κ of step n + 1, not of step n",
    ALL_BUT_MEMORY,
    replacing(/\b(?:kappa|theta)\b/g, "(kappa + nextTheta)"),
  ),
  edit("bids-for-averages", "the bids p stand in for their averages w", ALL_BUT_MEMORY, replacing("w[", "p[")),
];

export const catalogueFor = (op: Op, reading: Reading): Mistake[] => [
  ...otherReadings(op, reading),
  ...SYMBOLS,
  ...(op === "taxes" ? taxMistakes(reading) : stepMistakes(reading)),
  ...structuralMistakes(paperMechanism(reading).definition, op),
];

export function referenceFor(mechanism: Mechanism): Reference {
  const reading = readingOf(mechanism);
  if (!reading) return generalReference(mechanism);
  return {
    mechanism,
    literal: literalMechanism(reading),
    mistakes: { taxes: catalogueFor("taxes", reading), step: catalogueFor("step", reading) },
    cited: { taxes: "(2), (11)–(14)", step: "(4), (15), (16)", tax: "(2)", payoff: "(15)", memory: "(4)" },
    memoryFailure: "wrong-average",
  };
}
