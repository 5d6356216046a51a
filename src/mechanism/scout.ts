/** Long runs in doubles. They show trends; no refutation rests on them. */
import { doubles } from "../arithmetic/double.js";
import type { Market } from "../market/market.js";
import type { State } from "../market/state.js";
import { type Stepper, trajectory } from "./dynamics.js";

export interface Scout {
  /** The current state. Its tables may be overwritten by the next step. */
  readonly state: () => State<number>;
  readonly advance: (steps: number) => void;
}

export function scoutWith(market: Market, step: Stepper<number>): Scout {
  const run = trajectory(doubles, market, step);
  let state = run.next().value;
  return {
    state: () => state,
    advance: (steps) => {
      for (let taken = 0; taken < steps; taken++) state = run.next().value;
    },
  };
}
