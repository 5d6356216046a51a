import { compile } from "../../arithmetic/expression.js";
import { ifExact } from "../../arithmetic/field.js";
import { type Interval, intervals, point } from "../../arithmetic/interval.js";
import { formatBriefly } from "../../arithmetic/number-text.js";
import { powerOfTen, type Rational } from "../../arithmetic/rational.js";
import { type Claim, HOLDS, type Outcome, type Proof, undecided, violated } from "../../claims/claim.js";
import { condition, decisive } from "../../claims/proofs/steps.js";
import { SHORT_RUNS } from "../../claims/support/sources.js";
import { derivation } from "../../claims/support/work.js";
import type { Case } from "../../market/state.js";
import { restated } from "../hypotheses.js";
import type { PaperMechanism } from "../mechanism.js";

const FAR_STEP = point(powerOfTen(60));

const thetaAt = ({ market }: Case, n: Interval): Interval =>
  compile(intervals, market.parameters.theta.expression)([n]);
const boundOf = (subject: Case): Rational => thetaAt(subject, intervals.one).low.div(1000);

const thetaFalls = (subject: Case): Outcome =>
  ifExact(() => thetaAt(subject, FAR_STEP).high.lt(boundOf(subject)))
    ? HOLDS
    : undecided("θ was not seen below the bound");

const RESTATES_3 = "with θ for κ it only restates (3)";

function proveFalling({ definition }: PaperMechanism, readsTheta = true): Proof {
  const statement = "What must fall is θ, and the mechanism's schedule is that of (3), in which θ tends to zero";
  return {
    scope: "every schedule",
    steps: [decisive(condition(statement, readsTheta && definition.schedule === "falling"))],
  };
}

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
    restated("theta-for-kappa", "misprint", "θ is read for κ", {
      check: thetaFalls,
      irrefutable: () => RESTATES_3,
      prove: proveFalling,
    }),
  ],
  cases: SHORT_RUNS,
  check: (subject, { reading }) => {
    if (reading.weight === "theta") return thetaFalls(subject);
    const [first, bound] = [thetaAt(subject, intervals.one).low, boundOf(subject)];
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
  prove: (mechanism) => proveFalling(mechanism, mechanism.reading.weight === "theta"),
};
