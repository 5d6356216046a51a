/** From an implementation's answer to numbers, or to the fault that there are none. */
import { NumberTextError, parseRational } from "../arithmetic/number-text.js";
import type { Rational } from "../arithmetic/rational.js";
import { type Market, type Table, tabulate } from "../market/market.js";
import type { Profile } from "../market/state.js";
import { type Answer, isRecord } from "./candidate.js";
import type { Fault } from "./fault.js";

export type Read<T> =
  { readonly values: T; readonly fault?: undefined } | { readonly values?: undefined; readonly fault: Fault };

class Unusable extends Error {
  constructor(
    readonly kind: string,
    readonly title: string,
    observed: string,
  ) {
    super(observed);
  }
}

const shown = (value: unknown): string =>
  (typeof value === "object" ? JSON.stringify(value) : String(value)).slice(0, 300);

function entryOf(container: unknown, key: string, what: string): unknown {
  if (isRecord(container) && Object.hasOwn(container, key) && container[key] !== undefined) return container[key];
  throw new Unusable(
    "incomplete",
    "the reply leaves something out",
    `The reply has no ${what}. Give a value for every agent, and in a step for each of its goods, even where it is zero.`,
  );
}

function numberOf(value: unknown, what: string): Rational {
  try {
    if (["string", "number", "bigint"].includes(typeof value)) return parseRational(String(value));
  } catch (error) {
    if (!(error instanceof NumberTextError)) throw error;
  }
  const hint = value === null ? " (JSON's stand-in for NaN)" : "";
  throw new Unusable(
    "not-a-number",
    "the reply has a value that is no finite number",
    `The ${what} is ${shown(value)}${hint}. Look for a 0/0, such as N − 3 with three agents, or an infinite slope at zero.`,
  );
}

function read<T>(answer: Answer, extract: (reply: Record<string, unknown>) => T): Read<T> {
  try {
    if (answer.kind === "crash") throw new Unusable("crash", "the program crashes on a valid request", answer.detail);
    const { error } = answer.reply;
    if (error !== undefined && error !== null) {
      // Messages that differ only in their numbers and quoted names report one error.
      const gist =
        shown(error)
          .replace(/'[^']*'|"[^"]*"|[\d.]+/g, "")
          .match(/[A-Za-z]+/g)
          ?.slice(0, 5)
          .join("-")
          .toLowerCase() ?? "";
      throw new Unusable(
        `error-${gist}`,
        "a valid request gets an error reply",
        `It answered a valid request with the error: ${shown(error)}`,
      );
    }
    return { values: extract(answer.reply) };
  } catch (error) {
    if (!(error instanceof Unusable)) throw error;
    return { fault: { kind: error.kind, title: error.title, observed: error.message, work: () => [] } };
  }
}

export const readTaxes = (answer: Answer, market: Market): Read<Rational[]> =>
  read(answer, (reply) => {
    const taxes = entryOf(reply, "taxes", '"taxes"');
    return market.agents.map(({ name }) => numberOf(entryOf(taxes, name, `tax for agent ${name}`), `tax of ${name}`));
  });

export const readStep = (answer: Answer, market: Market): Read<Profile> =>
  read(answer, (reply) => {
    const table = (key: string): Table<Rational> =>
      tabulate(market, (good, _, agent) => {
        const [agentName, goodName] = [market.agents[agent].name, market.goods[good].name];
        const row = entryOf(entryOf(reply, key, `"${key}"`), agentName, `${key} for agent ${agentName}`);
        return numberOf(
          entryOf(row, goodName, `${key} for agent ${agentName} and good ${goodName}`),
          `${key} of ${agentName} for ${goodName}`,
        );
      });
    return { x: table("x"), p: table("p"), memory: { w: table("w") } };
  });
