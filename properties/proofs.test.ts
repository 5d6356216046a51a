/** A proof of a false claim is the worst result there is. So each step is shown to break, and each failure to end in a witness. */
import { describe, expect, test } from "vitest";
import { expanded } from "../src/arithmetic/circuit.js";
import { factorSymmetric } from "../src/arithmetic/linear-system.js";
import { evaluatePolynomial } from "../src/arithmetic/polynomial.js";
import { evaluateQuotient, quotients, symbol } from "../src/arithmetic/quotient.js";
import { isPositive, isZero, ratio, rationals, total, ZERO } from "../src/arithmetic/rational.js";
import { rationalRoots } from "../src/arithmetic/roots.js";
import { signOf } from "../src/arithmetic/sign.js";
import { FACTS } from "../src/claims/proofs/facts.js";
import { goodsOf, taxOf } from "../src/claims/proofs/goods.js";
import { isComplete } from "../src/claims/proofs/steps.js";
import { claimOf } from "../src/claims/target.js";
import { caseFromDocuments } from "../src/input/saved.js";
import { tabulate } from "../src/market/market.js";
import { meaningOf } from "../src/mechanism/algebra/symbols.js";
import { LETTERS } from "../src/mechanism/definition/syntax.js";
import { memoryBy, offersAt, preciseStep, stepperFor, trajectory } from "../src/mechanism/dynamics.js";
import { followsFromPast } from "../src/mechanism/history.js";
import { mechanismOf } from "../src/mechanism/mechanism.js";
import { bestBid } from "../src/mechanism/response/offer.js";
import { sumOverSlots } from "../src/mechanism/view.js";
import { findTarget } from "../src/paper/targets.js";
import { proofScripts } from "../src/report/proof-scripts.js";
import { audit } from "../src/search/audit.js";
import { mergeShards } from "../src/search/merge.js";
import { reportSchema } from "../src/search/result.js";
import { verdictOf as verdictFrom } from "../src/search/tally.js";
import { performerOf } from "../src/search/tasks.js";
import { inlineWorkers } from "../src/search/workers.js";
import { exact, forAll, intended, marketOf, redesigned, repaired, targetOf } from "./support/cases.js";
import { edit } from "./support/faults.js";

const { document } = redesigned.definition;
const plus = (term) => ({ tax: { ...document.tax, extra: term } });
const inStep = (from, to) => ({ step: document.step.replace(from, to) });
const inTax = (name, text) => ({ tax: { ...document.tax, [name]: text } });
const withMemory = (name, start, next) => ({ memory: { ...document.memory, [name]: { start, next } } });
const withRho = (rho) => ({ let: { ...document.let, rho } });

const proofOf = (id, mechanism) =>
  claimOf(targetOf(mechanism.reading ? "intended" : "redesigned").claims, id).prove(mechanism);
const varied = (change) => mechanismOf({ ...document, ...change });

