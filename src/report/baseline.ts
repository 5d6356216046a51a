import type { Baseline } from "../input/saved.js";
import type { Report, Verdict } from "../search/result.js";

export interface Change {
  readonly claim: string;
  readonly reading: string;
  readonly from: Verdict;
  readonly to: Verdict;
}

export interface Comparison {
  readonly changes: readonly Change[];
  /** Results that the baseline says nothing about. They are no change, so that a release may add claims. */
  readonly added: readonly string[];
}

export function compareWithBaseline({ results, version }: Report, baseline: Baseline): Comparison {
  const pairs = results.map(({ claim, reading, verdict }) => ({
    claim,
    reading,
    from: baseline.results.find((known) => known.claim === claim && known.reading === reading)?.verdict,
    to: verdict,
  }));
  // What one release could only sample, another may prove. Upgrading must not fail a build for that.
  const isOtherRelease = baseline.version !== undefined && baseline.version !== version;
  const differs = (from: Verdict, to: Verdict): boolean =>
    from !== to && !(isOtherRelease && from === "unrefuted" && to === "proved");
  return {
    changes: pairs.flatMap(({ from, ...rest }) => (from && differs(from, rest.to) ? [{ ...rest, from }] : [])),
    added: pairs.filter(({ from }) => !from).map(({ claim, reading }) => `${claim} (${reading})`),
  };
}

export const describeChange = ({ claim, reading, from, to }: Change): string =>
  `${claim} (${reading}) was ${from}, and is now ${to}`;
