/** The first screen: what stands and what falls, in plain words, and then the grid. */
import type { ClaimInfo, ClaimResult, Report, Verdict } from "../../search/result.js";
import { minimalWitnesses } from "../../search/witness.js";
import {
  capitalised,
  counted,
  READING_MEANINGS,
  ROLE_HEADINGS,
  readingsOf,
  resultFor,
  VERDICT_MEANINGS,
} from "../wording.js";
import { html, type Markup } from "./markup.js";

/** Each verdict has its word and its sign, so none is told by colour alone. */
const SIGNS: Record<Verdict, string> = { proved: "✓", unrefuted: "○", refuted: "✗", inconclusive: "?" };

export const badge = (verdict: Verdict): Markup =>
  html`<span class="verdict ${verdict}"><span aria-hidden="true">${SIGNS[verdict]}</span> ${verdict}</span>`;
export const anchorOf = ({ claim, reading }: ClaimResult): string => `${claim}--${reading}`.replace(/[^\w-]/g, "-");

interface Card {
  readonly heading: string;
  readonly tone: Verdict;
  readonly holds: (result: ClaimResult) => boolean;
}

const CARDS: readonly Card[] = [
  {
    heading: "These withstood the audit",
    tone: "proved",
    holds: ({ verdict }) => verdict === "proved" || verdict === "unrefuted",
  },
  {
    heading: "These need a correction or a further assumption",
    tone: "inconclusive",
    holds: ({ verdict, mend }) =>
      verdict === "refuted" && ["misprint", "slip in a proof", "missing hypothesis"].includes(mend?.cause ?? ""),
  },
  { heading: "These are false", tone: "refuted", holds: ({ verdict }) => verdict === "refuted" },
  { heading: "These are undecided", tone: "inconclusive", holds: () => true },
];

function auditOverview(report: Report): Markup {
  const readings = readingsOf(report);
  const reading = readings.includes("intended") ? "intended" : readings[0];
  const main = report.claims.filter(({ role }) => role === "main");
  const entries = (main.length > 0 ? main : report.claims).flatMap((claim) => {
    const result = resultFor(report, claim.id, reading);
    return result ? [{ claim, result, card: CARDS.find(({ holds }) => holds(result)) }] : [];
  });
  const refuted = entries.filter(({ result }) => result.verdict === "refuted").length;
  const aside = ({ verdict, cases }: ClaimResult): string =>
    verdict === "proved"
      ? " Proved."
      : verdict === "unrefuted"
        ? ` No counterexample in ${counted(cases, "case")}.`
        : "";
  const cards = CARDS.map((card) => {
    const items = entries.filter((entry) => entry.card === card);
    return (
      items.length > 0 &&
      html`<section class="card"><h2 class="${card.tone}">${card.heading}</h2><ul>${items.map(
        ({ claim, result }) =>
          html`<li><a href="#${anchorOf(result)}">${capitalised(claim.statement)}.</a><small>${aside(result)}</small></li>`,
      )}</ul></section>`
    );
  });
  return html`<h1>Which of the paper's claims stand?</h1>
<p class="lead">Kakhbod's <cite>Market Mechanisms with Non-Price-Taking Agents</cite> shares out goods with no auctioneer: agents send demands and bids, and pay taxes to one another.
Taking ${Object.hasOwn(READING_MEANINGS, reading) ? READING_MEANINGS[reading] : `the reading ${reading}`}, <strong>${refuted} of the ${counted(entries.length, "claim")} tested ${refuted === 1 ? "has a counterexample" : "have counterexamples"}</strong>${refuted > 0 ? " small enough to check by hand" : ""}.</p>
<div class="cards">${cards}</div>`;
}

function checkOverview(report: Report): Markup {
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

export const overview = (report: Report): Markup =>
  report.command === "audit" ? auditOverview(report) : checkOverview(report);

export function verdictGrid(report: Report): Markup {
  const readings = readingsOf(report);
  const cell = (claim: ClaimInfo, reading: string): Markup => {
    const result = resultFor(report, claim.id, reading);
    return html`<td>${result && html`<a href="#${anchorOf(result)}">${badge(result.verdict)}</a>`}</td>`;
  };
  const groups = Object.entries(ROLE_HEADINGS).map(([role, heading]) => {
    const claims = report.claims.filter((claim) => claim.role === role);
    return (
      claims.length > 0 &&
      html`<tbody><tr class="group"><th scope="col">${report.command === "audit" ? heading : "What was checked"}</th>${readings.map((reading) => html`<th scope="col">${reading}</th>`)}</tr>
${claims.map((claim) => html`<tr><th scope="row">${capitalised(claim.statement)}<small>${claim.source} · ${claim.id}</small></th>${readings.map((reading) => cell(claim, reading))}</tr>\n`)}</tbody>`
    );
  });
  const meanings = readings.filter((reading) => Object.hasOwn(READING_MEANINGS, reading));
  return html`<h2 id="grid">Every claim, under each reading</h2>
<p>${meanings.map((reading) => html`<strong>${capitalised(reading)}</strong> is ${READING_MEANINGS[reading]}. `)}Each verdict leads to its evidence.</p>
<div class="scroll"><table class="grid">${groups}</table></div>
<ul>${(Object.keys(VERDICT_MEANINGS) as Verdict[]).map((verdict) => html`<li>${badge(verdict)}: ${VERDICT_MEANINGS[verdict]}.</li>`)}</ul>`;
}
