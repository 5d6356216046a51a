import { setFlagsFromString } from "node:v8";

/**
 * Node 20 hands a function to its optimising compiler so early that an audit, whose work is spread over thousands of
 * functions, spends a third of its processor time compiling. Waiting twenty times as long costs a hot loop only
 * milliseconds. Later Nodes have no such flag.
 */
export const V8_FLAGS: readonly string[] = process.versions.node.startsWith("20.")
  ? ["--interrupt-budget=1500000"]
  : [];

export function tuneEngine(): void {
  for (const flag of V8_FLAGS) setFlagsFromString(flag);
}
