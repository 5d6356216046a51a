import { formatRational } from "../arithmetic/number-text.js";
import type { Market } from "../market/market.js";
import type { State } from "../market/state.js";
import { tablesOf } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { quickTaxes } from "../mechanism/taxes.js";
import { forCsv } from "./escape.js";

export const traceHeader = ({ definition }: Mechanism): string =>
  `n,theta,kappa,agent,good,${definition.variables},tax\n`;

/** One step's rows of a trace, with the tax to so many digits. */
export function traceRows(mechanism: Mechanism, market: Market, digits: number): (state: State) => string {
  const labels = market.goods.map(({ name, members }) =>
    members.map((agent) => `${forCsv(market.agents[agent].name)},${forCsv(name)}`),
  );
  return (state) => {
    const step = `${state.n},${formatRational(state.theta)},${formatRational(state.kappa)}`;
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
