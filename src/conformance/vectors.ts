/** Requests with their right replies, for tests that run without Node. */

import { doubles } from "../arithmetic/double.js";
import { toDouble } from "../arithmetic/rational.js";
import { InputError } from "../market/input-error.js";
import { type Case, mapState } from "../market/state.js";
import { decisionFor, maximisedBlocks, offersAt } from "../mechanism/dynamics.js";
import type { Mechanism } from "../mechanism/mechanism.js";
import type { Offer } from "../mechanism/response/offer.js";
import { contentHash } from "../search/witness.js";
import type { UtilityKind } from "./candidate.js";
import { questionsOf } from "./check.js";
import { agentLeeways } from "./compare-taxes.js";
import { CONFORMS_STEP, CONFORMS_TAXES } from "./probes.js";
import type { Reply, Request } from "./protocol.js";
import { referenceReply } from "./reference.js";
import { requestOf } from "./requests.js";
import { rangesOf, sizesOfCase } from "./sizes.js";

export interface Vector {
  /** From the request's content, so the same request has the same id in every release. */
  readonly id: string;
  readonly request: Omit<Request, "id">;
  readonly reply: Reply;
  /** The absolute error that doubles may make in any number of the reply. */
  readonly tolerance: number;
}

const STEP_TOLERANCE = 1e-6;
const NUDGE = 1e-9;
const SIDES = [1, -1].flatMap((first) => [1, -1].map((second) => [first, second]));
/** A mechanism may leave its agents indifferent in every case. */
const MOST_PASSED_OVER = 2000;

/**
 * A plain comparison cannot accept "any maximiser", so a step is a vector only if it has one clear answer: one that
 * hardly moves when the slopes of the cost are nudged either way.
 */
function hasClearStep(subject: Case, mechanism: Mechanism): boolean {
  const { market, state } = subject;
  const [offers, sizes] = [
    offersAt(doubles, mechanism, market)(mapState(state, toDouble)),
    sizesOfCase(mechanism, subject),
  ];
  const nudged = (offer: Offer<number>, good: number, [ofDemand, ofBid]: readonly number[]): Offer<number> => ({
    ...offer,
    y: offer.y + ofDemand * NUDGE * (Math.abs(offer.y) + offer.maxPrice),
    q: offer.q + ofBid * (NUDGE * sizes[good].cost().bidSlope || Number.MIN_VALUE),
  });
  return maximisedBlocks(mechanism, market).every((placed) => {
    const { cells, respond } = decisionFor(doubles, market, placed, { left: Number.POSITIVE_INFINITY });
    const [first, ...others] = SIDES.map((sides) =>
      respond(cells.map(({ good, slot }) => nudged(offers[good][slot], good, sides))),
    );
    return others.every((messages) =>
      messages.every(({ demand, bid }, at) => {
        const { capacity, maxPrice } = offers[cells[at].good][cells[at].slot];
        return (
          Math.abs(demand - first[at].demand) <= STEP_TOLERANCE * capacity &&
          Math.abs(bid - first[at].bid) <= STEP_TOLERANCE * maxPrice
        );
      }),
    );
  });
}

export function* vectorsOf(
  mechanism: Mechanism,
  families: readonly UtilityKind[],
  seed: number,
  runs: number,
): Iterable<Vector> {
  for (const probe of [CONFORMS_TAXES, CONFORMS_STEP]) {
    const [op] = probe.ops;
    let [written, passedOver] = [0, 0];
    for (const subject of questionsOf(probe, { mechanism, families, allowance: {} }, seed)) {
      if (op === "step" && !hasClearStep(subject, mechanism)) {
        if (++passedOver < MOST_PASSED_OVER) continue;
        throw new InputError(
          `"${mechanism.name}" has ties in all of ${MOST_PASSED_OVER} steps, so no step can be a vector. Use check, which accepts any maximiser.`,
        );
      }
      passedOver = 0;
      const allowed =
        op === "taxes"
          ? agentLeeways(subject, mechanism, {}).map((leeway) => leeway.allowed)
          : rangesOf(mechanism, subject).flatMap((ranges) => ranges.map((range) => STEP_TOLERANCE * range));
      const request = requestOf(op, mechanism.name, subject);
      yield {
        id: contentHash(request).slice(0, 16),
        request,
        reply: referenceReply(op, mechanism, subject),
        tolerance: Number(Math.max(...allowed).toPrecision(2)),
      };
      if (++written === runs) break;
    }
  }
}
