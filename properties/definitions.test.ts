/** Mechanism files: what is read, what is refused, and that all that is derived from one agrees with its formulas. */

import { readFileSync } from "node:fs";
import Ajv from "ajv/dist/2020.js";
import { load } from "js-yaml";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { formatRational } from "../src/arithmetic/number-text.js";
import { ratio, rationals, toDouble, total } from "../src/arithmetic/rational.js";
import { anyMarket } from "../src/generators/markets.js";
import { ALL_LOADS, drawCase } from "../src/generators/states.js";
import { readDefinition, readMechanismFile } from "../src/input/mechanism-file.js";
import { parseJson } from "../src/input/tree.js";
import { tabulate, withCell } from "../src/market/market.js";
import { tableNamed, tablesOf } from "../src/market/state.js";
import { utilityFunction } from "../src/market/utility.js";
import { UndefinedTermError } from "../src/mechanism/algebra/expansion.js";
import { definitionSchema } from "../src/mechanism/definition/schema.js";
import { firstState, stepperFor, trajectory } from "../src/mechanism/dynamics.js";
import { bestDeviations } from "../src/mechanism/judge/stationarity.js";
import { literalOf, mechanismOf, taxesOf } from "../src/mechanism/mechanism.js";
import { scoutOf } from "../src/mechanism/scout.js";
import { viewOf, withOwnMessage } from "../src/mechanism/view.js";
import {
  column,
  forAll,
  formulaMarket,
  fourAgents,
  marketOf,
  redesigned,
  startOf,
  stateOf,
  targetOf,
} from "./support/cases.js";
import { mechcheck, scratch, scratchFile } from "./support/cli.js";

const read = (document) => readDefinition(parseJson("m.json", JSON.stringify(document)));
const fileOf = (name) => `fixtures/mechanisms/${name}.yaml`;
const texts = (values) => values.map(formatRational);

test.each(["intended", "redesigned"])(
  "the reading %s is its example file, and so is what show prints",
  async (name) => {
    const { document } = targetOf(name).mechanism.definition;
    expect(await readMechanismFile(fileOf(name))).toEqual(document);
    expect(load(mechcheck(["show", "--reading", name]).stdout)).toEqual(document);
  },
);

test("every combination of switches is a definition that a user's file could hold", () => {
  for (const switches of ["three=shared", "three=rebate+weight=theta", "average=own+utility=old+penalty=waived"]) {
    const { document } = targetOf(`intended+${switches}`).mechanism.definition;
    expect(read(document)).toEqual(document);
  }
});

test("Remark 2 splits Q equally among the agents outside the good", () => {
  const market = marketOf(formulaMarket({ g: 3, h: 1 }, ["g", "g", "g + h", "h", "h", "h"]));
  const [x, p] = [
    [...column(1, 1, 1), ...column(0, 0, 0, 0)],
    [...column(2, 2, 2), ...column(0, 0, 0, 0)],
  ];
  const taxesUnder = (reading) => texts(taxesOf(targetOf(reading).mechanism, market, stateOf(x, p, p)));
  expect(taxesUnder("intended")).toEqual(["2", "2", "2", "-6", "0", "0"]);
  expect(taxesUnder("intended+three=shared")).toEqual(["2", "2", "2", "-2", "-2", "-2"]);
});

describe("formulas mean what the format says", () => {
  const market = fourAgents({ gamma: 7 });
  const state = { ...stateOf(column(1, 2, 3, 5), column(2, 0, 1, 1), [], 6, 2, 2), memory: {} };
  // The first agent's tax, by hand.
  test.each([
    ["others(j, x[j])", "10"],
    ["others(j, others(k, x[j]*x[k]))", "62"],
    ["others(j, all(k, x[j]*x[k]))", "110"],
    ["all(j, others(k, p[j]*x[k]))", "40"],
    ["others(j, rest[j])", "23"],
    ["others(j, others(k, others(r, others(s, 1/(N - 4)))))", "0"],
    ["-x[i]^2 - 2^-1", "-1.5"],
    ["1/2*c - 8/4/2 + 0.1", "4.1"],
    ["γ·κ – θ**2 + nextTheta/(kappa + gamma)", "495/13"],
    ["γ·κ − θ**2 + nextTheta/(kappa + gamma)", "495/13"],
    ["1e-30*x[i]", `0.${"0".repeat(29)}1`],
  ])("%s", (tax, expected) => {
    const mechanism = mechanismOf(read({ let: { "rest[i]": "others(j, x[j])" }, tax }));
    for (const each of [mechanism, literalOf(mechanism)])
      expect(texts(each.goodTaxes(market, state, 0).members)[0]).toBe(expected);
  });

  test.each([
    [{ tax: "x[i] - all(j, x[j])/N" }, "0"],
    [{ tax: "11*p[i] - 4*x[i]" }, "0"],
    [{ tax: "x[i] - all(j, x[j])/N + 1e-30*p[i]/gamma" }, `1/175${"0".repeat(28)}`],
    [{ tax: "p[i] - 1", penalty: "1/2" }, "2"],
  ])("the taxes of %j sum to %s", (document, expected) => {
    expect(mechanismOf(read(document)).budget(market, state).toFraction()).toBe(expected);
  });

  test.each(["(N - 4)/(N - 4)", "1/(1/(gamma - 7))", "0*(1/(kappa - 3*theta))"])(
    "%s has no value, though it cancels",
    (tax) => {
      const mechanism = mechanismOf(read({ tax }));
      for (const each of [mechanism, literalOf(mechanism)])
        expect(() => each.budget(market, state)).toThrow(UndefinedTermError);
    },
  );
});

