/** Lemmas 7 and 8 on a run whose end is known exactly. This reads the mechanism's own step, so it serves any reading. */
import { formatBriefly } from "../../arithmetic/number-text.js";
import { type Rational, total } from "../../arithmetic/rational.js";
import { type Violation, violated } from "../../claims/claim.js";
import { describeOrbit, tableOfOrbit } from "../../claims/limits/judge.js";
import { type Orbit, orbitOf } from "../../claims/limits/orbit.js";
import { orbitInPython } from "../../claims/limits/python.js";
import { type Pair, worstPair } from "../../claims/support/pairs.js";
import { memberName } from "../../claims/support/work.js";
import type { Case } from "../../market/state.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { isLevel } from "../hypotheses.js";

const mean = (values: readonly Rational[]): Rational => total(values).div(values.length);

/** A figure of one agent and good over the orbit, which the claim needs to be zero. */
interface Figure {
  readonly failure: string;
  readonly of: (orbit: Orbit, pair: Pair) => Rational | undefined;
  readonly says: (agent: string, amount: string) => string;
  /** The same in Python, for agent `i` of good `l`. */
  readonly python: string;
}

const refutationBy =
  ({ failure, of, says, python }: Figure) =>
  (subject: Case, mechanism: Mechanism): Violation | undefined => {
    const { market } = subject;
    const orbit = orbitOf(subject, mechanism);
    if (!orbit || orbit.kind === "swing") return undefined;
    const worst = worstPair(market, (pair) => of(orbit, pair));
    if (!worst) return undefined;
    const { good, slot, amount } = worst;
    return violated(failure, amount, () => ({
      state: orbit.last,
      sentence: `${describeOrbit(orbit)} There ${says(memberName(market, good, slot), formatBriefly(amount.abs()))}.`,
      work: [tableOfOrbit(market, orbit)],
      python: `${orbitInPython(mechanism, orbit)}\nl, i = ${good}, ${slot}\n${python}`,
    }));
  };

/** The sum in (48) then grows as n, and by (3) κ grows more slowly. */
export const recurringJumps = refutationBy({
  failure: "jumps-repeat",
  of: ({ states }, { good, slot }) =>
    mean(states.map(({ p }, phase) => states[(phase + 1) % states.length].p[good][slot].sub(mean(p[good])).pow(2))),
  says: (agent, amount) => `the squared jumps of ${agent} average ${amount} a step, while θ tends to zero`,
  python:
    'require(any(after["p"][l][i] != mean_bid(s, l) for s, after in zip(orbit, orbit[1:] + orbit[:1])), "a jump recurs in every period")',
});

/** θ falls, so by Abel's inequality w_l of (7) tends to the mean bid of a period. */
export const lastingGap = refutationBy({
  failure: "averages-stay-apart",
  of: ({ names, states }, { good, slot }) => {
    const averages = states.map(({ memory }) => memory.w[good][slot]);
    if (!names.includes("w") || !isLevel(averages)) return undefined;
    return averages[0].sub(mean(states.map(({ p }) => mean(p[good]))));
  },
  says: (agent, amount) => `the w of ${agent} stays ${amount} away from the mean bid, to which w_l tends`,
  python:
    'common = sum(mean_bid(s, l) for s in orbit) / len(orbit)\nrequire(all(s["w"][l][i] == state["w"][l][i] != common for s in orbit), "this w has a limit other than that of w_l")',
});
