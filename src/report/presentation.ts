/** What reports say of a mechanism beyond its definition and its results. Whoever supplies a target may attach it. */

import type { RunFacts, Warning } from "../claims/run-warnings.js";
import type { Target } from "../claims/target.js";
import type { MarketDocument } from "../market/document.js";
import type { Identity } from "../mechanism/mechanism.js";
import type { ClaimInfo, Report, Witness } from "../search/result.js";
import type { Block } from "./blocks.js";

/** The publication that several readings are readings of. */
export interface Origin {
  /** As a sentence refers to it. */
  readonly name: string;
  readonly citation: string;
  readonly introduction: string;
  /** Its own symbols, for a reader of its witnesses. */
  readonly notation: string;
  /** The reading by which it is fairest to judge it. */
  readonly fairest: string;
  readonly headings: Readonly<Record<ClaimInfo["role"], string>>;
  /** `mend` is words of the correction. A misprint is listed only if the audit found that change to mend a claim. */
  readonly erratum: readonly { where: string; printed: string; meant: string; mend: string }[];
  /** Each with the claim whose witness shows it most plainly, and whether a run shows it best from the optimum. */
  readonly faults: readonly { failure: string; claim: string; explanation: string; fromOptimum?: boolean }[];
}

export interface Presentation {
  /** Completes "This reading is …". */
  readonly meaning: string;
  readonly origin?: Origin;
  /** What its verdicts alone do not say of the limits of its promises. */
  readonly caveat?: string;
  /** The readings that its runs are plotted beside. */
  readonly beside?: readonly string[];
  /** The market whose run illustrates a witness, if any does. Without this, any witness about a run is plotted as it is. */
  readonly illustration?: (witness: Witness) => MarketDocument | undefined;
  /** The target's own measurements on a witness, in words. */
  readonly remarks?: (witness: Witness) => Block[];
  /** Replaces the general warnings of `run`. The other fields go into its JSON. A large market gets no costly ones. */
  readonly warn?: (run: RunFacts, isSmall: boolean) => { traps: Warning[] };
}

export interface PresentedTarget extends Target {
  readonly presentation?: Presentation;
}

export type PresentedFinder = (identity: Identity) => PresentedTarget;

export interface Subject {
  readonly reading: string;
  readonly target: PresentedTarget;
  readonly origin?: Origin;
}

/** A report with the mechanisms that it is about. A check is about a program, and has none. */
export interface Audited {
  readonly report: Report;
  readonly find: PresentedFinder;
  readonly subjects: readonly Subject[];
  /** The one that the note is about: the fairest reading of a publication, or else the first. */
  readonly lead?: Subject;
}

export const readingsOf = ({ results }: Report): string[] => [...new Set(results.map(({ reading }) => reading))];

export function auditedIn(report: Report, find: PresentedFinder): Audited {
  const subjects = (report.command === "audit" ? readingsOf(report) : []).map((reading) => {
    const target = find(report.mechanisms?.find((each) => each.reading === reading) ?? { reading });
    return { reading, target, origin: target.presentation?.origin };
  });
  const lead =
    subjects.find(({ reading, origin }) => origin?.fairest === reading) ??
    subjects.find(({ origin }) => origin) ??
    subjects[0];
  return { report, find, subjects, lead };
}

export const subjectOf = ({ subjects }: Audited, reading: string): Subject | undefined =>
  subjects.find((subject) => subject.reading === reading);

/** The claims of a report in groups, each with its heading. */
export function groupsOf({ report, lead }: Audited): { heading: string; claims: ClaimInfo[] }[] {
  if (!lead?.origin) return [{ heading: lead ? "The claims" : "What was checked", claims: report.claims }];
  return Object.entries(lead.origin.headings)
    .map(([role, heading]) => ({ heading, claims: report.claims.filter((claim) => claim.role === role) }))
    .filter(({ claims }) => claims.length > 0);
}

export const besideOf = (reading: string, { beside = [] }: Partial<Presentation> = {}): readonly string[] =>
  beside.includes(reading) ? beside : [reading, ...beside];

/** The colours tell no more agents apart, and a larger market takes too long. */
const MOST_AGENTS_PLOTTED = 12;

/** The market whose run illustrates a witness, if any does. */
export function plottedMarket(audited: Audited, witness: Witness): MarketDocument | undefined {
  const target = subjectOf(audited, witness.reading)?.target;
  if (!target || witness.market.agents.length > MOST_AGENTS_PLOTTED) return undefined;
  if (target.presentation?.illustration) return target.presentation.illustration(witness);
  return target.claims.find(({ id }) => id === witness.claim)?.cases.subject === "run" ? witness.market : undefined;
}

export const meaningsOf = ({ subjects }: Audited): [string, string][] =>
  subjects.flatMap(({ reading, target }) => (target.presentation ? [[reading, target.presentation.meaning]] : []));
