import { oneOf } from "../market/nearest-name.js";

/** The choices that the text leaves open, and what each value says. The value as printed comes first. */
const SWITCHES = {
  average: { own: "(8) averages the agent's own w, as printed", others: "(8) averages the others' w" },
  utility: {
    old: "(15) takes the utility at the old demand, as printed",
    chosen: "(15) takes the utility at the demand being chosen",
  },
  /** As it stands, (11) is 0/0 on a good with three agents. Q is that of (12). */
  three: {
    rebate: "a three-agent good has φ",
    subsidy: "a three-agent good has Q and no φ",
    shared: "a three-agent good has no φ, and its Q is split equally among the agents outside it, as in Remark 2",
  },
  /** In (2), (11), (12) and (16). */
  weight: { kappa: "the price gap has the weight 1/κ", theta: "the price gap has the weight 1/θ" },
  penalty: { charged: "the over-capacity penalty is charged", waived: "the over-capacity penalty is not charged" },
};

export type SwitchName = keyof typeof SWITCHES;
export type Reading = { readonly [Name in SwitchName]: keyof (typeof SWITCHES)[Name] & string };
export const SWITCH_NAMES = Object.keys(SWITCHES) as SwitchName[];
export const valuesOf = (name: SwitchName) => Object.keys(SWITCHES[name]) as Reading[SwitchName][];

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
    reading = { ...reading, [name]: oneOf(`value of ${name}`, value.join("="), valuesOf(name)) };
  }
  return reading;
}

/** Those of the switches `among` in which two readings differ. */
export const differences = (a: Reading, b: Reading, among: readonly SwitchName[] = SWITCH_NAMES): SwitchName[] =>
  among.filter((name) => a[name] !== b[name]);

/** The shortest text that `parseReading` turns into this reading. */
export function readingName(reading: Reading): string {
  const spellings = PRESET_NAMES.map((preset) => [
    preset,
    ...differences(reading, READINGS[preset]).map((name) => `${name}=${reading[name]}`),
  ]);
  return spellings.reduce((best, next) => (next.length < best.length ? next : best)).join("+");
}

export const describeSwitch = <Name extends SwitchName>(name: Name, value: Reading[Name]): string =>
  `${SWITCHES[name][value]} (${name}=${value})`;

/** Whether the price gap becomes free as κ grows, while agents still care about their demands. */
export const bidsComeLoose = ({ weight, utility }: Reading): boolean => weight === "kappa" && utility === "chosen";
