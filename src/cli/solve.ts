import { isZero } from "../arithmetic/rational.js";
import { LACKS } from "../input/beyond-model.js";
import { readMarketFile } from "../input/market-file.js";
import { quoted } from "../input/spot.js";
import { inFile } from "../market/input-error.js";
import type { Roster } from "../market/market.js";
import { type Optimum, solveOptimum } from "../market/optimum/optimum.js";
import { describeResiduals, optimumDocument, optimumTables, shortNumber } from "../report/optimum.js";
import { tableLines } from "../report/text-table.js";
import { note, print, printJson } from "./console.js";
import { EXIT } from "./exit.js";

export interface MarketOptions {
  readonly precision: number;
  readonly encoding?: string;
  readonly json?: boolean;
}

/** An optimum of zeros is right for utilities that are only costs, but seldom what was meant. */
export function noteUntakenGoods({ goods }: Roster, { allocation }: Optimum): void {
  const untaken = goods.filter(
    ({ capacity, members }, good) => members.length > 0 && !isZero(capacity) && allocation[good].every(isZero),
  );
  const others = untaken.length > 1 ? `, or of ${untaken.length - 1} more` : "";
  if (untaken.length > 0)
    note(`at the optimum nobody takes any of ${quoted(untaken[0].name)}${others}. ${LACKS.demand}.`);
}

export async function solveCommand(file: string, { precision, encoding, json }: MarketOptions): Promise<number> {
  const market = await readMarketFile(file, { encoding, note });
  const optimum = inFile(file, () => solveOptimum(market, precision));
  noteUntakenGoods(market, optimum);
  const document = optimumDocument(market, optimum);
  if (json) printJson(document);
  else {
    const tables = optimumTables(market, optimum).flatMap((table) => [...tableLines(table), ""]);
    print([...tables, `Welfare: ${shortNumber(optimum.welfare)}`, `KKT residuals: ${describeResiduals(document.kkt)}`]);
  }
  return EXIT.done;
}