test.each([
  [{ tax: { a: "x[i]", cubic: "x[i]*all(j, p[j])^2" } }, /at tax\.cubic: it has degree 3 in the agent's own/],
  [{ tax: "x[i]", step: "y^2*q" }, /at step: it has degree 3 in y and q/],
  [{ tax: "1/X", let: { X: "all(j, x[j])" } }, /at tax: a divisor holds x/],
  [{ tax: "gama*x[i]" }, /unknown name "gama". Did you mean "gamma"/],
  [{ tax: "x" }, /needs an index/],
  [{ tax: "x[j]" }, /no sum has the index j/],
  [{ tax: "c[i]" }, /c takes no index/],
  [{ tax: "q" }, /only in "step" and "next"/],
  [{ tax: "2 x[i]" }, /need a \*/],
  [{ tax: "N(N - 1)" }, /needs a \*/],
  [{ tax: "x[i]^0.5" }, /whole number/],
  [{ tax: "all(j, all(j, x[j]))" }, /index j is taken/],
  [{ tax: "all(a, all(b, all(d, all(e, all(f, 1)))))" }, /nested over the limit of 4/],
  [{ tax: 'evaluate("process.exit()")' }, /no part of a formula/],
  [{ tax: "constructor(x[i])" }, /unknown function "constructor"/],
  [{ tax: "0,5*x[i]" }, /a number has a comma/],
  [{ tax: "a", let: { a: "b", b: "a" } }, /defined by itself: . uses . uses/],
  [{ tax: "a", let: { a: "x[i]" } }, /at let\.a: this formula is about no one agent/],
  [
    { tax: "b", let: { a: "(N + c + gamma + M + theta + kappa)^8", b: "a^8" } },
    /at let\.b: multiplied out, it is over the limit/,
  ],
  [{ tax: "d", let: { a: "9^16", b: "a^16", d: "b^16" } }, /digits in a number/],
  [{ tax: "0", memory: { p: { start: "0", next: "0" } } }, /the name "p" is taken/],
  [{ tax: "0", memory: { w: { start: "w[i]", next: "q" } } }, /no value before the start/],
  [{ tax: "0", price: "w" }, /at price: it must be p or a memory variable/],
  [{ tax: "0", schedule: "constnt" }, /Did you mean "constant"/],
  [{ tax: "0", penalti: "1" }, /unknown key "penalti". Did you mean "penalty"/],
  [{ step: "y" }, /"tax" is missing/],
])("%j is refused, with the place and the cause", (document, message) => {
  expect(() => read(document)).toThrow(message);
  expect(() => read(document)).toThrow(/^m\.json, line 1/);
});

test("the schema and the reader agree on the shape of a file", () => {
  const isValid = new Ajv({ strict: false }).compile(z.toJSONSchema(definitionSchema, { io: "input" }));
  const whole = { ...load(readFileSync(fileOf("intended"), "utf8")), description: "d", utility: "old" };
  const isRead = (document) => {
    try {
      return Boolean(read({ ...document, ...(document.tax && document.tax === whole.tax && { tax: "w[i]" }) }));
    } catch (error) {
      // A formula that lost a name it uses is beyond what a schema can see.
      return /unknown name|must be p or a memory/.test(error.message);
    }
  };
  for (const key of [...Object.keys(whole), "other"]) {
    for (const value of [undefined, 3, [], { start: "0" }]) {
      const document = JSON.parse(JSON.stringify({ ...whole, [key]: value }));
      // YAML cannot tell the text 3 from the number, so the reader takes either for a text.
      if (value !== 3 || !["name", "description", "price"].includes(key))
        expect([key, value, isRead(document)]).toEqual([key, value, isValid(document)]);
    }
  }
});

test("a file's error gives its line, and the two flags exclude each other", () => {
  const file = scratchFile("mine.yaml", "tax:\n  fee: x[i]\n  bad: x[i]^3\n");
  expect(mechcheck(["audit", "--mechanism", file])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("mine.yaml, line 3, at tax.bad"),
  });
  expect(mechcheck(["audit", "--mechanism", file, "--reading", "intended"]).status).toBe(2);
});

