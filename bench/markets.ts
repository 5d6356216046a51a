import { ratio } from "../src/arithmetic/rational.js";
import type { FamilyName } from "../src/market/families.js";
import { buildRoster, type Market, tabulate, zeroTable } from "../src/market/market.js";
import { harmonicSchedule } from "../src/market/state.js";

/** One good, with c = 20, γ = 20, M = 10, θ = 1/n, a = 4, 5, …, b = 1, and opening bids 1, 2, 1, 2, … The baselines spell out the same. */
export function benchMarket(family: FamilyName, agents = 8): Market {
  const roster = buildRoster(
    [{ name: "g", capacity: ratio(20) }],
    Array.from({ length: agents }, (_, i) => ({
      name: `a${i}`,
      goods: [0],
      utility: { kind: "families", terms: [{ family, a: ratio(4 + i), b: ratio(1) }] },
    })),
  );
  return {
    ...roster,
    parameters: { gamma: ratio(20), epsilon: ratio(1, 1000), maxPrice: ratio(10), theta: harmonicSchedule() },
    start: { x: zeroTable(roster), p: tabulate(roster, (_, slot) => ratio(1 + (slot % 2))) },
  };
}
