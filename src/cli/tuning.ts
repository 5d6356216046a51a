import { setFlagsFromString } from "node:v8";

/**
 * Node 20 hands a function to its optimising compiler so early that an audit, whose work is spread over thousands of
 * functions, spends a third of its processor time compiling. Waiting twenty times as long costs a hot loop only
 * milliseconds. Later Nodes have no such flag. And a young collection has little to move here, so helper threads would
 * only wait for a core that the search is using.
 */
export const V8_FLAGS: readonly string[] = process.versions.node.startsWith("20.")
  ? ["--interrupt-budget=1500000", "--no-parallel-scavenge"]
  : [];

export function tuneEngine(): void {
  for (const flag of V8_FLAGS) setFlagsFromString(flag);
}
