import { toDouble } from "../../src/arithmetic/rational.js";
import { caseFromDocuments } from "../../src/input/saved.js";
import { mapState } from "../../src/market/state.js";
import { correctModel, modelStep, modelTaxes } from "../../src/paper/mistakes/model.js";
import { parseReading } from "../../src/paper/reading.js";
import { targetOf } from "./cases.js";

/** An implementation that makes the given mistakes from the catalogue. */
export function mistaken(mistakes) {
  const open = (request) => {
    const { market, state } = caseFromDocuments(request, targetOf(request.reading).mechanism);
    return {
      market,
      state: mapState(state, toDouble),
      model: mistakes.reduce((model, { apply }) => apply(model), correctModel(parseReading(request.reading))),
    };
  };
  return {
    taxes(request) {
      const { market, state, model } = open(request);
      return {
        taxes: Object.fromEntries(
          modelTaxes(model, market, state).map((tax, agent) => [market.agents[agent].name, tax]),
        ),
      };
    },
    step(request) {
      const { market, state, model } = open(request);
      const named = (table) =>
        Object.fromEntries(
          market.agents.map(({ name, goods, slots }) => [
            name,
            Object.fromEntries(goods.map((good, at) => [market.goods[good].name, table[good][slots[at]]])),
          ]),
        );
      const {
        x,
        p,
        memory: { w },
      } = modelStep(model, market, state);
      return { x: named(x), p: named(p), w: named(w) };
    },
  };
}
