import { formatFormula } from "../arithmetic/expression.js";
import { formatRational } from "../arithmetic/number-text.js";
import type { Rational } from "../arithmetic/rational.js";
import { FAMILIES, type FamilyName, type FamilyTerm } from "./families.js";
import type { Agent, Market, Roster, Table } from "./market.js";
import { type PastStep, type Profile, type State, tablesOf } from "./state.js";

/** `{ agent: { good: number } }` */
export type TableDocument = Record<string, Record<string, string>>;

export interface TermDocument {
  family: FamilyName;
  a: string;
  b?: string;
}

/** A market as files and the protocol hold it, with every parameter spelt out. */
export interface MarketDocument {
  goods: { name: string; capacity: string; recipient?: string }[];
  agents: { name: string; goods: string[]; utility: string | Record<string, TermDocument> }[];
  parameters: { gamma: string; epsilon: string; maxPrice: string; theta: string };
  start: { x: TableDocument; p: TableDocument };
}

/** Beside x and p there is a table for each memory variable, under its name. */
export interface ProfileDocument {
  x: TableDocument;
  p: TableDocument;
  [memory: string]: TableDocument;
}

export interface StateDocument {
  n: number;
  theta: string;
  kappa: string;
  nextTheta: string;
  x: TableDocument;
  p: TableDocument;
  [memory: string]: TableDocument | string | number;
}

// Records are made by Object.fromEntries throughout: unlike assignment, it treats "__proto__" as an ordinary name.

export function tableDocument(roster: Roster, table: Table<Rational>): TableDocument {
  return Object.fromEntries(
    roster.agents.map(({ name, goods, slots }) => [
      name,
      Object.fromEntries(goods.map((good, at) => [roster.goods[good].name, formatRational(table[good][slots[at]])])),
    ]),
  );
}

/** `{ name: number }`, for one value an agent or one a good. */
export function namedValues(owners: readonly { name: string }[], values: readonly Rational[]): Record<string, string> {
  return Object.fromEntries(owners.map(({ name }, index) => [name, formatRational(values[index])]));
}

function termDocument({ family, a, b }: FamilyTerm): TermDocument {
  return { family, a: formatRational(a), ...(FAMILIES[family].hasB && { b: formatRational(b) }) };
}

/** A good's name that could be taken for something else goes between backticks. */
const nameInFormula = (name: string): string => (/^[\p{L}_][\p{L}\p{N}_]*$|`/u.test(name) ? name : `\`${name}\``);

function agentDocument(market: Market, { name, goods, utility }: Agent): MarketDocument["agents"][number] {
  const names = goods.map((good) => market.goods[good].name);
  const written =
    utility.kind === "formula"
      ? formatFormula(utility.formula, names.map(nameInFormula))
      : Object.fromEntries(utility.terms.map((term, at) => [names[at], termDocument(term)]));
  return { name, goods: names, utility: written };
}

export function marketDocument(market: Market): MarketDocument {
  const { gamma, epsilon, maxPrice, theta } = market.parameters;
  return {
    goods: market.goods.map(({ name, capacity, recipient }) => ({
      name,
      capacity: formatRational(capacity),
      ...(recipient !== undefined && { recipient: market.agents[recipient].name }),
    })),
    agents: market.agents.map((agent) => agentDocument(market, agent)),
    parameters: {
      gamma: formatRational(gamma),
      epsilon: formatRational(epsilon),
      maxPrice: formatRational(maxPrice),
      theta: formatFormula(theta, ["n"]),
    },
    start: { x: tableDocument(market, market.start.x), p: tableDocument(market, market.start.p) },
  };
}

export const profileDocument = (roster: Roster, profile: Profile): ProfileDocument =>
  Object.fromEntries(tablesOf(profile).map(([name, table]) => [name, tableDocument(roster, table)])) as ProfileDocument;

export function stateDocument(roster: Roster, state: State): StateDocument {
  return {
    n: state.n,
    theta: formatRational(state.theta),
    kappa: formatRational(state.kappa),
    nextTheta: formatRational(state.nextTheta),
    ...profileDocument(roster, state),
  };
}

export interface PastDocument {
  theta: string;
  x: TableDocument;
  p: TableDocument;
}

export const pastDocument = (roster: Roster, { theta, x, p }: PastStep): PastDocument => ({
  theta: formatRational(theta),
  x: tableDocument(roster, x),
  p: tableDocument(roster, p),
});
