import { isZero, ONE, ratio, ZERO } from "../arithmetic/rational.js";
import { NO_UTILITY } from "../market/families.js";
import { harmonicSchedule } from "../market/state.js";
import type { Entry, Sheet } from "./sheet.js";
import { compareKeys, HARMONIC_STEPS, simplicityKey } from "./simplicity.js";

const KINDS_OF_AGENT: Entry[] = [ONE, ZERO].flatMap((x) =>
  [ONE, ZERO].flatMap((p) =>
    [ONE, ZERO].map((a) => ({ good: 0, x, p, past: [], memory: [], term: { ...NO_UTILITY, a } })),
  ),
);

function* multisets<T>(items: readonly T[], size: number): Iterable<T[]> {
  if (size === 0) yield [];
  else
    for (const [at, item] of items.entries())
      for (const rest of multisets(items.slice(at), size - 1)) yield [item, ...rest];
}

let sheets: Sheet[] | undefined;

/**
 * Every market of one good and three or four agents, at step 1, whose numbers are 0 and 1; the simplest first. Local
 * moves end in different places from different seeds, but the first of these that fails is always the same.
 */
export function smallestSheets(): readonly Sheet[] {
  sheets ??= [3, 4]
    .flatMap((size) => [...multisets(KINDS_OF_AGENT, size)])
    .map((cells) => {
      const sheet: Sheet = {
        goods: [{ name: "g1", capacity: ONE }],
        rows: cells.map((cell, agent) => ({ name: `a${agent + 1}`, cells: [{ ...cell }] })),
        parameters: { gamma: ONE, epsilon: ratio(1, 2), maxPrice: ONE, theta: harmonicSchedule() },
        sizes: HARMONIC_STEPS[0],
      };
      return { sheet, key: simplicityKey(sheet) };
    })
    .sort((a, b) => compareKeys(a.key, b.key))
    .map(({ sheet }) => sheet);
  return sheets;
}

/** One for each profile of messages, for a pass that fits the utilities itself. */
export const smallestProfiles = (): Sheet[] =>
  smallestSheets().filter(({ rows }) => rows.every(({ cells: [{ term }] }) => isZero(term.a)));
