import { dropped, edit, negated, type Rewrite, replacing, withFormulas } from "../../conformance/mistakes/edits.js";
import { type Mistake, mistake } from "../../conformance/mistakes/variant.js";
import { othersExcess, ownTerms } from "../equations.js";
import { type GoodView, inPaperLetters } from "../good-view.js";
import type { Reading } from "../reading.js";

const OWN = ["payment", "price gap", "cross term"];
const ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];

/** A program has one function for the first three terms of (2), so a three-agent good's tax and Q change with them. */
const [inPayment, inGap, inCross] = OWN.map(
  (name) =>
    (id: string, says: string, rewrite: Rewrite): Mistake =>
      mistake(id, `the ${name} ${name === "cross term" ? "of" : "in"} (2) ${says}`, ({ document }) => {
        const edited = withFormulas(document, [["tax", name]], rewrite);
        const terms = OWN.map((term) => `(${(edited.tax as Record<string, string>)[term]})`);
        return { document: withFormulas(edited, [["let", "own[i]"]], () => terms.join(" + ")) };
      }),
);

const OWN_TERMS: readonly Mistake[] = [
  inPayment("pays-own-bid", "is at the agent's own bid p, not at w₋ᵢ", replacing("unitPrice", "p")),
  inPayment("pays-others-bid", "is at the others' mean bid (6), not at w₋ᵢ", replacing("unitPrice", "othersBid")),
  inPayment("payment-over-n", "divides (8) by N, not N − 1", (term) => `${term}*(N - 1)/N`),
  inGap(
    "gap-from-others",
    "is taken from the others' mean (6), not the mean (5)",
    replacing("meanBid", "othersBid[i]"),
  ),
  inGap("gap-times-kappa", "is multiplied by κ, not divided", replacing("^2 /", "^2 *")),
  inCross("cross-sign", "is added, not subtracted", negated),
  inCross("cross-without-gamma", "is not divided by γ", replacing(" / gamma", "")),
  inCross("cross-from-mean", "uses the mean bid (5), not the others' mean (6)", replacing("othersBid[i]", "meanBid")),
  inCross(
    "cross-without-own-demand",
    "leaves the agent's own demand out of the total",
    replacing("(X - c)", "othersExcess[i]"),
  ),
];

/** Those that are no polynomials, and so no formulas of a definition. `extra` is what each adds to one of the own terms. */
function unwritable(reading: Reading): Mistake[] {
  const added = (id: string, says: string, extra: (g: GoodView<number>, i: number) => number): Mistake =>
    mistake(id, says, ({ term }) => ({
      term: (name, value, view, i) => {
        const isFirst = name === "payment" || name === "tax";
        return (term?.(name, value, view, i) ?? value) + (isFirst ? extra(inPaperLetters(reading, view), i) : 0);
      },
    }));
  return [
    added(
      "gap-not-squared",
      "the price gap in (2) is not squared",
      (g, i) => Math.sqrt(g.weight * ownTerms(g, i)[1]) - ownTerms(g, i)[1],
    ),
    added("cross-only-over-capacity", "the cross term of (2) counts excess demand only when it is positive", (g, i) =>
      g.x(i) + othersExcess(g, i) > 0 ? 0 : -ownTerms(g, i)[2],
    ),
    mistake("rebate-from-five-agents", "φ is left out for goods of four agents too", ({ term }) => ({
      term: (name, value, view, i) =>
        name.startsWith("φ") && view.N <= 4 ? 0 : (term?.(name, value, view, i) ?? value),
    })),
  ];
}

const inRebate = (id: string, says: string, terms: readonly number[], rewrite: Rewrite): Mistake => {
  const paths = terms.map((term) => ["tax", `φ${term}`]);
  return edit(id, says, paths, rewrite);
};
const inTerm = (id: string, term: number, says: string, rewrite: Rewrite): Mistake =>
  inRebate(id, `the ${ORDINALS[term - 1]} term of (11) ${says}`, [term], rewrite);

const TERMS = ORDINALS.map((_, at) => at + 1);
const withEqualIndices = replacing("others(j, others(k, x[j]*w[k]))", "others(j, x[j])*others(k, w[k])");

const REBATE: readonly Mistake[] = [
  ...TERMS.map((term) => inTerm(`rebate-sign-${term}`, term, "has the wrong sign", negated)),
  ...TERMS.map((term) => inTerm(`rebate-omits-${term}`, term, "is left out", dropped)),
  inRebate("rebate-omitted", "φ of (11) is left out", TERMS, dropped),
  inTerm("unordered-pairs", 2, "counts each pair j, k once, not in both orders", (term) => `(${term})/2`),
  inRebate(
    "triples-over-n-2",
    "the triple sums of (11) are divided by N − 2, not N − 3",
    [5, 9],
    replacing("N - 3", "N - 2"),
  ),
  inRebate("n-1-not-squared", "(N − 1)² in (11) has lost its square", [5, 7, 8, 9], replacing("(N - 1)^2", "(N - 1)")),
  inTerm("pairs-include-equal", 3, "lets k equal j", withEqualIndices),
  inTerm("seventh-term-index", 7, "has w_k for w_j", replacing("w[j]", "w[k]")),
  edit("excess-10-times-n", "(10) multiplies the demand by N, not N − 1", [["let", "E[i]"]], replacing("(N - 1)", "N")),
];

const penaltyAs = (id: string, says: string, formula: string): Mistake => edit(id, says, [["penalty"]], () => formula);
const subsidy = (id: string, says: string, rewrite: Rewrite): Mistake =>
  edit(id, says, [["three", "subsidy"]], rewrite);

const PENALTY_AND_SUBSIDY: readonly Mistake[] = [
  penaltyAs("penalty-one-indicator", "the penalty is (1 − ε)/ε, with one indicator for two", "(1 - epsilon)/epsilon"),
  penaltyAs("penalty-approximated", "the penalty is approximated by 1/(2ε)", "1/(2*epsilon)"),
  subsidy("subsidy-omitted", "Q of (12) is never paid", dropped),
  subsidy("subsidy-sign", "Q of (12) has the wrong sign", negated),
  subsidy(
    "subsidy-approximated",
    "Q drops its cross term, as the last line of (12) does",
    (q) => `${q} - all(j, unitPrice[j]*(p[j] - othersBid[j]))*(X - c)/gamma`,
  ),
];

export const taxMistakes = (reading: Reading): Mistake[] => [
  ...OWN_TERMS,
  ...unwritable(reading),
  ...REBATE,
  ...PENALTY_AND_SUBSIDY,
];
