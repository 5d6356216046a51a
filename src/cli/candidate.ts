import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Candidate } from "../conformance/candidate.js";
import { programCandidate } from "../conformance/program.js";
import { InputError } from "../market/input-error.js";

export interface CandidateOptions {
  readonly module?: string;
  readonly timeout: number;
}

/** Starts the implementation that the command line names, by a command or by --module. */
export function startCandidate(
  command: readonly string[],
  { module, timeout }: CandidateOptions,
  signal: AbortSignal,
): Promise<Candidate> {
  if (command.length > 0 && module !== undefined)
    throw new InputError("Give either --module or a command after --, not both.");
  if (command[0] === "") throw new InputError("The command after -- is empty.");
  if (module === undefined) return programCandidate(command, timeout, signal);
  if (!existsSync(module)) throw new InputError(`${module}: cannot be read: there is no such file.`);
  return programCandidate(
    [process.execPath, fileURLToPath(new URL("./module-host.js", import.meta.url)), module],
    timeout,
    signal,
  );
}
