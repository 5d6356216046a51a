/** A property that cannot fail shows nothing. Each claim that survives is run here against a mechanism with a fault. */

import { expect, test } from "vitest";
import { builderOf, checkCase } from "../src/claims/claim.js";
import { subsidy } from "../src/paper/equations.js";
import { literalMechanism } from "../src/paper/mechanism.js";
import { READINGS } from "../src/paper/reading.js";
import { drawBatch } from "../src/search/batch.js";
import { claimById, repaired, targetOf } from "./support/cases.js";
import { edit, FAULTS, flipped, literally, rebateTerm } from "./support/faults.js";
import { CELLS, P, R } from "./support/verdicts.js";

const SURVIVORS = CELLS.filter(({ verdict }) => verdict !== R);
const PLANTED = FAULTS.flatMap(([fault, ids, readings, plant]) =>
  readings.flatMap((reading) => {
    const cells = SURVIVORS.filter((cell) => cell.reading === reading && ids.includes(cell.id));
    const mechanism = cells.length > 0 && plant(targetOf(reading).mechanism);
    return cells.map((cell) => ({ ...cell, fault, mechanism }));
  }),
);

test("every cell of the default audit that is not refuted has a planted fault", () => {
  const named = (cells) => new Set(cells.map(({ id, reading }) => `${id} under ${reading}`));
  expect(named(PLANTED)).toEqual(named(SURVIVORS));
});

/** The audit's cases, drawn as they are needed. */
function* casesOf({ cases: source }, mechanism) {
  for (let batch = 0; batch * source.batch < Math.max(source.runs, 1000); batch++)
    for (const { value } of Array.from(
      drawBatch(source, builderOf(source, mechanism), { seed: 1, batch, size: source.batch }),
      (build) => build(),
    ))
      yield value;
}

function isRefuted(claim, mechanism) {
  for (const subject of casesOf(claim, mechanism))
    if (checkCase(claim, subject, mechanism, true).kind === "violated") return true;
  return false;
}

test.each(PLANTED)("$id under $reading fails on $fault", ({ claim, verdict, mechanism }) => {
  // Only a proof can stand for a claim that no case could refute.
  const irrefutable = claim.irrefutable?.(mechanism);
  if (verdict === P || irrefutable)
    expect(
      claim
        .prove(mechanism)
        .steps.map(({ status }) => status)
        .join(),
    ).toMatch(/failed|inapplicable/);
  if (!irrefutable) expect(isRefuted(claim, mechanism)).toBe(true);
});

const faulty = (equations) => literally(equations)(repaired);
const flippedRebate = (at) => rebateTerm(at, flipped)(repaired);
const edited = (change) => edit(change)(repaired);
const remembering = (next) => edited(() => ({ memory: { w: { start: "p[i]", next } } }));

const runs = casesOf(claimById("lemma-7"), repaired);
const someRuns = Array.from({ length: 12 }, () => runs.next().value);

test.each([
  ["lemma-7", "bids that flee the mean", edited(() => ({ step: "unitPrice[i]*y + (q - M + meanBid)^2" }))],
  ["lemma-8", "averages that never move", remembering("w[i]")],
])("long runs stop supporting %s on %s", (id, _, mechanism) => {
  const inFavour = (each) => someRuns.filter((subject) => claimById(id).scout(subject, each).kind === "holds").length;
  expect(inFavour(repaired)).toBeGreaterThan(6);
  expect(inFavour(mechanism)).toBeLessThan(2);
});

const failedSteps = (id, mechanism) =>
  claimById(id)
    .prove(mechanism)
    .steps.filter(({ status }) => status === "failed" || status === "inapplicable")
    .map(({ statement }) => statement);

test.each([0, 1, 2, 3, 4, 5, 6, 7, 8])(
  "a wrong sign in term %i of (11), counting from 0, breaks the proof for every N",
  (at) => {
    expect(failedSteps("budget-balance", flippedRebate(at))).toEqual([expect.stringContaining("Every N ≥ 4")]);
    // φ2 and φ4 are charges. Turned into payments, they leave each agent better off still.
    expect(failedSteps("individual-rationality", flippedRebate(at))).toHaveLength([1, 3].includes(at) ? 0 : 1);
  },
);

test("a wrong sign in Q breaks the proof for three agents", () => {
  expect(failedSteps("budget-balance", faulty({ subsidy: (g) => g.field.neg(subsidy(g)) }))).toEqual([
    expect.stringContaining("N = 3"),
  ]);
});

test("as printed, the proof shows its remainder", () => {
  const [step] = claimById("equation-38").prove(literalMechanism(READINGS.printed)).steps;
  // Σ w_i·x_i − (Σx·Σw − Σ w_i·x_i)/(N − 1)
  expect(step.remainder).toBe("(N·Σ(w*x) − Σw·Σx) / ((N−1))");
});

test("where the penalty is charged, it alone breaks the proof for every step", () => {
  expect(failedSteps("budget-balance-every-step", literalMechanism(READINGS.intended))).toEqual(
    new Array(4).fill(expect.stringContaining("penalt")),
  );
});
