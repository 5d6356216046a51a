/** A witness's script passes for any mechanism, and fails once the violation is taken out. */

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { builderOf, checkCase } from "../src/claims/claim.js";
import { claimOf, generalTarget } from "../src/claims/target.js";
import { sampleDrawn } from "../src/generators/draw.js";
import { caseAtStart } from "../src/generators/runs.js";
import { caseAfter } from "../src/generators/states.js";
import { audit } from "../src/index.js";
import { isQuadraticMarket } from "../src/market/market.js";
import { mechanismOf } from "../src/mechanism/mechanism.js";
import { pythonScript } from "../src/report/python-script.js";
import { writeReport } from "../src/report/write.js";
import { minimalWitnesses, witnessOf } from "../src/search/witness.js";
import { column, exact, formulaMarket, marketOf, startOf, targetOf } from "./support/cases.js";
import { mechcheck, scratch, scratchFile } from "./support/cli.js";
import { edit } from "./support/faults.js";

const RUNNER = `import contextlib, io, json, sys
for script in json.load(sys.stdin):
    printed = io.StringIO()
    try:
        with contextlib.redirect_stdout(printed):
            exec(script.encode(), {})
    except SystemExit:
        pass
    print(printed.getvalue().splitlines()[-1])`;

/** The last line that each script prints. One process runs them all. */
function lastLines(scripts) {
  const { stdout, stderr } = spawnSync("python3", ["-O", "-c", RUNNER], {
    input: JSON.stringify(scripts),
    encoding: "utf8",
  });
  expect(stderr).toBe("");
  return stdout.trimEnd().split("\n");
}
const [CONFIRMED, DENIED] = [expect.stringMatching(/^confirmed:/), expect.stringMatching(/^NOT TRUE:/)];

function witnessFor(target, id, subject) {
  const claim = claimOf(target.claims, id);
  const outcome = checkCase(claim, subject, target.mechanism);
  expect(outcome.kind).toBe("violated");
  return witnessOf(claim, subject, { ...target, measure: undefined }, outcome, [], true);
}

const savedWitnesses = (file) => JSON.parse(readFileSync(file, "utf8")).results.flatMap(minimalWitnesses);
const KEPT = JSON.parse(readFileSync("reports/report.json", "utf8"));
const AUDITED = KEPT.results.flatMap(minimalWitnesses);

test("every minimal witness of the default audit, and of the shards of version 1, has a script that passes", () => {
  const all = [...AUDITED, ...[1, 2].flatMap((n) => savedWitnesses(`fixtures/saved/version-1/shard-${n}.json`))];
  expect(lastLines(all.map((witness) => pythonScript(witness, targetOf(witness.reading))))).toEqual(
    all.map(() => CONFIRMED),
  );
});

test("a script fails under a reading that mends its violation", () => {
  const scripts = [
    ["budget-balance", "printed", "intended"],
    ["budget-balance-every-step", "intended", "repaired"],
    ["marginal-price", "intended", "repaired"],
    ["individual-rationality", "printed", "intended"],
    ["convergence-regular", "intended", "repaired"],
  ].map(([claim, reading, mended]) =>
    pythonScript(
      AUDITED.find((witness) => witness.claim === claim && witness.reading === reading),
      targetOf(mended),
    ),
  );
  expect(lastLines(scripts)).toEqual(scripts.map(() => DENIED));
});

const fileTarget = (document) => generalTarget(mechanismOf(document));
const OURS = targetOf("redesigned").mechanism.definition.document;
const withTax = (terms) => ({ ...OURS, tax: { ...OURS.tax, ...terms } });
const withStep = (step, rest) => ({ schedule: "constant", tax: "p[i]*x[i]", step, ...rest });
const groping = (cost) => withStep(`${cost} + (q - p[i] - theta*(all(j, x[j]) - c))^2`);
const level = (value) => [value, value, value, value];

const opening =
  ({ slopes = [4, 5, 6, 7], utilities = slopes.map((a) => `${a}*g - g^2/2`), x, p, ...parameters }) =>
  (mechanism) =>
    caseAtStart(
      mechanism,
      marketOf(
        formulaMarket({ g: 10 }, utilities, {
          parameters: { gamma: 100, maxPrice: 10, theta: "1/n", ...parameters },
          start: { x: startOf(...(x ?? p.map(() => 0))), p: startOf(...p) },
        }),
        mechanism,
      ),
    );
const OPTIMUM = { x: [1, 2, 3, 4], p: level(3) };
const CROWD = new Array(60).fill(0).map((_, at) => at % 3);
const SWINGING = {
  memory: { w: { start: "p[i]", next: "w[i] + theta*(all(j, x[j]) - c)" } },
  price: "w",
  ...withStep("(w[i] + theta*(all(j, x[j]) - c))*y + (y - x[i])^2/2 + (q - p[i])^2"),
};
const paying = (penalty) => ({ tax: "3*x[i] + 1 + p[i]", penalty });

