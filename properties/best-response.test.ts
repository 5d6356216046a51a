import { describe, expect, test } from "vitest";
import { decimals } from "../src/arithmetic/decimal.js";
import { doubles } from "../src/arithmetic/double.js";
import { compile } from "../src/arithmetic/expression.js";
import { floatingPoint } from "../src/arithmetic/floating-point.js";
import { formatRational } from "../src/arithmetic/number-text.js";
import { ratio, rationals, toDouble } from "../src/arithmetic/rational.js";
import { anyMarket, drawFrame, drawRoster } from "../src/generators/markets.js";
import { ALL_LOADS, drawCase } from "../src/generators/states.js";
import { parseFormula } from "../src/input/formula.js";
import { readMarket } from "../src/input/market.js";
import { parseJson } from "../src/input/tree.js";
import { bundleOf, mapTable, placedBlocks, withCell } from "../src/market/market.js";
import { kktResiduals, marginalUtilities } from "../src/market/optimum/kkt.js";
import { solveOptimum } from "../src/market/optimum/optimum.js";
import { mapState } from "../src/market/state.js";
import { utilityFunction } from "../src/market/utility.js";
import { preciseStep, stepperFor } from "../src/mechanism/dynamics.js";
import { bestDeviations } from "../src/mechanism/judge/stationarity.js";
import { taxesOf } from "../src/mechanism/mechanism.js";
import { formulaResponder } from "../src/mechanism/response/formula-response.js";
import { mapOffer } from "../src/mechanism/response/offer.js";
import { roundedRun } from "../src/mechanism/rounded-run.js";
import { messageTerms } from "../src/paper/equations.js";
import { viewOfGood } from "../src/paper/good-view.js";
import { paperMechanism } from "../src/paper/mechanism.js";
import { READINGS } from "../src/paper/reading.js";
import { column, exact, forAll, formulaMarket, marketOf, stateOf } from "./support/cases.js";

const reading = READINGS.intended;
const mechanism = paperMechanism(reading);
const SMALL = { ...anyMarket(paperMechanism(reading)), agents: [3, 5], goods: [1, 2] };
const isCoupled = ({ agents }) => agents.some(({ utility }) => utility.kind === "formula");

function coupled(build) {
  return (draw) => {
    // The tape of a shrunk case runs out in zeros, which never couple; hence the bound.
    for (let tries = 0; ; tries++) {
      const value = build(draw);
      if (isCoupled(value.market ?? value) || tries > 200) return value;
    }
  };
}

const grid = (high, count) => Array.from({ length: count + 1 }, (_, at) => (high * at) / count);

