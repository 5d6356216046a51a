import { edit, replacing } from "../../conformance/mistakes/edits.js";
import { misjudged, misread } from "../../conformance/mistakes/structural.js";
import type { Mistake } from "../../conformance/mistakes/variant.js";
import { unitPrice } from "../equations.js";
import { inPaperLetters } from "../good-view.js";
import type { Reading } from "../reading.js";

const inStep = (id: string, says: string, from: string, to: string): Mistake =>
  edit(id, says, [["step"]], replacing(from, to));
const inAverage = (id: string, says: string, from: string | RegExp, to: string): Mistake =>
  edit(id, says, [["memory", "w", "next"]], replacing(from, to));

export const stepMistakes = (reading: Reading): Mistake[] => [
  inStep(
    "mean-moves",
    "the mean bid in (16) moves with the agent's own bid, as in (17), and is not frozen",
    "meanBid",
    "((N - 1)*othersBid[i] + q)/N",
  ),
  inStep(
    "centre-on-others",
    "the price gap in (16) is taken from the others' mean (6), not the mean (5)",
    "meanBid",
    "othersBid[i]",
  ),
  inStep(
    "cross-on-mean",
    "the cross term of (16) uses the mean bid (5), not the others' mean (6)",
    "*(q - othersBid[i])",
    "*(q - meanBid)",
  ),
  inStep(
    "excess-keeps-old-demand",
    "E₋ᵢ of (9) includes the agent's own old demand",
    "othersExcess[i]",
    "othersExcess[i] + x[i]",
  ),
  inStep("price-over-n", "(8) is divided by N, not N − 1", "unitPrice[i]", "unitPrice[i]*(N - 1)/N"),
  inStep("bid-without-half", "the best bid lacks the 2 in κ·w/(2γ)", "^2", "^2/2"),
  misjudged("price-taker", "the demand maximises U − w·x alone, without the cross term of (16)", ({ view, i }) => ({
    yq: 0,
    y: unitPrice(inPaperLetters(reading, view), i),
  })),
  inAverage("average-of-old-bid", "(4) folds in the old bid, not the new", /\bq\b/g, "p[i]"),
  inAverage(
    "average-with-old-theta",
    "(4) weighs the new bid with θ of step n, not of step n + 1",
    "nextTheta",
    "theta",
  ),
  inAverage(
    "average-over-old-kappa",
    "(4) divides by κ of step n, not of step n + 1",
    /\/ \(kappa \+ \w+\)/g,
    "/ kappa",
  ),
  misread("average-unweighted", "w is the plain mean of the bids so far", ({ state }, inMemory) =>
    inMemory ? { kappa: state.n, nextTheta: 1 } : {},
  ),
  misread("average-assumes-harmonic", "the next θ is taken to be 1/(n + 1), whatever the state says", ({ state }) => ({
    nextTheta: 1 / (state.n + 1),
  })),
];