describe("the algebra", () => {
  test("a tax on symbols has the value of the formulas, summed agent by agent", () => {
    const nested = varied(plus("all(j, x[j]*others(k, unitPrice[j]*all(r, (p[r] - p[k])*w[i])))"));
    for (const mechanism of [intended, nested]) {
      const good = goodsOf(mechanism).at(-1);
      const tax = expanded(taxOf(good, good.view));
      const build = (draw) => ({
        size: draw.integer(4, 6),
        numbers: Array.from({ length: 40 }, () => draw.integer(1, 99)),
      });
      forAll(build, 5, ({ size, numbers }) => {
        const value = (name, j) => ratio(numbers[8 + 6 * mechanism.definition.variables.indexOf(name) + j]);
        const parameters = Object.fromEntries(Object.keys(LETTERS).map((name, at) => [name, ratio(numbers[at], 101)]));
        const view = { ...parameters, N: ratio(size), field: rationals, value, sum: sumOverSlots(rationals, size) };
        const valueFor = (text) => {
          const { kind, name, factors } = meaningOf(text);
          if (kind !== "sum") return kind === "own" ? value(name, 0) : view[name];
          return view.sum([0], (j) => factors.map((factor) => value(factor, j)).reduce(rationals.mul));
        };
        expect(evaluateQuotient(rationals, tax, valueFor)).toEqual(total(mechanism.statement.tax(view, 0, false)));
      });
    }
  });

  const { add, sub, mul, of, integer } = quotients;

  test("a sign that is found holds at every point tried", () => {
    const signs = { a: "positive", b: "not negative", z: "unknown" };
    const found = new Set();
    const linear = (draw) =>
      Object.keys(signs).reduce(
        (sum, name) => add(sum, mul(integer(draw.integer(-2, 2)), symbol(name))),
        integer(draw.integer(-1, 2)),
      );
    const build = (draw) => {
      const [first, second] = [linear(draw), linear(draw)];
      return add(mul(first, first), draw.oneIn(2) ? second : mul(second, draw.pick([second, symbol("b")]))).numerator;
    };
    forAll(build, 150, (polynomial) => {
      const sign = signOf(polynomial, (name) => signs[name]);
      found.add(sign);
      for (const a of sign === "unknown" ? [] : [0.25, 1, 2])
        for (const b of [0, 0.5, 1, 3])
          for (const z of [-2, -1, -0.5, 0, 1]) {
            const value = evaluatePolynomial(rationals, polynomial, (name) => exact({ a, b, z }[name]));
            expect(isPositive(value) || (sign === "not negative" && isZero(value))).toBe(true);
          }
    });
    expect(found.size).toBe(3);
  });

  test("all rational roots are found, repeated ones too, and no others", () => {
    const v = symbol("v");
    const build = (draw) =>
      Array.from({ length: draw.integer(1, 5) }, () => ratio(draw.integer(-9, 999), draw.integer(1, 7)));
    forAll(build, 40, (roots) => {
      const { numerator } = [...roots, roots[0]].reduce(
        (product, root) => mul(product, sub(v, of(root))),
        sub(mul(v, v), integer(2)),
      );
      expect(new Set(rationalRoots(numerator).map(String))).toEqual(
        new Set(roots.filter((root) => root.gte(0)).map(String)),
      );
    });
  });
});

const CONVERGES = "allocation-converges";
const [RATIONAL, OPTIMAL] = ["individual-rationality", "stationary-optimal"];

// biome-ignore format: one row for each fault
test.each([
  [CONVERGES, "A step maximises", { utility: "old" }],
  [CONVERGES, "no divisor", withMemory("spare", "1/c", "0")],
  [CONVERGES, "curvature A", inStep("+ (q - meanBid)^2", "- (q - meanBid)^2")],
  [CONVERGES, "slope in the bid", inStep("q - meanBid", "q - p[i]")],
  [CONVERGES, "slope in the bid", { step: `${document.step} + q*y/1e9` }],
  [CONVERGES, "slope in the bid", inStep("x[j]) - c", "x[j]) - 1.000001*c")],
  [CONVERGES, "σ = .* is the same", { schedule: "falling" }],
  [CONVERGES, "σ = .* is the same", inStep("/ theta", "/ kappa")],
  [CONVERGES, "σ is positive", inStep("- (q - othersBid", "+ (q - othersBid")],
  [CONVERGES, "slope in the demand", withMemory("w", "p[i]", "q")],
  [CONVERGES, "slope in the demand", withMemory("w", "p[i]", "3*q - 2*w[i]")],
  [CONVERGES, "slope in the demand", inStep("y - x[i]", "y - last[i]")],
  [CONVERGES, "Every N.*slope in the demand", inStep("unitPrice[i]*y", "unitPrice[i]*y + (N - 3)*y")],
  [CONVERGES, "ρ = .* is the same", withRho("5*N*kappa / gamma")],
  [CONVERGES, "ρ = .* is the same", withRho("5*N*theta / gamma + all(j, w[j])^2")],
  [CONVERGES, "more than 6s", withRho("3*N*theta / gamma")],
  [CONVERGES, "Every N.*more than 6s", withRho("5000*theta / gamma")],
  [OPTIMAL, "penalty does not depend", { penalty: "p[i]" }],
  [OPTIMAL, "slope in the agent's own bid", plus("p[i]/1e6")],
  [OPTIMAL, "slope in the agent's own bid", withMemory("last", "x[i]/2", "x[i]")],
  [OPTIMAL, "a = .* is positive", inTax("price gap", "0")],
  [OPTIMAL, "k = .* is positive", inTax("cross term", `othersBid[i]*${document.tax["cross term"]}`)],
  [OPTIMAL, "no penalty", { penalty: "1" }],
  [OPTIMAL, "the marginal tax is p", plus("x[i]/1e6")],
  [OPTIMAL, "N = 3.*the marginal tax is p", { three: { tax: { ...document.tax, payment: "0" } } }],
  [RATIONAL, "k = .* is not negative", inTax("cross term", `(othersBid[i] - M/2)*${document.tax["cross term"]}`)],
  [RATIONAL, "slope in the agent's own bid", plus("p[i]*last[i]/1e6")],
  [RATIONAL, "slope in the agent's own bid", plus("p[i]*(othersBid[i] - M/2)*(all(j, last[j]) - c/2)")],
  [RATIONAL, "the subsidy is paid", { three: { subsidy: "all(j, x[j])" } }],
  [RATIONAL, "asking for nothing", plus("1e-9")],
  [RATIONAL, "asking for nothing", { penalty: "1" }],
  [RATIONAL, "asking for nothing", plus("(N - 3)*others(j, others(k, x[j]*p[k]))/1e9")],
])("the proof of %s stops at “%s” (fault %#)", (id, step, change) => {
  const { steps, smt } = proofOf(id, varied(change));
  expect(steps.at(-1)).toMatchObject({ status: "inapplicable", statement: expect.stringMatching(step) });
  expect(smt).toBeUndefined();
});

