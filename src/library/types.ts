/**
 * What the library takes and gives: the protocol's plain JSON, with numbers as exact strings. These types reach no
 * package that a user does not install.
 */

import type { Request } from "../conformance/protocol.js";
import type { MarketDocument, StateDocument, TableDocument } from "../market/document.js";
import type { DefinitionDocument } from "../mechanism/definition/document.js";

/** A market at one step, as a request holds it. */
export interface MarketState {
  market: Request["market"];
  state: Request["state"];
}

/** The same with its start. A utility is a formula only where `families` asked for that. */
export type GeneratedMarket = Request["market"] & Pick<MarketDocument, "start">;

/** A built-in reading by its name, or a definition as a mechanism file holds it. */
export type MechanismChoice = string | DefinitionDocument;

export interface MechanismOptions {
  /** "printed", "intended" (the default), "repaired" or "redesigned"; the first three take switches. */
  reading?: string;
  /** In place of a reading. `loadMechanism` reads one from a file. */
  mechanism?: MechanismChoice;
}

/** A count, or the least and the most. */
export type Range = number | readonly [min: number, max: number] | { min?: number; max?: number };

export interface ArbitraryOptions extends MechanismOptions {
  /** Whether demand is within every capacity. If false, some good is over; if left out, either. A market's start always is. */
  feasible?: boolean;
  /** The utility families to draw; all six by default. With "formula", also formulas that couple goods. */
  families?: readonly string[];
  /** 3 to 12 by default. */
  agents?: Range;
  /** 1 to 4 by default. */
  goods?: Range;
}

export interface StationaryOptions extends ArbitraryOptions {
  /** Whether each memory variable must equal its start formula; it need not only under the paper's readings. */
  atRest?: boolean;
}

export interface DeviationDocument {
  /** The message gains this much, in (17). */
  gain: string;
  /** Whether no message gains more, to nine digits. */
  certified: boolean;
  message: Record<string, { x: string; p: string }>;
}

/** Taxes are exact; a step is exact where it is rational, and otherwise has 50 digits. */
export interface ExactReference {
  name: string;
  families: string[];
  taxes: (profile: MarketState) => { taxes: Record<string, string> };
  step: (profile: MarketState) => {
    x: TableDocument;
    p: TableDocument;
    w: TableDocument;
    [memory: string]: TableDocument;
  };
  /** Each agent's best message, while the others keep theirs. The profile is stationary if every gain is a certified "0". */
  deviations: (profile: MarketState) => { deviations: Record<string, DeviationDocument> };
}

export interface SolveOptions {
  /** Significant digits; 50 by default. */
  precision?: number;
}

export type OneOrMore<T> = T | readonly T[];

/** As the flags of `mechcheck audit`. */
export interface LibraryAuditOptions {
  reading?: OneOrMore<string>;
  mechanism?: OneOrMore<MechanismChoice>;
  claims?: readonly string[];
  /** The default is 1. */
  seed?: number;
  runs?: number;
  /** In seconds. */
  timeBudget?: number;
  /** Threads. With the default, 1, all runs on the caller's. */
  jobs?: number;
  /** A folder for the report's files. Without it nothing is written. */
  out?: string;
  /** Ends the search early; the report is then partial. */
  signal?: AbortSignal;
}

export interface CheckOptions {
  /** "printed", "intended" (the default), "repaired" or "redesigned"; the first three take switches: "intended+penalty=waived". */
  reading?: string;
  /** In place of a reading: a definition, or the path of a mechanism file. */
  mechanism?: DefinitionDocument | string;
  /** The default is 1. */
  seed?: number;
  /** Cases for each op; the default is 300. */
  runs?: number;
  /** Allow no tolerance on taxes. */
  exact?: boolean;
  /** Allow this relative error, as for single precision or a numerical optimiser. */
  tolerance?: number;
  /** The digits, significant or decimal, to which the replies are rounded. */
  digits?: number;
  /** Grow markets to this many agents and goods. By default they follow `runs`, as far as speed allows. */
  maxSize?: number;
  /** Test these on the implementation's own taxes and steps, instead of its conformance. */
  claims?: readonly ("budget-balance" | "budget-balance-every-step")[];
}

export interface Solution {
  allocation: TableDocument;
  /** The least multiplier of each good; null where none is finite. */
  multipliers: Record<string, string | null>;
  welfare: string;
  kkt: { stationarity: string; feasibility: string; slackness: string };
}

export interface AuditWitness {
  failure: string;
  title: string;
  observed: string;
  amount?: string;
  market: MarketDocument;
  state: StateDocument;
  file: string;
  [more: string]: unknown;
}

export interface AuditResult {
  claim: string;
  reading: string;
  verdict: "proved" | "unrefuted" | "refuted" | "inconclusive";
  cases: number;
  violations: number;
  counterexample?: AuditWitness;
  otherCounterexamples: AuditWitness[];
  [more: string]: unknown;
}

/** schemas/report.schema.json describes the fields that are not spelt out here. */
export interface AuditReport {
  formatVersion: number;
  seed: number;
  partial: boolean;
  claims: { id: string; source: string; statement: string }[];
  results: AuditResult[];
  [more: string]: unknown;
}
