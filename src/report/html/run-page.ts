import { unlessInterrupted } from "../../arithmetic/interruption.js";
import type { Block } from "../blocks.js";
import { dynamicsPlots } from "../plots/charts.js";
import { type Series, scoutSeries } from "../plots/series.js";
import { besideOf, type PresentedFinder } from "../presentation.js";
import type { FinishedRun } from "../run-summary.js";
import { html, page, renderBlock } from "./markup.js";

/** The readings that were not run are scouted beside it, for as many steps as this many updates of a pair allow. */
const MOST_SCOUTED_UPDATES = 2e7;

export function runPage(title: string, run: FinishedRun, blocks: readonly Block[], find: PresentedFinder): string {
  const { market, mechanism, presentation, optimum, state, watch } = run;
  const reading = mechanism.name;
  const lastStep = Math.max(1, Math.min(state.n, Math.floor(MOST_SCOUTED_UPDATES / state.x.flat().length)));
  const scouted = (name: string): Series | undefined =>
    unlessInterrupted(() => scoutSeries(find({ reading: name }).mechanism, market, lastStep, watch.snapshots.length));
  const own = { reading, price: mechanism.definition.price, snapshots: watch.snapshots };
  const series = besideOf(reading, presentation).flatMap((name) => (name === reading ? own : (scouted(name) ?? [])));
  return page(
    title,
    html`<h1>${title}</h1>
${blocks.map((block) => renderBlock(block))}
<h2>The run, step by step</h2>
<p class="faint">Sampled steps.${series.length > 1 && ` The reading ${reading} is this run; the same market under the others is computed in doubles, for comparison.`}</p>
${dynamicsPlots(market, optimum, series)}`,
  );
}