const paperTax = (name, text) => ({ tax: { ...repaired.definition.document.tax, [name]: text } });

test.each([
  ["equal-prices", "w starts", { memory: { w: { start: "p[i] - 1", next: "q" } } }],
  ["equal-prices", "keeps w", { memory: { w: { start: "p[i]", next: "3*q - 2*p[i]" } } }],
  ["slackness-with-corners", "k is w", paperTax("cross term", "0")],
  ["marginal-price-with-corners", "marginal tax", paperTax("payment", "unitPrice[i]*x[i]/2")],
  ["equation-23", "φ stays", paperTax("φ1", "w[i]")],
])("under a faulty reading, the proof of %s stops at “%s”", (id, step, change) => {
  const { steps } = proofOf(id, edit(() => change)(repaired));
  expect(steps.at(-1)).toMatchObject({ status: "inapplicable", statement: expect.stringMatching(step) });
});

// Each pulls all bids the same way, so they agree; and then leaving is free. With no tax at all, any bids will do.
test.each([
  "0",
  "unitPrice[i]*x[i] + (p[i] - meanBid)^2/kappa + unitPrice[i]*(p[i] - othersBid[i])*(X - c)/gamma",
  "unitPrice[i]*x[i] + (p[i] - meanBid)^2/kappa - (p[i] - othersBid[i])*(X + c)/gamma",
])("rationality is proved where three agents pay %s", (own) => {
  const { document } = intended.definition;
  const mechanism = mechanismOf({ ...document, let: { ...document.let, "own[i]": own } });
  expect(isComplete(proofOf(RATIONAL, mechanism))).toBe(true);
});

const renamed = JSON.parse(
  JSON.stringify(document)
    .replace(/\bw\b/g, "e")
    .replace(/\blast\b/g, "s"),
);
const fourDeep = "others(j, others(k, others(r, others(s, (x[j] - x[s]) / (N - 4)))))";

test.each([
  ["other names", renamed],
  ["ρ = 20s/3", withRho("10*N*theta / (3*gamma)")],
  ["other constants", { ...withRho("M + 14*N*theta / gamma"), ...inStep("c) / gamma", "c) * 3 / gamma") }],
  [
    "the last bid for its memory",
    {
      ...withMemory("w", "p[i]", "p[i]"),
      let: { ...document.let, "unitPrice[i]": "3*othersBid[i] - 2*others(j, w[j])/(N - 1)" },
      tax: { ...document.tax, φ3: "-others(j, others(k, x[j]*(3*p[k] - 2*w[k]))) / ((N - 2)*(N - 1))" },
    },
  ],
  ["a sum that is empty where its divisor is zero", plus(fourDeep)],
  ["divisors with no legal root", plus("0/((2*N - 9)*((gamma - 7)^2 + 1)*(2*kappa - 3*theta)*(1 - epsilon))")],
  [
    "a start that divides by zero only at a step that is no start",
    { ...withMemory("late", "1/(kappa - 2*theta)", "0"), ...plus("0*late[i]") },
  ],
  [
    "a memory that always equals the bid",
    { ...withMemory("same", "p[i]", "q"), ...plus("(same[i] - p[i])*others(j, same[j] - p[j])") },
  ],
])("a file with %s is proved as the original is", (_, change) => {
  for (const id of ["tax-defined", "budget-balance", "budget-balance-every-step", RATIONAL, OPTIMAL, CONVERGES])
    expect(
      proofOf(id, varied(change)).steps.filter(({ status }) => status !== "checked" && status !== "cited"),
    ).toEqual([]);
});

