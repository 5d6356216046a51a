/** Claims about limits, on mechanisms whose runs can be worked out by hand, and on runs that are known to stall. */

import { readFileSync } from "node:fs";
import { load } from "js-yaml";
import { describe, expect, test } from "vitest";
import { ratio, total } from "../src/arithmetic/rational.js";
import { ADVERSE, builderOf, checkCase, judge } from "../src/claims/claim.js";
import { orbitOf } from "../src/claims/limits/orbit.js";
import { primeOfIrreducibility, recurrenceOf } from "../src/claims/limits/recurrence.js";
import { LIMIT_RUNS } from "../src/claims/limits/sources.js";
import { courseOf } from "../src/claims/limits/trend.js";
import { unstableOptimum } from "../src/claims/limits/unstable.js";
import { hasFailed } from "../src/claims/proofs/steps.js";
import { claimOf } from "../src/claims/target.js";
import { sampleDrawn } from "../src/generators/draw.js";
import { restSolver } from "../src/generators/rest-states.js";
import { caseAtStart } from "../src/generators/runs.js";
import { tableNamed } from "../src/market/state.js";
import { mechanismOf } from "../src/mechanism/mechanism.js";
import { scoutOf } from "../src/mechanism/scout.js";
import { NO_WHOLE_GOOD } from "../src/paper/hypotheses.js";
import { attemptProof, caseOfLead } from "../src/search/attempt.js";
import { runBatch } from "../src/search/batch.js";
import { isConclusive } from "../src/search/tally.js";
import {
  claimById,
  exact,
  forAll,
  formulaMarket,
  intended,
  marketOf,
  redesigned,
  repaired,
  startOf,
  targetOf,
} from "./support/cases.js";

const CLAIMS = ["limit-kkt", "convergence", "allocation-converges"].map((id) =>
  claimOf(targetOf("redesigned").claims, id),
);
const [, convergence, allocation] = CLAIMS;
const told = (outcome) => outcome.failure ?? outcome.kind;
const outcomes = (subject, mechanism) => CLAIMS.map((claim) => told(checkCase(claim, subject, mechanism)));

const withStep = ({ definition: { document } }, from, to) => {
  expect(document.step).toContain(from);
  return mechanismOf({ ...document, step: document.step.replace(from, to) });
};
const level = (value) => [value, value, value, value];
const run = (mechanism, { c = 10, slopes = [4, 5, 6, 7], utilities, x = level(0), p, ...parameters }) =>
  caseAtStart(
    mechanism,
    marketOf(
      formulaMarket({ g: c }, utilities ?? slopes.map((a) => `${a}*g - g^2/2`), {
        parameters: { gamma: 100, maxPrice: 10, theta: "1/n", ...parameters },
        start: { x: startOf(...x), p: startOf(...p) },
      }),
      mechanism,
    ),
  );
/** The optimum of the worked example, with λ = 3. */
const OPTIMUM = { x: [1, 2, 3, 4], p: level(3) };

describe("where one agent takes a whole good at the price 2, and λ = 4", () => {
  const market = marketOf(load(readFileSync("fixtures/cases/whole-good.yaml", "utf8")));

  test.each([repaired, redesigned])("only the price is wrong under $name", (mechanism) => {
    const subject = caseAtStart(mechanism, market);
    expect(outcomes(subject, mechanism)).toEqual(["rests-at-wrong-price", "rests-at-wrong-price", "outside"]);
    expect(convergence.check(subject, mechanism).amount).toEqual(exact(2));
  });

  test("the market is regular, and the missing hypothesis rules it out", () => {
    const regular = claimById("convergence-regular");
    const [subject, shared] = [caseAtStart(repaired, market), run(repaired, { p: level(1) })];
    expect(told(regular.check(subject, repaired))).toBe("rests-at-wrong-price");
    const amended = NO_WHOLE_GOOD.apply(regular);
    expect([subject, shared].map((each) => told(amended.check(each, repaired)))).toEqual(["outside", "undecided"]);
  });
});

test("the solver finds the load at which a biased step rests", () => {
  const biased = withStep(redesigned, "- c)", "- 0.999999*c)");
  const { market, state } = run(biased, OPTIMUM);
  const { x } = restSolver(biased, market, 0, state)({ x: state.x[0], p: state.p[0] }, ["level", "demands"]);
  expect(total(x)).toEqual(exact("9.99999"));
});

