/** fast-check arbitraries of markets and profiles, for a user's own properties. */

import type fc from "fast-check";
import { expressions } from "../arithmetic/expression.js";
import { ifExact, sumOf } from "../arithmetic/field.js";
import type { TargetFinder } from "../claims/target.js";
import { isRecord } from "../conformance/habits.js";
import type { Draw } from "../generators/draw.js";
import { anyMarket, type MarketOptions, withOutsideRecipients } from "../generators/markets.js";
import { drawRun } from "../generators/runs.js";
import { ALL_LOADS, drawCase, FEASIBLE_LOADS } from "../generators/states.js";
import { drawStationaryCandidate } from "../generators/stationary.js";
import { marketDocument, stateDocument } from "../market/document.js";
import { FAMILY_NAMES } from "../market/families.js";
import { InputError } from "../market/input-error.js";
import type { Agent } from "../market/market.js";
import { oneOf } from "../market/nearest-name.js";
import { type Case, isFeasible } from "../market/state.js";
import { termExpression, type Utility } from "../market/utility.js";
import { isAtRest } from "../mechanism/history.js";
import { stationarityOf } from "../mechanism/judge/stationarity.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { goodWithoutTax, subsidiesGoOutside } from "../mechanism/taxes.js";
import { CaseArbitrary } from "./shrinking.js";
import type { ArbitraryOptions, GeneratedMarket, MarketState, Range, StationaryOptions } from "./types.js";
import { chosenIn, identityOf, requireFlag, requireKnown, requireWhole } from "./values.js";

const OPTIONS = ["reading", "mechanism", "feasible", "families", "agents", "goods"];
const MOST = { agents: 1000, goods: 100 };

function rangeOf(
  name: keyof typeof MOST,
  range: Range | undefined,
  [least, usual]: readonly [number, number],
): [number, number] {
  if (range === undefined) return [least, usual];
  const isPair = Array.isArray(range) && range.length === 2;
  if (typeof range !== "number" && !isPair) {
    if (!isRecord(range))
      throw new InputError(`${name} must be a count, [min, max] or { min, max }, not ${JSON.stringify(range)}.`);
    requireKnown(range, ["min", "max"]);
  }
  const { min, max } =
    typeof range === "number"
      ? { min: range, max: range }
      : isPair
        ? { min: range[0], max: range[1] }
        : (range as { min?: number; max?: number });
  requireWhole(`The least of ${name}`, min, 1, MOST[name]);
  requireWhole(`The most of ${name}`, max, Math.max(least, min ?? least), MOST[name]);
  return [Math.max(least, min ?? least), max ?? Math.max(usual, min ?? least)];
}

interface Drawing {
  readonly mechanism: Mechanism;
  readonly drawn: MarketOptions;
  readonly admits: (subject: Case) => boolean;
}

function scopeOf(options: ArbitraryOptions, find: TargetFinder): Drawing {
  const { mechanism } = find(identityOf(chosenIn(options)));
  const { feasible, families: names = FAMILY_NAMES } = options;
  requireFlag("feasible", feasible);
  if (!Array.isArray(names) || names.length === 0)
    throw new InputError('families must be a list such as ["quadratic", "log"].');
  const asked = names.map((name) => oneOf("family", name, [...FAMILY_NAMES, "formula"]));
  const families = FAMILY_NAMES.filter((family) => asked.includes(family));
  const usual = anyMarket(mechanism);
  const agents = rangeOf("agents", options.agents, [usual.threes === "never" ? 4 : 3, usual.agents[1]]);
  const goods = rangeOf("goods", options.goods, usual.goods);
  const within = (count: number, [least, most]: readonly [number, number]): boolean => count >= least && count <= most;
  const isAsked = ({ utility }: Agent): boolean =>
    utility.kind === "formula"
      ? asked.includes("formula")
      : utility.terms.every(({ family }) => families.includes(family));
  return {
    mechanism,
    drawn: {
      ...usual,
      agents,
      goods,
      families: families.length > 0 ? families : FAMILY_NAMES,
      couplings: asked.includes("formula") ? usual.couplings : [],
    },
    admits: ({ market, state }) =>
      within(market.agents.length, agents) &&
      within(market.goods.length, goods) &&
      market.agents.every(isAsked) &&
      (feasible === undefined || isFeasible(market, state.x) === feasible) &&
      goodWithoutTax(mechanism, market) === undefined &&
      ifExact(() => mechanism.budget(market, state)) !== undefined,
  };
}

