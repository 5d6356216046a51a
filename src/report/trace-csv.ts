import { formatRational } from "../arithmetic/number-text.js";
import type { Market } from "../market/market.js";
import type { State } from "../market/state.js";
import { fastGoodTaxes } from "../mechanism/fast-taxes.js";
import type { Reading } from "../paper/reading.js";
import { forCsv } from "./escape.js";

export const TRACE_HEADER = "n,theta,kappa,agent,good,x,p,w,tax\n";

/** One step's rows of a trace, with the value of (2) to so many digits. */
export function traceRows(reading: Reading, market: Market, digits: number): (state: State) => string {
  const labels = market.goods.map(({ name, members }) =>
    members.map((agent) => `${forCsv(market.agents[agent].name)},${forCsv(name)}`),
  );
  return (state) => {
    const step = `${state.n},${formatRational(state.theta)},${formatRational(state.kappa)}`;
    let rows = "";
    labels.forEach((pairs, good) => {
      const { members } = fastGoodTaxes(reading, market, state, good, digits);
      pairs.forEach((pair, slot) => {
        rows += `${step},${pair},${[state.x[good][slot], state.p[good][slot], state.w[good][slot], members[slot]].map(formatRational).join(",")}\n`;
      });
    });
    return rows;
  };
}
