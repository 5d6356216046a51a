/** The requests and replies of the line protocol. These types are the public ones. */
import type { MarketDocument, StateDocument, TableDocument } from "../market/document.js";

export const PROTOCOL_VERSION = 1;

/** A request to an implementation. Its numbers are plain decimal strings. */
export interface Request {
  id: number;
  op: "taxes" | "step";
  reading: string;
  market: Omit<MarketDocument, "agents" | "start"> & {
    agents: { name: string; goods: string[]; utility: Record<string, { family: string; a: string; b?: string }> }[];
  };
  /** It has a table for each memory variable. Every reading of the paper has `w`. */
  state: StateDocument & { w: TableDocument };
}

type Values = Record<string, number | string>;

export interface TaxesReply {
  taxes: Values;
}

export interface StepReply {
  x: Record<string, Values>;
  p: Record<string, Values>;
  w: Record<string, Values>;
}

/** For any mechanism: x, p, and a table for each of its memory variables. */
export type ProfileReply = Omit<StepReply, "w"> & { [memory: string]: Record<string, Values> };

export type Reply = TaxesReply | StepReply | ProfileReply;

/** An implementation of the mechanism, as a module exports it. */
export interface Implementation {
  /** Each agent's tax. */
  taxes?: (request: Request) => TaxesReply | Promise<TaxesReply>;
  /** The next step. */
  step?: (request: Request) => StepReply | ProfileReply | Promise<StepReply | ProfileReply>;
  /** The utility families that it knows; all six if left out. With "formula" among them, an agent's `utility` may be a string. */
  families?: readonly string[];
  name?: string;
}
