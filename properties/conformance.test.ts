import { describe, expect, test } from "vitest";
import * as example from "../fixtures/implementations/mechanism.js";
import { localCandidate } from "../src/conformance/candidate.js";
import { check, questionsOf } from "../src/conformance/check.js";
import { CONFORMS_STEP, CONFORMS_TAXES } from "../src/conformance/probes.js";
import { isFairToAsk } from "../src/conformance/questions.js";
import { vectorsOf } from "../src/conformance/vectors.js";
import { assertConforms } from "../src/index.js";
import { FAMILY_NAMES } from "../src/market/families.js";
import { catalogueFor } from "../src/paper/mistakes/catalogue.js";
import { READINGS } from "../src/paper/reading.js";
import { minimalWitnesses } from "../src/search/witness.js";
import { exact } from "./support/cases.js";
import { mistaken } from "./support/mistaken.js";

const reading = READINGS.intended;
const SEEDS = Array.from({ length: 20 }, (_, at) => at + 1);
const known = (op, id) => catalogueFor(op, reading).find((mistake) => mistake.id === id);

async function faultsOf(implementation, options = {}) {
  const { report } = await check({
    candidate: localCandidate(implementation),
    reading,
    exact: false,
    seed: 1,
    runs: 120,
    ...options,
  });
  return report.results.flatMap(minimalWitnesses);
}

describe.each([CONFORMS_TAXES, CONFORMS_STEP].map((probe) => [probe.ops[0], probe]))(
  "the catalogue for %s",
  (op, probe) => {
    // The very cases that `check` asks by default, tried until the first that shows the mistake.
    const questions = SEEDS.map((seed) => [...questionsOf(probe, reading, FAMILY_NAMES, seed, probe.runs)]);

    test("is asked only what doubles can get right", () => {
      expect(questions[0].every((subject) => isFairToAsk(subject, reading, FAMILY_NAMES))).toBe(true);
    });

    test.each(catalogueFor(op, reading).map((mistake) => [mistake.id, mistake]))(
      "%s is caught from each of 20 seeds",
      async (_, mistake) => {
        const trial = { candidate: localCandidate(mistaken([mistake])), reading, exact: false };
        const catches = async (cases) => {
          for (const subject of cases) {
            const { fault } = await probe.test(trial, subject);
            if (fault) return !fault.kind.startsWith("error");
          }
          return false;
        };
        for (const [at, cases] of questions.entries()) expect(await catches(cases), `seed ${SEEDS[at]}`).toBe(true);
      },
    );
  },
);

test.each(["printed", "intended", "repaired"])(
  "the TypeScript example, in plain doubles, passes under %s",
  async (name) => {
    for (const seed of [1, 2, 3])
      await expect(assertConforms(example, { reading: name, seed })).resolves.toBeUndefined();
  },
);

test("another choice among tied maximisers passes", async () => {
  let ties = 0;
  const step = (request) => {
    const reply = example.step(request);
    for (const { name, capacity } of request.market.goods) {
      const members = request.market.agents.filter(({ goods }) => goods.includes(name));
      // Under "printed", an agent whose w is zero pays nothing and values nothing.
      for (const agent of members.filter((each) => request.state.w[each.name][name] === "0")) {
        reply.x[agent.name][name] = capacity;
        ties++;
      }
    }
    return reply;
  };
  expect(await faultsOf({ step, families: example.families }, { reading: READINGS.printed })).toEqual([]);
  expect(ties).toBeGreaterThan(20);
});

describe("the diagnosis", () => {
  test("names another reading, from an implementation that shares no code with the catalogue", async () => {
    const [fault, ...others] = await faultsOf({
      taxes: (request) => example.taxes({ ...request, reading: "printed" }),
    });
    expect(others).toEqual([]);
    expect(fault.diagnosis).toContain("(8) averages the agent's own w");
    expect(fault.market.agents).toHaveLength(3);
    expect(fault.work[1].rows.map(([term]) => term)).toContain("cross term");
  });

  test.each([
    ["taxes", ["rebate-sign-7", "penalty-at-capacity", "subsidy-omitted"]],
    ["taxes", ["cross-sign", "rebate-omits-3"]],
    ["step", ["bid-above-m", "average-with-old-theta"]],
  ])("reports the faults in %s apart: %j", async (op, ids) => {
    const faults = await faultsOf({ [op]: mistaken(ids.map((id) => known(op, id)))[op] });
    expect(faults.map(({ failure }) => failure).sort()).toEqual(ids.toSorted());
  });

  test("minimises a mistake that is not in the catalogue, and invents no cause", async () => {
    const taxes = (request) => {
      const reply = example.taxes(request);
      if (request.market.agents.length >= 7) reply.taxes[request.market.agents[0].name] *= 1.000001;
      return reply;
    };
    const faults = await faultsOf({ taxes });
    expect(
      faults.map(({ failure, diagnosis, market }) => [failure, diagnosis, market.agents.length, market.goods.length]),
    ).toEqual([["wrong-taxes", undefined, 7, 1]]);
  });
});

test("--exact allows doubles no rounding", async () => {
  expect((await faultsOf({ taxes: example.taxes }, { exact: true })).map(({ failure }) => failure)).toEqual([
    "inexact",
  ]);
});

test("a changed mechanism is judged on its own budget, not on conformance", async () => {
  const doubled = (request) => ({
    taxes: Object.fromEntries(Object.entries(example.taxes(request).taxes).map(([agent, tax]) => [agent, 2 * tax])),
  });
  const variant = { ...example, taxes: doubled };
  await expect(assertConforms(variant, { runs: 40 })).rejects.toThrow(/should be .* and is/);
  await expect(assertConforms(variant, { claims: ["budget-balance"] })).resolves.toBeUndefined();
  await expect(
    assertConforms(variant, { claims: ["budget-balance-every-step"], reading: "repaired" }),
  ).resolves.toBeUndefined();
  await expect(assertConforms(variant, { claims: ["budget-balance-every-step"] })).rejects.toThrow(
    "with demand over capacity",
  );
});

test("the library refuses what would check nothing", async () => {
  await expect(assertConforms({})).rejects.toThrow("neither");
  await expect(assertConforms(example, { runs: 0 })).rejects.toThrow("at least 1");
});

test("vectors have ids from their content, and plain doubles meet their tolerances", () => {
  const vectors = [...vectorsOf(reading, example.families, 1, 60)];
  expect(new Set(vectors.map(({ id }) => id)).size).toBe(120);
  expect([...vectorsOf(reading, example.families, 1, 3)][0].id).toBe(vectors[0].id);
  const worst = (ours, theirs) =>
    typeof ours === "object"
      ? Math.max(...Object.keys(ours).map((key) => worst(ours[key], theirs[key])))
      : Math.abs(exact(ours).valueOf() - theirs);
  for (const { request, reply, tolerance } of vectors)
    expect(worst(reply, (request.op === "step" ? example.step : example.taxes)(request))).toBeLessThanOrEqual(
      tolerance,
    );
});
