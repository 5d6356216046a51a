/** That the taxes sum to zero, as an identity; and where it fails, the cases at which its remainder should show. */
import { type Circuit, circuitOf, circuits, expanded, named } from "../../arithmetic/circuit.js";
import { sumOf } from "../../arithmetic/field.js";
import { collect, termsOf } from "../../arithmetic/polynomial.js";
import { isIdenticallyZero, whole } from "../../arithmetic/quotient.js";
import { ONE, ratio } from "../../arithmetic/rational.js";
import { NO_UTILITY } from "../../market/families.js";
import { type AgentDraft, buildRoster } from "../../market/market.js";
import { namesOf, SELF } from "../../mechanism/algebra/symbols.js";
import { LIMITS } from "../../mechanism/definition/limits.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { agentTaxes, hasSubsidy, isTaxableSize } from "../../mechanism/taxes.js";
import { withOwnMessage } from "../../mechanism/view.js";
import type { Proof, Suspect } from "../claim.js";
import {
  atFirstStep,
  atRest,
  earlier,
  following,
  type Good,
  type Symbolic,
  sizesOf,
  subsidyOf,
  taxableGoodsOf,
  taxOf,
  viewOfSize,
} from "./goods.js";
import { decisive, forEach, identity, isComplete, proofOf, type Step, type Steps } from "./steps.js";
import { crowdOf, runOf, stateAtStep } from "./suspects.js";

const { add, zero } = circuits;

/** What must vanish, by the sentence that says so. */
type Balance = readonly [statement: string, remainderOf: (good: Good, view: Symbolic) => Circuit];

const penaltyOf = ({ mechanism }: Good, view: Symbolic, i: string): Circuit =>
  mechanism.statement.penalty?.(view, i) ?? zero;

const TAXES: Balance = [
  "the taxes sum to zero",
  (good, view) =>
    add(
      view.sum([], (i) => taxOf(good, view, i)),
      subsidyOf(good, view) ?? zero,
    ),
];

/** Only agents with a demand pay the penalty. Their sum is the sum over all if it is zero for the rest. */
const PENALTIES: readonly Balance[] = [
  ["the penalties sum to zero", (good, view) => view.sum([], (i) => penaltyOf(good, view, i))],
  [
    "the penalty's formula is zero for an agent with no demand",
    (good, view) => {
      const sent = withOwnMessage(view, SELF, zero, view.value("p", SELF));
      return penaltyOf(good, sent, SELF);
    },
  ],
];

/** A sum over all agents is shorter if its power sums take in agent i. */
const viewFor = (good: Good, balance: Balance): Symbolic =>
  good.isExact || balance === PENALTIES[1] ? good.view : viewOfSize(good.mechanism.definition, "any", false);

/** For any memory at all; or failing that, for each that a history can leave, at step 1 and after any step. */
function balanceSteps(good: Good, balance: Balance): Step[] {
  const [statement, remainderOf] = balance;
  const view = viewFor(good, balance);
  const always = identity(statement, remainderOf(good, view));
  if (always.status === "checked" || balance === PENALTIES[1]) return [decisive(always)];
  const first = identity(`at step 1, ${statement}`, remainderOf(good, atRest(good, atFirstStep(view))));
  const later = (): Circuit => remainderOf(good, following(good, earlier(good, view), view));
  const steps = first.status === "checked" ? [first, identity(`after any step, ${statement}`, later())] : [first];
  return isComplete({ steps }) ? steps : [decisive(always)];
}

/** Where goods overlap, and a subsidy goes to a member, to one outsider or to two. */
function regrouping({ definition }: Mechanism): Step {
  const requests = [[0, 2], [0, 1, 2], [0, 1, 2], [1, 2], [2]];
  const roster = buildRoster(
    [0, 0, undefined].map((recipient, good) => ({ name: `${good}`, capacity: ONE, recipient })),
    requests.map(
      (goods, agent): AgentDraft => ({
        name: `${agent}`,
        goods,
        utility: { kind: "families", terms: goods.map(() => NO_UTILITY) },
      }),
    ),
  );
  const charges = roster.goods.map(({ members }, good) => ({
    members: members.map((agent) => named(`t(${agent},${good})`)),
    subsidy: hasSubsidy(definition, roster, good) ? named(`Q(${good})`) : zero,
  }));
  const charged = charges.flatMap(({ members, subsidy }) => [...members, subsidy]);
  return identity(
    "The agents' taxes only regroup the goods' taxes and subsidies, here those of three overlapping goods",
    sumOf(circuits, agentTaxes(circuits, definition, roster, charges)),
    sumOf(circuits, charged),
  );
}

