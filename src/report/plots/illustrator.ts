/** Which runs illustrate a report. Each is computed once, in doubles; none is evidence. */

import { caseFromDocuments } from "../../input/saved.js";
import { type MarketDocument, marketDocument } from "../../market/document.js";
import { type Market, mapTable } from "../../market/market.js";
import { type Optimum, solveOptimum } from "../../market/optimum/optimum.js";
import { suitableTheta, withConstantTheta } from "../../mechanism/step-size.js";
import type { Witness } from "../../search/result.js";
import { minimalWitnesses } from "../../search/witness.js";
import type { Figure } from "../blocks.js";
import { describeParameters } from "../case-tables.js";
import type { Markup } from "../html/markup.js";
import { type Audited, type Presentation, type PresentedTarget, type Subject, subjectOf } from "../presentation.js";
import { type Series, scoutSeries } from "./series.js";

const STEPS = 10_000;
const POINTS = 80;
/** The colours tell no more agents apart, and a larger market takes too long. */
const MOST_AGENTS = 12;

export interface Illustrator {
  readonly marketFor: (witness: Witness) => MarketDocument | undefined;
  /** Demands and prices along the witness's run. */
  readonly run: (witness: Witness, fromOptimum?: boolean) => Figure[];
  /** The same market under the witness's mechanism and under another. */
  readonly comparison: (witness: Witness, other: Subject) => Figure[];
  /** Every chart of the run, beside those of the readings that its target names. */
  readonly everything: (witness: Witness) => Markup;
}

export const besideOf = (reading: string, { beside = [] }: Partial<Presentation> = {}): readonly string[] =>
  beside.includes(reading) ? beside : [reading, ...beside];

/** Nothing, if there is nothing to plot: the plotting library is slow to load. */
export async function illustratorOf(audited: Audited): Promise<Illustrator | undefined> {
  const { report, find } = audited;
  function marketFor(witness: Witness): MarketDocument | undefined {
    const target = subjectOf(audited, witness.reading)?.target;
    if (!target || witness.market.agents.length > MOST_AGENTS) return undefined;
    if (target.presentation?.illustration) return target.presentation.illustration(witness);
    return target.claims.find(({ id }) => id === witness.claim)?.cases.subject === "run" ? witness.market : undefined;
  }
  // Whoever interrupted will not wait for plots.
  if (report.stopped === "it was interrupted" || !report.results.flatMap(minimalWitnesses).some(marketFor))
    return undefined;
  const { chartsFor, dynamicsPlots, panelsFile, WHOLE_MARKET } = await import("./charts.js");

  const scouted = new Map<string, Series>();
  function seriesOf({ mechanism }: PresentedTarget, market: Market): Series {
    const key = JSON.stringify([mechanism.identity, marketDocument(market)]);
    const series = scouted.get(key) ?? scoutSeries(mechanism, market, STEPS, POINTS);
    scouted.set(key, series);
    return series;
  }
  function settingOf(witness: Witness): {
    target: PresentedTarget;
    market: Market;
    optimum: Optimum;
    parameters: string;
  } {
    const target = find(witness);
    const document = marketFor(witness) ?? witness.market;
    const { market } = caseFromDocuments({ ...witness, market: document }, target.mechanism);
    return { target, market, optimum: solveOptimum(market), parameters: describeParameters(document.parameters, true) };
  }

  return {
    marketFor,
    run: (witness, fromOptimum) => {
      const { target, market, optimum, parameters } = settingOf(witness);
      const atOptimum = {
        x: optimum.allocation,
        p: mapTable(market.start.p, (bid, good) => optimum.multipliers[good] ?? bid),
      };
      const series = seriesOf(target, fromOptimum ? { ...market, start: atOptimum } : market);
      const [demands, prices] = chartsFor(market, 0, optimum);
      const svg = panelsFile([
        { title: "Demands", chart: demands, series },
        { title: "Prices, and bids (faint)", chart: prices, series },
      ]);
      const caption = `A run of these agents on ${market.goods[0].name}${fromOptimum ? ", started at the optimum" : ""}, with ${parameters}. Each colour is an agent (alike agents coincide), and the optimum is dashed. The plot illustrates; the evidence is the arithmetic above.`;
      return [{ kind: "figure", file: "note-run.svg", caption, svg }];
    },
    comparison: (witness, other) => {
      const { target, market, optimum } = settingOf(witness);
      const { mechanism } = other.target;
      if (!mechanism.definition.step) return [];
      const isRefitted =
        mechanism.definition.schedule === "constant" && target.mechanism.definition.schedule !== "constant";
      const fitted = isRefitted ? withConstantTheta(market, suitableTheta(mechanism, market, optimum)) : market;
      const chart = WHOLE_MARKET[1];
      const svg = panelsFile(
        [seriesOf(target, market), seriesOf(other.target, fitted)].map((series) => ({
          title: series.reading,
          chart,
          series,
        })),
      );
      const caption = `The market plotted above, from the counterexample's start, under both mechanisms: the largest violation of a KKT condition, which is zero at the optimum. A run converges only if its peaks fall.${isRefitted ? ` On the right the step size is constant, at ${marketDocument(fitted).parameters.theta}.` : ""}`;
      return [{ kind: "figure", file: "note-comparison.svg", caption, svg }];
    },
    everything: (witness) => {
      const { target, market, optimum } = settingOf(witness);
      const targets = besideOf(witness.reading, target.presentation).map((reading) =>
        reading === witness.reading ? target : find({ reading }),
      );
      return dynamicsPlots(
        market,
        optimum,
        targets.map((each) => seriesOf(each, market)),
      );
    },
  };
}
