import { readMarketFile } from "../input/market-file.js";
import { inFile } from "../market/input-error.js";
import { solveOptimum } from "../market/optimum/optimum.js";
import { describeResiduals, optimumDocument, optimumTables, shortNumber } from "../report/optimum.js";
import { tableLines } from "../report/text-table.js";
import { note, print, printJson } from "./console.js";
import { EXIT } from "./exit.js";

export interface MarketOptions {
  readonly precision: number;
  readonly encoding?: string;
  readonly json?: boolean;
}

export async function solveCommand(file: string, { precision, encoding, json }: MarketOptions): Promise<number> {
  const market = await readMarketFile(file, { encoding, note });
  const optimum = inFile(file, () => solveOptimum(market, precision));
  const document = optimumDocument(market, optimum);
  if (json) printJson(document);
  else {
    const tables = optimumTables(market, optimum).flatMap((table) => [...tableLines(table), ""]);
    print([...tables, `Welfare: ${shortNumber(optimum.welfare)}`, `KKT residuals: ${describeResiduals(document.kkt)}`]);
  }
  return EXIT.done;
}
