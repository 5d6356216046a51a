/**
 * Large markets, in rungs of rising size. The cases of a rung come from the seed alone. The program's speed decides only
 * how high the climb goes, and a climb that finds nothing leaves no mark in the report, which so stays the same.
 */
import { ifExact } from "../arithmetic/field.js";
import { type Draw, deriveSeed, sampleDrawn } from "../generators/draw.js";
import type { MarketOptions } from "../generators/markets.js";
import { drawCase } from "../generators/states.js";
import type { Case } from "../market/state.js";
import type { Sample } from "./diagnose.js";
import { type Asking, askableMarket, inKnownTerms, withDecimalMemory } from "./questions.js";

/** The default cases reach this many agents on a good, and this many goods. */
export const GROUND = 18;
/** Six agents on each of so many goods stay within the limit on a market's pairs. */
export const MAX_SIZE = 12_500;

export interface Shape {
  readonly noun: string;
  /** One past the sizes at which code tends to change course; closer together where the time may grow faster. */
  readonly rungs: readonly number[];
  readonly options: (size: number) => Partial<MarketOptions>;
  /** A literal implementation takes a time that grows as this power of the size. */
  readonly power: number;
}

export const SHAPES: readonly Shape[] = [
  {
    noun: "agents on a good",
    rungs: [21, 26, 33, 41, 51, 65, 101, 129, 257, 513, 1025, 2049, 4097],
    options: (size) => ({ agents: [size, size], goods: [1, 1] }),
    power: 4,
  },
  {
    noun: "goods",
    rungs: [33, 101, 513, 2049],
    options: (size) => ({ agents: [4, 6], goods: [size, size] }),
    power: 2,
  },
];

export interface Climb {
  readonly asking: Asking;
  readonly seed: number;
  readonly isFair: (subject: Case) => boolean;
  /** The size at which to stop. */
  readonly top: number;
  /** A rung is not tried if a reply there might take longer than this. */
  readonly seconds: number;
  /** Gives nothing once the implementation can no longer be asked. */
  readonly test: (subject: Case) => Promise<Sample | undefined>;
}

const MOST_DRAWS = 20;

/** One within capacity and one that is seldom so. Each is drawn when wanted, and there is none where a formula has no value. */
function* casesAt({ asking, seed, isFair }: Climb, shape: Shape, size: number): Iterable<Case> {
  const options = {
    ...askableMarket(asking),
    decades: { quantity: 0, price: 0 },
    strictly: true,
    ...shape.options(size),
  };
  for (const load of ["spare", "any"] as const) {
    const build = (draw: Draw): Case => inKnownTerms(draw, asking, drawCase(draw, asking.mechanism, options, [load]));
    for (let attempt = 0; attempt < MOST_DRAWS; attempt++) {
      const value = ifExact(() => sampleDrawn(build, deriveSeed(seed, shape.noun, size, load, attempt), 1)[0].value);
      if (!value || !isFair(value)) continue;
      yield withDecimalMemory(value);
      break;
    }
  }
}

/** The largest size that passed; and if one failed, a failing case of about the least size that does. */
export async function climb(options: Climb, shape: Shape): Promise<{ passed: number; failing?: Sample }> {
  const { top, seconds, test } = options;
  // A size with no case is cleared, but has not passed.
  let [cleared, passed, took] = [GROUND, GROUND, 0];
  const tryAt = async (size: number): Promise<Sample | "passes" | undefined> => {
    for (const subject of casesAt(options, shape, size)) {
      const sample = await test(subject);
      if (!sample || sample.result.fault) return sample;
      [passed, took] = [size, sample.seconds ?? 0];
      if (took > seconds / 10) break;
    }
    cleared = size;
    return "passes";
  };
  for (let size of [...shape.rungs.filter((rung) => rung < top), top]) {
    if (size <= cleared || took * (size / passed) ** shape.power > seconds) break;
    let failing = await tryAt(size);
    if (!failing) break;
    if (failing === "passes") continue;
    while (size - cleared > 1) {
      const middle: number = Math.floor((size + cleared) / 2);
      const found = await tryAt(middle);
      if (!found) break;
      if (found !== "passes") [size, failing] = [middle, found];
    }
    return { passed, failing };
  }
  return { passed };
}