describe.each([
  ["every family", (draw) => drawCase(draw, paperMechanism(reading), { ...SMALL, couplings: [] }, ALL_LOADS), 150],
  [
    "coupled utilities",
    coupled((draw) => drawCase(draw, paperMechanism(reading), { ...SMALL, goods: [2, 2] }, ALL_LOADS)),
    150,
  ],
])("with %s", (_, build, runs) => {
  test("no message on a grid beats the best response in the literal (15) and (16)", () => {
    forAll(build, runs, ({ market, state }) => {
      const rough = mapState(state, toDouble);
      const real = decimals(30);
      const next = stepperFor(real, paperMechanism(reading), market)(mapState(state, real.of));
      for (const agent of market.agents) {
        const utility = utilityFunction(doubles, agent.utility);
        const views = agent.goods.map((good) => viewOfGood(doubles, reading, market, rough, good));
        const taxAt = (at, x, p) => messageTerms(views[at], agent.slots[at], x, p).reduce((a, b) => a + b);
        const [x, p] = [next.x, next.p].map((table) => bundleOf(agent, table).map(real.toNumber));
        const chosen = utility(x) - x.reduce((sum, y, at) => sum + taxAt(at, y, p[at]), 0);
        const options = views.map((g, at) =>
          grid(g.c, 24).map((y) => ({
            y,
            tax: Math.min(
              ...[p[at], ...grid(toDouble(market.parameters.maxPrice), 16)].map((bid) => taxAt(at, y, bid)),
            ),
          })),
        );
        const bundles = options.reduce(
          (all, own) => all.flatMap((head) => own.map((option) => [...head, option])),
          [[]],
        );
        const payoffs = bundles.map(
          (bundle) => utility(bundle.map(({ y }) => y)) - bundle.reduce((sum, { tax }) => sum + tax, 0),
        );
        const size = Math.max(...payoffs.map(Math.abs), 1e-15 * toDouble(market.parameters.maxPrice));
        expect(Math.max(...payoffs)).toBeLessThanOrEqual(chosen + 1e-8 * size);
      }
    });
  });

  test("the judge's deviation gains what it says in (13) and (14), and no sampled one gains more", () => {
    const real = decimals(60);
    forAll(build, runs / 10, (subject) => {
      const { market, state } = subject;
      bestDeviations(subject, mechanism).forEach(({ messages, gain, mostGain }, index) => {
        const agent = market.agents[index];
        const payoff = (sent) => {
          const sending = (key, field) =>
            sent.reduce(
              (table, message, at) => withCell(table, agent.goods[at], agent.slots[at], message[field]),
              state[key],
            );
          const changed = { ...state, x: sending("x", "demand"), p: sending("p", "bid") };
          return real
            .toRational(utilityFunction(real, agent.utility)(bundleOf(agent, changed.x).map(real.of)))
            .sub(taxesOf(mechanism, market, changed)[index]);
        };
        const before = payoff([]);
        const dust = before.abs().add(gain).add(1).mul(exact("1e-15"));
        expect(payoff(messages).sub(before).sub(gain).abs().lte(dust)).toBe(true);
        for (let sample = 0; sample < 25 && mostGain; sample++) {
          const tried = agent.goods.map((good, at) => ({
            demand: market.goods[good].capacity.mul(ratio((sample + at) % 5, 4)),
            bid: market.parameters.maxPrice.mul(ratio(Math.floor(sample / 5), 4)),
          }));
          expect(payoff(tried).sub(before).lte(mostGain.add(dust))).toBe(true);
        }
      });
    });
  });
});

/** Concave utilities of two or three goods that have no gradient, or no value as written, somewhere on the boundary. */
const ROUGH_UTILITIES = [
  "#*sqrt(g*h)",
  "#*g^0.3*h^0.7",
  "#*(g*h*k)^(1/3)",
  "#*g^0.25*h^0.25*k^0.25",
  "#*sqrt(g*h) + #*log(1 + k + h)",
  "#*sqrt(g*h) + #*sqrt(h*k) + 5",
  "#*(g*h*k)^(1/3) + #*log(1 + k)",
  "#*log(1 + sqrt(g*h))",
  "(#*sqrt(g) + #*sqrt(h))^2/8",
  "(#*g^0.8 + #*h^0.8 + #*k^0.8)^1.25/4",
  "4*#*(#/g + #/h)^-1",
  "#*(g^-2 + h^-2 + k^-2)^-0.5",
  "log((#*sqrt(g) + #*sqrt(h))^2)",
  "2*#*g*h/(g + h)",
  "#*g*(h + k)/(g + h + k)",
  "4*#*(g^-9 + #*h^-9)^(-1/9)",

  "#*h*log(1 + #*g/h)",
  "#*h*(1 - exp(-#*g/h)) + #*sqrt(g + k)",
  "#*g*log((g + h)/g) + #*h*log((g + h)/h)",
  "#*g + #*h",
  "#*log(#*g + #*h)",
  "-#*g*log(g)",
  "#*log(g)",
];

