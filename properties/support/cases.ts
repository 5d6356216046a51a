import fc from "fast-check";
import { parseRational } from "../../src/arithmetic/number-text.js";
import { claimOf } from "../../src/claims/target.js";
import { TapeArbitrary } from "../../src/generators/draw.js";
import { withDefaults } from "../../src/input/defaults.js";
import { readMarket } from "../../src/input/market.js";
import { parseJson } from "../../src/input/tree.js";
import { BUILT_IN_READINGS, findTarget } from "../../src/paper/targets.js";

export const exact = (value) => parseRational(`${value}`);
export const column = (...values) => [values.map(exact)];
export const targetOf = (reading) => findTarget({ reading });
export const [printed, intended, repaired, redesigned] = BUILT_IN_READINGS.map((name) => targetOf(name).mechanism);
export const claimById = (id) => claimOf(targetOf("intended").claims, id);
export const marketOf = (document, mechanism = intended) =>
  withDefaults(readMarket(parseJson("test", JSON.stringify(document))), mechanism).market;

/** A market from capacities by good and formulas by agent; each agent requests the goods that its formula names. */
export function formulaMarket(capacities, formulas, rest = {}) {
  const goods = Object.keys(capacities);
  return {
    goods: goods.map((name) => ({ name, capacity: capacities[name] })),
    agents: formulas.map((utility, at) => ({
      name: `a${at + 1}`,
      goods: goods.length === 1 ? goods : goods.filter((name) => new RegExp(`\\b${name}\\b`).test(utility)),
      utility,
    })),
    ...rest,
  };
}

/** The worked example of docs/claims.md. Its optimum is x = (1, 2, 3, 4), with λ = 3. */
export const fourAgents = (parameters = {}, start = {}, mechanism = intended) =>
  marketOf(
    formulaMarket(
      { g: 10 },
      [4, 5, 6, 7].map((a) => `${a}*g - g^2/2`),
      { parameters: { gamma: 100, maxPrice: 10, epsilon: "1e-6", ...parameters }, start },
    ),
    mechanism,
  );

export const startOf = (...values) => Object.fromEntries(values.map((value, at) => [`a${at + 1}`, { g: value }]));

export const stateOf = (x, p, w, kappa = 1, theta = kappa, n = 1) => ({
  n,
  theta: exact(theta),
  kappa: exact(kappa),
  nextTheta: exact(theta).div(2),
  x,
  p,
  memory: { w },
});

/** A seeded fast-check property over what a building function draws. */
export function forAll(build, numRuns, check) {
  fc.assert(
    fc.property(new TapeArbitrary(build), ({ value }) => void check(value)),
    { seed: 20_261_220, numRuns, endOnFailure: true },
  );
}
