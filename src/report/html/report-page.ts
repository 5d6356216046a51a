import temml from "temml";
import { caseFromDocuments } from "../../input/saved.js";
import { solveOptimum } from "../../market/optimum/optimum.js";
import { findTarget } from "../../paper/targets.js";
import type { ClaimResult, Report, Witness } from "../../search/result.js";
import { minimalWitnesses } from "../../search/witness.js";
import { findingBlocks } from "../finding.js";
import { CAUSE_HEADINGS, capitalised, describeBreak, describeMend, describeRun } from "../wording.js";
import { html, Markup, page, renderBlock } from "./markup.js";
import { anchorOf, badge, overview, verdictGrid } from "./overview.js";

/** The failures that are about where a whole run goes. */
const PLOTTED_FAILURES = [
  "optimum-repels",
  "rests-over-capacity",
  "multiplier-above-m",
  "demand-stays-zero",
  "penalty-kept",
  "rests-at-wrong-price",
];
const PLOTTED_STEPS = 100_000;
const PLOTTED_POINTS = 150;

const isPlotted = ({ failure }: Witness): boolean => PLOTTED_FAILURES.includes(failure);

/** Draws each market once; a later witness with the same market links to that figure. */
async function plotter(report: Report): Promise<(witness: Witness) => Markup | false> {
  // The plots take seconds, which whoever interrupted will not wait.
  if (report.stopped === "it was interrupted" || !report.results.flatMap(minimalWitnesses).some(isPlotted))
    return () => false;
  const { dynamicsPlots, scoutSeries } = await import("./plots.js");
  const drawn = new Map<string, string>();
  return (witness) => {
    if (!isPlotted(witness) || witness.definition) return false;
    const readings = ["intended", "repaired"].includes(witness.reading)
      ? ["intended", "repaired"]
      : [witness.reading, "intended", "repaired"];
    const key = JSON.stringify([readings, witness.market]);
    if (drawn.has(key)) return html`<p><a href="#${drawn.get(key)}">This market's run is plotted above.</a></p>`;
    drawn.set(key, `plots-${drawn.size + 1}`);
    // That the optimum repels holds for every schedule, and with θ = 1/n neither reading gets anywhere in a plot.
    const theta = witness.failure === "optimum-repels" ? "n^(-1/10)" : witness.market.parameters.theta;
    const { market } = caseFromDocuments(
      {
        ...witness,
        market: { ...witness.market, parameters: { ...witness.market.parameters, theta } },
      },
      findTarget(witness).mechanism,
    );
    const series = readings.map((reading) => scoutSeries(reading, market, PLOTTED_STEPS, PLOTTED_POINTS));
    return html`<p class="faint" id="${drawn.get(key)}">This market's run with θ = ${theta}, in doubles, at sampled steps. It illustrates the finding; the evidence is the arithmetic above.</p>
${dynamicsPlots(market, solveOptimum(market), series)}`;
  };
}

function linkedList(
  heading: Markup,
  report: Report,
  sentence: (result: ClaimResult) => string | undefined | false,
): Markup | false {
  const items = report.results.flatMap((result) => {
    const text = sentence(result);
    return text
      ? [html`<li><a href="#${anchorOf(result)}">${result.claim} (${result.reading})</a>. ${text}</li>\n`]
      : [];
  });
  return items.length > 0 && html`${heading}<ul>${items}</ul>`;
}

export async function htmlReport(report: Report): Promise<string> {
  const plotsOf = await plotter(report);
  const infoOf = ({ claim }: ClaimResult) => report.claims.find(({ id }) => id === claim);
  const finding = (result: ClaimResult): Markup => {
    const info = infoOf(result);
    return html`<section class="finding" id="${anchorOf(result)}">
<h3>${result.claim} (${result.reading}): ${badge(result.verdict)}</h3>
${
  info &&
  html`<p>${capitalised(info.statement)}. <span class="faint">${info.source}</span></p>
<div class="scroll" tabindex="0">${new Markup(temml.renderToString(info.tex, { displayMode: true, throwOnError: false, trust: false }))}</div>
<p class="faint">${info.hypotheses}</p>`
}
${findingBlocks(report, result).map((block) => (block.kind === "dynamics" ? plotsOf(block.witness) : renderBlock(block)))}
<p class="back"><a href="#grid">Back to the grid</a></p>
</section>\n`;
  };
  const corpus = report.corpus ?? [];
  return page(
    report.command === "audit"
      ? "mechcheck: which of the paper's claims stand?"
      : `mechcheck: a check of ${report.implementation?.name}`,
    html`${report.stopped && html`<p class="partial"><strong>This report is partial:</strong> ${report.stopped}</p>`}
${report.shard && html`<p class="partial">This is shard ${report.shard.index} of ${report.shard.count}. Merge the shards for the verdicts.</p>`}
${overview(report)}
${verdictGrid(report)}
${Object.entries(CAUSE_HEADINGS).map(([cause, heading]) => linkedList(html`<h2>${heading}</h2>`, report, ({ mend }) => mend?.cause === cause && describeMend(mend)))}
${linkedList(html`<h2>Where the proofs break</h2>`, report, (result) => infoOf(result)?.role === "main" && describeBreak(report, result))}
${corpus.length > 0 && html`<h2>The corpus</h2><ul>${corpus.map(({ file, status }) => html`<li>${status === "fixed" ? "Fixed" : "Still fails"}: ${file}</li>`)}</ul>`}
<h2>Findings</h2>
<p class="faint">x is an agent's demand, p its bid, and w the average of its bids so far; c is a good's capacity and M the highest legal bid. The files in the commands are relative to this report's folder.</p>
${report.results.map(finding)}
<p class="faint">${describeRun(report)}</p>`,
  );
}
