/** Reports and counterexamples that mechcheck wrote earlier. */

import { z } from "zod";
import type { Target, TargetFinder } from "../claims/target.js";
import type { PastDocument, StateDocument } from "../market/document.js";
import { InputError } from "../market/input-error.js";
import { type Case, isLegal } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { type Report, reportSchema } from "../search/result.js";
import { FORMAT_VERSION } from "../search/version.js";
import { withDefaults } from "./defaults.js";
import { MAX_MARKET_BYTES, MAX_REPORT_BYTES } from "./limits.js";
import { readMarket, requireKnownVersion } from "./market.js";
import { readDefinition } from "./mechanism-file.js";
import type { Spot } from "./spot.js";
import { readPast, readState } from "./state.js";
import { readText } from "./text-file.js";
import { parseJson } from "./tree.js";

async function openSaved(file: string, limit: number): Promise<{ root: Spot; text: string }> {
  const text = await readText(file, limit);
  const root = parseJson(file, text);
  requireKnownVersion(
    root.optional("formatVersion") ?? root.fail('this is no file that mechcheck saved: "formatVersion" is missing'),
    FORMAT_VERSION,
  );
  return { root, text };
}

/** Returns the data itself, not zod's copy, which would drop an agent called "__proto__". */
async function readChecked<T>(file: string, schema: z.ZodType<T>): Promise<T> {
  const { text } = await openSaved(file, MAX_REPORT_BYTES);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${file}: not valid JSON: ${(error as Error).message}.`);
  }
  const [issue] = schema.safeParse(data).error?.issues ?? [];
  if (issue)
    throw new InputError(
      `${file}, at ${z.core.toDotPath(issue.path)}: this is not a mechcheck report: ${issue.message}.`,
    );
  return data as T;
}

export const readReport = (file: string): Promise<Report> => readChecked(file, reportSchema);

const baselineSchema = z.object({
  version: z.string().optional(),
  results: z.array(reportSchema.shape.results.element.pick({ claim: true, reading: true, verdict: true })),
});
export type Baseline = z.infer<typeof baselineSchema>;

/** A baseline needs only its verdicts, so a report may be trimmed to them. */
export const readBaseline = (file: string): Promise<Baseline> => readChecked(file, baselineSchema);

export function caseAt(root: Spot, mechanism: Mechanism): Case {
  const { market } = withDefaults(readMarket(root.field("market")), mechanism);
  const state = readState(root.field("state"), market, mechanism.definition);
  if (!isLegal(market, state))
    root.field("state").fail("a demand is above its good's capacity, or a bid above maxPrice");
  const small = market.goods.findIndex(({ members }) => members.length < 3);
  if (small >= 0)
    root.field("market").field("goods").list()[small].fail("the mechanism assumes at least three agents on every good");
  return { market, state, past: readPast(root.optional("past"), market) ?? (state.n === 1 ? [] : undefined) };
}

export const caseFromDocuments = (
  { market, state, past }: { market: object; state: StateDocument; past?: readonly PastDocument[] },
  mechanism: Mechanism,
): Case => caseAt(parseJson("the report", JSON.stringify({ market, state, past })), mechanism);

/** What it takes to check a counterexample again. The rest of its file is for people. */
export interface SavedCase {
  readonly file: string;
  readonly claim: string;
  readonly target: Target;
  readonly subject: Case;
  readonly allowance: { readonly exact: boolean; readonly tolerance?: number; readonly digits?: number };
  readonly ofImplementation: boolean;
}

export async function readCounterexample(file: string, find: TargetFinder): Promise<SavedCase> {
  const { root } = await openSaved(file, MAX_MARKET_BYTES);
  if (root.optional("results")) root.fail("this is a report. Give the files in its counterexamples folder");
  const reading = root.field("reading").name();
  const written = root.optional("definition");
  const definition = written && { ...readDefinition(written), name: reading };
  const target = root.field("reading").attempt(() => find({ reading, definition }));
  return {
    file,
    claim: root.field("claim").name(),
    target,
    subject: caseAt(root, target.mechanism),
    allowance: {
      exact: root.optional("exact")?.text() === "true",
      tolerance: root.optional("tolerance")?.positive("tolerance").valueOf(),
      digits: root.optional("digits")?.positive("digits").round().valueOf(),
    },
    ofImplementation: root.optional("ofImplementation")?.text() === "true",
  };
}
