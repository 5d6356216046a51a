import { expect, test } from "vitest";
import { HOLDS } from "../src/claims/claim.js";
import { sampleDrawn } from "../src/generators/draw.js";
import { caseFromDocuments } from "../src/input/saved.js";
import { PAPER_CLAIMS } from "../src/paper/claims/index.js";
import { paperMechanism } from "../src/paper/mechanism.js";
import { PRESET_NAMES, READINGS } from "../src/paper/reading.js";
import { isReachable } from "../src/paper/states.js";
import { BUILT_IN_READINGS, findTarget } from "../src/paper/targets.js";
import { describeBreak, describeMend } from "../src/report/causes.js";
import { describeCases } from "../src/report/wording.js";
import { audit } from "../src/search/audit.js";
import { findMend, trialsFor } from "../src/search/mend.js";
import { performerOf } from "../src/search/tasks.js";
import { minimalWitnesses } from "../src/search/witness.js";
import { inlineWorkers, threadWorkers } from "../src/search/workers.js";
import { claimById, intended, targetOf } from "./support/cases.js";
import { CELLS, I, P, R } from "./support/verdicts.js";

// A seed other than that of reports/, so that the verdicts are seen not to depend on it.
const workers = await threadWorkers(2, new URL("../dist/worker.js", import.meta.url));
const report = await audit({ targets: BUILT_IN_READINGS.map(targetOf), seed: 7, workers }).finally(workers.close);
const resultOf = (claim, reading) =>
  report.results.find((result) => result.claim === claim && result.reading === reading);

test.each(CELLS)("$id under $reading", ({ id, reading, claim, verdict }) => {
  const result = resultOf(id, reading);
  expect(result.verdict).toBe(verdict);
  if (verdict === P) expect(result.cases).toBeGreaterThanOrEqual(20);
  const { mechanism, literal } = targetOf(reading);
  for (const witness of minimalWitnesses(result)) {
    const subject = caseFromDocuments(witness, mechanism);
    if (PRESET_NAMES.includes(reading)) expect(isReachable(subject)).toBe(true);
    expect(claim.check(subject, literal)).toMatchObject({ kind: "violated", failure: witness.failure });
    expect(subject.market.agents.length).toBeLessThanOrEqual(5);
  }
  if (verdict === R) expect(result.worstCase).toBeDefined();
});

test.each([
  ["budget-balance", "printed", "misprint", ["average=others"]],
  ["budget-balance-every-step", "intended", "fault of the mechanism", ["penalty=waived"]],
  ["rebate-independence", "intended", "missing hypothesis", ["outside its good"]],
  ["marginal-price", "intended", "fault of the mechanism", ["penalty=waived", "inequality"]],
  ["lemma-6", "intended", "misprint", ["κ^(t)"]],
  ["convergence-regular", "intended", "fault of the mechanism", ["weight=theta", "whole good"]],
  ["convergence-regular", "repaired", "missing hypothesis", ["whole good"]],
  ["limit-kkt", "repaired", "missing hypothesis", ["opening bids", "below M", "whole good"]],
  ["allocation-converges", "repaired", "missing hypothesis", ["opening bids", "strictly concave"]],
  ["convergence", "repaired", "missing hypothesis", ["opening bids", "below M", "strictly concave", "whole good"]],
  ["equation-33", "intended", "slip in a proof", ["common bid"]],
  ["equation-70", "intended", "misprint", ["θ is read for κ"]],
  ["lemma-8", "intended", "fault of the mechanism", ["weight=theta"]],
  ["equation-62", "intended", "fault of the mechanism", ["weight=theta"]],
  ["equation-77", "intended", "misprint", ["own demand"]],
  ["stationary-limit", "intended", "fault of the mechanism", ["weight=theta", "outside its good"]],
  ["stationary-limit", "repaired", "missing hypothesis", ["outside its good"]],
])("%s under %s is put down to a %s", (claim, reading, cause, changes) => {
  expect(resultOf(claim, reading).mend).toMatchObject({
    cause,
    smallest: expect.arrayContaining([changes.map((text) => expect.stringContaining(text))]),
  });
});

test("a claim that no case could refute does not pass, and is no mend, unless it is proved", async () => {
  const target = targetOf("intended");
  const gated = {
    ...claimById("lemma-7"),
    irrefutable: ({ reading }) => (reading.weight === "theta" ? "of a gate" : undefined),
  };
  const mendOf = (claim) => findMend(claim, target.mends, trialsFor(claim.cases, 1), 20);
  const unproved = { ...gated, prove: undefined };
  expect(mendOf(gated).smallest).toEqual([[expect.stringContaining("weight=theta")]]);
  expect(describeMend(mendOf(unproved))).toMatch(/weight=theta.*no mend.*of a gate/);

  const targets = [{ ...targetOf("repaired"), claims: [{ ...unproved, check: () => HOLDS }] }];
  const { results } = await audit({
    targets,
    seed: 1,
    runs: 20,
    workers: inlineWorkers(performerOf(() => targets[0])),
  });
  expect(results[0]).toMatchObject({ verdict: I, cases: 20 });
  expect(describeCases(results[0])).toContain("No case could have refuted it");
});

