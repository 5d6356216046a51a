import type { Formula } from "../arithmetic/expression.js";
import { onceEach } from "../arithmetic/once.js";
import { powerOfTen, type Rational, ratio, rationals, ZERO } from "../arithmetic/rational.js";
import { FAMILY_NAMES, type FamilyName, type FamilyTerm } from "../market/families.js";
import { mapped } from "../market/groups.js";
import type { Agent, Market, Parameters, Roster, Table } from "../market/market.js";
import { harmonicSchedule } from "../market/state.js";
import type { Utility } from "../market/utility.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { isTaxableSize } from "../mechanism/taxes.js";
import type { Draw } from "./draw.js";
import { type Grid, gridOf, TICKS_PER_UNIT } from "./grid.js";
import { drawLayout, type Layout, type LayoutOptions } from "./layout.js";
import {
  COUPLINGS,
  type Coupling,
  demandInUnits,
  drawCoupling,
  drawTerm,
  type Scale,
  utilityWithCoupling,
} from "./utilities.js";

export interface MarketOptions extends LayoutOptions {
  readonly families: readonly FamilyName[];
  readonly couplings: readonly Coupling[];
  /** Whether amounts are multiples of powers of two, which doubles hold exactly. */
  readonly binary?: boolean;
  /** Whether capacities are positive and utilities strictly concave. */
  readonly strictly?: boolean;
  /** The decades of all quantities and prices, if they are not to be drawn. */
  readonly decades?: { readonly quantity: number; readonly price: number };
}

export const QUADRATIC_FAMILIES: readonly FamilyName[] = ["quadratic", "linear"];

/** All the markets on which this mechanism can give every tax a value. */
export const anyMarket = (mechanism: Mechanism): MarketOptions => ({
  agents: [3, 12],
  goods: [1, 4],
  threes: isTaxableSize(mechanism, 3) ? "any-recipient" : "never",
  families: FAMILY_NAMES,
  couplings: COUPLINGS,
});

/** The same, with every Q going to an agent outside its good. */
export const withOutsideRecipients = (options: MarketOptions): MarketOptions =>
  options.threes === "never" ? options : { ...options, threes: "outside-recipient" };

/** A market before its utilities: who requests what, and the sizes of things, in ticks. */
export interface Frame {
  readonly layout: Layout;
  readonly scales: readonly Scale[];
  readonly quantities: readonly Grid[];
  readonly prices: Grid;
  readonly capacityTicks: readonly number[];
  readonly maxPriceTicks: number;
}

export const drawDecade = (draw: Draw): number => (draw.oneIn(3) ? draw.integer(0, 6) * draw.pick([1, -1]) : 0);

export function drawFrame(draw: Draw, options: MarketOptions): Frame {
  const { decades } = options;
  const layout = drawLayout(draw, options);
  const binary = options.binary ?? false;
  const { quantity, price } = decades ?? { quantity: drawDecade(draw), price: drawDecade(draw) };
  const mixed = !decades && draw.oneIn(8);
  const scales = mapped(layout.goods, () => ({ quantity: mixed ? drawDecade(draw) : quantity, price, binary }));
  return {
    layout,
    scales,
    quantities: mapped(scales, (scale) => gridOf(scale.quantity, binary)),
    prices: gridOf(price, binary),
    capacityTicks: mapped(layout.goods, () => {
      if (options.strictly) return draw.integer(3, 12) * TICKS_PER_UNIT;
      return draw.oneIn(12) ? 0 : draw.integer(1, 16 * TICKS_PER_UNIT);
    }),
    maxPriceTicks: draw.pick([10, 1, 4, 16]) * TICKS_PER_UNIT,
  };
}

/** a1, a2, …, each made once. */
function namesFrom(letter: string): (index: number) => string {
  const names: string[] = [];
  return (index) => {
    names[index] ??= `${letter}${index + 1}`;
    return names[index];
  };
}
const [goodName, agentName] = ["g", "a"].map(namesFrom);

