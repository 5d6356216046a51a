/**
 * A mechanism as a mistaken program runs it, in doubles. Most mistakes are edits to the definition. The rest are in what
 * the format takes for granted, such as who pays a penalty and how a message is chosen, and each of those has a seam here.
 */

import { doubles } from "../../arithmetic/double.js";
import { type Field, sumOf } from "../../arithmetic/field.js";
import { type FamilyTerm, NO_UTILITY } from "../../market/families.js";
import { type Market, mapTable, tabulate, termOf } from "../../market/market.js";
import type { Profile, State } from "../../market/state.js";
import type { Definition } from "../../mechanism/definition/definition.js";
import type { DefinitionDocument } from "../../mechanism/definition/document.js";
import { formAt } from "../../mechanism/dynamics.js";
import { type Mechanism, mechanismOf } from "../../mechanism/mechanism.js";
import { familyResponder } from "../../mechanism/response/family-response.js";
import type { Message, Offer } from "../../mechanism/response/offer.js";
import { hasSubsidy, payeesOf } from "../../mechanism/taxes.js";
import { sumOverSlots, type View, viewOf } from "../../mechanism/view.js";
import { stepCost } from "../step-cost.js";

export interface Setting {
  readonly market: Market;
  readonly state: State<number>;
  readonly good: number;
}

/** What a program takes N, c, the step sizes and the agents that it sums over to be. */
export type Seen = Partial<Pick<View<number>, "N" | "c" | "kappa" | "nextTheta"> & { readonly members: number }>;

export interface Chooser {
  readonly term: FamilyTerm;
  readonly offer: Offer<number>;
  readonly view: View<number>;
  readonly i: number;
}

export interface Variant {
  readonly document: DefinitionDocument;
  readonly seen?: (setting: Setting, inMemory: boolean) => Seen;
  /** Changes the value of the tax's term of this name. */
  readonly term?: (name: string, value: number, view: View<number>, i: number) => number;
  readonly penalty: (amount: number, demand: number, excess: number) => number;
  readonly subsidy: (amount: number, penalties: number) => number;
  readonly payees: (definition: Definition, market: Market, good: number) => readonly number[];
  /** Adds a tax, or a share of a subsidy, to what an agent has so far. */
  readonly charge: (sum: number, tax: number, good: number) => number;
  readonly subsidise: (sum: number, share: number) => number;
  readonly respond: (chooser: Chooser) => Message<number>;
  /** Whether each agent sees the new messages of those before it. */
  readonly inTurn?: boolean;
}

/** A mistake that people make. `says` completes "these results are what you get when …". */
export interface Mistake {
  readonly id: string;
  readonly says: string;
  readonly change: (variant: Variant) => Partial<Variant>;
  /** Whether it is another mechanism that someone may mean, so that one matching step is reason to name it. */
  readonly isReading?: boolean;
}

export const mistake = (id: string, says: string, change: Mistake["change"]): Mistake => ({ id, says, change });

const RIGHT: Omit<Variant, "document"> = {
  penalty: (amount, demand, excess) => (demand > 0 && excess > 0 ? amount : 0),
  subsidy: (amount) => amount,
  payees: payeesOf,
  charge: (sum, tax) => sum + tax,
  subsidise: (sum, share) => sum + share,
  respond: ({ term, offer }) => familyResponder(doubles, term)(offer),
};

export interface Model extends Variant {
  readonly mechanism: Mechanism;
}

export function modelOf({ definition: { document } }: Mechanism, mistakes: readonly Mistake[]): Model {
  const variant: Variant = { ...RIGHT, document };
  for (const { change } of mistakes) Object.assign(variant, change({ ...variant }));
  return { ...variant, mechanism: mechanismOf(variant.document) };
}

/** The good as the model sees it, in an arithmetic that doubles are lifted into. */
function viewFor<T>(
  model: Model,
  setting: Setting,
  field: Field<T>,
  lift: (value: number) => T,
  inMemory = false,
): View<T> {
  const { market, state, good } = setting;
  const { members = market.goods[good].members.length, ...seen } = model.seen?.(setting, inMemory) ?? {};
  const { field: _field, sum: _sum, value, ...parameters } = { ...viewOf(doubles, market, state, good), ...seen };
  const lifted = Object.fromEntries(Object.entries(parameters).map(([name, number]) => [name, lift(number)]));
  return {
    ...(lifted as Record<keyof typeof parameters, T>),
    field,
    value: (name, i) => lift(value(name, i)),
    sum: sumOverSlots(field, members),
  };
}

