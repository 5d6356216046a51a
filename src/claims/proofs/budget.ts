import { sumOf } from "../../arithmetic/field.js";
import { type Quotient, quotients, symbol } from "../../arithmetic/quotient.js";
import { type Equations, penalty } from "../../mechanism/equations.js";
import type { GoodView } from "../../mechanism/good-view.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import type { ProofStep } from "../claim.js";
import { goodOfAnySize, goodOfSize, vanishes } from "./symbolic-good.js";

const SIZES = [4, 5, 6, 7, 8];

const sumWithRebates = <I>({ ownTerms, rebateTerms }: Equations, g: GoodView<Quotient, I>): Quotient =>
  g.sum([], (i) => sumOf(quotients, [...ownTerms(g, i), ...rebateTerms(g, i)]));

function sumWithSubsidy({ ownTerms, subsidy }: Equations, g: GoodView<Quotient>): Quotient {
  return quotients.add(
    g.sum([], (i) => sumOf(quotients, ownTerms(g, i))),
    subsidy(g),
  );
}

const known = new WeakMap<Mechanism, ProofStep[]>();

/** That one good's taxes, the penalty aside, sum to zero as an identity in all their symbols. */
export function balanceSteps(mechanism: Mechanism): ProofStep[] {
  const { reading, equations } = mechanism;
  const steps = known.get(mechanism) ?? [
    ...(reading.three === "subsidy"
      ? [vanishes("N = 3: the three taxes and Q sum to zero", sumWithSubsidy(equations, goodOfSize(reading, 3)))]
      : []),
    ...SIZES.map((size) =>
      vanishes(`N = ${size}: the taxes sum to zero`, sumWithRebates(equations, goodOfSize(reading, size))),
    ),
    vanishes("Every N ≥ 4, with N a symbol: the taxes sum to zero", sumWithRebates(equations, goodOfAnySize(reading))),
  ];
  known.set(mechanism, steps);
  return steps;
}

export const noPenaltyStep = (statement: string, demands: boolean, overCapacity: boolean): ProofStep =>
  vanishes(statement, penalty(quotients, symbol("ε"), demands, overCapacity));

export const balanceScope = ({ reading }: Mechanism): string =>
  `any number of goods, each with N ≥ ${reading.three === "subsidy" ? 3 : 4} agents; any real x, p, w and c; any γ, κ and θ other than zero`;
