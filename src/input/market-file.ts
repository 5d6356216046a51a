import { extname } from "node:path";
import { hasDecimalComma } from "./formula-commas.js";
import { MAX_MARKET_BYTES } from "./limits.js";
import { readMarket, type WrittenMarket } from "./market.js";
import type { Node, Spot } from "./spot.js";
import { CodePageError, type ReadOptions, readText } from "./text-file.js";
import { parseJson, parseYaml } from "./tree.js";

const SYNTAXES: Record<string, "json" | "yaml" | "csv"> = {
  ".json": "json",
  ".yaml": "yaml",
  ".yml": "yaml",
  ".csv": "csv",
  ".tsv": "csv",
};

/** A file copied from Markdown with its code fence. The fence's lines stay, empty, so that line numbers hold. */
const FENCED = /^(\s*)```\w*([\r\n][\s\S]*)```\s*$/;

/** Whether any number or formula has one. Names and the description say nothing about it. */
function usesDecimalCommas({ value }: Node): boolean {
  if (typeof value === "string") return hasDecimalComma(value);
  if (Array.isArray(value)) return value.some((node) => typeof node.value !== "string" && usesDecimalCommas(node));
  return [...(value ?? [])].some(
    ([key, node]) => !/^(?:name|recipient|description)$/.test(key) && usesDecimalCommas(node),
  );
}

/** The extension says which syntax a file has; without a known one, its first lines do. */
async function parseMarketText(file: string, text: string, note: ReadOptions["note"]): Promise<Spot> {
  const looksLike = /^\s*\{/.test(text) ? "json" : /^(?:goods|agents)\s*:/m.test(text) ? "yaml" : "csv";
  const syntax = SYNTAXES[extname(file).toLowerCase()] ?? looksLike;
  if (syntax === "csv") return (await import("./market-csv.js")).parseMarketCsv(file, text, note);
  const root = syntax === "json" ? parseJson(file, text) : await parseYaml(file, text.replaceAll("\u00a0", " "));
  return root.knowing({ note });
}

export async function marketFromText(file: string, text: string, note?: ReadOptions["note"]): Promise<WrittenMarket> {
  const parsed = await parseMarketText(file, text.replace(FENCED, "$1$2"), note);
  // A decimal comma anywhere makes log(x+1,2) ambiguous.
  const isMixed = parsed.source.mark !== "," && /\d,\d+\s*\)/.test(text) && usesDecimalCommas(parsed.node);
  const root = isMixed ? parsed.knowing({ mark: "both" }) : parsed;
  // A counterexample file, or the output of `run --json`, serves as its market.
  return readMarket(root.optional("state") && root.optional("market") ? root.field("market") : root);
}

export async function readMarketFile(file: string, options: ReadOptions = {}): Promise<WrittenMarket> {
  try {
    return await marketFromText(file, await readText(file, MAX_MARKET_BYTES, options), options.note);
  } catch (error) {
    if (!(error instanceof CodePageError)) throw error;
    // The code page does not matter if only comments, titles and remarks need it.
    const notes: string[] = [];
    const text = error.bytes.toString("latin1").replace(/\P{ASCII}/gu, "\ufffd");
    const market = await marketFromText(file, text, (remark) => notes.push(remark)).catch(() => undefined);
    if (!market || [...market.agents, ...market.goods].some(({ name }) => name.includes("\ufffd"))) throw error;
    for (const remark of notes) options.note?.(remark);
    return market;
  }
}