/** Above this, running through the nested sums costs more than multiplying them out once. */
const MOST_SUMMED = 7;

export function taxesBy(model: Model, market: Market, state: State<number>): number[] {
  const { definition, statement } = model.mechanism;
  const [taxes, subsidies] = [market.agents.map(() => 0), market.agents.map(() => 0)];
  market.goods.forEach(({ members }, good) => {
    const setting = { market, state, good };
    const view = viewFor(model, setting, doubles, Number);
    const excess = view.sum([], (j) => view.value("x", j)) - view.c;
    const named = members.length === 3 ? definition.threeTax : definition.tax;
    const isPlain = members.length > MOST_SUMMED && !model.seen && !model.term;
    const quick = isPlain ? formAt(doubles, model.mechanism, "tax", market, good)(state) : undefined;
    const summed = (i: number): number =>
      sumOf(
        doubles,
        statement
          .tax(view, i, members.length === 3)
          .map((value, at) => model.term?.(named[at].name, value, view, i) ?? value),
      );
    const penalties = members.map((_, i) =>
      model.penalty(statement.penalty?.(view, i) ?? 0, view.value("x", i), excess),
    );
    for (const [i, agent] of members.entries())
      taxes[agent] = model.charge(taxes[agent], (quick?.[i][0] ?? summed(i)) + penalties[i], good);
    if (!hasSubsidy(definition, market, good)) return;
    const subsidy = model.subsidy(statement.subsidy?.(view) ?? 0, sumOf(doubles, penalties));
    const payees = model.payees(definition, market, good);
    for (const agent of payees) subsidies[agent] = model.subsidise(subsidies[agent], subsidy / payees.length);
  });
  return taxes.map((tax, agent) => tax + subsidies[agent]);
}

/** Polynomials in y and q, as the coefficients of 1, y, q, y², y·q and q². Higher powers, which must cancel, are dropped. */
type Quadratic = readonly number[];
const constant = (value: number): Quadratic => [value, 0, 0, 0, 0, 0];
const quadratics: Field<Quadratic> = {
  zero: constant(0),
  one: constant(1),
  integer: constant,
  of: (value) => constant(doubles.of(value)),
  add: (a, b) => a.map((value, at) => value + b[at]),
  sub: (a, b) => a.map((value, at) => value - b[at]),
  neg: (a) => a.map((value) => -value),
  div: (a, [divisor]) => a.map((value) => value / divisor),
  mul: (a, b) => {
    const crossed = [0, 0, 0, a[1] * b[1], a[1] * b[2] + a[2] * b[1], a[2] * b[2]];
    return a.map((value, at) => value * b[0] + (at > 0 ? a[0] * b[at] : 0) + crossed[at]);
  },
};
const CHOICE = { y: constant(0).with(1, 1), q: constant(0).with(2, 1) };

/** For markets whose utilities are all of the families. */
export function stepBy(model: Model, market: Market, state: State<number>): Profile<number> {
  const { definition, statement } = model.mechanism;
  const [x, p] = [mapTable(state.x, Number), mapTable(state.p, Number)];
  market.goods.forEach(({ members }, good) => {
    const setting = { market, state: model.inTurn ? { ...state, x, p } : state, good };
    const views = (): [View<number>, View<Quadratic>] => [
      viewFor(model, setting, doubles, Number),
      viewFor(model, setting, quadratics, constant),
    ];
    const shared = views();
    for (const i of members.keys()) {
      const [view, symbolic] = model.inTurn ? views() : shared;
      const [, y, q, yy, yq, qq] = stepCost(statement, symbolic, i, CHOICE, members.length === 3);
      const offer = { y, q, yy, yq, qq, capacity: view.c, maxPrice: view.M };
      const term = (definition.utility === "chosen" && termOf(market, good, i)) || NO_UTILITY;
      ({ demand: x[good][i], bid: p[good][i] } = model.respond({ term, offer, view, i }));
    }
  });
  const views = market.goods.map((_, good) => viewFor(model, { market, state, good }, doubles, Number, true));
  const next = tabulate(market, (good, i) => statement.next(views[good], i, { y: x[good][i], q: p[good][i] }));
  return {
    x,
    p,
    memory: Object.fromEntries(definition.memory.map(({ name }, at) => [name, mapTable(next, (own) => own[at])])),
  };
}
