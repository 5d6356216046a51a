/** What reports say of the paper and its readings. The verdicts and witnesses come from the audit, never from here. */

import { formatRational, parseRational } from "../arithmetic/number-text.js";
import type { MarketDocument } from "../market/document.js";
import { type Block, paragraph } from "../report/blocks.js";
import type { Origin, Presentation } from "../report/presentation.js";
import type { Witness } from "../search/result.js";
import type { Threshold } from "./certificates/threshold.js";
import { describeSwitch, type PresetName, READINGS, type Reading, readingName, SWITCH_NAMES } from "./reading.js";
import { describeThreshold, trapsOf } from "./run-traps.js";
import { describeSensitivity } from "./sensitivity.js";

const PAPER: Origin = {
  name: "the paper",
  citation: 'Kakhbod, "Market Mechanisms with Non-Price-Taking Agents" (arXiv:1108.2728)',
  introduction:
    "Kakhbod's \"Market Mechanisms with Non-Price-Taking Agents\" (arXiv:1108.2728) shares out goods with no auctioneer: agents send demands and bids, and pay taxes to one another. Equation numbers are the paper's. We audited a transcription, so a misprint may not be the author's.",
  notation:
    "w is the average of an agent's bids so far, κ the sum of the step sizes, γ the divisor of the tax's cross term, ε the constant of the penalty, and Q the subsidy on a good with three agents.",
  fairest: "intended",
  headings: { main: "The paper's claims", step: "Steps of its proofs", variant: "Lemma 1 with corner conditions" },
  erratum: [
    {
      where: "(8)",
      printed: "the sum over the others has the agent's own average bid, wᵢ",
      meant: "the others' average bids, wⱼ",
      mend: "average=others",
    },
    {
      where: "(11)",
      printed: "the rebate φ applies to a good with three agents, where it is 0/0",
      meant: "such a good has the subsidy Q of (12), and no φ",
      mend: "three=subsidy",
    },
    {
      where: "(15)",
      printed: "the utility is taken at the old demand, so it is a constant",
      meant: "the utility of the demand being chosen",
      mend: "utility=chosen",
    },
    { where: "(47)", printed: "κ of step t + 1", meant: "κ of step t", mend: "κ^(t) is read" },
    { where: "(70)", printed: "κ, which grows, is said to become small", meant: "θ", mend: "θ is read for κ" },
    {
      where: "(77)",
      printed: "the sum leaves out the agent's own demand",
      meant: "the sum of all demands, as in (76)",
      mend: "the sum in (77)",
    },
  ],
  faults: [
    {
      failure: "penalty-kept",
      claim: "budget-balance-every-step",
      explanation:
        "Theorem 3 balances the budget within capacity. But agents move at once, and the step (15) ignores the penalty of (2), so a run can leave the feasible set. The penalty is then collected and paid to nobody. A smaller ε only enlarges it.",
    },
    {
      failure: "misallocated",
      claim: "stationary-optimal",
      explanation:
        "Once a good is used in full, whoever asks for more pays the penalty. So an allocation can be stationary however badly it is shared out.",
    },
    {
      failure: "optimum-repels",
      claim: "convergence-regular",
      fromOptimum: true,
      explanation:
        "Straying from the mean bid costs the squared gap divided by κ, the sum of all step sizes so far. As κ grows that cost vanishes, while the cross term of (16) still rewards moving one's bid and demand together. A larger γ only postpones this.",
    },
  ],
};

const MEANINGS: Readonly<Record<PresetName, string>> = {
  printed: "the equations as printed in the text audited, misprints and all",
  intended: "what the author evidently meant, with the misprints in (8), (11) and (15) corrected",
  repaired: "the intended mechanism with two changes of ours: the weight 1/θ for 1/κ, and no penalty",
};

function meaningOf(reading: Reading): string {
  const preset = readingName(reading).split("+")[0] as PresetName;
  const changes = SWITCH_NAMES.filter((name) => reading[name] !== READINGS[preset][name]);
  const except = changes.map((name) => describeSwitch(name, reading[name])).join(", and ");
  return except ? `the reading ${preset}, except that ${except}` : MEANINGS[preset];
}

/** The failures that are about where a whole run goes. */
const PLOTTED_FAILURES = [
  "rests-over-capacity",
  "multiplier-above-m",
  "demand-stays-zero",
  "penalty-kept",
  "rests-at-wrong-price",
];

/**
 * The optimum repels under every schedule and every γ. With θ = 1/n a plot ends before anything happens, and with a
 * minimal witness's γ it repels at once. The κ at which it starts to repel goes about as γ², and is put near this one.
 */
const PLOTTED_THRESHOLD = 100;

function illustration({ failure, market, threshold }: Witness): MarketDocument | undefined {
  if (failure !== "optimum-repels") return PLOTTED_FAILURES.includes(failure) ? market : undefined;
  const factor = Math.ceil(Math.sqrt(PLOTTED_THRESHOLD / (threshold?.kappa || PLOTTED_THRESHOLD)));
  const gamma = formatRational(parseRational(market.parameters.gamma).mul(factor));
  return { ...market, parameters: { ...market.parameters, gamma, theta: "n^(-1/10)" } };
}

const remarks = ({ sensitivity, threshold }: Witness): Block[] => [
  ...paragraph(sensitivity && describeSensitivity(sensitivity), "With γ up and ε down by 10³, 10⁶, 10⁹"),
  ...paragraph(threshold && describeThreshold(threshold as unknown as Threshold), "When it shows"),
];

export const presentationOf = (reading: Reading): Presentation => ({
  meaning: meaningOf(reading),
  origin: PAPER,
  beside: ["intended", "repaired"],
  illustration,
  remarks,
  warn: (run, isSmall) => trapsOf(reading, run, isSmall),
});

export const REDESIGNED: Presentation = {
  meaning:
    "a mechanism of ours, and not the author's: its step size is constant, its price anticipates the next bid, and changing a demand has a cost, paid to the others",
  caveat:
    "Its limits can miss the KKT conditions in two ways. If a multiplier is above the highest legal bid, demand rests over capacity. If one agent takes a whole good, the demands are an optimum, but the price can differ from the multiplier.",
};