export function rosterOf(frame: Frame, utilityOf: (goods: readonly number[], agent: number) => Utility): Roster {
  const { layout, quantities, capacityTicks } = frame;
  const goods = mapped(layout.goods, ({ members, recipient }, good) => ({
    name: goodName(good),
    capacity: quantities[good].at(capacityTicks[good]),
    recipient,
    members,
  }));
  // The members are ascending, so the agents take each good's slots in turn.
  const taken = mapped(goods, () => 0);
  const agents = new Array<Agent>(layout.agentCount);
  for (let agent = 0; agent < agents.length; agent++) {
    let count = 0;
    for (let good = 0; good < goods.length; good++) if (goods[good].members[taken[good]] === agent) count++;
    const own = new Array<number>(count);
    const slots = new Array<number>(count);
    for (let good = 0, at = 0; at < count; good++) {
      if (goods[good].members[taken[good]] !== agent) continue;
      own[at] = good;
      slots[at++] = taken[good]++;
    }
    agents[agent] = { name: agentName(agent), goods: own, utility: utilityOf(own, agent), slots };
  }
  return { goods, agents };
}

const quadraticAmong = onceEach((families: readonly FamilyName[]) =>
  families.filter((family) => QUADRATIC_FAMILIES.includes(family)),
);

export function drawRoster(draw: Draw, frame: Frame, options: MarketOptions): Roster {
  const quadratic = quadraticAmong(options.families);
  const style = draw.pick(["quadratic", "quadratic", "one-family", "mixed"] as const);
  const families =
    style === "quadratic" && quadratic.length > 0
      ? quadratic
      : style === "one-family"
        ? [draw.pick(options.families)]
        : options.families;
  const withTies = draw.oneIn(4);
  let coupling =
    style === "mixed" && options.couplings.length > 0 && draw.oneIn(2) ? draw.pick(options.couplings) : undefined;
  const latest = new Array<FamilyTerm>(frame.scales.length);
  return rosterOf(frame, (goods) => {
    const terms = new Array<FamilyTerm>(goods.length);
    for (let at = 0; at < goods.length; at++) {
      const good = goods[at];
      if (!(withTies && latest[good] && draw.oneIn(2)))
        latest[good] = drawTerm(draw, draw.pick(families), frame.scales[good], options.strictly ?? false);
      terms[at] = latest[good];
    }
    if (!coupling || goods.length < 2) return { kind: "families", terms };
    const [first, second] = [0, 1].map((position) => demandInUnits(position, frame.scales[goods[position]]));
    const coupled = drawCoupling(draw, coupling, first, second);
    coupling = undefined;
    return utilityWithCoupling(terms, coupled, frame.scales[goods[0]]);
  });
}

const GAMMAS: readonly Rational[] = [
  ratio(1),
  ratio(2),
  ratio(5),
  ratio(20),
  ratio(100),
  ratio(10_000),
  ratio(1_000_000),
  ratio(1, 2),
];
const EPSILONS: readonly Rational[] = [
  ratio(1, 2),
  ratio(1, 8),
  powerOfTen(-2),
  powerOfTen(-3),
  powerOfTen(-6),
  powerOfTen(-9),
  powerOfTen(-12),
];
const HARMONIC: Formula = harmonicSchedule();

export function drawParameters(draw: Draw, { prices, maxPriceTicks }: Frame): Parameters {
  const gamma = draw.pick(GAMMAS);
  return {
    gamma: draw.oneIn(2) ? rationals.mul(gamma, prices.unit) : gamma,
    epsilon: draw.pick(EPSILONS),
    maxPrice: prices.at(maxPriceTicks),
    theta: HARMONIC,
  };
}

/** For claims about one state, which never look at the start. */
export function marketOf(roster: Roster, parameters: Parameters): Market {
  const level = (value: Rational): Table<Rational> =>
    mapped(roster.goods, ({ members }) => mapped(members, () => value));
  const start = { x: level(ZERO), p: level(parameters.maxPrice) };
  return { goods: roster.goods, agents: roster.agents, parameters, start };
}
