import { describe, expect, test } from "vitest";
import * as example from "../fixtures/implementations/mechanism.js";
import { DEFAULT_FAMILIES, localCandidate } from "../src/conformance/candidate.js";
import { check, questionsOf } from "../src/conformance/check.js";
import { checkTrace } from "../src/conformance/check-trace.js";
import { whyNoReply } from "../src/conformance/habits.js";
import { summandsOf } from "../src/conformance/mistakes/edits.js";
import { answerLine } from "../src/conformance/oracle.js";
import { CONFORMS_STEP, CONFORMS_TAXES } from "../src/conformance/probes.js";
import { requestOf } from "../src/conformance/requests.js";
import { vectorsOf } from "../src/conformance/vectors.js";
import { assertConforms } from "../src/index.js";
import { caseFromDocuments } from "../src/input/saved.js";
import { readTrace } from "../src/input/trace.js";
import { placedBlocks } from "../src/market/market.js";
import { mechanismOf } from "../src/mechanism/mechanism.js";
import { referenceFor } from "../src/paper/mistakes/catalogue.js";
import { minimalWitnesses } from "../src/search/witness.js";
import { exact, targetOf } from "./support/cases.js";
import { scratchFile } from "./support/cli.js";
import { mistaken, NUMERICAL } from "./support/mistaken.js";

const referenceOf = (reading) => referenceFor(targetOf(reading).mechanism);
const reference = referenceOf("intended");
const { mechanism } = reference;
const catalogue = (op) => [...reference.mistakes[op], ...NUMERICAL[op]];
const making = (op, ...ids) => ({
  [op]: mistaken(
    mechanism,
    catalogue(op).filter(({ id }) => ids.includes(id)),
  )[op],
});

function questions(probe, seed, change = {}, count = probe.runs) {
  const source = questionsOf(probe, { mechanism, families: DEFAULT_FAMILIES, allowance: {}, ...change }, seed);
  return Array.from({ length: count }, () => source.next().value);
}

const reportOf = async (implementation, options = {}) =>
  (
    await check({
      candidate: localCandidate(implementation),
      reference,
      allowance: {},
      seed: 1,
      runs: 50,
      maxSize: 18,
      ...options,
    })
  ).report;
const faultsOf = async (implementation, options) =>
  (await reportOf(implementation, options)).results.flatMap(minimalWitnesses);
const causesOf = async (implementation, options) => (await faultsOf(implementation, options)).map(({ cause }) => cause);

const mapLeaves = (value, change) =>
  typeof value === "object"
    ? Object.fromEntries(Object.entries(value).map(([key, part]) => [key, mapLeaves(part, change)]))
    : change(value);
/** The example, with each number of its replies changed. */
const writing = (change) => ({
  families: example.families,
  taxes: (request) => mapLeaves(example.taxes(request), change),
  step: (request) => mapLeaves(example.step(request), change),
});

/** docs/implementers.md gives the score for SEEDS=20. */
const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 1) }, (_, at) => at + 1);

describe.each([
  ["by default", {}, []],
  ["at a tolerance of 1e-4", { tolerance: 1e-4 }, ["single-precision"]],
])("the catalogue, %s", (_, allowance, smaller) => {
  test.each([CONFORMS_TAXES, CONFORMS_STEP].map((probe) => [probe.ops[0], probe]))(
    "is caught for %s from each seed",
    async (op, probe) => {
      const missed = [];
      const trials = catalogue(op).map((mistake) => [mistake.id, localCandidate(mistaken(mechanism, [mistake]))]);
      for (const seed of SEEDS) {
        // The very cases that `check` asks, tried until the first that shows the mistake.
        const cases = questions(probe, seed, { allowance });
        for (const [id, candidate] of trials.filter(([name]) => !smaller.includes(name))) {
          let fault = null;
          for (const subject of cases) fault ??= (await probe.test({ candidate, reference, allowance }, subject)).fault;
          if (!fault || fault.kind.startsWith("error")) missed.push(`${id} from seed ${seed}`);
        }
      }
      expect(missed).toEqual([]);
    },
    60_000 * SEEDS.length,
  );
});

test("the catalogue has the size that the guide gives", () => {
  expect(new Set([...catalogue("taxes"), ...catalogue("step")].map(({ id }) => id)).size).toBe(91);
});

