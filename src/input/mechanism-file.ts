/** A mechanism file, in YAML or JSON, to a definition that has passed every check. */

import { basename, extname } from "node:path";
import { DefinitionError, definitionOf } from "../mechanism/definition/definition.js";
import {
  type DefinitionDocument,
  PAYEES,
  SCHEDULES,
  type TaxDocument,
  UTILITIES,
} from "../mechanism/definition/document.js";
import { LIMITS } from "../mechanism/definition/limits.js";
import { requireSolvable } from "../mechanism/definition/solvable.js";
import { requireKnownVersion } from "./market.js";
import type { Spot } from "./spot.js";
import { type ReadOptions, readText } from "./text-file.js";
import { parseJson, parseYaml } from "./tree.js";

const DEFINITION_FORMAT_VERSION = 1;
const LONGEST_NAME = 60;
const KEYS = [
  "name",
  "description",
  "schedule",
  "utility",
  "price",
  "memory",
  "let",
  "tax",
  "penalty",
  "three",
  "step",
];

const formulaOf = (spot: Spot): string => spot.text("a formula (in quotes, if it begins with a bracket)");

function recordOf<V>(spot: Spot | undefined, read: (entry: Spot) => V): Record<string, V> | undefined {
  return spot && Object.fromEntries(spot.entries().map(([key, entry]) => [key, read(entry)]));
}

const taxOf = (spot: Spot): TaxDocument => (spot.isText ? formulaOf(spot) : (recordOf(spot, formulaOf) ?? {}));

function documentAt(root: Spot, fallbackName: string): DefinitionDocument {
  requireKnownVersion(root.optional("formatVersion"), DEFINITION_FORMAT_VERSION);
  if (root.optional("goods") && root.optional("agents")) root.fail("this is a market, not a mechanism");
  root.only([...KEYS, "formatVersion", "$schema"]);
  const given = <V>(spot: Spot | undefined, read: (value: Spot) => V): V | undefined => spot && read(spot);
  const name = root.optional("name")?.name() ?? fallbackName.slice(0, LONGEST_NAME);
  if (name.length > LONGEST_NAME) root.field("name").fail(`the name is over the limit of ${LONGEST_NAME} characters`);
  const document: DefinitionDocument = {
    name,
    description: root.optional("description")?.text(),
    schedule: root.optional("schedule")?.oneOf(SCHEDULES, "schedule"),
    utility: root.optional("utility")?.oneOf(UTILITIES, "utility"),
    price: root.optional("price")?.name(),
    memory: recordOf(root.optional("memory"), (spot) => {
      return { start: formulaOf(spot.only(["start", "next"]).field("start")), next: formulaOf(spot.field("next")) };
    }),
    let: recordOf(root.optional("let"), formulaOf),
    tax: taxOf(root.field("tax")),
    penalty: given(root.optional("penalty"), formulaOf),
    three: given(root.optional("three")?.only(["tax", "subsidy", "to"]), (three) => ({
      tax: given(three.optional("tax"), taxOf),
      subsidy: given(three.optional("subsidy"), formulaOf),
      to: three.optional("to")?.oneOf(PAYEES, "to"),
    })),
    step: given(root.optional("step"), formulaOf),
  };
  // As it will be saved: without the keys that were left out.
  return JSON.parse(JSON.stringify(document));
}

export function readDefinition(root: Spot, fallbackName = "mechanism"): DefinitionDocument {
  const document = documentAt(root, fallbackName);
  try {
    requireSolvable(definitionOf(document));
    return document;
  } catch (error) {
    if (!(error instanceof DefinitionError)) throw error;
    return error.path.reduce((spot, key) => spot.optional(key) ?? spot, root).fail(error.problem);
  }
}

export async function readMechanismFile(file: string, options: ReadOptions = {}): Promise<DefinitionDocument> {
  const text = await readText(file, LIMITS.fileBytes, options);
  const root = extname(file).toLowerCase() === ".json" ? parseJson(file, text) : await parseYaml(file, text);
  // A counterexample serves as its mechanism.
  return readDefinition(root.optional("definition") ?? root, basename(file, extname(file)) || undefined);
}
