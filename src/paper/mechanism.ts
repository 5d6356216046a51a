/** A reading as a mechanism: by its definition, or by the literal equations, which confirm each counterexample. */
import { sumOf } from "../arithmetic/field.js";
import { literalOf, type Mechanism, mechanismOf } from "../mechanism/mechanism.js";
import type { Statement } from "../mechanism/statement.js";
import { definitionOfReading } from "./definition.js";
import { type Equations, messageTerms, nextAverageBid, PAPER_EQUATIONS, penalty } from "./equations.js";
import { inPaperLetters } from "./good-view.js";
import { type Reading, readingName } from "./reading.js";

export interface PaperMechanism extends Mechanism {
  readonly reading: Reading;
  readonly equations: Equations;
}

/** (2), (4), (12) and (16), from equations.ts alone. */
function literalStatement(reading: Reading, { ownTerms, rebateTerms, subsidy }: Equations): Statement {
  const hasQ = reading.three !== "rebate";
  return {
    tax: (view, i, three) => {
      const g = inPaperLetters(reading, view);
      return three && hasQ ? [sumOf(g.field, ownTerms(g, i))] : [...ownTerms(g, i), ...rebateTerms(g, i)];
    },
    penalty: reading.penalty === "charged" ? ({ field, epsilon }) => penalty(field, epsilon, true, true) : undefined,
    subsidy: hasQ ? (view) => subsidy(inPaperLetters(reading, view)) : undefined,
    step: (view, i, { y, q }) => sumOf(view.field, messageTerms(inPaperLetters(reading, view), i, y, q)),
    start: ({ value }, i) => [value("p", i)],
    next: ({ field, kappa, nextTheta, value }, i, { q }) => [nextAverageBid(field, kappa, value("w", i), nextTheta, q)],
  };
}

const known = new Map<string, PaperMechanism>();

/** One mechanism for each reading, so that what is remembered about it is found again. */
export function paperMechanism(reading: Reading): PaperMechanism {
  const name = readingName(reading);
  const mechanism = known.get(name) ?? {
    ...mechanismOf(definitionOfReading(reading)),
    identity: { reading: name },
    reading,
    equations: PAPER_EQUATIONS,
  };
  known.set(name, mechanism);
  return mechanism;
}

export const literalMechanism = (reading: Reading, equations: Equations = PAPER_EQUATIONS): PaperMechanism =>
  literalOf({ ...paperMechanism(reading), equations }, literalStatement(reading, equations));
