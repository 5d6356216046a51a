/** Static SVG plots of a run. No name goes through the plotting library: each is escaped like all text. */

import { line, plot, ruleY, type ScaleOptions } from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { toDouble } from "../../arithmetic/rational.js";
import type { Market } from "../../market/market.js";
import type { Optimum } from "../../market/optimum/optimum.js";
import { tableNamed } from "../../market/state.js";
import type { Snapshot } from "../../mechanism/run-watch.js";
import { html, Markup } from "../html/markup.js";
import { roughly, withExponent } from "../wording.js";
import type { Series } from "./series.js";

/** Okabe and Ito's palette, which colour-blind readers can tell apart, on light and on dark. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const LEAST_RESIDUAL = 1e-12;
/** A range narrower than this is the rounding of doubles, and is drawn as a level line. */
const FLAT = 1e-9;
const { document } = parseHTML("<html></html>");

interface Chart {
  readonly caption: Markup;
  readonly label: string;
  readonly traces: readonly { value: (snapshot: Snapshot, price: string) => number; colour: string; faint?: boolean }[];
  readonly targets: readonly { readonly value: number; readonly colour: string }[];
  readonly logarithmic?: boolean;
}

export function chartsFor(market: Market, good: number, { allocation, multipliers }: Optimum): Chart[] {
  const { name, members } = market.goods[good];
  const slots = [...members.keys()].slice(0, COLOURS.length);
  const traces = (key?: "x" | "p"): Chart["traces"] =>
    slots.map((slot) => ({
      value: ({ state }, price) => tableNamed(state, key ?? price)[good][slot],
      colour: COLOURS[slot],
      faint: key === "p",
    }));
  const legend = slots.map(
    (slot) => html` <span style="color:${COLOURS[slot]}">■</span>&nbsp;${market.agents[members[slot]].name}`,
  );
  const multiplier = multipliers[good];
  return [
    {
      caption: html`Demand for ${name}; the optimum is dashed.${legend}${members.length > slots.length && ` (of ${members.length})`}`,
      label: "demand",
      traces: traces("x"),
      targets: slots.map((slot) => ({ value: toDouble(allocation[good][slot]), colour: COLOURS[slot] })),
    },
    {
      caption: html`Bids p on ${name} (faint) and the agents' prices; the multiplier λ is dashed.`,
      label: "price",
      traces: [...traces("p"), ...traces()],
      targets: multiplier ? [{ value: toDouble(multiplier), colour: "currentColor" }] : [],
    },
  ];
}

const BUDGET: Chart = {
  caption: html`The sum of taxes; a balanced budget is zero.`,
  label: "sum of taxes",
  traces: [{ value: ({ budget }) => budget, colour: COLOURS[0] }],
  targets: [{ value: 0, colour: "currentColor" }],
};

export const RESIDUAL: Chart = {
  caption: html`The largest KKT residual, relative to c and M. At the optimum it is zero.`,
  label: "KKT residual",
  traces: [{ value: ({ residual }) => Math.max(LEAST_RESIDUAL, residual), colour: COLOURS[1] }],
  targets: [],
  logarithmic: true,
};

const [WIDTH, HEIGHT] = [440, 200];
/** Room for the longest label that `tickLabel` gives, such as -1.25e+100. */
const LEFT_MARGIN = 76;

const tickLabel = (value: number): string => (Math.abs(value) >= 1e5 ? withExponent(value) : roughly(value));

/** A logarithmic axis, with up to six powers of ten as its ticks. */
function logScale(domain: number[], from: number, to: number): ScaleOptions {
  const stride = Math.ceil((to - from + 1) / 6);
  const ticks = Array.from({ length: Math.floor((to - from) / stride) + 1 }, (_, at) => 10 ** (to - at * stride));
  return { type: "log", domain, ticks };
}

function draw({ label, traces, targets, logarithmic }: Chart, own: Series, all: readonly Series[]): string {
  // Every column has the same axes, so that the readings can be compared by eye.
  const values = all
    .flatMap(({ snapshots, price }) => traces.flatMap(({ value }) => snapshots.map((each) => value(each, price))))
    .concat(targets.map(({ value }) => value))
    .filter(Number.isFinite);
  const [low, high] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [1, 1];
  const [bottom, top] = [Math.floor(Math.log10(low)), Math.floor(Math.log10(high)) + 1];
  const domain = high - low <= FLAT * Math.max(1, Math.abs(high)) ? [low - 1, high + 1] : [low, high];
  const scale = logarithmic ? logScale([10 ** bottom, 10 ** top], bottom, top) : { domain, nice: true, ticks: 4 };
  const lastStep = Math.max(10, ...all.flatMap(({ snapshots }) => snapshots.map(({ state }) => state.n)));
  const svg = plot({
    document,
    width: WIDTH,
    height: HEIGHT,
    marginLeft: LEFT_MARGIN,
    marginTop: 26,
    marginRight: 26,
    marginBottom: 38,
    className: "plot",
    style: { fontSize: "12px" },
    ariaLabel: `${label} by step`,
    x: { ...logScale([1, lastStep], 0, Math.floor(Math.log10(lastStep))), label: "step", tickFormat: tickLabel },
    y: { ...scale, label, grid: true, tickFormat: tickLabel },
    marks: [
      ...traces.map(({ value, colour, faint }) =>
        line(
          own.snapshots.map((snapshot) => [snapshot.state.n, value(snapshot, own.price)]),
          { stroke: colour, strokeWidth: faint ? 0.8 : 1.5, strokeOpacity: faint ? 0.35 : 1 },
        ),
      ),
      ...targets.map(({ value, colour }) => ruleY([value], { stroke: colour, strokeDasharray: "5 4" })),
    ],
  });
  svg.setAttribute("role", "img");
  return svg.outerHTML
    .replace(/<style>.*?<\/style>/s, "")
    .replace(/ d="[^"]*"/g, (path: string) => path.replace(/(\.\d)\d+/g, "$1"));
}

const TITLE_HEIGHT = 24;
const LONGEST_TITLE = 36;

/** Panels in a row, as an SVG file that stands alone on a light or a dark page. */
export function panelsFile(panels: readonly { title: string; chart: Chart; series: Series }[]): string {
  const all = panels.map(({ series }) => series);
  const [width, height] = [WIDTH * panels.length, HEIGHT + TITLE_HEIGHT];
  const drawn = panels.map(
    ({ title, chart, series }, at) =>
      html`<g transform="translate(${at * WIDTH},${TITLE_HEIGHT})"><text x="${LEFT_MARGIN}" y="-6" font-weight="bold" font-size="14" fill="currentColor">${title.length > LONGEST_TITLE ? `${title.slice(0, LONGEST_TITLE)}…` : title}</text>${new Markup(draw(chart, series, all))}</g>`,
  );
  return html`<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" color="#1c2128" font-family="system-ui, sans-serif"><rect width="${width}" height="${height}" fill="#fff"/>${drawn}</svg>\n`
    .text;
}

const MOST_GOODS_PLOTTED = 4;

/** The same market under several readings, side by side. */
export function dynamicsPlots(market: Market, optimum: Optimum, all: readonly Series[]): Markup {
  const goods = [...market.goods.keys()].slice(0, MOST_GOODS_PLOTTED);
  const charts = [...goods.flatMap((good) => chartsFor(market, good, optimum)), BUDGET, RESIDUAL];
  return html`<div class="plots">${all.map((series) => html`<div><h5>${series.reading}</h5>${charts.map((chart) => html`<figure><figcaption>${chart.caption}</figcaption>${new Markup(draw(chart, series, all))}</figure>\n`)}</div>`)}</div>\n`;
}
