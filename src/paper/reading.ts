import { oneOf } from "../market/nearest-name.js";

/** The choices that the text leaves open. Each lists the value as printed first. */
export const SWITCHES = {
  /** The summand of (8): the agent's own w_i, or the others' w_j. */
  average: ["own", "others"],
  /** The utility in (15): at the old demand, so a constant, or at the demand being chosen. */
  utility: ["old", "chosen"],
  /** A good with three agents: (11) as it stands, with its 0/0, or no φ and the Q of (12), to one agent or shared. */
  three: ["rebate", "subsidy", "shared"],
  /** The weight of the squared price gap in (2), (11), (12) and (16): 1/κ or 1/θ. */
  weight: ["kappa", "theta"],
  /** The over-capacity penalty of (2). */
  penalty: ["charged", "waived"],
} as const;

export type SwitchName = keyof typeof SWITCHES;
export type Reading = { readonly [Name in SwitchName]: (typeof SWITCHES)[Name][number] };
export const SWITCH_NAMES = Object.keys(SWITCHES) as SwitchName[];

const printed: Reading = { average: "own", utility: "old", three: "rebate", weight: "kappa", penalty: "charged" };
const intended: Reading = { ...printed, average: "others", utility: "chosen", three: "subsidy" };
const repaired: Reading = { ...intended, weight: "theta", penalty: "waived" };

export const READINGS = { printed, intended, repaired } as const;
export type PresetName = keyof typeof READINGS;
export const PRESET_NAMES = Object.keys(READINGS) as PresetName[];

/** Reads a preset, optionally with single switches set: `intended`, or `intended+penalty=waived`. */
export function parseReading(text: string): Reading {
  const [preset, ...settings] = text.split("+");
  let reading = READINGS[oneOf("reading", preset, PRESET_NAMES)];
  for (const setting of settings) {
    const [key, ...value] = setting.split("=");
    const name = oneOf("switch", key, SWITCH_NAMES);
    reading = { ...reading, [name]: oneOf(`value of ${name}`, value.join("="), SWITCHES[name]) };
  }
  return reading;
}

/** The shortest text that `parseReading` turns into this reading. */
export function readingName(reading: Reading): string {
  const spellings = PRESET_NAMES.map((preset) => [
    preset,
    ...SWITCH_NAMES.filter((name) => reading[name] !== READINGS[preset][name]).map(
      (name) => `${name}=${reading[name]}`,
    ),
  ]);
  return spellings.reduce((best, next) => (next.length < best.length ? next : best)).join("+");
}

const SWITCH_SAYS: { readonly [Name in SwitchName]: Record<Reading[Name], string> } = {
  average: { own: "(8) averages the agent's own w, as printed", others: "(8) averages the others' w" },
  utility: {
    old: "(15) takes the utility at the old demand, as printed",
    chosen: "(15) takes the utility at the demand being chosen",
  },
  three: {
    rebate: "a three-agent good has φ",
    subsidy: "a three-agent good has Q and no φ",
    shared: "a three-agent good has no φ, and its Q is split equally among the agents outside it, as in Remark 2",
  },
  weight: { kappa: "the price gap has the weight 1/κ", theta: "the price gap has the weight 1/θ" },
  penalty: { charged: "the over-capacity penalty is charged", waived: "the over-capacity penalty is not charged" },
};

export const describeSwitch = <Name extends SwitchName>(name: Name, value: Reading[Name]): string =>
  `${SWITCH_SAYS[name][value]} (${name}=${value})`;

/** Whether the price gap becomes free as κ grows, while agents still care about their demands. */
export const bidsComeLoose = ({ weight, utility }: Reading): boolean => weight === "kappa" && utility === "chosen";
