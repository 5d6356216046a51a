/** Static SVG plots of a run. Names stay out of the SVG, in the captions, where they are escaped like all text. */

import { line, plot, ruleY } from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { doubles } from "../../arithmetic/double.js";
import { checkpoint } from "../../arithmetic/interruption.js";
import { toDouble } from "../../arithmetic/rational.js";
import type { Market } from "../../market/market.js";
import { relativeResidual } from "../../market/optimum/kkt.js";
import type { Optimum } from "../../market/optimum/optimum.js";
import { mapState, tableNamed, tablesOf } from "../../market/state.js";
import { exactState } from "../../mechanism/dynamics.js";
import { UncertifiedError } from "../../mechanism/response/formula-response.js";
import { type Snapshot, spreadSteps } from "../../mechanism/run-watch.js";
import { scoutOf } from "../../mechanism/scout.js";
import { findTarget } from "../../paper/targets.js";
import { roughly } from "../wording.js";
import { html, Markup } from "./markup.js";

export interface Series {
  readonly reading: string;
  readonly snapshots: readonly Snapshot[];
}

/** A run in doubles, for the picture only. It ends early if a best response cannot be certified. */
export function scoutSeries(reading: string, market: Market, lastStep: number, points: number): Series {
  const mechanism = findTarget({ reading }).mechanism;
  const scout = scoutOf(mechanism, market);
  const residualOf = relativeResidual(market, mechanism.definition.price);
  const snapshots: Snapshot[] = [];
  try {
    for (const n of spreadSteps(lastStep, points)) {
      checkpoint();
      scout.advance(n - scout.state().n);
      const state = mapState(scout.state(), Number);
      if (
        ![...tablesOf(state).map(([, table]) => table), [[state.theta, state.kappa]]].flat(2).every(Number.isFinite) ||
        state.theta <= 0
      )
        break;
      snapshots.push({
        state,
        budget: toDouble(mechanism.budget(market, exactState(doubles, market, state))),
        residual: residualOf(state),
      });
    }
  } catch (error) {
    if (!(error instanceof UncertifiedError)) throw error;
  }
  return { reading, snapshots };
}

/** Okabe and Ito's palette, which colour-blind readers can tell apart, on light and on dark. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const LEAST_RESIDUAL = 1e-12;
const { document } = parseHTML("<html></html>");

interface Trace {
  readonly value: (snapshot: Snapshot) => number;
  readonly colour: string;
  readonly faint?: boolean;
}

interface Chart {
  readonly caption: Markup;
  readonly label: string;
  readonly traces: readonly Trace[];
  readonly targets: readonly { readonly value: number; readonly colour: string }[];
  readonly logarithmic?: boolean;
}

function chartsFor(market: Market, good: number, { allocation, multipliers }: Optimum): Chart[] {
  const { name, members } = market.goods[good];
  const slots = [...members.keys()].slice(0, COLOURS.length);
  const traces = (key: "x" | "p" | "w"): Trace[] =>
    slots.map((slot) => ({
      value: ({ state }) => (tableNamed(state, key) ?? state.p)[good][slot],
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
      caption: html`Bids p on ${name} (faint) and their averages w; the multiplier λ is dashed.`,
      label: "price",
      traces: [...traces("p"), ...traces("w")],
      targets: multiplier ? [{ value: toDouble(multiplier), colour: "currentColor" }] : [],
    },
  ];
}

const WHOLE_MARKET: readonly Chart[] = [
  {
    caption: html`The sum of taxes; a balanced budget is zero.`,
    label: "sum of taxes",
    traces: [{ value: ({ budget }) => budget, colour: COLOURS[0] }],
    targets: [{ value: 0, colour: "currentColor" }],
  },
  {
    caption: html`The largest KKT residual, relative to c and M. At the optimum it is zero.`,
    label: "KKT residual",
    traces: [{ value: ({ residual }) => Math.max(LEAST_RESIDUAL, residual), colour: COLOURS[1] }],
    targets: [],
    logarithmic: true,
  },
];

function draw({ caption, label, traces, targets, logarithmic }: Chart, own: Series, all: readonly Series[]): Markup {
  // Every column has the same axes, so that the readings can be compared by eye.
  const snapshots = all.flatMap((series) => series.snapshots);
  const values = [...traces.flatMap(({ value }) => snapshots.map(value)), ...targets.map(({ value }) => value)].filter(
    Number.isFinite,
  );
  const [low, high] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [1, 1];
  const decades = [Math.floor(Math.log10(low)), Math.floor(Math.log10(high)) + 1];
  const lastStep = Math.max(10, ...snapshots.map(({ state }) => state.n));
  const powers = (from: number, to: number): number[] => {
    const stride = Math.ceil((to - from + 1) / 6);
    return Array.from({ length: Math.floor((to - from) / stride) + 1 }, (_, at) => 10 ** (to - at * stride));
  };
  const svg = plot({
    document,
    width: 440,
    height: 200,
    marginLeft: 54,
    marginRight: 26,
    marginBottom: 36,
    className: "plot",
    style: { fontSize: "12px" },
    ariaLabel: `${label} by step`,
    x: {
      type: "log",
      domain: [1, lastStep],
      label: "step",
      ticks: powers(0, Math.floor(Math.log10(lastStep))),
      tickFormat: roughly,
    },
    y: logarithmic
      ? {
          type: "log",
          domain: decades.map((decade) => 10 ** decade),
          label,
          grid: true,
          ticks: powers(decades[0], decades[1]),
          tickFormat: roughly,
        }
      : {
          domain: low === high ? [low - 1, high + 1] : [low, high],
          nice: true,
          label,
          grid: true,
          ticks: 4,
          tickFormat: roughly,
        },
    marks: [
      ...traces.map(({ value, colour, faint }) =>
        line(
          own.snapshots.map((snapshot) => [snapshot.state.n, value(snapshot)]),
          { stroke: colour, strokeWidth: faint ? 0.8 : 1.5, strokeOpacity: faint ? 0.35 : 1 },
        ),
      ),
      ...targets.map(({ value, colour }) => ruleY([value], { stroke: colour, strokeDasharray: "5 4" })),
    ],
  });
  svg.setAttribute("role", "img");
  const compact = svg.outerHTML
    .replace(/<style>.*?<\/style>/s, "")
    .replace(/ d="[^"]*"/g, (path: string) => path.replace(/(\.\d)\d+/g, "$1"));
  return html`<figure><figcaption>${caption}</figcaption>${new Markup(compact)}</figure>\n`;
}

const MOST_GOODS_PLOTTED = 4;

/** The same market under several readings, side by side. */
export function dynamicsPlots(market: Market, optimum: Optimum, all: readonly Series[]): Markup {
  const charts = [
    ...[...market.goods.keys()].slice(0, MOST_GOODS_PLOTTED).flatMap((good) => chartsFor(market, good, optimum)),
    ...WHOLE_MARKET,
  ];
  return html`<div class="plots">${all.map((series) => html`<div><h5>${series.reading}</h5>${charts.map((chart) => draw(chart, series, all))}</div>`)}</div>\n`;
}
