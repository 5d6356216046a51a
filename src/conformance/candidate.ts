/** An implementation under test, however it is reached. */
import { FAMILY_NAMES, type FamilyName } from "../market/families.js";
import { InputError } from "../market/input-error.js";
import { isRecord, listed, shortened, unboxed } from "./habits.js";
import type { Implementation, Request } from "./protocol.js";

export type Op = Request["op"];
export const OPS: readonly Op[] = ["taxes", "step"];

/** What an implementation may list among its `families`. */
export type UtilityKind = FamilyName | "formula";
export const UTILITY_KINDS: readonly UtilityKind[] = [...FAMILY_NAMES, "formula"];
/** For one that lists none. The protocol fixes these, whatever families are added. */
export const DEFAULT_FAMILIES: readonly FamilyName[] = [
  "linear",
  "quadratic",
  "log",
  "exponential",
  "power",
  "isoelastic",
];

export type Answer =
  | { readonly kind: "reply"; readonly reply: Record<string, unknown> }
  | { readonly kind: "crash"; readonly detail: string };

export interface Candidate {
  readonly name: string;
  readonly ops: readonly Op[];
  readonly families: readonly UtilityKind[];
  /** What it listed among its ops or families, and is neither. */
  readonly unknown?: readonly string[];
  readonly ask: (request: Omit<Request, "id">) => Promise<Answer>;
  /** Makes it forget all earlier requests, where that can be done. */
  readonly restart?: () => void;
  readonly close: () => Promise<void>;
}

/** The implementation would not start, hung, or broke the protocol. The message names the cause and the next step. */
export class UntestableError extends Error {
  override readonly name = "UntestableError";
}

/** No reply came in time. */
export class SilenceError extends UntestableError {}

export type Offered = Pick<Candidate, "name" | "ops" | "families" | "unknown">;

/** What an implementation offers, from its own description; or why that is no description. */
export function offerOf(description: Record<string, unknown>): Offered | string {
  const [name, ops, families] = [unboxed(description.name), listed(description.ops), listed(description.families)];
  const offered = OPS.filter((op) => ops.includes(op));
  if (offered.length === 0) return 'it offers neither "taxes" nor "step"';
  const known = families.length === 0 ? DEFAULT_FAMILIES : UTILITY_KINDS.filter((kind) => families.includes(kind));
  if (known.length === 0 && offered.includes("step"))
    return `it offers "step" but none of the families ${UTILITY_KINDS.join(", ")}`;
  // Taxes do not depend on utilities, but a market must have some.
  return {
    name: typeof name === "string" && name ? name.slice(0, 200) : "the implementation",
    ops: offered,
    families: known.length > 0 ? known : ["quadratic"],
    unknown: [...ops, ...families].map(String).filter((word) => !["hello", ...OPS, ...UTILITY_KINDS].includes(word)),
  };
}

/** Why a check may ask less than its user expects. */
export const caveatsOf = ({ name, ops, unknown = [] }: Offered, exactFlag: string | false | undefined): string[] => [
  ...unknown.map(
    (word) =>
      `${name} lists ${JSON.stringify(shortened(word, 40))}, which is not checked: the ops are ${OPS.join(" and ")}, and the families ${UTILITY_KINDS.join(", ")}.`,
  ),
  ...(exactFlag && !ops.includes("taxes")
    ? [`${exactFlag} has no effect: it is for taxes, which ${name} does not offer.`]
    : []),
];

export const describeModule = (module: Implementation): Record<string, unknown> => ({
  name: module.name,
  ops: OPS.filter((op) => typeof module[op] === "function"),
  families: module.families,
});

/** Calls a module's function. An exception becomes the protocol's error reply. */
export async function callModule(module: Implementation, request: Request): Promise<Record<string, unknown>> {
  try {
    const reply: unknown = await module[request.op]?.(request);
    return isRecord(reply) ? reply : { error: `${request.op} returned ${String(reply)}, not a reply object` };
  } catch (error) {
    return { error: String(error) };
  }
}

/** Functions in this process. */
export function localCandidate(module: Implementation): Candidate {
  const offer = isRecord(module) ? offerOf(describeModule(module)) : "it is not an object such as { taxes, step }";
  if (typeof offer === "string") throw new InputError(`The implementation cannot be checked: ${offer}.`);
  let id = 0;
  return {
    ...offer,
    ask: async (request) => ({ kind: "reply", reply: await callModule(module, { id: ++id, ...request }) }),
    close: async () => {},
  };
}