test("a running total that the step does not read hides no rest state", () => {
  const { document } = repaired.definition;
  const memory = { ...document.memory, used: { start: "x[i]", next: "used[i] + y" } };
  const tallied = mechanismOf({ ...document, memory });
  const { market, state } = run(tallied, OPTIMUM);
  const { x } = restSolver(tallied, market, 0, state)({ x: state.x[0], p: state.p[0] }, ["demands", "memory"]);
  expect(x).toEqual(OPTIMUM.x.map(exact));
});

describe("a state that is its own successor now", () => {
  const { document } = repaired.definition;
  const isCertified = (mechanism, start = OPTIMUM) => orbitOf(run(mechanism, start), mechanism) !== undefined;

  test("is at rest for ever under the weight 1/θ, but under 1/κ only while κ ≤ 2222", () => {
    expect([repaired, intended].map((mechanism) => isCertified(mechanism))).toEqual([true, false]);
  });

  test.each([
    ["the step drifts as κ grows", withStep(repaired, "unitPrice[i]*y", "(unitPrice[i] + (kappa - 1)/1e30)*y")],
    ["the step drifts as θ falls", withStep(repaired, "unitPrice[i]*y", "(unitPrice[i] + (theta - 1)/1e30)*y")],
    ["the price gap is paid out once κ is large", withStep(repaired, "/ theta", "* (1/theta - kappa/1e30)")],
    ["a divisor comes to zero", withStep(repaired, "/ theta", "/ theta + 1/(kappa - 100)")],
    ["the memory drifts", mechanismOf({ ...document, memory: { w: { start: "p[i]", next: "q + (kappa - 1)/1e30" } } })],
  ])("is not certified if %s", (_, mechanism) => {
    expect(isCertified(mechanism)).toBe(false);
  });

  test("is certified if only a corner's margin changes, and for the better", () => {
    const pressed = (sign) => withStep(repaired, "unitPrice[i]*y", `unitPrice[i]*y ${sign} kappa*y/1000`);
    const idle = { slopes: level(-1), p: level(0) };
    expect(["+", "-"].map((sign) => isCertified(pressed(sign), idle))).toEqual([true, false]);
  });

  test("is certified beside a memory that moves on, if no step reads it; but then nothing is known of it as a price", () => {
    const memory = { ...document.memory, count: { start: "0", next: "count[i] + 1" } };
    const stuck = { slopes: level(4), p: level(0) };
    const [unread, priced] = ["w", "count"].map((price) => mechanismOf({ ...document, memory, price }));
    expect(outcomes(run(unread, stuck), unread)).toEqual(new Array(3).fill("rests-over-capacity"));
    expect(outcomes(run(priced, stuck), priced)).toEqual(["undecided", "rests-over-capacity", "rests-over-capacity"]);
  });
});

/** Dual ascent in which demands answer the new price, with inertia. */
const undamped = mechanismOf({
  schedule: "constant",
  memory: { w: { start: "p[i]", next: "w[i] + theta*(all(j, x[j]) - c)" } },
  price: "w",
  tax: "w[i]*x[i]",
  step: "(w[i] + theta*(all(j, x[j]) - c))*y + (y - x[i])^2/2 + (q - p[i])^2",
});

