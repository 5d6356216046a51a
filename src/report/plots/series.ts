/** Runs in doubles, sampled for plots. */

import { doubles } from "../../arithmetic/double.js";
import { NoValueError } from "../../arithmetic/field.js";
import { checkpoint } from "../../arithmetic/interruption.js";
import { toDouble } from "../../arithmetic/rational.js";
import type { Market } from "../../market/market.js";
import { relativeResidual } from "../../market/optimum/kkt.js";
import { mapState, tablesOf } from "../../market/state.js";
import { UndefinedTermError } from "../../mechanism/algebra/expansion.js";
import { STEP_SIZES } from "../../mechanism/definition/syntax.js";
import { exactState } from "../../mechanism/dynamics.js";
import type { Mechanism } from "../../mechanism/mechanism.js";
import { UncertifiedError } from "../../mechanism/response/formula-response.js";
import { type Snapshot, spreadSteps } from "../../mechanism/run-watch.js";
import { scoutOf } from "../../mechanism/scout.js";

export interface Series {
  readonly reading: string;
  /** The variable that is its price. */
  readonly price: string;
  readonly snapshots: readonly Snapshot[];
}

/** A run in doubles, for the picture only. It ends early where a step has no value or cannot be certified. */
export function scoutSeries(mechanism: Mechanism, market: Market, lastStep: number, points: number): Series {
  const residualOf = relativeResidual(market, mechanism.definition.price);
  const snapshots: Snapshot[] = [];
  try {
    const scout = scoutOf(mechanism, market);
    for (const n of spreadSteps(lastStep, points)) {
      checkpoint();
      scout.advance(n - scout.state().n);
      const state = mapState(scout.state(), Number);
      const values = tablesOf(state).flatMap(([, table]) => table.flat());
      if (![...values, ...STEP_SIZES.map((name) => state[name])].every(Number.isFinite) || state.theta <= 0) break;
      const budget = toDouble(mechanism.budget(market, exactState(doubles, market, state)));
      snapshots.push({ state, budget, residual: residualOf(state) });
    }
  } catch (error) {
    if (![UncertifiedError, UndefinedTermError, NoValueError].some((kind) => error instanceof kind)) throw error;
  }
  return { reading: mechanism.name, price: mechanism.definition.price, snapshots };
}