test("penalties that cancel among those who pay them keep the budget balanced", () => {
  const balanced = (penalty) => isComplete(proofOf("budget-balance-every-step", varied({ penalty })));
  expect(balanced("x[i]*all(j, x[j]*(p[i] - p[j]))")).toBe(true);
  // These sum to zero over all agents, but one with no demand does not pay its share.
  expect(balanced("p[i] - meanBid")).toBe(false);
});

const workers = inlineWorkers(performerOf(findTarget));
const targetFor = (change) =>
  findTarget({ reading: "variant", definition: { ...document, ...change, name: "variant" } });
const audited = (id, change, options) =>
  audit({ targets: [targetFor(change)], claims: [id], seed: 1, runs: 20, workers, ...options });
const product = (count, factor) => Array.from({ length: count }, (_, at) => factor(at)).join("*");
const zeroUpTo = (size) => ({
  memory: {},
  price: "p",
  let: {},
  step: undefined,
  tax: `${product(size - 2, (at) => `(N - ${at + 3})`)}*x[i]`,
});

describe("a failed proof", () => {
  // biome-ignore format: one row for each fault
  test.each([
    ["budget-balance", "a remainder that is zero up to N = 30", zeroUpTo(30), ({ market }) => market.agents.length === 31],
    ["budget-balance-every-step", "one that is zero up to N = 13", zeroUpTo(13), ({ market }) => market.agents.length === 14],
    ["budget-balance", "a remainder that is zero up to step 9", plus(product(9, (at) => `(kappa - ${at + 1}*theta)`)), ({ state }) => state.n === 10],
    ["tax-defined", "a root at N = 50", plus("0/(N^2 - 49*N - 50)"), ({ market }) => market.agents.length === 50],
    ["tax-defined", "a root at c = 0", plus("0/c"), ({ market }) => isZero(market.goods[0].capacity)],
    ["tax-defined", "a root at γ = 7.013", plus("0/(gamma - 7.013)"), ({ market }) => market.parameters.gamma.equals(7013, 1000)],
    ["budget-balance", "a remainder in a memory that counts steps", { ...plus(product(7, (at) => `(age[i] - ${at})`)), memory: { ...document.memory, age: { start: "0", next: "age[i] + 1" } } }, ({ state }) => state.n === 8],
    ["tax-defined", "a root at κ = θ", plus("0/(kappa - theta)"), ({ state }) => state.n === 1],
    ["tax-defined", "a root at step 12", plus("0/(kappa - 12*theta)"), ({ state }) => state.n === 12],
    ["tax-defined", "a root in a falling schedule", { ...plus("0/(theta - 17*nextTheta)"), schedule: "falling" }, ({ state }) => state.theta.equals(state.nextTheta.mul(17))],
    ["tax-defined", "a root in the penalty", { penalty: "1/(37*epsilon - 5)" }, ({ market }) => market.parameters.epsilon.equals(5, 37)],
  ])("of %s, with %s, ends in a reachable witness", async (id, _, change, isExpected) => {
    const [{ verdict, counterexample }] = (await audited(id, change, { runs: 2 })).results;
    expect(verdict).toBe("refuted");
    const { mechanism } = targetFor(change);
    const subject = caseFromDocuments(counterexample, mechanism);
    expect(isExpected(subject)).toBe(true);
    expect(followsFromPast(mechanism, subject)).toBe(true);
  });

  test("with no witness leaves the claim inconclusive; one that does not apply leaves it to the samples", async () => {
    const verdictOf = async (id, change) => (await audited(id, change, { runs: 100 })).results[0].verdict;
    expect(await verdictOf("tax-defined", plus("0/(gamma^2 - 2)"))).toBe("inconclusive");
    const proof = proofOf(OPTIMAL, varied({ penalty: "0*x[i] + 1e-300*(x[i] - last[i])^2" }));
    expect(proof.steps.at(-1).status).toBe("inapplicable");
    const tally = { cases: 100, requested: 100, generated: 100, violations: 0, undecided: {} };
    expect(verdictFrom({ ...tally, proof })).toBe("unrefuted");
  });

  test("gives shards the same report as one run", async () => {
    const run = (shard) => audited("tax-defined", plus("0/(gamma - 7.013)"), { runs: 101, shard });
    const shards = await Promise.all(
      [1, 2].map(async (index) => ({ file: "", report: await run({ index, count: 2 }) })),
    );
    expect(JSON.stringify(mergeShards(shards))).toBe(JSON.stringify(await run()));
  });
});