test.each(ROUGH_UTILITIES)("no demand on a grid beats the response of %s to any quadratic cost", (shape) => {
  const names = ["g", "h", "k"].filter((name) => new RegExp(`\\b${name}\\b`).test(shape));
  const build = (draw) => ({
    text: shape.replaceAll("#", () => draw.integer(1, 12)),
    capacities: names.map(() => draw.integer(1, 4)),
    // One responder meets several offers, as in a run, where it starts from its last answer.
    rounds: [1, 2, 3].map(() => {
      const bend = draw.pick([1, 64, 0]) / 256;
      const signed = (size) => (draw.integer(-8, 8) * size) / 8;
      return names.map(() => ({
        yy: draw.oneIn(2) ? signed(4 * bend) : 0,
        yq: signed(8 * bend),
        qq: draw.oneIn(3) ? signed(1) : draw.integer(1, 8) / 8,
        y: draw.integer(-4, 80) / 8,
        q: signed(2),
        maxPrice: 4,
      }));
    }),
  });
  forAll(build, 3, ({ text, capacities, rounds }) => {
    const { expression } = parseFormula(text, new Map(names.map((name, at) => [name, at])));
    const formula = compile(doubles, expression);
    // The plain formula just inside the box, which shares nothing with the limits under test.
    const utility = (at) => formula(at.map((y) => y || 1e-100));
    const cost = ({ yy, yq, qq, y, q }, demand, bid) => (yy * demand + yq * bid + y) * demand + (qq * bid + q) * bid;
    for (const real of [doubles, floatingPoint(40)]) {
      const respond = formulaResponder(real, expression, capacities.map(exact), { left: Number.POSITIVE_INFINITY });
      for (const round of rounds) {
        const sent = respond(round.map((offer, at) => mapOffer({ ...offer, capacity: capacities[at] }, real.ofNumber)));
        const [x, p] = ["demand", "bid"].map((key) => sent.map((message) => real.toNumber(message[key])));
        expect(
          x.every((y, at) => y >= 0 && y <= capacities[at] && p[at] >= 0 && p[at] <= 4),
          `${x}`,
        ).toBe(true);
        const chosen = x.reduce((rest, y, at) => rest - cost(round[at], y, p[at]), utility(x));
        const options = round.map((offer, at) =>
          [x[at], ...grid(capacities[at], names.length > 2 ? 12 : 40)].map((y) => ({
            y,
            tax: Math.min(...grid(4, 32).map((bid) => cost(offer, y, bid))),
          })),
        );
        const most = (bundle, tax) =>
          bundle.length === names.length
            ? utility(bundle) - tax
            : Math.max(...options[bundle.length].map((option) => most([...bundle, option.y], tax + option.tax)));
        expect(most([], 0), JSON.stringify({ text, capacities, round, x })).toBeLessThanOrEqual(chosen + 1e-9);
      }
    }
  });
});

/** Four agents with utilities of these shapes, each on the goods that it names; and two tame ones. */
function drawRoughMarket(draw) {
  const formulas = [1, 2, 3, 4].map(() =>
    draw.pick(ROUGH_UTILITIES.slice(0, -2)).replaceAll("#", () => draw.integer(1, 12)),
  );
  const capacities = Object.fromEntries(["g", "h", "k"].map((name) => [name, draw.integer(1, 4)]));
  return formulaMarket(capacities, [...formulas, "log(1 + g + h + k)", "k - k^2/4"], {
    parameters: { gamma: 30, maxPrice: 20 },
  });
}

/** The plain formula just inside the box, and every bundle on a grid. */
function onGrid(market, agent) {
  const formula = compile(doubles, agent.utility.formula.expression);
  const bundles = agent.goods.reduce(
    (all, good) => all.flatMap((head) => grid(toDouble(market.goods[good].capacity), 6).map((y) => [...head, y])),
    [[]],
  );
  return { utility: (at) => formula(at.map((y) => y || 1e-100)), bundles };
}

