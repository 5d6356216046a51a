/** Requests with their right replies, for tests that run without Node. */

import { doubles } from "../arithmetic/double.js";
import { toDouble } from "../arithmetic/rational.js";
import { pairsOf } from "../claims/support/pairs.js";
import type { FamilyName } from "../market/families.js";
import { mapTable } from "../market/market.js";
import type { Case } from "../market/state.js";
import { mapState } from "../market/state.js";
import { stepperFor } from "../mechanism/dynamics.js";
import { paperMechanism } from "../paper/mechanism.js";
import type { Reading } from "../paper/reading.js";
import { contentHash } from "../search/witness.js";
import { questionsOf } from "./check.js";
import { agentTolerances } from "./compare-taxes.js";
import { CONFORMS_STEP, CONFORMS_TAXES } from "./probes.js";
import type { Request, StepReply, TaxesReply } from "./protocol.js";
import { referenceReply, requestOf } from "./reference.js";

export interface Vector {
  /** From the request's content, so the same request has the same id in every release. */
  readonly id: string;
  readonly request: Omit<Request, "id">;
  readonly reply: TaxesReply | StepReply;
  /** The absolute error that doubles may make in any number of the reply. */
  readonly tolerance: number;
}

const STEP_TOLERANCE = 1e-6;
const NUDGE = 1e-9;

/**
 * A plain comparison cannot accept "any maximiser", so a step is a vector only if it has one clear answer: one that
 * hardly moves when the averages w are nudged either way.
 */
function hasClearStep({ market, state }: Case, reading: Reading): boolean {
  const step = stepperFor(doubles, paperMechanism(reading), market);
  const rough = mapState(state, toDouble);
  const maxPrice = toDouble(market.parameters.maxPrice);
  const [lower, higher] = [-NUDGE, NUDGE].map((nudge) =>
    step({ ...rough, memory: { w: mapTable(rough.memory.w, (w) => w * (1 + nudge) + nudge * maxPrice) } }),
  );
  return pairsOf(market).every(
    ({ good, slot }) =>
      Math.abs(lower.x[good][slot] - higher.x[good][slot]) <= STEP_TOLERANCE * toDouble(market.goods[good].capacity) &&
      Math.abs(lower.p[good][slot] - higher.p[good][slot]) <= STEP_TOLERANCE * maxPrice,
  );
}

export function* vectorsOf(
  reading: Reading,
  families: readonly FamilyName[],
  seed: number,
  runs: number,
): Iterable<Vector> {
  for (const probe of [CONFORMS_TAXES, CONFORMS_STEP]) {
    const [op] = probe.ops;
    let written = 0;
    for (const subject of questionsOf(probe, reading, families, seed, Number.POSITIVE_INFINITY)) {
      if (op === "step" && !hasClearStep(subject, reading)) continue;
      const { goods, parameters } = subject.market;
      const allowed =
        op === "taxes"
          ? agentTolerances(subject, reading)
          : [parameters.maxPrice, ...goods.map(({ capacity }) => capacity)].map(
              (range) => STEP_TOLERANCE * toDouble(range),
            );
      const request = requestOf(op, reading, subject);
      yield {
        id: contentHash(request).slice(0, 16),
        request,
        reply: referenceReply(op, reading, subject),
        tolerance: Number(Math.max(...allowed).toPrecision(2)),
      };
      if (++written === runs) break;
    }
  }
}