test("a report carries the facts that a proof cites, and a script with a check for each step of algebra", async () => {
  const report = reportSchema.parse(JSON.parse(JSON.stringify(await audited(OPTIMAL, {}, { runs: 1 }))));
  const { steps } = report.results[0].proof;
  expect(new Set(steps.flatMap(({ cites = [] }) => cites))).toEqual(
    new Set([FACTS.extremes, FACTS["first-order"], FACTS["demand-falls"], FACTS.kkt]),
  );
  const [{ file, text }] = proofScripts(report);
  expect(file).toBe("proofs/stationary-optimal.variant.smt2");
  expect(text.match(/\(check-sat\)/g)).toHaveLength(steps.filter(({ status }) => status === "checked").length);
});

describe("under redesigned, V′ ≤ V − R at each step of a run, exactly", () => {
  const M = 10;
  const sum = (values) => values.reduce((a, b) => a + b, 0);

  /** Two goods. The optimum and its multipliers are drawn first, and a·y − y·B·y/2 is fitted to the KKT conditions. */
  function drawMarket(draw) {
    const each = (count, make) => Array.from({ length: count }, (_, at) => make(at));
    const [size, isCoupled, hasZeroBids] = [draw.integer(3, 5), draw.oneIn(2), draw.oneIn(3)];
    const best = each(2, () => each(size, (i) => draw.integer(i === 0 ? 1 : 0, 4)));
    const spare = each(2, () => (draw.oneIn(3) ? draw.integer(1, 5) : 0));
    const multipliers = spare.map((left) => (left > 0 ? 0 : draw.integer(0, M - 1)));
    const utilities = each(size, (i) => {
      const [v, d] = [each(2, () => (isCoupled ? draw.integer(-2, 2) : 0)), each(2, () => draw.integer(0, 2))];
      const B = each(2, (l) => each(2, (m) => v[l] * v[m] + (l === m ? d[l] : 0)));
      const a = each(
        2,
        (l) => multipliers[l] + sum(B[l].map((b, m) => b * best[m][i])) - (best[l][i] ? 0 : draw.integer(0, 3)),
      );
      return { a, B };
    });
    const table = (make) => Object.fromEntries(each(size, (i) => [`a${i}`, { g: make(0), h: make(1) }]));
    const capacities = best.map((demands, l) => sum(demands) + spare[l]);
    const written = {
      goods: ["g", "h"].map((name, l) => ({ name, capacity: capacities[l] })),
      agents: utilities.map(({ a, B }, i) => ({
        name: `a${i}`,
        goods: ["g", "h"],
        utility: `(${a[0]})*g + (${a[1]})*h - ${B[0][0]}*g^2/2 - ${B[1][1]}*h^2/2${B[0][1] ? ` - (${B[0][1]})*g*h` : ""}`,
      })),
      parameters: { gamma: draw.pick([1, 7, 100]), maxPrice: M, theta: draw.pick(["1/50", "1", "30"]) },
      start: {
        x: table((l) => `${draw.integer(0, capacities[l])}/${size}`),
        p: table(() => (hasZeroBids ? 0 : draw.integer(0, M))),
      },
    };
    const kinds = {
      linear: utilities.some(({ B }) => B[0][0] === 0 || B[1][1] === 0),
      coupled: utilities.some(({ B }) => B[0][1] !== 0),
      "zero bids": hasZeroBids,
      "three agents": size === 3,
      "spare capacity": sum(spare) > 0,
    };
    return { written, utilities, best, multipliers, kinds };
  }

  /** The engine rounds a coupled best response. This one is exact: the point at which the KKT conditions of the box hold. */
  function exactDemands({ a, B }, offers) {
    const bend = B.map((row, l) => row.map((b, m) => offers[l].yy.mul(l === m ? 2 : 0).add(b)));
    const slopeAt = (y, l) =>
      ratio(a[l])
        .sub(offers[l].y)
        .sub(total(y.map((value, m) => bend[l][m].mul(value))));
    for (const sides of [0, -1, 1].flatMap((first) => [0, -1, 1].map((second) => [first, second]))) {
      const y = sides.map((side, l) => (side > 0 ? offers[l].capacity : ZERO));
      const free = [0, 1].filter((l) => sides[l] === 0);
      const solve = factorSymmetric(
        rationals,
        free.map((l) => free.map((m) => bend[l][m])),
        isPositive,
      );
      for (const [at, value] of solve(free.map((l) => slopeAt(y, l))).entries()) y[free[at]] = value;
      if (y.every((value, l) => value.gte(0) && value.lte(offers[l].capacity) && slopeAt(y, l).mul(sides[l]).gte(0)))
        return y;
    }
  }

  const coupledStepper = (market, utilities) => (state) => {
    const offers = offersAt(rationals, redesigned, market)(state);
    const demands = utilities.map((utility, i) => exactDemands(utility, [offers[0][i], offers[1][i]]));
    const x = tabulate(market, (l, i) => demands[i][l]);
    const p = tabulate(market, (l, i) => bestBid(rationals, offers[l][i], x[l][i]));
    return { x, p, memory: memoryBy(rationals, redesigned, "next", market)(state, { x, p }) };
  };

  test("with linear and coupled utilities, zero bids, three agents and spare capacity among them", () => {
    const counts = {};
    forAll(drawMarket, 30, ({ written, utilities, best, multipliers, kinds }) => {
      const market = marketOf(written, redesigned);
      const step = kinds.coupled ? coupledStepper(market, utilities) : stepperFor(rationals, redesigned, market);
      const run = trajectory(rationals, redesigned, market, step);
      const states = Array.from({ length: 11 }, () => run.next().value).slice(2);
      const s = states[0].theta.mul(utilities.length).div(market.parameters.gamma.mul(2));
      const overPairs = (term) => total(tabulate(market, term).flat());
      const squares = (first, weight, ...others) =>
        total([first.pow(2).mul(s).mul(weight, 2), ...others.map(([value, over]) => value.pow(2).div(s.mul(over)))]);
      const push = (state, l, i) => state.x[l][i].sub(state.memory.last[l][i]).mul(s).mul(2);
      const trend = (state, l, i) => state.memory.w[l][i].sub(state.p[l][i]).div(2);
      const V = (state) =>
        overPairs((l, i) => {
          const [e, u] = [state.x[l][i].sub(best[l][i]), state.p[l][i].sub(multipliers[l])];
          const b = trend(state, l, i);
          return squares(e, 7, [u.add(s.mul(e)), 2], [b.sub(s.mul(e)), 1], [b.add(push(state, l, i)), 2]);
        });
      for (const [at, next] of states.slice(1).entries()) {
        const state = states[at];
        const R = overPairs((l, i) => {
          const [d, a] = [next.x[l][i].sub(state.x[l][i]), next.p[l][i].sub(state.p[l][i])];
          const b = trend(state, l, i);
          return squares(
            d,
            4,
            [a, 4],
            [b.sub(a).add(push(state, l, i)), 2],
            [
              b
                .mul(2)
                .sub(a)
                .add(push(next, l, i)),
              4,
            ],
          );
        });
        expect(V(next).lte(V(state).sub(R))).toBe(true);
        for (const kind of Object.keys(kinds))
          counts[kind] = (counts[kind] ?? 0) + Number(kinds[kind] && isPositive(R));
      }
      const rounded = preciseStep(redesigned, market, states[0], 30).x;
      expect(overPairs((l, i) => rounded[l][i].sub(states[1].x[l][i]).abs()).lt(exact("1e-25"))).toBe(true);
    });
    // Steps at which the run still moved.
    expect(Math.min(...Object.values(counts)), JSON.stringify(counts)).toBeGreaterThanOrEqual(40);
  });
});