describe("cycles", () => {
  /** Each buys what it wants at its own bid, and moves that by θ·(X − c). */
  const groping = (cost) =>
    mechanismOf({
      schedule: "constant",
      tax: "p[i]*x[i]",
      step: `${cost} + (q - p[i] - theta*(all(j, x[j]) - c))^2`,
    });
  const plain = groping("p[i]*y");

  test("a price that jumps between 0 and M refutes convergence, and says nothing of limits", () => {
    const subject = run(plain, { p: level(0), theta: 10 });
    expect(outcomes(subject, plain)).toEqual(["outside", "demands-cycle", "demands-cycle"]);
    // Demand answers the price a step late, and the price answers demand a step late.
    expect(orbitOf(subject, plain).states).toHaveLength(4);
    expect(convergence.check(subject, plain).amount).toEqual(exact(7));
  });

  test("with a timid step the same run converges", () => {
    const subject = run(plain, { p: level(0), theta: 0.05 });
    expect(CLAIMS.map((claim) => told(judge(claim, subject, plain)))).toEqual(["holds", "holds", "holds"]);
  });

  test("prices that cycle beside optimal demands refute only the claim about prices", () => {
    const flipping = mechanismOf({ schedule: "constant", tax: "p[i]*x[i]", step: "3*y + (q - M + p[i])^2" });
    expect(outcomes(run(flipping, { p: level(1) }), flipping)).toEqual(["outside", "prices-cycle", "holds"]);
  });

  test("a cycle that is only approached refutes too", () => {
    const inert = groping("p[i]*y + (y - x[i])^2/20");
    const subject = run(inert, { slopes: level(7), p: level(0), theta: 100, maxPrice: 6 });
    expect(told(allocation.check(subject, inert))).toBe("demands-cycle");
    expect(orbitOf(subject, inert).kind).toBe("approached");
  });

  test("so does a swing that never dies down and never repeats", () => {
    // With linear utilities, X − c turns by the angle whose cosine is 1 − 4θ/2, and keeps its amplitude.
    const start = { x: [1, 2, 3, 3.9], p: level(3), theta: 0.1 };
    const subject = run(undamped, { utilities: level("3*g"), ...start });
    expect(outcomes(subject, undamped)).toEqual(["outside", "demands-cycle", "demands-cycle"]);
    expect(orbitOf(subject, undamped).weights.slice(-2)).toEqual([exact(-1), exact(1.6)]);
    expect(told(judge(allocation, run(undamped, start), undamped))).toBe("holds");
  });

  test("prices that differ between agents are no multiplier, though their mean is", () => {
    const still = mechanismOf({ schedule: "constant", tax: "p[i]*x[i]", step: "3*y + (q - p[i])^2" });
    expect(outcomes(run(still, { p: [3, 3, 2, 4] }), still)).toEqual([
      "rests-at-wrong-price",
      "rests-at-wrong-price",
      "holds",
    ]);
  });
});

describe("a run of agents who are alike", () => {
  const { document } = redesigned.definition;
  const withNext = (next) => mechanismOf({ ...document, memory: { ...document.memory, w: { start: "p[i]", next } } });
  const alike = (mechanism, utility = "2*g - g^2/14", rest = {}) =>
    run(mechanism, { utilities: level(utility), p: level(0), theta: 100, ...rest });
  const settlesNever = (...args) => told(checkCase(allocation, alike(...args), args[0])) === "never-settles";

  // With s = 2, ρ = 20 and the curvature b, w′ = q gives the determinant (ρ + s)/(ρ + b), and w′ = 3q gives (ρ + 3s)/(ρ + b).
  test.each([
    ["q", "9*g - 13*g^2/14", true],
    ["q", "9*g - 15*g^2/14", false],
    ["3*q", "19*g - 41*g^2/14", true],
    ["3*q", "19*g - 43*g^2/14", false],
    ["3*q - 2*p[i]", "2*g - g^2/14", false],
  ])("never settles under w′ = %s with the utility %s: %s", (next, utility, expected) => {
    expect(settlesNever(withNext(next), utility)).toBe(expected);
  });

  test("never settles from 11 agents on if ρ = 40s/N, since it takes ρ > 4s", () => {
    const thin = withStep(redesigned, "rho*", "4*rho/N*");
    const among = (value, size) => new Array(size).fill(value);
    const crowd = (size) => ({ utilities: among("2*g - g^2/1010", size), x: among(0, size), p: among(0, size) });
    expect([9, 11].map((size) => settlesNever(thin, undefined, crowd(size)))).toEqual([false, true]);
  });

  test("refutes nothing by that if it might land on the optimum, or the price at rest is on a bound", () => {
    const unstable = withNext("q");
    expect(settlesNever(unstable)).toBe(true);
    expect(settlesNever(unstable, undefined, { x: level(2.5), p: level("23/14") })).toBe(false);
    expect(settlesNever(withNext("q/2"), "2*g - g^2/14", { maxPrice: 3 })).toBe(false);
  });

  test("refutes nothing by that if the unstable root is one that a rational start can leave out", () => {
    // z² − 5z/2 + 1 = (z − 2)(z − 1/2), and z⁴ + 4 = (z² + 2z + 2)(z² − 2z + 2); but z² − z − 1 has no rational factor.
    const primes = [
      [2.5, -1],
      [0, 0, 0, -4],
      [1, 1],
    ].map((weights) => primeOfIrreducibility(weights.map(exact)));
    expect(primes).toEqual([undefined, undefined, 2]);
  });

  test.each([
    ["w′ = 3q", withNext("3*q")],
    ["a step that couples the demand and the bid", withStep(withNext("3*q"), "all(j, x[j])", "others(j, x[j]) + y")],
    ["a smoothed price", withNext("(w[i] + q)/2")],
    ["momentum", withStep(redesigned, "(y - x[i])^2", "(y - x[i] - 0.9*(x[i] - last[i]))^2")],
  ])("is drawn for %s, and one that is refuted is still off the optimum after 20,000 steps", (_, mechanism) => {
    const refuted = sampleDrawn(builderOf(LIMIT_RUNS, mechanism), 1, 60).filter(({ value }) =>
      unstableOptimum(value.market, mechanism),
    );
    expect(refuted.length).toBeGreaterThan(0);
    for (const { market } of refuted.map(({ value }) => value)) {
      const scout = scoutOf(mechanism, market);
      scout.advance(20_000);
      const demands = Array.from({ length: 500 }, () => scout.advance(1) ?? scout.state().x[0][0]);
      const best = Number(market.goods[0].capacity) / market.agents.length;
      expect(Math.max(...demands.map((demand) => Math.abs(demand - best)))).toBeGreaterThan(1e-4);
    }
  });
});