// biome-ignore format: one row for each witness
const ROWS = [
  ["a divisor of zero", "tax-defined", withTax({ odd: "x[i]/(N - 4)" }), opening(OPTIMUM), OURS],
  ["a crowd", "budget-balance", withTax({ odd: "others(j, others(k, p[j]*p[k]))/1e9" }), opening({ slopes: CROWD, p: CROWD }), OURS],
  ["a later step", "budget-balance-every-step", withTax({ "inertia rebate": "0" }), opening({ p: level(1) }), OURS],
  ["a penalty on the message", "individual-rationality", paying("(x[i] - p[i])^2"), opening({ x: OPTIMUM.x, p: level(0) }), paying("-p[i]*x[i]")],
  ["a stationary crowd", "individual-rationality", { tax: "3*x[i] + (N - 59)/1000" }, opening({ slopes: CROWD, p: CROWD }), { tax: "x[i] + 1" }],
  ["a stationary profile", "stationary-optimal", { tax: "4*x[i]" }, opening({ x: [0, 1, 2, 3], p: level(1) }), { tax: "3*x[i]" }],
  ["a step by the tax, with ties", "limit-kkt", { tax: "4*x[i]" }, opening({ p: level(1) }), { tax: "3*x[i] + (p[i] - 3)^2" }],
  ["a cycle", "convergence", groping("p[i]*y"), opening({ p: level(0), theta: 10 }), groping("3*y")],
  ["a cycle that is approached", "allocation-converges", groping("p[i]*y + (y - x[i])^2/20"), opening({ slopes: level(7), p: level(0), theta: 100, maxPrice: 6 }), groping("4.5*y")],
  ["a limit that is approached", "allocation-converges", { ...OURS, step: OURS.step.replace("- c)", "- 1.000001*c)") }, opening({ ...OPTIMUM, theta: 10 }), OURS],
  ["a swing", "convergence", SWINGING, opening({ utilities: level("3*g"), x: [1, 2, 3, 3.9], p: level(3), theta: 0.1 }), withStep("3*y + (y - x[i])^2", { memory: { w: { start: "p[i]", next: "w[i]" } } })],
  ["an unstable optimum", "allocation-converges", { ...OURS, step: OURS.step.replace("rho*", "rho/5*").replace("all(j, x[j])", "others(j, x[j]) + y") }, opening({ utilities: level("2*g - g^2/14"), p: level(0), theta: 100 }), OURS],
  ["a wrong price", "limit-kkt", withStep("3*y + (q - p[i])^2"), opening({ p: [3, 3, 2, 4] }), withStep("3*y + (q - 3)^2")],
];

test.each(ROWS)("%s: the script for %s passes, and fails under another mechanism", (_, id, document, build, other) => {
  const target = fileTarget(document);
  const witness = witnessFor(target, id, build(target.mechanism));
  const variables = { memory: document.memory };
  const scripts = [target, fileTarget({ ...other, ...variables, price: document.price })].map((each) =>
    pythonScript(witness, each),
  );
  expect(lastLines(scripts)).toEqual([CONFIRMED, DENIED]);
});

test.each(["a limit that is approached", "an unstable optimum", "a wrong price"])(
  "%s: the script fails if the step reads a memory that the certificate leaves out",
  (title) => {
    const [, id, document, build] = ROWS.find(([each]) => each === title);
    // It is zero for the first 12 steps, so only the symbols can tell.
    const late = Array.from({ length: 12 }, (_, at) => `(age[i] - ${at})`).join("*");
    const timed = { ...document, memory: { ...document.memory, age: { start: "0", next: "age[i] + 1" } } };
    const [target, other] = [timed, { ...timed, step: `${timed.step} + ${late}*y` }].map(fileTarget);
    const witness = witnessFor(target, id, build(target.mechanism));
    expect(lastLines([target, other].map((each) => pythonScript(witness, each)))).toEqual([CONFIRMED, DENIED]);
  },
);

test("a script has the step sizes to reach a step that fails late", () => {
  const target = fileTarget(withStep("3*y + q^2*(1 + 0/(kappa - 401*theta))"));
  const subject = opening({ slopes: [4, 5, 6], p: [0, 0, 0] })(target.mechanism);
  const witness = witnessFor(target, "allocation-converges", subject);
  expect([witness.state.n, ...lastLines([pythonScript(witness, target)])]).toEqual([401, CONFIRMED]);
});

