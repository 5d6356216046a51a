import { sumOf } from "../../arithmetic/field.js";
import { type Quotient, quotients, symbol } from "../../arithmetic/quotient.js";
import { ONE } from "../../arithmetic/rational.js";
import type { Proof, ProofStep } from "../../claims/claim.js";
import { NO_UTILITY } from "../../market/families.js";
import { type AgentDraft, buildRoster } from "../../market/market.js";
import { goodOfAnySize, goodOfSize } from "../../mechanism/algebra/symbols.js";
import { agentTaxes } from "../../mechanism/taxes.js";
import type { View } from "../../mechanism/view.js";
import { penalty } from "../equations.js";
import type { PaperMechanism } from "../mechanism.js";
import { vanishes } from "./symbolic-good.js";

const SIZES = [4, 5, 6, 7, 8];
function sumOfTaxes<I>({ statement }: PaperMechanism, view: View<Quotient, I>, three = false): Quotient {
  const taxes = view.sum([], (i) => sumOf(quotients, statement.tax(view, i, three)));
  return three && statement.subsidy ? quotients.add(taxes, statement.subsidy(view)) : taxes;
}

/** What the agents pay, less what the goods charge, where goods overlap and Q goes to a member and to an outsider. */
function unbilled({ definition }: PaperMechanism): Quotient {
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
    subsidy: members.length === 3 && definition.subsidy ? symbol(`Q${name}`) : quotients.zero,
  }));
  return quotients.sub(
    sumOf(quotients, agentTaxes(quotients, definition, roster, charges)),
    sumOf(
      quotients,
      charges.flatMap(({ members, subsidy }) => [...members, subsidy]),
    ),
  );
}

const known = new WeakMap<PaperMechanism, ProofStep[]>();

/** That the taxes, the penalty aside, sum to zero as an identity in all their symbols. */
export function balanceSteps(mechanism: PaperMechanism): ProofStep[] {
  const { reading } = mechanism;
  const steps = known.get(mechanism) ?? [
    ...(reading.three !== "rebate"
      ? [vanishes("N = 3: the three taxes and Q sum to zero", sumOfTaxes(mechanism, goodOfSize(3), true))]
      : []),
    ...SIZES.map((size) => vanishes(`N = ${size}: the taxes sum to zero`, sumOfTaxes(mechanism, goodOfSize(size)))),
    vanishes("Every N ≥ 4, with N a symbol: the taxes sum to zero", sumOfTaxes(mechanism, goodOfAnySize())),
    vanishes(
      "(13) and (14) only regroup the goods' taxes and Q, here those of three overlapping goods",
      unbilled(mechanism),
    ),
  ];
  known.set(mechanism, steps);
  return steps;
}

export const balanceScope = ({ reading }: PaperMechanism): string =>
  `each good with N ≥ ${reading.three !== "rebate" ? 3 : 4} agents, and so any number of them; any real x, p, w and c; any γ, κ and θ other than zero`;

export const proveBalance = (mechanism: PaperMechanism): Proof => ({
  scope: `Feasible profiles: ${balanceScope(mechanism)}`,
  steps: [
    ...balanceSteps(mechanism),
    vanishes("Within capacity the penalty is zero", penalty(quotients, symbol("ε"), true, false)),
  ],
});

export const proveBalanceEverywhere = (mechanism: PaperMechanism): Proof => ({
  scope: `Every profile, feasible or not, and so every step: ${balanceScope(mechanism)}`,
  steps: [
    ...balanceSteps(mechanism),
    vanishes(
      "No penalty is charged, within capacity or over it",
      mechanism.algebra("penalty", Number.POSITIVE_INFINITY).values[0],
    ),
  ],
});