test.each([
  ["1/(kappa - theta)", "mine.yaml, line 3, at memory.z.start: it divides by zero at step 1 of every market"],
  // This has a value only with more agents than any market drawn, which shows first on one of the audit's threads.
  [Array.from({ length: 10 }, (_, at) => `1/(N - ${at + 3})`).join(" + "), "has no value on any market drawn"],
])("a memory that starts at %s is bad input", (start, message) => {
  const file = scratchFile("mine.yaml", `tax: x[i]\nmemory:\n  z: { start: ${start}, next: y }\n`);
  expect(mechcheck(["audit", "--mechanism", file, "--claim", "budget-balance", "--out", scratch()])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

/** A polynomial formula of degree at most two in the own message, with sums of every kind. */
function drawFormula(draw, own = ["x[i]", "p[i]"]) {
  const scalar = () =>
    draw.pick(["1", "2/3", "-3", "N", "c", "gamma", "1/kappa", "theta/(N - 1)", "1/(kappa + nextTheta)"]);
  const of = (index) =>
    draw.pick([`x[${index}]`, `p[${index}]`, `m[${index}]`, `(x[${index}] - m[${index}]*p[${index}])`]);
  const others = () =>
    draw.pick(["1", "m[i]", `others(j, ${of("j")})`, `others(j, ${of("j")}*others(k, ${of("k")}*${of("j")}))`]);
  const linear = () =>
    draw.pick(["1", ...own, ...own, ...(own[0] === "y" ? [] : ["all(j, p[j])", "others(j, rest[j])"])]);
  return Array.from({ length: draw.integer(2, 4) }, () => `${scalar()}*${others()}*${linear()}*${linear()}`).join(
    " + ",
  );
}

function drawMechanismAndCase(draw) {
  const mechanism = mechanismOf({
    memory: { m: { start: "p[i] - x[i]", next: drawFormula(draw, ["y", "q"]) } },
    let: { "rest[i]": "others(j, x[j])" },
    tax: drawFormula(draw),
    penalty: drawFormula(draw),
    three: { subsidy: "all(j, x[j]*p[j]) / theta" },
    ...(draw.oneIn(2) && { step: drawFormula(draw, ["y", "q"]) }),
  });
  const options = {
    ...anyMarket(mechanism),
    agents: [3, 6],
    goods: [1, 1],
    families: ["quadratic", "linear"],
    decades: { quantity: 0, price: 0 },
  };
  return { mechanism, ...drawCase(draw, mechanism, options, ALL_LOADS) };
}

test("for random definitions, the taxes, the step and the judge agree with the formulas as written", () => {
  forAll(drawMechanismAndCase, 30, ({ mechanism, market, state }) => {
    const literal = literalOf(mechanism);
    expect(texts(taxesOf(mechanism, market, state))).toEqual(texts(taxesOf(literal, market, state)));
    const view = viewOf(rationals, market, state, 0);
    const next = stepperFor(rationals, mechanism, market)(state);
    const deviations = bestDeviations({ market, state }, mechanism);
    const i = market.agents.length - 1;
    const utility = (y) => utilityFunction(rationals, market.agents[i].utility)([y]);
    const stepPayoff = (y, q) =>
      utility(y).sub(
        mechanism.statement.step?.(view, i, { y, q }) ??
          total(mechanism.statement.tax(withOwnMessage(view, i, y, q), i, i === 2)),
      );
    const payoff = (y, q) =>
      utility(y).sub(
        taxesOf(mechanism, market, { ...state, x: withCell(state.x, 0, i, y), p: withCell(state.p, 0, i, q) })[i],
      );
    const [y, q] = [next.x[0][i], next.p[0][i]];
    expect(next.memory.m[0][i].equals(mechanism.statement.next(view, i, { y, q })[0])).toBe(true);
    const { messages, gain, mostGain } = deviations[i];
    const [chosen, before] = [stepPayoff(y, q), payoff(state.x[0][i], state.p[0][i])];
    expect(payoff(messages[0].demand, messages[0].bid).sub(before).equals(gain)).toBe(true);
    for (let sample = 0; sample < 36; sample++) {
      const tried = [view.c.mul(ratio(sample % 6, 5)), view.M.mul(ratio(Math.floor(sample / 6), 5))];
      expect(stepPayoff(...tried).lte(chosen)).toBe(true);
      if (mostGain)
        expect(
          payoff(...tried)
            .sub(before)
            .lte(mostGain),
        ).toBe(true);
    }

    const scout = scoutOf(mechanism, market);
    const exactly = stepperFor(rationals, mechanism, market)(firstState(rationals, mechanism, market));
    scout.advance(1);
    for (const [name, [values]] of tablesOf(exactly)) {
      const scale = Math.max(1, ...values.map((value) => Math.abs(toDouble(value))));
      expect(Math.abs(tableNamed(scout.state(), name)[0][i] - toDouble(values[i])) / scale).toBeLessThan(1e-7);
    }
  });
});

test("a history's memory is that of the formulas, whatever the signs and scales of their divisors", () => {
  const mechanism = mechanismOf({
    memory: {
      m: { start: "(p[i] - c)/(N - 20)", next: "(kappa*m[i] + nextTheta*q*y)/(N - 13)" },
      u: { start: "c", next: "m[i] + others(j, u[j]*x[j]) - M/theta" },
    },
    tax: "m[i]*x[i] + u[i]/(theta - 2*kappa)",
  });
  forAll(
    (draw) => drawCase(draw, mechanism, { ...anyMarket(mechanism), agents: [3, 6] }, ALL_LOADS),
    30,
    ({ market, state, past }) => {
      const steps = [...past, state];
      const sizesAt = (at) => ({
        kappa: total(steps.slice(0, at + 1).map(({ theta }) => theta)),
        nextTheta: steps[at + 1]?.theta ?? state.nextTheta,
      });
      const by = (formulas, at, memory) => {
        const views = market.goods.map((_, good) =>
          viewOf(rationals, market, { ...steps[at], ...sizesAt(at), memory }, good),
        );
        const table = (name) => tabulate(market, (good, i) => formulas(views[good], i, good)[name]);
        return { m: table(0), u: table(1) };
      };
      let memory = by(mechanism.statement.start, 0, {});
      for (const [at, { x, p }] of steps.slice(1).entries())
        memory = by((view, i, good) => mechanism.statement.next(view, i, { y: x[good][i], q: p[good][i] }), at, memory);
      for (const name of ["m", "u"]) expect(state.memory[name].map(texts)).toEqual(memory[name].map(texts));
      expect(texts(taxesOf(mechanism, market, state))).toEqual(texts(taxesOf(literalOf(mechanism), market, state)));
    },
  );
});

test("the taxes of a large good, reduced factor by factor, are the literal ones", () => {
  const mechanism = mechanismOf(load(readFileSync(fileOf("intended"), "utf8")));
  const options = { ...anyMarket(mechanism), agents: [32, 33], goods: [1, 1] };
  forAll(
    (draw) => drawCase(draw, mechanism, options, ["one-takes-all"]),
    1,
    ({ market }) => {
      const table = (period) => tabulate(market, (_, slot) => ratio(1 + (slot % period), 7));
      const sizes = { n: 2, theta: ratio(1, 2), kappa: ratio(3, 2), nextTheta: ratio(1, 3) };
      const state = { ...sizes, x: table(2), p: table(3), memory: { w: table(2) } };
      expect(texts(taxesOf(mechanism, market, state))).toEqual(texts(taxesOf(literalOf(mechanism), market, state)));
    },
  );
});

test("under redesigned, the worked example's second step is that of an independent calculation", () => {
  const market = fourAgents({ theta: "10" }, { p: startOf(1, 2, 1, 2) }, redesigned);
  const run = trajectory(rationals, redesigned, market);
  run.next();
  const state = run.next().value;
  expect([texts(state.x[0]), texts(state.p[0])]).toEqual([
    ["7/9", "11/9", "13/9", "17/9"],
    ["1", "1", "1", "1"],
  ]);
  expect(texts(taxesOf(redesigned, market, state).map((tax) => tax.mul(81)))).toEqual(["-126", "-66", "-2", "194"]);
});

test("with its defaults, redesigned ends within 10⁻⁹ of the example's optimum; a constant θ serves no falling schedule", () => {
  const run = (...words) => mechcheck(["run", "fixtures/markets/four-agents.yaml", "--json", "--steps", 100, ...words]);
  expect(Number(JSON.parse(run("--reading", "redesigned").stdout).distance)).toBeLessThan(1e-9);
  expect(run("--theta", "10")).toMatchObject({ status: 2, stderr: expect.stringContaining("breaks (3)") });
});
