import { sumOf } from "../../arithmetic/field.js";
import { type Quotient, quotients, symbol } from "../../arithmetic/quotient.js";
import { ONE } from "../../arithmetic/rational.js";
import { NO_UTILITY } from "../../market/families.js";
import { type AgentDraft, buildRoster } from "../../market/market.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import type { GoodView } from "../../paper/good-view.js";
import { agentTaxes, type Circumstances, chargedPenalty, memberTax } from "../../paper/literal-taxes.js";
import type { ProofStep } from "../claim.js";
import { goodOfAnySize, goodOfSize, vanishes } from "./symbolic-good.js";

const SIZES = [4, 5, 6, 7, 8];
const ORDINARY: Circumstances<Quotient> = {
  epsilon: symbol("ε"),
  demands: true,
  overCapacity: false,
  subsidised: false,
};

function sumOfTaxes<I>({ equations }: Mechanism, g: GoodView<Quotient, I>, subsidised = false): Quotient {
  const taxes = g.sum([], (i) => memberTax(equations, g, i, { ...ORDINARY, subsidised }).tax);
  return subsidised ? quotients.add(taxes, equations.subsidy(g)) : taxes;
}

/** What the agents pay, less what the goods charge, where goods overlap and Q goes to a member and to an outsider. */
function unbilled(): Quotient {
  const roster = buildRoster(
    [0, 0, undefined].map((recipient, good) => ({ name: `${good}`, capacity: ONE, recipient })),
    [
      [0, 2],
      [0, 1, 2],
      [0, 1, 2],
      [1, 2],
    ].map(
      (goods, agent): AgentDraft => ({
        name: `${agent}`,
        goods,
        utility: { kind: "families", terms: goods.map(() => NO_UTILITY) },
      }),
    ),
  );
  const charges = roster.goods.map(({ name, members }) => ({
    members: members.map((agent) => symbol(`t${agent}${name}`)),
    subsidy: symbol(`Q${name}`),
  }));
  return quotients.sub(
    sumOf(quotients, agentTaxes(quotients, roster, charges)),
    sumOf(
      quotients,
      charges.flatMap(({ members, subsidy }) => [...members, subsidy]),
    ),
  );
}

const known = new WeakMap<Mechanism, ProofStep[]>();

/** That the taxes, the penalty aside, sum to zero as an identity in all their symbols. */
export function balanceSteps(mechanism: Mechanism): ProofStep[] {
  const { reading } = mechanism;
  const steps = known.get(mechanism) ?? [
    ...(reading.three === "subsidy"
      ? [vanishes("N = 3: the three taxes and Q sum to zero", sumOfTaxes(mechanism, goodOfSize(reading, 3), true))]
      : []),
    ...SIZES.map((size) =>
      vanishes(`N = ${size}: the taxes sum to zero`, sumOfTaxes(mechanism, goodOfSize(reading, size))),
    ),
    vanishes("Every N ≥ 4, with N a symbol: the taxes sum to zero", sumOfTaxes(mechanism, goodOfAnySize(reading))),
    vanishes("(13) and (14) only regroup the goods' taxes and Q, here those of three overlapping goods", unbilled()),
  ];
  known.set(mechanism, steps);
  return steps;
}

/** That (2) charges no penalty in any of these circumstances. */
export function noPenaltyStep(
  statement: string,
  { reading }: Mechanism,
  demanding: readonly boolean[],
  exceeding: readonly boolean[],
): ProofStep {
  const steps = demanding.flatMap((demands) =>
    exceeding.map((overCapacity) =>
      vanishes(statement, chargedPenalty(quotients, reading, { ...ORDINARY, demands, overCapacity })),
    ),
  );
  return steps.find(({ status }) => status === "failed") ?? steps[0];
}

export const balanceScope = ({ reading }: Mechanism): string =>
  `each good with N ≥ ${reading.three === "subsidy" ? 3 : 4} agents, and so any number of them; any real x, p, w and c; any γ, κ and θ other than zero`;
