/** The library's public surface. docs/library.md describes it. */

import type fc from "fast-check";
import type Fraction from "fraction.js";
import { parseRational } from "./arithmetic/number-text.js";
import type { Implementation } from "./conformance/protocol.js";
import { readMechanismFile } from "./input/mechanism-file.js";
import { marketArbitrary, profileArbitrary, stationaryArbitrary } from "./library/arbitraries.js";
import { auditWith } from "./library/audit.js";
import { checkWith } from "./library/conforms.js";
import { referenceOf, solveDocument } from "./library/reference.js";
import type {
  ArbitraryOptions,
  AuditReport,
  CheckOptions,
  ExactReference,
  GeneratedMarket,
  LibraryAuditOptions,
  MarketState,
  MechanismChoice,
  Solution,
  SolveOptions,
  StationaryOptions,
} from "./library/types.js";
import { identityOf } from "./library/values.js";
import type { DefinitionDocument } from "./mechanism/definition/document.js";
import { referenceFor } from "./paper/mistakes/catalogue.js";
import { BUILT_IN_READINGS, findTarget, readingOf } from "./paper/targets.js";
import { writeReport } from "./report/write.js";

export type { Implementation, ProfileReply, Request, StepReply, TaxesReply } from "./conformance/protocol.js";
export type {
  ArbitraryOptions,
  AuditReport,
  AuditResult,
  AuditWitness,
  CheckOptions,
  DeviationDocument,
  ExactReference,
  GeneratedMarket,
  LibraryAuditOptions as AuditOptions,
  MarketState,
  Range,
  Solution,
  SolveOptions,
  StationaryOptions,
} from "./library/types.js";
export type { DefinitionDocument } from "./mechanism/definition/document.js";

/** Markets, each with a feasible start. */
export const markets = (options: ArbitraryOptions = {}): fc.Arbitrary<GeneratedMarket> =>
  marketArbitrary(options, findTarget);

/** Markets, each at a state that a history of legal messages produces. */
export const profiles = (options: ArbitraryOptions = {}): fc.Arbitrary<MarketState> =>
  profileArbitrary(options, findTarget);

/** Profiles at which nobody gains by changing their message alone. The judge of (17) has confirmed each. */
export const stationaryProfiles = (options: StationaryOptions = {}): fc.Arbitrary<MarketState> =>
  stationaryArbitrary(options, findTarget, (each) => readingOf(each) === undefined);

/** The reference implementation of a reading, or of a definition. */
export const mechanism = (readingOrDefinition?: MechanismChoice): ExactReference =>
  referenceOf(findTarget(identityOf(readingOrDefinition)).mechanism);

/** The definition in a mechanism file. */
export const loadMechanism = (path: string): Promise<DefinitionDocument> => readMechanismFile(path);

/** What `mechcheck audit` puts in report.json. */
export const audit = (options: LibraryAuditOptions = {}): Promise<AuditReport> =>
  auditWith(
    {
      find: findTarget,
      defaultReadings: BUILT_IN_READINGS,
      workerScript: new URL("./worker.js", import.meta.url),
      write: (folder, report) => writeReport(folder, report, findTarget),
    },
    options,
  );

/** Resolves if the implementation passes. Otherwise rejects with an error whose message has each fault's minimal case. */
export const assertConforms = (implementation: Implementation, options: CheckOptions = {}): Promise<void> =>
  checkWith((identity) => referenceFor(findTarget(identity).mechanism), implementation, options);

/** The optimum of (1), as `solve --json` prints it. The market may be written in any way that a JSON market file may. */
export const solve = (market: object, options: SolveOptions = {}): Solution => solveDocument(market, options);

/** A number's text, such as "0.1", "1e-30" or "3/7", as an exact fraction. */
export const exact = (text: string | number): Fraction => parseRational(String(text));
