import { dropped, edit, negated, type Rewrite, replacing, withFormulas } from "../../conformance/mistakes/edits.js";
import { type Mistake, mistake } from "../../conformance/mistakes/variant.js";
import { othersExcess, ownTerms } from "../equations.js";
import { type GoodView, inPaperLetters } from "../good-view.js";
import type { Reading } from "../reading.js";

const OWN = ["payment", "price gap", "cross term"] as const;
const [PAYMENT, GAP, CROSS] = OWN;
const ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];

/** A program has one function for the first three terms of (2), so a three-agent good's tax and Q change with them. */
const ownTerm = (id: string, says: string, name: string, rewrite: Rewrite): Mistake =>
  mistake(id, says, ({ document }) => {
    const edited = withFormulas(document, [["tax", name]], rewrite);
    const terms = OWN.map((term) => `(${(edited.tax as Record<string, string>)[term]})`);
    return { document: withFormulas(edited, [["let", "own[i]"]], () => terms.join(" + ")) };
  });

const OWN_TERMS: readonly Mistake[] = [
  ownTerm(
    "pays-own-bid",
    "the payment in (2) is at the agent's own bid p, not at w₋ᵢ",
    PAYMENT,
    replacing("unitPrice", "p"),
  ),
  ownTerm(
    "pays-others-bid",
    "the payment in (2) is at the others' mean bid (6), not at w₋ᵢ",
    PAYMENT,
    replacing("unitPrice", "othersBid"),
  ),
  ownTerm("payment-over-n", "the payment in (2) divides (8) by N, not N − 1", PAYMENT, (term) => `${term}*(N - 1)/N`),
  ownTerm(
    "gap-from-others",
    "the price gap in (2) is taken from the others' mean (6), not the mean (5)",
    GAP,
    replacing("meanBid", "othersBid[i]"),
  ),
  ownTerm("gap-times-kappa", "the price gap in (2) is multiplied by κ, not divided", GAP, replacing("^2 /", "^2 *")),
  ownTerm("cross-sign", "the cross term of (2) is added, not subtracted", CROSS, negated),
  ownTerm("cross-without-gamma", "the cross term of (2) is not divided by γ", CROSS, replacing(" / gamma", "")),
  ownTerm(
    "cross-from-mean",
    "the cross term of (2) uses the mean bid (5), not the others' mean (6)",
    CROSS,
    replacing("othersBid[i]", "meanBid"),
  ),
  ownTerm(
    "cross-without-own-demand",
    "the cross term of (2) leaves the agent's own demand out of the total",
    CROSS,
    replacing("(X - c)", "othersExcess[i]"),
  ),
];

/** Those that are no polynomials, and so no formulas of a definition. `extra` is what each adds to one of the own terms. */
function unwritable(reading: Reading): Mistake[] {
  const added = (id: string, says: string, extra: (g: GoodView<number>, i: number) => number): Mistake =>
    mistake(id, says, ({ term }) => ({
      term: (name, value, view, i) => {
        const isFirst = name === PAYMENT || name === "tax";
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

const rebate = (id: string, says: string, terms: readonly number[], rewrite: Rewrite): Mistake =>
  edit(
    id,
    says,
    terms.map((term) => ["tax", `φ${term}`]),
    rewrite,
  );

const REBATE: readonly Mistake[] = [
  ...ORDINALS.map((ordinal, at) =>
    rebate(`rebate-sign-${at + 1}`, `the ${ordinal} term of (11) has the wrong sign`, [at + 1], negated),
  ),
  ...ORDINALS.map((ordinal, at) =>
    rebate(`rebate-omits-${at + 1}`, `the ${ordinal} term of (11) is left out`, [at + 1], dropped),
  ),
  rebate(
    "rebate-omitted",
    "φ of (11) is left out",
    ORDINALS.map((_, at) => at + 1),
    dropped,
  ),
  rebate(
    "unordered-pairs",
    "the second term of (11) counts each pair j, k once, not in both orders",
    [2],
    (term) => `(${term})/2`,
  ),
  rebate(
    "triples-over-n-2",
    "the triple sums of (11) are divided by N − 2, not N − 3",
    [5, 9],
    replacing("N - 3", "N - 2"),
  ),
  rebate("n-1-not-squared", "(N − 1)² in (11) has lost its square", [5, 7, 8, 9], replacing("(N - 1)^2", "(N - 1)")),
  rebate(
    "pairs-include-equal",
    "the third term of (11) lets k equal j",
    [3],
    replacing("others(j, others(k, x[j]*w[k]))", "others(j, x[j])*others(k, w[k])"),
  ),
  rebate("seventh-term-index", "the seventh term of (11) has w_k for w_j", [7], replacing("w[j]", "w[k]")),
  edit("excess-10-times-n", "(10) multiplies the demand by N, not N − 1", [["let", "E[i]"]], replacing("(N - 1)", "N")),
];

const PENALTY: readonly Mistake[] = [
  edit(
    "penalty-one-indicator",
    "the penalty is (1 − ε)/ε, with one indicator for two",
    [["penalty"]],
    () => "(1 - epsilon)/epsilon",
  ),
  edit("penalty-approximated", "the penalty is approximated by 1/(2ε)", [["penalty"]], () => "1/(2*epsilon)"),
];

const subsidy = (id: string, says: string, rewrite: Rewrite): Mistake =>
  edit(id, says, [["three", "subsidy"]], rewrite);

const SUBSIDY: readonly Mistake[] = [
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
  ...PENALTY,
  ...SUBSIDY,
];
