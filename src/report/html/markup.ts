/** HTML in which whatever is interpolated is escaped, unless it is itself `Markup`. */

import temml from "temml";
import type { WorkTable } from "../../claims/claim.js";
import type { Verdict, Witness } from "../../search/result.js";
import { anchorOf, type Block } from "../blocks.js";
import { forMarkup } from "../escape.js";
import { STYLE } from "./style.js";

export class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | string | number | false | undefined | readonly Part[];

function textOf(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (typeof part === "object") return part.map(textOf).join("");
  return part === false || part === undefined ? "" : forMarkup(String(part));
}

export const html = (literals: TemplateStringsArray, ...parts: readonly Part[]): Markup =>
  new Markup(literals.map((literal, at) => literal + textOf(parts[at])).join(""));

/** The page can run no script and fetch nothing, whatever should slip into it. */
export function page(title: string, body: Markup): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body><main>
${body}
</main></body>
</html>
`.text;
}

/** Each verdict has its word and its sign, so none is told by colour alone. */
const SIGNS: Record<Verdict, string> = { proved: "✓", unrefuted: "○", refuted: "✗", inconclusive: "?" };

export const badge = (verdict: Verdict, word: string = verdict): Markup =>
  html`<span class="verdict ${verdict}"><span aria-hidden="true">${SIGNS[verdict]}</span> ${word}</span>`;

const linked = (content: Part, anchor: string | undefined): Part =>
  anchor ? html`<a href="#${anchor}">${content}</a>` : content;

function workTable({ title, columns, rows, marked }: WorkTable, isProse = false): Markup {
  const cell = (value: string, row: number, column: number): Markup => {
    if (marked?.[0] === row && marked[1] === column) return html`<td><mark>${value}</mark></td>`;
    return column === 0 ? html`<th scope="row">${value}</th>` : html`<td>${value}</td>`;
  };
  return html`<figure>${title && html`<figcaption>${title}</figcaption>`}<div class="scroll" tabindex="0"><table class="${isProse ? "prose" : "work"}">
<thead><tr>${columns.map((name) => html`<th scope="col">${name}</th>`)}</tr></thead>
<tbody>${rows.map((cells, row) => html`<tr>${cells.map((value, column) => cell(value, row, column))}</tr>\n`)}</tbody></table></div></figure>\n`;
}

export function renderBlock(block: Block, plotsOf?: (witness: Witness) => Markup | undefined): Markup | undefined {
  switch (block.kind) {
    case "heading":
      return html`<h${block.level}${block.anchor && html` id="${block.anchor}"`}>${block.text}</h${block.level}>\n`;
    case "text":
      return html`<p class="lines">${block.label && html`<strong>${linked(block.label, block.link)}${/\?$/.test(block.label) ? "" : "."}</strong> `}${block.text}</p>\n`;
    case "list":
      return html`<ul>${block.items.map((item) => html`<li>${item}</li>`)}</ul>\n`;
    case "table":
      return workTable(block.table, block.isProse);
    case "tex":
      // Temml breaks lines only in inline formulas, and a long one would run off a printed page.
      return html`<div class="scroll" tabindex="0">${new Markup(temml.renderToString(block.tex, { wrap: "tex", throwOnError: false, trust: false }))}</div>\n`;
    case "answers":
      return html`<div class="cards">${block.answers.map(
        ({ question, verdict, short, detail, anchor }) =>
          html`<section class="card"><h3>${linked(question, anchor)}</h3><p class="lead">${verdict ? badge(verdict, short) : short}</p><p>${detail}</p></section>`,
      )}</div>\n`;
    case "figure":
      return html`<figure class="panels">${new Markup(block.svg.replace(/ xmlns="[^"]*"/, ""))}<figcaption>${block.caption}</figcaption></figure>\n`;
    case "command":
      return html`<pre><code>${block.text}</code></pre>\n`;
    case "dynamics":
      return plotsOf?.(block.witness);
    case "finding":
      return html`<section class="finding" id="${anchorOf(block.result)}">
<h3>${block.result.claim} (${block.result.reading}): ${badge(block.result.verdict)}</h3>
${block.blocks.map((part) => renderBlock(part, plotsOf))}
<p class="back"><a href="#grid">Back to the grid</a></p>
</section>\n`;
  }
}
