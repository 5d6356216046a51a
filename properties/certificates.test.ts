/** A certificate speaks of an infinite run. Here each condition is seen to be needed, and the run to bear it out. */

import { expect, test } from "vitest";
import { doubles } from "../src/arithmetic/double.js";
import { violated } from "../src/claims/claim.js";
import { caseAtStart } from "../src/generators/runs.js";
import { roundedRun } from "../src/mechanism/rounded-run.js";
import { scoutOf } from "../src/mechanism/scout.js";
import { lastingCycle } from "../src/paper/certificates/bid-cycle.js";
import { laggedAverageBid } from "../src/paper/equations.js";
import { drawCyclingRun } from "../src/paper/generators/cycles.js";
import { paperMechanism } from "../src/paper/mechanism.js";
import { READINGS } from "../src/paper/reading.js";
import { sensitivityOf } from "../src/paper/sensitivity.js";
import { claimById, exact, forAll, formulaMarket, fourAgents, marketOf, startOf, targetOf } from "./support/cases.js";
import { edit } from "./support/faults.js";

const lemma7 = claimById("lemma-7");
const intended = paperMechanism(READINGS.intended);
const opening = (bid, parameters) => caseAtStart(intended, fourAgents(parameters, { p: startOf(bid, bid, bid, bid) }));