test("a run that overflows refutes nothing, and one with no step refutes convergence alone", () => {
  const { document } = redesigned.definition;
  const exploding = mechanismOf({
    ...document,
    memory: { ...document.memory, w: { start: "p[i]", next: "w[i]^4 + 2" } },
  });
  const undefinedStep = withStep(redesigned, "/ theta", "/ (theta*(N - 4))");
  expect(judge(allocation, run(exploding, { p: level(1) }), exploding)).toMatchObject({ why: ADVERSE });
  expect(outcomes(run(undefinedStep, OPTIMUM), undefinedStep)).toEqual(["outside", "step-undefined", "step-undefined"]);
});

test("an agent who would ask for all or nothing is not blamed where there is no step", () => {
  const linear = mechanismOf({ schedule: "constant", tax: "0", step: "p[i]*y + (q - p[i])^2/(gamma - 100)^2" });
  const at = (gamma) =>
    run(linear, { utilities: ["3*g", ...[5, 6, 7].map((a) => `${a}*g - g^2/2`)], p: level(1), gamma, theta: 1 });
  expect(told(checkCase(allocation, at(99), linear))).toBe("all-or-nothing");
  expect(told(checkCase(allocation, at(100), linear))).toBe("step-undefined");
});

test("a memory that gains 16 times its digits at each step leaves the budget undecided", () => {
  const { document } = redesigned.definition;
  const exploding = mechanismOf({ ...document, memory: { ...document.memory, z: { start: "2", next: "z[i]^16" } } });
  const claim = claimOf(targetOf("redesigned").claims, "budget-balance-every-step");
  expect(checkCase(claim, run(exploding, OPTIMUM), exploding).why).toContain("out of range");
});

test("an imbalance that first shows at step 10 is found, whether κ or a chain of memories hides it", () => {
  const claim = claimOf(targetOf("redesigned").claims, "budget-balance-every-step");
  const chain = Array.from({ length: 8 }, (_, at) => [
    `m${at}`,
    { start: "0", next: at ? `m${at - 1}[i]` : "kappa - theta" },
  ]);
  const hidden = [
    { tax: Array.from({ length: 9 }, (_, at) => `(kappa - ${at + 1}*theta)`).join("*") },
    { tax: "m7[i]", memory: Object.fromEntries(chain) },
  ].map((document) => mechanismOf({ schedule: "constant", step: "y^2 + q^2", ...document }));
  expect(hidden.map((each) => checkCase(claim, run(each, OPTIMUM), each).explain().state.n)).toEqual([10, 10]);
});

test("a step that is biased only from 15 agents on is tried on 15", () => {
  const from15 = Array.from({ length: 12 }, (_, at) => `(N - ${at + 3})`).join("*");
  const biased = withStep(redesigned, "unitPrice[i]*y", `(unitPrice[i] + ${from15})*y`);
  const sizes = sampleDrawn(builderOf(LIMIT_RUNS, biased), 1, 40).map(({ value }) => value.market.agents.length);
  expect(sizes).toContain(15);
});

