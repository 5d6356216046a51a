import type { Rational } from "../arithmetic/rational.js";
import { type Roster, type Table, tabulate } from "../market/market.js";
import type { PastStep, State } from "../market/state.js";
import type { Definition } from "../mechanism/definition/definition.js";
import { indexByName, quoted, type Spot } from "./spot.js";

/** Finds the good and slot of a pair by its names, or fails at the given place. */
export type PairFinder = (spot: Spot, agent: string, good: string) => { good: number; slot: number };

export function pairFinder(roster: Roster): PairFinder {
  const [agents, goods] = [indexByName(roster.agents), indexByName(roster.goods)];
  const slots = roster.goods.map(({ members }) => new Map(members.map((agent, slot) => [agent, slot])));
  return (spot, agentName, goodName) => {
    const [agent, good] = [spot.lookUp(agentName, agents, "agent"), spot.lookUp(goodName, goods, "good")];
    return {
      good,
      slot: slots[good].get(agent) ?? spot.fail(`${quoted(agentName)} does not request ${quoted(goodName)}`),
    };
  };
}

/** `{ agent: { good: value } }`, with a gap wherever the file has no entry. */
export function readCells(spot: Spot | undefined, roster: Roster, find = pairFinder(roster)): Table<Spot | undefined> {
  const cells = tabulate<Spot | undefined>(roster, () => undefined);
  for (const [agentName, row] of spot?.entries() ?? []) {
    for (const [goodName, cell] of row.entries()) {
      const { good, slot } = find(cell, agentName, goodName);
      cells[good][slot] = cell;
    }
  }
  return cells;
}

export const missingPair = (roster: Roster, good: number, agent: number): string =>
  `there is no value for agent ${quoted(roster.agents[agent].name)} and good ${quoted(roster.goods[good].name)}`;

function readTable(spot: Spot, key: string, roster: Roster, find: PairFinder): Table<Rational> {
  const cells = readCells(spot.field(key), roster, find);
  return tabulate(roster, (good, slot, agent) => {
    const cell = cells[good][slot] ?? spot.field(key).fail(missingPair(roster, good, agent));
    // Memory may take any sign.
    return key === "x" || key === "p" ? cell.notNegative(key) : cell.number();
  });
}

export function readState(spot: Spot, roster: Roster, { memory }: Definition): State {
  const find = pairFinder(roster);
  const table = (key: string): Table<Rational> => readTable(spot, key, roster, find);
  const size = (key: string): Rational => spot.field(key).positive(key);
  return {
    n: spot.field("n").stepNumber(),
    theta: size("theta"),
    kappa: size("kappa"),
    nextTheta: size("nextTheta"),
    x: table("x"),
    p: table("p"),
    memory: Object.fromEntries(memory.map(({ name }) => [name, table(name)])),
  };
}

export function readPast(spot: Spot | undefined, roster: Roster): PastStep[] | undefined {
  const find = pairFinder(roster);
  return spot?.list().map((step) => ({
    theta: step.field("theta").positive("theta"),
    x: readTable(step, "x", roster, find),
    p: readTable(step, "p", roster, find),
  }));
}