/** The left side of (48) for the first agent, at step n of a run in doubles. */
function jumpRatio({ market }, mechanism, n) {
  const scout = scoutOf(mechanism, market);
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
  const repaired = paperMechanism(READINGS.repaired);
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

const oneGood = (capacity, formulas, parameters, bids) =>
  caseAtStart(
    intended,
    marketOf(
      formulaMarket({ g: capacity }, formulas, {
        parameters,
        start: { x: startOf(...bids.map(() => 0)), p: startOf(...bids) },
      }),
    ),
  );

function* statesUpTo(mechanism, market, last) {
  for (const state of roundedRun(mechanism, market, 50)) {
    yield state;
    if (state.n === last) return;
  }
}

const lemma8 = claimById("lemma-8");
const CYCLING = ["8.65*g - g^2/2", "8.65*g - g^2/2", "8.65*g - g^2/2", "g - g^2/2"];
const cycling = (theta, bids) => oneGood(10, CYCLING, { gamma: 100, maxPrice: 10, theta }, bids);

test("Lemma 8 is refuted where three agents bid M in three steps of five, and one in two", () => {
  const outcome = lemma8.check(cycling("1/n + 1e6/n^100", [6, 6, 6, 4]), intended);
  expect(outcome).toMatchObject({ failure: "bids-cycle", amount: exact(1.5) });
  expect(outcome.explain().sentence).toContain("every 5 steps");
});

test.each([
  ["κ starts small", cycling("1/n", [6, 6, 6, 4]), intended],
  ["w can drift", cycling("1e6/n", [6, 6, 6, 4]), intended],
  ["the opening bids are not the cycle's means", cycling("1/n + 1e6/n^100", [6, 6, 6, 4.001]), intended],
  ["the weight is 1/θ", cycling("1/n + 1e6/n^100", [6, 6, 6, 4]), paperMechanism(READINGS.repaired)],
])("there is no certificate of a cycle if %s", (_, subject, mechanism) => {
  expect(lemma8.check(subject, mechanism).kind).toBe("undecided");
});

test("the true run makes the bids of a certified cycle, and its w's stay within the drift", () => {
  const gammas = new Set();
  forAll(
    (draw) => drawCyclingRun(draw, paperMechanism(READINGS.intended)),
    15,
    ({ market }) => {
      const cycle = lastingCycle(intended, market, 0);
      if (!cycle) return;
      gammas.add(Number(market.parameters.gamma));
      const { steps, period, drift } = cycle;
      const bids = steps.map(({ p }) => p);
      for (const {
        n,
        p,
        memory: { w },
      } of statesUpTo(intended, market, 200)) {
        bids.push(bids.at(-period));
        if (n > 1) expect(p[0].map(String)).toEqual(bids[n - 2].map(String));
        expect(w[0].every((average, i) => average.sub(market.start.p[0][i]).abs().lte(drift))).toBe(true);
      }
    },
  );
  expect(gammas).toEqual(new Set([1e4, 1e6]));
});

const stepping = (step) => edit(() => ({ step }))(targetOf("repaired").mechanism);
const unequal = caseAtStart(intended, fourAgents({}, { p: startOf(1, 2, 3, 6) }));

test("bids that rest at (1, 2, 3, 6) refute Lemmas 7 and 8 under any reading: the last is 3 from the mean", () => {
  const resting = stepping("unitPrice[i]*y + (q - p[i])^2 / theta");
  expect(lemma7.check(unequal, resting)).toMatchObject({ failure: "jumps-repeat", amount: exact(9) });
  expect(lemma8.check(unequal, resting)).toMatchObject({ failure: "averages-stay-apart", amount: exact(3) });
  for (const claim of [lemma7, lemma8]) expect(claim.check(opening(1), resting).kind).toBe("undecided");
});

test("bids that swing together between 3 and 7 refute Lemma 7, and not Lemma 8", () => {
  const swinging = stepping("y^2 + (q - M + meanBid)^2");
  expect(lemma7.check(unequal, swinging)).toMatchObject({ failure: "jumps-repeat", amount: exact(16) });
  expect(lemma8.check(unequal, swinging).kind).toBe("undecided");
});

test("on the worked example, (77) gives 3·(6 − 10)/100 for the last agent", () => {
  const outcome = claimById("equation-77").check(opening(1), intended);
  expect(outcome.explain().sentence).toContain("for a4, the product in (77) is -0.12");
});

test("a recipient of Q among the three gains 2t²/(9κ) by moving its bid by t", () => {
  // λ = 3 and M = 10, so t = 7; and κ = 5.
  const formulas = [4, 5, 6].map((a) => `${a}*g - g^2/2`);
  const subject = oneGood(6, formulas, { gamma: 100, maxPrice: 10, theta: "5/n" }, [1, 1, 1]);
  expect(claimById("stationary-limit").check(subject, intended).amount).toEqual(exact("98/45"));
});

test("with the weight 1/κ the example's limit is not stationary: giving up λ²/γ at the bid 0 gains λ⁴/(2γ²) − (3λ/4)²/κ", () => {
  for (const reading of ["printed", "intended"]) {
    const outcome = claimById("stationary-limit").check(opening(1), targetOf(reading).mechanism);
    expect(outcome).toMatchObject({ failure: "retreat-gains", amount: exact("81/20000") });
    expect(outcome.explain().sentence).toContain("every κ above 1250");
  }
  expect(claimById("stationary-limit").check(opening(1), targetOf("repaired").mechanism).kind).toBe("holds");
});

test("a limit that is not quadratic does not count in favour of being stationary", () => {
  // λ = 1 exactly, at x = (1, 1, 1, 1).
  const subject = oneGood(
    4,
    new Array(4).fill("2*log(1 + g)"),
    { gamma: 100, maxPrice: 10, theta: "1/n" },
    [1, 1, 1, 1],
  );
  expect(claimById("equation-77").check(subject, intended).amount).toEqual(exact("1/100"));
  expect(claimById("stationary-limit").check(subject, intended).kind).toBe("outside");
});

test("a long run measures Lemma 8 against the w_l of (7)", () => {
  const repaired = paperMechanism(READINGS.repaired);
  const subject = caseAtStart(repaired, fourAgents({ gamma: 2, theta: "1/n" }, { p: startOf(1, 1, 1, 2) }));
  const scout = scoutOf(repaired, subject.market);
  const [thetas, meanBids, gaps] = [[], [], []];
  for (; scout.state().n <= 1024; scout.advance(1)) {
    const { n, theta, p, memory } = scout.state();
    thetas.push(theta);
    meanBids.push(p[0].reduce((a, b) => a + b) / 4);
    const common = n > 256 && laggedAverageBid(doubles, thetas, meanBids);
    if (common) gaps.push(...memory.w[0].map((w) => Math.abs(w - common) / 10));
  }
  // κ grows too slowly for the gap to be seen falling, so the run ends with this window.
  const [measured] = Object.values(lemma8.scout(subject, repaired).measures);
  expect(measured / Math.max(...gaps)).toBeCloseTo(1, 2);
});

test.each([
  [0, "holds"],
  [0.03, "undecided"],
  [0.01, "undecided"],
])("for Lemma 8, a run whose w's fall to %d from the mean bid is counted as: %s", (floor, kind) => {
  const next = `(kappa*w[i] + nextTheta*(q + ${floor})) / (kappa + nextTheta)`;
  const mechanism = edit(() => ({ memory: { w: { start: "p[i]", next } } }))(targetOf("repaired").mechanism);
  const market = fourAgents({ gamma: 20, theta: "n^(-1/10)" }, { p: startOf(1, 2, 3, 9) });
  expect(lemma8.scout(caseAtStart(mechanism, market), mechanism).kind).toBe(kind);
});

test("as printed, Υ values the old demand, as (15) and (46) do", () => {
  // With equal bids and X = c, Υ at t = 1 is U(x) − φ = U(x) + w·x₋ᵢ, since the demand chosen is 0.
  const start = { x: startOf(1, 2, 3, 4), p: startOf(3, 3, 3, 3) };
  const { mechanism } = targetOf("printed");
  const subject = caseAtStart(
    mechanism,
    marketOf(
      formulaMarket(
        { g: 10 },
        [4, 5, 6, 7].map((a) => `${a}*g - g^2/2`),
        { parameters: { gamma: 100, maxPrice: 10, theta: "1/n" }, start },
      ),
    ),
  );
  // The first agent's bid falls by κ·w·x/(2γ) = 0.015, for which the cross term pays it 3·0.015·1/100.
  const [{ rows }] = claimById("equation-57").check(subject, mechanism).explain().work;
  expect(Number(rows[1][2])).toBeCloseTo(3.5 + 9 + 0.00045, 4);
});

test("with the weight 1/θ no jump exceeds θ·M·N·c/γ; as printed, none is upward after step 2", () => {
  const { market } = caseAtStart(intended, fourAgents({ theta: "1/n" }, { p: startOf(9, 1, 2, 7) }));
  const jumps = (reading) =>
    [...statesUpTo(paperMechanism(reading), market, 30)].flatMap(({ n, p }, at, states) => {
      const before = states[at - 1];
      const mean = before?.p[0].reduce((a, b) => a.add(b)).div(4);
      return before ? p[0].map((bid) => ({ n, jump: Number(bid.sub(mean)), theta: Number(before.theta) })) : [];
    });
  expect(jumps(READINGS.repaired).every(({ jump, theta }) => Math.abs(jump) <= 4 * theta)).toBe(true);
  expect(jumps(READINGS.printed).every(({ n, jump }) => n <= 2 || jump <= 1e-40)).toBe(true);
});

const withLinearAgent = (slope) =>
  oneGood(
    1,
    ["2*g - g^2", `${slope}*g`, "g/4 - g^2", "g/4 - g^2"],
    { gamma: 20, maxPrice: 4, theta: "n^(-1/10)" },
    [0.2, 0.2, 0.2, 0.2],
  );

test("a linear agent whose optimal demand is a half asks only for 0 or 1, also with the weight 1/θ", () => {
  const repaired = paperMechanism(READINGS.repaired);
  const subject = withLinearAgent(1);
  expect(claimById("convergence").check(subject, repaired)).toMatchObject({
    failure: "all-or-nothing",
    amount: exact(0.5),
  });
  expect(new Set(Array.from(statesUpTo(repaired, subject.market, 500), ({ x }) => Number(x[0][1])))).toEqual(
    new Set([0, 1]),
  );
  // At these slopes the optimum gives it nothing, and everything.
  for (const slope of [0.1, 3])
    expect(claimById("convergence").check(withLinearAgent(slope), repaired).kind).toBe("undecided");
});

test.each([
  ["1e-12", { trend: "stays" }],
  ["0", { trend: "fades", exponent: -1 }],
])("a violation of %s + 1/γ is told by its limit", (floor, expected) => {
  const claim = { check: ({ market }) => violated("any", exact(floor).add(market.parameters.gamma.inverse())) };
  expect(sensitivityOf(claim, opening(1, { gamma: 1 }), intended)).toMatchObject(expected);
});