test("a run that only approaches a rest 10⁻⁶ over capacity is refuted, by exactly that excess", () => {
  const biased = withStep(redesigned, "- c)", "- 1.000001*c)");
  const outcome = allocation.check(run(biased, { ...OPTIMUM, theta: 10 }), biased);
  expect(outcome).toMatchObject({ failure: "rests-over-capacity", amount: exact("1e-5") });
});

test("a sequence that is proved to stay positive does, and the limit is the sequence's", () => {
  let proved = 0;
  forAll(
    (draw) => {
      const order = draw.integer(1, 3);
      const numbers = (count, most, over) =>
        Array.from({ length: count }, () => ratio(draw.integer(-most, most), over));
      const weights = draw.oneIn(4)
        ? [...numbers(order - 1, 0, 1), ratio(-1), ...numbers(1, 15, 8)]
        : numbers(order, 7, 8);
      return { weights, terms: numbers(weights.length + 1, 9, 1).map((term) => term.add(6)) };
    },
    300,
    ({ weights, terms }) => {
      const recurrence = recurrenceOf(weights);
      if (!recurrence) return;
      const values = terms.map(Number);
      for (let j = 0; j < 3000; j++)
        values.push(weights.reduce((next, w, i) => next + w * (values[j + i + 1] - values[j + i]), values.at(-1)));
      if (!recurrence.swings) expect(values.at(-1)).toBeCloseTo(Number(recurrence.limit(terms)), 3);
      if (!recurrence.staysPositive(terms, true)) return;
      proved++;
      expect(Math.min(...values)).toBeGreaterThan(0);
    },
  );
  expect(proved).toBeGreaterThan(50);
  expect([[ratio(1)], [ratio(-1), ratio(2)]].map(recurrenceOf)).toEqual([undefined, undefined]);
});

test.each([
  ["a leak of 10⁻⁶ in the bids", withStep(redesigned, "q - meanBid", "q - 0.999999*meanBid"), "rests-over-capacity"],
  ["a charge of 10⁻⁶·y²", withStep(repaired, "unitPrice[i]*y", "unitPrice[i]*y + y^2/1e6"), "rests-off-optimum"],
  [
    "an aim 10⁻⁶ over capacity, as θ falls",
    withStep(mechanismOf({ ...redesigned.definition.document, schedule: "falling" }), "- c)", "- 1.000001*c)"),
    "rests-over-capacity",
  ],
  ["an undamped swing", undamped, "demands-cycle"],
  ["too little inertia", withStep(redesigned, "rho*", "rho/20*"), "demands-cycle"],
])("the search finds %s, and a long run in doubles ends on each orbit that it certifies", (_, mechanism, failure) => {
  const found = new Set();
  for (const { value: subject } of sampleDrawn(builderOf(LIMIT_RUNS, mechanism), 3, 80)) {
    found.add(told(checkCase(allocation, subject, mechanism)));
    const orbit = orbitOf(subject, mechanism);
    // Rounding can push a run in doubles off an orbit that is reached, since that need not be stable.
    if (orbit?.kind !== "approached") continue;
    const scout = scoutOf(mechanism, subject.market);
    scout.advance(orbit.states[0].n - 1 + 20_000 * orbit.states.length);
    for (const name of orbit.names) {
      const limits = tableNamed(orbit.states[0], name).flat().map(Number);
      expect(tableNamed(scout.state(), name).flat()).toEqual(limits.map((limit) => expect.closeTo(limit, 5)));
    }
  }
  expect(found).toContain(failure);
});