test("a set is no mend if a counterexample that is met later sinks it", () => {
  // Only the trial of "b" draws the case that both "a" and "b" fail on.
  const claim = { failures: {}, check: (subject) => (subject === "fine" ? HOLDS : { kind: "violated" }) };
  const mends = {
    alterations: ["a", "b"].map((id) => ({ id, text: id, kind: "redesign" })),
    altered: (ids) => ids.join(""),
  };
  const spared = {
    ...claim,
    check: (subject, name) => ((subject === "early" && name) || name === "ab" ? HOLDS : claim.check(subject)),
  };
  const trials = (mechanism) => ({ mechanism, caseAt: () => ({ "": "early", b: "late" })[mechanism] ?? "fine" });
  expect(findMend(spared, mends, trials, 20).smallest).toEqual([["a", "b"]]);
});

test.each(["equation-56", "equation-57"])("%s is a slip that no index and no weight mends", (claim) => {
  for (const reading of PRESET_NAMES)
    expect(resultOf(claim, reading).mend).toMatchObject({ cause: "slip in a proof", smallest: [] });
  expect(resultOf(claim, "repaired").counterexample.observed).toContain("no index mends this");
});

test("a finding is filed by the counterexample that it shows", () => {
  const { counterexample, mend } = resultOf("limit-kkt", "printed");
  expect(counterexample.failure).toBe("demand-stays-zero");
  expect(mend).toMatchObject({
    cause: "misprint",
    // The other misprints change which cases are drawn, but mend nothing here.
    smallest: [
      ["utility=chosen", "weight=theta", "opening bids", "below M", "whole good"].map((text) =>
        expect.stringContaining(text),
      ),
    ],
    behindMisprint: { changes: [expect.stringContaining("utility=chosen")], cause: "missing hypothesis" },
  });
  expect(resultOf("marginal-price", "printed").mend.cause).toBe("fault of the mechanism");
});

test("the witness against Lemma 8 has γ far above M, and says how it was fitted", () => {
  const { market, observed } = resultOf("lemma-8", "intended").counterexample;
  const { gamma, maxPrice } = caseFromDocuments(resultOf("lemma-8", "intended").counterexample, intended).market
    .parameters;
  expect(gamma.gte(maxPrice.mul(100))).toBe(true);
  expect(observed).toContain(`θ = ${market.parameters.theta}`);
  expect(observed).toContain("fitted to its cycle");
});

test("the mechanism is not blamed where hypotheses alone remove every counterexample", () => {
  expect(resultOf("limit-kkt", "intended").mend).toMatchObject({
    cause: "missing hypothesis",
    unsupported: [
      expect.stringContaining("opening bids"),
      expect.stringContaining("below M"),
      expect.stringContaining("whole good"),
    ],
  });
});

test.each(PRESET_NAMES)("under %s, the witness against (75) and (76) is strictly concave", (reading) => {
  const terms = resultOf("limit-kkt", reading).counterexample.market.agents.flatMap(({ utility }) =>
    Object.values(utility),
  );
  expect(terms.every(({ family, b }) => family === "quadratic" && Number(b) > 0)).toBe(true);
});

test("the penalty grows as 1/ε, and the gain from leaving the optimum fades as 1/γ² without ever going", () => {
  expect(resultOf("budget-balance-every-step", "intended").counterexample.sensitivity).toMatchObject({
    trend: "grows",
    exponent: 1,
  });
  expect(resultOf("convergence-regular", "intended").counterexample.sensitivity).toMatchObject({
    trend: "fades",
    exponent: -2,
  });
  expect(resultOf("limit-kkt", "intended").counterexample.sensitivity.trend).toBe("stays");
});

test("the first failing step of each proof is named", () => {
  expect(describeBreak(report, resultOf("budget-balance", "printed"))).toContain("(38)");
  expect(describeBreak(report, resultOf("budget-balance", "intended"))).toBeUndefined();
  expect(describeBreak(report, resultOf("theorem-2", "intended"))).toContain("(33)");
  expect(describeBreak(report, resultOf("convergence", "intended"))).toMatch(/Lemma 6.*misprint.*\(56\).*\(57\)/);
});

test("the cases decided cover what breaks mechanisms", () => {
  const wanted = [
    "three-agent good",
    "one recipient of several Q",
    "capacity zero",
    "exactly at capacity",
    "spare capacity",
    "demand at zero",
    "bid at 0",
    "bid at M",
    "linear utility",
    "coupled utility",
    "tied bids",
    "small scale",
    "large scale",
    "small κ",
    "huge κ",
    "unequal w",
    "nine agents or more",
  ];
  for (const claim of ["budget-balance", "individual-rationality"])
    expect(Object.keys(resultOf(claim, "intended").classes)).toEqual(expect.arrayContaining(wanted));
  expect(Object.keys(resultOf("convergence", "intended").classes)).toEqual(
    expect.arrayContaining(["corner optimum", "tied utilities"]),
  );
});

test("too few cases are no pass", async () => {
  const { results } = await audit({
    claims: ["lemma-6"],
    targets: [targetOf("repaired")],
    seed: 1,
    runs: 10,
    workers: inlineWorkers(performerOf(findTarget)),
  });
  expect(results[0].verdict).toBe(I);
});

test.each([...new Set(PAPER_CLAIMS.map(({ cases }) => cases))].map((source) => [source.id, source]))(
  "every case of %s is a state that some history produces",
  (_, source) => {
    for (const reading of Object.values(READINGS)) {
      for (const { value } of sampleDrawn((draw) => source.draw(draw, paperMechanism(reading)), 3, 150)) {
        const { agents, goods } = value.market;
        expect(isReachable(value) && agents.length <= 12 && goods.length <= 4).toBe(true);
        expect(
          goods.every(({ members }) => members.length >= 3) && agents.every((agent) => agent.goods.length > 0),
        ).toBe(true);
      }
    }
  },
);