test("at the solver's prices no such agent prefers a bundle on a grid, and the residual of a run says so", () => {
  forAll(drawRoughMarket, 5, (document) => {
    const market = readMarket(parseJson("test", JSON.stringify(document)));
    const { allocation, multipliers } = solveOptimum(market, 20);
    const [x, prices] = [mapTable(allocation, toDouble), multipliers.map(toDouble)];
    for (const agent of market.agents) {
      const { utility, bundles } = onGrid(market, agent);
      const surplus = (at) => at.reduce((rest, y, index) => rest - prices[agent.goods[index]] * y, utility(at));
      expect(Math.max(...bundles.map(surplus))).toBeLessThanOrEqual(surplus(bundleOf(agent, x)) + 1e-9);
    }
    const slopes = marginalUtilities(doubles, market)(x, prices);
    expect(kktResiduals(doubles, market, x, slopes, prices).stationarity).toBeLessThan(1e-9);
  });
});

test.each([
  ["12*sqrt(g*h)", true],
  ["24*g*h/(g + h)", true],
  ["19*g*h/(g + h)", false],
])("from the origin, at the prices 7 and 4, the judge finds a gain for %s: %s", (utility, pays) => {
  const others = Array(3).fill("log(1 + g) + log(1 + h)");
  const market = marketOf(
    formulaMarket({ g: 3, h: 1 }, [utility, ...others], { parameters: { gamma: "1e9", maxPrice: 10 } }),
  );
  const [x, p] = [
    [0, 0],
    [7, 4],
  ].map((pair) => pair.flatMap((value) => column(value, value, value, value)));
  // √(gh) pays from the factor 2·√(7·4) ≈ 10.6 on, and gh/(g + h) from (√7 + √4)² ≈ 21.6.
  const [{ gain }] = bestDeviations({ market, state: stateOf(x, p, p) }, mechanism);
  expect(toDouble(gain) > 1e-3).toBe(pays);
});

test("constant returns: the corner that pays is found, not the origin", () => {
  const others = Array(3).fill("log(1 + g) + log(1 + h)");
  const p = Object.fromEntries([1, 2, 3, 4].map((at) => [`a${at}`, { g: 7, h: 4 }]));
  const market = marketOf(
    formulaMarket({ g: 3, h: 1 }, ["12*sqrt(g*h)", ...others], {
      parameters: { gamma: 100, maxPrice: 10 },
      start: { p },
    }),
  );
  const [, { x }] = roundedRun(mechanism, market, 50);
  // The first is a root found by mpmath.
  expect(toDouble(x[0][0])).toBeCloseTo(0.73352964972222, 13);
  expect(toDouble(x[1][0])).toBe(1);
});

test.each([
  ["#*log(3*g)", "#*log(g^2)/2"],
  ["-#/g", "-#*g/g^2"],
  ["-#*g^-2.5", "-#*(g^5)^-0.5"],
])("%s, in closed form, runs as %s does by search", (...shapes) => {
  const [closed, searched] = shapes.map((shape) => {
    const formulas = [1, 2, 5, 9].map((a) => shape.replace("#", a));
    const market = marketOf(formulaMarket({ g: 6 }, formulas, { parameters: { gamma: 12, maxPrice: 8 } }));
    const [, , , , { x }] = roundedRun(mechanism, market, 40);
    const known = placedBlocks(market).every(({ block }) => block.curve);
    return { known, x: x[0].map(formatRational), optimum: solveOptimum(market, 30).allocation[0].map(formatRational) };
  });
  expect(closed).toEqual({ ...searched, known: true });
  expect(searched.known).toBe(false);
});

