import type { TargetFinder } from "../claims/target.js";
import { InputError } from "../market/input-error.js";
import { requireWritable } from "../report/files.js";
import { REPORT_FILES } from "../report/write.js";
import { audit, claimsAsked } from "../search/audit.js";
import type { Report } from "../search/result.js";
import { performerOf } from "../search/tasks.js";
import { inlineWorkers, threadWorkers } from "../search/workers.js";
import type { LibraryAuditOptions, MechanismChoice, OneOrMore } from "./types.js";
import { chosenIn, identityOf, requireClaims, requireKnown, requireWhole } from "./values.js";

export interface Auditor {
  readonly find: TargetFinder;
  readonly defaultReadings: readonly string[];
  readonly workerScript: URL;
  readonly write: (folder: string, report: Report) => Promise<void>;
}

export async function auditWith(
  { find, defaultReadings, workerScript, write }: Auditor,
  options: LibraryAuditOptions,
): Promise<Report> {
  requireKnown(options, ["reading", "mechanism", "claims", "seed", "runs", "timeBudget", "jobs", "out", "signal"]);
  const { claims, seed = 1, runs, timeBudget: seconds, jobs = 1, out, signal } = options;
  requireWhole("seed", seed, Number.MIN_SAFE_INTEGER);
  requireWhole("runs", runs, 1);
  requireWhole("jobs", jobs, 1, 256);
  if (seconds !== undefined && !(seconds > 0 && Number.isFinite(seconds)))
    throw new InputError(`timeBudget must be a positive number of seconds, not ${seconds}.`);
  requireClaims(claims);
  const chosen = [chosenIn<OneOrMore<MechanismChoice>>(options) ?? defaultReadings].flat();
  const targets = chosen.map((choice) => find(identityOf(choice)));
  if (targets.length === 0 || new Set(targets.map(({ mechanism }) => mechanism.name)).size < targets.length)
    throw new InputError("Give at least one reading or mechanism, each with a name of its own.");
  claimsAsked(targets, claims);
  if (out !== undefined) requireWritable(out, REPORT_FILES);

  const workers = jobs === 1 ? inlineWorkers(performerOf(find)) : await threadWorkers(jobs, workerScript);
  const report = await audit({ targets, claims, seed, runs, seconds, workers, signal }).finally(workers.close);
  if (out !== undefined) await write(out, report);
  return JSON.parse(JSON.stringify(report));
}
