/** The first screen of a check, and the grid of every report. */
import type { ClaimInfo, Report, Verdict } from "../../search/result.js";
import { minimalWitnesses } from "../../search/witness.js";
import { anchorOf } from "../blocks.js";
import { type Audited, groupsOf, meaningsOf, readingsOf } from "../presentation.js";
import { capitalised, counted, resultFor, VERDICT_MEANINGS } from "../wording.js";
import { badge, html, type Markup } from "./markup.js";

export function checkOverview(report: Report): Markup {
  const faults = report.results.flatMap((result) => minimalWitnesses(result).map((witness) => ({ result, witness })));
  const passed = report.results.every(({ verdict }) => verdict === "unrefuted");
  const answer =
    faults.length > 0
      ? `No: ${counted(faults.length, "fault")} found.`
      : passed
        ? "Yes, on every case tried."
        : "No fault was found, but too few cases were tried to say.";
  return html`<h1>Does ${report.implementation?.name} pass?</h1>
<p class="lead"><strong>${answer}</strong> ${report.implementation?.loosened}</p>
<ul>${faults.map(({ result, witness }) => html`<li><a href="#${anchorOf(result)}">${capitalised(witness.title)}.</a> ${witness.diagnosis}</li>`)}</ul>`;
}

export function verdictGrid(audited: Audited): Markup {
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
