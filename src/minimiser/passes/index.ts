/** Ways to simplify a market. A pass only proposes; the minimiser keeps what is simpler and still fails. */
import type { Sheet } from "../sheet.js";
import { levelCrowd, roundKinds, thinCrowd } from "./crowd.js";
import { changeUnits, moveToEarliestStep, roundCells, roundGoods, roundParameters } from "./numbers.js";
import { dropAgents, dropGoods, dropPairs, gatherOnOneGood, orderAgents, simplifyFamilies } from "./structure.js";

export interface Pass {
  readonly propose: (sheet: Sheet) => Iterable<Sheet>;
  /** Whether each proposal is also tried with the utilities refitted, which keeps a profile stationary, or a run at rest. */
  readonly refits?: true | "run";
  /** Whether the bids' conditions are solved again first. That is costly. */
  readonly resettles?: true;
}

/** In the order of the terms of `simplicityKey`, so that the cheap large gains come first. */
export const PASSES: readonly Pass[] = [
  { propose: dropGoods },
  { propose: gatherOnOneGood },
  { propose: dropAgents, refits: true },
  { propose: dropPairs, refits: true },
  { propose: simplifyFamilies },
  { propose: changeUnits },
  { propose: moveToEarliestStep, refits: true },
  { propose: roundGoods, refits: true },
  { propose: roundParameters, refits: "run" },
  { propose: roundCells, refits: true },
  { propose: orderAgents },
];

/** For many agents, where a proposal for each would take a time quadratic in their number. */
export const CROWD_PASSES: readonly Pass[] = [
  { propose: dropGoods },
  { propose: levelCrowd },
  { propose: thinCrowd, refits: true },
  { propose: changeUnits },
  { propose: moveToEarliestStep, refits: true },
  { propose: roundGoods, refits: true },
  { propose: roundParameters, refits: "run" },
  { propose: roundKinds, refits: true },
];
