/**
 * A fault for each cell of the default audit that is not refuted. To add one, add a row: what is wrong, the claims that
 * must then fail, the readings that it is planted in, and how.
 */
import { mechanismOf } from "../../src/mechanism/mechanism.js";
import { ownTerms, PAPER_EQUATIONS, rebateTerms } from "../../src/paper/equations.js";
import { literalMechanism, paperMechanism } from "../../src/paper/mechanism.js";
import { PRESET_NAMES } from "../../src/paper/reading.js";

/** An edit to the definition: `change` gives the keys to replace. */
export const edit = (change) => (mechanism) => {
  const { document } = mechanism.definition;
  return { ...mechanism, ...mechanismOf({ ...document, ...change(document) }) };
};
const taxTerm = (name, change) => edit(({ tax }) => ({ tax: { ...tax, [name]: change(tax[name]) } }));

/** An edit to the paper's literal equations, which the lines of its proofs are about. */
export const literally =
  (equations) =>
  ({ reading }) =>
    literalMechanism(reading, { ...PAPER_EQUATIONS, ...equations });
const changing = (terms, at, change) => (g, i) =>
  terms(g, i).map((term, index) => (index === at ? change(term, g.field, g, i) : term));
export const ownTerm = (at, change) => literally({ ownTerms: changing(ownTerms, at, change) });
export const rebateTerm = (at, change) => literally({ rebateTerms: changing(rebateTerms, at, change) });
export const flipped = (term, { neg }) => neg(term);
const switched =
  (switches) =>
  ({ reading }) =>
    paperMechanism({ ...reading, ...switches });

const PAPER = PRESET_NAMES;
const OURS = ["redesigned"];
const BUDGET = ["budget-balance", "budget-balance-every-step"];
const JUMPS = ["equation-62", "lemma-7", "lemma-8", "corollary-1"];

// biome-ignore format: one row for each fault
export const FAULTS = [
  ["a division by N − 4", ["tax-defined"], [...PAPER, ...OURS], taxTerm("φ1", (term) => `(${term}) / (N - 4)`)],
  ["a wrong sign in (11)", [...BUDGET, "equation-44"], PAPER, rebateTerm(6, flipped)],
  ["Q unpaid", ["budget-balance"], ["intended"], literally({ subsidy: (g) => g.field.zero })],
  ["the charge for moving kept", BUDGET, OURS, taxTerm("inertia rebate", () => "0")],
  ["a transfer of 10⁻⁶ a unit", ["individual-rationality"], OURS, taxTerm("payment", (term) => `${term} + 1e-6*(last[i] - all(j, last[j])/N)`)],
  ["a capacity that is 10⁻⁶ too large", ["stationary-optimal"], OURS, taxTerm("cross term", (term) => term.replace("- c)", "- 1.000001*c)"))],
  ["bids that cost nothing", ["equal-prices", "equation-39"], PAPER, literally({ ownTerms: (g, i) => [ownTerms(g, i)[0], g.field.zero, g.field.zero] })],
  ["the cross term reversed", ["slackness-with-corners"], PAPER, ownTerm(2, flipped)],
  ["the penalty charged", ["marginal-price-with-corners"], PAPER, switched({ penalty: "charged" })],
  ["a step that aims 10⁻⁶ over capacity", ["allocation-converges"], OURS, edit(({ step }) => ({ step: step.replace("- c)", "- 1.000001*c)") }))],
  ["the rebate charged", ["individual-rationality", "theorem-2", "equation-34"], PAPER, rebateTerm(2, flipped)],
  ["the agent's own bid in φ", ["equation-23"], PAPER, rebateTerm(0, (term, { add }, g, i) => add(term, g.p(i)))],
  ["the agent's own w in (8)", [38, 40, 41, 42].map((n) => `equation-${n}`), PAPER, switched({ average: "own" })],
  ["a price gap from the agent's own bid", ["lemma-6"], PAPER, edit(({ step }) => ({ step: step.replace("meanBid", "p[i]") }))],
  ["a step that divides by κ for θ", ["lemma-6"], PAPER, edit(({ step }) => ({ step: step.replace("theta", "kappa") }))],
  ["a θ that never falls", ["equation-70"], PAPER, edit(() => ({ schedule: "constant" }))],
  ["bids that flee the mean", ["equation-62", "lemma-7"], PAPER, edit(() => ({ step: "y^2 + (q - M + meanBid)^2" }))],
  ["bids that never move", JUMPS, PAPER, edit(() => ({ step: "unitPrice[i]*y + (q - p[i])^2" }))],
];