/** With "formula" for the only family, every utility is written as one. */
function inAskedForm({ families }: ArbitraryOptions, draw: (draw: Draw) => Case): (draw: Draw) => Case {
  if (!families?.every((name) => name === "formula")) return draw;
  const written = (utility: Utility): Utility =>
    utility.kind === "formula"
      ? utility
      : { kind: "formula", formula: { expression: sumOf(expressions, utility.terms.map(termExpression)) } };
  return (choices) => {
    const subject = draw(choices);
    const agents = subject.market.agents.map((agent) => ({ ...agent, utility: written(agent.utility) }));
    return { ...subject, market: { ...subject.market, agents } };
  };
}

function profileOf({ market, state }: Case): MarketState {
  const { start: _, ...document } = marketDocument(market);
  return { market: document, state: stateDocument(market, state) } as MarketState;
}

export function marketArbitrary(options: ArbitraryOptions, find: TargetFinder): fc.Arbitrary<GeneratedMarket> {
  requireKnown(options, OPTIONS);
  if (options.feasible === false)
    throw new InputError("A market's start is always feasible. For demand over capacity, use profiles().");
  const { mechanism, drawn, admits } = scopeOf({ feasible: true, ...options }, find);
  return new CaseArbitrary({
    mechanism,
    subject: "run",
    draw: inAskedForm(options, (draw) => drawRun(draw, mechanism, drawn, true)),
    admits: (subject) => isFeasible(subject.market, subject.state.x) && admits(subject),
    valueFor: ({ market }) => marketDocument(market) as GeneratedMarket,
    description: "such market",
  });
}

export function profileArbitrary(options: ArbitraryOptions, find: TargetFinder): fc.Arbitrary<MarketState> {
  requireKnown(options, OPTIONS);
  const { mechanism, drawn, admits } = scopeOf(options, find);
  const loads = options.feasible ? FEASIBLE_LOADS : ALL_LOADS;
  const draw = inAskedForm(options, (choices) => drawCase(choices, mechanism, drawn, loads));
  return new CaseArbitrary({
    mechanism,
    subject: "state",
    draw,
    admits,
    valueFor: profileOf,
    description: "such profile",
  });
}

/** `restsByDefault` says, of a mechanism, whether its claims are about profiles at rest. */
export function stationaryArbitrary(
  options: StationaryOptions,
  find: TargetFinder,
  restsByDefault: (mechanism: Mechanism) => boolean,
): fc.Arbitrary<MarketState> {
  requireKnown(options, [...OPTIONS, "atRest"]);
  requireFlag("atRest", options.atRest);
  const { mechanism, drawn, admits } = scopeOf(options, find);
  const atRest = options.atRest ?? restsByDefault(mechanism);
  // Three agents alone leave no outsider for a subsidy.
  const outside = mechanism.definition.subsidy !== undefined && drawn.agents[1] > 3;
  const narrowed = outside ? withOutsideRecipients(drawn) : drawn;
  return new CaseArbitrary({
    mechanism,
    subject: "state",
    draw: inAskedForm(options, (draw) => drawStationaryCandidate(draw, mechanism, narrowed, atRest)),
    admits: (subject) =>
      admits(subject) &&
      (!outside || subsidiesGoOutside(mechanism.definition, subject.market)) &&
      (!atRest || isAtRest(mechanism, subject)) &&
      ifExact(() => stationarityOf(subject, mechanism)) === "no-gain",
    valueFor: profileOf,
    description: "such stationary profile",
  });
}
