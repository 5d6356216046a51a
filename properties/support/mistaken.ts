import { doubles } from "../../src/arithmetic/double.js";
import { withBestBid } from "../../src/conformance/mistakes/structural.js";
import { mistake, modelOf, stepBy, taxesBy } from "../../src/conformance/mistakes/variant.js";
import { caseFromDocuments } from "../../src/input/saved.js";
import { curveOf } from "../../src/market/families.js";
import { mapState, tablesOf } from "../../src/market/state.js";
import { marginalTax } from "../../src/mechanism/response/offer.js";

/** Right equations, badly computed. `check` must name these from their errors alone, so they are not in its catalogue. */
export const NUMERICAL = {
  taxes: [
    mistake("single-precision", "taxes are kept in single precision", () => ({
      charge: (sum, tax) => Math.fround(sum + tax),
    })),
  ],
  step: [
    mistake("local-maximum", "the demand is the first local maximum", () => ({
      respond: ({ term, offer }) => {
        const rises = (y) => curveOf(doubles, term).slope(y) > marginalTax(doubles, offer, y);
        const top = Array.from({ length: 65 }, (_, at) => (offer.capacity * at) / 64).find((y) => !rises(y));
        let [low, high] = [Math.max(0, (top ?? 0) - offer.capacity / 64), top ?? 0];
        for (let halvings = 0; halvings < 50; halvings++)
          [low, high] = rises((low + high) / 2) ? [(low + high) / 2, high] : [low, (low + high) / 2];
        return withBestBid(offer, top === undefined ? offer.capacity : high);
      },
    })),
    mistake("demand-on-a-grid", "the demand is chosen from a grid of a thousand points", ({ respond }) => ({
      respond: (chooser) => {
        const spacing = chooser.offer.capacity / 1000;
        return withBestBid(chooser.offer, spacing && Math.round(respond(chooser).demand / spacing) * spacing);
      },
    })),
  ],
};

/** An implementation of the mechanism that makes the given mistakes. */
export function mistaken(mechanism, mistakes) {
  const model = modelOf(mechanism, mistakes);
  const open = (request) => {
    const { market, state } = caseFromDocuments(request, mechanism);
    return { market, state: mapState(state, doubles.of) };
  };
  const byName = (owners, value) => Object.fromEntries(owners.map((owner, at) => [owner.name, value(owner, at)]));
  return {
    taxes(request) {
      const { market, state } = open(request);
      const taxes = taxesBy(model, market, state);
      return { taxes: byName(market.agents, (_, agent) => taxes[agent]) };
    },
    step(request) {
      const { market, state } = open(request);
      const named = (table) =>
        byName(market.agents, ({ goods, slots }) =>
          byName(
            goods.map((good) => market.goods[good]),
            (_, at) => table[goods[at]][slots[at]],
          ),
        );
      return Object.fromEntries(tablesOf(stepBy(model, market, state)).map(([name, table]) => [name, named(table)]));
    },
  };
}
