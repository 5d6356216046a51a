/** A certificate speaks of an infinite run. Here each condition is seen to be needed, and the run to bear it out. */
import { expect, test } from "vitest";
import { claimById } from "../src/claims/index.js";
import { caseAtStart } from "../src/generators/runs.js";
import { fastMechanism } from "../src/mechanism/mechanism.js";
import { READINGS } from "../src/mechanism/reading.js";
import { fourAgents, startOf } from "./support/cases.js";

const lemma7 = claimById("lemma-7");
const intended = fastMechanism(READINGS.intended);
const opening = (bid, parameters) => caseAtStart(fourAgents(parameters, { p: startOf(bid, bid, bid, bid) }));

/** The left side of (48) for the first agent, at step n of a run in doubles. */
function jumpRatio({ market }, mechanism, n) {
  const scout = mechanism.scout(market);
  let sum = 0;
  while (scout.state().n < n) {
    const meanBid = scout.state().p[0].reduce((a, b) => a + b) / 4;
    scout.advance(1);
    sum += (scout.state().p[0][0] - meanBid) ** 2;
  }
  return sum / scout.state().kappa;
}

test.each([10, 1000, 1e9])("Lemma 7 is refuted on the worked example with γ = %d", (gamma) => {
  expect(lemma7.check(opening(1, { gamma }), intended)).toMatchObject({ failure: "bids-keep-jumping" });
});

test("where it is refuted the ratio grows as n/κ, and with the weight 1/θ it falls", () => {
  const subject = opening(1, { gamma: 10, theta: "10/sqrt(n)" });
  const growth = (mechanism) => jumpRatio(subject, mechanism, 40_000) / jumpRatio(subject, mechanism, 10_000);
  expect(growth(intended)).toBeCloseTo(2, 0);
  const repaired = fastMechanism(READINGS.repaired);
  expect(growth(repaired)).toBeLessThan(1);
  expect(lemma7.check(subject, repaired).kind).toBe("undecided");
});

test.each([
  ["zero opening bids", opening(0)],
  ["bids at an M below λ", opening(1, { maxPrice: 1, theta: "1/n" })],
])("with %s the bids come to rest, and there is no certificate", (_, subject) => {
  expect(jumpRatio(subject, intended, 1000)).toBeLessThan(jumpRatio(subject, intended, 100) + 1e-12);
  expect(lemma7.check(subject, intended).kind).toBe("undecided");
});
