/** The runs that illustrate a report. Each is computed once, in doubles; none is evidence. This file is slow to load. */

import { caseFromDocuments } from "../../input/saved.js";
import { marketDocument } from "../../market/document.js";
import { type Market, mapTable } from "../../market/market.js";
import { type Optimum, solveOptimum } from "../../market/optimum/optimum.js";
import { suitableTheta, withConstantTheta } from "../../mechanism/step-size.js";
import type { Witness } from "../../search/result.js";
import type { Block } from "../blocks.js";
import { describeParameters } from "../case-tables.js";
import { html, type Markup } from "../html/markup.js";
import { type Audited, besideOf, type PresentedTarget, plottedMarket } from "../presentation.js";
import { chartsFor, dynamicsPlots, panelsFile, RESIDUAL } from "./charts.js";
import { type Series, scoutSeries } from "./series.js";

const STEPS = 10_000;
const POINTS = 80;

export class Illustrator {
  private readonly scouted = new Map<string, Series>();
  private readonly anchors = new Map<string, string>();

  constructor(private readonly audited: Audited) {}

  private seriesOf({ mechanism }: PresentedTarget, market: Market): Series {
    const key = JSON.stringify([mechanism.identity, marketDocument(market)]);
    const series = this.scouted.get(key) ?? scoutSeries(mechanism, market, STEPS, POINTS);
    this.scouted.set(key, series);
    return series;
  }

  private settingOf(witness: Witness): { target: PresentedTarget; market: Market; optimum: Optimum; under: string } {
    const target = this.audited.find(witness);
    const document = plottedMarket(this.audited, witness) ?? witness.market;
    const { market } = caseFromDocuments({ ...witness, market: document }, target.mechanism);
    return { target, market, optimum: solveOptimum(market), under: describeParameters(document.parameters, true) };
  }

  /** Demands and prices along the witness's run. */
  run(witness: Witness, fromOptimum?: boolean): Block {
    const { target, market, optimum, under } = this.settingOf(witness);
    const p = mapTable(market.start.p, (bid, good) => optimum.multipliers[good] ?? bid);
    const series = this.seriesOf(target, fromOptimum ? { ...market, start: { x: optimum.allocation, p } } : market);
    const [demands, prices] = chartsFor(market, 0, optimum);
    const svg = panelsFile([
      { title: "Demands", chart: demands, series },
      { title: "Prices, and bids (faint)", chart: prices, series },
    ]);
    const caption = `A run of these agents on ${market.goods[0].name}${fromOptimum ? ", started at the optimum" : ""}, with ${under}. Each colour is an agent (alike agents coincide), and the optimum is dashed. The plot illustrates; the evidence is the arithmetic above.`;
    return { kind: "figure", file: "note-run.svg", caption, svg };
  }

  /** The same market under the witness's mechanism and under another. */
  comparison(witness: Witness, other: PresentedTarget): Block[] {
    const { target, market, optimum } = this.settingOf(witness);
    const { step, schedule } = other.mechanism.definition;
    if (!step) return [];
    const isRefitted = schedule === "constant" && target.mechanism.definition.schedule !== "constant";
    const fitted = isRefitted ? withConstantTheta(market, suitableTheta(other.mechanism, market, optimum)) : market;
    const both = [this.seriesOf(target, market), this.seriesOf(other, fitted)];
    const svg = panelsFile(both.map((series) => ({ title: series.reading, chart: RESIDUAL, series })));
    const caption = `The market plotted above, from the counterexample's start, under both mechanisms: the largest violation of a KKT condition, which is zero at the optimum. A run converges only if its peaks fall.${isRefitted ? ` On the right the step size is constant, at ${marketDocument(fitted).parameters.theta}.` : ""}`;
    return [{ kind: "figure", file: "note-comparison.svg", caption, svg }];
  }

  /** Every chart of the run, beside those of the readings that its target names. A market is drawn only once. */
  everything(witness: Witness): Markup | undefined {
    const { find } = this.audited;
    const document = plottedMarket(this.audited, witness);
    if (!document) return undefined;
    const readings = besideOf(witness.reading, find(witness).presentation);
    const key = JSON.stringify([readings, document]);
    if (this.anchors.has(key))
      return html`<p><a href="#${this.anchors.get(key)}">This market's run is plotted above.</a></p>`;
    this.anchors.set(key, `plots-${this.anchors.size + 1}`);
    const { target, market, optimum, under } = this.settingOf(witness);
    const all = readings.map((reading) =>
      this.seriesOf(reading === witness.reading ? target : find({ reading }), market),
    );
    return html`<p class="faint" id="${this.anchors.get(key)}">This market's run with ${under}, in doubles, at sampled steps. It illustrates the finding; the evidence is the arithmetic above.</p>
${dynamicsPlots(market, optimum, all)}`;
  }
}
