import type { Formula } from "../arithmetic/expression.js";
import { type Rational, ZERO } from "../arithmetic/rational.js";
import { asQuadratic, type FamilyTerm, NO_UTILITY, type Quadratic } from "./families.js";
import { type Block, blocksOf, type Utility } from "./utility.js";

/** A value for each agent–good pair, as `table[good][slot]`. A slot is a place in the good's `members`. */
export type Table<T> = readonly (readonly T[])[];

export interface GoodDraft {
  readonly name: string;
  readonly capacity: Rational;
  /** The agent whom the market names to receive Q. */
  readonly recipient?: number;
}

export interface AgentDraft {
  readonly name: string;
  /** L_i, as indices of the market's goods, ascending. */
  readonly goods: readonly number[];
  readonly utility: Utility;
}

export interface Good extends GoodDraft {
  /** A_l, as indices of the market's agents, ascending. */
  readonly members: readonly number[];
}

export interface Agent extends AgentDraft {
  /** The agent's slot in each of its goods. */
  readonly slots: readonly number[];
}

export interface Parameters {
  readonly gamma: Rational;
  readonly epsilon: Rational;
  /** M */
  readonly maxPrice: Rational;
  /** θ as a formula in n. */
  readonly theta: Formula;
}

export interface Roster {
  readonly goods: readonly Good[];
  readonly agents: readonly Agent[];
}

export interface Market extends Roster {
  readonly parameters: Parameters;
  readonly start: { readonly x: Table<Rational>; readonly p: Table<Rational> };
}

/** Works out who sits where. */
export function buildRoster(goodDrafts: readonly GoodDraft[], agentDrafts: readonly AgentDraft[]): Roster {
  const goods = goodDrafts.map(({ name, capacity, recipient }) => ({
    name,
    capacity,
    recipient,
    members: [] as number[],
  }));
  const agents = agentDrafts.map(({ name, goods: requested, utility }, agent) => ({
    name,
    goods: requested,
    utility,
    slots: requested.map((good) => goods[good].members.push(agent) - 1),
  }));
  return { goods, agents };
}

export function tabulate<T>(roster: Roster, cell: (good: number, slot: number, agent: number) => T): T[][] {
  return roster.goods.map(({ members }, good) => members.map((agent, slot) => cell(good, slot, agent)));
}

export const zeroTable = (roster: Roster): Table<Rational> => tabulate(roster, () => ZERO);

export function mapTable<A, B>(table: Table<A>, convert: (value: A, good: number, slot: number) => B): B[][] {
  return table.map((column, good) => column.map((value, slot) => convert(value, good, slot)));
}

export function withCell<T>(table: Table<T>, good: number, slot: number, value: T): Table<T> {
  return table.with(good, table[good].with(slot, value));
}

/** One agent's values, in the order of its goods. */
export function bundleOf<T>(agent: Agent, table: Table<T>): T[] {
  return agent.goods.map((good, position) => table[good][agent.slots[position]]);
}

/** k_l, who receives the subsidy Q: the agent named, else the first outsider, else the first member. */
export function recipientOf(roster: Roster, good: number): number {
  const { recipient, members } = roster.goods[good];
  if (recipient !== undefined) return recipient;
  const gap = members.findIndex((agent, slot) => agent !== slot);
  const firstOutsider = gap < 0 ? members.length : gap;
  return firstOutsider < roster.agents.length ? firstOutsider : members[0];
}

/** A block of some agent's utility, with the good and slot of each of its variables. */
export interface PlacedBlock {
  readonly block: Block;
  readonly agent: number;
  readonly cells: readonly { readonly good: number; readonly slot: number }[];
}

export function placedBlocks(roster: Roster): PlacedBlock[] {
  return roster.agents.flatMap(({ utility, goods, slots }, agent) =>
    blocksOf(utility, goods.length).map((block) => ({
      block,
      agent,
      cells: block.positions.map((at) => ({ good: goods[at], slot: slots[at] })),
    })),
  );
}

/** The family term of one pair; undefined where that part of the utility belongs to no family. */
export function termOf(roster: Roster, good: number, slot: number): FamilyTerm | undefined {
  const { utility, goods } = roster.agents[roster.goods[good].members[slot]];
  const position = goods.indexOf(good);
  if (utility.kind === "families") return utility.terms[position];
  return blocksOf(utility, goods.length).find(({ positions }) => positions.includes(position))?.term;
}

/** One pair's utility, in a market whose utilities are all quadratic. */
export const quadraticOf = (roster: Roster, good: number, slot: number): Quadratic =>
  asQuadratic(termOf(roster, good, slot) ?? NO_UTILITY) ?? NO_UTILITY;

export function everyTerm(roster: Roster, test: (term: FamilyTerm) => boolean): boolean {
  return roster.agents.every(({ utility, goods }) =>
    blocksOf(utility, goods.length).every(({ term }) => term !== undefined && test(term)),
  );
}

/** Whether every utility is linear or quadratic, so that everything about the market is rational. */
export const isQuadraticMarket = (roster: Roster): boolean =>
  everyTerm(roster, (term) => asQuadratic(term) !== undefined);
