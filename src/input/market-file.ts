import { extname } from "node:path";
import { MAX_MARKET_BYTES } from "./limits.js";
import { readMarket, type WrittenMarket } from "./market.js";
import type { Spot } from "./spot.js";
import { type ReadOptions, readText } from "./text-file.js";
import { parseJson, parseYaml } from "./tree.js";

const SYNTAXES: Record<string, "json" | "yaml" | "csv"> = {
  ".json": "json",
  ".yaml": "yaml",
  ".yml": "yaml",
  ".csv": "csv",
  ".tsv": "csv",
};

/** The extension says which syntax a file has; without a known one, its first lines do. */
async function parseMarketText(file: string, text: string): Promise<Spot> {
  const looksLike = /^\s*\{/.test(text) ? "json" : /^(?:goods|agents)\s*:/m.test(text) ? "yaml" : "csv";
  const syntax = SYNTAXES[extname(file).toLowerCase()] ?? looksLike;
  if (syntax === "json") return parseJson(file, text);
  return syntax === "yaml" ? parseYaml(file, text) : (await import("./market-csv.js")).parseMarketCsv(file, text);
}

export async function marketFromText(file: string, text: string): Promise<WrittenMarket> {
  const root = await parseMarketText(file, text);
  // A counterexample file, or the output of `run --json`, serves as its market.
  return readMarket(root.optional("state") && root.optional("market") ? root.field("market") : root);
}

export const readMarketFile = async (file: string, options: ReadOptions = {}): Promise<WrittenMarket> =>
  marketFromText(file, await readText(file, MAX_MARKET_BYTES, options));
