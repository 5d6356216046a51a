/** What is generated from a definition: the taxes, the step at 50 digits, and the scout. */

import { join } from "node:path";
import { ratio } from "../src/arithmetic/rational.js";
import { tabulate } from "../src/market/market.js";
import { trajectory } from "../src/mechanism/dynamics.js";
import { withRunArithmetic } from "../src/mechanism/rounded-run.js";
import { scoutOf } from "../src/mechanism/scout.js";
import { paperMechanism } from "../src/paper/mechanism.js";
import { READINGS } from "../src/paper/reading.js";
import { benchMarket } from "./markets.js";
import {
  figure,
  leastSeconds,
  output,
  processorSecondsOf,
  pythonsWith,
  report,
  requireSame,
  scratch,
  secondsOf,
} from "./measure.js";

const mechanism = paperMechanism(READINGS.intended);

export function decimalSteps(family: "quadratic" | "log"): void {
  const steps = 2000;
  const [python] = pythonsWith("mpmath").values();
  const runs = [1, 2, 3].map(() =>
    output(python, "bench/baselines/mpmath_steps.py", family, steps).split(" ").map(Number),
  );
  const theirs = Math.max(...runs.map(([rate]) => rate));
  const market = benchMarket(family);
  const seconds = leastSeconds(3, () =>
    withRunArithmetic(market, 50, (real) => {
      for (const state of trajectory(real, mechanism, market)) {
        if (state.n > steps) return requireSame(real.toNumber(state.x[0][7]), runs[0][1]);
      }
    }),
  );
  report(
    `steps at 50 digits, 8 ${family} utilities`,
    `${figure(steps / seconds)}/s`,
    `mpmath, ${figure(theirs)}/s`,
    `${figure(steps / seconds / theirs)}×`,
    "5×",
    steps / seconds / theirs >= 5,
  );
}

export function taxGrowth(): void {
  const timers = [100, 1000, 10_000].map((agents) => {
    const market = benchMarket("quadratic", agents);
    const column = (stride: number, scale: number) => tabulate(market, (_, slot) => ratio((slot * stride) % 81, scale));
    const state = {
      n: 2,
      theta: ratio(1, 2),
      kappa: ratio(3, 2),
      nextTheta: ratio(1, 3),
      x: column(7, 80_000),
      p: column(11, 8),
      memory: { w: column(13, 8) },
    };
    const repeats = 20_000 / agents;
    return () =>
      secondsOf(() => Array.from({ length: repeats }, () => mechanism.goodTaxes(market, state, 0).subsidy)) / repeats;
  });
  // The sizes take turns, so that all are timed on the same compiled code; the first round only warms it up.
  const [, ...rounds] = Array.from({ length: 10 }, () => timers.map((timer) => timer()));
  const times = timers.map((_, size) => Math.min(...rounds.map((round) => round[size])));
  const growth = [times[1] / times[0], times[2] / times[1]];
  report(
    "exact taxes of one good, 100 → 1,000 → 10,000 agents",
    `${times.map((time) => figure(1000 * time)).join(" → ")} ms`,
    "itself",
    growth.map((factor) => `${figure(factor)}×`).join(", "),
    "≤ 12× each",
    Math.max(...growth) <= 12,
  );
}

export function scouting(): void {
  // The run swings for millions of steps, and magnifies rounding; only after that can two programs agree.
  const steps = 10_000_000;
  output("cc", "-O2", "-o", join(scratch, "scout"), "bench/baselines/scout.c");
  const runs = [1, 2, 3].map(() => output(join(scratch, "scout"), steps, 8, 20, 20, 10, 1).split(" ").map(Number));
  const theirs = Math.max(...runs.map(([rate]) => rate));
  const ours =
    steps /
    leastSeconds(
      3,
      () => {
        const scout = scoutOf(mechanism, benchMarket("quadratic"));
        scout.advance(steps);
        requireSame(scout.state().x[0][7], runs[0][1]);
      },
      processorSecondsOf,
    );
  report(
    "scouting steps in doubles, 8 quadratic utilities",
    `${figure(ours)}/s`,
    `C at -O2, ${figure(theirs)}/s`,
    `${figure(theirs / ours)}× its time`,
    "≤ 2×",
    theirs / ours <= 2,
  );
}
