import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { checkCase } from "../claims/claim.js";
import { claimOf } from "../claims/target.js";
import { describeLoosening } from "../conformance/allowance.js";
import { type Candidate, UntestableError } from "../conformance/candidate.js";
import { requireOps } from "../conformance/check.js";
import { witnessOfFault } from "../conformance/findings.js";
import { probeById } from "../conformance/probes.js";
import { requireTaxable } from "../input/defaults.js";
import { readCounterexample, type SavedCase } from "../input/saved.js";
import { InputError, inFile } from "../market/input-error.js";
import { followsFromPast } from "../mechanism/history.js";
import { referenceFor } from "../paper/mistakes/catalogue.js";
import { isReachable } from "../paper/states.js";
import { findTarget, readingOf } from "../paper/targets.js";
import { oneLine, shellCommand } from "../report/escape.js";
import { pythonScript } from "../report/python-script.js";
import { witnessLines } from "../report/terminal.js";
import type { Witness } from "../search/result.js";
import { witnessOf } from "../search/witness.js";
import { type CandidateOptions, startCandidate } from "./candidate.js";
import { complain, note, print } from "./console.js";
import { EXIT, watchSignals } from "./exit.js";

function filesIn(path: string): string[] {
  try {
    return statSync(path).isDirectory()
      ? readdirSync(path)
          .filter((name) => name.endsWith(".json"))
          .sort()
          .map((name) => join(path, name))
      : [path];
  } catch {
    // Reading it says what is wrong with it.
    return [path];
  }
}

/** The witness if the case still fails; else what it does instead. */
function replayOnMechanism({ file, claim: id, target, subject }: SavedCase): Witness | string {
  const claim = inFile(file, () => claimOf(target.claims, id));
  const { literal } = target;
  const outcome = checkCase(claim, subject, literal);
  if (outcome.kind === "undecided") return `no longer fails, though it is undecided: ${outcome.why}`;
  if (outcome.kind !== "violated")
    return outcome.kind === "holds" ? "passes" : "no longer fails: it does not meet the claim's hypotheses";
  if (
    claim.cases.subject === "state" &&
    !(readingOf(literal) ? isReachable(subject) : followsFromPast(literal, subject))
  )
    note(`${file}: no history of bids produces this state, so it is no witness against the mechanism.`);
  return witnessOf(claim, subject, target, outcome, [], true);
}

async function replayOnImplementation(
  { file, claim, target: { mechanism }, subject, allowance }: SavedCase,
  candidate: Candidate,
): Promise<Witness | string> {
  const probe = inFile(file, () => probeById(claim));
  inFile(file, () => requireOps(probe, candidate));
  requireTaxable(file, subject.market, mechanism);
  const trial = { candidate, reference: referenceFor(mechanism), allowance };
  const { fault } = await probe.test(trial, subject);
  return fault
    ? witnessOfFault(probe, trial, subject, fault)
    : ["passes", describeLoosening(allowance)].filter(Boolean).join(". ");
}

function printScript([saved, ...more]: readonly SavedCase[]): number {
  if (more.length > 0 || saved.ofImplementation)
    throw new InputError("--python takes one counterexample to a mechanism, and none to an implementation.");
  const witness = replayOnMechanism(saved);
  const script = typeof witness === "string" ? { lack: `it ${witness}` } : pythonScript(witness, saved.target);
  if (typeof script !== "string") throw new InputError(`${saved.file} can have no script: ${script.lack}.`);
  print([script.trimEnd()]);
  return EXIT.done;
}

export async function replayCommand(
  paths: readonly string[],
  command: readonly string[],
  options: CandidateOptions & { readonly python?: boolean },
): Promise<number> {
  const cases: SavedCase[] = [];
  for (const file of paths.flatMap(filesIn)) cases.push(await readCounterexample(file, findTarget));
  if (cases.length === 0) throw new InputError(`There are no counterexample files in ${paths.join(", ")}.`);
  if (options.python) return printScript(cases);
  const named = command.length > 0 || options.module !== undefined;
  const needy = cases.find(({ ofImplementation }) => ofImplementation);
  if (needy && !named)
    throw new InputError(
      `${needy.file} is about an implementation. Name it, as in: ${shellCommand(["mechcheck", "replay", needy.file, "--", "python3", "mine.py"])}`,
    );
  if (named && !needy) note("these counterexamples are about a mechanism itself, so the implementation is not run.");

  const interruption = needy && watchSignals();
  const candidate = interruption && (await startCandidate(command, options, interruption.signal));
  let failing = 0;
  try {
    for (const saved of cases) {
      const result =
        candidate && saved.ofImplementation ? await replayOnImplementation(saved, candidate) : replayOnMechanism(saved);
      if (typeof result === "string") {
        print([`${oneLine(saved.file)}: ${result}`]);
        continue;
      }
      failing++;
      print([
        `${oneLine(saved.file)}: still fails`,
        ...(cases.length === 1 ? ["", ...witnessLines(result)] : [`  ${oneLine(result.observed)}`]),
      ]);
    }
  } catch (error) {
    if (!(error instanceof UntestableError) || failing === 0) throw error;
    complain(error.message);
  } finally {
    await candidate?.close();
  }
  return failing > 0 ? EXIT.finding : EXIT.done;
}
