/** Where a divisor may be zero, the cases to try. */
import { type Circuit, circuitOf, circuits, expanded, named } from "../../arithmetic/circuit.js";
import { type Polynomial, variablesIn } from "../../arithmetic/polynomial.js";
import { whole } from "../../arithmetic/quotient.js";
import { ONE, type Rational, ratio } from "../../arithmetic/rational.js";
import { rationalRoots } from "../../arithmetic/roots.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import type { Suspect } from "../claim.js";
import { runStoppers, taxStoppers } from "./divisors.js";
import { type Good, goodsOf } from "./goods.js";
import { inSlack, MOMENTS } from "./ranges.js";
import { runAtSlack, stateAtSlack } from "./suspects.js";

/** What the other symbols are held at while a root is sought in one. */
const TRIAL_VALUES = [1, 2, 0, 3, 4, 5, 7, 10, 1000].map((value) => ratio(value)).concat(ratio(1, 2), ratio(1, 1000));
const MOST_TRIALS = 400;

/** Values of the slack at which the polynomial is zero. */
function* zerosOf(polynomial: Polynomial): Generator<ReadonlyMap<string, Rational>> {
  const names = [...variablesIn(polynomial)];
  if (polynomial.size === 0) yield new Map();
  for (let trial = 0; trial < Math.min(MOST_TRIALS, TRIAL_VALUES.length ** (names.length - 1)); trial++) {
    for (const unknown of names) {
      const digit = (at: number): number => Math.floor(trial / TRIAL_VALUES.length ** at) % TRIAL_VALUES.length;
      const held = new Map(names.filter((name) => name !== unknown).map((name, at) => [name, TRIAL_VALUES[digit(at)]]));
      const put = (name: string): Circuit => {
        const value = held.get(name);
        return value ? circuits.of(value) : named(name);
      };
      const { numerator } = expanded(circuitOf(whole(polynomial), put));
      for (const root of numerator.size === 0 ? [ONE] : (rationalRoots(numerator) ?? []))
        yield new Map([...held, [unknown, root]]);
    }
  }
}

const suspectsAtRoots = (divisorsOf: (good: Good) => Polynomial[], caseAt: typeof stateAtSlack) =>
  function* (mechanism: Mechanism): Generator<Suspect> {
    for (const good of goodsOf(mechanism))
      for (const polynomial of divisorsOf(good))
        for (const moment of MOMENTS)
          for (const slack of zerosOf(expanded(circuitOf(whole(polynomial), inSlack(good, moment))).numerator))
            yield () => caseAt(mechanism, good, moment, slack);
  };

export const statesWithoutTax = suspectsAtRoots(taxStoppers, stateAtSlack);
export const runsWithoutStep = suspectsAtRoots(runStoppers, runAtSlack);
