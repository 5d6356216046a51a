/** Every known mistake, and every other reading, as explanations of wrong results. */

import { doubles } from "../../arithmetic/double.js";
import type { Op } from "../../conformance/candidate.js";
import { sumOverSlots } from "../../mechanism/view.js";
import { describeSwitch, PRESET_NAMES, READINGS, type Reading, SWITCHES, type SwitchName } from "../reading.js";
import { type Mistake, mistake } from "./model.js";
import { STEP_MISTAKES } from "./step-mistakes.js";
import { TAX_MISTAKES } from "./tax-mistakes.js";

/** The switches that change each op's results, on the markets that `check` asks about. */
const SWITCHES_OF: Record<Op, readonly SwitchName[]> = {
  taxes: ["average", "weight", "penalty"],
  step: ["average", "utility", "weight"],
};

function otherReadings(op: Op, reading: Reading): Mistake[] {
  const differing = (other: Reading): SwitchName[] => SWITCHES_OF[op].filter((name) => other[name] !== reading[name]);
  const singles = SWITCHES_OF[op].map((name) => {
    const value = SWITCHES[name][0] === reading[name] ? SWITCHES[name][1] : SWITCHES[name][0];
    const preset = PRESET_NAMES.find((candidate) => `${differing(READINGS[candidate])}` === name);
    const says = describeSwitch(name, value) + (preset ? `, as in the reading "${preset}"` : "");
    return mistake(`reading-${name}-${value}`, says, (model) => ({ reading: { ...model.reading, [name]: value } }));
  });
  const presets = PRESET_NAMES.filter((name) => differing(READINGS[name]).length > 1).map((name) =>
    mistake(`reading-${name}`, `the reading is "${name}"; if that is meant, check with --reading ${name}`, () => ({
      reading: { ...READINGS[name], three: reading.three },
    })),
  );
  return [...singles, ...presets];
}

/** Mistakes in what the symbols stand for, which reach both ops. */
const SYMBOLS: readonly Mistake[] = [
  mistake("next-kappa", "the price gap is weighted with κ of step n + 1, not of step n", ({ view }) => ({
    view: (g, setting) => view({ ...g, weight: 1 / (setting.state.kappa + setting.state.nextTheta) }, setting),
  })),
  mistake("bids-for-averages", "the bids p stand in for their averages w", ({ view }) => ({
    view: (g, setting) => view({ ...g, w: g.p }, setting),
  })),
  mistake("n-counts-all-agents", "N counts all the market's agents, not those of the good", ({ view }) => ({
    view: (g, setting) => view({ ...g, N: setting.market.agents.length }, setting),
  })),
  mistake("first-capacity", "every good has the first good's capacity", ({ view }) => ({
    view: (g, setting) => view({ ...g, c: doubles.of(setting.market.goods[0].capacity) }, setting),
  })),
  mistake("twelve-agents-at-most", "sums over a good's agents stop after the twelfth", ({ view }) => ({
    view: (g, setting) =>
      view(
        { ...g, sum: sumOverSlots(doubles, Math.min(12, setting.market.goods[setting.good].members.length)) },
        setting,
      ),
  })),
];

export const catalogueFor = (op: Op, reading: Reading): Mistake[] => [
  ...otherReadings(op, reading),
  ...SYMBOLS,
  ...(op === "taxes" ? TAX_MISTAKES : STEP_MISTAKES),
];
