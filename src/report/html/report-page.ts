import type { ClaimInfo, Verdict } from "../../search/result.js";
import { anchorOf, type Block } from "../blocks.js";
import type { Illustrator } from "../plots/illustrator.js";
import { type Audited, groupsOf, meaningsOf, readingsOf } from "../presentation.js";
import { capitalised, describeRun, resultFor, VERDICT_MEANINGS } from "../wording.js";
import { badge, html, type Markup, page, renderBlock } from "./markup.js";

function verdictGrid(audited: Audited): Markup {
  const { report } = audited;
  const readings = readingsOf(report);
  const cell = (claim: ClaimInfo, reading: string): Markup => {
    const result = resultFor(report, claim.id, reading);
    return html`<td>${result && html`<a href="#${anchorOf(result)}">${badge(result.verdict)}</a>`}</td>`;
  };
  const groups = groupsOf(audited).map(
    ({ heading, claims }) =>
      html`<tbody><tr class="group"><th scope="col">${heading}</th>${readings.map((reading) => html`<th scope="col">${reading}</th>`)}</tr>
${claims.map((claim) => html`<tr><th scope="row">${capitalised(claim.statement)}<small>${claim.source} · ${claim.id}</small></th>${readings.map((reading) => cell(claim, reading))}</tr>\n`)}</tbody>`,
  );
  return html`<h2 id="grid">The full report: every claim</h2>
<p>${meaningsOf(audited).map(([reading, meaning]) => html`<strong>${capitalised(reading)}</strong> is ${meaning}. `)}Each verdict leads to its evidence.</p>
<div class="scroll"><table class="grid">${groups}</table></div>
<ul>${(Object.keys(VERDICT_MEANINGS) as Verdict[]).map((verdict) => html`<li>${badge(verdict)}: ${VERDICT_MEANINGS[verdict]}.</li>`)}</ul>`;
}

/** The note, whose first block is its title, then the grid and the evidence. */
export function htmlReport(audited: Audited, note: Block[], evidence: Block[], illustrator?: Illustrator): string {
  const render = (block: Block): Markup | undefined =>
    renderBlock(block, (witness) => illustrator?.everything(witness));
  return page(
    `mechcheck: ${"text" in note[0] && note[0].text}`,
    html`${note.map(render)}
${verdictGrid(audited)}
${evidence.map(render)}
<p class="faint">${describeRun(audited)}</p>`,
  );
}