describe("probes of the step", () => {
  const { document } = redesigned.definition;
  const withMemory = (z) => mechanismOf({ ...document, memory: { ...document.memory, z } });
  function probed(mechanism) {
    const [lead] = attemptProof(allocation, mechanism).leads;
    return lead && { failure: lead.failure, ...caseOfLead(allocation, mechanism, lead).market };
  }

  test.each([
    ["bids that ignore the excess", withStep(redesigned, "- c) / gamma", "- c)*(N - 7)^2 / gamma"), /^rests-/],
    ["a step with no value", withStep(redesigned, "rho*", "0*y/(N - 7) + rho*"), /^step-undefined$/],
    ["a memory with no value", withMemory({ start: "0", next: "1/(N - 7)" }), /^step-undefined$/],
  ])("find %s at N = 7 alone", (_, mechanism, failure) => {
    expect(probed(mechanism)).toMatchObject({ failure: expect.stringMatching(failure), agents: { length: 7 } });
  });

  const withRho = (rho) => mechanismOf({ ...document, let: { ...document.let, rho } });
  const dividedBy = (divisor, schedule = "constant") =>
    withStep(mechanismOf({ ...document, schedule }), "rho*", `0*y/(${divisor}) + rho*`);

  // With little inertia a flat utility's error doubles back and grows, once ρ is well below N·θ/γ.
  test.each([
    ["c is large", "5*N*theta/gamma * 1000/(1000 + c)", ({ goods }) => goods[0].capacity.gt(1000)],
    ["γ is small", "5*N*theta/(gamma + 1/1000)", ({ parameters }) => parameters.gamma.lt(1, 1000)],
    ["the agents are many", "200*theta/gamma", ({ agents }) => agents.length > 64],
  ])("find an inertia that fails only where %s", (_, rho, isThere) => {
    expect(isThere(probed(withRho(rho)))).toBe(true);
  });

  test("find a gain that vanishes only where two parameters are right", () => {
    const gap = "((N - 6)^2 + (gamma - 3)^2)";
    const { agents, parameters } = probed(withStep(redesigned, "- c) / gamma", `- c)*${gap}/(${gap} + 1) / gamma`));
    expect([agents.length, parameters.gamma.toFraction()]).toEqual([6, "3"]);
  });

  test.each([
    ["N - 700", "constant", 700, 1],
    ["kappa - 90*theta", "constant", 3, 90],
    ["theta - 3*nextTheta", "falling", 3, 1],
    ["kappa - 17*theta", "falling", 3, 2],
  ])("follow the divisor %s to its root", (divisor, schedule, size, step) => {
    const mechanism = dividedBy(divisor, schedule);
    const subject = caseOfLead(allocation, mechanism, attemptProof(allocation, mechanism).leads[0]);
    const { failure, explain } = checkCase(allocation, subject, mechanism);
    expect([failure, subject.market.agents.length, explain().state.n]).toEqual(["step-undefined", size, step]);
  });

  test.each(["0.999999", "0.999999999999"])("find that a price of %s·M cannot clear every multiplier below M", (k) => {
    expect(probed(withStep(redesigned, "unitPrice[i]*y", `${k}*unitPrice[i]*y`)).failure).toBe("rests-over-capacity");
  });

  test("find nothing in a sound mechanism that the proof does not fit", () => {
    const slower = withStep(redesigned, "rho*", "rho/2*");
    expect(attemptProof(allocation, slower)).toMatchObject({ leads: [] });
  });

  test("a run is stuck at the step whose κ is a root of a divisor", () => {
    const late = dividedBy("kappa - 3*theta");
    const outcome = checkCase(convergence, run(late, { p: level(1), theta: 10 }), late);
    expect([outcome.failure, outcome.explain().state.n]).toEqual(["step-undefined", 3]);
  });

  test("a divisor that the tax shares, or a capacity of zero, is not held against a run", () => {
    const shared = mechanismOf({ schedule: "constant", tax: "p[i]*x[i]/(gamma - 100)", step: "y/(gamma - 100)" });
    const relative = dividedBy("c*N + c*gamma");
    expect(told(checkCase(allocation, run(shared, { p: level(1) }), shared))).not.toBe("step-undefined");
    expect(told(checkCase(allocation, run(relative, { c: 0, p: level(1) }), relative))).not.toBe("step-undefined");
    expect([shared, relative].map((mechanism) => hasFailed(allocation.prove(mechanism)))).toEqual([false, false]);
  });

  test("a tax is not proved to have a value if the memory behind it may have none", () => {
    const { prove } = claimOf(targetOf("redesigned").claims, "tax-defined");
    const z = { start: "1/(N - 3)", next: "0" };
    const w = { start: "p[i]", next: "q + z[i]" };
    const read = mechanismOf({ ...document, memory: { ...document.memory, z, w } });
    expect([read, withMemory(z)].map((mechanism) => hasFailed(prove(mechanism)))).toEqual([true, false]);
  });

  test("a memory that cannot start gives no run, but fails the proof", () => {
    expect(hasFailed(allocation.prove(withMemory({ start: "1/(N - 7)", next: "0" })))).toBe(true);
  });
});

