import { formatRational } from "../arithmetic/number-text.js";
import type { Market } from "../market/market.js";
import { type State, tablesOf } from "../market/state.js";
import { STEP_SIZES } from "../mechanism/definition/syntax.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { quickTaxes } from "../mechanism/taxes.js";
import { forCsv } from "./escape.js";

/** The next step size is in the next row. */
const TRACED = STEP_SIZES.slice(0, 2);

export const traceHeader = ({ definition }: Mechanism): string =>
  `n,${TRACED},agent,good,${definition.variables},tax\n`;

/** One step's rows of a trace, with the tax to so many digits. */
export function traceRows(mechanism: Mechanism, market: Market, digits: number): (state: State) => string {
  const labels = market.goods.map(({ name, members }) =>
    members.map((agent) => `${forCsv(market.agents[agent].name)},${forCsv(name)}`),
  );
  return (state) => {
    const step = `${state.n},${TRACED.map((name) => formatRational(state[name]))}`;
    const tables = tablesOf(state).map(([, table]) => table);
    let rows = "";
    labels.forEach((pairs, good) => {
      const { members } = quickTaxes(mechanism, market, state, good, digits);
      pairs.forEach((pair, slot) => {
        rows += `${step},${pair},${[...tables.map((table) => table[good][slot]), members[slot]].map(formatRational).join(",")}\n`;
      });
    });
    return rows;
  };
}
