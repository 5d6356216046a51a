/** From an implementation's answer to numbers, or to the fault that there are none. */

import { NumberTextError, parseRational } from "../arithmetic/number-text.js";
import type { Rational } from "../arithmetic/rational.js";
import { type Market, type Table, tabulate } from "../market/market.js";
import type { Profile } from "../market/state.js";
import type { Definition } from "../mechanism/definition/definition.js";
import type { Answer } from "./candidate.js";
import type { Fault } from "./fault.js";
import { isEmpty, isRecord, shortened, unboxed, whyNoNumber } from "./habits.js";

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
  shortened(
    typeof value === "object"
      ? JSON.stringify(value, (_, part) => (typeof part === "bigint" ? `${part}` : part))
      : String(value),
    300,
  );

function entryOf(boxed: unknown, key: string, what: string): unknown {
  const container = unboxed(boxed);
  if (isRecord(container) && Object.hasOwn(container, key) && container[key] !== undefined) return container[key];
  const bare = (name: string): string => name.toLowerCase().replace(/[^a-z\d]|^x(?=\d)/g, "");
  const altered = isRecord(container) && Object.keys(container).find((other) => bare(other) === bare(key));
  const cause = !isRecord(container)
    ? `It has ${Array.isArray(boxed) ? "a list" : "a single value"} where an object belongs: values go by name, not by position.`
    : altered
      ? `It has "${altered}": names must come back exactly as they were sent.`
      : "Give a value for every agent, and in a step for each of its goods, even where it is zero.";
  throw new Unusable("incomplete", "the reply leaves something out", `The reply has no ${what}. ${cause}`);
}

function numberOf(boxed: unknown, what: string): Rational {
  const value = unboxed(boxed);
  try {
    if (["string", "number", "bigint"].includes(typeof value)) return parseRational(String(value));
  } catch (error) {
    if (!(error instanceof NumberTextError)) throw error;
  }
  const hint = value === null ? " (JSON's stand-in for NaN)" : "";
  throw new Unusable(
    "not-a-number",
    "the reply has a value that is no finite number",
    `The ${what} is ${shown(value)}${hint}. ${whyNoNumber(shown(value))}`,
  );
}

function read<T>(answer: Answer, extract: (reply: Record<string, unknown>) => T): Read<T> {
  try {
    if (answer.kind === "crash") throw new Unusable("crash", "the program crashes on a valid request", answer.detail);
    const error = unboxed(answer.reply.error);
    if (!isEmpty(error)) {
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
    const { kind, title, message } = error;
    const quoted =
      answer.kind === "reply" && !kind.startsWith("error")
        ? `\nThe reply: ${shown({ ...answer.reply, id: undefined })}`
        : "";
    return { fault: { kind, title, observed: message + quoted, work: () => [] } };
  }
}

export const readTaxes = (answer: Answer, market: Market): Read<Rational[]> =>
  read(answer, (reply) => {
    const taxes = entryOf(reply, "taxes", '"taxes"');
    return market.agents.map(({ name }) => numberOf(entryOf(taxes, name, `tax for agent ${name}`), `tax of ${name}`));
  });

export const readStep = (answer: Answer, market: Market, { memory }: Definition): Read<Profile> =>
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
    return { x: table("x"), p: table("p"), memory: Object.fromEntries(memory.map(({ name }) => [name, table(name)])) };
  });