describe("the trend", () => {
  const courseBy = (residual) =>
    courseOf([64, 256, 1024].map((from) => Array.from({ length: 33 }, (_, at) => residual(from * 4 ** (at / 32)))));

  test.each([
    ["falling", (n) => 1 / n],
    ["falling", (n) => Math.exp(-n / 300)],
    ["falling", (n) => Math.sin(Math.sqrt(n)) / n ** 0.7],
    ["floor", () => 1e-6],
    ["floor", (n) => 1e-2 + 1 / n],
    ["slow", (n) => 1e-4 + 1 / n],
    ["slow", (n) => 1 / n - 1e-4],
    ["slow", (n) => 1 - n / 1e6],
    ["slow", (n) => Math.sin(n) * (2e-3 + 1 / n)],
    ["swinging", (n) => Math.sin(n)],
    ["swinging", () => Number.NaN],
  ])("is %s for %s", (course, residual) => {
    expect(courseBy(residual)).toBe(course);
  });

  const SLOW = { gamma: 20, theta: "n^(-1/10)" };
  const scouted = (subject, mechanism) => convergence.scout(subject, mechanism);

  test("supports runs that converge", () => {
    const p = [1, 2, 1, 2];
    expect(scouted(run(repaired, { p, ...SLOW }), repaired).kind).toBe("holds");
    expect(scouted(run(redesigned, { p, theta: 10 }), redesigned).kind).toBe("holds");
  });

  test.each([0.75, 0.9, 0.97, 0.99])("never supports a whole good whose price freezes at %d of λ", (share) => {
    for (const spread of [0.01, 0.3, 1, 3])
      for (const mechanism of [repaired, redesigned]) {
        const p = [-1, 1, -1, 1].map((side) => (4 * share + side * Math.min(spread, 4 * share)).toFixed(2));
        const subject = run(mechanism, { c: 1, slopes: [5, 1, 1, 1], x: [1, 0, 0, 0], p, ...SLOW });
        expect(scouted(subject, mechanism)).toMatchObject({ kind: "undecided", why: ADVERSE });
      }
  });

  test("never supports a whole good whose price stops short of λ, from any opening bids", () => {
    let short = 0;
    forAll(
      (draw) => level(0).map(() => draw.integer(1, 40) / 4),
      25,
      (p) => {
        const subject = run(repaired, { c: 1, slopes: [5, 3, 2, 1], p, ...SLOW });
        const scout = scoutOf(repaired, subject.market);
        scout.advance(20_000);
        if (!(scout.state().p[0][0] < 3.97 && scout.state().x[0][0] === 1)) return;
        short++;
        expect(scouted(subject, repaired).kind).toBe("undecided");
      },
    );
    expect(short).toBeGreaterThan(10);
  });

  test("never supports bids that stand still at 0.998 of λ, while their average is on its way there", () => {
    const subject = run(repaired, { c: 1, slopes: [5, 3, 2, 1], p: [8.07, 7.71, 0.83, 7.16], ...SLOW, gamma: 2 });
    const scout = scoutOf(repaired, subject.market);
    scout.advance(20_000);
    expect(scout.state().p[0][0] / 4).toBeCloseTo(0.998, 3);
    expect(scouted(subject, repaired).kind).toBe("undecided");
  });

  test.each(["1.0001", "1.000001", "0.999999"])("never supports a step that aims at %s·c", (factor) => {
    const biased = withStep(redesigned, "- c)", `- ${factor}*c)`);
    for (const theta of [0.3, 3, 10, 30])
      for (const claim of CLAIMS)
        expect(claim.scout(run(biased, { p: [1, 2, 1, 2], theta }), biased).kind).toBe("undecided");
  });

  test("judges the demands alone for allocation-converges", () => {
    const mispriced = withStep(redesigned, "unitPrice[i]*y", "1.01*unitPrice[i]*y");
    const subject = run(mispriced, { p: [1, 2, 1, 2], theta: 10 });
    expect(CLAIMS.map((claim) => claim.scout(subject, mispriced).kind)).toEqual(["undecided", "undecided", "holds"]);
  });

  test("gives no pass to a mechanism that converges at first and then diverges", () => {
    const loosening = withStep(redesigned, "/ theta", "/ (theta + kappa/500)");
    const [{ tally }] = runBatch([allocation], loosening, { seed: 1, batch: 0, size: 40 });
    expect(tally.undecided[ADVERSE]).toBeGreaterThan(4);
    expect(isConclusive({ cases: 90, undecided: { slow: 10 } })).toBe(true);
    expect(isConclusive({ cases: 90, undecided: { [ADVERSE]: 10 } })).toBe(false);
  });
});