test("Lemmas 7 and 8 have scripts where bids rest or swing", () => {
  const repaired = targetOf("repaired");
  const scripts = [
    ["lemma-7", "unitPrice[i]*y + (q - p[i])^2"],
    ["lemma-8", "unitPrice[i]*y + (q - p[i])^2 / theta"],
    ["lemma-7", "y^2 + (q - M + meanBid)^2"],
  ].map(([id, step]) => {
    const target = { ...repaired, mechanism: edit(() => ({ step }))(repaired.mechanism) };
    return pythonScript(witnessFor(target, id, opening({ p: [1, 2, 3, 6] })(target.mechanism)), target);
  });
  expect(lastLines(scripts)).toEqual(scripts.map(() => CONFIRMED));
});

test("a later state's memory must follow from its past", () => {
  const target = fileTarget(withTax({ odd: "last[i]" }));
  const { market } = opening(OPTIMUM)(target.mechanism);
  const sent = { x: column(1, 2, 3, 4), p: column(1, 0, 2, 5), theta: exact(1) };
  const later = caseAfter(target.mechanism, market, [sent], { ...sent, p: column(4, 3, 2, 1), nextTheta: exact(1) });
  const witness = witnessFor(target, "budget-balance", later);
  const forged = { ...witness, state: { ...witness.state, w: witness.state.p } };
  expect(lastLines([witness, forged].map((each) => pythonScript(each, target)))).toEqual([
    CONFIRMED,
    "NOT TRUE: legal messages and step sizes give this state of step 2",
  ]);
});

test("the generated taxes are the engine's, with a subsidy that outsiders share and a penalty", () => {
  const target = fileTarget({
    let: { "ﬁ[i]": "x[i] - (p[i] - 1/2)", "fi[i]": "-(-p[i])", X: "all(j, x[j])" },
    tax: { a: "ﬁ[i]*fi[i] / (N/(2*gamma))", b: "-others(k, all(j, others(r, p[k]^2*p[j]*x[r])))/c^0/M^-2" },
    penalty: "X*p[i]",
    three: { tax: "(-x[i])^2 - p[i]^2", subsidy: "X - 1/3", to: "outsiders" },
  });
  const { mechanism } = target;
  const claim = claimOf(target.claims, "tax-defined");
  const scripts = sampleDrawn(builderOf(claim.cases, mechanism), 1, 25)
    .map(({ value }) => value)
    .filter(({ market }) => market.agents.length < 10)
    .map((subject) => {
      const sum = mechanism.budget(subject.market, subject.state).toFraction();
      const python = `require(budget(state) == F("${sum}"), "the sums agree")`;
      const violation = { failure: "", amount: exact(1), explain: () => ({ sentence: "", work: [], python }) };
      return pythonScript(witnessOf(claim, subject, target, violation, [], true), target);
    });
  expect(scripts.length).toBeGreaterThan(10);
  expect(lastLines(scripts)).toEqual(scripts.map(() => CONFIRMED));
});

test("a file's names stay text", () => {
  const target = fileTarget({
    name: "coding: utf-7 +AAo-print(1/0)",
    memory: { lambda: { start: "1", next: "q" } },
    let: { "require[i]": "all(l, lambda[l]) +\n others(s, x[s])" },
    tax: { 'two\nprint(1/0)\r"""lines a[l]\\': "require[i]" },
  });
  const subject = opening({ utilities: level("ln(1 + g)"), p: level(1) })(target.mechanism);
  expect(isQuadraticMarket(subject.market)).toBe(false);
  const witness = witnessFor(target, "budget-balance", subject);
  expect(lastLines([pythonScript(witness, target)])).toEqual([CONFIRMED]);
});

test("a witness that fractions cannot check has no script, and the report says why", async () => {
  const document = { name: "fee", tax: "1 + x[i]" };
  const target = fileTarget(document);
  const market = { utilities: level("ln(1 + g)"), p: level(1) };
  const witness = witnessFor(target, "individual-rationality", opening(market)(target.mechanism));
  const report = await audit({ mechanism: document, claims: ["individual-rationality"], runs: 1 });
  const out = scratch();
  await writeReport(out, { ...report, results: [{ ...report.results[0], counterexample: witness }] }, () => target);
  expect(readFileSync(join(out, "report.md"), "utf8")).toMatch(/no Python script.*only linear and quadratic/);
  expect(existsSync(join(out, witness.file.replace(/json$/, "py")))).toBe(false);
});

test("replay prints the script of a worst case, which fails once the tax is mended", () => {
  const { worstCase } = KEPT.results.find(({ claim, reading }) => claim === "budget-balance" && reading === "printed");
  const { stdout, status } = mechcheck(["replay", scratchFile("worst.json", worstCase), "--python"]);
  const mended = stdout.replace(/(def let_unitPrice.*\n.*)\["w"\]\[l\]\[i\]/, '$1["w"][l][j]');
  expect([status, ...lastLines([stdout, mended])]).toEqual([0, CONFIRMED, DENIED]);
});