test("the solver's KKT residual is below 10⁻⁴⁰ of the market's scale, on generated markets", () => {
  const build = (draw) => drawRoster(draw, drawFrame(draw, SMALL), SMALL);
  for (const [each, runs] of [
    [build, 150],
    [coupled(build), 40],
  ]) {
    forAll(each, runs, (roster) => {
      const { allocation, multipliers, residuals } = solveOptimum(roster);
      const price = Math.max(1e-6, ...multipliers.map((multiplier) => (multiplier ? toDouble(multiplier) : 0)));
      const quantity = Math.max(...roster.goods.map(({ capacity }) => toDouble(capacity)));
      expect(residuals.stationarity.toNumber()).toBeLessThanOrEqual(1e-38 * price);
      expect(residuals.slackness.toNumber()).toBeLessThanOrEqual(1e-40 * price * quantity);
      expect(residuals.feasibility.toNumber()).toBe(0);
      expect(allocation.flat().every((x) => x.gte(0))).toBe(true);
    });
  }
});

describe("of tied maximisers the least demand is taken, in the order of the goods", () => {
  const demands = (utility, price) => {
    const market = marketOf(
      formulaMarket({ g: 4, h: 4 }, Array(4).fill(utility), { parameters: { gamma: 1, maxPrice: 2 } }),
    );
    // Demand is far over capacity and bids are at M, where they stay; so the tax is linear in the demand.
    const [x, p, w] = [4, 2, price].map((value) => [0, 1].flatMap(() => column(value, value, value, value)));
    return mapTable(preciseStep(paperMechanism(reading), market, stateOf(x, p, w, 4, 1, 2), 40).x, formatRational).map(
      ([first]) => first,
    );
  };
  test.each([
    ["g + 2*h", 1, ["0", "4"]],
    ["4*log(1 + g + h)", 1, ["0", "3"]],
    ["7*log(1 + g + h)", 1, ["2", "4"]],
    ["-(g + h - 3)^2", 0, ["0", "3"]],
    ["2*sqrt(g*h)", 1, ["0", "0"]],
    ["sqrt(g*h)", 1, ["0", "0"]],
    ["4*g^0.25*h^0.25", 1, ["1", "1"]],
  ])("%s at the price %i", (utility, price, expected) => expect(demands(utility, price)).toEqual(expected));

  test.each([
    ["2*sqrt(g*h)", { yy: -0.5, y: 1.5 }, [0, 0]],
    ["2*sqrt(g + h)", { yy: -1, y: 2 }, [0, 1]],
    ["g + h", { yy: -1, y: 2 }, [0, 0]],
    ["g + h", { yq: -1, y: 2, q: 0.5 }, [0, 0]],
    ["2*g + 2*h - (g + h)^2", { yq: -1, y: 2, q: 0.25 }, [0, 1]],
    ["1 - (1 - exp(-g - h))/(g + h)", { y: 1 }, [0, 0]],
  ])("%s at the cost %j", (text, cost, expected) => {
    const { expression } = parseFormula(
      text,
      new Map([
        ["g", 0],
        ["h", 1],
      ]),
    );
    for (const real of [doubles, floatingPoint(40)]) {
      const offer = mapOffer({ yy: 0, yq: 0, qq: 0, q: 0, capacity: 1, maxPrice: 2, ...cost }, real.ofNumber);
      const respond = formulaResponder(real, expression, [1, 1].map(exact), { left: Number.POSITIVE_INFINITY });
      expect(respond([offer, offer]).map(({ demand }) => real.toNumber(demand))).toEqual(expected);
    }
  });

  test("also where the price 1/3 is not a decimal", () => {
    const market = marketOf(formulaMarket({ g: 1 }, Array(4).fill("g/3"), { parameters: { gamma: 1, maxPrice: 1 } }));
    const state = stateOf(column(1, 1, 1, 1), column(1, 1, 1, 1), column("1/6", "1/6", "2/3", "1/3"), 40, 1, 2);
    for (const real of [rationals, decimals(50), doubles])
      expect(real.toNumber(stepperFor(real, paperMechanism(reading), market)(mapState(state, real.of)).x[0][3])).toBe(
        0,
      );
  });
});
