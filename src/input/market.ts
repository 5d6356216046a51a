/** A market document, in whatever syntax it came, to a market. */
import { formatApart } from "../arithmetic/number-text.js";
import { ONE, type Rational, total, ZERO } from "../arithmetic/rational.js";
import {
  type AgentDraft,
  buildRoster,
  type GoodDraft,
  mapTable,
  type Parameters,
  type Roster,
  type Table,
} from "../market/market.js";
import { parseFormula } from "./formula.js";
import { MAX_PAIRS } from "./limits.js";
import { parseSchedule } from "./schedule.js";
import { indexByName, quoted, type Spot } from "./spot.js";
import { readCells } from "./state.js";
import { formulaText, readUtility, withKeys } from "./utility.js";

/** A market as its file gives it, before defaults fill the gaps. */
export interface WrittenMarket extends Roster {
  readonly parameters: Partial<Parameters>;
  readonly start: { readonly x: Table<Rational>; readonly p: Table<Rational | undefined> };
}

const MARKET_FORMAT_VERSION = 1;

/** Refuses a file from a later release, before any of its fields can be misread. */
export function requireKnownVersion(spot: Spot | undefined, newest: number): void {
  const version = spot?.stepNumber() ?? newest;
  if (version > newest)
    spot?.fail(
      `this file has formatVersion ${version}, which is newer than this mechcheck reads (${newest}). Upgrade mechcheck to open it`,
    );
}

function namesOf(spots: readonly Spot[], what: string): Map<string, number> {
  const names = new Map<string, number>();
  for (const [index, spot] of spots.entries()) {
    const name = spot.field("name").name();
    if (names.has(name)) spot.field("name").fail(`duplicate ${what} name ${quoted(name)}`);
    names.set(name, index);
  }
  return names;
}

/** Where `goods` is left out, the keys of the utility say what the agent requests. */
function requestsOf(agent: Spot): [string, Spot][] {
  if (!agent.optional("goods") && !agent.field("utility").isText) return agent.field("utility").entries();
  const goods = agent.field("goods").list();
  return goods.map((spot) => [spot.name(), spot]);
}

function readRoster(root: Spot): Roster {
  const [goodSpots, agentSpots] = [root.field("goods").list(), root.field("agents").list()];
  if (goodSpots.length === 0) root.field("goods").fail("there are no goods");
  if (agentSpots.length === 0) root.field("agents").fail("there are no agents");
  const tooMany = (): never =>
    root.field("agents").fail(`the market is over the limit of ${MAX_PAIRS.toLocaleString("en")} agent–good pairs`);
  if (Math.max(goodSpots.length, agentSpots.length) > MAX_PAIRS) tooMany();
  let pairs = 0;
  const requests = agentSpots.map((spot) => {
    const requested = requestsOf(withKeys(spot, ["name", "goods", "utility"]));
    pairs += requested.length;
    return pairs > MAX_PAIRS ? tooMany() : requested;
  });

  for (const spot of goodSpots) withKeys(spot, ["name", "capacity", "recipient"]);
  const agentNames = namesOf(agentSpots, "agent");
  const goods = [...namesOf(goodSpots, "good")].map(([name, index]): GoodDraft => {
    const recipient = goodSpots[index].optional("recipient");
    return {
      name,
      capacity: goodSpots[index].field("capacity").notNegative("the capacity"),
      recipient: recipient?.lookUp(recipient.name(), agentNames, "agent"),
    };
  });
  const goodNames = indexByName(goods);
  const agents = [...agentNames].map(([name, index]): AgentDraft => {
    const own = new Set<number>();
    for (const [goodName, spot] of requests[index]) {
      const good = spot.lookUp(goodName, goodNames, "good");
      if (own.has(good)) spot.fail(`duplicate good ${quoted(goodName)} for this agent`);
      own.add(good);
    }
    const sorted = [...own].sort((a, b) => a - b);
    const requested = sorted.map((good) => goods[good]);
    return { name, goods: sorted, utility: readUtility(agentSpots[index].field("utility"), requested) };
  });
  return buildRoster(goods, agents);
}

function readParameters(spot: Spot | undefined): Partial<Parameters> {
  spot?.only(["gamma", "epsilon", "maxPrice", "theta"]);
  const positive = (key: string): Rational | undefined => spot?.optional(key)?.positive(key);
  const epsilon = positive("epsilon");
  if (epsilon?.gte(ONE)) spot?.field("epsilon").fail("epsilon must be below 1");
  const theta = spot?.optional("theta");
  const text = theta && formulaText(theta, "a formula in n");
  // A schedule is read without its file, whose other numbers may make a comma ambiguous.
  if (text?.includes(",")) theta?.attempt(() => parseFormula(text, new Map([["n", 0]]), theta.source.mark));
  return {
    gamma: positive("gamma"),
    epsilon,
    maxPrice: positive("maxPrice"),
    theta: theta?.attempt(() => parseSchedule(text ?? "")),
  };
}

function readStart(spot: Spot | undefined, roster: Roster, maxPrice: Rational | undefined): WrittenMarket["start"] {
  spot?.only(["x", "p"]);
  const x = mapTable(readCells(spot?.optional("x"), roster), (cell) => cell?.notNegative("a starting demand") ?? ZERO);
  for (const [good, { name, capacity }] of roster.goods.entries()) {
    const demand = total(x[good]);
    if (demand.lte(capacity)) continue;
    const [sum, limit] = formatApart(demand, capacity);
    const cause = `the demands for ${quoted(name)} sum to ${sum}, over its capacity of ${limit}`;
    spot?.field("x").fail(`the start is infeasible: ${cause}`);
  }
  const p = mapTable(readCells(spot?.optional("p"), roster), (cell) => {
    const bid = cell?.notNegative("an opening bid");
    return maxPrice && bid?.gt(maxPrice)
      ? cell?.fail(`the opening bid ${formatApart(bid, maxPrice).join(" is above maxPrice, ")}`)
      : bid;
  });
  return { x, p };
}

/** mechcheck spells out every parameter and the whole start, which people hardly do. */
const looksSaved = (root: Spot): boolean =>
  root.optional("parameters")?.entries().length === 4 && root.optional("start")?.entries().length === 2;

export function readMarket(document: Spot): WrittenMarket {
  requireKnownVersion(document.optional("formatVersion"), MARKET_FORMAT_VERSION);
  const root = document.knowing({ saved: looksSaved(document) });
  withKeys(root, ["goods", "agents", "parameters", "start", "description", "formatVersion", "$schema"]);
  const roster = readRoster(root);
  const parameters = readParameters(root.optional("parameters"));
  return { ...roster, parameters, start: readStart(root.optional("start"), roster, parameters.maxPrice) };
}
