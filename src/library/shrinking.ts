/** The bridge from generators and the minimiser to a fast-check arbitrary. */

import fc from "fast-check";
import { decimalPlaces } from "../arithmetic/number-text.js";
import { Draw } from "../generators/draw.js";
import { withDefinedMemory } from "../generators/states.js";
import { InputError } from "../market/input-error.js";
import { type Case, tablesOf } from "../market/state.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import { type Minimising, proposals, startOf, TABLE_PASS } from "../minimiser/minimise.js";
import { PASSES } from "../minimiser/passes/index.js";

export interface CaseKind<T> {
  readonly mechanism: Mechanism;
  readonly subject: Minimising["subject"];
  readonly draw: (draw: Draw) => Case;
  /** What every value must meet, drawn or shrunk. */
  readonly admits: (subject: Case) => boolean;
  readonly valueFor: (subject: Case) => T;
  /** Completes "No … could be drawn". */
  readonly description: string;
}

const MOST_DRAWS = 2000;
/** After this many, a case with a number such as 1/3 will do. */
const DRAWS_FOR_DECIMALS = 100;

/** Whether every number is a plain decimal, which any language reads. */
function isDecimal({ market, state }: Case): boolean {
  const { gamma, epsilon, maxPrice } = market.parameters;
  const terms = market.agents.flatMap(({ utility }) => (utility.kind === "families" ? utility.terms : []));
  return [
    ...[gamma, epsilon, maxPrice, state.theta, state.kappa, state.nextTheta],
    ...market.goods.map(({ capacity }) => capacity),
    ...terms.flatMap(({ a, b }) => [a, b]),
    ...tablesOf(state).flatMap(([, table]) => table.flat()),
  ].every((value) => decimalPlaces(value) !== undefined);
}

/** A value's case, and the pass that last simplified it. */
interface Context {
  readonly subject: Case;
  readonly pass?: number;
}

/** Cases as plain values. They shrink by the minimiser's passes, which know what a market is. */
export class CaseArbitrary<T> extends fc.Arbitrary<T> {
  constructor(private readonly kind: CaseKind<T>) {
    super();
  }

  override generate(random: fc.Random): fc.Value<T> {
    const { draw, admits, valueFor, description } = this.kind;
    for (let draws = 0; draws < MOST_DRAWS; draws++) {
      const subject = withDefinedMemory(draw)(new Draw((count) => random.nextInt(0, count - 1)));
      if ((draws >= DRAWS_FOR_DECIMALS || isDecimal(subject)) && admits(subject))
        return new fc.Value(valueFor(subject), { subject } satisfies Context);
    }
    throw new InputError(`No ${description} could be drawn in ${MOST_DRAWS} tries. Widen the options.`);
  }

  override canShrinkWithoutContext(_: unknown): _ is T {
    return false;
  }

  override shrink(_: T, context: unknown): fc.Stream<fc.Value<T>> {
    return context ? fc.stream(this.simpler(context as Context)) : fc.Stream.nil();
  }

  private *simpler({ subject, pass: first }: Context): Generator<fc.Value<T>> {
    const { admits, valueFor } = this.kind;
    const staysDecimal = isDecimal(subject);
    // The pass that has just succeeded is the likeliest to succeed again.
    const passes =
      first === undefined ? [-1, ...PASSES.keys()] : PASSES.map((_, at) => (at + Math.max(0, first)) % PASSES.length);
    const from = startOf(subject);
    for (const pass of passes) {
      for (const { found } of proposals(from, PASSES[pass] ?? TABLE_PASS, this.kind)) {
        if ((!staysDecimal || isDecimal(found)) && admits(found))
          yield new fc.Value(valueFor(found), { subject: found, pass } satisfies Context);
      }
    }
  }
}
