import type { Witness } from "../../search/result.js";
import { anchorOf, type Block } from "../blocks.js";
import { describeParameters } from "../case-tables.js";
import { breaksTable, causesTable } from "../causes.js";
import { findingsOf, mechanismBlocks } from "../finding.js";
import { besideOf, type Illustrator } from "../plots/illustrator.js";
import { type Audited, subjectOf } from "../presentation.js";
import { describeRun } from "../wording.js";
import { badge, html, type Markup, page, renderBlock } from "./markup.js";
import { checkOverview, verdictGrid } from "./overview.js";

/** Draws each market once; a later witness with the same market links to that figure. */
function plotter(audited: Audited, illustrator: Illustrator | undefined): (witness: Witness) => Markup | false {
  const drawn = new Map<string, string>();
  return (witness) => {
    const market = illustrator?.marketFor(witness);
    if (!illustrator || !market) return false;
    const { presentation } = subjectOf(audited, witness.reading)?.target ?? {};
    const key = JSON.stringify([besideOf(witness.reading, presentation), market]);
    if (drawn.has(key)) return html`<p><a href="#${drawn.get(key)}">This market's run is plotted above.</a></p>`;
    drawn.set(key, `plots-${drawn.size + 1}`);
    return html`<p class="faint" id="${drawn.get(key)}">This market's run with ${describeParameters(market.parameters, true)}, in doubles, at sampled steps. It illustrates the finding; the evidence is the arithmetic above.</p>
${illustrator.everything(witness)}`;
  };
}

/** An audit's page opens with its note. */
export function htmlReport(audited: Audited, note: readonly Block[], illustrator?: Illustrator): string {
  const { report } = audited;
  const { corpus = [], stopped, shard } = report;
  const plotsOf = plotter(audited, illustrator);
  const render = (blocks: readonly Block[]): (Markup | false)[] =>
    blocks.map((block) => (block.kind === "dynamics" ? plotsOf(block.witness) : renderBlock(block)));
  const [title] = note;
  const opening = title
    ? render(note)
    : html`${stopped && html`<p class="partial"><strong>This report is partial:</strong> ${stopped}</p>`}
${shard && html`<p class="partial">This is shard ${shard.index} of ${shard.count}. Merge the shards for the verdicts.</p>`}
${checkOverview(report)}`;
  return page(
    `mechcheck: ${title?.kind === "heading" ? title.text : `a check of ${report.implementation?.name}`}`,
    html`${opening}
${verdictGrid(audited)}
${render([...causesTable(audited), ...breaksTable(audited), ...mechanismBlocks(audited)])}
${corpus.length > 0 && html`<h2>The corpus</h2><ul>${corpus.map(({ file, status }) => html`<li>${status === "fixed" ? "Fixed" : "Still fails"}: ${file}</li>`)}</ul>`}
<h2>Findings</h2>
<p class="faint">x is an agent's demand and p its bid; other columns are what the mechanism remembers. c is a good's capacity and M the highest legal bid. The files in the commands are relative to this report's folder.</p>
${findingsOf(audited).map(
  ({ result, preamble, blocks }) => html`${render(preamble)}<section class="finding" id="${anchorOf(result)}">
<h3>${result.claim} (${result.reading}): ${badge(result.verdict)}</h3>
${render(blocks)}
<p class="back"><a href="#grid">Back to the grid</a></p>
</section>\n`,
)}
<p class="faint">${describeRun(audited)}</p>`,
  );
}
