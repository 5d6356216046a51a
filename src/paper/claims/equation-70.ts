import { compile } from "../../arithmetic/expression.js";
import { ifExact } from "../../arithmetic/field.js";
import { intervals, point } from "../../arithmetic/interval.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { powerOfTen, type Rational } from "../../arithmetic/rational.js";
import { type Claim, HOLDS, type Outcome, type Proof, undecided, violated } from "../../claims/claim.js";
import { SHORT_RUNS } from "../../claims/support/sources.js";
import { derivation } from "../../claims/support/work.js";
import type { Market } from "../../market/market.js";
import type { Case } from "../../market/state.js";
import type { PaperMechanism } from "../mechanism.js";

const FAR_STEP = point(powerOfTen(60));

const boundOf = ({ parameters }: Market): { first: Rational; bound: Rational; far: () => Rational } => {
  const theta = compile(intervals, parameters.theta.expression);
  const first = theta([intervals.one]).low;
  return { first, bound: first.div(1000), far: () => theta([FAR_STEP]).high };
};

function thetaFalls({ market }: Case): Outcome {
  const { bound, far } = boundOf(market);
  return ifExact(() => far().lt(bound)) ? HOLDS : undecided("θ was not seen below the bound");
}

const RESTATES_3 = "with θ for κ it only restates (3)";

const proofBy =
  (readsTheta: (mechanism: PaperMechanism) => boolean) =>
  (mechanism: PaperMechanism): Proof => ({
    scope: "every schedule",
    steps: [
      {
        statement: "What must fall is θ, and the mechanism's schedule is that of (3), in which θ tends to zero",
        status: readsTheta(mechanism) && mechanism.definition.schedule === "falling" ? "checked" : "failed",
      },
    ],
  });

export const equation70: Claim<PaperMechanism> = {
  id: "equation-70",
  source: "(70), in the proof of Lemma 8",
  statement: "κ falls below any positive bound",
  tex: String.raw`\exists\, n: \quad \kappa^{(n)} < \frac{\epsilon}{2\Lambda_1}`,
  hypotheses:
    "Any schedule that meets (3), with a thousandth of θ^(1) for the bound. Where the weight is 1/θ, κ is read as θ.",
  role: "step",
  failures: { "kappa-grows": "κ only grows" },
  // With θ in (65) as well, Lemma 8 does follow from Lemma 7.
  amendments: [
    {
      id: "theta-for-kappa",
      text: "θ is read for κ",
      kind: "misprint",
      apply: (claim) => ({ ...claim, check: thetaFalls, irrefutable: () => RESTATES_3, prove: proofBy(() => true) }),
    },
  ],
  cases: SHORT_RUNS,
  check: (subject, { reading }) => {
    if (reading.weight === "theta") return thetaFalls(subject);
    const { first, bound } = boundOf(subject.market);
    return violated("kappa-grows", first.sub(bound), () => ({
      sentence: `By (3), κ starts at ${formatBriefly(first)} and gains a positive θ at every step, so it is never below ${formatBriefly(bound)}.`,
      work: [
        derivation("The least value of κ", [
          ["bound ε/(2Λ₁)", bound],
          ["κ at step 1, and so at least at every step", first],
        ]),
      ],
      python:
        'require(WEIGHT == "kappa" and state["kappa"] > state["theta"] / 1000 > 0, "kappa starts above the bound, and (3) only adds positive terms to it")',
    }));
  },
  irrefutable: ({ reading }) => (reading.weight === "theta" ? RESTATES_3 : undefined),
  prove: proofBy(({ reading }) => reading.weight === "theta"),
};