const balancesOf = ({ statement }: Mechanism, overCapacity: boolean): Balance[] => [
  TAXES,
  ...(overCapacity && statement.penalty ? PENALTIES : []),
];

function prove(mechanism: Mechanism, profiles: string, overCapacity: boolean): Proof {
  const goods = taxableGoodsOf(mechanism);
  return proofOf(`${profiles}; ${sizesOf(goods)}; any parameters at which the taxes have a value`, function* (): Steps {
    for (const balance of balancesOf(mechanism, overCapacity))
      yield* forEach(goods, (good) => balanceSteps(good, balance));
    yield regrouping(mechanism);
  });
}

export const proveBalance = (mechanism: Mechanism): Proof =>
  prove(mechanism, "every feasible profile, where no penalty is charged", false);

export const proveBalanceEverywhere = (mechanism: Mechanism): Proof =>
  prove(mechanism, "every profile, feasible or not, and so every step", true);

/** How many agents, kinds of agent and steps a remainder may need before it shows. */
interface Need {
  readonly size: number;
  readonly kinds: number;
  readonly steps: number;
}

function* needsOf(mechanism: Mechanism, overCapacity: boolean): Generator<Need> {
  for (const balance of balancesOf(mechanism, overCapacity)) {
    for (const good of taxableGoodsOf(mechanism)) {
      const { numerator } = expanded(balance[1](good, viewFor(good, balance)));
      const degreeIn = (
        isChosen: (name: string) => boolean,
        split = (name: string): readonly string[] => [name],
      ): number =>
        termsOf(numerator).reduce(
          (most, [monomial]) => Math.max(most, monomial.flatMap(split).filter(isChosen).length),
          0,
        );
      // Of any d + 1 values of N, of κ or of a memory that counts steps, one is no root.
      // Products of k power sums are independent once k agents differ.
      const remembered = mechanism.definition.memory.map(({ name }) => name);
      const steps = 2 + remembered.length + degreeIn((name) => name === "kappa" || remembered.includes(name), namesOf);
      const kinds = Math.max(good.size, degreeIn((name) => name.startsWith("Σ")) + 1);
      const coefficients = collect(numerator, (name) => name !== "N").map(([, each]) => whole(each));
      const survives = (size: number): boolean =>
        coefficients.some((each) => !isIdenticallyZero(expanded(circuitOf(each, () => circuits.integer(size)))));
      const sizes = Array.from({ length: good.isExact ? 1 : kinds + MOST_ROOTS }, (_, more) => good.size + more);
      const isUsable = (size: number): boolean => survives(size) && isTaxableSize(mechanism, size);
      const least = sizes.find(isUsable);
      for (const size of new Set([least, sizes.find((size) => size >= kinds && isUsable(size))]))
        if (size) yield { size, kinds, steps };
    }
  }
}

const MOST_ROOTS = 2 * LIMITS.degree;
const SEEDS = [1, 2, 3];

export function* imbalancedStates(mechanism: Mechanism): Generator<Suspect> {
  for (const { size, kinds, steps } of needsOf(mechanism, false))
    for (let n = 1; n <= steps; n++)
      for (const seed of SEEDS) yield () => stateAtStep(mechanism, crowdOf(size, kinds, seed), n);
}

/** Runs whose demands go over capacity, and runs whose demands stay inside their bounds. */
export function* imbalancedRuns(mechanism: Mechanism): Generator<Suspect> {
  for (const { size, kinds } of needsOf(mechanism, true))
    for (const seed of SEEDS)
      for (const appetite of [ratio(10 ** (3 * seed)), ONE])
        yield () => runOf(mechanism, crowdOf(size, kinds, seed), appetite);
}
