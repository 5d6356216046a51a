/** Cases built from what a failed proof leaves. Each is only a guess, until the claim's own check finds it violated. */
import { expanded } from "../../arithmetic/circuit.js";
import { constant, expressions, variable } from "../../arithmetic/expression.js";
import { evaluateQuotient } from "../../arithmetic/quotient.js";
import { isPositive, ONE, type Rational, ratio, rationals, toDouble, ZERO } from "../../arithmetic/rational.js";
import { deriveSeed } from "../../generators/draw.js";
import { caseAtStart } from "../../generators/runs.js";
import { caseAfter } from "../../generators/states.js";
import { type AgentDraft, buildRoster, type Market } from "../../market/market.js";
import { type Case, harmonicSchedule, type Messages } from "../../market/state.js";
import { firstState } from "../../mechanism/dynamics.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import type { Good } from "./goods.js";
import { inSlack, type Moment, signOfSymbols } from "./ranges.js";

/** Past these a witness is too long to read. */
const MOST_AGENTS = 20_000;
export const MOST_STEPS = 1000;
/** A polynomial of degree d, other than zero, vanishes on at most d in so many of the values drawn. No grid has them. */
const PRIME = 1009;

/** One good. Agents past the first `kinds` are all alike, which keeps nested sums short. */
interface Crowd {
  readonly size: number;
  readonly kinds: number;
  /** A number above 0 and at most 1, the same for the same label. */
  readonly share: (label: string) => Rational;
  /** c, γ, ε, M or θ. */
  readonly parameter: (name: string) => Rational;
}

export function crowdOf(size: number, kinds: number, seed: number): Crowd {
  const share = (label: string): Rational =>
    ratio(1 + (Math.abs(deriveSeed(label, seed, "share")) % (PRIME - 1)), PRIME);
  return { size, kinds, share, parameter: (name) => share(name).mul(name === "ε" ? 1 : 10) };
}

const columnOf = ({ size, kinds, share }: Crowd, label: string, scale: Rational): Rational[] =>
  Array.from({ length: size }, (_, slot) => share(`${label} ${Math.min(slot, kinds - 1)}`).mul(scale));

function messagesOf(crowd: Crowd, step: number, isOver = false): Messages {
  const most = crowd.parameter("c").div(isOver ? 1 : crowd.size);
  return { x: [columnOf(crowd, `x${step}`, most)], p: [columnOf(crowd, `p${step}`, crowd.parameter("M"))] };
}

/** A first unit is worth up to `appetite` times M. */
function marketOf({ definition }: Mechanism, crowd: Crowd, theta: Rational, appetite = ONE): Market {
  const [capacity, gamma, epsilon, maxPrice] = ["c", "γ", "ε", "M"].map(crowd.parameter);
  const agents = columnOf(crowd, "a", maxPrice.mul(appetite)).map(
    (a, slot): AgentDraft => ({
      name: `a${slot + 1}`,
      goods: [0],
      utility: { kind: "families", terms: [{ family: "quadratic", a, b: ratio(crowd.size) }] },
    }),
  );
  const schedule = definition.schedule === "constant" ? { expression: constant(theta) } : harmonicSchedule(theta);
  return {
    ...buildRoster([{ name: "g1", capacity }], agents),
    parameters: { gamma, epsilon, maxPrice, theta: schedule },
    start: messagesOf(crowd, 0),
  };
}

/** `thetas` runs from step 1 to the step after the present. */
function stateOf(mechanism: Mechanism, crowd: Crowd, thetas: readonly Rational[], isOver = false): Case {
  const past = thetas.slice(0, -2).map((theta, step) => ({ ...messagesOf(crowd, step), theta }));
  const [theta, nextTheta] = thetas.slice(-2);
  const present = { ...messagesOf(crowd, past.length, isOver), theta, nextTheta };
  return caseAfter(mechanism, marketOf(mechanism, crowd, thetas[0]), past, present);
}

/** A feasible profile at step n. */
export function stateAtStep(mechanism: Mechanism, crowd: Crowd, n: number): Case {
  const falls = mechanism.definition.schedule === "falling";
  const thetas = Array.from({ length: n + 1 }, (_, step) =>
    crowd.parameter("θ").div(falls ? crowd.share(`θ${step}`).add(step) : ONE),
  );
  return stateOf(mechanism, crowd, thetas);
}

export function runOf(mechanism: Mechanism, crowd: Crowd, appetite: Rational): Case {
  const market = marketOf(mechanism, crowd, crowd.parameter("θ"), appetite);
  return { market, state: firstState(rationals, mechanism, market) };
}

/** The case for a crowd and step sizes with this slack; if that is legal. Other slack is 1. */
const atSlack =
  (build: (mechanism: Mechanism, crowd: Crowd, thetas: readonly Rational[]) => Case) =>
  (mechanism: Mechanism, good: Good, moment: Moment, slack: ReadonlyMap<string, Rational>): Case | undefined => {
    const parameter = (name: string): Rational =>
      evaluateQuotient(rationals, expanded(inSlack(good, moment)(name)), (symbol) => slack.get(symbol) ?? ONE);
    const [N, theta, kappa, nextTheta] = ["N", "θ", "κ", "θ′"].map(parameter);
    const size = slack.has("N₊") ? N : ratio(good.size);
    const isConstant = mechanism.definition.schedule === "constant";
    const isLegal = [...slack].every(
      ([name, value]) => isPositive(value) || signOfSymbols(good, [])(name) !== "positive",
    );
    if (!isLegal || size.d !== 1n || size.gt(MOST_AGENTS)) return undefined;
    const steps = kappa.div(theta);
    if (isConstant && (steps.d !== 1n || steps.gt(MOST_STEPS))) return undefined;
    const thetas = isConstant
      ? new Array<Rational>(toDouble(steps) + 1).fill(theta)
      : [...(moment === "first" ? [] : [kappa.sub(theta)]), theta, nextTheta];
    return build(mechanism, { size: toDouble(size), kinds: 1, share: () => ONE, parameter }, thetas);
  };

/** A profile over capacity, so that the penalty is charged too. */
export const stateAtSlack = atSlack((mechanism, crowd, thetas) => stateOf(mechanism, crowd, thetas, true));

/** A run with the first two step sizes, under a/(n + b). Nobody wants or bids anything, which keeps its fractions short. */
export const runAtSlack = atSlack((mechanism, crowd, [first, second]) => {
  const market = marketOf(mechanism, { ...crowd, share: () => ZERO }, first);
  if (!first.equals(second)) {
    const shift = second.div(first.sub(second));
    const steps = expressions.add(variable(0), constant(shift.sub(1)));
    const theta = { expression: expressions.div(constant(first.mul(shift)), steps) };
    return caseAtStart(mechanism, { ...market, parameters: { ...market.parameters, theta } });
  }
  return caseAtStart(mechanism, market);
});
