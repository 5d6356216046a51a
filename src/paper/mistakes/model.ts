/** The mechanism in doubles, with a seam at every place where people go wrong. Mistakes are changes to a model. */
import { doubles } from "../../arithmetic/double.js";
import { sumOf } from "../../arithmetic/field.js";
import { toDouble } from "../../arithmetic/rational.js";
import { type FamilyTerm, NO_UTILITY } from "../../market/families.js";
import { type Market, mapTable, recipientOf, tabulate, termOf } from "../../market/market.js";
import type { Profile, State } from "../../market/state.js";
import { familyResponder } from "../../mechanism/response/family-response.js";
import {
  meanBid,
  nextAverageBid,
  othersExcess,
  othersMeanBid,
  ownTerms,
  penalty,
  rebateTerms,
  subsidy,
  unitPrice,
} from "../equations.js";
import { type GoodView, viewOfGood } from "../good-view.js";
import type { Reading } from "../reading.js";
import { generalOffer, type Message, type Offer } from "./paper-offer.js";

export type View = GoodView<number>;

export interface Setting {
  readonly market: Market;
  readonly state: State<number>;
  readonly good: number;
}

export interface Model {
  readonly reading: Reading;
  readonly view: (g: View, setting: Setting) => View;
  readonly own: (g: View, i: number) => number[];
  readonly rebate: (g: View, i: number) => number[];
  readonly penalty: (demand: number, excess: number, epsilon: number) => number;
  readonly subsidy: (g: View, setting: Setting) => number;
  /** Who shares Q equally. */
  readonly recipients: (setting: Setting) => readonly number[];
  /** Adds a tax, or a Q, to what an agent has so far. */
  readonly charge: (sum: number, tax: number, setting: Setting) => number;
  readonly subsidise: (earlier: number, share: number) => number;
  readonly offer: (offer: Offer<number>, g: View, i: number) => Offer<number>;
  readonly term: (term: FamilyTerm) => FamilyTerm;
  readonly respond: (term: FamilyTerm, offer: Offer<number>, sent: Message<number>) => Message<number>;
  readonly average: (state: State<number>, w: number, nextBid: number, bid: number) => number;
  /** Whether each agent sees the new messages of those before it. */
  readonly inTurn: boolean;
}

export const correctModel = (reading: Reading): Model => ({
  reading,
  view: (g) => g,
  own: ownTerms,
  rebate: rebateTerms,
  penalty: (demand, excess, epsilon) => penalty(doubles, epsilon, demand > 0, excess > 0),
  subsidy: (g) => subsidy(g),
  recipients: ({ market, good }) => [recipientOf(market, good)],
  charge: (sum, tax) => sum + tax,
  subsidise: (earlier, share) => earlier + share,
  offer: (offer) => offer,
  term: (term) => term,
  respond: (term, offer) => familyResponder(doubles, term)(generalOffer(doubles, offer)),
  average: ({ kappa, nextTheta }, w, nextBid) => nextAverageBid(doubles, kappa, w, nextTheta, nextBid),
  inTurn: false,
});

const viewFor = (model: Model, setting: Setting): View =>
  model.view(viewOfGood(doubles, model.reading, setting.market, setting.state, setting.good), setting);

export function modelTaxes(model: Model, market: Market, state: State<number>): number[] {
  const [taxes, subsidies] = [market.agents.map(() => 0), market.agents.map(() => 0)];
  market.goods.forEach(({ members }, good) => {
    const setting = { market, state, good };
    const g = viewFor(model, setting);
    const subsidised = members.length === 3 && model.reading.three === "subsidy";
    members.forEach((agent, i) => {
      const fine =
        model.reading.penalty === "charged"
          ? model.penalty(g.x(i), g.x(i) + othersExcess(g, i), toDouble(market.parameters.epsilon))
          : 0;
      taxes[agent] = model.charge(
        taxes[agent],
        sumOf(doubles, [...model.own(g, i), fine, ...(subsidised ? [] : model.rebate(g, i))]),
        setting,
      );
    });
    const recipients = subsidised ? model.recipients(setting) : [];
    for (const agent of recipients)
      subsidies[agent] = model.subsidise(subsidies[agent], model.subsidy(g, setting) / recipients.length);
  });
  return taxes.map((tax, agent) => tax + subsidies[agent]);
}

export function modelStep(model: Model, market: Market, state: State<number>): Profile<number> {
  const [x, p] = [mapTable(state.x, Number), mapTable(state.p, Number)];
  const maxPrice = toDouble(market.parameters.maxPrice);
  market.goods.forEach(({ members }, good) => {
    const g = viewFor(model, { market, state: model.inTurn ? { ...state, x, p } : state, good });
    for (const i of members.keys()) {
      const offer = {
        price: unitPrice(g, i),
        meanBid: meanBid(g),
        othersBid: othersMeanBid(g, i),
        othersExcess: othersExcess(g, i),
        gapDivisor: 1 / g.weight,
        capacity: g.c,
        gamma: g.gamma,
        maxPrice,
      };
      const term = (model.reading.utility === "chosen" && termOf(market, good, i)) || NO_UTILITY;
      ({ demand: x[good][i], bid: p[good][i] } = model.respond(model.term(term), model.offer(offer, g, i), {
        demand: g.x(i),
        bid: g.p(i),
      }));
    }
  });
  return {
    x,
    p,
    memory: {
      w: tabulate(market, (good, slot) =>
        model.average(state, state.memory.w[good][slot], p[good][slot], state.p[good][slot]),
      ),
    },
  };
}

/** A mistake that people make. `says` completes "these results are what you get when …". */
export interface Mistake {
  readonly id: string;
  readonly says: string;
  readonly apply: (model: Model) => Model;
}

export const mistake = (id: string, says: string, change: (model: Model) => Partial<Model>): Mistake => ({
  id,
  says,
  apply: (model) => ({ ...model, ...change(model) }),
});