describe("the questions", () => {
  const sent = (cases) => cases.map((subject) => requestOf("step", "intended", subject));
  const requests = sent(questions(CONFORMS_STEP, 1));
  const terms = requests.flatMap(({ market }) => market.agents.flatMap(({ utility }) => Object.values(utility)));
  const names = requests.flatMap(({ market }) => [...market.agents, ...market.goods].map(({ name }) => name));

  test("reach each edge of each family in docs/markets.md", () => {
    const kindOf = (text) =>
      text === undefined ? "none" : Number(text) < 0 ? "negative" : ["0", "1"].includes(text) ? text : "other";
    const reached = new Set(
      terms.flatMap(({ family, a, b }) => [`${family} a ${kindOf(a)}`, `${family} b ${kindOf(b)}`]),
    );
    const edges = [
      ...DEFAULT_FAMILIES.map((family) => `${family} a 0`),
      ...["linear", "quadratic"].map((family) => `${family} a negative`),
      ...["quadratic", "log", "exponential", "isoelastic"].map((family) => `${family} b 0`),
      ...["power", "isoelastic"].map((family) => `${family} b 1`),
    ];
    expect(edges.filter((edge) => !reached.has(edge))).toEqual([]);
    const exponents = (name) => terms.filter(({ family }) => family === name).map(({ b }) => Number(b));
    expect(new Set(exponents("power").map((b) => Math.floor(5 * b))).size).toBe(6);
    expect(new Set(exponents("isoelastic").map(Math.floor)).size).toBeGreaterThan(8);
  });

  test.each([
    ["gamma", ({ market }) => market.parameters.gamma, 1e-2, 1e8],
    ["epsilon", ({ market }) => market.parameters.epsilon, 1e-12, 0.9],
    ["maxPrice", ({ market }) => market.parameters.maxPrice, 1e-7, 1e9],
    ["a capacity", ({ market }) => market.goods[0].capacity, 0, 1e9],
    ["n", ({ state }) => state.n, 1, 1e8],
    ["kappa", ({ state }) => state.kappa, 1e-4, 1e11],
    ["the fall of theta", ({ state }) => state.nextTheta / state.theta, 0.01, 0.99],
    ["the digits of a demand", ({ state }) => Object.values(Object.values(state.x)[0])[0].length, 1, 12],
  ])("take %s to both ends", (_, read, low, high) => {
    const values = requests.map((request) => Number(read(request)));
    expect([Math.min(...values) <= low, Math.max(...values) >= high]).toEqual([true, true]);
  });

  test("have names of every kind, and are all valid markets", () => {
    for (const kind of [/ /, /^\d+$/, /\p{Script=Han}/u, /[\u{10000}-\u{10ffff}]/u, /["\\,]/, /^[A-Z]+$/, /.{200}/])
      expect(
        names.some((name) => kind.test(name)),
        `${kind}`,
      ).toBe(true);
    expect(
      requests.some(({ market }) => market.goods.some((good) => market.agents.some(({ name }) => name === good.name))),
    ).toBe(true);
    for (const request of requests)
      expect(caseFromDocuments(request, mechanism).market.agents).toHaveLength(request.market.agents.length);
  });

  test("hold formulas, coupled ones too, only for those who ask", () => {
    const formulas = (cases) =>
      cases
        .flatMap(({ market }) => market.agents.map(({ utility }) => utility))
        .filter((utility) => typeof utility === "string");
    const asked = (families) => sent(questions(CONFORMS_STEP, 1, { families }, 60));
    expect(formulas(requests)).toEqual([]);
    const blocks = asked(["log", "formula"]).flatMap((request) =>
      placedBlocks(caseFromDocuments(request, mechanism).market),
    );
    expect(blocks.filter(({ cells }) => cells.length > 1).length).toBeGreaterThan(2);
    expect(
      asked(["formula"]).every(({ market }) => market.agents.every(({ utility }) => typeof utility === "string")),
    ).toBe(true);
  });

  test("grow past 18 agents, to the least size that shows a fault", async () => {
    const right = mistaken(mechanism, []).taxes;
    const taxes = (request) =>
      request.market.agents.length > 29 && request.market.goods.length === 1 ? { error: "too many" } : right(request);
    expect(await faultsOf({ taxes }, { runs: 5, maxSize: 29 })).toEqual([]);
    expect((await faultsOf({ taxes }, { runs: 5, maxSize: 40 })).map(({ market }) => market.agents.length)).toEqual([
      30,
    ]);
  });

  test("leave the same report however far the clock lets them grow", async () => {
    const notes = [];
    const grown = (patience) =>
      reportOf(making("step"), { runs: 30, maxSize: undefined, patience, onNote: (note) => notes.push(note) });
    expect(await grown(1e-9)).toEqual(await grown(60));
    expect(notes.map((note) => /\d+/.exec(note)[0])).toEqual(["21", "30", "30", "30"]);
  });
});

test.each(["printed", "intended", "repaired"])(
  "the TypeScript example, in plain doubles, passes under %s",
  async (name) => {
    await expect(
      assertConforms(example, { reading: name, runs: name === "intended" ? 340 : 80, maxSize: 18 }),
    ).resolves.toBeUndefined();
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
  expect(await faultsOf({ step, families: example.families }, { reference: referenceOf("printed") })).toEqual([]);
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
    expect(fault.work[1].rows.map(([term]) => term)).toContain("penalty");
  });

  test.each([
    ["taxes", ["rebate-sign-7", "penalty-at-capacity", "subsidy-omitted"]],
    ["taxes", ["cross-sign", "rebate-omits-3"]],
    ["step", ["bid-above-m", "average-with-old-theta"]],
  ])("reports the faults in %s apart: %j", async (op, ids) => {
    expect((await faultsOf(making(op, ...ids))).map(({ failure }) => failure).sort()).toEqual(ids.toSorted());
  });

  test("minimises a mistake that is not in the catalogue, and takes it for no rounding", async () => {
    const taxes = (request) => {
      const reply = example.taxes(request);
      if (request.market.agents.length >= 7) reply.taxes[request.market.agents[0].name] *= 1.000001;
      return reply;
    };
    expect(await faultsOf({ taxes })).toMatchObject([
      {
        failure: "wrong-taxes",
        cause: "wrong-equation",
        diagnosis: undefined,
        market: { agents: { length: 7 }, goods: { length: 1 } },
      },
    ]);
  });
});

describe("right equations", () => {
  const fourDecimals = (value) => value.toFixed(4);

  test.each([
    ["four decimals", writing(fourDecimals), "rounding", "--digits 4", { digits: 4 }],
    ["six digits", writing((value) => value.toPrecision(6)), "rounding", "--digits 6", { digits: 6 }],
    ["singles", writing(Math.fround), "single-precision", "--tolerance 1e-4", { tolerance: 1e-4 }],
    ["a grid", making("step", "demand-on-a-grid"), "stopped-early", "--tolerance 1e-3", { tolerance: 1e-3 }],
  ])("with %s are named so, and pass as advised", async (_, implementation, cause, advice, allowance) => {
    const faults = await faultsOf(implementation, { runs: 25 });
    expect(faults.length).toBeGreaterThan(0);
    for (const fault of faults)
      expect(fault).toMatchObject({
        cause,
        diagnosis: expect.stringContaining(advice),
        observed: expect.stringContaining("the median is"),
      });
    const { results } = await reportOf(implementation, { allowance });
    for (const result of results)
      expect(result).toMatchObject({ verdict: "unrefuted", note: expect.stringContaining(advice.split(" ")[0]) });
  });

  test("at a local maximum are named so, with the payoff, at any tolerance", async () => {
    const [fault, ...others] = await faultsOf(making("step", "local-maximum"), { allowance: { tolerance: 1e-3 } });
    expect([fault.cause, fault.tolerance, others]).toEqual(["local-maximum", 1e-3, []]);
    const [label, best, actual] = fault.work[1].rows.at(-1);
    expect([label, Number(best) > Number(actual)]).toEqual(["payoff", true]);
  });

  test("that are rounded do not hide a wrong one beside them", async () => {
    const taxes = (request) => mapLeaves(making("taxes", "rebate-sign-3").taxes(request), fourDecimals);
    expect((await faultsOf({ taxes }, { runs: 25 })).map(({ failure }) => failure)).toEqual([
      "rebate-sign-3",
      "rounding",
    ]);
  });

  test("are not what a wrong equation's smaller errors are taken for", async () => {
    const { taxes } = writing((value) => fourDecimals(value * 1.002));
    expect(await causesOf({ taxes }, { runs: 30, allowance: { digits: 4 } })).toEqual(["wrong-equation"]);
  });

  test("pass no flag that is finer than they are", async () => {
    expect(await causesOf({ taxes: writing(fourDecimals).taxes }, { runs: 30, allowance: { digits: 5 } })).toEqual([
      "rounding",
    ]);
    const stretched = { taxes: writing((value) => value * 1.001).taxes };
    expect(await causesOf(stretched, { runs: 30, allowance: { tolerance: 1e-4 } })).toEqual(["wrong-equation"]);
  });
});

describe("a finding says what its case cannot show:", () => {
  test("the order of keys", async () => {
    const byPosition = ({ market, state, ...request }) => {
      const x = Object.fromEntries(market.agents.map(({ name }, at) => [name, Object.values(state.x)[at]]));
      return example.taxes({ ...request, market, state: market.goods.length === 1 ? { ...state, x } : state });
    };
    expect(await causesOf({ taxes: byPosition }, { runs: 30 })).toContain("key-order");
  });

  test("an earlier request", async () => {
    let last = {};
    const taxes = (request) => {
      const { kappa = request.state.kappa } = last;
      last = request.state;
      return example.taxes({ ...request, state: { ...request.state, kappa } });
    };
    expect(await causesOf({ taxes }, { runs: 30 })).toEqual(["earlier-request"]);
  });
});

describe("other languages' habits", () => {
  test("are accepted where they have one meaning", async () => {
    const taxes = (request) => ({ error: {}, ...mapLeaves(example.taxes(request), (value) => [value]) });
    expect(await faultsOf({ taxes, families: "log" }, { runs: 20 })).toEqual([]);
  });

  test.each([
    ["a decimal comma", (taxes) => mapLeaves(taxes, () => "0,5")],
    ["a list, where one number belongs", (taxes) => mapLeaves(taxes, () => [1, 2])],
    ["by name, not by position", Object.values],
    [
      "exactly as they were sent",
      (taxes) => Object.fromEntries(Object.entries(taxes).map(([name, tax]) => [name.toUpperCase(), tax])),
    ],
  ])("are otherwise named, with the reply: %s", async (words, change) => {
    const [{ observed }] = await faultsOf(
      { taxes: (request) => ({ taxes: change(example.taxes(request).taxes) }) },
      { runs: 3 },
    );
    expect([observed.includes(words), observed.includes('The reply: {"taxes":'), observed.includes("0/0")]).toEqual([
      true,
      true,
      false,
    ]);
  });

  test.each([
    ['[1] "{}"', "cat()"],
    ["{'id': 1}", "json.dumps"],
    ['{"id": 2, "taxes": {"a1": 0,5}}', "decimal comma"],
    ["{", "pretty-printing"],
  ])("are named in a line that is no JSON: %s", (line, words) => expect(whyNoReply(line)).toContain(words));
});

describe("a mechanism from a file", () => {
  const { document } = targetOf("redesigned").mechanism.definition;
  const oracleOf = (definition) => {
    const own = mechanismOf(definition);
    const answer = (request) => JSON.parse(answerLine(JSON.stringify(request), () => own));
    return { taxes: answer, step: answer, families: ["quadratic", "log"] };
  };
  const options = { reference: referenceFor(mechanismOf(document)), runs: 30 };

  test("is checked with all its memory, though that is no decimal or it has no step", async () => {
    const thirds = {
      name: "thirds",
      memory: { m: { start: "p[i]/3", next: "(m[i] + y + q)/3" } },
      tax: "m[i]*x[i] + (p[i] - x[i])^2/c",
    };
    for (const definition of [document, thirds])
      await expect(
        assertConforms(oracleOf(definition), { mechanism: definition, runs: 15, maxSize: 18 }),
      ).resolves.toBeUndefined();
    await expect(
      assertConforms(example, { mechanism: "fixtures/mechanisms/redesigned.yaml", runs: 3 }),
    ).rejects.toThrow('no "last"');
  });

  test("is checked at the sizes where its memory has a value, and credited with no other", async () => {
    const gappy = { memory: { z: { start: "1/((N - 3)*(N - 33))", next: "0" } }, tax: "x[i]" };
    const notes = [];
    const { results } = await reportOf(oracleOf(gappy), {
      reference: referenceFor(mechanismOf(gappy)),
      runs: 30,
      maxSize: 33,
      onNote: (note) => notes.push(note),
    });
    expect(results.map(({ verdict }) => verdict)).toEqual(["unrefuted", "unrefuted"]);
    expect(notes.find((note) => note.includes("agents"))).toMatch(/26 in conforms-taxes/);
  });

  test("has its own terms flipped and dropped for a diagnosis, and its definition in the finding", async () => {
    const wrong = oracleOf({
      ...document,
      tax: { ...document.tax, "inertia rebate": "others(j, inertia[j]) / (N - 1)" },
      memory: { ...document.memory, w: { start: "p[i]", next: "3*q" } },
    });
    expect(await faultsOf(wrong, options)).toMatchObject([
      { diagnosis: expect.stringContaining("tax.inertia rebate has the wrong sign"), definition: document },
      {
        diagnosis: expect.stringContaining("2*p[i] of memory.w.next is left out"),
        title: "w does not follow its formula",
      },
    ]);
  });

  test("is split into terms only at its outer signs", () => {
    expect(summandsOf("-a*(b - c) + 1e-3*x[i]^-2 - y/-2 - size-1")).toEqual([
      "-a*(b - c)",
      "+ 1e-3*x[i]^-2",
      "- y/-2",
      "- size",
      "-1",
    ]);
  });
});

describe("a trace", () => {
  const agents = ["north", "south", "east", "west"];
  const table = (values) => Object.fromEntries(agents.map((name, at) => [name, { g: `${values[at]}` }]));
  const market = {
    goods: [{ name: "g", capacity: "4" }],
    agents: agents.map((name, at) => ({
      name,
      goods: ["g"],
      utility: { g: { family: "log", a: `${at + 2}`, b: "1" } },
    })),
    parameters: { gamma: "10", epsilon: "0.01", maxPrice: "8", theta: "2/n" },
  };
  // The run is the example's, which shares no code with the judge.
  const states = [
    { n: 1, theta: 2, kappa: 2, nextTheta: 1, x: table([0, 1, 0, 2]), p: table([1, 2, 3, 1]), w: table([1, 2, 3, 1]) },
  ];
  for (let n = 2; n <= 6; n++) {
    const state = states.at(-1);
    states.push({
      n,
      theta: 2 / n,
      kappa: state.kappa + 2 / n,
      nextTheta: 2 / (n + 1),
      ...example.step({ reading: "intended", market, state }),
    });
  }
  const keys = ["x", "p", "w"];
  const cells = (state, key) => agents.map((name) => state[key][name].g);
  const wide = (step, heading, from = states) => [
    [step, ...keys.flatMap((key) => agents.map((name, at) => heading(key, name, at)))],
    ...from.map((state) => [state.n, ...keys.flatMap((key) => cells(state, key))]),
  ];

  async function checked(rows, allowance = {}) {
    const subject = caseFromDocuments({ market, state: states[0] }, mechanism);
    const file = scratchFile(
      "trace.csv",
      rows.map((row) => (Array.isArray(row) ? row.join() : JSON.stringify(row))).join("\n"),
    );
    const { results } = await checkTrace(readTrace(file, subject.market, ["w"]), {
      name: file,
      market: subject.market,
      reference,
      allowance,
    });
    return results[0];
  }

  test.each([
    [
      "from step 0, with no good, θ or κ",
      [
        ["Step", "agent", ...keys],
        ...states.flatMap((state) =>
          agents.map((name) => [state.n - 1, name, ...keys.map((key) => state[key][name].g)]),
        ),
      ],
      5,
    ],
    ["with a column for each agent", wide("iteration", (key, name) => `${key}_${name}`), 5],
    ["with the good in each column's name", wide("n", (key, name) => `${key}[${name}][g]`), 5],
    ["with agents numbered from 0", wide("step", (key, _, at) => `${key}${at}`), 5],
    [
      "with agents numbered from 1, from a later step",
      wide("step", (key, _, at) => `${key}.${at + 1}`, states.slice(2)),
      3,
    ],
    [
      "with a row for each variable",
      [
        ["step", "variable", ...agents],
        ...states.flatMap((state) => keys.map((key) => [state.n, key, ...cells(state, key)])),
      ],
      5,
    ],
    ["as JSON Lines", states.map(({ n, x, p, w }) => ({ iteration: n - 1, x, p, w })), 5],
  ])("is read %s", async (_, rows, cases) => {
    expect(await checked(rows)).toMatchObject({ verdict: "unrefuted", cases });
  });

  test("is faulted at its own step number, and says when it was loosened", async () => {
    const rows = wide("step", (key, name) => `${key}_${name}`).map((row, at) =>
      at === 0 ? row : [at - 1, ...row.slice(1).map((cell) => Number(cell).toFixed(5))],
    );
    expect((await checked(rows)).counterexample).toMatchObject({
      cause: "rounding",
      observed: expect.stringMatching(/^Step 1 .*--digits 5/s),
    });
    expect(await checked(rows, { digits: 5 })).toMatchObject({
      verdict: "unrefuted",
      note: expect.stringContaining("LOOSENED"),
    });
    await expect(checked(rows.map((row) => row.slice(0, -1)))).rejects.toThrow(
      'for w, there is no value for agent "west"',
    );
  });

  test.each([3, 4])("with %i digits passes as it was rounded, and not with a demand halved", async (digits) => {
    const [header, ...rows] = wide("n", (key, name) => `${key}_${name}`);
    const rounded = rows.map(([n, ...values]) => [n, ...values.map((value) => Number(value).toFixed(digits))]);
    expect(await checked([header, ...rounded], { digits })).toMatchObject({ verdict: "unrefuted" });
    const west = header.indexOf("x_west");
    rounded[1][west] /= 2;
    expect((await checked([header, ...rounded], { digits })).counterexample).toMatchObject({
      failure: "wrong-demand",
      observed: expect.stringMatching(/^Step 2 .*demand of west/),
    });
  });
});

test("--exact allows doubles no rounding", async () => {
  const faults = await faultsOf({ taxes: example.taxes }, { runs: 20, allowance: { exact: true } });
  expect(faults.map(({ failure }) => failure)).toEqual(["inexact"]);
});

test("a changed mechanism is judged on its own budget, not on conformance", async () => {
  const variant = { ...example, taxes: writing((tax) => 2 * tax).taxes };
  await expect(assertConforms({ taxes: variant.taxes }, { runs: 3 })).rejects.toThrow(/should be .* and is/);
  await expect(assertConforms(variant, { claims: ["budget-balance"], runs: 40, maxSize: 18 })).resolves.toBeUndefined();
  await expect(
    assertConforms(variant, { claims: ["budget-balance-every-step"], reading: "repaired", runs: 20 }),
  ).resolves.toBeUndefined();
  await expect(assertConforms(variant, { claims: ["budget-balance-every-step"], runs: 20 })).rejects.toThrow(
    "with demand over capacity",
  );
});

test("the library refuses what would check nothing, or have no effect", async () => {
  await expect(assertConforms({})).rejects.toThrow("neither");
  await expect(assertConforms(example, { runs: 0 })).rejects.toThrow("at least 1");
  await expect(assertConforms(example, { tolerence: 1e-4 })).rejects.toThrow('"tolerance"');
  await expect(assertConforms(example, { tolerance: 1e-4, exact: true })).rejects.toThrow("one of them");
});

test("vectors have ids from their content, and plain doubles meet their tolerances", () => {
  const vectors = [...vectorsOf(mechanism, example.families, 1, 60)];
  expect(new Set(vectors.map(({ id }) => id)).size).toBe(120);
  expect([...vectorsOf(mechanism, example.families, 1, 3)][0].id).toBe(vectors[0].id);
  const worst = (ours, theirs) =>
    typeof ours === "object"
      ? Math.max(...Object.keys(ours).map((key) => worst(ours[key], theirs[key])))
      : Math.abs(exact(ours).valueOf() - theirs);
  for (const { request, reply, tolerance } of vectors)
    expect(worst(reply, (request.op === "step" ? example.step : example.taxes)(request))).toBeLessThanOrEqual(
      tolerance,
    );
});
