/** The three questions that users bring, each answered from a report's results. */

import type { ClaimResult, Report } from "../search/result.js";
import { minimalWitnesses } from "../search/witness.js";
import { type Answer, anchorOf } from "./blocks.js";
import type { Audited, Subject } from "./presentation.js";
import { counted, resultFor, sentences } from "./wording.js";

interface Question {
  readonly question: string;
  readonly claim: string;
  readonly scope: string;
  /** The answer if the claim is refuted, and the nearby one proved. */
  readonly partly?: string;
  /** A neighbouring claim, whose verdict says how far the answer reaches, with the words for its holding and failing. */
  readonly nearby?: { readonly claim: string; readonly holds: string; readonly fails: string };
}

const QUESTIONS: readonly Question[] = [
  {
    question: "Is the budget balanced at every step?",
    claim: "budget-balance-every-step",
    scope: "The taxes sum to zero at every step of a run.",
    nearby: {
      claim: "budget-balance",
      holds: "While demand is within capacity, the taxes sum to zero",
      fails: "The taxes can fail to balance even within capacity",
    },
  },
  {
    question: "Is taking part individually rational?",
    claim: "individual-rationality",
    scope: "At a stationary profile, nobody is worse off than by staying out.",
  },
  {
    question: "Do limits satisfy the KKT conditions?",
    claim: "limit-kkt",
    partly: "No, not in every market.",
    scope: "Wherever a run settles, it has reached the optimum.",
    nearby: {
      claim: "allocation-converges",
      holds: "If every good has a multiplier below the highest legal bid, demands tend to an optimum",
      fails: "Even where the highest legal bid is high enough, demands need not tend to an optimum",
    },
  },
];

const SHORT = {
  proved: "Yes, proved.",
  unrefuted: "Yes in every case tried.",
  refuted: "No.",
  inconclusive: "Undecided.",
};

const causeOf = ({ mend }: ClaimResult): string => (mend && mend.cause !== "undetermined" ? ` (a ${mend.cause})` : "");

function evidenceOf(result: ClaimResult, scope: string): string {
  if (result.verdict === "proved") return `${scope}${result.proof ? ` Scope: ${result.proof.scope}.` : ""}`;
  if (result.verdict === "unrefuted")
    return `No counterexample in ${counted(result.cases, "case")}, which is not a proof.`;
  if (result.verdict === "inconclusive") return `${counted(result.cases, "case")} decided, and no proof is complete.`;
  const [first, second] = minimalWitnesses(result).map(({ title }) => title);
  return `In one market, ${first}${second ? `; in another, ${second}` : ""}${causeOf(result)}.`;
}

function reachOf(near: ClaimResult, { holds, fails }: { holds: string; fails: string }): string {
  if (near.verdict === "proved") return `${holds} (proved).`;
  if (near.verdict === "unrefuted") return `${holds} in all ${counted(near.cases, "case")} tried.`;
  return near.verdict === "refuted" ? `${fails}${causeOf(near)}.` : "";
}

function answerTo({ question, claim, scope, partly, nearby }: Question, report: Report, reading: string): Answer {
  const result = resultFor(report, claim, reading);
  const near = nearby && resultFor(report, nearby.claim, reading);
  const reach = near && (near.verdict !== "proved" || result?.verdict !== "proved") && reachOf(near, nearby);
  const isPartly = result?.verdict === "refuted" && near?.verdict === "proved";
  const shown = result ?? near;
  const evidence = result && evidenceOf(result, scope);
  return {
    question,
    verdict: result?.verdict,
    short: !result ? "Not audited here." : (isPartly && partly) || SHORT[result.verdict],
    detail: isPartly && partly ? sentences(reach, evidence?.replace(/^In/, "But in")) : sentences(evidence, reach),
    anchor: shown && anchorOf(shown),
  };
}

export const answersOf = (report: Report, reading: string): Answer[] =>
  QUESTIONS.map((question) => answerTo(question, report, reading));

/** Those that get their own answers: the lead, and every mechanism that is not another reading of the same text. */
export const answeredIn = ({ subjects, lead }: Audited): Subject[] =>
  lead ? [lead, ...subjects.filter((subject) => subject !== lead && !subject.origin)] : [];

/** Whether the budget, individual rationality and convergence to an optimum are all proved. */
export const keepsPromises = (report: Report, reading: string): boolean =>
  ["budget-balance-every-step", "individual-rationality", "allocation-converges"].every(
    (claim) => resultFor(report, claim, reading)?.verdict === "proved",
  );

export const nameOf = ({ reading, origin }: Subject): string =>
  origin ? `${origin.name}, under the reading ${reading}` : `the mechanism ${reading}`;
