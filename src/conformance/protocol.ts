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

/** An implementation of the mechanism, as a module exports it. */
export interface Implementation {
  /** (13) and (14): each agent's tax. */
  taxes?: (request: Request) => TaxesReply | Promise<TaxesReply>;
  /** (15), (16) and (4): the next step. */
  step?: (request: Request) => StepReply | Promise<StepReply>;
  /** The utility families that it knows; all six if left out. */
  families?: readonly string[];
  name?: string;
}
